"""What should I observe next?"""

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from sensiviz.analysis.information import value_of_findings
from sensiviz.ui import charts
from sensiviz.ui.analyse.overview import beside_network
from sensiviz.ui.analyse.question import Question, offer
from sensiviz.ui.markup import say
from sensiviz.wording import percent

_MOST = 14


def observe_next(question: Question) -> None:
    table = question.answer(
        "next", lambda: value_of_findings(question.beliefs, question.target, question.state)
    )
    shades = {
        str(name): (bits, f"It would tell {bits:.3g} bits.") for name, bits in table["information"].items()
    }
    with beside_network(question, shades, "The stronger its colour, the more a node would tell."):
        _answer(question, table)


def _answer(question: Question, table: pd.DataFrame) -> None:
    top, target = table[table["information"] > 0].head(_MOST), question.label(question.target)
    if top.empty:
        say(f"No node that is left to observe can move {target}.")
        return
    if question.p == 0:
        say(
            f"{question.text} is impossible under this evidence, so nothing can move it. Choose another "
            "state.",
            "notice",
        )
        return
    names, best = [question.label(name) for name in top.index], top.iloc[0]
    low, high = (
        question.beliefs.network[top.index[0]].shown_state(best[end]) for end in ("low_state", "high_state")
    )
    say(
        f"{names[0]} would tell most about {target}: {best['information']:.3g} bits. It could take "
        f"{question.text} from {percent(question.p)} to as little as {percent(best['low'])} (if "
        f"{low}) or as much as {percent(best['high'])} (if {high}).",
        "lead",
    )
    rows, height = list(range(len(top))), charts.rows_height(len(top))
    bits = [f"{value:.2g}" for value in top["information"]]
    information = go.Figure(charts.labelled_bars(top["information"], bits))
    reach = go.Figure(layout={"barmode": "overlay", "showlegend": False})
    for end, colour in (("low", charts.ORANGE), ("high", charts.BLUE)):
        hover = [
            f"{charts.plain(s)}: {charts.plain(percent(p))}"
            for s, p in zip(top[f"{end}_state"], top[end], strict=True)
        ]
        reach.add_bar(
            y=rows,
            x=100 * (top[end] - question.p),
            base=100 * question.p,
            orientation="h",
            marker_color=colour,
            hovertext=hover,
            hoverinfo="text",
        )
    reach.add_vline(100 * question.p, line_color=charts.GREY).update_xaxes(range=[0, 100], ticksuffix="%")
    left, right = st.columns(2, gap=None)
    for column, figure, axis, title in [
        (left, information, "Mutual information, in bits", "How much each would tell"),
        (right, reach, "Probability", "Where the target could go"),
    ]:
        charts.name_rows(figure, names, 22)
        with column:
            charts.draw(figure, axis, height=height, title=title)
    if len(top) < len(table):
        useful = int((table["information"] > 0).sum())
        say(
            f"Of {len(table):,} nodes left to observe, {useful:,} can move the target. The download has them "
            "all.",
            "quiet",
        )
    offer(table, "value_of_findings")
