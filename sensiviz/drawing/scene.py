"""The part of a network that is on the canvas, and where each card and arc lies."""

from collections.abc import Container, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any
from uuid import uuid4

import networkx as nx

from sensiviz.drawing import layout
from sensiviz.drawing.cards import card_size
from sensiviz.drawing.graphviz import Arc, Layout, Point, Size
from sensiviz.drawing.placing import MOST_TO_PLACE, placed
from sensiviz.network import Network
from sensiviz.wording import isolated

_MOST_TO_READ = 60  # cards
_SMALLEST_TO_READ = 0.55  # zoom
_SMALLEST_IF_PLACED = 0.3  # its author knows the way round their own picture
_NEIGHBOURHOOD = 14  # cards, unless the centre alone has more neighbours
_MOST_NEIGHBOURS = 26
_GOOD_DEGREE = 7  # enough neighbours to be interesting, and few enough to read
_MOST_TO_DRAW = 12_000  # cards, and layers crossed by arcs: dot's time grows with both


@dataclass(frozen=True, eq=False)
class Scene:
    """The `nodes` on show: all of them, or the neighbourhood of `centre`. `arcs` joins places in `nodes`."""

    network: Network
    centre: str | None
    nodes: tuple[str, ...]
    sizes: tuple[Size, ...]
    arcs: tuple[Arc, ...]
    layout: Layout
    id: str = field(default_factory=lambda: uuid4().hex)

    def with_card_at(self, node: str, point: Point) -> "Scene":
        moved = layout.moved(self.layout, self.sizes, self.arcs, self.nodes.index(node), point)
        return replace(self, layout=moved, id=uuid4().hex)

    def with_cards_at(self, points: Mapping[str, Point]) -> "Scene":
        scene = self
        for node, centre in zip(self.nodes, self.layout.centres, strict=True):
            if points.get(node, centre) != centre:
                scene = scene.with_card_at(node, points[node])
        return scene

    def payload(self) -> dict[str, Any]:
        """A `Scene` of web/base/types.js."""
        shown = set(self.nodes if self.centre else self.network)
        cards = [
            {
                "name": name,
                "label": self.network[name].shown,
                "description": isolated(self.network[name].description),
                "states": self.network[name].states,
                "titles": self.network[name].shown_states,
                "centre": centre,
                "size": size,
                "hidden": _hidden(self.network, name, shown),
            }
            for name, centre, size in zip(self.nodes, self.layout.centres, self.sizes, strict=True)
        ]
        arcs = zip(self.arcs, self.layout.routes, strict=True)
        return {
            "id": self.id,
            "centre": self.centre,
            "cards": cards,
            "arcs": [{"from": a, "to": b, "route": route} for (a, b), route in arcs],
        }


def scene(network: Network, centre: str | None) -> Scene:
    """The neighbourhood of a node, or with None the whole network."""
    nodes = network.nodes if centre is None else _neighbourhood(network, network[centre].name)
    return _scene_of(network, centre, nodes)


def part(network: Network, names: Iterable[str]) -> Scene:
    """Just these nodes, with no way on to the others."""
    wanted = set(names)
    return _scene_of(network, None, tuple(name for name in network if name in wanted))


def _scene_of(network: Network, centre: str | None, nodes: tuple[str, ...]) -> Scene:
    place = {name: k for k, name in enumerate(nodes)}
    sizes = tuple(
        card_size(
            network[name].shown, network[name].shown_states, bool(centre and _hidden(network, name, place))
        )
        for name in nodes
    )
    arcs = tuple((place[p], place[name]) for name in nodes for p in network[name].parents if p in place)
    if centre is None and len(nodes) == len(network) and _has_places(network):
        return Scene(
            network, centre, nodes, sizes, arcs, placed(sizes, arcs, [*map(network.positions.get, nodes)])
        )
    return Scene(network, centre, nodes, sizes, arcs, layout.arrange(sizes, arcs))


def _has_places(network: Network) -> bool:
    return len(network) <= min(2 * len(network.positions), MOST_TO_PLACE)


def opening_scene(network: Network) -> Scene:
    """The whole network if it can be read, or else the neighbourhood of a well-connected node."""
    if len(network) <= _MOST_TO_READ and can_draw_whole(network):
        whole = scene(network, None)
        smallest = _SMALLEST_IF_PLACED if _has_places(network) else _SMALLEST_TO_READ
        if len(network) <= _NEIGHBOURHOOD or layout.scale(whole.layout) >= smallest:
            return whole
    degree = network.graph.degree
    return scene(network, max(network, key=lambda name: -abs(degree[name] - _GOOD_DEGREE)))


def can_draw_whole(network: Network) -> bool:
    layer = {name: k for k, names in enumerate(nx.topological_generations(network.graph)) for name in names}
    return 8 * len(network) + sum(layer[b] - layer[a] for a, b in network.graph.edges) <= _MOST_TO_DRAW


def _hidden(network: Network, name: str, shown: Container[str]) -> int:
    return sum(other not in shown for other in nx.all_neighbors(network.graph, name))


def _neighbourhood(network: Network, centre: str) -> tuple[str, ...]:
    """The centre and its neighbours; then, while there is room, theirs, one from each in turn."""
    graph = network.graph
    found = dict.fromkeys([centre, *list(nx.all_neighbors(graph, centre))[:_MOST_NEIGHBOURS]])
    turns = [nx.all_neighbors(graph, name) for name in found]
    for onward in turns:
        if len(found) >= _NEIGHBOURHOOD:
            break
        if (name := next((other for other in onward if other not in found), None)) is not None:
            found[name] = None
            turns += [onward, nx.all_neighbors(graph, name)]
    return tuple(name for name in network if name in found)
