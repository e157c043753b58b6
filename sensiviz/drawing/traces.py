"""The nodes of a sketch as plotly's traces. They are plain dicts, so plotly need not be loaded."""

from collections.abc import Iterable, Mapping, Sequence
from html import escape
from typing import Any, NamedTuple

import numpy as np

from sensiviz.decisions import DecisionBeliefs
from sensiviz.decisions.advice import advice
from sensiviz.drawing.cards import POINT, ROW, TITLE, text_width
from sensiviz.drawing.shortening import told_apart
from sensiviz.drawing.sketch import Sketch, box, hexagon
from sensiviz.engine import Beliefs
from sensiviz.evidence import finding_text
from sensiviz.network import Array, Node
from sensiviz.wording import WORTH_TELLING, gain, listed, percent, points, shortened, utility

Trace = dict[str, Any]
Marginals = Mapping[str, Array]

VIOLET, BLUE, ORANGE, GREY = "#8570e6", "#2f8de4", "#e8830c", "#8a8fa0"
_MOST_NAMED, _MOST_IN_A_TOOLTIP = 40, 12
_SYMBOLS = {"chance": "circle", "decision": "square", "utility": "diamond"}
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
        self, drawn: Sketch, beliefs: Beliefs, palette: Palette, weights: Mapping[str, float]
    ) -> None:
        self._sketch, self._evidence, self._palette, self._weights = drawn, beliefs.evidence, palette, weights
        self._advice = {
            name: advice(beliefs, name)
            for name in beliefs.network.decisions
            if isinstance(beliefs, DecisionBeliefs) and beliefs.network.utilities
        }
        self._nodes = [drawn.scene.network[name] for name in drawn.scene.nodes]
        # What is written on a utility lies between its points.
        self._point = POINT * drawn.zoom if drawn.level == "cards" else 4
        self._sizes = drawn.sizes - [(2 * self._point * (n.role == "utility"), 0) for n in self._nodes]
        self._corners = drawn.centres - self._sizes / 2

    def _outline(self, k: int) -> Array:
        centre, size, role = self._sketch.centres[k], self._sketch.sizes[k], self._nodes[k].role
        return (
            hexagon(centre, size, self._point)
            if role == "utility"
            else box(centre, size, 6 * (role == "chance"))
        )

    def _entries(self, node: Node, now: Array, old: Array) -> list[tuple[str, str, str]]:
        """For each row, its name, its figure and its change."""
        if node.scale:
            low, span = node.scale
            return [("expected", utility(low + span * now[0]), gain(span * (now[0] - old[0])))]
        if said := self._advice.get(node.name):
            return [(title, utility(v), "") for title, v in zip(node.shown_states, said.values, strict=True)]
        return [
            (s, percent(p), points(p - was)) for s, p, was in zip(node.shown_states, now, old, strict=True)
        ]

    def _verdict(self, node: Node) -> str:
        if not (said := self._advice.get(node.name)):
            return ""
        word = "Chosen" if node.name in self._evidence else "A tie" if len(said.best) > 1 else "Best"
        return f"{word}: {listed([*map(node.shown_state, said.best)], last='or') or 'it depends'}"

    def frames(self, names: Iterable[str], fill: str, line: str | None = None, width: float = 1) -> Trace:
        drawn, wanted = self._sketch, set(names)
        places = [k for k, node in enumerate(self._nodes) if node.name in wanted]
        if drawn.level != "dots":
            return outlines(map(self._outline, places), fill, line, width)
        side = 13 if len(self._nodes) < 150 else 8
        marker = {"color": fill, "size": side, "line": {"color": line or fill, "width": width * bool(line)}}
        marker["symbol"] = [_SYMBOLS[self._nodes[k].role] for k in places]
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
            n.shown + (_MARKS[e.kind] if n.role == "chance" and (e := self._evidence.get(n.name)) else "")
            for n in self._nodes
        ]
        labels = _fitted(marked, self._sizes[:, 0] - 2 * inset, 1.12 * size)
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
            entries, unit = (
                self._entries(node, now[node.name], old[node.name]),
                "" if node.scale else " points",
            )
            lines = [
                f"{state}: {figure}" + f" ({change}{unit})" * bool(change and abs(c) >= 5e-5)
                for (state, figure, change), c in zip(entries, now[node.name] - old[node.name], strict=False)
            ] + [*filter(None, [self._verdict(node)])]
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
            self._nodes, self._corners.tolist(), self._sizes.tolist(), strict=True
        ):
            left, length = x + 8 * zoom, width - 16 * zoom
            colour = palette.accent if node.name in self._evidence else palette.bar
            names, figures, moves = zip(*self._entries(node, now[node.name], old[node.name]), strict=True)
            titles = _fitted(names, np.array(length - 68 * zoom), 12 * zoom)
            if verdict := self._verdict(node):
                [verdict] = _fitted([verdict], np.array(length), 13 * zoom)
                states.append((left, y + zoom * (TITLE + ROW * len(names) + 9), f"<b>{plain(verdict)}</b>"))
            for k in range(len(names)):
                p, was = float(now[node.name][k]), float(old[node.name][k])
                line, bar = (y + zoom * (TITLE + ROW * k + down) for down in (7, 17))
                pieces += [(left, bar, length, pale(GREY, 0.22)), (left, bar, p * length, colour)]
                states.append((left, line, plain(titles[k])))
                shares.append((left + length, line, f"<b>{plain(figures[k])}</b>"))
                if abs(p - was) >= WORTH_TELLING:
                    tone = BLUE if p > was else pale(ORANGE, 0.55)
                    pieces.append((left + min(p, was) * length, bar, abs(p - was) * length, tone))
                    changes.append((left + length - 43 * zoom, line, moves[k].replace("100.0", "100")))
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
            self._nodes, self._corners.tolist(), self._sizes.tolist(), strict=True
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
