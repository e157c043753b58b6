"""Choose a question and a target, and show the answer."""

import streamlit as st

from sensiviz.explorer.exploration import Exploration
from sensiviz.ui.analyse.deciding import choose_decision, deciding
from sensiviz.ui.analyse.likeliest import likeliest
from sensiviz.ui.analyse.numbers import numbers
from sensiviz.ui.analyse.observe_next import observe_next
from sensiviz.ui.analyse.overview import beside_network
from sensiviz.ui.analyse.pairs import MOST_NODES, open_cell, pairs
from sensiviz.ui.analyse.predictions import predictions
from sensiviz.ui.analyse.question import Question
from sensiviz.ui.analyse.scenarios import scenarios
from sensiviz.ui.analyse.why import why
from sensiviz.ui.component import findings, findings_talk
from sensiviz.ui.markup import choose_view, say
from sensiviz.ui.pickers import options, pick_node
from sensiviz.ui.visitors.visitor import Visitor

_PAIRS, _LIKELIEST = "Who influences whom", "Most probable explanation"
_DECIDING, _PREDICTIONS = "Before deciding", "How well it predicts"
_ABOUT_A_FREE_TARGET = {
    "What to observe next": observe_next,
    "Why this value": why,
    "Which numbers matter": numbers,
}


def analyse_page(visitor: Visitor, exploration: Exploration) -> None:
    beliefs = exploration.beliefs
    book = visitor.casebook
    cases = book.cases_for(beliefs.network) if book else None
    own = [_DECIDING] * bool(beliefs.network.decisions and beliefs.network.utilities)
    view = choose_view(
        "question",
        [*own, *_ABOUT_A_FREE_TARGET, _PAIRS, _LIKELIEST, "Scenarios", *[_PREDICTIONS] * (cases is not None)],
    )

    def ask() -> Question:
        return Question(exploration, beliefs, exploration.target, exploration.target_state)

    with st.container(key="sheet"):
        if beliefs.network.notices:
            say(f"What was assumed: {' '.join(beliefs.network.notices)}", "quiet")
        if beliefs.network.decisions and view not in (_DECIDING, "Scenarios"):
            say(
                "In this view, open decisions keep to the policies that are best under the present findings.",
                "quiet",
            )
        if view == _LIKELIEST:
            likeliest(ask(), visitor)
            return
        with st.container(key="asked", horizontal=True, vertical_alignment="bottom"):
            with st.container(horizontal=True, width="content"):
                if view == _DECIDING:
                    decision = choose_decision(exploration)
                elif view != _PAIRS or len(beliefs.network) > MOST_NODES:
                    _choose_target(exploration)
            question, talk = ask(), findings_talk(exploration)
            findings(
                visitor,
                talk._replace(act=lambda a: open_cell(question, a) if a["type"] == "cell" else talk.act(a)),
            )
        if view in _ABOUT_A_FREE_TARGET and question.target in beliefs.fixed:
            with beside_network(question, {}):
                say(
                    f"{question.label(question.target)} is fixed by a finding, so nothing else can move it. "
                    "Choose another target.",
                    "notice",
                )
        elif view == _DECIDING:
            deciding(question, decision)
        elif view == _PREDICTIONS and book and cases is not None:
            predictions(question, visitor, book, cases)
        elif view == _PAIRS:
            pairs(question)
        else:
            _ABOUT_A_FREE_TARGET.get(view, scenarios)(question)


def _choose_target(exploration: Exploration) -> None:
    network = exploration.network
    target, picker = exploration.target, f"target {exploration.id}"
    st.session_state[picker] = target  # a click on the picture may have changed it
    pick_node(network, "Target", picker, target, lambda: exploration.aim(st.session_state[picker]))
    key = f"state {exploration.id} {network.nodes.index(target)}"
    st.session_state.setdefault(key, exploration.target_state)
    names = options({state: network[target].shown_state(state) for state in network[target].states}, 22)
    exploration.aim(
        target, st.selectbox("State", list(names), format_func=names.__getitem__, key=key, width=200)
    )
