"""How sensitive each child is to its parent, for many arcs at once, from the pass that the flows use too."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sensiviz.analysis.flows.setting import normalised, onto, own_setting
from sensiviz.engine import Beliefs
from sensiviz.sensitivity import centred, strength


class Weight(NamedTuple):
    """As `Sensitivity` has them."""

    strength: float
    binary: float | None


def arc_weights(beliefs: Beliefs, arcs: Sequence[tuple[str, str]]) -> list[Weight]:
    """Arcs whose families have one shape are worked out together."""
    side, found = own_setting(beliefs), dict[tuple[str, str], Weight]()
    alike: dict[tuple[tuple[int, ...], int], list[tuple[str, str]]] = {}
    for parent, child in arcs:
        alike.setdefault((side.tables[child].shape, side.axis(child, parent)), []).append((parent, child))
    for (shape, axis), group in alike.items():
        rows = normalised(
            onto(np.array([side.log_family(child) for _, child in group]), 0, 1 + axis, len(shape))
        )
        possible = rows.sum(axis=2, keepdims=True)
        for arc, table, p in zip(group, rows, possible, strict=True):
            # A state that is impossible has a column of zeros, so only then is S itself needed.
            matrix = table.T if p.all() else centred(table.T, p[:, 0])
            binary = float(matrix[0, 0] - matrix[0, 1]) if matrix.shape == (2, 2) else None
            found[arc] = Weight(round(strength(matrix), 12), binary)
    return [found[arc] for arc in arcs]
