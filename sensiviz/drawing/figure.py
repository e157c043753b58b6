"""A network as a plotly figure, in the canvas's layout. plotly is loaded only when one is made."""

from collections import Counter
from collections.abc import Mapping, Sequence, Set
from typing import TYPE_CHECKING, Any

import numpy as np

from sensiviz.analysis.flows.waves import Flow
from sensiviz.analysis.spread import Spread
from sensiviz.analysis.weights import arc_weights
from sensiviz.arguments import expect
from sensiviz.decisions import drawn as with_gauges
from sensiviz.decisions import infer
from sensiviz.drawing.graphviz import Size
from sensiviz.drawing.scene import Scene, refuse_if_undrawable, scene
from sensiviz.drawing.sketch import Sketch, along, arrow, dashed, sketch
from sensiviz.drawing.traces import (
    BLUE,
    CANVAS,
    GREY,
    ORANGE,
    SEE_THROUGH,
    VIOLET,
    Nodes,
    Palette,
    Trace,
    outlines,
    pale,
    plain,
    texts,
    told,
)
from sensiviz.engine import Beliefs
from sensiviz.network import Array, Network
from sensiviz.wording import NEGLIGIBLE, WORTH_TELLING, gain, points

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

_ROOM = (980, 620)
_FONT = '"Source Sans 3", "Source Sans", Calibri, Arial, sans-serif'
_MOST_NUMBERS = {"cards": 18, "tiles": 8, "dots": 0}
_MOST_POINTERS, _MOST_PARTS = 40, 6
_SHADES = 8


def plot(after: Beliefs | Network, before: Beliefs | None = None) -> "Figure":
    """The network with its bars and findings. Given `before`, it has a frame for each wave of the flows.

    Raises `InvalidArgument` if the two cannot be compared, and `TooLarge` if the network cannot be drawn.
    """
    after = infer(after) if isinstance(after, Network) else expect(after, Beliefs, "after")
    refuse_if_undrawable(after.network, "a figure")
    shown = with_gauges(after)
    drawn, now = sketch(scene(shown.network, None), _ROOM), shown.marginals()
    if before is None:
        nodes = Nodes(drawn, after, CANVAS, dict.fromkeys(after.evidence, 1))
        parts = [*_still(drawn, shown, nodes, CANVAS), *nodes.bars(now, now), nodes.names()]
        return _figure(drawn, CANVAS, [*parts, nodes.tooltips(now, now, {})])
    change = _Change(drawn, Spread(expect(before, Beliefs, "before"), after))
    frames = [{"name": str(wave), "data": change.at(wave)} for wave in range(change.waves + 1)]
    return _figure(drawn, CANVAS, change.at(change.waves), frames)


def shaded(
    shown: Scene,
    beliefs: Beliefs,
    target: str,
    shades: Mapping[str, tuple[float, str]],
    room: Size,
    is_signed: bool,
) -> "Figure":
    """The target outlined, and each other node shaded by its value, with a note on it. It suits any theme.

    Values that have a sign are blue and orange, and others violet.
    """
    drawn, now = sketch(shown, room), with_gauges(beliefs).marginals()
    most = max((abs(value) for value, _ in shades.values()), default=0) or 1
    depths = {
        name: np.ceil(_SHADES * abs(value) / most - 1e-9) * np.sign(value)
        for name, (value, _) in shades.items()
    }
    nodes = Nodes(
        drawn, beliefs, SEE_THROUGH, {n: abs(v) / most for n, (v, _) in shades.items()} | {target: 2}
    )
    strongest = 0.9 if drawn.level == "dots" else 0.55
    fills = [
        nodes.frames(
            (name for name, own in depths.items() if own == depth),
            pale(ORANGE if depth < 0 else BLUE if is_signed else VIOLET, strongest * abs(depth) / _SHADES),
        )
        for depth in sorted({*depths.values()} - {0})
    ]
    notes = {name: [note] for name, (_, note) in shades.items()}
    notes.setdefault(target, []).append("This is the target.")
    parts = [
        *_still(drawn, with_gauges(beliefs), nodes, SEE_THROUGH),
        *fills,
        nodes.frames([target], SEE_THROUGH.ground, "#d6457f", 3.5),
    ]
    return _figure(
        drawn, SEE_THROUGH, [*parts, *nodes.bars(now, now), nodes.names(), nodes.tooltips(now, now, notes)]
    )


