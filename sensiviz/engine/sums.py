"""Sum a product of tables over all variables but some. The plan sees only scopes and sizes."""

from collections.abc import Mapping, Sequence
from functools import reduce
from math import prod

import numpy as np

from sensiviz.network import Array

Scope = tuple[str, ...]

_AT_ONCE, _MOST_OPERANDS = 1500, 24  # so few cells are quicker in one call than in a plan


class Sum:
    """Variables go one at a time, the cheapest first. `cells` is the size of the largest table on the way.

    Each of the `steps` multiplies some tables into a new one. `scopes` has those of the given, then of the
    new.
    """

    def __init__(
        self, scopes: Sequence[Scope], keep: Scope, sizes: Mapping[str, int], at_once: int = _AT_ONCE
    ) -> None:
        self.scopes, self.steps = list(scopes), list[list[int]]()
        holders: dict[str, set[int]] = {}
        for k, scope in enumerate(scopes):
            for name in scope:
                holders.setdefault(name, set()).add(k)
        around = {name: {n for k in found for n in scopes[k]} for name, found in holders.items()}
        cost = {name: prod(map(sizes.__getitem__, around[name])) for name in holders if name not in keep}
        left, whole = set(range(len(scopes))), prod(map(sizes.__getitem__, holders))
        self.cells, self.order = 0, list[str]()
        while cost and (whole > at_once or len(left) > _MOST_OPERANDS):
            name = min(cost, key=cost.__getitem__)
            self.cells, whole = max(self.cells, cost.pop(name)), whole // sizes[name]
            self.order.append(name)
            used, rest = holders.pop(name), around.pop(name) - {name}
            for other in rest:
                holders[other] = holders[other] - used | {len(self.scopes)}
                around[other] = (around[other] | rest) - {name}
                if other in cost:
                    cost[other] = prod(map(sizes.__getitem__, around[other]))
            left = left - used | {len(self.scopes)}
            self.steps.append(sorted(used))
            self.scopes.append(tuple(sorted(rest)))
        self.cells = max(self.cells, whole)
        self.steps.append(sorted(left))
        self.scopes.append(keep)

    def of(self, tables: Sequence[Array]) -> Array:
        """The sum, times some positive number: each table on the way is rescaled, so that none underflows."""
        found = dict(enumerate(tables))
        for number, used in enumerate(self.steps, len(tables)):
            factors = [(self.scopes[k], found.pop(k)) for k in used]
            if len(factors) > _MOST_OPERANDS:
                factors = [reduce(lambda a, b: _product([a, b], tuple({*a[0], *b[0]})), factors)]
            found[number] = _product(factors, self.scopes[number])[1]
        return found.popitem()[1]


def _product(factors: Sequence[tuple[Scope, Array]], scope: Scope) -> tuple[Scope, Array]:
    axes: dict[str, int] = {}
    operands: list[object] = []
    for own, table in factors:
        operands += table, [axes.setdefault(name, len(axes)) for name in own]
    table = np.einsum(*operands, [axes[name] for name in scope])  # type: ignore[call-overload]
    return scope, table / (np.abs(table).max() or 1.0)
