"""What the browser needs to answer "what if" by itself: every card on show, given each state of one node."""

from itertools import islice
from typing import Any

import numpy as np

from sensiviz.analysis.trails import Trails
from sensiviz.decisions.beliefs import DecisionBeliefs, TooEarly, drawn
from sensiviz.decisions.turning import can_be_set
from sensiviz.engine import Beliefs
from sensiviz.errors import ImpossibleEvidence
from sensiviz.explorer.choices import by_option, option_lines, strategies
from sensiviz.explorer.exploration import Exploration
from sensiviz.network import Array

_SMALL = 70  # states in all: every column goes with every update. Past it, each is sent when it is wanted.
_CHEAP = 100_000  # cells


def columns(exploration: Exploration) -> list[dict[str, Any]]:
    """The `Column`s of web/base/types.js that are due."""
    network, scene = exploration.network, exploration.scene
    states = exploration.memo("states", None, lambda: sum(len(network[name].states) for name in network))
    is_cheap = exploration.beliefs.cells < _CHEAP and not isinstance(exploration.beliefs, DecisionBeliefs)
    wanted = scene.nodes if states <= _SMALL and is_cheap else exploration.approached
    known = exploration.memo("columns", (exploration.revision, scene.nodes), dict[str, dict[str, Any]])
    for name in known.keys() - wanted:
        del known[name]
    known.update({n: _column(exploration, n) for n in wanted if n in scene.nodes and n not in known})
    return [*known.values()]


def _column(exploration: Exploration, source: str) -> dict[str, Any]:
    """New evidence on the source would replace what it has, so the column is taken without that."""
    none = {"node": source, "base": [], "given": [], "ways": []}
    try:
        base = exploration.beliefs.retract(source)
    except (ImpossibleEvidence, TooEarly):  # the other findings depend on what was done here
        return none
    cards = exploration.scene.nodes
    if not isinstance(base, DecisionBeliefs):
        return _ordinary(base, source, cards)
    if source in base.network.decisions:
        conditionals = by_option(base, source)
        given = _short([conditionals[name] for name in cards])
        return none | {"base": [1.0] * len(base.network[source].states), "given": given}
    if not can_be_set(base, source):
        return none
    now = exploration.beliefs.marginals()[source]
    return _ordinary(drawn(base), source, cards) | {
        "strategies": [
            {"values": values, "given": _short([conditionals[name] for name in cards])}
            for values, conditionals in strategies(base, source, now)
        ],
        "options": option_lines(base, source, now),
    }


def _ordinary(base: Beliefs, source: str, cards: tuple[str, ...]) -> dict[str, Any]:
    place = {name: k for k, name in enumerate(cards)}
    conditionals = base.conditionals(source)
    entrances = Trails.within(base.network, base.evidence, base.cut, {source}).entrances()
    return {
        "node": source,
        "base": base.marginals()[source].tolist(),
        "given": _short([conditionals[name] for name in place]),
        "ways": [
            {"from": place[sender], "to": place[name], "alone": len(senders) == 1}
            for name, senders in entrances.items()
            for sender in senders
            if sender in place and name in place
        ],
    }


def _short(matrices: list[Array]) -> list[list[list[float]]]:
    """Ten decimals are more than a drag needs, and half the bytes. What is possible stays above zero."""
    stacked = np.concatenate(matrices)
    rows = iter(np.maximum(stacked.round(10), 1e-10 * (stacked > 0)).tolist())
    return [list(islice(rows, len(matrix))) for matrix in matrices]
