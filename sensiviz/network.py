"""A discrete Bayesian network: immutable, and checked when it is made.

>>> rain = Node("rain", ("yes", "no"), (), [0.2, 0.8])
>>> wet = Node("wet", ("yes", "no"), ("rain",), [[0.9, 0.1], [0.1, 0.9]])
>>> Network([rain, wet]).nodes
('rain', 'wet')
"""

from collections.abc import Iterable, Iterator, Mapping, Set
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

import networkx as nx
import pandas as pd

from sensiviz.arguments import ReadOnly, described, several
from sensiviz.choices import Decision, Utility
from sensiviz.displays import MOST_STATES, html_table
from sensiviz.errors import InvalidArgument, InvalidNetwork, UnknownName
from sensiviz.labelled import Array, plain
from sensiviz.naming import find, suggestion
from sensiviz.node import Node, frozen, text_of
from sensiviz.wording import counted, listed

__all__ = ["Array", "Network", "Node", "frozen"]


@dataclass(frozen=True, eq=False, init=False, repr=False)
class Network:
    """Nodes whose arcs make no cycle. `network[name]` is a `Node`; `nodes` has the names, in the order given.

    `source` credits the figures, and `notices` says what a reader had to assume about the file.
    `positions` may give nodes an (x, y), with y downwards. Two networks are equal if all but their
    notices and positions are. `decisions` are named in the order in which they are made.
    """

    nodes: tuple[str, ...]
    decisions: tuple[str, ...]
    utilities: tuple[str, ...]
    name: str
    description: str
    source: str
    notices: tuple[str, ...]
    positions: Mapping[str, tuple[float, float]]
    graph: "nx.DiGraph[str]"
    _by_name: Mapping[str, Node]

    def __init__(
        self,
        nodes: Iterable[Node],
        name: str = "",
        description: str = "",
        source: str = "",
        notices: Iterable[str] = (),
        positions: Mapping[str, tuple[float, float]] | None = None,
    ) -> None:
        by_name: dict[str, Node] = {}
        for node in nodes.values() if isinstance(nodes, Network | Mapping) else several(nodes):
            if not isinstance(node, Node):
                raise InvalidNetwork(f"A network is made of Node objects, not {described(node)}.")
            if node.name in by_name:
                raise InvalidNetwork(f"Two nodes are named {node.name!r}.", node.name)
            by_name[node.name] = node
        if not by_name:
            raise InvalidNetwork("A network needs at least one node.")
        if isinstance(nodes, set | frozenset):
            by_name = dict(sorted(by_name.items()))
        if all(isinstance(node, Utility) for node in by_name.values()):
            raise InvalidNetwork("A network needs at least one node that is not a utility.")
        by_name = {name: _fitted(node, by_name) for name, node in by_name.items()}
        graph = _acyclic_graph(by_name)
        vars(self).update(
            nodes=tuple(by_name),
            decisions=_in_order(
                [name for name, node in by_name.items() if isinstance(node, Decision)], graph
            ),
            utilities=tuple(name for name, node in by_name.items() if isinstance(node, Utility)),
            name=text_of(name, "name"),
            description=text_of(description, "description"),
            source=text_of(source, "source"),
            notices=tuple(filter(None, (text_of(notice, "notices") for notice in several(notices)))),
            positions=_places({} if positions is None else positions, by_name),
            graph=graph,
            _by_name=by_name,
        )

    def __getitem__(self, name: str) -> Node:
        if isinstance(name, str) and name in self._by_name:
            return self._by_name[name]
        if (found := find(name, self.nodes)) is not None:
            return self._by_name[found]
        if isinstance(name, Node) and name == self._by_name.get(name.name):
            return name
        labelled = [node.name for node in self.values() if isinstance(name, str) and node.label == name]
        advice = f"That is the label of {labelled[0]!r}." if labelled else suggestion(name, self.nodes)
        what = repr(plain(name)) if pd.api.types.is_scalar(name) else f"that is {described(name)}"
        raise UnknownName(f"The network has no node {what}. {advice}")

    def values(self) -> list[Node]:
        """The nodes themselves, in order."""
        return list(self._by_name.values())

    def without_choices(self, user: str) -> "Network":
        """Itself. If it has a decision or a utility, raises `InvalidArgument` in the name of what cannot use
        one.
        """
        if others := [repr(name) for name in (*self.decisions, *self.utilities)]:
            raise InvalidArgument(
                f"{user} takes chance nodes only, and this is a decision network, with {listed(others)}."
            )
        return self

    def parents_first(self) -> list[str]:
        """The names in their own order, but for each coming after its parents."""
        place = {name: k for k, name in enumerate(self.nodes)}
        return list(nx.lexicographical_topological_sort(self.graph, key=place.__getitem__))

    def __contains__(self, name: object) -> bool:
        return isinstance(name, str) and name in self._by_name

    def __iter__(self) -> Iterator[str]:
        return iter(self.nodes)

    def __len__(self) -> int:
        return len(self.nodes)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Network):
            return NotImplemented
        mine, theirs = ((n.name, n.description, n.source, n._by_name) for n in (self, other))
        return self is other or mine == theirs

    def __hash__(self) -> int:
        return hash((self.name, len(self)))

    def __reduce__(self) -> tuple[type["Network"], tuple[object, ...]]:
        about = self.name, self.description, self.source, self.notices
        return Network, (self.values(), *about, dict(self.positions))

    def __repr__(self) -> str:
        return f"<Network {self.name!r} of {len(self)} nodes>"

    def _repr_html_(self) -> str:
        size = f"{counted(len(self), 'node')}, {counted(len(self.graph.edges), 'arrow')}"
        rows = (
            [
                n.name,
                n.shown * (n.label != n.name),
                f"{n.role}: " * (n.role != "chance") + listed(n.states, MOST_STATES),
                listed(n.parents, MOST_STATES),
            ]
            for n in self.values()
        )
        return html_table(
            f"{self.name or 'A network'}: {size}", ["Node", "Label", "States", "Causes"], rows, len(self)
        )


