"""The view of both approximations: fading with distance (Theorem 1), and error against cost (BN(r))."""

import math
from collections.abc import Mapping
from typing import Any

import plotly.graph_objects as go
import streamlit as st

from sensiviz.analysis.costs import Tradeoff, tradeoffs
from sensiviz.analysis.fading import Echo, fading
from sensiviz.explorer.algorithm.study import Study
from sensiviz.tree import SensitivityTree
from sensiviz.tree.approximate import Approximation
from sensiviz.ui.algorithm.controls import findings_or_example, pick_node
from sensiviz.ui.charts import BLUE, GREY, ORANGE, VIOLET, draw, plain
from sensiviz.ui.markup import element, say, table, write
from sensiviz.wording import counted, points, precise_percent

_EPSILONS = (0.5, 0.2, 0.1, 0.05, 0.01, 0.001, 0.0001)
_FAINTEST = 1e-12


def plots_view(study: Study, tree: SensitivityTree, findings: Mapping[str, str]) -> None:
    used, text = findings_or_example(study, findings)
    say(f"Given {text}.", "quiet")
    left, right = st.columns(2, gap="large")
    with left:
        _theorem(study, tree, used)
    with right:
        write(element("h3", "Error against cost as the rank falls"))
        with st.spinner("Building BN(r) for each rank…"):
            found = study.remember("tradeoffs", tuple(used.items()), lambda: tradeoffs(tree, used))
        say(_about_ranks(found))
        if len(found) > 1:
            draw(
                _tradeoff_figure(found), "Multiplications in Figure 1", "Largest error, in points", height=420
            )


def _theorem(study: Study, tree: SensitivityTree, findings: Mapping[str, str]) -> None:
    write(element("h3", "How a change fades with distance"))
    with st.container(horizontal=True, gap="medium"):
        free = (name for name in reversed(tree.network.nodes) if name not in findings)
        first = next(free, study.query) if study.query in findings else study.query
        study.query = pick_node(study, "Query node", first)
        st.session_state.setdefault("epsilon", study.epsilon)
        study.epsilon = st.select_slider(
            "Allowed relative error, ε", _EPSILONS, format_func=str, key="epsilon"
        )
    node = tree.network[study.query]
    echoes = study.remember("fading", node.name, lambda: fading(tree, node.name))
    answer = tree.approximate(node.name, findings, study.epsilon)
    figure = _fading_figure(tree, echoes, answer, findings)
    draw(figure, "Links away in the tree", "Sensitivity of the query to it", height=290)
    rows = zip(
        node.shown_states,
        answer.lower,
        answer.estimate,
        answer.upper,
        tree.query(node.name, findings),
        strict=True,
    )
    write(
        element("p", _about_theorem(answer)),
        table(
            [node.shown, "At least", "Estimate", "At most", "Exact"],
            [[state, *(precise_percent(round(p, 10), 4) for p in numbers)] for state, *numbers in rows],
        ),
        element(
            "p",
            "The plot shows sensitivities before any finding, and leaves out those of zero. α is the largest "
            "between neighbours in the tree, either way round, and η is the least p (1 − p) of any state.",
            "quiet",
        ),
    )


def _about_theorem(answer: Approximation) -> str:
    figures = f"α = {answer.alpha:.6g} and η = {answer.eta:.3g}"
    if answer.conditions_hold:
        theorem = f"Theorem 1 applies, with {figures}: its radius is {answer.radius}."
    elif answer.radius is None:
        theorem = f"Theorem 1 needs α below 1 and η above 0, but here {figures}, so it gives no radius."
    else:
        theorem = "Theorem 1 is for trees of two-state nodes, so it gives no radius here."
    reach = counted(answer.reach, "link")
    return f"{theorem} To certify the interval below, it was enough to hear findings up to {reach} away."


def _fading_figure(
    tree: SensitivityTree, echoes: list[Echo], answer: Approximation, findings: Mapping[str, str]
) -> Any:
    figure = go.Figure()
    furthest = max(echo.distance for echo in echoes)
    # A radius far beyond the tree would squeeze every node against the axis; the text gives it anyway.
    radius = answer.radius if answer.conditions_hold and (answer.radius or 0) < 5 * furthest + 20 else None
    end = max(furthest, answer.reach, radius or 0, 1)
    if answer.conditions_hold and answer.alpha**end > 0:
        bound = [answer.alpha**d for d in (0, end)]
        figure.add_scatter(x=[0, end], y=bound, mode="lines", name="α to the distance", line={"color": GREY})
    for name, colour, shape, observed in [
        ("Node", BLUE, "circle", False),
        ("Observed node", VIOLET, "diamond", True),
    ]:
        some = [e for e in echoes if (e.node in findings) == observed and e.strength > _FAINTEST]
        figure.add_scatter(
            x=[echo.distance for echo in some],
            y=[echo.strength for echo in some],
            text=[plain(tree.network[echo.node].shown) for echo in some],
            hovertemplate="%{text}: %{y:.3g}<extra></extra>",
            mode="markers",
            name=name,
            marker={"color": colour, "size": 11, "symbol": shape},
        )
    for name, distance, dash, colour in [
        ("Certified reach", answer.reach, "dot", VIOLET),
        ("Theorem’s radius", radius, "dash", ORANGE),
    ]:
        if distance is not None:
            figure.add_vline(
                distance, line={"color": colour, "dash": dash, "width": 2}, name=name, showlegend=True
            )
    figure.update_xaxes(range=[-0.04 * end, 1.04 * end], dtick=1 if end <= 20 else None)
    decades = -math.log10(min(min(trace.y, default=1) for trace in figure.data))
    ticks = {"dtick": math.ceil(decades / 6)} if decades > 2 else {"tickvals": [0.01, 0.03, 0.1, 0.3, 1]}
    return figure.update_yaxes(
        type="log", exponentformat="power", range=[-max(decades, 1) * 1.08, 0.2], **ticks
    )


def _about_ranks(found: list[Tradeoff]) -> str:
    text = f"BN(r) keeps every prior, and at most rank r on a link. It is exact at rank {found[-1].rank}."
    if found[-1].rank == 0:
        return "No node of this tree depends on another, so there is no rank to give up."
    if found[-1].rank == 1:
        return f"{text} Only rank 0 is lower, where nothing moves. The houseplant sample has more to give up."
    lower = found[len(found) // 2]
    return (
        f"{text} At rank {lower.rank} it takes {lower.multiplications / found[-1].multiplications:.0%} of "
        f"the multiplications, and the largest error in a probability is {points(lower.error)[1:]} points."
    )


def _tradeoff_figure(found: list[Tradeoff]) -> Any:
    many = len(found) > 4
    found = found[1:] if many else found  # rank 0 costs next to nothing, and would stretch a logarithmic axis
    figure = go.Figure(layout={"showlegend": False})
    figure.add_scatter(
        x=[point.multiplications for point in found],
        y=[100 * point.error for point in found],
        text=[f"r = {point.rank}" if k < 5 or k == len(found) - 1 else "" for k, point in enumerate(found)],
        hovertext=[f"r = {point.rank}" for point in found],
        hovertemplate="%{hovertext}: %{x:,} multiplications, %{y:.3g} points<extra></extra>",
        mode="lines+markers+text",
        textposition="top right",
        cliponaxis=False,
        marker={"color": BLUE, "size": 10},
    )
    figure.update_xaxes(type="log" if many else "linear", minorloglabels="complete", nticks=6)
    return figure.update_yaxes(rangemode="tozero")
