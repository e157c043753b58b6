"""Answer a click: carry it in to the root, and then carry the root's posterior out, a level at a time.

Each clique holds P(clique | separator, evidence). Only the cliques between a finding and the root depend on
it, so adding, changing and retracting are the same work. On the way out each posterior is a linear map of
the one above it, as in Figure 1 of Kozlov and Singh. Nothing is subtracted, so a rare state keeps its
precision and a zero stays exactly zero.
"""

from collections.abc import Mapping
from heapq import heappop, heappush

import numpy as np

from sensiviz.engine.compile import Compiled
from sensiviz.engine.kernels import Contracted, Listed, sum_by
from sensiviz.network import Array

Changes = Mapping[int, Array | None]
"""New likelihoods by variable. None takes one away."""

_UNCHANGED = 1e-14  # a relative change this small is rounding, not news


class State:
    """The tree under some evidence of this `probability`. A new state shares all that it leaves alone.

    `news` has what has come in at each clique's inlets.
    """

    __slots__ = ("compiled", "conditionals", "contracted", "news", "posteriors", "probability")

    def __init__(self, compiled: Compiled, before: "State | None" = None) -> None:
        self.compiled = compiled
        self.probability: float = before.probability if before else 1.0
        self.news: dict[int, dict[int, Array]] = before.news.copy() if before else {}
        self.conditionals: list[Array] = (before or compiled).conditionals.copy()
        self.contracted: dict[int, Contracted] = before.contracted.copy() if before else {}
        self.posteriors: Array | None = None

    @property
    def likelihoods(self) -> dict[int, Array]:
        homes = self.compiled.tree.homes.items()
        return {v: self.news[c][k] for v, (c, k) in homes if k in self.news.get(c, ())}

    def inward(self, changes: Changes) -> "State":
        compiled = self.compiled
        tree, after = compiled.tree, State(compiled, self)
        news, conditionals = after.news, after.conditionals
        pending: list[int] = []  # negated, so that the deepest comes first
        for v, likelihood in changes.items():
            after._enter(self, pending, tree.homes[v], likelihood)
        while pending:
            c = -heappop(pending)
            kernel = compiled.kernels[c]
            if isinstance(kernel, Listed):
                message, table = kernel.absorb(news[c])
                depth = tree.depths[c]
                if len(table) == len(conditionals[depth]):
                    conditionals[depth] = table
                else:
                    if conditionals[depth] is self.conditionals[depth]:
                        conditionals[depth] = conditionals[depth].copy()
                    conditionals[depth][compiled.spans[c]] = table
            else:
                message, after.contracted[c] = kernel.absorb(news[c])
            if c:
                after._enter(self, pending, tree.above[c], message)
            else:
                after.probability = 1.0 if message is None else message.item()
        return after

    def _enter(
        self, before: "State", pending: list[int], inlet: tuple[int, int], numbers: Array | None
    ) -> None:
        c, operand = inlet
        news = self.news.get(c)
        if news is None or news is before.news.get(c):
            news = self.news[c] = dict(news or ())
            heappush(pending, -c)
        if numbers is None:
            news.pop(operand, None)
        else:
            news[operand] = numbers

    def outward(self, before: "State | None") -> Array:
        """Every variable's posterior, end to end. A factored clique that has nothing new is not redone."""
        compiled, old = self.compiled, before.posteriors if before else None
        p = self.posteriors = np.empty(compiled.size)
        p[0] = 1.0
        for depth, (sources, (cells, targets, size), place, factored) in enumerate(compiled.waves):
            if size:
                table = self.conditionals[depth] * p.take(sources) if depth else self.conditionals[0]
                p[place] = sum_by(targets, table.take(cells), size)
            for c, kernel, source, places, whole in factored:
                state = self.contracted.get(c)
                if (
                    before
                    and old is not None
                    and state is before.contracted.get(c)
                    and _same(p[source], old[source])
                ):
                    p[whole] = old[whole]
                else:
                    kernel.distribute(state or kernel.prior, p[source], p, places)
        cells, targets, size = compiled.marginals
        marginals = sum_by(targets, p.take(cells), size)
        marginals /= sum_by(compiled.owners, marginals).take(
            compiled.owners
        )  # so that certainty is exactly 1
        return marginals


def _same(new: Array, old: Array) -> bool:
    middle = len(new) // 2  # one entry is mostly enough to tell that they differ
    return abs(new[middle] - old[middle]) <= _UNCHANGED * old[middle] and bool(
        (np.abs(new - old) <= _UNCHANGED * old).all()
    )
