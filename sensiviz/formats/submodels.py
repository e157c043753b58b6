"""Where GeNIe's nodes are. Each submodel has a canvas of its own, which is set in where its icon stands."""

import numpy as np

from sensiviz.formats.markup import Element
from sensiviz.formats.scanner import parse_numbers

Point = tuple[float, float]

_HALF_A_NODE = (45.0, 25.0)
_MOST_STRETCH = 12.0
_MOST_TO_COMPARE = 1000


def centre(element: Element) -> Point | None:
    box = parse_numbers(element.first("position").text)
    is_box = isinstance(box, list) and len(box) == 4 and all(abs(side) < 1e9 for side in box)
    return ((box[0] + box[2]) / 2, (box[1] + box[3]) / 2) if is_box else None  # type: ignore[operator]


def places(canvas: Element) -> dict[str, Point]:
    """The canvas is stretched until the contents of its submodels are clear of all else on it."""
    own = {node.attributes.get("id", ""): at for node in canvas.all("node") if (at := centre(node))}
    inner = [(centre(part), found) for part in canvas.all("submodel") if (found := places(part))]
    if not inner:
        return own
    blocks: list[tuple[Point | None, dict[str, Point]]] = [(at, {name: at}) for name, at in own.items()]
    blocks += inner
    corners = np.array([[f(list(found.values()), axis=0) for f in (np.min, np.max)] for _, found in blocks])
    middles, halves = corners.mean(axis=1), np.ptp(corners, axis=1) / 2 + _HALF_A_NODE
    icons = np.array([at or middle for (at, _), middle in zip(blocks, middles, strict=True)])
    if len(blocks) <= _MOST_TO_COMPARE:
        i, j = np.triu_indices(len(blocks), 1)
        i, j = i[j >= len(own)], j[j >= len(own)]
        needed = ((halves[i] + halves[j]) / np.maximum(np.abs(icons[i] - icons[j]), 1e-9)).min(axis=1)
        icons *= needed[needed <= _MOST_STRETCH].max(initial=1.0)
        for k in np.unique(j[needed > _MOST_STRETCH]):  # its icon lies on another, so it goes beside the rest
            icons[k, 0] = (icons + halves)[:, 0].max() + halves[k, 0]
    return {
        name: (x + dx, y + dy)
        for (_, found), (dx, dy) in zip(blocks, (icons - middles).tolist(), strict=True)
        for name, (x, y) in found.items()
    }
