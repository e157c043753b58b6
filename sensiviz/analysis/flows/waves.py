"""Put flows in order: each leaves its sender once the larger flows that feed it have landed there."""

from collections.abc import Mapping, Set
from dataclasses import dataclass, field
from functools import cached_property
from heapq import heappop, heappush

import networkx as nx

from sensiviz.network import Array
from sensiviz.wording import NEGLIGIBLE, WORTH_TELLING

Way = tuple[str, str]
"""A sender and a receiver."""

_WORTH_WAITING_FOR = 0.25  # of the largest flow that feeds the same one
_MOST_TO_WAIT_FOR = 3


@dataclass(frozen=True, eq=False)
class Flow:
    """The `change` that one arc brought to the receiver, `along` its arrow or against it.

    It leaves in the `wave` of this number, and passes on chiefly the news of the `previous` flow. One that
    changes nothing only carries news through its receiver, as through an observed common effect.
    """

    sender: str
    receiver: str
    along: bool
    change: Array
    wave: int
    previous: "Flow | None" = field(repr=False)

    @cached_property
    def size(self) -> float:
        return moved(self.change)

    @property
    def turns(self) -> bool:
        """Whether it leaves a common effect for another of its causes."""
        return not self.along and self.previous is not None and self.previous.along

    def route(self) -> list["Flow"]:
        """The flows from the changed node to here."""
        flows = [self]
        while (previous := flows[-1].previous) is not None:
            flows.append(previous)
        return flows[::-1]


def moved(change: Array) -> float:
    """The probability that a change moves from some states to others."""
    return float(sum(map(abs, change.tolist()))) / 2  # quicker than NumPy, for so few numbers


def in_waves(
    graph: "nx.DiGraph[str]",
    changes: Mapping[Way, Array],
    news: Mapping[Way, float],
    sources: Set[str],
    informed: Set[str],
) -> list[Flow]:
    """The flows by wave, and within one the largest first. `news` is how much each way has to tell, and one
    that has nothing is kept only if another needs it. News can turn at the `informed` nodes.
    """
    ways = sorted(changes, key=lambda way: (-round(news[way], 11), way))
    rank = {way: k for k, way in enumerate(ways)}
    into: dict[str, list[Way]] = {}
    for way in ways:
        into.setdefault(way[1], []).append(way)
    along = {way: graph.has_edge(*way) for way in ways}

    feeders: dict[Way, list[Way]] = {}
    awaited: dict[Way, list[Way]] = {}
    fed: dict[Way, list[Way]] = {way: [] for way in ways}
    for way in ways:
        sender, receiver = way
        any_side = along[way] or sender in informed
        possible = () if sender in sources else into.get(sender, ())
        feeders[way] = [f for f in possible if f[0] != receiver and (any_side or not along[f])]
        largest = feeders[way][:_MOST_TO_WAIT_FOR]
        awaited[way] = [
            f for f in largest if news[f] > max(_WORTH_WAITING_FOR * news[largest[0]], NEGLIGIBLE)
        ]
        for feeder in feeders[way]:
            fed[feeder].append(way)

    # Flows round a loop may wait for each other. Then the one goes that misses least of its news.
    queue = [(0.0, rank[way]) for way in ways if way[0] in sources]
    flows: dict[Way, Flow] = {}
    while queue:
        way = ways[heappop(queue)[1]]
        if way in flows:
            continue
        previous = _main([flows[f] for f in feeders[way] if f in flows], way[1])
        landed = [flows[f].wave for f in awaited[way] if f in flows]
        wave = 1 + max([previous.wave, *landed]) if previous else 1
        # Flows that pull against each other land one after the other, so that the bar is seen to come back.
        opposed = {flows[f].wave for f in into[way[1]] if f in flows and _opposed(changes[f], changes[way])}
        while wave in opposed:
            wave += 1
        flows[way] = Flow(*way, along[way], changes[way], wave, previous)
        for onward in fed[way]:
            missing = sum(news[f] for f in awaited[onward] if f not in flows)
            heappush(
                queue,
                (missing and round(missing / sum(map(news.__getitem__, awaited[onward])), 9), rank[onward]),
            )

    kept: set[Flow] = set()
    for way, flow in reversed(flows.items()):
        needed = flow in kept or any(
            flows.get(onward) in kept for onward in fed[way] if way in awaited[onward]
        )
        if needed or flow.size > NEGLIGIBLE:
            kept.update([flow, flow.previous] if flow.previous else [flow])
    return sorted(kept, key=lambda flow: (flow.wave, rank[flow.sender, flow.receiver]))


def _main(landed: list[Flow], receiver: str) -> Flow | None:
    """The first whose own route does not come by way of the receiver."""
    if len(landed) < 2:
        return next(iter(landed), None)
    return next((flow for flow in landed if all(f.sender != receiver for f in flow.route())), landed[0])


def _opposed(first: Array, second: Array) -> bool:
    return bool(first @ second < -NEGLIGIBLE) and min(moved(first), moved(second)) > WORTH_TELLING
