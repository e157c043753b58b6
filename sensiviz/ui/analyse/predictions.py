"""How well does the network predict the target in the open cases?"""

from functools import partial
from math import inf

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from sensiviz.cases.judging import HELD_OUT, Judgement, judged
from sensiviz.cases.predicting import predict, with_notes
from sensiviz.errors import SensivizError
from sensiviz.evidence import finding_text
from sensiviz.explorer.casebook import Casebook
from sensiviz.explorer.csv_file import csv_text
from sensiviz.network import Network
from sensiviz.ui import charts
from sensiviz.ui.analyse.question import Question
from sensiviz.ui.markup import element, say, table, write
from sensiviz.ui.visitors.jobs import Job
from sensiviz.ui.visitors.visitor import Visitor
from sensiviz.ui.waiting import wait_for
from sensiviz.wording import counted, percent


def predictions(question: Question, visitor: Visitor, book: Casebook, cases: pd.DataFrame) -> None:
    network, target = question.beliefs.network, question.target
    maker = book.made[1] if book.made and book.came_from_them(network) else None
    key = network, target, repr(book.corrections)
    if (last := visitor.jobs.get("judge")) is None or last[0] != key:
        if last:
            last[1].is_stopped = True
        last = visitor.jobs["judge"] = key, Job(partial(judged, network, cases, target, maker))
    wait_for(job := last[1])
    try:
        found: Judgement = job.result()
    except SensivizError as error:
        say(f"{error} So there is nothing to judge the predictions by.", "notice")
    else:
        _summary(question, found, maker is not None)
        if job.is_stopped:
            say("The work was stopped early, so these figures are rough.", "notice")
        left, right = st.columns(2, gap="large")
        with left:
            _confusion(question, found)
        with right:
            _calibration(question, found)
    st.download_button(
        "Download every case’s prediction",
        lambda: csv_text(_table(network, cases, target, book)).encode(),
        "predictions.csv",
        "text/csv",
        on_click="ignore",
        icon=":material/download:",
    )


def _table(network: Network, cases: pd.DataFrame, target: str, book: Casebook) -> pd.DataFrame:
    """With each case's row in the file, and what it says of the target."""
    heads = {state: f"P({finding_text(network, target, state)})" for state in network[target].states}
    table = with_notes(predict(network, cases, target).rename(columns=heads))
    if target in cases:
        table.insert(0, f"{network[target].shown} was", cases[target].to_numpy(object))
    return table.set_axis(book.sheet.cells.index.rename("row"))


def _summary(question: Question, found: Judgement, is_held_out: bool) -> None:
    right = found.confusion.to_numpy().trace() / found.cases
    loss = "infinite, as it ruled out what happened" if found.loss == inf else f"{found.loss:.3f} bits a case"
    prior = "an infinite one" if found.prior_loss == inf else f"{found.prior_loss:.3f}"
    say(
        f"It gets {question.label(question.target)} right in {percent(right)} of {found.cases:,.10g} cases, "
        "against "
        f"{percent(found.prior_right)} for always naming the likeliest state. Its log loss is {loss}, "
        "against "
        f"{prior} for the prior; lower is better.",
        "lead",
    )
    how = (
        f"The network came from these cases, so it was made again without about {HELD_OUT:.0%} of them, and "
        "judged on those."
        if is_held_out
        else "All the cases count. If the network was made from them, these figures flatter it."
    )
    left_out = f" Left out as impossible or unreadable: {counted(round(found.left_out), 'case')}." * bool(
        found.left_out
    )
    say(f"{how} Each is predicted from its own other values, without your findings.{left_out}", "quiet")


def _confusion(question: Question, found: Judgement) -> None:
    titles = question.beliefs.network[question.target].shown_states
    rows = [
        [title, *(f"{n:,.10g}" for n in row)]
        for title, row in zip(titles, found.confusion.to_numpy(), strict=True)
    ]
    write(
        element("h3", "Confusion matrix"),
        table(["It was", *titles], rows, [("", 1), ("Predicted", len(titles))]),
    )


def _calibration(question: Question, found: Judgement) -> None:
    own = found.calibration[found.calibration["state"] == question.state]
    figure = go.Figure(layout={"showlegend": False})
    figure.add_scatter(
        x=[0, 100], y=[0, 100], mode="lines", line={"color": charts.GREY, "dash": "dot"}, hoverinfo="skip"
    )
    figure.add_scatter(
        x=100 * own["predicted"],
        y=100 * own["seen"],
        mode="markers",
        marker={"color": charts.VIOLET, "size": 6 + 18 * (own["cases"] / own["cases"].max()) ** 0.5},
        customdata=own["cases"],
        hovertemplate="%{customdata:,} cases: predicted %{x:.1f}%, seen %{y:.1f}%<extra></extra>",
        cliponaxis=False,
    )
    figure.update_xaxes(ticksuffix="%").update_yaxes(ticksuffix="%")
    charts.draw(figure, "Predicted", "Seen", height=300, title=f"Calibration for {question.text}")
    say("On the dotted line, it happens as often as predicted. A larger dot has more cases.", "quiet")
