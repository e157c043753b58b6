"""The nodes of a sketch as plotly's traces. They are plain dicts, so plotly need not be loaded."""

from collections.abc import Iterable, Mapping, Sequence
from html import escape
from typing import Any, NamedTuple

import numpy as np

from sensiviz.drawing.cards import ROW, TITLE, text_width
from sensiviz.drawing.shortening import told_apart
from sensiviz.drawing.sketch import Sketch, box
from sensiviz.evidence import Evidence, finding_text
from sensiviz.network import Array
from sensiviz.wording import WORTH_TELLING, percent, points, shortened

Trace = dict[str, Any]
Marginals = Mapping[str, Array]

VIOLET, BLUE, ORANGE, GREY = "#8570e6", "#2f8de4", "#e8830c", "#8a8fa0"
_MOST_NAMED, _MOST_IN_A_TOOLTIP = 40, 12
_MARKS = {"observe": "", "exclude": " (≠)", "weigh": " (L)", "shift": " (%)", "intervene": " (do)"}


class Palette(NamedTuple):
    """An `ink` of None follows the theme of the page."""

    ground: str
    card: str
    ink: str | None
    bar: str
    accent: str


CANVAS = Palette("#f6f7fb", "#ffffff", "#1c2130", "#56628a", "#5b3fc4")
SEE_THROUGH = Palette("rgba(0,0,0,0)", "rgba(138,143,160,0.06)", None, "#7783ab", VIOLET)


def pale(colour: str, alpha: float) -> str:
    return "rgba({}, {}, {}, {:.3g})".format(*bytes.fromhex(colour[1:]), alpha)


def plain(text: str, most: int = 200) -> str:
    """Text that plotly will not read as markup or as LaTeX, with its middle cut out if it is long."""
    return escape(shortened(text, most), quote=False).replace("$", "&#36;")


def outlines(shapes: Iterable[Array], fill: str, line: str | None = None, width: float = 1) -> Trace:
    rows = [row for shape in shapes for row in (*shape.round(1).tolist(), (None, None))]
    return {
        "type": "scatter",
        "mode": "lines",
        "x": [x for x, _ in rows],
        "y": [y for _, y in rows],
        "fill": "toself",
        "fillcolor": fill,
        "line": {"color": line or fill, "width": width if line else 0},
        "hoverinfo": "skip",
    }


def texts(placed: Sequence[tuple[float, float, str]], side: str, size: float, colour: Any = None) -> Trace:
    """Each stands on that side of its point, and is already `plain`."""
    x, y, text = map(list, zip(*placed, strict=True)) if placed else ([], [], [])
    font = {"size": round(size, 1), "color": colour}
    where = {"x": x, "y": y, "text": text, "textposition": f"middle {side}", "cliponaxis": False}
    return {"type": "scatter", "mode": "text", "textfont": font, "hoverinfo": "skip", **where}


