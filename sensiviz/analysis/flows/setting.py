"""One side of a change, as tables and likelihoods. An intervention is a table that ignores its parents."""

from collections.abc import Mapping, Set

import numpy as np

from sensiviz.engine import Beliefs
from sensiviz.engine.arithmetic import log
from sensiviz.errors import InvalidArgument
from sensiviz.evidence import Evidence
from sensiviz.network import Array, Network, with_ancestors
from sensiviz.sensitivity import centred
from sensiviz.wording import listed


class Setting:
    """Arrays have the axes that the tables of `beliefs` have, whose engine does the one pass that is needed.

    The `cut` nodes have tables that ignore their parents. If it is that of some beliefs, their `own`, it
    shares their marginals and their pass.
    """

    def __init__(
        self,
        beliefs: Beliefs,
        tables: Mapping[str, Array],
        pieces: Mapping[str, Evidence],
        cut: Set[str],
        own: Beliefs | None = None,
    ) -> None:
        self.network, self.tables, self.pieces, self.cut = beliefs.network, tables, pieces, cut
        self._beliefs = beliefs
        self._marginals: Mapping[str, Array] | None = own.marginals() if own else None
        self._own = own if own and own.network is beliefs.network else None
        self._rests: dict[str, Array] | None = None
        self._families: dict[str, Array] = {}

    @property
    def is_possible(self) -> bool:
        if self._rests is None:
            self._rests = self._own.rests if self._own else self._beliefs.log_rests(self.tables, self.pieces)
        return self._rests is not None

    @property
    def informed(self) -> set[str]:
        """The nodes that have evidence at or below them."""
        return with_ancestors(self.network.graph, self.pieces, self.cut)

    @property
    def marginals(self) -> Mapping[str, Array]:
        if self._marginals is None:
            self._marginals = {name: np.exp(self.log_marginal(name)) for name in self.network}
        return self._marginals

    def log_rest(self, node: str) -> Array:
        """log C, where C = ∂P(evidence) / ∂θ is the rest of the network as the node's table θ sees it."""
        assert self._rests or self.is_possible
        assert self._rests
        return self._rests[node]

    def log_family(self, node: str) -> Array:
        """log θ·C, the joint distribution of the node and its parents."""
        if node not in self._families:
            self._families[node] = log(self.tables[node]) + self.log_rest(node)
        return self._families[node]

    def log_marginal(self, node: str) -> Array:
        return onto(self.log_family(node), self.tables[node].ndim - 1)

    def sensitivity(self, target: str, source: str, family: str) -> Array:
        """The matrix S between two of the nodes that the table of `family` is about."""
        i, j = self.axis(family, target), self.axis(family, source)
        joint = onto(self.log_family(family), i, j)
        conditional = normalised(joint.T if i < j else joint).T
        return centred(conditional, conditional.sum(axis=0))

    def axis(self, family: str, node: str) -> int:
        return (*self.network[family].parents, family).index(node)


def onto(logs: Array, *axes: int) -> Array:
    """Sum over all other axes, in logarithms."""
    others = tuple(k for k in range(logs.ndim) if k not in axes)
    return np.logaddexp.reduce(logs, axis=others) if others else logs


def normalised(logs: Array) -> Array:
    """Distributions along the last axis, from their logarithms. One that has no weight is all zeros."""
    totals = np.logaddexp.reduce(logs, axis=-1, keepdims=True)
    return np.exp(logs - np.where(totals == -np.inf, 0.0, totals))


def settings(before: Beliefs, after: Beliefs) -> tuple[Setting, Setting, Setting]:
    """The two sides, and between them what they share: the evidence that did not change, and the mean of an
    edited table's two versions. That is one of the two sides if the other only adds to it.
    """
    network = after.network
    tables = {node.name: node.table for node in network.values()}
    edits = edited_tables(before.network, network)
    old, new = _side(after, tables | edits, before), _side(after, tables, after)
    kept = {name: piece for name, piece in before.evidence.items() if after.evidence.get(name) == piece}
    if not edits and len(kept) in (len(before.evidence), len(after.evidence)):
        return old, old if len(kept) == len(before.evidence) else new, new

    # Seen in a state on one side, and forced into it on the other: it has no news for its children.
    held = {n for n in before.fixed & after.fixed if before.evidence[n].states == after.evidence[n].states}
    held &= before.cut | after.cut

    def shared(cut: Set[str]) -> Setting:
        """A node that is cut, but not forced alike on both sides, has equally likely states."""
        means = {name: (table + tables[name]) / 2 for name, table in edits.items()}
        loose = {name: np.full(tables[name].shape, 1 / tables[name].shape[-1]) for name in cut}
        forced = {n: (new if n in after.cut else old).tables[n] for n in cut if n in kept or n in held}
        pieces = {name: piece for name, piece in kept.items() if name not in cut}
        return Setting(after, tables | means | loose | forced, pieces, cut)

    base = shared(before.cut & after.cut | held)
    # The findings that stay may be possible only thanks to one intervention or the other.
    return old, base if base.is_possible else shared(before.cut | after.cut), new


def _side(engine: Beliefs, tables: dict[str, Array], own: Beliefs) -> Setting:
    pieces = {name: piece for name, piece in own.evidence.items() if name not in own.cut}
    return Setting(engine, tables | own.forced_tables(tables), pieces, own.cut, own)


def own_setting(beliefs: Beliefs) -> Setting:
    return _side(beliefs, {node.name: node.table for node in beliefs.network.values()}, beliefs)


def edited_tables(old: Network, new: Network) -> dict[str, Array]:
    """The old tables that differ, on the new axes. Raises `InvalidArgument` if anything else does."""
    if old is new:
        return {}
    fault = "These beliefs cannot be compared, because their networks differ in more than their tables:"
    if lone := [repr(name) for name in (*old, *new) if name not in old or name not in new]:
        raise InvalidArgument(f"{fault} only one has {listed(lone)}.")
    edits = {}
    for node in new.values():
        was = old[node.name]
        if was.scale != node.scale:
            raise InvalidArgument(
                f"These beliefs cannot be compared: the utility {node.name!r} has another range in each."
            )
        for kind, first, second, differ in (
            ("states", was.states, node.states, was.states != node.states),
            ("parents", was.parents, node.parents, set(was.parents) != set(node.parents)),
        ):
            if differ:
                raise InvalidArgument(
                    f"{fault} the {kind} of {node.name!r} are {listed(first, 8) or 'none'} in one, "
                    f"and {listed(second, 8) or 'none'} in the other."
                )
        table = was.table.transpose(*map(was.parents.index, node.parents), -1)
        if not np.array_equal(table, node.table):
            edits[node.name] = table
    return edits