def with_ancestors(graph: "nx.DiGraph[str]", nodes: Iterable[str], cut: Set[str] = frozenset()) -> set[str]:
    """The nodes and all above them, but for what lies only above one that is `cut` from its parents."""
    found = set(nodes)
    pending = list(found - cut)
    while pending:
        parents = set(graph.predecessors(pending.pop())) - found
        found |= parents
        pending.extend(parents - cut)
    return found


def _places(given: Any, nodes: Mapping[str, Node]) -> Mapping[str, tuple[float, float]]:
    try:
        found = {name: (float(x), float(y)) for name, (x, y) in given.items() if name in nodes}
        if any(isinstance(place, set | frozenset | str) for _, place in given.items()):
            raise TypeError
    except (AttributeError, TypeError, ValueError, OverflowError):
        raise InvalidNetwork("The positions must be a dict from names of nodes to pairs (x, y).") from None
    return ReadOnly({name: (x, y) for name, (x, y) in found.items() if abs(x) + abs(y) < 1e9})


def _fitted(node: Node, nodes: Mapping[str, Node]) -> Node:
    """The node, if its table fits its parents, with any labelled rows put in the order of their states."""
    for parent in node.parents:
        if parent not in nodes:
            raise InvalidNetwork(
                f"Node {node.name!r} has the unknown parent {parent!r}. {suggestion(parent, nodes)}",
                node.name,
            )
        if isinstance(nodes[parent], Utility):
            raise InvalidNetwork(
                f"Node {node.name!r} has the utility {parent!r} as a parent, but a utility can have no "
                "children. "
                "Use that utility's own parents instead: utilities add up by themselves.",
                node.name,
            )
    if isinstance(node, Decision):
        return node.fitted(tuple(len(nodes[parent].states) for parent in node.parents))
    table = node.table
    for k, labels in enumerate(node.row_labels):
        if labels is not None:
            cause = nodes[node.parents[k]]
            needs = (
                f"The table of {node.name!r} needs a row for each state of {cause.name!r}, "
                f"{listed(cause.states, 8)}"
            )
            try:
                order = cause.axis.places(labels, needs)
            except (InvalidArgument, UnknownName) as error:
                raise InvalidNetwork(str(error), node.name) from None
            table = table[...] if order is None else table.take(order, axis=k)
    wanted = (*(len(nodes[parent].states) for parent in node.parents), *node.table.shape[len(node.parents) :])
    if table.shape != wanted:
        k = next(k for k, size in enumerate(wanted) if size != table.shape[k])
        swapped = sorted(table.shape) == sorted(wanted)
        raise InvalidNetwork(
            f"The table of {node.name!r} has {table.shape[k]} entries along its axis for "
            f"{node.parents[k]!r}, "
            f"which has {wanted[k]} states. Its shape is {table.shape}, and must be {wanted}."
            + " It looks transposed: its axes must be in the order of its parents."
            * swapped,
            node.name,
        )
    return node if table is node.table else replace(node, table=table)


def _in_order(decisions: list[str], graph: "nx.DiGraph[str]") -> tuple[str, ...]:
    if len(decisions) > 1:
        decisions = [name for name in nx.topological_sort(graph) if name in decisions]
    for first, second in pairwise(decisions):
        if not nx.has_path(graph, first, second):
            raise InvalidNetwork(
                f"Nothing says which of the decisions {first!r} and {second!r} is made first. Add an "
                "arrow from "
                "the earlier to the later.",
                second,
            )
    return tuple(decisions)


def _acyclic_graph(nodes: Mapping[str, Node]) -> "nx.DiGraph[str]":
    graph: nx.DiGraph[str] = nx.DiGraph()
    graph.add_nodes_from(nodes)
    graph.add_edges_from((parent, name) for name, node in nodes.items() for parent in node.parents)
    if not nx.is_directed_acyclic_graph(graph):
        cycle = [arc[0] for arc in nx.find_cycle(graph)]
        raise InvalidNetwork(f"The arcs make a cycle: {' → '.join([*cycle, cycle[0]])}.", cycle[0])
    nx.freeze(graph)
    return graph
