"""Arrange cards so that they can be drawn as large as possible on a landscape screen."""

import threading
import time
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

import numpy as np

from sensiviz.drawing.atlas import SCREEN, atlas, has_room_for_names
from sensiviz.drawing.graphviz import (
    CLEARANCE,
    GAP,
    PATIENCE,
    Arc,
    Layout,
    NoLayout,
    Point,
    Route,
    Size,
    dot,
    route,
)

LEGIBLE = 0.85  # the zoom from which all the text of a full card has 11 px
_LARGE_ENOUGH, _AMPLE = 1.0, 1.4  # zoom
_WIDEST_GAP = 100
_MOST_CARDS, _MOST_ARCS = 60, 150  # for Graphviz; each try is a run of it
_MOST_OBSTACLES = 120  # routing takes the cube of their number

_arranging = threading.Lock()

Lengths = dict[Arc, int]


def scale(layout: Layout) -> float:
    """The zoom at which the layout fits a small screen."""
    return min(SCREEN[0] / layout.size[0], SCREEN[1] / layout.size[1])


def arrange(sizes: tuple[Size, ...], arcs: tuple[Arc, ...]) -> Layout:
    """Causes above their effects, or to their left where that lets the cards be clearly larger."""
    with _arranging:  # a class arrives together, and all but the first find the work done
        return _arranged(sizes, arcs)


@lru_cache(maxsize=128)
def _arranged(sizes: tuple[Size, ...], arcs: tuple[Arc, ...]) -> Layout:
    if len(sizes) > _MOST_CARDS or len(arcs) > _MOST_ARCS:
        return atlas(sizes, arcs)
    deadline = time.monotonic() + PATIENCE
    try:
        best = downward = _tuned(sizes, arcs, "TB", deadline)
        if scale(downward) < _LARGE_ENOUGH:
            sideways = _tuned(sizes, arcs, "LR", deadline)
            column = downward.size[1] > 3 * downward.size[0]
            best = sideways if scale(sideways) > (0.9 if column else 1.08) * scale(downward) else downward
    except NoLayout:
        return atlas(sizes, arcs)
    return best if scale(best) >= LEGIBLE or has_room_for_names(best) else atlas(sizes, arcs)


def _tuned(sizes: tuple[Size, ...], arcs: tuple[Arc, ...], direction: str, deadline: float) -> Layout:
    """Join or split layers, one at a time, for as long as that makes the picture fit better."""
    lengths: Lengths = {}
    best = dot(sizes, arcs, direction, lengths)
    for _ in range(4):
        if scale(best) >= _LARGE_ENOUGH:
            break
        tries = [{**lengths, **change} for change in _changes(best, arcs, lengths, direction)]
        results = [
            (dot(sizes, arcs, direction, attempt), attempt)
            for attempt in tries
            if time.monotonic() < deadline
        ]
        better = [result for result in results if _merit(result[0], arcs) > 1.03 * _merit(best, arcs)]
        if not better:
            break
        best, lengths = max(better, key=lambda result: _merit(result[0], arcs))
    # Room that is left over makes the arcs longer, and so the pulses easier to follow.
    axis = 1 if direction == "TB" else 0
    spare = SCREEN[axis] / min(scale(best), _AMPLE) - best.size[axis]
    gaps = len({centre[axis] for centre in best.centres}) - 1
    if gaps and spare > 5 * gaps:
        return dot(sizes, arcs, direction, lengths, min(GAP + spare / gaps, _WIDEST_GAP))
    return best


def _merit(layout: Layout, arcs: tuple[Arc, ...]) -> float:
    """The scale, less a little for each arc that has to leap over other cards of its own layer."""
    level = [layout.centres[a][1] == layout.centres[b][1] for a, b in arcs]
    rises = [
        np.ptp([y for _, y in path]) for path, flat in zip(layout.routes, level, strict=True) if flat and path
    ]
    return scale(layout) * 0.96 ** sum(int(rise > 20) for rise in rises)


def _changes(layout: Layout, arcs: tuple[Arc, ...], lengths: Lengths, direction: str) -> Iterator[Lengths]:
    axis = 1 if direction == "TB" else 0
    levels = sorted({centre[axis] for centre in layout.centres})
    layer = [levels.index(centre[axis]) for centre in layout.centres]
    into: dict[int, list[Arc]] = defaultdict(list)
    for arc in sorted(arcs, key=lambda arc: layout.centres[arc[1]][1 - axis]):
        if layer[arc[1]] - layer[arc[0]] == lengths.get(arc, 1) > 0:
            into[layer[arc[1]]].append(arc)
    if layout.size[axis] / SCREEN[axis] > layout.size[1 - axis] / SCREEN[1 - axis]:
        if direction == "TB" and len(layer) > 12:  # a small network keeps its textbook shape
            yield from (dict.fromkeys(tight, 0) for tight in into.values() if len(tight) <= 4)
        return
    for tight in into.values():
        for end in (0, 1):
            cards = list(dict.fromkeys(arc[end] for arc in tight))
            for rows in range(2, min(5, len(cards))):
                yield {arc: lengths.get(arc, 1) + cards.index(arc[end]) % rows for arc in tight}


def moved(layout: Layout, sizes: tuple[Size, ...], arcs: tuple[Arc, ...], card: int, to: Point) -> Layout:
    """The layout with one card moved, and new routes for its arcs and for those that it now covers."""
    centres = (*layout.centres[:card], to, *layout.centres[card + 1 :])
    if not any(layout.routes):  # a map's arrows are straight
        return replace(layout, centres=centres)
    stale = [k for k, arc in enumerate(arcs) if card in arc or crosses(layout.routes[k], to, sizes[card])]
    obstacles = _obstacles(sizes, centres, {end for k in stale for end in arcs[k]}) if stale else []
    number = {box: k for k, box in enumerate(obstacles)}
    local = {k: (number[arcs[k][0]], number[arcs[k][1]]) for k in stale if number.keys() >= set(arcs[k])}
    found = route([sizes[k] for k in obstacles], [centres[k] for k in obstacles], list(local.values()))
    new = {**dict.fromkeys(stale, ()), **dict(zip(local, found, strict=True))}
    return replace(
        layout, centres=centres, routes=tuple(new.get(k, old) for k, old in enumerate(layout.routes))
    )


def crosses(path: Route, centre: Point, size: Size) -> bool:
    """Whether a route passes through a box."""
    t = np.linspace(0, 1, 40)[:, None]
    weights = np.hstack([(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t**2 * (1 - t), t**3])
    curves = (weights @ np.array(path[k : k + 4]) for k in range(0, len(path) - 4, 3))
    return any((2 * np.abs(points - centre) < size).all(axis=1).any() for points in curves)


def _obstacles(sizes: tuple[Size, ...], centres: tuple[Point, ...], ends: set[int]) -> list[int]:
    """The ends, then the cards in or nearest to the rectangle around them. Of two that touch, the first."""
    points, halves = np.array(centres, dtype=float), np.array(sizes) / 2 + CLEARANCE + 1
    corners = points[list(ends)]
    outside = np.maximum(corners.min(axis=0) - points, points - corners.max(axis=0)).max(axis=1)
    outside[list(ends)] = -np.inf
    kept: list[int] = []
    for k in np.argsort(outside, kind="stable")[:_MOST_OBSTACLES]:
        if (np.abs(points[kept] - points[k]) > halves[kept] + halves[k]).any(axis=1).all():
            kept.append(int(k))
    return kept
