"""The two forms of a compiled clique: `Listed` for the small and the sparse, `Factored` for the rest.

Each takes news at its inlets, which is a likelihood on a resident or P(evidence below | separator) from a
child. It returns its own such message, and what the outward pass will need of it.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import NamedTuple, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from sensiviz.engine.arithmetic import times
from sensiviz.engine.contraction import Contraction, Record, Scope
from sensiviz.network import Array

Index = NDArray[np.intp]
Number = TypeVar("Number", bound=np.generic)

TINY = np.array(5e-324)  # the least float: as a floor under a divisor it turns 0 / 0 into 0, and no more


sum_by = cast(Callable[..., Array], np.bincount)
"""`sum_by(index, weights, size)` adds weight k to entry `index[k]`."""


def aligned(table: NDArray[Number], scope: Scope, variables: Scope) -> NDArray[Number]:
    """A table with sorted axes, shaped to broadcast against one over more sorted variables."""
    lengths = dict(zip(scope, table.shape, strict=True))
    return table.reshape([lengths.get(v, 1) for v in variables])


class Entries(NamedTuple):
    """The states of a separator or a variable that a message has a number for. None keeps all."""

    shape: tuple[int, ...]
    kept: Index | None
    size: int

    def pack(self, table: Array) -> Array:
        return table.ravel() if self.kept is None else table.ravel()[self.kept]

    def places(self, index: Index) -> Index:
        """Where these entries of the whole table stand among those kept."""
        return index if self.kept is None else np.searchsorted(self.kept, index)

    def unpack(self, numbers: Array) -> Array:
        if self.kept is None:
            return numbers.reshape(self.shape)
        table = np.zeros(self.shape)
        table.ravel()[self.kept] = numbers
        return table


@dataclass(frozen=True, eq=False, slots=True)
class Listed:
    """P(clique | separator) for each possible cell. Cell k is at entry `rows[k]` of the separator's `size`,
    and at entry `inlets[operand][k]` of what comes in.
    """

    prior: Array
    rows: Index
    size: int
    inlets: Mapping[int, Index]

    def absorb(self, news: Mapping[int, Array]) -> tuple[Array | None, Array]:
        """The message, and P(clique | separator, evidence)."""
        if not news:
            return None, self.prior
        table = self.prior
        for operand, numbers in news.items():
            table = table * numbers.take(self.inlets[operand])
        message = sum_by(self.rows, table, self.size)
        if self.size == 1:
            table /= message.item() or 1.0
        else:
            table /= np.maximum(message, TINY).take(self.rows)
        return message, table


class Contracted(NamedTuple):
    """A `Factored` clique under some evidence: its inlets' operands, the steps taken, and their result."""

    operands: Mapping[int, Array]
    record: Record
    result: Array


@dataclass(frozen=True, eq=False)
class Factored:
    """The clique's tables, left unmultiplied. `wanted` leads to the `inlets`."""

    contraction: Contraction
    prior: Contracted
    separator: Entries
    inlets: Mapping[int, Entries]
    wanted: set[int]

    def absorb(self, news: Mapping[int, Array]) -> tuple[Array | None, Contracted]:
        if not news:
            return None, self.prior
        operands = {k: self.prior.operands[k] * self.inlets[k].unpack(numbers) for k, numbers in news.items()}
        table, record = self.contraction.revised(self.prior.record, operands, times)
        result = self.separator.pack(table)
        message = result / self.prior.result
        return message, Contracted({**self.prior.operands, **operands}, record, result)

    def distribute(
        self, state: Contracted, separator: Array, out: Array, places: Mapping[int, slice]
    ) -> None:
        """From the separator's posterior, write that of some inlets to their places."""
        outside = self.separator.unpack(separator / np.maximum(state.result, TINY))
        others = self.contraction.backward(state.record, outside, times, self.wanted)
        for k, place in places.items():
            out[place] = self.inlets[k].pack(others[k] * state.operands[k])
