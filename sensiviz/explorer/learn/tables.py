"""The paper's Tables 1 and 2, for any tree, and a step's numbers as counts of people."""

from math import exp
from typing import Any

import numpy as np

from sensiviz.engine import Beliefs
from sensiviz.evidence import evidence_text, finding_text
from sensiviz.explorer.algorithm.names import state_names, symbol, title
from sensiviz.lessons.figures import PEOPLE, people
from sensiviz.lessons.lesson import Step
from sensiviz.network import Array
from sensiviz.tree import SensitivityTree
from sensiviz.wording import percent

_MOST_STATES, _MOST_ROWS = 8, 40


def paper_table(tree: SensitivityTree, kind: str) -> dict[str, Any]:
    """A `Table` of web/base/types.js, and a note on its compound nodes."""
    nodes = range(len(tree.groups))
    compound = [k for k in nodes if len(tree.group(k)) > 1][:3]
    notes = [
        f"{title(tree, k)}, in the states ({'), ('.join(state_names(tree, k)[:_MOST_STATES])})."
        for k in compound
    ]
    if kind == "distributions":
        rows = [[title(tree, k), _numbers(tree.distribution(k))] for k in nodes]
        table = {
            "keys": ["Table 1: node"],
            "of": "",
            "columns": ["Probability of each state"],
            "rows": rows[:_MOST_ROWS],
        }
    else:
        outward = sorted(tuple(tree.path(0, k)[:-3:-1]) for k in nodes[1:_MOST_ROWS])
        rows = [row for i, j in outward for row in _factors(tree, i, j)]
        table = {
            "keys": ["Table 2: link"],
            "of": "",
            "columns": ["R, over the sender’s states", "Q, over the receiver’s"],
            "rows": rows,
        }
    symbols = [(name, symbol("X", k)) for k in nodes for name in tree.group(k)]
    return {"table": table, "note": " ".join(notes), "symbols": symbols}


def _factors(tree: SensitivityTree, i: int, j: int) -> list[list[str]]:
    """Q and R can both change sign. The paper's choice makes Q negative at the state that it lists first."""
    s, name = tree.link(i, j), f"{symbol('X', j)} to {symbol('X', i)}"
    signs = [-np.sign(q[np.abs(q) > 1e-9][-1]) for q in s.q]
    rows = [
        [name, _numbers(sign * r), _numbers(sign * q)] for sign, q, r in zip(signs, s.q, s.r, strict=True)
    ]
    return rows or [[name, "nothing can cross it now", ""]]


def _numbers(values: Array) -> str:
    shown = [f"{round(value, 4) + 0.0:.4f}".replace("-", "−") for value in values[:_MOST_STATES].tolist()]
    return "\u2002".join(shown + ["…"] * (len(values) > _MOST_STATES))


def people_tables(prior: Beliefs, step: Step) -> list[dict[str, Any]]:
    """Before the step's observation they are counted by the watched node, and after it by both."""
    before, network = prior.given(step.start), prior.network
    watched, seen = network[step.watched[0]], network[step.node]
    counts = (
        PEOPLE
        * exp(before.log_evidence)
        * before.joint(watched.name, seen.name).to_numpy().reshape(len(watched.states), -1)
    )
    i, j = watched.index(step.watched[1]), seen.index(step.end[step.node].states[0])
    among = f"Of {PEOPLE:,} people" + f", these have {evidence_text(network, step.start)}" * bool(step.start)
    columns = [finding_text(network, seen.name, state) for state in seen.states]
    sides = [
        (
            ["People"],
            counts.sum(axis=1, keepdims=True),
            f"{among}." if step.start else f"Think of {PEOPLE:,} people.",
        ),
        (
            ["People", *columns],
            np.column_stack([counts.sum(axis=1), counts]),
            f"Of the {people(counts[:, j].sum())} with {columns[j]}, {people(counts[i, j])} have "
            f"{finding_text(network, *step.watched)}. That is {percent(step.after)}.",
        ),
    ]
    return [
        {
            "table": {
                "keys": [watched.shown],
                "of": "",
                "columns": heads,
                "rows": [
                    [state, *map(people, row)] for state, row in zip(watched.shown_states, cells, strict=True)
                ],
            },
            "note": note,
            "symbols": [],
        }
        for heads, cells, note in sides
    ]
