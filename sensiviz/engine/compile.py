"""Lay a network's tables out for clicks: a kernel for each clique, and one batch for each level.

States that the prior rules out are dropped, as the paper drops them. So are those too rare for a float,
which cannot matter while P(evidence) is `SAFE`.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from math import prod
from typing import NamedTuple

import numpy as np

from sensiviz.engine.arithmetic import LINEAR
from sensiviz.engine.choice import choose_kernel
from sensiviz.engine.contraction import Scope
from sensiviz.engine.junction import JunctionTree
from sensiviz.engine.kernels import Entries, Factored, Index, Listed
from sensiviz.engine.sweep import Sweep
from sensiviz.network import Array

_MOST_LISTED = 4_000_000  # indices in all, which take about 100 MB


class Batch(NamedTuple):
    """Sums over cells of several tables at once: `cells[k]` is added to entry `targets[k]` of `size`."""

    cells: Index
    targets: Index
    size: int


class Outlet(NamedTuple):
    """Where a factored clique reads its separator's posterior, and writes its inlets': each, and all."""

    clique: int
    kernel: Factored
    source: slice
    places: dict[int, slice]
    whole: slice


class Wave(NamedTuple):
    """One level of the outward pass. All posteriors of a pass lie in one flat array. The cells of the
    level's listed cliques read their separator's at `sources`, and their `batch` is written to `place`.
    """

    sources: Index
    batch: Batch
    place: slice
    factored: list[Outlet]


@dataclass(frozen=True, eq=False)
class Compiled:
    """`conditionals` has each wave's listed tables end to end, and `spans` each clique's part of them.

    `marginals` sums the flat array of `size` onto every variable's states, of which `owners` names the
    variable.
    """

    tree: JunctionTree
    tables: Sequence[Array]
    kernels: list[Listed | Factored]
    waves: list[Wave]
    conditionals: list[Array]
    spans: dict[int, slice]
    size: int
    marginals: Batch
    owners: Index


def compile_tree(tree: JunctionTree, tables: Sequence[Array]) -> Compiled:
    return _Compiler(tree, tables).run()


class _Posterior(NamedTuple):
    """The place of a separator's or a variable's posterior in the flat array."""

    scope: Scope
    entries: Entries
    place: slice


class _Compiler:
    def __init__(self, tree: JunctionTree, tables: Sequence[Array]) -> None:
        self.tree, self.tables = tree, tables
        self.sweep = Sweep(tree, tables, {}, LINEAR)
        self.outward = self.sweep.outward()
        self.separators = {0: _Posterior((), Entries((), None, 1), slice(0, 1))}
        self.size, self.room = 1, _MOST_LISTED
        self.smallest: dict[int, _Posterior] = {}
        self.kernels: list[Listed | Factored] = []
        self.spans: dict[int, slice] = {}
        self.conditionals: list[Array] = []

    def run(self) -> Compiled:
        levels = groupby(range(len(self.tree.cliques)), key=self.tree.depths.__getitem__)
        waves = [self._wave(list(level)) for _, level in levels]
        sizes = self.tree.sizes
        return Compiled(
            self.tree,
            self.tables,
            self.kernels,
            waves,
            self.conditionals,
            self.spans,
            self.size,
            self._marginals(),
            np.repeat(np.arange(len(sizes)), sizes),
        )

    def _wave(self, level: list[int]) -> Wave:
        inlets = {c: self._inlets(c) for c in level}
        kernels = {c: self._kernel(c, inlets[c]) for c in level}
        self.kernels += kernels.values()

        start, count = self.size, 0
        tables, sources, cells, targets = [np.zeros(0)], list[Index](), list[Index](), list[Index]()
        for c, kernel in kernels.items():
            if isinstance(kernel, Listed):
                self.spans[c] = slice(count, count := count + len(kernel.prior))
                tables.append(kernel.prior)
                sources.append(kernel.rows + self.separators[c].place.start)
                if places := self._places(c, inlets[c]):
                    # Cell by cell, not outlet by outlet: a run of additions to one entry is slow.
                    outlets = [kernel.inlets[k] + (place.start - start) for k, place in places.items()]
                    cells.append(np.arange(self.spans[c].start, count).repeat(len(places)))
                    targets.append(np.array(outlets).T.ravel())
        self.conditionals.append(np.concatenate(tables))
        batch, place = Batch(_joined(cells), _joined(targets), self.size - start), slice(start, self.size)
        factored = []
        for c, kernel in kernels.items():
            if isinstance(kernel, Factored):
                start, places = self.size, self._places(c, inlets[c])
                factored.append(Outlet(c, kernel, self.separators[c].place, places, slice(start, self.size)))
        return Wave(_joined(sources), batch, place, factored)

    def _kernel(self, c: int, inlets: dict[int, Entries]) -> Listed | Factored:
        kernel = choose_kernel(self.sweep, c, self.separators[c].entries, inlets, self.room)
        if isinstance(kernel, Listed):
            self.room -= len(kernel.prior) * len({self.tree.cliques[c].scopes[k] for k in inlets})
        return kernel

    def _inlets(self, c: int) -> dict[int, Entries]:
        """A likelihood has every state. A message has those that the prior allows."""
        clique, (_, others) = self.tree.cliques[c], next(self.outward)
        by_scope: dict[Scope, Entries] = {}
        for k in clique.inlets:
            if (scope := clique.scopes[k]) not in by_scope:
                shape = self.tree.shape(scope)
                by_scope[scope] = Entries(shape, None, prod(shape))
                if len(scope) > 1 and not (prior := others[k] * self.sweep.operands[c][k]).all():
                    kept = np.flatnonzero(prior)
                    by_scope[scope] = Entries(shape, kept, len(kept))
        return {k: by_scope[clique.scopes[k]] for k in clique.inlets}

    def _places(self, c: int, inlets: dict[int, Entries]) -> dict[int, slice]:
        """Make room for the posteriors that a clique must work out: one for each separator below it,
        however many children share it, and one for each resident that is in no such separator.
        """
        clique = self.tree.cliques[c]
        made: dict[Scope, _Posterior] = {}
        places = {}
        for k in reversed(clique.inlets):
            scope = clique.scopes[k]
            if scope not in made and (k in clique.messages or scope[0] not in self.smallest):
                places[k] = slice(self.size, self.size + inlets[k].size)
                self.size = places[k].stop
                made[scope] = posterior = _Posterior(scope, inlets[k], places[k])
                for v in scope:
                    if v not in self.smallest or posterior.entries.size < self.smallest[v].entries.size:
                        self.smallest[v] = posterior
        self.separators.update((b, made[self.tree.cliques[b].separator]) for b in clique.children)
        return places

    def _marginals(self) -> Batch:
        """Each variable is read from the smallest posterior that has it."""
        cells, targets, start = [], [], 0
        for v, size in enumerate(self.tree.sizes):
            scope, entries, place = self.smallest[v]
            kept = np.arange(entries.size) if entries.kept is None else entries.kept
            cells.append(np.arange(place.start, place.stop))
            targets.append(kept // prod(entries.shape[scope.index(v) + 1 :]) % size + start)
            start += size
        return Batch(_joined(cells), _joined(targets), start)


def _joined(indices: list[Index]) -> Index:
    return np.concatenate(indices) if indices else np.zeros(0, dtype=np.intp)
