"""What a decision network adds to the messages of web/base/types.js."""

from collections.abc import Mapping, Sequence

import numpy as np

from sensiviz.decisions import DecisionBeliefs, drawn
from sensiviz.decisions.turning import NEVER, Slider, Stretch, stretches
from sensiviz.engine import Beliefs
from sensiviz.explorer.update import Json
from sensiviz.network import Array

Conditionals = Mapping[str, Array]


def choices(beliefs: Beliefs) -> Json | None:
    """`Choices`."""
    if not isinstance(beliefs, DecisionBeliefs) or not beliefs.network.utilities:
        return None
    decisions = []
    for name in beliefs.network.decisions:
        node, piece = beliefs.network[name], beliefs.evidence.get(name)
        values = beliefs.option_values(name) if _can_compare(beliefs, name) else None
        decisions.append(
            {
                "name": name,
                "label": node.shown,
                "titles": node.shown_states,
                "values": values and [max(value, NEVER) for value in values],
                "taken": piece and node.index(piece.states[0]),
            }
        )
    utility = max(beliefs.expected_utility, NEVER)
    return {"utility": utility, "tolerance": beliefs.diagram.tolerance, "decisions": decisions}


def _can_compare(beliefs: DecisionBeliefs, decision: str, *also: str) -> bool:
    """Not once something is known that followed from the option that was taken."""
    return beliefs.diagram.below([decision], beliefs.cut).isdisjoint([*beliefs.evidence, *also])


def by_option(base: DecisionBeliefs, decision: str) -> Conditionals:
    """Like the conditionals of a chance node, for taking each option."""
    each = [drawn(base.taking(decision, state)).marginals() for state in base.network[decision].states]
    return {name: np.column_stack([found[name] for found in each]) for name in each[0]}


def strategies(base: DecisionBeliefs, node: str, now: Array) -> list[tuple[list[float], Conditionals]]:
    """All that are best somewhere along one of the node's bars: their values, and what follows under each."""
    return [
        (each.values.tolist(), each.beliefs.compiled(True).given(base.evidence).conditionals(node))
        for each in _along_bars(base, node, base.marginals()[node], now)
    ]


def option_lines(base: DecisionBeliefs, node: str, now: Array) -> list[list[list[list[float]]] | None]:
    """For each option of each decision, the values of such strategies that take it."""
    p = base.marginals()[node]
    return [
        [
            [each.values.tolist() for each in _along_bars(base.taking(name, state), node, p, now)]
            for state in base.network[name].states
        ]
        if _can_compare(base, name, node)
        else None
        for name in base.network.decisions
    ]


def _along_bars(base: DecisionBeliefs, node: str, p: Array, now: Array) -> Sequence[Stretch]:
    possible = np.flatnonzero(p).tolist()
    bars = possible[:1] if len(possible) == 2 else possible
    found = (each for k in bars for each in stretches(Slider(base, node, p, now, k)))
    return [*{each.values.tobytes(): each for each in found}.values()]
