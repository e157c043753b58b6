"""The most probable explanation."""

import plotly.graph_objects as go
import streamlit as st

from sensiviz.analysis.explanation import most_probable_explanation
from sensiviz.decisions import drawn
from sensiviz.evidence import finding_text
from sensiviz.explorer import actions, frame
from sensiviz.explorer.update import Part, Update
from sensiviz.ui import charts
from sensiviz.ui.analyse.question import Question, offer
from sensiviz.ui.component import mount
from sensiviz.ui.markup import say
from sensiviz.ui.visitors.exchange import Talk
from sensiviz.ui.visitors.visitor import Visitor
from sensiviz.wording import from_logarithm, listed, percent

_MOST = 12


def likeliest(question: Question, visitor: Visitor) -> None:
    beliefs, exploration = question.beliefs, question.exploration
    table = question.answer("likeliest", lambda: most_probable_explanation(beliefs))
    states = {str(name): state for name, state in table["state"].items()}

    def show() -> Update:
        scene, marginals = exploration.scene, drawn(beliefs).marginals()
        data = {
            "marginals": [marginals[name].tolist() for name in scene.nodes],
            "states": [beliefs.network[n].index(states[n]) if n in states else None for n in scene.nodes],
            **frame.findings(exploration),
        }
        return Update(data, {"scene": Part(scene.id, scene.payload)})

    left, right = st.columns([3, 2])
    with left:
        mount(
            "analyse/likeliest",
            visitor,
            Talk(lambda action: actions.act(exploration, action), show),
            is_whole_page=False,
        )
    with right:
        joint, log_joint = table["joint"].iloc[0], table["log_joint"].iloc[0]
        odd = [
            finding_text(beliefs.network, name, states[name])
            for name, p in beliefs.marginals().items()
            if table["marginal"][name] < p.max() - 1e-12
        ]
        remark = (
            f"Not every marked state is the likeliest one of its own node: see {listed(odd, 3)}."
            if odd
            else "Each node is also in its own likeliest state."
        )
        chance = percent(joint) if joint >= 0.001 else from_logarithm(log_joint)
        say(
            "The marked states are the likeliest way for everything to be at once, with probability "
            f"{chance}. {remark}",
            "lead",
        )
        open_nodes = [name for name in states if name not in beliefs.fixed]
        top = table.loc[open_nodes].sort_values("marginal", kind="stable").head(_MOST)
        if len(top):
            figure = go.Figure(charts.labelled_bars(100 * top["marginal"], map(percent, top["marginal"])))
            charts.name_rows(
                figure, [finding_text(beliefs.network, name, states[name]) for name in top.index], 34
            )
            figure.update_xaxes(range=[0, 100], ticksuffix="%")
            charts.draw(
                figure,
                "Its own probability",
                height=charts.rows_height(len(top)),
                title="The least certain of the marked states",
            )
        offer(table, "most_probable_explanation")