def _arcs(drawn: Sketch) -> list[tuple[str, str]]:
    return [(drawn.scene.nodes[a], drawn.scene.nodes[b]) for a, b in drawn.scene.arcs]


def _slim(drawn: Sketch) -> float:
    return {"cards": drawn.zoom, "tiles": 0.7, "dots": 0.45}[drawn.level]


def _arrow(drawn: Sketch, arc: tuple[str, str], line: Array, width: float) -> list[Array]:
    """One of information is dashed."""
    return dashed(line, width) if drawn.scene.network[arc[1]].role == "decision" else [arrow(line, width)]


def _still(drawn: Sketch, beliefs: Beliefs, nodes: Nodes, palette: Palette) -> list[Trace]:
    """Arrows as wide as their sensitivities, and the cards."""
    weights = zip(_arcs(drawn), drawn.arrows, arc_weights(beliefs, _arcs(drawn)), strict=True)
    arrows = (
        piece
        for arc, line, weight in weights
        for piece in _arrow(drawn, arc, line, max(0.7, _slim(drawn) * (1 + 4 * weight.strength)))
    )
    return [
        outlines(arrows, pale(GREY, 0.8 if drawn.level == "cards" else 0.4)),
        *_cards(drawn, beliefs, nodes, palette),
    ]


def _cards(drawn: Sketch, beliefs: Beliefs, nodes: Nodes, palette: Palette) -> list[Trace]:
    cut = [
        along(line, [0.5])[0]
        for line, arc in zip(drawn.arrows, _arcs(drawn), strict=True)
        if arc[1] in beliefs.cut
    ]
    return [
        texts([(x, y, "<b>✕</b>") for x, y in cut], "center", 16, palette.ink),
        nodes.frames(drawn.scene.nodes, palette.card, GREY),
        nodes.frames(beliefs.evidence, SEE_THROUGH.ground, palette.accent, 2.5),
    ]


