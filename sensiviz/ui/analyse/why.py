"""Why is it this value?"""

import math

import pandas as pd
import plotly.graph_objects as go

from sensiviz.analysis.effects import conflict, finding_effects
from sensiviz.evidence import finding_text
from sensiviz.ui import charts
from sensiviz.ui.analyse.overview import beside_network
from sensiviz.ui.analyse.question import Question, offer
from sensiviz.ui.markup import say
from sensiviz.wording import NEGLIGIBLE, from_logarithm, percent, points

_MOST = 14
_WORTH_A_WARNING = math.log2(1.2)


def why(question: Question) -> None:
    beliefs = question.beliefs
    if not beliefs.evidence:
        with beside_network(question, {}):
            say(
                f"{question.text} is at its prior, {percent(question.p)}. Make some findings on the Explore "
                "page to see what each adds."
            )
        return
    table, clash = question.answer(
        "why", lambda: (finding_effects(beliefs, question.target, question.state), conflict(beliefs))
    )
    shades = {
        str(name): (effect, f"On top of the others it moves the target by {points(effect)} points.")
        for name, effect in table["effect"].dropna().items()
        if abs(effect) > NEGLIGIBLE
    }
    meaning = "A finding is blue if it counts for the target, and orange if against."
    with beside_network(question, shades, meaning, is_signed=True):
        _answer(question, table, clash)


def _answer(question: Question, table: pd.DataFrame, clash: float) -> None:
    beliefs = question.beliefs
    say(_summary(question, table), "lead")
    if clash > _WORTH_A_WARNING:
        times = from_logarithm(clash * math.log(2))
        say(
            f"These findings conflict: together they are {times} times less likely than if they were "
            "unrelated. One may be wrong, or the case may be rare.",
            "notice",
        )

    top = table.head(_MOST)
    figure = go.Figure()
    for column, name, alpha in [
        ("effect", "Added to all the others", 1.0),
        ("effect_alone", "Alone", 0.4),
    ]:
        effects = top[column].fillna(0).to_numpy(float)
        figure.add_bar(
            y=list(range(len(top))),
            x=100 * effects,
            orientation="h",
            showlegend=False,
            marker={
                "color": [
                    charts.pale(charts.BLUE if effect > 0 else charts.ORANGE, alpha) for effect in effects
                ],
            },
            text=[
                "the others need it" if pd.isna(effect) else charts.plain(points(effect))
                for effect in top[column]
            ],
            textposition="outside",
            cliponaxis=False,
            hoverinfo="skip",
        )
        # The bars have two colours, so the legend shows only how strong each kind is drawn.
        figure.add_scatter(
            x=[None],
            y=[None],
            name=name,
            mode="markers",
            marker={"color": charts.pale(charts.GREY, alpha), "symbol": "square", "size": 14},
        )
    charts.name_rows(figure, [_finding(question, name) for name in top.index])
    widest = 1.15 * max(abs(x) for trace in figure.select_traces({"type": "bar"}) for x in trace.x) or 1
    figure.add_vline(0, line_color=charts.GREY).update_xaxes(range=[-widest, widest])
    charts.draw(
        figure,
        "← against      Effect on the target, in points      for →",
        height=140 + 48 * len(top),
        title=f"What each finding does to {question.text}",
    )

    scale = ", with each likelihood at the scale that it was given" * any(
        e.kind in ("weigh", "shift") for e in beliefs.evidence.values()
    )
    if beliefs.cut:
        say("Interventions stay in force when another finding is taken alone.", "quiet")
    rest = f" The download has all {len(table):,} findings." * (len(top) < len(table))
    say(
        f"{'The expected weight of the findings' if scale else 'P(findings)'} = "
        f"{from_logarithm(beliefs.log_evidence)}{scale}.{rest}"
    )
    offer(table, "finding_effects")


def _finding(question: Question, node: str) -> str:
    return finding_text(question.beliefs.network, node, question.beliefs.evidence[node])


def _summary(question: Question, table: pd.DataFrame) -> str:
    prior = question.beliefs.given({})[question.target][question.state]
    sentences = [f"{question.text} is at {percent(question.p)}, against {percent(prior)} with no findings."]
    effects = table["effect"].dropna()
    for side, chosen in (("for", effects[effects > NEGLIGIBLE]), ("against", effects[effects < -NEGLIGIBLE])):
        if len(chosen):
            sentences.append(
                f"{_finding(question, chosen.index[0])} counts most {side} it ({points(chosen.iloc[0])} "
                "points)."
            )
    if len(sentences) == 1:
        sentences.append("Leaving out any one finding would not change it.")
    return " ".join(sentences)
