"""What all plotly charts share."""

from collections.abc import Iterable, Sequence
from typing import Any

import plotly.graph_objects as go
import streamlit as st

from sensiviz.drawing.shortening import told_apart
from sensiviz.drawing.traces import BLUE, GREY, ORANGE, VIOLET, pale, plain
from sensiviz.ui.markup import element, write
from sensiviz.ui.navigation import current_visitor

__all__ = ["BLUE", "GREY", "ORANGE", "VIOLET", "pale", "plain"]

CONFIG = {"displayModeBar": False, "showSendToCloud": False}


def screen_width() -> int:
    return current_visitor().screen


def grown(size: float) -> int:
    """A size for a laptop, grown with the screen as the text around it is."""
    return round(size * min(max(screen_width() / 1560, 1), 1.5))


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
        height=grown(height),
        font_size=grown(13),
        xaxis_title_font_size=grown(14),
        yaxis_title_font_size=grown(14),
        margin={"l": 10, "r": 45, "t": 25, "b": 10},
        legend={"orientation": "h", "y": 1.02, "yanchor": "bottom", "font_size": grown(14)},
        dragmode=False,
    )
    return figure


def draw(figure: Any, x_title: str, y_title: str = "", height: int = 400, title: str = "") -> None:
    if title:
        write(element("h3", title))
    styled(figure, x_title, y_title, height).update_xaxes(tickfont_size=grown(14)).update_yaxes(
        tickfont_size=grown(14)
    )
    st.plotly_chart(figure, config=CONFIG)


def rows_height(rows: int) -> int:
    return 120 + rows * (38 if rows < 8 else 27)


def labelled_bars(values: Iterable[float], texts: Iterable[str]) -> go.Bar:
    """For y = 0, 1, …"""
    x = list(values)
    look = {"marker_color": VIOLET, "textposition": "outside", "cliponaxis": False, "hoverinfo": "skip"}
    return go.Bar(y=list(range(len(x))), x=x, text=[*map(plain, texts)], orientation="h", **look)