class _Change:
    def __init__(self, drawn: Sketch, spread: Spread) -> None:
        self._sketch, self._spread, routes = drawn, spread, spread.routes()
        self._flows = sorted(routes.flows, key=lambda flow: -round(flow.size, 11))
        self.waves = max((flow.wave for flow in self._flows), default=0)
        weights = {
            name: abs(told(change)) + (name in spread.sources) for name, change in spread.change.items()
        }
        self._nodes = Nodes(drawn, spread.given[1], CANVAS, weights)
        self._least = WORTH_TELLING * (1 if drawn.level == "cards" else 10)  # of a flow that is marked
        self._lines = dict(zip(_arcs(drawn), drawn.arrows, strict=True))
        pulls: dict[str, Array] = {}
        for flow in self._flows:
            pulls[flow.receiver] = pulls.get(flow.receiver, 0.0) + np.abs(flow.change)
        # Where routes cancel, the state that tells a node's change is the one that was pulled most.
        sizes = {
            n: abs(spread.change[n]) if abs(told(spread.change[n])) > WORTH_TELLING else p
            for n, p in pulls.items()
        }
        self._states = {name: int(size.round(12).argmax()) for name, size in sizes.items()}
        self._rough = {
            name
            for name, joint in routes.together.items()
            if name in pulls and np.abs(joint).sum() >= max(2 * WORTH_TELLING, pulls[name].sum() / 4)
        }
        # A better choice is better only given the chances that came with it, so such a split is not shown.
        network, ways_in = (
            spread.after.network,
            Counter(f.receiver for f in self._flows if f.size > NEGLIGIBLE),
        )
        has_new_choice = any(network[name].role == "decision" for name in spread.sources)
        self._entangled = {
            n for n in ways_in if network[n].scale and ways_in[n] > 1 and (has_new_choice or n in self._rough)
        }

    def at(self, wave: int) -> list[Trace]:
        """Once the flows of this wave have landed."""
        spread, nodes, landed = self._spread, self._nodes, [flow for flow in self._flows if flow.wave <= wave]
        old, now, notes = spread.before.marginals(), spread.after.marginals(), dict[str, list[str]]()
        for flow in self._flows:
            if flow.wave > wave:
                now[flow.receiver] = now[flow.receiver] - flow.change
            elif flow.receiver in self._entangled:
                notes[flow.receiver] = ["Its arrows act together, so the change is not split between them."]
            elif flow.size > NEGLIGIBLE and len(notes.setdefault(flow.receiver, [])) < _MOST_PARTS:
                sender = spread.after.network[flow.sender].shown
                unit = "" if spread.after.network[flow.receiver].scale else " points"
                notes[flow.receiver].append(f"From {sender}: {self._label(flow, True)}{unit}")
        now = {
            name: np.where(p < NEGLIGIBLE, 0, p).clip(0, 1) if wave < self.waves else p
            for name, p in now.items()
        }
        return [
            *self._arrows(landed),
            *_cards(self._sketch, spread.after, nodes, CANVAS),
            *nodes.bars(now, old),
            nodes.names(),
            *self._marks(landed),
            nodes.tooltips(now, old, notes),
        ]

    def _label(self, flow: Flow, is_named: bool = False) -> str:
        """It names its state, unless that is the first of two."""
        k, states = self._states[flow.receiver], self._spread.after.network[flow.receiver].shown_states
        rough = "≈" * (flow.receiver in self._rough)
        if scale := self._spread.after.network[flow.receiver].scale:
            return rough + gain(flow.change[0] * scale[1])
        return f"{states[k]} " * bool(is_named or k or len(states) > 2) + rough + points(flow.change[k])

    def _tone(self, flow: Flow) -> str:
        if flow.receiver in self._entangled:
            return GREY
        return (
            VIOLET
            if flow.size <= NEGLIGIBLE
            else BLUE
            if flow.change[self._states[flow.receiver]] > 0
            else ORANGE
        )

    def _line(self, flow: Flow) -> Array:
        """From its sender to its receiver."""
        return (
            self._lines[flow.sender, flow.receiver]
            if flow.along
            else self._lines[flow.receiver, flow.sender][::-1]
        )

    def _arrows(self, landed: Sequence[Flow]) -> list[Trace]:
        main = {(f.sender, f.receiver) if f.along else (f.receiver, f.sender): f for f in reversed(landed)}
        shapes: dict[str, list[Array]] = {tone: [] for tone in (GREY, VIOLET, BLUE, ORANGE)}
        for arc, line in self._lines.items():
            flow = main.get(arc)
            is_lit = flow and (self._sketch.level == "cards" or flow.size >= self._least)
            width = max(0.8, _slim(self._sketch) * max(1, 9 * flow.size**0.5 if flow else 1))
            shapes[self._tone(flow) if flow and is_lit else GREY].extend(
                _arrow(self._sketch, arc, line, width)
            )
        return [outlines(some, pale(tone, 0.35 if tone == GREY else 0.85)) for tone, some in shapes.items()]

    def _marks(self, landed: Sequence[Flow]) -> list[Trace]:
        """A pointer for the way that each went, and the larger numbers."""
        seen = [flow for flow in landed if flow.size >= self._least and flow.receiver not in self._entangled][
            :_MOST_POINTERS
        ]
        ways: Set[tuple[str, str]] = {
            (flow.sender, flow.receiver) for flow in self._flows if flow.size >= WORTH_TELLING
        }
        x, y, angles, numbers = [], [], [], list[tuple[float, float, str]]()
        for k, flow in enumerate(seen):
            share = 0.75 if (flow.receiver, flow.sender) in ways else 0.5
            at, ahead = along(self._line(flow), [share, share + 0.02])
            x.append(at[0])
            y.append(at[1])
            angles.append(float(np.degrees(np.arctan2(ahead[0] - at[0], at[1] - ahead[1]))))
            if k < _MOST_NUMBERS[self._sketch.level]:
                is_level = abs(ahead[0] - at[0]) > 2 * abs(ahead[1] - at[1])
                left, top = at[0] + 11 * (not is_level), at[1] - 13 * is_level
                is_clear = all(abs(left - u) > 100 or abs(top - v) > 13 for u, v, text in numbers if text)
                numbers.append((left, top, f"<b>{plain(self._label(flow), 20)}</b>" * is_clear))
        tones = [self._tone(flow) for flow in seen]
        rim = {"color": CANVAS.ground, "width": 1}
        marker = {
            "symbol": "triangle-up",
            "size": 13 * _slim(self._sketch) ** 0.5,
            "color": tones,
            "line": rim,
        }
        written = texts(numbers, "right", 12, ["#0b62b8" if tone == BLUE else "#a84a00" for tone in tones])
        written["textfont"]["shadow"] = ", ".join([f"0 0 3px {CANVAS.ground}"] * 4)
        pointers = {"x": x, "y": y, "marker": marker | {"angle": angles}, "hoverinfo": "skip"}
        return [{"type": "scatter", "mode": "markers", **pointers}, written]