class Nodes:
    """`weights` say which dots matter, and so get a name first."""

    def __init__(
        self, drawn: Sketch, evidence: Mapping[str, Evidence], palette: Palette, weights: Mapping[str, float]
    ) -> None:
        self._sketch, self._evidence, self._palette, self._weights = drawn, evidence, palette, weights
        self._nodes = [drawn.scene.network[name] for name in drawn.scene.nodes]
        self._corners = drawn.centres - drawn.sizes / 2

    def frames(self, names: Iterable[str], fill: str, line: str | None = None, width: float = 1) -> Trace:
        drawn, wanted = self._sketch, set(names)
        places = [k for k, node in enumerate(self._nodes) if node.name in wanted]
        if drawn.level != "dots":
            return outlines((box(drawn.centres[k], drawn.sizes[k], 6) for k in places), fill, line, width)
        side = 13 if len(self._nodes) < 150 else 8
        marker = {"color": fill, "size": side, "line": {"color": line or fill, "width": width * bool(line)}}
        x, y = drawn.centres[places].round(1).T.tolist()
        return {"type": "scatter", "mode": "markers", "x": x, "y": y, "marker": marker, "hoverinfo": "skip"}

    def names(self) -> Trace:
        drawn, ink = self._sketch, self._palette.ink
        if drawn.level == "dots":
            return texts(self._dot_names(), "center", 11, ink)
        size, inset, down = (
            (13 * drawn.zoom, 7 * drawn.zoom, 12 * drawn.zoom) if drawn.level == "cards" else (11, 3, 10)
        )
        marked = [
            n.shown + (_MARKS[e.kind] if (e := self._evidence.get(n.name)) else "") for n in self._nodes
        ]
        labels = _fitted(marked, drawn.sizes[:, 0] - 2 * inset, 1.12 * size)
        placed = [
            (x + inset, y + down, f"<b>{plain(label)}</b>")
            for (x, y), label in zip(self._corners.tolist(), labels, strict=True)
        ]
        return texts(placed, "right", size, ink)

    def bars(self, now: Marginals, old: Marginals) -> list[Trace]:
        """Always as many traces, so that one frame can take the place of another."""
        if self._sketch.level == "cards":
            return self._rows(now, old)
        changes = {node.name: told(now[node.name] - old[node.name]) for node in self._nodes}
        tones = [
            self.frames(
                (n for n, c in changes.items() if low <= sign * c < high), pale(colour, alpha), colour
            )
            for sign, colour in ((1, BLUE), (-1, ORANGE))
            for low, high, alpha in ((0.005, 0.05, 0.12), (0.05, 0.2, 0.3), (0.2, 2, 0.5))
        ]
        return tones + [self._stacked(now, old)] * (self._sketch.level == "tiles")

    def tooltips(self, now: Marginals, old: Marginals, notes: Mapping[str, Sequence[str]]) -> Trace:
        """It has a point for each node, in the scene's order."""
        said = []
        for node in self._nodes:
            rows = zip(node.shown_states, now[node.name], now[node.name] - old[node.name], strict=True)
            lines = [
                f"{state}: {percent(p)}" + f" ({points(c)} points)" * bool(abs(c) >= 5e-5)
                for state, p, c in rows
            ]
            lines[_MOST_IN_A_TOOLTIP:] = ["…"] * (len(lines) > _MOST_IN_A_TOOLTIP)
            if piece := self._evidence.get(node.name):
                lines.append(f"Finding: {finding_text(self._sketch.scene.network, node.name, piece)}")
            lines += notes.get(node.name, ())
            said.append(
                "<br>".join([f"<b>{plain(node.shown, 80)}</b>", *(plain(line, 90) for line in lines)])
            )
        x, y = self._sketch.centres.round(1).T.tolist()
        marker = {
            "color": "rgba(0,0,0,0)",
            "line": {"width": 0},
            "size": self._sketch.sizes.min(axis=1).clip(8, 110).tolist(),
        }
        names = [node.name for node in self._nodes]
        about = {"name": "nodes", "customdata": names, "hovertext": said, "hoverinfo": "text"}
        return {"type": "scatter", "mode": "markers", "x": x, "y": y, "marker": marker, **about}

    def _rows(self, now: Marginals, old: Marginals) -> list[Trace]:
        zoom, palette = self._sketch.zoom, self._palette
        pieces, states, shares, changes, tones = [], [], [], [], []
        for node, (x, y), (width, _) in zip(
            self._nodes, self._corners.tolist(), self._sketch.sizes.tolist(), strict=True
        ):
            left, length = x + 8 * zoom, width - 16 * zoom
            colour = palette.accent if node.name in self._evidence else palette.bar
            titles = _fitted(node.shown_states, np.array(length - 68 * zoom), 12 * zoom)
            for k, (p, was) in enumerate(zip(now[node.name].tolist(), old[node.name].tolist(), strict=True)):
                line, bar = (y + zoom * (TITLE + ROW * k + down) for down in (7, 17))
                pieces += [(left, bar, length, pale(GREY, 0.22)), (left, bar, p * length, colour)]
                states.append((left, line, plain(titles[k])))
                shares.append((left + length, line, f"<b>{plain(percent(p))}</b>"))
                if abs(p - was) >= WORTH_TELLING:
                    tone = BLUE if p > was else pale(ORANGE, 0.55)
                    pieces.append((left + min(p, was) * length, bar, abs(p - was) * length, tone))
                    changes.append((left + length - 43 * zoom, line, points(p - was).replace("100.0", "100")))
                    tones.append("#0b62b8" if p > was else "#a84a00")
        return [
            _bars(pieces, 5 * zoom),
            texts(states, "right", 12 * zoom, palette.ink),
            texts(shares, "left", max(11, 11.5 * zoom), palette.ink),
            texts(changes, "left", max(11, 10 * zoom), tones),
        ]

    def _stacked(self, now: Marginals, old: Marginals) -> Trace:
        """The state that moved most is the strong one, or else the likeliest."""
        pieces = []
        for node, (x, y), (width, height) in zip(
            self._nodes, self._corners.tolist(), self._sketch.sizes.tolist(), strict=True
        ):
            p, change = now[node.name], np.abs(now[node.name] - old[node.name]).round(12)
            main = (change if change.max() >= WORTH_TELLING else p).argmax()
            for k, start in enumerate((p.cumsum() - p).tolist()):
                colour = pale(self._palette.bar, 1 if k == main else (0.42, 0.22)[k % 2])
                pieces.append((x + 4 + start * (width - 8), y + height - 6, p[k] * (width - 8), colour))
        return _bars(pieces, 5)

    def _dot_names(self) -> list[tuple[float, float, str]]:
        drawn, graph = self._sketch, self._sketch.scene.network.graph
        labels, placed, taken = told_apart([node.shown for node in self._nodes], 16), [], np.zeros((0, 3))
        merit = [
            (self._weights.get(n.name, 0), n.name in self._evidence, graph.degree[n.name])
            for n in self._nodes
        ]
        for k in sorted(range(len(labels)), key=merit.__getitem__, reverse=True)[:_MOST_NAMED]:
            half = text_width(labels[k], 13) / 2 + 2
            x = float(np.clip(drawn.centres[k, 0], half, drawn.size[0] - half))
            for y in (drawn.centres[k, 1] + (-14, 14)).tolist():
                if not (
                    (np.abs(taken[:, 0] - x) < taken[:, 2] + half) & (np.abs(taken[:, 1] - y) < 13)
                ).any():
                    taken = np.vstack([taken, (x, y, half)])
                    placed.append((x, y, plain(labels[k])))
                    break
        return placed


def told(change: Array) -> float:
    """The change of the state that moved most, and of equals the first."""
    return float(change[np.abs(change).round(12).argmax()])


def _bars(pieces: list[tuple[float, float, float, str]], thickness: float) -> Trace:
    base, y, x, colours = map(list, zip(*pieces, strict=True))
    shape = {"orientation": "h", "width": thickness, "marker": {"color": colours, "line": {"width": 0}}}
    return {"type": "bar", "zorder": 1, "base": base, "x": x, "y": y, "hoverinfo": "skip", **shape}


def _fitted(names: Sequence[str], widths: Array, size: float) -> list[str]:
    rooms = zip(names, np.broadcast_to(widths, len(names)).tolist(), strict=True)
    needs = [(name, text_width(name, size) / max(room, 1)) for name, room in rooms]
    most = min((int(min(len(name), 60) / need) for name, need in needs if need > 1), default=200)
    short = told_apart(names, max(most, 5))
    return [name if need <= 1 else cut for (name, need), cut in zip(needs, short, strict=True)]
