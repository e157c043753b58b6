"""From a table as a file gives it to a checked array, with the parents in order and the node last."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice
from math import prod
from typing import NamedTuple

import numpy as np

from sensiviz.errors import FormatError
from sensiviz.formats.report import Numbers, Report
from sensiviz.formats.splitting import Names, readings
from sensiviz.labelled import BELOW_ZERO, ROUNDING, UNNOTICED
from sensiviz.naming import suggestion
from sensiviz.network import Array
from sensiviz.wording import counted

_EXACT = 1e-6  # as near to 1 as single precision gets
_EPSILON = float(np.finfo(float).eps)


@dataclass
class Table:
    """A node's probabilities. `default` fills the gaps in `whole`, and keyed `rows` override both.

    `whole` runs through the parents in order and the node fastest, unless the two flags say otherwise.
    In their place, `results` may name the node's state for each row, or `expand` make the table.
    With `weights`, rows need not sum to 1. With `keys_count`, a row's key has numbers in place of states.
    `order_in_doubt` says that some writers put the node at the other end of `whole`, and `is_loose` that the
    names of the family were cut apart at spaces or commas, which may have been within them.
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
    order_in_doubt: bool = False
    is_loose: bool = False
    kind: str = ""

    @property
    def is_empty(self) -> bool:
        given = self.whole, self.default, *(numbers for _, numbers in self.rows)
        return not (self.expand or self.results or self.kind or any(n and n.values for n in given))


class Laid(NamedTuple):
    """A whole table's numbers, its node's number of states, and where it is said to have the node."""

    values: Sequence[float]
    width: int
    node_slowest: bool

    def rows(self, turned: bool) -> Array:
        values = np.clip(self.values, -9, 9)
        return (
            values.reshape(self.width, -1).T
            if self.node_slowest != turned
            else values.reshape(-1, self.width)
        )


def are_turned(tables: Iterable[Laid]) -> bool | None:
    """Whether the rows sum to 1 clearly better with each node at the other end. None if both ways fit alike,
    and differ.
    """
    own = other = 0.0
    differ = False
    for table in (table for table in tables if table.values and not len(table.values) % table.width):
        straight, turned = table.rows(False), table.rows(True)
        if (other := max(other, _misfit(turned))) > ROUNDING:
            return False
        own = max(own, _misfit(straight[straight.any(axis=1)]))
        differ = differ or not np.allclose(straight, turned, 0, _EXACT, equal_nan=True)
    if own > min(ROUNDING, max(_EXACT, 4 * other)):
        return True
    return None if differ and other <= max(_EXACT, 4 * own) else False


def _misfit(rows: Array) -> float:
    return float(np.nan_to_num(np.abs(rows.sum(axis=1) - 1)).max(initial=0.0))


