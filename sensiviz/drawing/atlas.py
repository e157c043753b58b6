"""Lay a large network out as a map: layers from left to right, each dealt into as many columns as it needs.

It reserves no room for long arrows and routes none, so it takes little time whatever the network is like.
"""

import math
from collections.abc import Sequence

import networkx as nx
import numpy as np

from sensiviz.drawing.graphviz import Arc, Layout, Size
from sensiviz.network import Array

SCREEN = (1030, 640)  # what a 1366 × 768 display leaves for the picture
NAMED = (76, 31)  # the least room on it for a compact card, which has a name

_SPAN = np.array(SCREEN) - (132, 60)  # between the outermost centres
_MOST_COLUMNS, _MOST_ROWS = 1 + _SPAN // NAMED
_MOST_STRETCH = 3  # of one axis against the other, as in web/canvas/viewport.js
_ROUNDS = 40
_GAPS = (70, 30)
_USUAL = (250, 130)  # a card up to this size always has room


def atlas(sizes: Sequence[Size], arcs: Sequence[Arc]) -> Layout:
    graph: nx.DiGraph[int] = nx.DiGraph()
    graph.add_nodes_from(range(len(sizes)))
    graph.add_edges_from(arcs)
    bands, rows = _bands(_layers(graph))
    ends = np.array([*arcs, *(arc[::-1] for arc in arcs)], dtype=int).reshape(-1, 2)
    degree = np.bincount(ends[:, 0], minlength=len(sizes))
    x, y = np.zeros(len(sizes)), np.zeros(len(sizes))
    y[list(nx.dfs_preorder_nodes(graph.to_undirected(as_view=True)))] = np.linspace(0, rows - 1, len(sizes))
    for _ in range(_ROUNDS):
        # Each node goes toward its neighbours. Going by rank keeps them from all meeting in the middle.
        pulled = (y + 2 * np.bincount(ends[:, 0], y[ends[:, 1]], len(sizes))) / (1 + 2 * degree)
        wanted = pulled.argsort(kind="stable").argsort() * (rows - 1) / max(len(sizes) - 1, 1)
        column = 0
        for band in bands:
            ordered = band[wanted[band].argsort(kind="stable")]
            for k in range(count := math.ceil(len(band) / rows)):
                x[ordered[k::count]], y[ordered[k::count]] = (
                    column + k,
                    _apart(wanted[ordered[k::count]], rows),
                )
            column += count
    return at_full_size(np.column_stack([x, y]), sizes, len(arcs))


def at_full_size(cells: Array, sizes: Sequence[Size], arcs: int) -> Layout:
    """From places at least 1 apart on one axis. The rare card that is much larger gets no more room."""
    pitch = (
        np.minimum(np.max(sizes, axis=0), np.maximum(1.7 * np.percentile(sizes, 75, axis=0), _USUAL)) + _GAPS
    )
    span = np.maximum(np.ptp(cells, axis=0), 1) * pitch
    centres = (cells * pitch * np.minimum((span / SCREEN).max() / (span / SCREEN), 2)).round(1)
    width, height = np.ptp(centres, axis=0) + np.max(sizes, axis=0)
    return Layout(tuple((x, y) for x, y in centres.tolist()), ((),) * arcs, (float(width), float(height)))


def has_room_for_names(layout: Layout) -> bool:
    """Whether every node could be a compact card, with the whole on a small screen."""
    centres = np.array(layout.centres)
    zooms = _SPAN / np.maximum(np.ptp(centres, axis=0), 1)
    cells = centres * np.minimum(zooms, _MOST_STRETCH * zooms.min()) / NAMED
    i, j = np.triu_indices(len(cells), 1)
    return bool((np.abs(cells[i] - cells[j]).max(axis=1) > 0.98).all())


def eased(places: Array) -> Array:
    """A file's places, in cells that have room for a name, each moved no further than that takes."""
    span = _SPAN / NAMED * max(1.0, math.sqrt(len(places) / 110))
    cells: Array = (places - places.min(axis=0)) / np.maximum(np.ptp(places, axis=0), 1) * span
    cells += np.random.default_rng(0).uniform(0, 1e-3, cells.shape)  # two on one spot have to part somehow
    for _ in range(min(300, 20_000_000 // len(cells) ** 2)):
        apart = cells[:, None] - cells
        overlap = 1.02 - np.abs(apart)
        hit = (overlap > 0.015).all(axis=2) & ~np.eye(len(cells), dtype=bool)
        if not hit.any():
            break
        # By the axis on which it is fewer pixels, but not always, or a crowded column could never empty.
        sideways = overlap[..., 0] * 1.3 < overlap[..., 1]
        pushes = np.sign(apart) * overlap * np.stack([sideways, ~sideways], axis=2) * hit[..., None]
        cells = (cells + 0.5 * pushes.sum(axis=1).clip(-1, 1)).clip(0, span)
    return cells


def _layers(graph: "nx.DiGraph[int]") -> list[list[int]]:
    """A node that has more effects than causes stands as near to its effects as it can."""
    layer = {v: k for k, some in enumerate(nx.topological_generations(graph)) for v in some}
    for v in reversed(list(layer)):
        if graph.out_degree[v] > graph.in_degree[v]:
            layer[v] = min(layer[child] for child in graph.successors(v)) - 1
    found: dict[int, list[int]] = {}
    for v in sorted(graph, key=layer.__getitem__):
        found.setdefault(layer[v], []).append(v)
    return list(found.values())


def _bands(layers: list[list[int]]) -> tuple[list["np.typing.NDArray[np.intp]"], int]:
    """The nodes that share some columns, and the rows in a column. Too many thin layers are run together."""
    count, sizes = sum(map(len, layers)), np.array([len(layer) for layer in layers])
    cell = NAMED if count <= _MOST_COLUMNS * _MOST_ROWS / 2 else (1.3, 1)

    def room(columns: float, rows: int) -> float:
        return float(min(_SPAN / np.maximum([columns - 1, rows - 1], 1) / cell))

    choices = range(1, 4 * math.isqrt(count) + 2)
    layered = max(choices, key=lambda rows: room(np.ceil(sizes / rows).sum(), rows))
    packed = max(choices, key=lambda rows: room(math.ceil(count / rows), rows))
    found = room(np.ceil(sizes / layered).sum(), layered)
    if found >= (1 if cell is NAMED else room(math.ceil(count / packed), packed) / 2):
        return [np.array(layer) for layer in layers], layered
    return np.array_split(np.concatenate(layers), math.ceil(count / packed)), packed


def _apart(wanted: Array, rows: int) -> Array:
    """Sorted heights, each at least 1 below the last, and all within the rows."""
    steps = np.arange(len(wanted))
    slack = wanted - steps
    middle = (np.maximum.accumulate(slack) + np.minimum.accumulate(slack[::-1])[::-1]) / 2
    return np.clip(middle, 0, rows - len(wanted)) + steps  # type: ignore[no-any-return]
