"""The two pictures: the network with its compound nodes shaded, as in Figure 3, and the tree."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from sensiviz.drawing.atlas import atlas
from sensiviz.drawing.cards import card_size
from sensiviz.drawing.graphviz import Arc, Layout, NoLayout, dot, dot_grouped
from sensiviz.explorer.algorithm.names import likeliest, members, state_names, symbol, title
from sensiviz.network import Array
from sensiviz.tree import SensitivityTree

MOST_NODES = 300
_MOST_WITH_BARS = 16  # in a larger network, the left picture has titles only
_MOST_ROWS = 8
_LINK = 75  # long enough for a message to be seen travelling
_PANE = (470, 580)


class Card(NamedTuple):
    name: str
    label: str
    description: str
    states: Sequence[str]
    titles: Sequence[str]


def has_bars(tree: SensitivityTree) -> bool:
    return len(tree.network) <= _MOST_WITH_BARS


def rows(tree: SensitivityTree, k: int, p: Array) -> list[float]:
    """A distribution as a compound node's card shows it: in full, or the likeliest states and the rest."""
    shown = _shown(tree, k)
    rest = [float(sum(p[n] for n in range(len(p)) if n not in shown))] if len(shown) < len(p) else []
    return [*p[shown].tolist(), *rest]


def _shown(tree: SensitivityTree, k: int) -> list[int]:
    prior = tree.distribution(k)
    return likeliest(prior, _MOST_ROWS if len(prior) <= _MOST_ROWS else 5)


def tree_scene(tree: SensitivityTree) -> dict[str, Any]:
    """A `TreeScene` of web/base/types.js, but for its id."""
    network = tree.network
    place = {name: k for k, name in enumerate(network)}
    groups = [[place[name] for name in group] for group in tree.groups]
    nodes = [network[name] for name in network]
    rows = slice(None if has_bars(tree) else 0)
    cards = [Card(n.name, n.shown, n.description, n.states[rows], n.shown_states[rows]) for n in nodes]
    arcs = [(place[a], place[b]) for a, b in network.graph.edges]
    return {
        "graph": _picture(cards, arcs, groups),
        "tree": _picture([_compound_card(tree, k) for k in range(len(groups))], tree.links, None),
        "groups": [{"name": symbol("X", k), "cards": group} for k, group in enumerate(groups)],
        "ranks": [tree.rank(*link) for link in tree.links],
        "index": [(node.name, node.shown) for node in nodes],
    }


def _compound_card(tree: SensitivityTree, k: int) -> Card:
    names, shown = state_names(tree, k), _shown(tree, k)
    rest = [f"{len(names) - len(shown):,} other states"] if len(shown) < len(names) else []
    rows = [*(names[n] for n in shown), *rest]
    return Card(symbol("X", k), title(tree, k), members(tree, k), rows, rows)


def _picture(cards: Sequence[Card], arcs: Sequence[Arc], groups: list[list[int]] | None) -> dict[str, Any]:
    """With `groups` the arcs are arrows, and without they are the tree's plain links."""
    sizes = [card_size(card.label, card.titles, widest=250 if groups else 330) for card in cards]

    def fit(layout: Layout) -> float:
        return min(_PANE[0] / layout.size[0], _PANE[1] / layout.size[1], 1.0)

    tries = (
        dot_grouped(sizes, arcs, way, groups) if groups else dot(sizes, arcs, way, {}, _LINK)
        for way in ("TB", "LR")
    )
    try:
        layout = max(tries, key=fit)
    except NoLayout:
        layout = atlas(sizes, arcs)
    routes = (
        layout.routes
        if groups
        else [route and (*route[:-2], route[-1], route[-1]) for route in layout.routes]
    )
    return {
        "cards": [
            {**card._asdict(), "centre": at, "size": size, "hidden": 0}
            for card, at, size in zip(cards, layout.centres, sizes, strict=True)
        ],
        "arcs": [{"from": a, "to": b, "route": route} for (a, b), route in zip(arcs, routes, strict=True)],
    }
