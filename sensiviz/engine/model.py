"""A network as the engine sees it: numbered variables, a junction tree, and compiled tables."""

import math
import threading
from collections.abc import Mapping, Sequence
from itertools import accumulate, pairwise, starmap

import numpy as np

from sensiviz.engine.compile import compile_tree
from sensiviz.engine.contraction import Scope
from sensiviz.engine.junction import JunctionTree
from sensiviz.engine.plan import Plan, is_far_past, plan_forest
from sensiviz.engine.posterior import Posterior
from sensiviz.engine.propagate import State
from sensiviz.engine.sweep import safe_sweep
from sensiviz.errors import TooLarge
from sensiviz.limits import HOW_TO_RAISE_CELLS
from sensiviz.network import Array, Network, Node

_MOST_CUTS, _CELLS_IN_CUTS = 8, 10_000_000  # of the cut networks that are kept


def plan_network(network: Network, max_cells: int) -> Plan:
    """The network's plan. Raises `TooLarge` if its tables would have more than `max_cells` cells."""
    number = {name: v for v, name in enumerate(network)}
    nodes = network.values()
    sizes, scopes = [len(node.states) for node in nodes], [_family(node, number) for node in nodes]
    if is_far_past(sizes, scopes, max_cells) or (plan := plan_forest(sizes, scopes)) is None:
        raise _too_dense(max_cells)
    if plan.cells > max_cells:
        raise TooLarge(
            f"Exact inference on this network needs {plan.cells:,} table cells, and the limit is "
            f"{max_cells:,}. {HOW_TO_RAISE_CELLS}"
        )
    return plan


def junction_tree(network: Network, plan: Plan) -> JunctionTree:
    """Its variables are the nodes, in their order."""
    number, nodes = {name: v for v, name in enumerate(network)}, network.values()
    return JunctionTree(plan, [len(node.states) for node in nodes], [_family(node, number) for node in nodes])


def refuse_if_dense(sizes: Mapping[str, int], parents: Mapping[str, Sequence[str]], max_cells: int) -> None:
    """The quick part of `plan_network`, for nodes that have no tables yet."""
    number = {name: v for v, name in enumerate(sizes)}
    families = ((name, *parents[name]) for name in sizes if sizes[name] > 1)
    scopes = ([number[name] for name in family if sizes[name] > 1] for family in families)
    if is_far_past(list(sizes.values()), scopes, max_cells):
        raise _too_dense(max_cells)


def _too_dense(max_cells: int) -> TooLarge:
    return TooLarge(
        "This network is too densely connected for exact inference: it needs far more table cells than the "
        f"limit of {max_cells:,}."
    )


class Model:
    """Shared by all `Beliefs` about one network, on any thread. A node's `number` is its variable, and
    `spans` gives each one's part of an array over the states of all.

    An intervention can make a dropped state possible, so each set of cut nodes is compiled on its own.
    A cut node keeps the shape of its table, with equally likely states, so all of them use one tree.
    """

    def __init__(self, network: Network, max_cells: int) -> None:
        plan, nodes = plan_network(network, max_cells), network.values()
        sizes = [len(node.states) for node in nodes]
        self.network, self.cells = network, plan.cells
        self.number = {name: v for v, name in enumerate(network)}
        self.spans = dict(zip(network, starmap(slice, pairwise(accumulate(sizes, initial=0))), strict=True))
        self.tree = junction_tree(network, plan)
        self._whole = self._compile(frozenset())
        self._cut: dict[frozenset[str], Posterior] = {}
        self._lock = threading.Lock()

    def prior(self, cut: frozenset[str]) -> Posterior:
        if not cut:
            return self._whole
        with self._lock:
            self._cut[cut] = prior = self._cut.pop(cut, None) or self._compile(cut)
            if len(self._cut) > min(_MOST_CUTS, max(1, _CELLS_IN_CUTS // self.cells)):
                del self._cut[next(iter(self._cut))]
            return prior

    def log_rests(
        self, tables: Mapping[str, Array], likelihoods: Mapping[int, Array]
    ) -> dict[str, Array] | None:
        """With any tables of the nodes' own shapes: log ∂P(evidence) / ∂entry, less log P(evidence), for
        each table. None if the evidence is impossible. Nothing is compiled.
        """
        nodes = self.network.values()
        sweep = safe_sweep(self.tree, [self._sorted(n, tables[n.name]) for n in nodes], likelihoods)
        if (total := sweep.log_total) == -math.inf:
            return None
        logs = sweep.log_derivatives()
        return {
            node.name: self.unsorted(node, logs[v] - total)
            if len(node.states) > 1
            else np.full(node.table.shape, -math.log(node.table.size))
            for v, node in enumerate(nodes)
        }

    def unsorted(self, node: Node, table: Array) -> Array:
        """A table over a node's family, back in the shape of the node's own."""
        order = self._order(node)
        return table.reshape([node.table.shape[k] for k in order]).transpose(np.argsort(order))

    def _order(self, node: Node) -> list[int]:
        axes = [self.number[name] for name in (*node.parents, node.name)]
        return sorted(range(len(axes)), key=axes.__getitem__)

    def _sorted(self, node: Node, table: Array) -> Array:
        if len(node.states) == 1:
            return np.ones(1)
        shape = self.tree.shape(self.tree.families[self.number[node.name]])
        return table.transpose(self._order(node)).reshape(shape)

    def _compile(self, cut: frozenset[str]) -> Posterior:
        tables = [
            self._sorted(node, np.full(node.table.shape, 1 / len(node.states)) if name in cut else node.table)
            for name, node in zip(self.network, self.network.values(), strict=True)
        ]
        return Posterior(State(compile_tree(self.tree, tables)))


def _family(node: Node, number: dict[str, int]) -> Scope:
    """The sorted variables of a node's table. A node with one state neither affects nor tells anything."""
    if len(node.states) == 1:
        return (number[node.name],)
    axes = zip((*node.parents, node.name), node.table.shape, strict=True)
    return tuple(sorted(number[name] for name, size in axes if size > 1))
