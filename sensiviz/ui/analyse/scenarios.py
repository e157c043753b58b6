"""Scenarios side by side."""

import plotly.graph_objects as go
import streamlit as st

from sensiviz.analysis.comparison import compare
from sensiviz.decisions.beliefs import TooEarly
from sensiviz.errors import ImpossibleEvidence
from sensiviz.evidence import clash_text, finding_text
from sensiviz.ui import charts
from sensiviz.ui.analyse.question import Question, offer
from sensiviz.ui.markup import say, table, write
from sensiviz.wording import listed, percent, utility

_MOST_ROWS = 120


def scenarios(question: Question) -> None:
    beliefs, kept = question.beliefs, question.exploration.scenarios
    shown = dict(kept)
    for name, evidence in (("Present findings", beliefs.evidence), ("No findings", {})):
        if evidence not in shown.values():
            shown[name + " (not kept)" * (name in shown)] = evidence
    key = tuple((name, tuple(evidence.items())) for name, evidence in shown.items())
    try:
        found = question.answer(
            "scenarios", lambda: compare({n: beliefs.given(e) for n, e in shown.items()}), key
        )
    except (ImpossibleEvidence, TooEarly) as error:  # the network has been edited since it was kept
        fault = clash_text(beliefs.network, error) if isinstance(error, ImpossibleEvidence) else error
        say(
            f"A scenario no longer fits this network: {fault} Forget it on the Explore page.",
            "notice",
        )
        return
    target = found.iloc[found.index.tolist().index((question.target, question.state))]
    if len(shown) > 1 and target.max() - target.min() > 1e-12:
        say(
            f"{question.text} is highest under “{target.idxmax()}”, at {percent(target.max())}, and lowest "
            f"under “{target.idxmin()}”, at {percent(target.min())}.",
            "lead",
        )
    else:
        say(f"{question.text} is {percent(target.max())} in every scenario.", "lead")
    if beliefs.network.utilities:
        worth = [f"{utility(beliefs.given(e).expected_utility)} under “{name}”" for name, e in shown.items()]
        say(f"The expected utility is {listed(worth, 22)}.")
    if not kept:
        say(
            "On the Explore page, name a set of findings under Scenarios to keep it, and it appears here.",
            "quiet",
        )

    left, right = st.columns([2, 3], gap="large")
    with left:
        figure = go.Figure(charts.labelled_bars(100 * target, map(percent, target)))
        charts.name_rows(figure, list(shown), 28)
        figure.update_xaxes(range=[0, 100], ticksuffix="%")
        charts.draw(
            figure,
            "Probability",
            height=charts.rows_height(len(shown)),
            title=f"{question.text}, by scenario",
        )
        offer(found, "scenarios")
    with right:
        gaps = (found.max(axis=1) - found.min(axis=1)).groupby(level=0, sort=False).transform("max").round(12)
        top = found.iloc[(-gaps.to_numpy()).argsort(kind="stable")[:_MOST_ROWS]]
        rows = [
            [finding_text(beliefs.network, *entry), *map(percent, row)]
            for entry, row in zip(top.index, top.to_numpy(), strict=True)
        ]
        write(table(["Nodes that differ most come first", *shown], rows))
        if len(top) < len(found):
            say(f"These are {len(top)} of {len(found):,} states. The download has them all.", "quiet")
