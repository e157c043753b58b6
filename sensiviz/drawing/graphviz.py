"""Place boxes and route arcs with Graphviz. It sees numbers only, never a user's text."""

import threading
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import pygraphviz

Point = tuple[float, float]
Size = tuple[float, float]
Arc = tuple[int, int]
Route = tuple[Point, ...]
"""The control points of joined cubic Bézier curves, and last the tip of the arrow. Empty means straight."""

GAP = 42  # between layers, at least
CLEARANCE = 6  # between a new route and the boxes that it passes

_LOCK = threading.Lock()  # Graphviz keeps global state
_INCH = 72


@dataclass(frozen=True)
class Layout:
    """Each box's centre and each arc's route, in pixels with y downwards, and the size of the whole."""

    centres: tuple[Point, ...]
    routes: tuple[Route, ...]
    size: Size


def dot(
    sizes: Sequence[Size], arcs: Sequence[Arc], direction: str, lengths: Mapping[Arc, int], gap: float = GAP
) -> Layout:
    """Layers that run in a `direction`, "TB" or "LR". An arc spans at least its length, by default 1."""
    beside = 30 if 0 in lengths.values() else 16  # an arc within a layer needs room too
    with _LOCK:
        graph = _graph(sizes, rankdir=direction, nodesep=beside / _INCH, ranksep=gap / _INCH, nslimit=20)
        for arc in arcs:
            graph.add_edge(*arc, minlen=lengths.get(arc, 1))
        return _run(graph, len(sizes), arcs, "dot")


def dot_grouped(
    sizes: Sequence[Size], arcs: Sequence[Arc], direction: str, groups: Sequence[Sequence[int]]
) -> Layout:
    """Layers in which each group's boxes lie in a rectangle of their own, with room above for its name."""
    with _LOCK:
        graph = _graph(sizes, rankdir=direction, nodesep=14 / _INCH, ranksep=36 / _INCH, nslimit=20)
        for k, group in enumerate(groups):
            # An empty table is a label of a known size, which needs no font.
            room = '<<table border="0" width="10" height="12" fixedsize="true"><tr><td></td></tr></table>>'
            graph.add_subgraph(list(group), name=f"cluster{k}", label=room, margin=8)
        graph.add_edges_from(arcs)
        return _run(graph, len(sizes), arcs, "dot")


def route(sizes: Sequence[Size], centres: Sequence[Point], arcs: Sequence[Arc]) -> tuple[Route, ...]:
    """Routes around boxes that stay where they are. No two may come within twice `CLEARANCE`."""
    if not arcs:
        return ()
    with _LOCK:
        graph = _graph(sizes, splines="true", notranslate="true", esep=f"+{CLEARANCE}", sep="+8")
        for k, (x, y) in enumerate(centres):
            graph.get_node(k).attr["pos"] = f"{x},{-y}"
        graph.add_edges_from(arcs)
        return _run(graph, len(sizes), arcs, "nop").routes


def _graph(sizes: Sequence[Size], **attributes: object) -> Any:
    graph = pygraphviz.AGraph(directed=True, **attributes)
    graph.node_attr.update(shape="box", fixedsize="true", label="")
    graph.edge_attr.update(arrowsize=1.0)
    for k, (width, height) in enumerate(sizes):
        graph.add_node(k, width=width / _INCH, height=height / _INCH)
    return graph


def _run(graph: Any, boxes: int, arcs: Sequence[Arc], program: str) -> Layout:
    graph.layout(program)
    left, bottom, right, top = map(float, graph.graph_attr["bb"].split(","))
    layout = Layout(
        tuple(_point(graph.get_node(k).attr["pos"]) for k in range(boxes)),
        tuple(_route(graph.get_edge(*arc).attr["pos"]) for arc in arcs),
        (right - left, top - bottom),
    )
    graph.close()
    return layout


def _point(text: str) -> Point:
    x, y = text.split(",")[-2:]
    return round(float(x), 1), round(-float(y), 1)


def _route(text: str | None) -> Route:
    """Graphviz writes the arrow's tip first, as `e,x,y`."""
    if not text or not text.startswith("e,"):
        return ()
    tip, *controls = text.split()
    return tuple(map(_point, [*controls, tip]))
