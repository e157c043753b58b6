"""Changes to a network. Each returns a new one, and keeps the numbers that still apply."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from math import prod
from typing import Any

import networkx as nx
import numpy as np
from numpy.typing import ArrayLike

from sensiviz.choices import Decision, Utility
from sensiviz.errors import InvalidArgument, TooLarge
from sensiviz.network import Array, Network, Node

_MOST_CELLS = 1_000_000  # in one table


def remade(network: Network, nodes: Iterable[Node] | None = None, **changes: Any) -> Network:
    kept = {key: getattr(network, key) for key in ("name", "description", "source", "positions")}
    return Network(network.values() if nodes is None else nodes, **(kept | changes))


def add_node(network: Network | None, label: str, role: str = "chance") -> Network:
    """A yes/no node with even odds, a decision that comes after all others, or a utility of zero.

    Without a network, it starts one.
    """
    nodes = [network[name] for name in network] if network else []
    label = _fresh(label, [text for node in nodes for text in (node.name, node.label)], "node")
    node = Node(label, ("yes", "no"), (), [0.5, 0.5])
    if role == "decision":
        node = Decision(label, node.states, network.decisions[-1:] if network else ())
    elif role == "utility":
        node = Utility(label, (), 0.0)
    return remade(network, [*nodes, node]) if network else Network([node], "New network")


def rename_node(network: Network, name: str, label: str) -> Network:
    """A node that has a label of its own keeps its name, which other files and programs may know it by."""
    node = network[name]
    label = _fresh(label, [text for n in network if n != name for text in (n, network[n].label)], "node")
    new = label if node.label == name else name
    children = [
        replace(child, parents=tuple(new if p == name else p for p in child.parents))
        for child in _children(network, name)
    ]
    nodes = {child.name: child for child in children} | {name: replace(node, name=new, label=label)}
    positions = {new if n == name else n: place for n, place in network.positions.items()}
    return remade(network, (nodes.get(n, network[n]) for n in network), positions=positions)


def remove_node(network: Network, name: str, p: Array) -> Network:
    """Its children's rows are averaged over its distribution `p`."""
    if len(network) == 1:
        raise InvalidArgument("A network needs at least one node. Rename this one, or choose New.")
    children = {child.name: _without_parent(child, name, p) for child in _children(network, name)}
    return remade(network, (children.get(n, network[n]) for n in network if n != name))


def add_state(network: Network, name: str, state: str) -> Network:
    """It starts at probability zero, so that nothing moves. A child's new rows average the old."""
    node = network[name].with_states
    states = (*node.states, _fresh(state, [*node.states, *node.titles.values()], "state"))
    changed = [replace(node, states=states, table=np.insert(node.table, len(node.states), 0.0, axis=-1))]
    for child in _children(network, name):
        axis = child.parents.index(name)
        changed.append(
            replace(child, table=np.concatenate([child.table, child.table.mean(axis, keepdims=True)], axis))
        )
    return _swapped(network, changed)


def rename_state(network: Network, name: str, k: int, state: str) -> Network:
    """A state that has a title keeps its name, as a node with a label does."""
    node = network[name]
    states, old = list(node.states), node.states[k]
    others = [text for other in states if other != old for text in (other, node.titles.get(other, other))]
    if old in node.titles:
        return _swapped(network, [replace(node, titles={**node.titles, old: _fresh(state, others, "state")})])
    states[k] = _fresh(state, others, "state")
    return _swapped(network, [replace(node, states=tuple(states))])


def remove_state(network: Network, name: str, k: int) -> Network:
    """The other states keep their proportions, or share equally in a row that had nothing else."""
    node = network[name]
    if len(node.states) == 1:
        raise InvalidArgument(f"{node.shown} needs at least one state.")
    rest = np.delete(node.table, k, axis=-1)
    rest += ~rest.any(axis=-1, keepdims=True)
    states = node.states[:k] + node.states[k + 1 :]
    titles = {state: title for state, title in node.titles.items() if state in states}
    changed = [replace(node, states=states, titles=titles, table=rest / rest.sum(axis=-1, keepdims=True))]
    changed += [
        replace(c, table=np.delete(c.table, k, axis=c.parents.index(name))) for c in _children(network, name)
    ]
    return _swapped(network, changed)


def add_arc(network: Network, parent: str, child: str) -> Network:
    """Each of the child's rows is repeated for each state of the new parent, so that nothing moves."""
    cause, node = network[parent], network[child]
    if cause.role == "utility":
        raise InvalidArgument(
            f"{cause.shown} is a utility, so no arrow can leave it. Utilities add up by themselves."
        )
    if parent in node.parents:
        raise InvalidArgument(f"{cause.shown} is a cause of {node.shown} already.")
    if nx.has_path(network.graph, child, parent):
        cycle = " → ".join(
            network[n].shown for n in [parent, *nx.shortest_path(network.graph, child, parent)]
        )
        raise InvalidArgument(f"That arrow would make a cycle: {cycle}.")
    if (cells := prod(node.table.shape) * len(cause.states)) > _MOST_CELLS:
        raise TooLarge(
            f"The table of {node.shown} would have {cells:,} cells, and the limit here is {_MOST_CELLS:,}."
        )
    table = np.stack([node.table] * len(cause.states), axis=len(node.parents))
    return _swapped(network, [replace(node, parents=(*node.parents, parent), table=table)])


def remove_arc(network: Network, parent: str, child: str, p: Array) -> Network:
    """The child's rows are averaged over the parent's distribution `p`."""
    return _swapped(
        network, [_without_parent(network[child], parent, p)] if parent in network[child].parents else []
    )


def set_table(network: Network, name: str, rows: ArrayLike) -> Network:
    """For a utility, None stands for what cannot happen."""
    node, table = network[name], np.asarray(rows, dtype=np.float64)
    if node.role == "utility":
        table = np.where(np.isnan(table), -np.inf, table)
    if table.size != node.table.size:
        raise InvalidArgument(
            f"The table of {node.shown} needs {node.table.size:,} numbers, not {table.size:,}."
        )
    return _swapped(network, [replace(node, table=table.reshape(node.table.shape))])


def _fresh(text: str, taken: Sequence[str], what: str) -> str:
    name = " ".join(text.split())
    if not name or name in taken:
        raise InvalidArgument(
            f"There is a {what} called “{name}” already." if name else f"A {what} needs a name."
        )
    return name


def _children(network: Network, name: str) -> list[Node]:
    return [network[child] for child in network.graph.successors(network[name].name)]


def _without_parent(node: Node, parent: str, p: Array) -> Node:
    axis, is_possible = node.parents.index(parent), node.table > -np.inf
    sums, weights = (
        np.average(each, axis, p) for each in (np.where(is_possible, node.table, 0), is_possible)
    )
    table = sums if is_possible.all() else np.where(weights > 0, sums / np.maximum(weights, 1e-300), -np.inf)
    return replace(node, parents=tuple(other for other in node.parents if other != parent), table=table)


def _swapped(network: Network, nodes: Iterable[Node]) -> Network:
    changed = {node.name: node for node in nodes}
    return remade(network, (changed.get(name, network[name]) for name in network))
