"""Lay cards out where a file put their nodes, spread so that they do not overlap."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from sensiviz.drawing.atlas import at_full_size, eased, has_room_for_names
from sensiviz.drawing.graphviz import CLEARANCE, Arc, Layout, Point, Size, route
from sensiviz.drawing.layout import LEGIBLE, scale

_MOST_TO_ROUTE = 60  # routing takes the cube of their number
_TOUCHING = 2 * CLEARANCE + 3
_GAP = 34
_MOST_STRETCH = 3.0


def placed(sizes: Sequence[Size], arcs: Sequence[Arc], places: Sequence[Point | None]) -> Layout:
    """As full cards if they or their names can then be read, or else as a map."""
    if len(sizes) <= _MOST_TO_ROUTE:
        cards = _as_cards(sizes, places)
        if scale(cards) >= LEGIBLE or has_room_for_names(cards):
            return replace(cards, routes=route(sizes, cards.centres, arcs))
    known = np.array([place for place in places if place is not None])
    below = known[:, 1].max() + max(np.ptp(known[:, 1]) / 12, 40)
    spare = iter(np.linspace(known[:, 0].min(), known[:, 0].max(), len(places) - len(known)))
    return at_full_size(
        eased(np.array([place or (next(spare), below) for place in places])), sizes, len(arcs)
    )


def _as_cards(sizes: Sequence[Size], places: Sequence[Point | None]) -> Layout:
    """Stretch the whole, which keeps its shape; then nudge what still collides. The unplaced go below."""
    halves = np.array(sizes) / 2
    known = np.array([place is not None for place in places])
    centres = np.array([place or (0, 0) for place in places], dtype=float)
    centres *= _stretch(centres[known], halves[known])
    centres[~known] = np.median(centres[known, 0]), (centres + halves)[known, 1].max() + 110
    done: list[int] = []
    for k in np.lexsort((centres[:, 0], centres[:, 1], ~known)):
        while (
            hit := (np.abs(centres[done] - centres[k]) < halves[done] + halves[k] + _TOUCHING).all(axis=1)
        ).any():
            other = done[int(hit.argmax())]
            clear = centres[other] + halves[other] + halves[k] + _GAP
            axis = int((clear - centres[k]).argmin()) if known[k] else 0
            centres[k, axis] = clear[axis]
        done.append(int(k))
    points = [(round(x, 1), round(y, 1)) for x, y in centres.tolist()]
    width, height = (centres + halves).max(axis=0) - (centres - halves).min(axis=0)
    return Layout(tuple(points), (), (float(width), float(height)))


def _stretch(
    centres: "np.typing.NDArray[np.float64]", halves: "np.typing.NDArray[np.float64]"
) -> tuple[float, float]:
    """The factors for x and y that best weigh cards that touch against a larger picture."""
    i, j = np.triu_indices(len(centres), 1)
    apart, needed = np.abs(centres[i] - centres[j]), halves[i] + halves[j]
    if not (apart < needed + _TOUCHING).all(axis=1).any():
        return 1.0, 1.0
    steps = np.arange(1, _MOST_STRETCH + 0.01, 0.125).tolist()

    def cost(factors: tuple[float, float]) -> float:
        touching = int((apart * factors < needed + _GAP).all(axis=1).sum())
        return max(factors) + 0.3 * min(factors) + 8 * touching / len(centres)

    return min(((x, y) for x in steps for y in steps), key=cost)
