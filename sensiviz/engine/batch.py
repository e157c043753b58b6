"""Many cases at once, along one more axis: variable elimination, and its derivative."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sensiviz.engine.arithmetic import log
from sensiviz.engine.sums import Scope, Sum
from sensiviz.errors import TooLarge
from sensiviz.limits import MAX_CELLS
from sensiviz.network import Array, Node
from sensiviz.wording import large

Codes = NDArray[np.int16]
"""A row for each node and a column for each case: the number of its state, or −1 for a gap."""

_CASE = ""  # no node has this name
_NOMINAL = 10_000  # cases, for planning
_CELLS_IN_A_CHUNK = 1_500_000  # so that a pass stays in the processor's cache
_MOST_UNSCALED = 6  # products in a row


class _Product(NamedTuple):
    left: int
    right: int
    is_scaled: bool


class Batch:
    """For nodes that include all their own parents. `chunk` cases at a time take bounded memory."""

    def __init__(self, nodes: Sequence[Node], target: str | None = None) -> None:
        self._nodes, sizes = nodes, {node.name: len(node.states) for node in nodes} | {_CASE: _NOMINAL}
        self._scopes: list[Scope] = [(*node.parents, node.name, _CASE) for node in nodes]
        plan = Sum(self._scopes, (_CASE,) if target is None else (target, _CASE), sizes)
        if (cells := plan.cells // _NOMINAL) > MAX_CELLS:
            raise TooLarge(f"One case needs a table of {large(cells)} cells, and the limit is {MAX_CELLS:,}.")

        def count(scope: Scope) -> int:
            return int(np.prod([sizes[name] for name in scope if name != _CASE]))

        self._products, self._ones, place = list[_Product](), dict[int, Array](), list(range(len(nodes)))
        for used, scope in zip(plan.steps, plan.scopes[len(nodes) :], strict=True):
            first, *others = sorted((place[k] for k in used), key=lambda k: count(self._scopes[k]))
            if not others:  # it is only summed
                others, summed = [len(self._scopes)], tuple(n for n in self._scopes[first] if n not in scope)
                self._ones[others[0]] = np.ones([sizes[name] for name in summed])
                self._scopes.append(summed)
            for k, other in enumerate(others, 1):
                both = scope if k == len(others) else {*self._scopes[first], *self._scopes[other]}
                self._products.append(_Product(first, other, k == len(others) or k % _MOST_UNSCALED == 0))
                first = len(self._scopes)
                self._scopes.append(tuple(sorted(both, key=lambda name: (name == _CASE, name))))
            place.append(first)
        self._results = [k for k in range(len(nodes), len(self._scopes)) if k not in self._ones]
        self.chunk = min(max(_CELLS_IN_A_CHUNK // sum(map(count, self._scopes)), 1), 4096)

    def posteriors(self, codes: Codes) -> Array:
        """The target's distribution, with a column for each case. That of an impossible one is zeros."""
        tables = {node.name: node.table for node in self._nodes}
        joint = self._forward(tables, list(self._likelihoods(codes)))[0][self._results[-1]]
        totals: Array = joint.sum(axis=0)
        return joint / np.where(totals > 0, totals, 1.0)

    def counts(
        self, tables: Mapping[str, Array], codes: Codes, weights: Array, counted: NDArray[np.bool_]
    ) -> tuple[list[Array], float]:
        """Each family's expected counts, over the cases that are `counted` for it, and the log likelihood."""
        likelihoods = list(self._likelihoods(codes))
        values, scales = self._forward(tables, likelihoods)
        total = values[self._results[-1]]
        slopes = {self._results[-1]: weights / np.where(total > 0, total, np.inf)}
        for k, (left, right, _) in zip(self._results[::-1], self._products[::-1], strict=True):
            slope = slopes.pop(k) / scales[k] if k in scales else slopes.pop(k)
            for own, other in ((left, right), (right, left)):
                if own not in self._ones:
                    slopes[own] = self._product(slope, k, values[other], other, own)
        found = [
            tables[node.name] * np.einsum("...sc,sc->...s", slopes[v], likelihoods[v] * counted[v])
            for v, node in enumerate(self._nodes)
        ]
        return found, float(weights @ (log(total) + np.log(list(scales.values())).sum(axis=0)))

    def _likelihoods(self, codes: Codes) -> Iterator[Array]:
        for node, row in zip(self._nodes, codes, strict=True):
            yield ((row == np.arange(len(node.states))[:, None]) | (row < 0)).astype(float)

    def _forward(
        self, tables: Mapping[str, Array], likelihoods: list[Array]
    ) -> tuple[dict[int, Array], dict[int, Array]]:
        """Every table on the way, and what some were divided by so that none underflows."""
        values = {
            v: tables[n.name][..., None] * likelihoods[v] for v, n in enumerate(self._nodes)
        } | self._ones
        scales = {}
        for k, (left, right, is_scaled) in zip(self._results, self._products, strict=True):
            values[k] = table = self._product(values[left], left, values[right], right, k)
            if is_scaled:
                scales[k] = np.maximum(table.reshape(-1, table.shape[-1]).sum(axis=0), 1e-300)
                table /= scales[k]
        return values, scales

    def _product(self, a: Array, left: int, b: Array, right: int, result: int) -> Array:
        axes: dict[str, int] = {}
        i, j, k = ([axes.setdefault(n, len(axes)) for n in self._scopes[x]] for x in (left, right, result))
        return np.einsum(a, i, b, j, k)  # type: ignore[no-any-return, arg-type]
