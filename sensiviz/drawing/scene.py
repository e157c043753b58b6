"""The part of a network that is on the canvas, and where each card and arc lies."""

from collections.abc import Container, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any
from uuid import uuid4

import networkx as nx

from sensiviz.drawing import layout
from sensiviz.drawing.cards import node_size
from sensiviz.drawing.graphviz import Arc, Layout, Point, Size
from sensiviz.drawing.placing import placed
from sensiviz.errors import TooLarge
from sensiviz.network import Network
from sensiviz.wording import isolated

MOST_NODES, _MOST_ARCS = 1500, 6000  # in a network that is drawn whole
_NEIGHBOURHOOD = 14  # cards, unless the centre alone has more neighbours
_MOST_IN_A_PART = 18
_ROOMY = 1.1 * layout.LEGIBLE  # a long hint or a wide table takes some of the screen
_MOST_NEIGHBOURS = 26
_GOOD_DEGREE = 7  # enough neighbours to be interesting, and few enough to read


@dataclass(frozen=True, eq=False)
class Scene:
    """The `nodes` on show: all, the neighbourhood of `centre`, or a part. `arcs` joins places in `nodes`."""

    network: Network
    centre: str | None
    nodes: tuple[str, ...]
    sizes: tuple[Size, ...]
    arcs: tuple[Arc, ...]
    layout: Layout
    id: str = field(default_factory=lambda: uuid4().hex)

    @property
    def is_whole(self) -> bool:
        return self.centre is None and len(self.nodes) == len(self.network)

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
                "role": self.network[name].role,
                "scale": self.network[name].scale,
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


def legible_part(network: Network, groups: Iterable[Iterable[str]]) -> Scene:
    """As many of the groups of nodes, from the first, as can be read as full cards."""
    choices: list[set[str]] = []
    for group in groups:
        if len(more := {*group}.union(*choices[-1:])) <= _MOST_IN_A_PART or not choices:
            choices.append(more)
    while layout.scale((found := part(network, choices[-1])).layout) < _ROOMY and len(choices) > 1:
        fewer = 0.8 * len(choices[-1])
        choices = [names for names in choices if len(names) <= fewer] or choices[:1]
    return found


def _scene_of(network: Network, centre: str | None, nodes: tuple[str, ...]) -> Scene:
    place = {name: k for k, name in enumerate(nodes)}
    sizes = tuple(node_size(network[name], bool(centre and _hidden(network, name, place))) for name in nodes)
    arcs = tuple((place[p], place[name]) for name in nodes for p in network[name].parents if p in place)
    if centre is None and len(nodes) == len(network) and _has_places(network):
        return Scene(
            network, centre, nodes, sizes, arcs, placed(sizes, arcs, [*map(network.positions.get, nodes)])
        )
    return Scene(network, centre, nodes, sizes, arcs, layout.arrange(sizes, arcs))


def _has_places(network: Network) -> bool:
    return len(network) <= 2 * len(network.positions)


def opening_scene(network: Network) -> Scene:
    """The whole network if it can be drawn, or else the neighbourhood of a well-connected node."""
    if can_draw_whole(network):
        return scene(network, None)
    degree = network.graph.degree
    return scene(network, max(network, key=lambda name: -abs(degree[name] - _GOOD_DEGREE)))


def can_draw_whole(network: Network) -> bool:
    return len(network) <= MOST_NODES and network.graph.number_of_edges() <= _MOST_ARCS


def refuse_if_undrawable(network: Network, what: str) -> None:
    if not can_draw_whole(network):
        raise TooLarge(
            f"This network is too large for {what}: it has {len(network):,} nodes and "
            f"{len(network.graph.edges):,} "
            f"arrows, and the limits are {MOST_NODES:,} and {_MOST_ARCS:,}. Open it with the sensiviz "
            "command instead."
        )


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
