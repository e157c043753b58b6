"""Can a finding on one node tell anything about another? The answer is a trail, open or blocked.

>>> collider = nx.DiGraph([("a", "c"), ("b", "c")])
>>> connection(collider, "a", "b", observed=set())
Connection(open=False, trail=('a', 'c', 'b'), blockers=('c',))
>>> connection(collider, "a", "b", observed={"c"})
Connection(open=True, trail=('a', 'c', 'b'), blockers=())
"""

from collections.abc import Set
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import networkx as nx

from sensiviz.network import Network, with_ancestors
from sensiviz.wording import listed


class Connection(NamedTuple):
    """An open trail, or else a shortest of the blocked ones. It is empty if there is none at all."""

    open: bool
    trail: tuple[str, ...]
    blockers: tuple[str, ...]


def connection(graph: "nx.DiGraph[str]", source: str, target: str, observed: Set[str]) -> Connection:
    """Between two different nodes, neither of them observed."""
    if trail := _shortest_open(graph, source, target, observed):
        return Connection(True, trail, ())
    return along(graph, shortest_trails(graph, source).get(target, ()), observed)


def along(graph: "nx.DiGraph[str]", trail: tuple[str, ...], observed: Set[str]) -> Connection:
    """Whether this one trail is open."""
    colliders = _colliders(graph, trail)
    blockers = [
        name
        for name in trail[1:-1]
        if (not _witnesses(graph, name, observed) if name in colliders else name in observed)
    ]
    return Connection(bool(trail) and not blockers, trail, tuple(blockers))


def _shortest_open(graph: "nx.DiGraph[str]", source: str, target: str, observed: Set[str]) -> tuple[str, ...]:
    """Breadth first, upwards before downwards. A quiz's questions depend on which of equals this finds."""
    informed = with_ancestors(graph, observed)
    exits: list[tuple[tuple[str, ...], bool]] = [((source,), False), ((source,), True)]
    opened = {(source, False), (source, True)}
    for trail, down in exits:
        for name in graph.successors(trail[-1]) if down else graph.predecessors(trail[-1]):
            if name == target:
                return (*trail, name)
            goes_up = name in informed if down else name not in observed
            for way, is_open in ((False, goes_up), (True, name not in observed)):
                if is_open and (name, way) not in opened and name not in trail[-2:]:
                    opened.add((name, way))
                    exits.append(((*trail, name), way))
    return ()


def shortest_trails(
    graph: "nx.DiGraph[str]", source: str, furthest: int | None = None
) -> dict[str, tuple[str, ...]]:
    """One to each node, open or not. An undirected view would break ties differently in each process."""
    trails: dict[str, tuple[str, ...]] = {source: (source,)}
    for near, far in nx.generic_bfs_edges(graph, source, partial(nx.all_neighbors, graph), furthest):
        trails[far] = (*trails[near], far)
    return trails


def explained(network: Network, found: Connection, observed: Set[str]) -> str:
    """Why the trail is open, or blocked, in a few lines."""
    graph, trail = network.graph, found.trail
    if not trail:
        return "No trail joins the two at all."
    colliders = _colliders(graph, trail)
    drawn = network[trail[0]].shown + "".join(
        f" {'→' if graph.has_edge(a, b) else '←'} {network[b].shown}" for a, b in pairwise(trail)
    )
    if not found.open:
        reasons = [
            f"{network[name].shown} is a common effect, and neither it nor anything below it is observed"
            if name in colliders
            else f"{network[name].shown} is observed"
            for name in found.blockers
        ]
        why = "; and ".join(reasons)
        return f"Every trail is blocked.\nThe shortest is {drawn}.\nIt is blocked because {why}."
    reasons = ["an arrow joins them directly"] if len(trail) == 2 else []
    for name in colliders:
        below = [network[other].shown for other in _witnesses(graph, name, observed)]
        known = "is observed" if name in observed else f"leads to the finding on {listed(below)}"
        reasons.append(f"the common effect {network[name].shown} {known}")
    if passing := [network[name].shown for name in trail[1:-1] if name not in colliders]:
        reasons.append(f"{listed(passing)} {'is' if len(passing) == 1 else 'are'} not observed")
    return f"One trail that is open: {drawn}.\nIt is open because {', and '.join(reasons)}."


def _colliders(graph: "nx.DiGraph[str]", trail: tuple[str, ...]) -> list[str]:
    triples = zip(trail, trail[1:], trail[2:], strict=False)
    return [middle for a, middle, b in triples if graph.has_edge(a, middle) and graph.has_edge(b, middle)]


def _witnesses(graph: "nx.DiGraph[str]", node: str, observed: Set[str]) -> list[str]:
    return sorted(name for name in {node, *nx.descendants(graph, node)} if name in observed)