def _figure(drawn: Sketch, palette: Palette, data: list[Trace], frames: Sequence[Trace] = ()) -> "Figure":
    from plotly.graph_objects import Figure

    (width, height), below = drawn.size, 100 if len(frames) > 1 else 0
    axis = {"visible": False, "fixedrange": True, "constrain": "domain"}
    layout: dict[str, Any] = {
        "xaxis": axis | {"range": [0, width]},
        "yaxis": axis | {"range": [height, 0], "scaleanchor": "x" if drawn.level == "cards" else False},
        "height": round(height + below),
        "margin": {"l": 0, "r": 0, "t": 0, "b": below},
        "paper_bgcolor": palette.ground,
        "plot_bgcolor": palette.ground,
        "font": {"family": _FONT, "color": palette.ink},
        "hoverlabel": {"bgcolor": CANVAS.ink, "font": {"color": CANVAS.card}, "align": "left"},
        "hovermode": "closest",
        "hoverdistance": 40,
        "barmode": "overlay",
        "showlegend": False,
        "dragmode": False,
    }
    if below:
        layout |= _player([frame["name"] for frame in frames])
    return Figure({"data": data, "layout": layout, "frames": [*frames] * bool(below)})


def _player(names: list[str]) -> dict[str, Any]:
    def timing(duration: int) -> dict[str, Any]:
        return {
            "frame": {"duration": duration, "redraw": True},
            "transition": {"duration": 0},
            "mode": "immediate",
        }

    play = {"label": "▶ Play", "method": "animate", "args": [names, timing(900)]}
    steps = [{"label": name, "method": "animate", "args": [[name], timing(0)]} for name in names]
    corner = {"x": 0.01, "xanchor": "left", "y": 0, "yanchor": "top", "pad": {"t": 24}}
    slider = {"steps": steps, "active": len(names) - 1, "currentvalue": {"prefix": "Wave "}}
    return {
        "updatemenus": [
            {"type": "buttons", "showactive": False, "bgcolor": CANVAS.card, "buttons": [play], **corner}
        ],
        "sliders": [{"x": 0.01, "y": 0, "len": 0.97, "pad": {"l": 90}, **slider}],
    }
