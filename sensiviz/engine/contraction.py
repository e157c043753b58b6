"""Multiply tables and sum variables out, two tables at a time, so that their full product is never built.

Each step is one product of stacked matrices. Going back over the same steps gives, for each table, the
product of all the others, with no division.
"""

from collections.abc import Container, Iterable, Mapping, Sequence
from math import prod
from typing import NamedTuple

from sensiviz.engine.arithmetic import Product
from sensiviz.network import Array

_WORTH_SPARING = 500  # cells

Scope = tuple[int, ...]
"""The variables of a table, in the order of its axes."""

Record = list[tuple[Array, Array]]
"""The two stacks that each step multiplied."""


class _Side(NamedTuple):
    """An input of a step. Its `axes` are put in order, which gives `shape`, and folded into a `stack`."""

    source: int
    axes: tuple[int, ...]
    shape: tuple[int, ...]
    stack: tuple[int, int, int]
    undo: tuple[int, ...]


class _Step(NamedTuple):
    left: _Side
    right: _Side
    shape: tuple[int, ...]
    stack: tuple[int, int, int]


class Contraction:
    """A plan to multiply operands with these scopes, and to keep the sorted variables `kept`.

    A variable that is summed out must be in two operands at least. Results are numbered after the operands.
    """

    def __init__(self, sizes: Sequence[int], scopes: Sequence[Scope], kept: Scope) -> None:
        self.operands = len(scopes)
        self.steps: list[_Step] = []
        self._sizes, self._scopes = sizes, list(scopes)
        self._uses = dict.fromkeys(kept, 1)
        alike: dict[frozenset[int], list[int]] = {}
        for k, scope in enumerate(scopes):
            alike.setdefault(frozenset(scope), []).append(k)
            for v in scope:
                self._uses[v] = self._uses.get(v, 0) + 1
        self._pair_off([self._fold(group) for group in alike.values()])
        last = self._scopes[-1]
        self._sorting, self._unsorting = tuple(map(last.index, kept)), tuple(map(kept.index, last))

    @property
    def cells(self) -> int:
        """The size of all that the steps read."""
        return sum(prod(step.left.stack) + prod(step.right.stack) for step in self.steps)

    def forward(self, operands: Sequence[Array], product: Product) -> tuple[Array, Record]:
        values, record = dict(enumerate(operands)), []
        for k, (left, right, shape, _) in enumerate(self.steps, self.operands):
            a, b = _stacked(left, values.pop(left.source)), _stacked(right, values.pop(right.source))
            record.append((a, b))
            values[k] = product(a, b).reshape(shape)
        return values.popitem()[1].transpose(self._sorting), record

    def revised(self, record: Record, news: Mapping[int, Array], product: Product) -> tuple[Array, Record]:
        """`forward` with some operands replaced, doing only the steps that they enter."""
        values, record = dict(news), record.copy()
        for k, (left, right, shape, _) in enumerate(self.steps):
            if left.source in values or right.source in values:
                a, b = record[k]
                a = _stacked(left, values.pop(left.source)) if left.source in values else a
                b = _stacked(right, values.pop(right.source)) if right.source in values else b
                record[k] = a, b
                values[self.operands + k] = product(a, b).reshape(shape)
        return values.popitem()[1].transpose(self._sorting), record

    def leading_to(self, operands: range) -> set[int]:
        """The operands and every result that they enter."""
        found = set(operands)
        for k, step in enumerate(self.steps, self.operands):
            if step.left.source in found or step.right.source in found:
                found.add(k)
        return found

    def backward(
        self, record: Record, outside: Array, product: Product, wanted: Container[int]
    ) -> dict[int, Array]:
        """For each operand, all the others times `outside`, which is over `kept`, summed onto its scope.

        `wanted` comes from `leading_to`.
        """
        found = {self.operands + len(self.steps) - 1: outside.transpose(self._unsorting)}
        for k in reversed(range(len(self.steps))):
            if self.operands + k in found:
                (left, right, _, stack), (a, b) = self.steps[k], record[k]
                rest = found.pop(self.operands + k).reshape(stack)
                if left.source in wanted:
                    found[left.source] = product(rest, b.mT).reshape(left.shape).transpose(left.undo)
                if right.source in wanted:
                    found[right.source] = product(a.mT, rest).reshape(right.shape).transpose(right.undo)
        return found

    def _fold(self, group: list[int]) -> int:
        result = group[0]
        for k in group[1:]:
            result = self._join(result, k)
        return result

    def _pair_off(self, left: list[int]) -> None:
        """The smallest table goes first, with the partner that makes the least of it."""
        cells = {k: self._cells(self._scopes[k]) for k in left}
        while len(cells) > 1:
            del cells[small := min(cells, key=cells.__getitem__)]
            del cells[partner := self._partner(set(self._scopes[small]), cells)]
            result = self._join(partner, small)
            cells[result] = self._cells(self._scopes[result])

    def _partner(self, small: set[int], cells: dict[int, int]) -> int:
        def united(k: int) -> int:
            return cells[k] * self._cells(small.difference(self._scopes[k]))

        def growth(k: int) -> tuple[int, int]:
            summed = [v for v in self._scopes[k] if v in small and self._uses[v] == 2]
            return united(k) // self._cells(summed) - cells[k], cells[k]

        best = min(cells, key=growth) if len(cells) > 1 else next(iter(cells))
        # Tables that fit in a much larger one are multiplied together first, so that it is copied only once.
        if cells[best] > _WORTH_SPARING and small <= (large := set(self._scopes[best])):
            fitting = (k for k in cells if large.issuperset(self._scopes[k]) and 2 * united(k) < cells[best])
            return min(fitting, key=united, default=best)
        return best

    def _join(self, left: int, right: int) -> int:
        a, b = self._scopes[left], self._scopes[right]
        batch, inner, rows = list[int](), list[int](), list[int]()
        for v in a:
            if v in b:
                self._uses[v] -= 1
            (rows if v not in b else batch if self._uses[v] > 1 else inner).append(v)
        columns = [v for v in b if v not in a]
        n, m, k, c = map(self._cells, (batch, rows, inner, columns))
        result = (*batch, *rows, *columns)
        first = self._side(left, (*batch, *rows, *inner), (n, m, k))
        second = self._side(right, (*batch, *inner, *columns), (n, k, c))
        self.steps.append(_Step(first, second, self._shape(result), (n, m, c)))
        self._scopes.append(result)
        return len(self._scopes) - 1

    def _side(self, source: int, order: Scope, stack: tuple[int, int, int]) -> _Side:
        scope = self._scopes[source]
        axes, undo = tuple(map(scope.index, order)), tuple(map(order.index, scope))
        return _Side(source, axes, self._shape(order), stack, undo)

    def _shape(self, scope: Scope) -> tuple[int, ...]:
        return tuple(map(self._sizes.__getitem__, scope))

    def _cells(self, variables: Iterable[int]) -> int:
        return prod(map(self._sizes.__getitem__, variables))


def _stacked(side: _Side, table: Array) -> Array:
    return table.transpose(side.axes).reshape(side.stack)