class TableMaker:
    def __init__(self, states: Mapping[str, list[str]], report: Report) -> None:
        self._states = states
        self._report = report
        self._names: dict[tuple[str, bool], Names] = {}

    def array(self, table: Table, shape: tuple[int, ...]) -> Array:
        if table.is_empty:
            if shape[-1] > 1:
                self._report.mention("Nodes that have no table were given equal probabilities", table.node)
            return np.full(shape, 1 / shape[-1])
        return self._normalised(table, shape, *self._fill(table, shape)).reshape(shape)

    def utilities(self, table: Table, shape: tuple[int, ...]) -> Array:
        """They are never rescaled. The shape ends in 1."""
        if table.is_empty:
            self._report.mention("Utilities that have no table were taken as zero", table.node)
            return np.zeros(shape[:-1])
        rows, positions = self._fill(table, shape)
        if (missing := np.flatnonzero(positions < 0)).size:
            raise self._report.error(
                f"{self._row_name(table, shape, int(missing[0]))} is missing.", table.position
            )
        return rows.reshape(shape[:-1])

    def _known(self, node: str, counting: bool = False) -> Names:
        if (node, counting) not in self._names:
            states = self._states[node]
            self._names[node, counting] = Names(map(str, range(len(states))) if counting else states)
        return self._names[node, counting]

    def _fill(self, table: Table, shape: tuple[int, ...]) -> tuple[Array, "np.typing.NDArray[np.int64]"]:
        """The table with a row for each combination of the parents, and where each row was given, or −1."""
        count, width = prod(shape[:-1]), shape[-1]
        rows, positions = np.zeros((count, width)), np.full(count, -1, dtype=np.int64)
        if table.default:
            rows[:] = self._report.exactly(
                width, table.default, f"The default row of {table.node!r}", table.node
            )
            positions[:] = table.default.position
        if table.whole:
            values = self._report.exactly(
                count * width, table.whole, f"The table of {table.node!r}", table.node
            )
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

        known = [self._known(parent, table.keys_count) for parent in table.parents * bool(table.rows)]
        seen: dict[int, Numbers] = {}
        for key, numbers in table.rows:
            row = self._row_number(table, known, key, numbers.position)
            if row in seen:
                raise self._report.error(
                    f"{self._row_name(table, shape, row)} is given twice.", numbers.position
                )
            if len(numbers.values) != width:
                values = self._report.exactly(width, numbers, self._row_name(table, shape, row), table.node)
                numbers = numbers._replace(values=values)
            seen[row] = numbers
        if seen:
            rows[list(seen)] = [numbers.values for numbers in seen.values()]
            positions[list(seen)] = [numbers.position for numbers in seen.values()]
        return rows, positions

    def _certain(self, table: Table, count: int) -> Array:
        """A result that is empty leaves its row without weight."""
        known, results = self._known(table.node), table.results or []
        if len(results) != count:
            results = next((r for r in readings(results, known) if len(r) == count), results)
        if len(results) != count:
            raise self._report.error(
                f"Node {table.node!r} has {counted(len(results), 'resulting state')}, but needs {count:,}.",
                table.position,
            )
        rows = np.zeros((count, len(known.place)))
        for row, result in enumerate(results):
            if (state := known.one(result)) is not None:
                rows[row, known.place[state]] = 1.0
            elif result:
                raise self._report.error(
                    f"Node {table.node!r} results in {result[:40]!r}, which is not one of its states. "
                    f"{suggestion(result, known.place)}",
                    table.position,
                )
        return rows

    def _row_number(self, table: Table, known: list[Names], key: list[str], position: int) -> int:
        row = 0
        try:
            for names, state in zip(known, key, strict=True):
                row = row * len(names.place) + names.place[state]
        except (KeyError, ValueError):
            return self._row_number(table, known, self._recut(table, known, key, position), position)
        return row

    def _recut(self, table: Table, known: list[Names], key: list[str], position: int) -> list[str]:
        """A row's label that is not plainly a list of states."""
        if len(found := readings(key, known)) == 1:
            return found[0]
        if found:
            fault = (
                f"({', '.join(key)[:80]}), which can be read in more than one way. Put its states in quotes."
            )
        elif len(key) != len(known):
            fault = f"with {counted(len(key), 'state')}, but the node has {counted(len(known), 'parent')}."
        else:
            k = next(k for k, state in enumerate(key) if state not in known[k].place)
            fault = (
                f"{key[k][:80]!r}, which is not a state of {table.parents[k]!r}. "
                f"{suggestion(key[k], known[k].place)}"
            )
        raise self._report.error(f"A row of {table.node!r} is labelled {fault}", position)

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
            if not (np.abs(sums - 1).max() <= UNNOTICED and rows.min() >= 0):
                sums = self._mended(table, shape, rows, positions)
        inexact = np.abs(sums - 1) > shape[-1] * _EPSILON
        rows[inexact] /= sums[inexact, None]
        return rows

    def _mended(
        self, table: Table, shape: tuple[int, ...], rows: Array, positions: "np.typing.NDArray[np.int64]"
    ) -> Array:
        """Set right in the rows what their writer would, refuse any other fault, and return their sums."""
        if (rounded := (rows < 0) & (rows >= -BELOW_ZERO * np.abs(rows).sum(axis=1, keepdims=True))).any():
            rows[rounded & np.isfinite(rows)] = 0.0
            self._report.mention(
                "Entries that rounding had left just below zero were taken as zero", table.node
            )
        if (blank := (positions >= 0) & (np.isnan(rows) | (rows == 0)).all(axis=1)).any():
            rows[blank] = 1 / shape[-1]
            self._report.mention("Rows without weight were given equal probabilities", table.node)
        sums: Array = rows.sum(axis=1)
        off, negative = np.abs(sums - 1), rows.min(axis=1) < 0
        any_sum = table.weights or shape[-1] == 1
        wrong = ~((sums > 0) & np.isfinite(sums)) if any_sum else ~(off <= ROUNDING)
        whole = table.whole and Laid(table.whole.values, shape[-1], table.node_slowest)
        turned = bool(whole and table.parents and are_turned([whole]))
        if (faulty := np.flatnonzero(negative | wrong)).size:
            row = int(faulty[0])
            name, position = self._row_name(table, shape, row), int(positions[row])
            if position < 0 and table.kind:
                raise self._report.unsupported(table.node, table.kind, table.position)
            if position < 0:
                raise self._report.error(f"{name} is missing.", table.position)
            if np.isnan(rows[row]).any():
                fault = "has an entry such as 'nan', which is no number"
            elif negative[row]:
                fault = f"has the negative entry {rows[row].min():g}"
            else:
                fault = f"sums to {sums[row]:g}, but must sum to 1"
            raise FormatError(
                f"{name} {fault}.{' The table looks transposed: its columns sum to 1.' * turned}",
                self._report.line(position) + _lines_before(table, position, row * shape[-1]),
            )
        if turned:
            self._report.mention(
                "Tables whose columns sum to 1 better than their rows may be transposed, but were read as "
                "they stand",
                table.node,
            )
        if off.max() > UNNOTICED:
            how = "Rows of weights" if off.max() > ROUNDING else "Rows that did not quite sum to 1"
            self._report.mention(f"{how} were rescaled", table.node)
        return sums


def _lines_before(table: Table, position: int, index: int) -> int:
    """How far down in a whole table its number of this index stands, where rows lie in their usual order."""
    whole = table.whole
    if not whole or whole.position != position or table.node_slowest or table.parents_reversed:
        return 0
    word = next(islice(re.finditer(r"[^\s,]+", whole.text), index, None), None)
    return whole.text.count("\n", 0, word.start()) if word else 0
