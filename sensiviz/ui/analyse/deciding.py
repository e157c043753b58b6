"""What is it worth to find out before a decision, and how near is the choice to flipping?"""

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from sensiviz.decisions import DecisionBeliefs
from sensiviz.decisions.advice import verdict
from sensiviz.decisions.information import value_of_information
from sensiviz.decisions.turning import flips
from sensiviz.evidence import finding_text
from sensiviz.explorer.exploration import Exploration
from sensiviz.ui import charts
from sensiviz.ui.analyse.question import Question, offer
from sensiviz.ui.markup import element, say, table, write
from sensiviz.ui.pickers import options
from sensiviz.wording import listed, percent, utility

_MOST = 12


def choose_decision(exploration: Exploration) -> str | None:
    """One that is still open."""
    network = exploration.network
    names = options({n: network[n].shown for n in network.decisions if n not in exploration.beliefs.cut})
    key = f"decision {exploration.id}"
    return st.selectbox("Decision", list(names), format_func=names.__getitem__, key=key, width=270)


def deciding(question: Question, decision: str | None) -> None:
    beliefs = question.beliefs
    if decision is None:
        say("Every decision has been taken. Remove one from the findings to reopen it.", "notice")
        return
    assert isinstance(beliefs, DecisionBeliefs)
    values, turns = question.answer(
        "deciding", lambda: (value_of_information(beliefs, decision), flips(beliefs, decision)), decision
    )
    best, depends_on = verdict(beliefs, decision)
    choice = (
        f"is {_choice(question, decision, best)}"
        if best
        else f"depends on {listed([*map(question.label, depends_on)]) or 'the earlier choices'}"
    )
    say(
        f"The best option for {question.label(decision)} {choice}. The expected utility is "
        f"{utility(beliefs.expected_utility)}.",
        "lead",
    )
    left, right = st.columns(2, gap="large")
    with left:
        _worth(question, decision, values)
    with right:
        _margins(question, decision, turns)


def _choice(question: Question, decision: str, best: list[str]) -> str:
    titles = [f"“{question.beliefs.network[decision].shown_state(state)}”" for state in best]
    return listed(titles, last="or") + ", in a tie" * (len(best) > 1)


def _worth(question: Question, decision: str, values: pd.DataFrame) -> None:
    write(element("h3", "What it is worth to find out first"))
    top = values[values["value"] > 0].head(_MOST)
    if top.empty:
        say("Nothing more that could be seen first would raise the expected utility.")
        return
    say(
        f"Seeing {question.label(top.index[0])} before {question.label(decision)} would add "
        f"{utility(top['value'].iloc[0])}. That is the most that it is worth paying to know it for certain."
    )
    figure = go.Figure(charts.labelled_bars(top["value"], [*map(utility, top["value"])]))
    charts.name_rows(figure, [*map(question.label, top.index)], 24)
    charts.draw(figure, "Gain in expected utility", height=charts.rows_height(len(top)))
    say(
        "Each is for that observation alone, so they do not add up. What the decision affects cannot be "
        "seen first.",
        "quiet",
    )
    offer(values, "value_of_information")


def _margins(question: Question, decision: str, turns: pd.DataFrame) -> None:
    write(element("h3", "How far a probability can move"))
    if turns.empty:
        say("No one probability, set anywhere from 0% to 100%, changes this choice.")
        return
    rows = [
        [
            finding_text(question.beliefs.network, *entry),
            percent(p),
            f"{'above' if at > p else 'below'} {percent(at)}",
            _choice(question, decision, best) + (f" if {_all_of(question, when)}" if when else ", always"),
        ]
        for entry, (p, at, best, when) in zip(turns.index, turns.head(_MOST).to_numpy(), strict=False)
    ]
    say("The nearest flip: {} is at {}, and the choice changes {}.".format(*rows[0]))
    write(table(["Probability of", "Now", "Flips", "Best then"], rows))
    say("Each is set as by dragging its bar, with everything else following.", "quiet")
    offer(
        turns.assign(
            best=turns["best"].map(" or ".join), when=[_all_of(question, when) for when in turns["when"]]
        ),
        "flips",
    )


def _all_of(question: Question, seen: dict[str, str]) -> str:
    return " and ".join(finding_text(question.beliefs.network, *item) for item in seen.items())
