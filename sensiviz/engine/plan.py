"""Plan a junction forest from sets and sizes alone, so that its cost is known before anything is allocated.

Variables are eliminated from the moral graph one at a time, cheapest first. No one measure of "cheapest"
suits every network, so each of `SCORES` is tried and the plan with the fewest cells is kept.

>>> plan_forest(sizes=[2, 3, 4], scopes=[(0,), (0, 1), (1, 2)]).cells
18
"""

import heapq
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from math import inf, prod
from typing import NamedTuple

HOPELESS = 10**13  # no machine holds a plan of more cells, so we stop counting
_MOST_NEIGHBOURS = HOPELESS.bit_length()  # even if all are binary, more than this are hopeless
_PROBED = 1200  # variables. Planning more than these takes too long for a refusal.

Graph = list[set[int]]
Score = Callable[[Graph, Sequence[int], int], tuple[float, float]]


@dataclass(frozen=True)
class Plan:
    """Cliques, each a sorted tuple of variables, and the links that join them into a forest."""

    cliques: tuple[tuple[int, ...], ...]
    links: tuple[tuple[int, int], ...]
    cells: int


class _Eliminated(NamedTuple):
    variable: int
    neighbours: frozenset[int]


def _cells(graph: Graph, sizes: Sequence[int], v: int) -> int:
    return sizes[v] * prod(map(sizes.__getitem__, graph[v]))


def _weight(graph: Graph, sizes: Sequence[int], v: int) -> tuple[float, float]:
    return _cells(graph, sizes, v), 0


def _fill(graph: Graph, sizes: Sequence[int], v: int) -> tuple[float, float]:
    around = graph[v]
    return sum([len(around - graph[u]) for u in around]) - len(around), _cells(graph, sizes, v)


def _weighted_fill(graph: Graph, sizes: Sequence[int], v: int) -> tuple[float, float]:
    around = graph[v]
    added = sum([sizes[u] * sizes[w] for u in around for w in around - graph[u] if u < w])
    return added, _cells(graph, sizes, v)


SCORES: dict[str, Score] = {"fill": _fill, "weighted fill": _weighted_fill, "weight": _weight}


def plan_forest(sizes: Sequence[int], scopes: Sequence[Sequence[int]]) -> Plan | None:
    """The smallest plan found in which every scope lies within a clique, or None if all are `HOPELESS`."""
    return _best(_moral(len(sizes), scopes), sizes, HOPELESS)


def _moral(count: int, scopes: Iterable[Sequence[int]]) -> Graph:
    moral: Graph = [set() for _ in range(count)]
    for scope in scopes:
        for v in scope:
            moral[v].update(scope)
            moral[v].discard(v)
    return moral


def is_far_past(sizes: Sequence[int], scopes: Iterable[Sequence[int]], limit: int) -> bool:
    """Whether a large graph plainly needs far more cells than the limit, in much less time than a plan takes.

    A part never needs more than the whole, so it plans only the part where a quick order does worst.
    """
    if len(sizes) <= _PROBED:
        return False
    moral = _moral(len(sizes), scopes)
    graph = [set(around) for around in moral]
    heap = [(len(around), v) for v, around in enumerate(graph)]
    heapq.heapify(heap)
    gone, worst, most = set(), 0, 0
    # Fewest neighbours first. If that is three times as wide as the limit allows, no better order will do.
    while heap and most.bit_length() <= 3 * limit.bit_length():
        count, v = heapq.heappop(heap)
        if v not in gone and count == len(graph[v]):
            gone.add(v)
            if (cells := _cells(graph, sizes, v)) > most:
                worst, most = v, cells
            for u in graph[v]:
                around = graph[u]
                around |= graph[v]
                around -= {u, v}
                heapq.heappush(heap, (len(around), u))
    if heap or most <= limit:
        return most > limit
    part = {worst: 0}
    for v in (queue := [worst]):
        for u in moral[v]:
            if u not in part and len(part) < _PROBED:
                part[u] = len(queue)
                queue.append(u)
    inner = [{part[u] for u in moral[v] if u in part} for v in part]
    return _best(inner, [sizes[v] for v in part], min(4 * limit, HOPELESS)) is None


def _best(moral: Graph, sizes: Sequence[int], bound: int) -> Plan | None:
    edges, best = sum(map(len, moral)) // 2, None
    for score in SCORES.values():
        if best and score is _weighted_fill and len(set(sizes)) == 1:
            continue  # with equal weights it is the fill again
        order = _eliminate([set(around) for around in moral], sizes, score, best.cells if best else bound)
        if order is None:
            continue
        plan = _join(order, sizes)
        if best is None or plan.cells < best.cells:
            best = plan
        if sum(len(step.neighbours) for step in order) == edges:
            break  # no edge was added, so no order does better
    return best


def _eliminate(graph: Graph, sizes: Sequence[int], score: Score, bound: int) -> list[_Eliminated] | None:
    """A greedy elimination order, or None as soon as one clique has more than `bound` cells."""

    def rate(v: int) -> tuple[float, float]:
        # The guard also keeps a hub from costing the square of its degree each time a neighbour goes.
        return (inf, inf) if len(graph[v]) > _MOST_NEIGHBOURS else score(graph, sizes, v)

    rating = {v: rate(v) for v in range(len(graph))}
    heap = [(value, v) for v, value in rating.items()]
    heapq.heapify(heap)
    order = []
    while heap:
        value, v = heapq.heappop(heap)
        if rating.get(v) != value:
            continue
        if _cells(graph, sizes, v) > bound:
            return None
        del rating[v]
        around = graph[v]
        order.append(_Eliminated(v, frozenset(around)))
        affected = set(around)
        for u in around:
            graph[u].discard(v)
        for u in around:
            for w in around - graph[u] - {u}:
                affected |= graph[u] & graph[w]
                graph[u].add(w)
                graph[w].add(u)
        for u in affected:
            if (value := rate(u)) != rating[u]:
                rating[u] = value
                heapq.heappush(heap, (value, u))
    return order


def _join(order: list[_Eliminated], sizes: Sequence[int]) -> Plan:
    """Hang each variable's clique on that of its first neighbour to go, keeping only maximal cliques."""
    position = {step.variable: k for k, step in enumerate(order)}
    cliques: list[frozenset[int]] = []
    clique_of: dict[int, int] = {}
    links = []
    for v, around in reversed(order):
        above = clique_of[min(around, key=position.__getitem__)] if around else None
        if above is not None and cliques[above] == around:
            cliques[above] |= {v}
            clique_of[v] = above
        else:
            clique_of[v] = len(cliques)
            cliques.append(around | {v})
            if above is not None:
                links.append((above, clique_of[v]))
    cells = sum(prod(sizes[v] for v in clique) for clique in cliques)
    return Plan(tuple(tuple(sorted(clique)) for clique in cliques), tuple(links), cells)
