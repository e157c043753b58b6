"""Where a change can go: open trails, and what blocks the others. Only the graph matters here.

News moves like Shachter's (1998) Bayes ball. It passes along a chain or a fork unless the middle node is held
in one state, and it bounces back up from a node that has evidence. That is how it gets from one cause of a
known effect to another. New evidence sends it both up and down from its node. A new table, which is what an
intervention is, acts as a virtual parent: its news goes down, and comes up only by a bounce.

>>> import networkx as nx
>>> collider = nx.DiGraph([("a", "c"), ("b", "c")])
>>> Trails(collider.succ, collider.pred, fixed=set(), known=set(), seen={"a"}).separated()
{'b': (Blocker(node='c', observed=False),)}
>>> Trails(collider.succ, collider.pred, fixed={"c"}, known={"c"}, seen={"a"}).entrances()
{'c': ['a'], 'b': ['c']}
"""

from collections import deque
from collections.abc import Collection, Mapping, Set
from typing import NamedTuple

from sensiviz.evidence import Evidence
from sensiviz.network import Network

Neighbours = Mapping[str, Collection[str]]


class Blocker(NamedTuple):
    """Where the news stops: at an `observed` node, or else at a common effect of which nothing is known."""

    node: str
    observed: bool


class _Exit(NamedTuple):
    """A way out of a node: `down` to its children, or else up to its parents."""

    node: str
    down: bool


class Trails:
    """From the nodes where something new was `seen`, and those whose table was `replaced`.

    Nothing passes through a `fixed` node, and a `known` one has evidence that stays.
    """

    def __init__(
        self,
        children: Neighbours,
        parents: Neighbours,
        fixed: Set[str],
        known: Set[str],
        seen: Set[str],
        replaced: Set[str] = frozenset(),
    ) -> None:
        self._children, self._parents, self._fixed, self._known = children, parents, fixed, known
        self._sources = seen | replaced
        self._bit = {name: k for k, name in enumerate(children)}
        starts = [way for name in seen for way in self._exits(name, from_above=False)]
        starts += [way for name in replaced for way in self._exits(name, from_above=True)]
        # For each exit that news reaches, one bit for each node that all ways to it have passed.
        self._passed = {way: 1 << self._bit[way.node] for way in starts}
        pending = deque(self._passed)
        while pending:
            way = pending.popleft()
            for name in self._beyond(way):
                passed = self._passed[way] | 1 << self._bit[name]
                for onward in self._exits(name, way.down):
                    old = self._passed.get(onward, -1)
                    if old & passed != old:
                        self._passed[onward] = old & passed
                        pending.append(onward)

    @classmethod
    def within(
        cls,
        network: Network,
        kept: Mapping[str, Evidence],
        cut: Set[str],
        seen: Set[str],
        replaced: Set[str] = frozenset(),
    ) -> "Trails":
        """Given the evidence that is `kept`, once the arcs into the `cut` nodes are gone."""
        parents = {node.name: () if node.name in cut else node.parents for node in network.values()}
        children = {name: [c for c in below if c not in cut] for name, below in network.graph.adjacency()}
        fixed = {name for name, piece in kept.items() if piece.fixes}
        return cls(children, parents, fixed, kept.keys(), seen, replaced)

    def entrances(self) -> dict[str, list[str]]:
        """For each node, the neighbours from which news can enter it without having passed it before."""
        found: dict[str, list[str]] = {}
        for way, passed in self._passed.items():
            for name in self._beyond(way):
                if not passed >> self._bit[name] & 1 and (way.down or name not in self._fixed):
                    found.setdefault(name, []).append(way.node)
        return found

    def separated(self) -> dict[str, tuple[Blocker, ...]]:
        """Each d-separated node that is not fixed, with its blockers: none if it is unconnected.

        Every trail into a part that the news never touched enters from its rim, and is blocked by then.
        """
        touched = {*self._sources, *(name for way in self._passed for name in self._beyond(way))}
        separated, done = {}, set(touched)
        for start in self._children:
            if start in done:
                continue
            done.add(start)
            part, rim = [start], {}
            for name in part:
                for other in (*self._parents[name], *self._children[name]):
                    if other in touched:
                        rim[other] = Blocker(other, other in self._fixed)
                    elif other not in done:
                        done.add(other)
                        part.append(other)
            separated.update(dict.fromkeys((n for n in part if n not in self._fixed), tuple(rim.values())))
        return separated

    def _beyond(self, way: _Exit) -> Collection[str]:
        return (self._children if way.down else self._parents)[way.node]

    def _exits(self, name: str, from_above: bool) -> list[_Exit]:
        is_free = name not in self._fixed
        goes_up = name in self._known if from_above else is_free
        return [_Exit(name, down) for down, is_open in ((False, goes_up), (True, is_free)) if is_open]
