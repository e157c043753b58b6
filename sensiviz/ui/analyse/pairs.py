"""Who influences whom?"""

import numpy as np
import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from sensiviz.analysis.influence import influences
from sensiviz.analysis.information import value_of_findings
from sensiviz.explorer.actions import Action
from sensiviz.explorer.inspection import matrix_inspection
from sensiviz.ui import charts
from sensiviz.ui.analyse.question import Question, offer
from sensiviz.ui.markup import element, say, table, write
from sensiviz.ui.pickers import pick_node

MOST_NODES = 80
_HEIGHT = 560


def pairs(question: Question) -> None:
    network = question.beliefs.network
    strengths = question.answer("pairs", lambda: influences(question.beliefs, _nodes(question)))
    names, values = strengths.index.tolist(), strengths.to_numpy() * (1 - np.eye(len(strengths)))
    i, j = np.unravel_index(values.argmax(), values.shape) if values.any() else (1, 0)
    keys = _keys(question)
    if len(names) < 2:
        say("This network has one node with states, so there are no pairs.")
        return
    left, right = st.columns([2, 1], gap="large")
    with right:
        say(
            f"The strongest influence is that of {question.label(names[j])} on {question.label(names[i])}: "
            f"it can move up to {100 * values[i, j]:.1f} points. Click a cell for its matrix."
            if values.any()
            else "Under this evidence, no node can move another.",
            "lead",
        )
        source = pick_node(network, "A change in", keys[0], names[j])
        moved = pick_node(network, "moves", keys[1], names[i])
        _matrix(question, source, moved)
        if len(network) > MOST_NODES:
            say(
                f"The map has the target and {len(names) - 1} other nodes, chosen by what they tell about "
                "it.",
                "quiet",
            )
        offer(strengths, "influences")
    with left:
        figure = _heat_map(question, strengths, source, moved)
        st.plotly_chart(figure, key="heat_map", config=charts.CONFIG)


def open_cell(question: Question, action: Action) -> None:
    """Show the matrix of the pair whose cell was clicked."""
    names = _nodes(question)
    ends = [names[action[axis]] for axis in "xy" if action[axis] in range(len(names))]
    st.session_state.update(zip(_keys(question), ends, strict=False))


def _keys(question: Question) -> list[str]:
    return [f"{end} {question.exploration.id}" for end in ("source", "moved")]


def _nodes(question: Question) -> list[str]:
    network = question.beliefs.network
    if len(network) <= MOST_NODES:
        return list(question.beliefs.marginals())
    chosen = {question.target, *value_of_findings(question.beliefs, question.target).index[: MOST_NODES - 1]}
    return [name for name in network if name in chosen]


def _heat_map(question: Question, strengths: pd.DataFrame, source: str, moved: str) -> go.Figure:
    names, size = strengths.index.tolist(), len(strengths)
    labels = [question.label(name) for name in names]
    values = 100 * strengths.to_numpy()
    fixed = np.array([name in question.beliefs.fixed for name in names])
    blank = np.eye(size, dtype=bool) | fixed | fixed[:, None]
    figure = go.Figure(layout={"showlegend": False})
    figure.add_heatmap(
        z=np.where(blank, np.nan, values).astype(np.float32),
        zmin=0,
        zmax=100,
        colorscale=[
            (at, charts.pale(charts.VIOLET, alpha)) for at, alpha in ((0, 0.07), (0.25, 0.42), (1, 0.9))
        ],
        colorbar={"title": "points", "thickness": 12},
        texttemplate="%{z:.0f}" if size <= 14 else "",
        xgap=1,
        ygap=1,
        hovertemplate="%{x} moves %{y} by up to %{z:.1f} points<extra></extra>",
        hoverongaps=False,
    )
    if source in names and moved in names:
        x, y = names.index(source), names.index(moved)
        figure.add_shape(
            type="rect",
            x0=x - 0.5,
            x1=x + 0.5,
            y0=y - 0.5,
            y1=y + 0.5,
            line={"color": charts.GREY, "width": 3},
        )
    charts.name_rows(figure, labels, 22)
    font = charts.grown(min(14, max(9, 440 // size)))
    ticks = [charts.plain(label, 22) for label in labels]
    figure.update_xaxes(
        tickvals=list(range(size)),
        ticktext=ticks,
        range=[-0.6, size - 0.4],
        tickfont_size=font,
        zeroline=False,
    )
    # Left to find its own margins and angles, plotly measures every label several times over.
    room = 45 + round(0.7 * font * min(max(map(len, labels)), 22))
    figure.update_xaxes(tickangle=-90 if size > 14 else -40, automargin=False)
    figure.update_yaxes(tickfont_size=font, automargin=False)
    charts.styled(figure, "", "", max(_HEIGHT, room + 11 * size)).update_layout(
        margin={"l": room - 30, "b": room - 30, "t": 35}
    )
    return figure.update_layout(
        title={
            "text": "Each column moves each row. A node that a finding fixes is blank.",
            "font_size": charts.grown(14),
            "x": 0.5,
            "xanchor": "center",
        }
    )


def _matrix(question: Question, source: str, moved: str) -> None:
    if source == moved:
        say("Choose two different nodes.")
        return
    found = matrix_inspection(question.beliefs, source, moved)
    numbers = found["table"]
    spans = [("", 1), (numbers["of"], len(numbers["columns"]))]
    write(
        element("p", found["lead"]),
        table([*numbers["keys"], *numbers["columns"]], numbers["rows"], spans),
        element("p", found["notes"][0], "quiet"),
    )
