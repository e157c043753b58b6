"""Give a clique the kernel that will be cheaper on a click."""

from collections.abc import Mapping
from math import prod

import numpy as np

from sensiviz.engine.arithmetic import times
from sensiviz.engine.contraction import Scope
from sensiviz.engine.kernels import TINY, Contracted, Entries, Factored, Index, Listed, aligned, sum_by
from sensiviz.engine.sweep import Sweep

# What a factored clique costs, in the time that a listed one takes for one cell and one sum over it.
_COST_OF_A_STEP, _COST_OF_A_CELL = 8000, 5
_ALWAYS_ROOM = 4000


def choose_kernel(
    prior: Sweep, c: int, separator: Entries, inlets: Mapping[int, Entries], room: int
) -> Listed | Factored:
    """A list needs an index for each cell and each sum over it, and there is `room` for so many more."""
    clique, operands = prior.tree.cliques[c], prior.operands[c]
    contraction = clique.contraction
    sums = 1 + len({clique.scopes[k] for k in clique.messages}) + len(clique.residents)
    cost = _COST_OF_A_STEP * len(contraction.steps) + _COST_OF_A_CELL * contraction.cells
    affordable = min(cost, max(room, _ALWAYS_ROOM)) / sums
    if prod(prior.tree.shape(clique.variables)) > affordable:
        possible_cells, _ = contraction.forward([*map(np.sign, operands)], times)
        if separator.pack(possible_cells).sum() > affordable:
            result = np.maximum(separator.pack(prior.messages[c]), TINY)
            start = Contracted({k: operands[k] for k in inlets}, prior.records[c], result)
            return Factored(contraction, start, separator, inlets, contraction.leading_to(clique.inlets))
    return _listed(prior, c, separator, inlets)


def _listed(prior: Sweep, c: int, separator: Entries, inlets: Mapping[int, Entries]) -> Listed:
    clique, operands, sizes = prior.tree.cliques[c], prior.operands[c], prior.tree.sizes
    factors = [*range(len(clique.families)), *clique.messages]
    possible = np.ones(prior.tree.shape(clique.variables), dtype=bool)
    for k in factors:
        if not operands[k].all():
            possible &= aligned(operands[k] > 0, clique.scopes[k], clique.variables)
    for scope, entries in [(clique.separator, separator), *((clique.scopes[k], inlets[k]) for k in inlets)]:
        if entries.kept is not None:
            possible &= aligned(entries.unpack(np.ones(entries.size)) > 0, scope, clique.variables)
    cells = np.flatnonzero(possible)
    states = dict(zip(clique.variables, np.unravel_index(cells, possible.shape or (1,)), strict=False))

    def entry_of_each_cell(scope: Scope) -> Index:
        index = states[scope[0]].copy() if scope else np.zeros_like(cells)
        for v in scope[1:]:
            index = index * sizes[v] + states[v]
        return index

    index = {scope: entry_of_each_cell(scope) for scope in {clique.separator, *clique.scopes}}
    table = np.ones(len(cells))
    for k in factors:
        table *= operands[k].ravel()[index[clique.scopes[k]]]
    rows = separator.places(index[clique.separator])
    table /= np.maximum(sum_by(rows, table), TINY)[rows]
    return Listed(table, rows, separator.size, {k: inlets[k].places(index[clique.scopes[k]]) for k in inlets})
