"""The most probable state of all nodes together: the inward pass with a maximum in place of each sum."""

from collections.abc import Sequence

import numpy as np

from sensiviz.engine.arithmetic import LARGEST
from sensiviz.engine.junction import JunctionTree
from sensiviz.engine.kernels import aligned
from sensiviz.engine.sweep import Likelihoods, Sweep
from sensiviz.network import Array


def most_probable(
    tree: JunctionTree, tables: Sequence[Array], likelihoods: Likelihoods
) -> tuple[dict[int, int], float]:
    """Each variable's state, and the logarithm of their joint probability with the evidence."""
    sweep = Sweep(tree, tables, likelihoods, LARGEST)
    states: dict[int, int] = {}
    for c, clique in enumerate(tree.cliques):  # the cliques above have settled the separator
        best = np.zeros(tree.shape(clique.residents))
        for scope, operand in zip(clique.scopes, sweep.operands[c], strict=True):
            rest = operand[tuple(states.get(v, slice(None)) for v in scope)]
            best += aligned(rest, tuple(v for v in scope if v not in states), clique.residents)
        states.update(
            zip(clique.residents, map(int, np.unravel_index(best.argmax(), best.shape)), strict=True)
        )
    return states, sweep.total
