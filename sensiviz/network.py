"""A discrete Bayesian network: immutable, and checked when it is made.

>>> rain = Node("rain", ("yes", "no"), (), [0.2, 0.8])
>>> wet = Node("wet", ("yes", "no"), ("rain",), [[0.9, 0.1], [0.1, 0.9]])
>>> Network([rain, wet]).nodes
('rain', 'wet')
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from types import MappingProxyType
from typing import TypeAlias

import networkx as nx
import numpy as np
from numpy.typing import ArrayLike, NDArray

from sensiviz.errors import InvalidNetwork, UnknownName, suggestion

Array: TypeAlias = NDArray[np.float64]

_ROW_TOLERANCE = 1e-6


def frozen(array: Array) -> Array:
    """The same array, closed to writing."""
    array.setflags(write=False)
    return array


@dataclass(frozen=True, eq=False, init=False)
class Node:
    """A variable and its conditional probabilities.

    `table` has an axis for each parent, in order, and a last one for the node's own states.
    `label` is what people read, and is the name unless one is given.
    """

    name: str
    states: tuple[str, ...]
    parents: tuple[str, ...]
    table: Array = field(repr=False)
    label: str
    description: str = field(repr=False)

    def __init__(
        self,
        name: str,
        states: Sequence[str],
        parents: Sequence[str],
        table: ArrayLike,
        label: str = "",
        description: str = "",
    ) -> None:
        if not isinstance(name, str) or not name:
            raise InvalidNetwork(f"A node's name must be text that is not empty, not {name!r}.")
        states, parents = _names(name, "state", states), _names(name, "parent", parents)
        if not states:
            raise InvalidNetwork(f"Node {name!r} has no states.", name)
        vars(self).update(
            name=name,
            states=states,
            parents=parents,
            table=_table(name, table, len(parents), len(states)),
            label=label or name,
            description=description,
        )

    def __reduce__(self) -> tuple[type["Node"], tuple[object, ...]]:
        return Node, (self.name, self.states, self.parents, self.table, self.label, self.description)

    def index(self, state: str) -> int:
        """The position of a state on the table's last axis."""
        if state not in self.states:
            raise UnknownName(f"Node {self.name!r} has no state {state!r}. {suggestion(state, self.states)}")
        return self.states.index(state)


@dataclass(frozen=True, eq=False, init=False, repr=False)
class Network:
    """Nodes whose arcs make no cycle. `network[name]` is a `Node`; `nodes` has the names, in the order given.

    `source` credits the figures, and `notices` says what a reader had to assume about the file.
    `positions` may give nodes an (x, y), with y downwards.
    """

    nodes: tuple[str, ...]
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
        for node in nodes:
            if not isinstance(node, Node):
                raise InvalidNetwork(f"A network is made of Node objects, not {type(node).__name__}.")
            if node.name in by_name:
                raise InvalidNetwork(f"Two nodes are named {node.name!r}.", node.name)
            by_name[node.name] = node
        if not by_name:
            raise InvalidNetwork("A network needs at least one node.")
        vars(self).update(
            nodes=tuple(by_name),
            name=name,
            description=description,
            source=source,
            notices=tuple(notices),
            positions=MappingProxyType(
                {
                    n: (float(x), float(y))
                    for n, (x, y) in (positions or {}).items()
                    if n in by_name and abs(x) + abs(y) < 1e9
                }
            ),
            graph=_acyclic_graph(by_name),
            _by_name=by_name,
        )

    def __getitem__(self, name: str) -> Node:
        if name not in self._by_name:
            labelled = (
                f"That is the label of {node.name!r}." for node in self.values() if node.label == name
            )
            advice = next(labelled, None) or suggestion(name, self.nodes)
            raise UnknownName(f"The network has no node {name!r}. {advice}")
        return self._by_name[name]

    def values(self) -> list[Node]:
        """The nodes themselves, in order."""
        return list(self._by_name.values())

    def parents_first(self) -> list[str]:
        """The names in their own order, but for each coming after its parents."""
        place = {name: k for k, name in enumerate(self.nodes)}
        return list(nx.lexicographical_topological_sort(self.graph, key=place.__getitem__))

    def __contains__(self, name: object) -> bool:
        return name in self._by_name

    def __iter__(self) -> Iterator[str]:
        return iter(self.nodes)

    def __len__(self) -> int:
        return len(self.nodes)

    def __reduce__(self) -> tuple[type["Network"], tuple[object, ...]]:
        about = self.name, self.description, self.source, self.notices
        return Network, (self.values(), *about, dict(self.positions))

    def __repr__(self) -> str:
        return f"<Network {self.name!r} of {len(self)} nodes>"


def _names(node: str, kind: str, given: Sequence[str]) -> tuple[str, ...]:
    if isinstance(given, str) or not isinstance(given, Iterable):
        raise InvalidNetwork(f"The {kind}s of {node!r} must be a sequence of names, not {given!r}.", node)
    names = tuple(given)
    for name in names:
        if not isinstance(name, str) or not name:
            raise InvalidNetwork(f"A {kind} of {node!r} must be text that is not empty, not {name!r}.", node)
    if len(set(names)) < len(names):
        repeated = Counter(names).most_common(1)[0][0]
        raise InvalidNetwork(f"Node {node!r} lists the {kind} {repeated!r} twice.", node)
    return names


def _table(node: str, given: ArrayLike, parents: int, states: int) -> Array:
    try:
        table = np.array(given, dtype=np.float64, order="C")
    except (TypeError, ValueError):
        raise InvalidNetwork(f"The table of {node!r} is not a rectangular array of numbers.", node) from None
    if table.ndim != parents + 1 or table.shape[-1] != states or not table.size:
        raise InvalidNetwork(
            f"The table of {node!r} has shape {table.shape}, but needs an axis for each of its "
            f"{parents} parents and a last one for its {states} states.",
            node,
        )
    if not ((table >= 0) & (table <= 1 + _ROW_TOLERANCE)).all():
        raise InvalidNetwork(f"The table of {node!r} has an entry that is not between 0 and 1.", node)
    sums = table.sum(axis=-1, keepdims=True)
    off = np.abs(sums - 1)
    if off.max() > _ROW_TOLERANCE:
        worst = sums.flat[off.argmax()]
        raise InvalidNetwork(f"A row in the table of {node!r} sums to {worst:.7g}, not 1.", node)
    # A row that is right but for the last bit is left alone, so that its numbers stay as they were typed.
    return frozen(np.divide(table, sums, out=table, where=off > states * np.finfo(float).eps))


def _acyclic_graph(nodes: Mapping[str, Node]) -> "nx.DiGraph[str]":
    graph: nx.DiGraph[str] = nx.DiGraph()
    graph.add_nodes_from(nodes)
    for name, node in nodes.items():
        for parent, size in zip(node.parents, node.table.shape, strict=False):
            if parent not in nodes:
                raise InvalidNetwork(
                    f"Node {name!r} has the unknown parent {parent!r}. {suggestion(parent, nodes)}", name
                )
            if size != len(nodes[parent].states):
                raise InvalidNetwork(
                    f"The table of {name!r} has {size} entries along its axis for {parent!r}, "
                    f"which has {len(nodes[parent].states)} states.",
                    name,
                )
            graph.add_edge(parent, name)
    if not nx.is_directed_acyclic_graph(graph):
        cycle = [arc[0] for arc in nx.find_cycle(graph)]
        raise InvalidNetwork(f"The arcs make a cycle: {' → '.join([*cycle, cycle[0]])}.", cycle[0])
    nx.freeze(graph)
    return graph
