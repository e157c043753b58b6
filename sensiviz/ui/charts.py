"""What all plotly charts share."""

from collections.abc import Sequence
from html import escape
from typing import Any

import streamlit as st

from sensiviz.drawing.shortening import told_apart
from sensiviz.wording import shortened

VIOLET, BLUE, ORANGE, GREY = "#8570e6", "#2f8de4", "#e8830c", "#8a8fa0"
CONFIG = {"displayModeBar": False, "showSendToCloud": False}


def pale(colour: str, alpha: float) -> str:
    return "rgba({}, {}, {}, {})".format(*bytes.fromhex(colour[1:]), alpha)


def plain(text: str, most: int = 200) -> str:
    """Text that plotly will not read as markup, with its middle cut out if it is long."""
    return escape(shortened(text, most), quote=False)


def name_rows(figure: Any, names: Sequence[str], most: int = 44) -> None:
    """Label y = 0, 1, … from the top. As categories, equal names would merge and numerals would be sorted."""
    ticks = [plain(name) for name in told_apart(names, most)]
    figure.update_yaxes(
        tickvals=list(range(len(names))),
        ticktext=ticks,
        range=[len(names) - 0.4, -0.6],
        showgrid=False,
        zeroline=False,
    )


def styled(figure: Any, x_title: str, y_title: str, height: int) -> Any:
    figure.update_layout(
        xaxis_title=x_title,
        yaxis_title=y_title,
        height=height,
        margin={"l": 10, "r": 45, "t": 25, "b": 10},
        legend={"orientation": "h", "y": 1.02, "yanchor": "bottom", "font_size": 14},
        dragmode=False,
    )
    return figure


def draw(figure: Any, x_title: str, y_title: str = "", height: int = 400) -> None:
    styled(figure, x_title, y_title, height).update_xaxes(tickfont_size=14).update_yaxes(tickfont_size=14)
    st.plotly_chart(figure, config=CONFIG)


def rows_height(rows: int) -> int:
    return 120 + rows * (38 if rows < 8 else 27)
