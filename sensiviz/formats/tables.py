"""From a table as a file gives it to a checked array, with the parents in order and the node last."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from itertools import islice
from math import prod

import numpy as np

from sensiviz.errors import FormatError, suggestion
from sensiviz.formats.report import Numbers, Report
from sensiviz.network import Array
from sensiviz.wording import counted

_ROUNDING = 0.0201  # a row further than this from 1 is a mistake, not rounding
_WORTH_A_NOTICE = 1e-3


@dataclass
class Table:
    """A node's probabilities. `default` fills the gaps in `whole`, and keyed `rows` override both.

    `whole` runs through the parents in order and the node fastest, unless the two flags say otherwise.
    In their place, `results` may name the node's state for each row, or `expand` make the table.
    With `weights`, rows need not sum to 1. With `keys_count`, a row's key has numbers in place of states.
    """

    node: str
    parents: list[str]
    position: int
    whole: Numbers | None = None
    default: Numbers | None = None
    rows: list[tuple[list[str], Numbers]] = field(default_factory=list)
    results: list[str] | None = None
    expand: Callable[[tuple[int, ...]], Array] | None = None
    node_slowest: bool = False
    parents_reversed: bool = False
    weights: bool = False
    keys_count: bool = False
    kind: str = ""


class TableMaker:
    def __init__(self, states: Mapping[str, list[str]], report: Report) -> None:
        self._states = states
        self._report = report

    def array(self, table: Table, shape: tuple[int, ...]) -> Array:
        return self._normalised(table, shape, *self._fill(table, shape)).reshape(shape)

    def _fill(self, table: Table, shape: tuple[int, ...]) -> tuple[Array, "np.typing.NDArray[np.int64]"]:
        """The table with a row for each combination of the parents, and where each row was given, or −1."""
        count, width = prod(shape[:-1]), shape[-1]
        rows, positions = np.zeros((count, width)), np.full(count, -1, dtype=np.int64)
        if table.default:
            rows[:] = self._report.exactly(width, table.default, f"The default row of {table.node!r}")
            positions[:] = table.default.position
        if table.whole:
            values = self._report.exactly(count * width, table.whole, f"The table of {table.node!r}")
            axes = list(range(len(shape) - 1))[:: -1 if table.parents_reversed else 1]
            axes.insert(0 if table.node_slowest else len(axes), len(axes))
            rows[:] = (
                np.reshape(values, [shape[axis] for axis in axes])
                .transpose(np.argsort(axes))
                .reshape(count, width)
            )
            positions[:] = table.whole.position
        if table.expand or table.results is not None:
            rows[:] = (
                table.expand(shape).reshape(count, width) if table.expand else self._certain(table, count)
            )
            positions[:] = table.position

        indices = [
            {str(k) if table.keys_count else state: k for k, state in enumerate(self._states[parent])}
            for parent in table.parents * bool(table.rows)
        ]
        seen: dict[int, Numbers] = {}
        for key, numbers in table.rows:
            row = self._row_number(table, indices, key, numbers.position)
            if row in seen:
                raise self._report.error(
                    f"{self._row_name(table, shape, row)} is given twice.", numbers.position
                )
            seen[row] = numbers
            if len(numbers.values) != width:
                self._report.exactly(width, numbers, self._row_name(table, shape, row))
        if seen:
            rows[list(seen)] = [numbers.values for numbers in seen.values()]
            positions[list(seen)] = [numbers.position for numbers in seen.values()]
        return rows, positions

    def _certain(self, table: Table, count: int) -> Array:
        index, results = {s: k for k, s in enumerate(self._states[table.node])}, table.results or []
        if len(results) != count:
            raise self._report.error(
                f"Node {table.node!r} has {counted(len(results), 'resulting state')}, but needs {count:,}.",
                table.position,
            )
        for state in results:
            if state not in index:
                raise self._report.error(
                    f"Node {table.node!r} results in {state[:40]!r}, which is not one of its states. "
                    f"{suggestion(state, index)}",
                    table.position,
                )
        rows = np.zeros((count, len(index)))
        rows[np.arange(count), [index[state] for state in results]] = 1.0
        return rows

    def _row_number(self, table: Table, indices: list[dict[str, int]], key: list[str], position: int) -> int:
        if len(key) != len(indices):
            raise self._report.error(
                f"A row of {table.node!r} is labelled with {counted(len(key), 'state')}, but the node has "
                f"{counted(len(indices), 'parent')}.",
                position,
            )
        row = 0
        for parent, index, state in zip(table.parents, indices, key, strict=True):
            if state not in index:
                raise self._report.error(
                    f"A row of {table.node!r} is labelled {state!r}, which is not a state of {parent!r}. "
                    f"{suggestion(state, index)}",
                    position,
                )
            row = row * len(index) + index[state]
        return row

    def _row_name(self, table: Table, shape: tuple[int, ...], row: int) -> str:
        if not table.parents:
            return f"The table of {table.node!r}"
        key = zip(table.parents, np.unravel_index(row, shape[:-1]), strict=True)
        return f"The row ({', '.join(self._states[p][k] for p, k in key)}) of {table.node!r}"

    def _normalised(
        self, table: Table, shape: tuple[int, ...], rows: Array, positions: "np.typing.NDArray[np.int64]"
    ) -> Array:
        with np.errstate(over="ignore", invalid="ignore"):
            sums = rows.sum(axis=1)
        off = np.abs(sums - 1)
        negative = rows.min(axis=1) < 0
        wrong = ~((sums > 0) & np.isfinite(sums)) if table.weights else ~(off <= _ROUNDING)
        if (faulty := np.flatnonzero(negative | wrong)).size:
            row = int(faulty[0])
            name, position = self._row_name(table, shape, row), int(positions[row])
            if position < 0 and table.kind:
                raise self._report.unsupported(table.node, table.kind, table.position)
            if position < 0:
                raise self._report.error(f"{name} is missing.", table.position)
            fault = (
                f"has the negative entry {rows[row].min():g}"
                if negative[row]
                else f"sums to {sums[row]:g}, but must sum to 1"
            )
            raise FormatError(
                f"{name} {fault}.",
                self._report.line(position) + _lines_before(table, position, row * shape[-1]),
            )
        if off.max() > _WORTH_A_NOTICE:
            how = "Rows of weights" if off.max() > _ROUNDING else "Rows that did not quite sum to 1"
            self._report.mention(f"{how} were rescaled", table.node)
        inexact = off > shape[-1] * np.finfo(float).eps
        rows[inexact] /= sums[inexact, None]
        return rows


def _lines_before(table: Table, position: int, index: int) -> int:
    """How far down in a whole table its number of this index stands, where rows lie in their usual order."""
    whole = table.whole
    if not whole or whole.position != position or table.node_slowest or table.parents_reversed:
        return 0
    word = next(islice(re.finditer(r"[^\s,]+", whole.text), index, None), None)
    return whole.text.count("\n", 0, word.start()) if word else 0
