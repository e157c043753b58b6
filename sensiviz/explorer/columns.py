"""What the browser needs to answer "what if" by itself: every card on show, given each state of one node."""

from itertools import islice
from typing import Any

import numpy as np

from sensiviz.analysis.trails import Trails
from sensiviz.errors import ImpossibleEvidence
from sensiviz.explorer.exploration import Exploration
from sensiviz.network import Array

_SMALL = 70  # states in all: every column goes with every update. Past it, each is sent when it is wanted.
_CHEAP = 100_000  # cells


def columns(exploration: Exploration) -> list[dict[str, Any]]:
    """The `Column`s of web/base/types.js that are due."""
    network, scene = exploration.network, exploration.scene
    states = exploration.memo("states", None, lambda: sum(len(network[name].states) for name in network))
    wanted = (
        scene.nodes if states <= _SMALL and exploration.beliefs.cells < _CHEAP else exploration.approached
    )
    key = exploration.revision, scene.centre, wanted
    return exploration.memo(
        "columns", key, lambda: [_column(exploration, n) for n in wanted if n in scene.nodes]
    )


def _column(exploration: Exploration, source: str) -> dict[str, Any]:
    """New evidence on the source would replace what it has, so the column is taken without that."""
    try:
        base = exploration.beliefs.retract(source)
    except ImpossibleEvidence:  # the other findings depend on the intervention here
        return {"node": source, "base": [], "given": [], "ways": []}
    place = {name: k for k, name in enumerate(exploration.scene.nodes)}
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
