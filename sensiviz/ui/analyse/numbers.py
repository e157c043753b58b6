"""Which numbers in the model matter?"""

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from sensiviz import typed
from sensiviz.analysis.parameters import Entry, changes, curve, parameter_sensitivities
from sensiviz.errors import InvalidArgument
from sensiviz.evidence import finding_text
from sensiviz.ui import charts
from sensiviz.ui.analyse.overview import beside_network
from sensiviz.ui.analyse.question import Question, offer
from sensiviz.ui.markup import element, say, table, write
from sensiviz.wording import percent, points, precise_percent, signed

_IN_TORNADO, _TO_CHOOSE_FROM, _CHANGES = 8, 500, 5
_SPREADS, _USUAL_SPREAD = (1, 2, 5, 10, 20, 50), 10


def numbers(question: Question) -> None:
    spread = st.session_state.get("spread", _USUAL_SPREAD) / 100  # its slider is drawn after the picture
    entries = question.answer(
        "numbers",
        lambda: parameter_sensitivities(question.beliefs, question.target, question.state, spread),
        spread,
    )
    live = entries[entries["derivative"] != 0]
    swings = (live["raised"] - live["lowered"]).abs().groupby(level="node").max()
    shades = {
        str(name): (swing, f"One entry of its table can swing the target by {points(swing)[1:]} points.")
        for name, swing in swings.items()
    }
    with beside_network(question, shades, "The stronger its colour, the more a node’s table matters."):
        if live.empty:
            say(f"Under this evidence, no single number in the tables can move {question.text}.")
            return
        say(_summary(question, live), "lead")
        st.select_slider("Move each entry by, in points", _SPREADS, _USUAL_SPREAD, key="spread", width=300)
        _tornado(question, live)
        offer(entries, "parameter_sensitivities")
    left, right = st.columns([11, 9], gap="large")
    with left:
        _curve(question, live)
    with right:
        _goal(question, live)


def _name(question: Question, entry: Entry) -> str:
    network, (name, rest, state) = question.beliefs.network, entry
    given, parents = [], network[name].parents
    for parent, following in zip(parents, (*(f", {p}=" for p in parents[1:]), ""), strict=False):
        rest = rest.removeprefix(f"{parent}=")
        own = next(
            s for s in network[parent].states if (rest.startswith(s + following) if following else rest == s)
        )
        given.append(finding_text(network, parent, own))
        rest = rest[len(own) + 2 :]
    return f"P({finding_text(network, name, state)}{' | ' * bool(given)}{', '.join(given)})"


def _one_a_row(entries: pd.DataFrame) -> pd.DataFrame:
    """The entries of one row move together, and between two states they are mirror images."""
    return entries.iloc[(~entries.index.to_frame().duplicated(["node", "given"]).to_numpy()).nonzero()[0]]


def _summary(question: Question, live: pd.DataFrame) -> str:
    top = live.iloc[0]
    return (
        f"{question.text} is most sensitive to {_name(question, live.index[0])}, now "
        f"{precise_percent(top['value'], 4)}: at first it moves by {signed(top['derivative'])} points for "
        "each point that this rises."
    )


def _tornado(question: Question, live: pd.DataFrame) -> None:
    swing = (live["raised"] - live["lowered"]).abs().round(12).to_numpy()
    top = _one_a_row(live.iloc[(-swing).argsort(kind="stable")]).head(_IN_TORNADO)
    names = [_name(question, entry) for entry in top.index]
    figure = go.Figure(layout={"barmode": "overlay"})
    for column, name, colour in (
        ("lowered", "Entry lowered (−)", charts.GREY),
        ("raised", "Entry raised (+)", charts.VIOLET),
    ):
        hover = [charts.plain(f"{n} {column}: {percent(p)}") for n, p in zip(names, top[column], strict=True)]
        figure.add_bar(
            y=list(range(len(top))),
            x=100 * (top[column] - question.p),
            base=100 * question.p,
            orientation="h",
            name=name,
            marker_color=colour,
            hovertext=hover,
            hoverinfo="text",
        )
    charts.name_rows(figure, names)
    halves = ([charts.plain(part, 52) for part in name.split(" | ", 1)] for name in names)
    figure.update_yaxes(ticktext=[" |<br>".join(parts) for parts in halves])
    figure.add_vline(100 * question.p, line_color=charts.GREY).update_xaxes(ticksuffix="%")
    charts.draw(
        figure,
        "The target",
        height=130 + 42 * len(top),
        title=f"The entries that can move {question.text} most",
    )
    say(
        "The chart ranks by the whole move, so its order can differ from that of the first slopes. It has "
        "the widest entry of each row, whose other entries keep their proportions.",
        "quiet",
    )


def _curve(question: Question, live: pd.DataFrame) -> None:
    names = {entry: _name(question, entry) for entry in live.index[:_TO_CHOOSE_FROM]}
    entry = st.selectbox("The exact curve for one entry", list(names), format_func=names.__getitem__)
    line = curve(live, question.p, entry)
    figure = go.Figure(layout={"showlegend": False})
    hover = "entry %{x:.3g}%, target %{y:.3g}%<extra></extra>"
    figure.add_scatter(
        x=100 * line.index, y=100 * line["probability"], line_color=charts.VIOLET, hovertemplate=hover
    )
    now = 100 * live["value"][entry]
    figure.add_scatter(
        x=[now],
        y=[100 * question.p],
        mode="markers+text",
        text=["now"],
        textposition="top center",
        marker={"color": charts.VIOLET, "size": 11},
        cliponaxis=False,
        hovertemplate=hover,
    )
    figure.update_xaxes(ticksuffix="%").update_yaxes(ticksuffix="%")
    charts.draw(
        figure, "The entry", "The target", height=240, title=f"{question.text}, as that entry changes"
    )
    offer(line, "parameter_curve", "Download the curve")


def _goal(question: Question, live: pd.DataFrame) -> None:
    text = st.text_input("Bring the target to, in percent", placeholder="Type a value", width=300)
    if not text.strip():
        return
    try:
        goal = typed.probability(text)
    except InvalidArgument as error:
        say(str(error), "notice")
        return
    if understood := typed.as_understood(text, goal):
        say(understood, "quiet")
    found, aim = changes(live, question.p, goal), f"{question.text} to {100 * goal:.6g}%"
    if found.empty:
        say(f"No change to a single entry brings {aim}.")
        return
    top = _one_a_row(found).head(_CHANGES)
    rows = [
        [_name(question, entry), precise_percent(old, 4), precise_percent(new, 4)]
        for entry, old, new in zip(top.index, top["value"], top["new_value"], strict=True)
    ]
    write(
        element("p", "To bring {}, the smallest single change takes {} from {} to {}.".format(aim, *rows[0])),
        table(["Any one of these will do", "From", "To"], rows),
    )
    offer(found, "smallest_changes", "Download the changes")
