"""A policy as a table that can be read: without what it does not depend on, or what cannot come about."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from sensiviz.decisions.diagram import Policy
from sensiviz.network import Node


def essence(policy: Policy) -> tuple[list[int], "np.typing.NDArray[np.bool_]"]:
    """The axes that it depends on, and over those the best options: none in a row that cannot come about."""
    best, axes = (
        (policy.table > 0) & policy.possible[..., None],
        list(range(policy.possible.ndim)),
    )
    for axis in reversed(axes):
        merged = np.asarray(best.any(axis=axis, keepdims=True))
        if ((best == merged) | ~best.any(axis=-1, keepdims=True)).all():
            best = merged.squeeze(axis)
            axes.remove(axis)
    return axes, best


def as_frame(policy: Policy, known: Sequence[Node], decision: Node) -> pd.DataFrame:
    axes, best = essence(policy)
    rows = best.reshape(-1, len(decision.states))
    states, names = [list(known[axis].states) for axis in axes], [known[axis].name for axis in axes]
    index = pd.MultiIndex.from_product(states, names=names) if axes else pd.Index(["always"])
    options = [" or ".join(decision.states[k] for k in np.flatnonzero(row)) for row in rows]
    table = pd.DataFrame(
        {"best": options, "tie": rows.sum(axis=1) > 1}, index.get_level_values(0) if len(axes) < 2 else index
    )
    return table.iloc[np.flatnonzero(rows.any(axis=1))]
