"""Any DataFrame of cases as the numbers of its states."""

from collections.abc import Hashable
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from sensiviz.arguments import described, expect
from sensiviz.cases.matching import COUNT, GAP, UNKNOWN, nodes_of, state_of
from sensiviz.engine.batch import Codes
from sensiviz.errors import InvalidArgument, UnknownName
from sensiviz.network import Array, Network
from sensiviz.wording import listed


class Coded(NamedTuple):
    """`codes` has a row for every node of the network, and `headings` the column of those that have one."""

    codes: Codes
    headings: dict[str, Hashable]

    def unused(self, cases: pd.DataFrame, *others: Hashable) -> list[str]:
        """A notice of the columns that are no node, if there are any."""
        names = [f"“{h}”" for h in cases if h not in (*self.headings.values(), COUNT, *others)]
        return [f"Left out, as no node of the network: {listed(names)}."] * bool(names)

    def fault(self, network: Network, cases: pd.DataFrame, row: int) -> str:
        """For a row that has an unknown value."""
        node = network[network.nodes[int(np.argmax(self.codes[:, row] == UNKNOWN))]]
        value = str(cases[self.headings[node.name]].iloc[row])[:60]
        return f"“{value}” is no state of {node.shown}, which has {listed(node.shown_states, 8)}."


def checked(cases: Any) -> pd.DataFrame:
    table = expect(cases, pd.DataFrame, "cases")
    if not table.columns.is_unique:
        raise InvalidArgument(
            f"Two columns have the heading “{table.columns[table.columns.duplicated()][0]}”."
        )
    return table


def distinct(column: "pd.Series[Any]") -> tuple[Any, list[Any]]:
    """Each cell's place among the column's distinct values, or −1, and those."""
    if isinstance(column.dtype, pd.CategoricalDtype):
        return column.values.codes, column.dtype.categories.tolist()  # type: ignore[union-attr]
    try:
        places, values = pd.factorize(column)
    except TypeError:
        raise InvalidArgument(f"Each cell of the column “{column.name}” must be one state.") from None
    return places, values.tolist()


def coded(network: Network, cases: pd.DataFrame, ignored: str | None = None) -> Coded:
    headings = {name: heading for heading, name in nodes_of(network, cases.columns).items()}
    if not headings:
        raise UnknownName(f"No column of the cases is a node. The network has {listed(network.nodes, 8)}.")
    codes = np.full((len(network), len(cases)), GAP, np.int16)
    for v, node in enumerate(network.values()):
        if node.name in headings and node.name != ignored:
            places, values = distinct(cases[headings[node.name]])
            codes[v] = np.array([*(state_of(node, value) for value in values), GAP], np.int16)[places]
    return Coded(codes, headings)


def all_known(network: Network, cases: pd.DataFrame) -> Coded:
    """Raises `UnknownName` for the first value that is no state."""
    found = coded(network, cases)
    if len(cases) and found.codes.min() == UNKNOWN:
        row = int(found.codes.min(axis=0).argmin())
        raise UnknownName(f"In the row {cases.index[row]}, {found.fault(network, cases, row)}")
    return found


def weights_of(cases: pd.DataFrame, given: Any) -> Array:
    """From a column's heading or a number for each row. With None, each row counts once."""
    if isinstance(given, str):
        if given not in cases:
            raise UnknownName(f"The cases have no column {given!r} for the weights.")
        given = cases[given]
    elif isinstance(given, pd.Series) and given.index.is_unique and not given.index.equals(cases.index):
        given = given.reindex(cases.index)
    try:
        weights = np.ones(len(cases)) if given is None else np.array(given, dtype=float)
    except (TypeError, ValueError, OverflowError):
        weights = np.array(np.nan)
    if weights.shape != (len(cases),) or not ((weights >= 0) & (weights < 1e15)).all():
        raise InvalidArgument(
            f"The weights must be a number, zero or more, for each of the {len(cases):,} rows, not "
            f"{described(given)}."
        )
    if not weights.any():
        raise InvalidArgument("There are no cases, or none that has any weight.")
    return weights


def each_once(codes: Codes) -> tuple[Codes, Any]:
    """The distinct cases, and each case's place among them."""
    rows = np.ascontiguousarray(codes.T)
    _, first, places = np.unique(
        rows.view(f"V{rows[0].nbytes}").ravel(), return_index=True, return_inverse=True
    )
    return codes[:, first], places
