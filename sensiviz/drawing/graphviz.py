"""Place boxes and route arcs with Graphviz. It sees numbers only, never a user's text.

It runs in a process of its own, with a time limit, so that it can neither crash nor stall the server.
"""

import contextlib
import json
import subprocess
import sys
import threading
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

Point = tuple[float, float]
Size = tuple[float, float]
Arc = tuple[int, int]
Route = tuple[Point, ...]
"""The control points of joined cubic Bézier curves, and last the tip of the arrow. Empty means straight."""

GAP = 42  # between layers, at least
CLEARANCE = 6  # between a new route and the boxes that it passes

PATIENCE = 3.0  # seconds

_INCH = 72


@dataclass(frozen=True)
class Layout:
    """Each box's centre and each arc's route, in pixels with y downwards, and the size of the whole."""

    centres: tuple[Point, ...]
    routes: tuple[Route, ...]
    size: Size


class NoLayout(Exception):
    """Graphviz failed, or took too long."""


class _Worker:
    """It is started when it is needed, and ends with our process, when its input closes."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._process: subprocess.Popen[str] | None = None

    def ask(self, job: dict[str, Any]) -> dict[str, Any]:
        with self._lock:
            process = self._process = self._process or subprocess.Popen(
                [sys.executable, "-P", Path(__file__).with_name("worker.py")],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                text=True,
            )
            assert process.stdin and process.stdout  # noqa: PT018
            alarm = threading.Timer(PATIENCE, process.kill)
            alarm.start()
            try:
                print(json.dumps(job), file=process.stdin, flush=True)
                return dict(json.loads(process.stdout.readline()))
            except (OSError, ValueError):
                self._process = None
                process.kill()
                with contextlib.suppress(OSError, ValueError):
                    process.communicate()
                raise NoLayout from None
            finally:
                alarm.cancel()


_WORKER = _Worker()


def dot(
    sizes: Sequence[Size], arcs: Sequence[Arc], direction: str, lengths: Mapping[Arc, int], gap: float = GAP
) -> Layout:
    """Layers that run in a `direction`, "TB" or "LR". An arc spans at least its length, by default 1."""
    beside = 30 if 0 in lengths.values() else 16  # an arc within a layer needs room too
    graph = {"rankdir": direction, "nodesep": beside / _INCH, "ranksep": gap / _INCH, "nslimit": 20}
    return _run("dot", graph, _boxes(sizes), [(*arc, {"minlen": lengths.get(arc, 1)}) for arc in arcs])


def dot_grouped(
    sizes: Sequence[Size], arcs: Sequence[Arc], direction: str, groups: Sequence[Sequence[int]]
) -> Layout:
    """Layers in which each group's boxes lie in a rectangle of their own, with room above for its name."""
    graph = {"rankdir": direction, "nodesep": 14 / _INCH, "ranksep": 36 / _INCH, "nslimit": 20}
    # An empty table is a label of a known size, which needs no font.
    room = '<<table border="0" width="10" height="12" fixedsize="true"><tr><td></td></tr></table>>'
    clusters = [(list(group), {"label": room, "margin": 8}) for group in groups]
    return _run("dot", graph, _boxes(sizes), [(*arc, {}) for arc in arcs], clusters)


def route(sizes: Sequence[Size], centres: Sequence[Point], arcs: Sequence[Arc]) -> tuple[Route, ...]:
    """Routes around boxes that stay where they are, or failing that straight ones. No two boxes may come
    within twice `CLEARANCE`.
    """
    graph = {"splines": "true", "notranslate": "true", "esep": f"+{CLEARANCE}", "sep": "+8"}
    boxes = [box | {"pos": f"{x},{-y}"} for box, (x, y) in zip(_boxes(sizes), centres, strict=True)]
    try:
        return _run("nop", graph, boxes, [(*arc, {}) for arc in arcs]).routes if arcs else ()
    except NoLayout:
        return ((),) * len(arcs)


def _boxes(sizes: Sequence[Size]) -> list[dict[str, object]]:
    return [{"width": width / _INCH, "height": height / _INCH} for width, height in sizes]


def _run(program: str, graph: object, boxes: object, arcs: object, clusters: object = ()) -> Layout:
    found = _WORKER.ask(
        {"program": program, "graph": graph, "boxes": boxes, "arcs": arcs, "clusters": clusters}
    )
    left, bottom, right, top = map(float, found["bounds"].split(","))
    return Layout(
        tuple(map(_point, found["boxes"])), tuple(map(_route, found["arcs"])), (right - left, top - bottom)
    )


def _point(text: str) -> Point:
    x, y = text.split(",")[-2:]
    return round(float(x), 1), round(-float(y), 1)


def _route(text: str | None) -> Route:
    """Graphviz writes the arrow's tip first, as `e,x,y`."""
    if not text or not text.startswith("e,"):
        return ()
    tip, *controls = text.split()
    return tuple(map(_point, [*controls, tip]))
