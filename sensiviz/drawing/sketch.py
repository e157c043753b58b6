"""A scene fitted to a still picture of a given size: full cards if they can be read, or tiles, or dots."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from sensiviz.drawing.graphviz import Route, Size
from sensiviz.drawing.scene import Scene
from sensiviz.network import Array

_MARGIN = 10
_LEGIBLE, _LARGEST = 0.92, 1.6  # zoom
_TILES = ((130, 34), (110, 32), (94, 30), (82, 28), (72, 27))
_DOT = (14, 14)
_STEPS = 12  # along a curve


@dataclass(frozen=True, eq=False)
class Sketch:
    """All is in pixels, with y downwards. `arrows` has the points of each arc, from its tail to its tip."""

    scene: Scene
    level: Literal["cards", "tiles", "dots"]
    zoom: float
    size: Size
    centres: Array
    sizes: Array
    arrows: list[Array]


def sketch(scene: Scene, room: Size) -> Sketch:
    centres, sizes = np.array(scene.layout.centres, dtype=float), np.array(scene.sizes, dtype=float)
    routes = zip(scene.layout.routes, scene.arcs, strict=True)
    lines = [_curve(route) if route else np.linspace(centres[a], centres[b], 60) for route, (a, b) in routes]
    corners = np.vstack([centres - sizes / 2, centres + sizes / 2, *lines])
    low, extent = corners.min(axis=0), np.ptp(corners, axis=0)
    zoom = min(float(((np.array(room) - 2 * _MARGIN) / extent).min()), _LARGEST)
    level: Literal["cards", "tiles", "dots"] = "cards"
    if zoom >= _LEGIBLE:
        stretch, rim, sizes = np.full(2, zoom), np.full(2, _MARGIN), sizes * zoom
        size = extent * zoom + 2 * _MARGIN
    else:
        low, extent, size = centres.min(axis=0), np.ptp(centres, axis=0), np.array(room, dtype=float)
        for tile in (*_TILES, _DOT):
            rim = np.maximum(tile, (70, 40)) / 2 + _MARGIN
            stretch = (size - 2 * rim) / np.maximum(extent, 1)
            if tile is _DOT or _are_apart(centres * stretch, tile):
                break
        rim = np.where(extent > 0, rim, size / 2)
        level, zoom, sizes = "dots" if tile is _DOT else "tiles", 1.0, np.tile(tile, (len(centres), 1))
    centres = (centres - low) * stretch + rim
    arrows: list[Array] = []
    for line, (a, b) in zip(lines, scene.arcs, strict=True):
        points = ((line - low) * stretch + rim).clip(2, size - 2)
        if level != "cards":  # a route ends at a card that is no longer there
            points = np.vstack(
                [np.linspace(centres[a], points[0], 20), points, np.linspace(points[-1], centres[b], 20)]
            )
        is_outside = [(np.abs(points - centres[k]) >= sizes[k] / 2 - 0.5).any(axis=1) for k in (a, b)]
        points = points[is_outside[0] & is_outside[1]]
        is_straight = not scene.layout.routes[len(arrows)]
        arrows.append(centres[[a, b]] if len(points) < 2 else points[[0, -1]] if is_straight else points)
    return Sketch(scene, level, zoom, (float(size[0]), float(size[1])), centres, sizes, arrows)


def along(points: Array, shares: "Array | list[float]") -> Array:
    """The points at these shares of a line's length."""
    reach = np.concatenate([[0], np.hypot(*np.diff(points, axis=0).T).cumsum()])
    return np.column_stack([np.interp(np.multiply(shares, reach[-1]), reach, axis) for axis in points.T])


def arrow(points: Array, width: float) -> Array:
    """The outline of an arrow along a line."""
    length = _length(points)
    head = min(5 + 1.5 * width, length / 2)
    shaft = along(points, np.linspace(0, 1 - head / length, 2 if len(points) == 2 else 16))
    way = np.diff(np.vstack([shaft, points[-1]]), axis=0)
    aside = way[:, ::-1] * (1, -1) / np.maximum(np.hypot(*way.T), 1e-9)[:, None]
    barb = aside[-1] * (width / 2 + head / 2.8)
    left, right = shaft + aside * width / 2, shaft - aside * width / 2
    return np.vstack([left, shaft[-1] + barb, points[-1], shaft[-1] - barb, right[::-1], left[0]])


def dashed(points: Array, width: float) -> list[Array]:
    """The outlines of a dashed arrow's pieces."""
    length = _length(points)
    tip = max(0.0, length - 12 - 3 * width)
    pieces = [arrow(along(points, [tip / length, 1.0]), width)]
    for start in np.arange(0, tip - 6, 10):
        a, b = along(points, [start / length, (start + 5.5) / length])
        aside = (b - a)[::-1] * (1, -1) / max(float(np.hypot(*(b - a))), 1e-9) * width / 2
        pieces.append(np.array([a + aside, b + aside, b - aside, a - aside, a + aside]))
    return pieces


def hexagon(centre: Array, size: Array, point: float) -> Array:
    (x, y), inner = size / 2, size[0] / 2 - point
    corners = [(-x, 0), (-inner, -y), (inner, -y), (x, 0), (inner, y), (-inner, y), (-x, 0)]
    return np.array([centre + corner for corner in corners])


def box(centre: Array, size: Array, radius: float) -> Array:
    """The outline of a box with round corners."""
    angles = np.radians([start + step for start in range(0, 360, 90) for step in (0, 30, 60, 90)])
    corners = np.repeat([(1, 1), (-1, 1), (-1, -1), (1, -1)], 4, axis=0) * (size / 2 - radius)
    outline = centre + corners + radius * np.column_stack([np.cos(angles), np.sin(angles)])
    return np.vstack([outline, outline[0]])


def _length(points: Array) -> float:
    return max(float(np.hypot(*np.diff(points, axis=0).T).sum()), 1e-6)


def _curve(route: Route) -> Array:
    t = np.linspace(0, 1, _STEPS)[:, None]
    weights = np.hstack([(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t**2 * (1 - t), t**3])
    return np.vstack(
        [*(weights @ np.array(route[k : k + 4]) for k in range(0, len(route) - 4, 3)), route[-1]]
    )


def _are_apart(centres: Array, size: Size) -> bool:
    if len(centres) > 200:
        return False
    i, j = np.triu_indices(len(centres), 1)
    return bool((np.abs(centres[i] - centres[j]) >= np.add(size, 2)).any(axis=1).all())
