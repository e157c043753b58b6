"""What compound nodes, their states and matrices are called on screen. As in the paper, they count from 1."""

import numpy as np

from sensiviz.network import Array, Node
from sensiviz.tree import SensitivityTree

_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def symbol(letter: str, *nodes: int) -> str:
    """X₃, or R₄₃."""
    return letter + ("," if max(nodes) > 8 else "").join(str(k + 1).translate(_SUBSCRIPTS) for k in nodes)


def members(tree: SensitivityTree, k: int) -> str:
    return ", ".join(tree.network[name].shown for name in tree.group(k))


def title(tree: SensitivityTree, k: int) -> str:
    return f"{symbol('X', k)}: {members(tree, k)}"


def shown_states(tree: SensitivityTree, k: int) -> list[tuple[str, ...]]:
    nodes = [tree.network[name] for name in tree.group(k)]
    return [tuple(map(Node.shown_state, nodes, state)) for state in tree.states(k)]


def state_names(tree: SensitivityTree, k: int) -> list[str]:
    return [", ".join(state) for state in shown_states(tree, k)]


def likeliest(p: Array, most: int) -> list[int]:
    """The states to show where there is no room for all, in their own order."""
    return sorted(np.argsort(-p, kind="stable")[:most].tolist())
