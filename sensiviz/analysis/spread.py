"""How a change spread: what moved, what it could not reach, and what each arrow brought.

>>> from sensiviz import infer, sample
>>> before = infer(sample("asia")).observe("dysp", "yes")
>>> parts = flows(before, before.observe("lung", "yes"))["change"]
>>> print(f"{parts['smoke', 'bronc', 'yes']:+.3f} {parts['dysp', 'bronc', 'yes']:+.3f}")
+0.091 -0.293
"""

import threading
from collections.abc import Iterable, Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd

from sensiviz.analysis.flows.setting import edited_tables, settings
from sensiviz.analysis.flows.split import Arc, Split
from sensiviz.analysis.flows.waves import Flow, Way, in_waves, moved
from sensiviz.analysis.trails import Blocker, Trails
from sensiviz.arguments import expect
from sensiviz.decisions import drawn
from sensiviz.engine import Beliefs
from sensiviz.network import Array
from sensiviz.wording import NEGLIGIBLE

_EXACT = 1e-10


def flows(before: Beliefs, after: Beliefs) -> pd.DataFrame:
    """What each arrow brought: a `change` for each sender, receiver and state of the receiver.

    The rows into a node add up to its change. An arrow that brought nothing has no rows, and no more does a
    node whose own evidence or table changed. Raises `InvalidArgument` if the networks differ in anything
    but their tables.
    """
    spread = Spread(expect(before, Beliefs, "before"), expect(after, Beliefs, "after"))

    def by_state(flow: Flow) -> Iterable[tuple[str, float]]:
        node = spread.after.network[flow.receiver]
        if node.scale:
            return [(node.states[0], flow.change[0] * node.scale[1])]
        return zip(node.states, flow.change, strict=True)

    rows = sorted(
        ((flow.sender, flow.receiver, state), change)
        for flow in spread.routes().flows
        if flow.size > NEGLIGIBLE and flow.receiver not in spread.sources
        for state, change in by_state(flow)
    )
    index = pd.MultiIndex.from_tuples([key for key, _ in rows], names=["sender", "receiver", "state"])
    return pd.DataFrame({"change": np.array([change for _, change in rows], dtype=float)}, index=index)


class Product(NamedTuple):
    """Lemma 3 for a flow: it is the `matrix` S times the change in the `source`."""

    source: str
    matrix: Array


class Rivalry(NamedTuple):
    """For a flow that turns at a known effect: how much of it the rival cause `brought`, and what the effect
    had been adding to the probabilities of the receiver, its `support`, and to those of the rival.
    """

    brought: Array
    support: Array
    rival_support: Array


class Spread:
    """`sources` are the nodes whose evidence or table changed, and `change` is every node's ΔP.

    Of a decision network, `before` and `after` are the ordinary ones that are drawn for those `given`. A
    policy that has changed is then an edited table.

    All that is cheap. The flows take two or three passes of the engine, and wait until `routes` is called.
    """

    def __init__(self, before: Beliefs, after: Beliefs) -> None:
        self.given = before, after
        self.before, self.after = before, after = drawn(before), drawn(after)
        self.edited = tuple(edited_tables(before.network, after.network))
        was, now = before.evidence, after.evidence
        self._kept = {name: piece for name, piece in was.items() if now.get(name) == piece}
        changed = [name for name in {**was, **now} if name not in self._kept]
        self.sources = tuple(dict.fromkeys([*changed, *self.edited]))
        old = before.marginals()
        self.change: Mapping[str, Array] = {name: p - old[name] for name, p in after.marginals().items()}
        self._routes: Routes | None = None
        self._lock = threading.Lock()

    def movers(self) -> list[str]:
        """The chance nodes that moved, other than the sources, largest change first."""
        size = {name: float(np.abs(change).max()) for name, change in self.change.items()}
        found = (name for name in size if size[name] > NEGLIGIBLE and name not in self.sources)
        found = (name for name in found if self.after.network[name].role == "chance")
        return sorted(found, key=lambda name: -round(size[name], 11))

    def separated(self) -> dict[str, tuple[Blocker, ...]]:
        """The nodes that are d-separated from the change, each with what blocks the way."""
        sides = self.before.evidence, self.after.evidence
        changed = {name for side in sides for name in side if name not in self._kept}
        seen = {n for n in changed if any(n in side and side[n].kind != "intervene" for side in sides)}
        cut = self.before.cut & self.after.cut
        return Trails.within(self.after.network, self._kept, cut, seen, {*self.sources} - seen).separated()

    @property
    def has_routes(self) -> bool:
        """Whether `routes` would answer at once."""
        return self._routes is not None

    def routes(self) -> "Routes":
        with self._lock:
            self._routes = self._routes or Routes(self)
            return self._routes


class Routes:
    """The `flows` by wave: those from the shared ground to the new side, less those to the old.

    `together` is the part of a node's change that is the joint effect of its routes.
    """

    def __init__(self, spread: Spread) -> None:
        old, self._base, new = settings(spread.before, spread.after)
        self._change, self._graph = spread.change, new.network.graph
        sides = [(sign, side) for sign, side in ((1.0, new), (-1.0, old)) if side is not self._base]
        self._splits = [(sign, Split(self._base, side)) for sign, side in sides] if spread.sources else []
        changes: dict[Way, Array] = {}
        self.together: dict[str, Array] = {}
        for sign, split in self._splits:
            for receiver, parts in split.parts.items():
                for sender, part in parts.items():
                    changes[sender, receiver] = changes.get((sender, receiver), 0.0) + sign * part
            for name, part in split.together.items():
                self.together[name] = self.together.get(name, 0.0) + sign * part
        news = {way: moved(change) or self._relayed(way, changes) for way, change in changes.items()}
        held = {name for _, split in self._splits for name in split.fixed}
        self.flows = in_waves(self._graph, changes, news, set(spread.sources), self._base.informed | held)

    def product(self, flow: Flow) -> Product | None:
        """The flow as S ΔP, if that is exact. Past a common effect, ΔP may be that of the rival cause."""
        family = flow.receiver if flow.along else flow.sender
        for source in [flow.sender, *([flow.previous.sender] if flow.previous and flow.turns else [])]:
            matrix = self._base.sensitivity(flow.receiver, source, family)
            if moved(matrix @ self._change[source] - flow.change) < min(_EXACT, flow.size / 1000):
                return Product(source, matrix)
        return None

    def rivalry(self, flow: Flow) -> Rivalry:
        """For a flow that `turns`."""
        assert flow.previous is not None
        own, rival = Arc(flow.receiver, flow.sender), Arc(flow.previous.sender, flow.sender)
        _, any_split = self._splits[0]
        return Rivalry(self._brought(rival, flow.receiver), any_split.support(own), any_split.support(rival))

    def _brought(self, arc: Arc, node: str) -> Array:
        return sum((sign * split.brought(arc, node) for sign, split in self._splits), np.zeros(()))

    def _relayed(self, way: Way, changes: Mapping[Way, Array]) -> float:
        """The most that an arc into a node that did not move told another of that node's causes."""
        sender, effect = way
        if not self._graph.has_edge(sender, effect):
            return 0.0
        rivals = [p for p in self._graph.predecessors(effect) if p != sender and (effect, p) in changes]
        return max((moved(self._brought(Arc(*way), rival)) for rival in rivals), default=0.0)
