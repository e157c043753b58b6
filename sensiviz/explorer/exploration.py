"""One visitor's work on one network: the evidence and its history, scenarios, the target and the scene."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from itertools import count
from uuid import uuid4

from sensiviz.analysis.flows.waves import Flow, moved
from sensiviz.analysis.spread import Spread
from sensiviz.analysis.target import aim
from sensiviz.decisions import drawn
from sensiviz.drawing.graphviz import Point
from sensiviz.drawing.scene import Scene, can_draw_whole, legible_part, opening_scene, scene
from sensiviz.editing import remade
from sensiviz.engine import Beliefs
from sensiviz.errors import InvalidArgument, TooLarge
from sensiviz.evidence import Evidence
from sensiviz.explorer.history import History
from sensiviz.explorer.memo import Memo
from sensiviz.formats.document import Document
from sensiviz.network import Array, Network
from sensiviz.wording import WORTH_TELLING

_FINDINGS_IN_HISTORY = 20_000
_ARRANGED_SCENES = 20
_MOST_SCENARIOS = 20
_MOST_PINS = 6
_MINOR_ROUTE = 0.25  # of the largest flow into the same node
_QUICK_CELLS, _QUICK_ARCS = 2_000_000, 1000  # past either, flows take over a tenth of a second


class Exploration:
    """A method that raises leaves everything as it was. History holds evidence only, never tables."""

    def __init__(self, prior: Beliefs, edited_from: "Exploration | None" = None) -> None:
        self.id = uuid4().hex
        self.beliefs = prior
        self.revision, self._nudged = 0, ("", 0)
        self.history: History[Mapping[str, Evidence]] = History(len, _FINDINGS_IN_HISTORY)
        self.drawn = drawn(prior).network  # what scenes are made from
        if edited_from and _drawn_alike(edited_from.drawn, self.drawn):
            self.scene: Scene = self._taken_over(edited_from.scene)
        else:
            self.scene = opening_scene(self.drawn)
        self.can_draw_whole = can_draw_whole(prior.network)
        self.pins: list[str] = (
            [name for name in edited_from.pins if name in prior.network] if edited_from else list[str]()
        )
        self.selected: tuple[str, ...] = ()
        self.approached: tuple[str, ...] = ()
        self.scenarios: dict[str, Mapping[str, Evidence]] = {}
        self.memo = Memo()
        self.support: Mapping[str, Array] = {}  # of a fitted network: the cases behind each row
        graph, targets = self.drawn.graph, [name for name in self.scene.nodes if prior.network[name].states]
        self.aim(
            max(
                targets,
                key=lambda n: (n == self.scene.centre, self.drawn[n].role == "chance", graph.degree[n]),
            )
        )
        self._before: Beliefs | None = None
        self._spread: Spread | None = None
        self.arranged: dict[str | None, Scene] = {}
        if edited_from:
            self._succeed(edited_from)

    @property
    def network(self) -> Network:
        return self.beliefs.network

    @property
    def spread(self) -> Spread | None:
        """How the last change spread."""
        if self._spread is None and self._before is not None:
            self._spread = Spread(self._before, self.beliefs)
        return self._spread

    @property
    def is_traced(self) -> bool:
        """Whether the flows and the arrows' widths are known, or quick. If not, the browser asks for them."""
        if self.beliefs.cells <= _QUICK_CELLS and len(self.network.graph.edges) <= _QUICK_ARCS:
            return True
        return (
            self.spread.has_routes
            if self.spread
            else self.memo.has("traced", (self.revision, self.scene.nodes))
        )

    def positions(self, placed: bool = False) -> Mapping[str, Point]:
        """Where the cards are if someone chose that, or if `placed`; or else where the file had them."""
        whole = self.arranged.get(None) or (self.scene if placed and self.scene.is_whole else None)
        return dict(zip(whole.nodes, whole.layout.centres, strict=True)) if whole else self.network.positions

    def whole_scene(self) -> Scene:
        """The whole network as it was arranged, whatever is on show."""
        return self.arranged.get(None) or (self.scene if self.scene.is_whole else scene(self.drawn, None))

    def document(self, placed: bool = False) -> Document:
        """The network, with its `positions`, and the work on it."""
        network, positions = self.network, self.positions(placed)
        if positions is not network.positions:
            network = remade(network, positions=positions)
        return Document(
            network, self.beliefs.evidence, dict(self.scenarios), (self.target, self.target_state)
        )

    def _succeed(self, old: "Exploration") -> None:
        """Take the place of the one that this was edited from. A changed table spreads like a finding."""
        self.id, old.id, self.revision = old.id, uuid4().hex, old.revision + 1
        if _drawn_alike(old.drawn, self.drawn):
            self.arranged = {centre: self._taken_over(each) for centre, each in old.arranged.items()}
            with suppress(InvalidArgument):  # a utility has another range
                self._before = old.beliefs if Spread(old.beliefs, self.beliefs).edited else None

    def _taken_over(self, old: Scene) -> Scene:
        is_same = all(old.network[name].scale == self.drawn[name].scale for name in self.network.utilities)
        return replace(old, network=self.drawn, id=old.id if is_same else uuid4().hex)

    def change(self, after: Beliefs) -> None:
        if after.evidence != self.beliefs.evidence:
            self.history.leave(self.beliefs.evidence)
            self._go_to(after)

    def nudge(self, node: str, probabilities: list[float]) -> None:
        """Taps of an arrow key on one node are one step of undo."""
        go = self._go_to if self._nudged == (node, self.revision) else self.change
        go(self.beliefs.shift(node, probabilities))
        self._nudged = node, self.revision

    def retell(self) -> None:
        """Make the last change the whole way from no findings to these."""
        self._go_to(self.beliefs)
        self._before = self.beliefs.given({})

    def restart(self, beliefs: Beliefs) -> None:
        """Go to these beliefs without a spread, and with nothing to undo."""
        self._go_to(beliefs)
        self._before, self.history = None, History(len, _FINDINGS_IN_HISTORY)

    def revisit(self, back: bool) -> None:
        """Undo, or redo."""
        self.history.step(back, self.beliefs.evidence, lambda then: self._go_to(self.beliefs.given(then)))

    def _go_to(self, after: Beliefs) -> None:
        self._before, self.beliefs, self._spread = self.beliefs, after, None
        self.revision += 1
        self.approached = ()

    def aim(self, target: str, state: str | None = None) -> None:
        """Choose the target, and its state: by default the first."""
        self.target, k = aim(self.beliefs, target, state)
        self.target_state = self.network[self.target].states[k]

    def keep(self, name: str) -> None:
        """Keep the present evidence as a scenario. Without a name it gets a number."""
        numbered = (f"Scenario {k}" for k in count(1))
        name = name.strip() or next(free for free in numbered if free not in self.scenarios)
        if self.scenarios.get(name, self.beliefs.evidence) != self.beliefs.evidence:
            raise InvalidArgument(
                f"There is a scenario called “{name}” already. Choose another name, or forget that one first."
            )
        if name not in self.scenarios and len(self.scenarios) >= _MOST_SCENARIOS:
            raise InvalidArgument(f"There is room for {_MOST_SCENARIOS} scenarios. Forget one first.")
        self.scenarios[name] = self.beliefs.evidence

    def select(self, *nodes: str) -> None:
        """Select nothing, a node, or the arc from one node to another."""
        self.selected = tuple(self.network[name].name for name in nodes[:2])

    def look_at(self, centre: str | None) -> None:
        """Show the neighbourhood of a node, or with None the whole network."""
        if centre is None and not self.can_draw_whole:
            raise TooLarge(
                "This network is too large to draw whole. Search for a node to see its neighbours."
            )
        self.scene = self.arranged.get(centre) or scene(self.drawn, centre)

    def look_at_movers(self) -> None:
        """Show just what the last change moved most, and the routes by which it did."""
        if spread := self.spread:
            into: dict[str, list[Flow]] = {}
            for flow in sorted(spread.routes().flows, key=lambda flow: -flow.size):
                into.setdefault(flow.receiver, []).append(flow)

            def routes_to(name: str) -> list[str]:
                flows = into.get(name, [])
                main = [flow for flow in flows if flow.size >= _MINOR_ROUTE * flows[0].size]
                return [name, *(step.sender for flow in main for step in flow.route())]

            movers = [
                n for k, n in enumerate(spread.movers()) if not k or moved(spread.change[n]) >= WORTH_TELLING
            ]
            self.scene = legible_part(self.drawn, map(routes_to, movers or spread.sources))

    def pin(self, node: str) -> None:
        """Pin a node, or unpin it."""
        if (name := self.network[node].name) in self.pins:
            self.pins.remove(name)
        elif len(self.pins) < _MOST_PINS:
            self.pins.append(name)
        else:
            raise InvalidArgument(f"Up to {_MOST_PINS} nodes can be pinned. Unpin one first.")

    def arrange(self, points: Mapping[str, Point]) -> None:
        """Move some of the cards on show."""
        if (scene := self.scene.with_cards_at(points)) is not self.scene:
            self.scene = scene
            if scene.centre is None and not scene.is_whole:
                return
            self.arranged.pop(scene.centre, None)
            self.arranged[scene.centre] = scene
            if len(self.arranged) > _ARRANGED_SCENES:
                del self.arranged[next(iter(self.arranged))]


def _drawn_alike(first: Network, second: Network) -> bool:
    return first.nodes == second.nodes and all(
        (a.label, a.states, a.titles, a.parents, a.role) == (b.label, b.states, b.titles, b.parents, b.role)
        for a, b in zip(first.values(), second.values(), strict=True)
    )
