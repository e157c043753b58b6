"""Change the names that a format cannot hold, and say so. `originals` keeps them for ourselves."""

import re
import unicodedata
from collections.abc import Callable, Iterable
from dataclasses import replace
from itertools import count

from sensiviz.network import Network
from sensiviz.wording import listed

Rule = Callable[[str], str]

_KEYWORD = re.compile(
    "network|variable|probability|property|type|discrete|default|table|net|node|potential|class|data|states"
    "|continuous|decision|utility|function|instance|temporal|label|name"
)


def identifier(name: str) -> str:
    """ASCII letters, digits and underscores, a letter first, and no keyword: what every reader takes."""
    for sign, word in (("<=", "le_"), (">=", "ge_"), ("<", "lt_"), (">", "gt_"), ("+", "_plus")):
        name = name.replace(sign, word)
    bare = "".join(
        letter for letter in unicodedata.normalize("NFKD", name) if not unicodedata.combining(letter)
    )
    bare = re.sub(r"\W+", "_", bare, flags=re.ASCII)
    if not bare[:1].isalpha():
        return f"x{bare.rstrip('_')}"
    return f"{bare}_" if _KEYWORD.fullmatch(bare) else bare


def identifier_or_number(name: str) -> str:
    return name if re.fullmatch(r"0|[1-9][0-9]{0,8}", name) else identifier(name)


def one_line(text: str) -> str:
    """Without control characters, or spaces at the ends."""
    return re.sub(r"[\x00-\x1f\x7f\ufffe\uffff]+", " ", text).strip()


def quotable(text: str) -> str:
    """Readers disagree on escapes, so there must be nothing to escape."""
    return one_line(text).replace('"', "'").replace("\\", "/")


def quotable_ascii(name: str) -> str:
    """aGrUM cannot tell letters beyond ASCII apart."""
    return quotable(name) if name.isascii() else identifier(name)


def renamed(network: Network, node_rule: Rule, state_rule: Rule) -> tuple[Network, list[str]]:
    """A network whose names obey the rules. A node that is renamed keeps its label."""
    names = _distinct(network, node_rule)
    changes = [f"{old!r} to {new!r}" for old, new in names.items() if old != new]
    nodes = []
    for node in network.values():
        states = _distinct(node.states, state_rule)
        changes += [f"{old!r} to {new!r}" for old, new in states.items() if old != new]
        parents = [names[parent] for parent in node.parents]
        nodes.append(
            replace(
                node, name=names[node.name], states=tuple(states.values()), parents=tuple(parents), titles={}
            )
        )
    positions = {names[name]: place for name, place in network.positions.items()}
    notices = [
        f"Other tools will see some names changed, so that they can read them: "
        f"{listed(list(dict.fromkeys(changes)), 8)}. Sensiviz reads them back as they were."
    ]
    return Network(
        nodes, network.name, network.description, network.source, positions=positions
    ), notices * bool(changes)


def _distinct(names: Iterable[str], rule: Rule) -> dict[str, str]:
    wanted = {name: rule(name) or "x" for name in names}
    taken = {name for name, new in wanted.items() if name == new}
    numbers = count(2)
    for name, new in wanted.items():
        if name != new:
            while wanted[name] in taken:
                wanted[name] = f"{new}_{next(numbers)}"
            taken.add(wanted[name])
    return wanted
