"""The network beside a question's charts, shaded by the answer."""

from collections.abc import Mapping
from typing import Any

import streamlit as st

from sensiviz.drawing.figure import shaded
from sensiviz.ui import charts
from sensiviz.ui.analyse.question import Question
from sensiviz.ui.markup import say

_SHARE = 0.42  # of the screen's width
_STACKED_BELOW = 1000  # pixels, as in web/hosts/sheet.css


def beside_network(
    question: Question, shades: Mapping[str, tuple[float, str]], meaning: str = "", is_signed: bool = False
) -> Any:
    """Draw it, and return the column beside it. Each shade is a value, and what its tooltip says of it."""
    left, right = st.columns([1 - _SHARE, _SHARE], gap="medium")
    exploration, width = question.exploration, charts.screen_width()
    scene = exploration.whole_scene() if exploration.can_draw_whole else exploration.scene
    room = width - 45 if width < _STACKED_BELOW else _SHARE * width - 40, min(max(0.37 * width, 480), 820)
    with right:
        figure = shaded(scene, question.beliefs, question.target, shades, room, is_signed)
        st.plotly_chart(figure, key="overview", config=charts.CONFIG)
        part = f" These are {len(scene.nodes)} of {len(scene.network):,} nodes." * (not scene.is_whole)
        say(f"{meaning} The target has a red rim; click a node to choose another.{part}".strip(), "quiet")
    return left
