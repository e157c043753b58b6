"""How large a card has to be. `web/canvas/card.js` draws to the same measures, and cuts what does not fit."""

import unicodedata
from collections.abc import Sequence

from sensiviz.drawing.graphviz import Size
from sensiviz.network import Node

TITLE, ROW, _FOOT = 22, 21, 4
POINT = 12  # how far a utility's sides stick out
_NUMBERS = 90  # the change, the percentage and the margins
_MENU, _BADGE = 35, 50  # beside the title; the first includes the margins
_NARROWEST = 124


def node_size(node: Node, badge: bool) -> Size:
    """A decision has a last line for its verdict. A utility has one row, between its two points."""
    if node.role == "utility":
        width, height = card_size(node.shown, ["expected"], badge)
        return width + 2 * POINT + 12, height
    width, height = card_size(node.shown, node.shown_states, badge)
    return (max(width + 12, 172), height + ROW - 3) if node.role == "decision" else (width, height)


def card_size(title: str, rows: Sequence[str], badge: bool = False, widest: int = 250) -> Size:
    heading = text_width(title, 14.5) + _MENU + badge * _BADGE
    width = max(heading, *(max(text_width(row, 13) + _NUMBERS, _NARROWEST) for row in rows), _BADGE)
    return round(min(width, widest)), TITLE + ROW * len(rows) + _FOOT


def text_width(text: str, font_size: float) -> float:
    return font_size * sum(map(_ems, text[:60]))


def _ems(letter: str) -> float:
    if unicodedata.east_asian_width(letter) in "WF":
        return 1.0
    if letter in " iIjl.,:;'|()[]!ftr-":
        return 0.31
    if letter in "mwMW%":
        return 0.82
    return 0.6 if letter.isupper() or not letter.isascii() else 0.53
