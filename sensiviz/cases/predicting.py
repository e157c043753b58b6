"""A target's posterior for every case."""

import numpy as np
import pandas as pd

from sensiviz.arguments import expect
from sensiviz.cases.coding import checked, coded, each_once
from sensiviz.cases.matching import UNKNOWN
from sensiviz.cases.progress import Progress, Watch
from sensiviz.engine.batch import Batch
from sensiviz.network import Network, with_ancestors

_BLOCK = 20_000  # cases, within which equal ones are taken once
_IMPOSSIBLE, _NOT_REACHED = (
    "The network gives this case probability zero.",
    "The work was stopped before this case.",
)


def predict(
    network: Network, cases: pd.DataFrame, target: str, *, progress: Progress | None = None
) -> pd.DataFrame:
    """A row for each case and a column for each state. The target's own column is ignored.

    A case that is impossible, or has a value that is no state, has an empty row. `attrs["flagged"]` says why,
    by the row's position.
    """
    node = expect(network, Network, "network").without_choices("Predicting")[target]
    watch, found = Watch(progress), coded(network, checked(cases), node.name)
    needed = with_ancestors(network.graph, [node.name, *found.headings])
    batch = Batch([each for each in network.values() if each.name in needed], node.name)
    rows, result = [name in needed for name in network], np.full((len(cases), len(node.states)), np.nan)
    flagged: dict[int, str] = {}
    for start in range(0, len(cases), _BLOCK):
        if watch("Predicting", start / len(cases)):
            flagged |= dict.fromkeys(range(start, len(cases)), _NOT_REACHED)
            break
        codes, places = each_once(found.codes[rows, start : start + _BLOCK])
        chunks = range(0, codes.shape[1], batch.chunk)
        p = np.hstack([batch.posteriors(codes[:, k : k + batch.chunk]) for k in chunks])
        is_unknown = (codes == UNKNOWN).any(axis=0)
        p[:, is_unknown | ~p.any(axis=0)] = np.nan
        result[start : start + _BLOCK] = p.T[places]
        for row in np.flatnonzero(np.isnan(p[0, places])).tolist():
            flagged[start + row] = (
                found.fault(network, cases, start + row) if is_unknown[places[row]] else _IMPOSSIBLE
            )
    table = pd.DataFrame(result, cases.index, list(node.states))
    table.attrs.update(flagged=flagged, notices=found.unused(cases))
    return table


def with_notes(predictions: pd.DataFrame) -> pd.DataFrame:
    """For a file: the cases numbered from 1, and why a row is empty if any is."""
    table = pd.DataFrame(
        predictions.to_numpy(), pd.RangeIndex(1, len(predictions) + 1, name="case"), predictions.columns
    )
    if flagged := predictions.attrs["flagged"]:
        table.insert(
            table.shape[1], "note", [flagged.get(row, "") for row in range(len(table))], allow_duplicates=True
        )
    return table
