"""The general pass over a junction tree: in to the root and out again, in any arithmetic.

It works from the network's own tables, with no state dropped, and never divides, in the manner of Shenoy
and Shafer. P(evidence) is linear in each table, so the product of all the others is also its derivative.
"""

import math
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from sensiviz.engine.arithmetic import LINEAR, LOGARITHMIC, Arithmetic, log
from sensiviz.engine.contraction import Record
from sensiviz.engine.junction import JunctionTree
from sensiviz.network import Array

Likelihoods = Mapping[int, Array]
"""By variable, each with no entry above 1."""

SAFE = 1e-200
"""No number in a pass exceeds 1, so underflow costs P(evidence) about 1e-300 at most. Above this, that is
nothing. Below it, the pass is done in logarithms."""


class Sweep:
    """The inward pass. `total` is P(evidence), encoded. `tables` has one for each variable's family."""

    def __init__(
        self, tree: JunctionTree, tables: Sequence[Array], likelihoods: Likelihoods, arithmetic: Arithmetic
    ) -> None:
        self.tree, self.arithmetic = tree, arithmetic
        self.operands: dict[int, list[Array]] = {}
        self.messages: dict[int, Array] = {}
        self.records: dict[int, Record] = {}
        ones = {size: np.ones(size) for size in set(tree.sizes)}
        for c, clique in reversed(list(enumerate(tree.cliques))):
            own = [tables[v] for v in clique.families]
            own += [likelihoods.get(v, ones[tree.sizes[v]]) for v in clique.residents]
            self.operands[c] = [*map(arithmetic.encode, own), *(self.messages[k] for k in clique.children)]
            self.messages[c], self.records[c] = clique.contraction.forward(
                self.operands[c], arithmetic.product
            )
        self.total = float(self.messages[0])

    @property
    def log_total(self) -> float:
        return math.log(self.total) if self.arithmetic is LINEAR else self.total

    def outward(self) -> Iterator[tuple[int, dict[int, Array]]]:
        """Each clique, and for each of its operands the product of all else in the network."""
        outside = {0: self.arithmetic.encode(np.ones(()))}
        for c, clique in enumerate(self.tree.cliques):
            everything = range(2 * len(clique.scopes))
            others = clique.contraction.backward(
                self.records[c], outside.pop(c), self.arithmetic.product, everything
            )
            outside.update(zip(clique.children, map(others.__getitem__, clique.messages), strict=True))
            yield c, others

    def log_derivatives(self) -> dict[int, Array]:
        """log ∂P(evidence) / ∂entry, for each variable's table."""
        return {
            v: log(others[k]) if self.arithmetic is LINEAR else others[k]
            for c, others in self.outward()
            for k, v in enumerate(self.tree.cliques[c].families)
        }

    def posteriors(self) -> dict[int, Array]:
        """The joint distribution of each variable's family, given the evidence."""
        found = {}
        for c, others in self.outward():
            for k, v in enumerate(self.tree.cliques[c].families):
                if self.arithmetic is LINEAR:
                    found[v] = others[k] * self.operands[c][k] / self.total
                else:
                    found[v] = np.exp(others[k] + self.operands[c][k] - self.total)
        return found


def safe_sweep(tree: JunctionTree, tables: Sequence[Array], likelihoods: Likelihoods) -> Sweep:
    """In plain numbers if they are `SAFE`, and otherwise in logarithms."""
    plain = Sweep(tree, tables, likelihoods, LINEAR)
    return plain if plain.total > SAFE else Sweep(tree, tables, likelihoods, LOGARITHMIC)
