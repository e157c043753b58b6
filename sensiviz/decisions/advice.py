"""What to do about one decision, as things stand."""

from typing import NamedTuple

import numpy as np

from sensiviz.decisions.beliefs import DecisionBeliefs
from sensiviz.decisions.diagram import Policy
from sensiviz.decisions.policies import essence


class Advice(NamedTuple):
    """`values` are those of taking each option now. Either some options are `best`, or have been taken, or
    else the best one `depends_on` what will be known by then.
    """

    values: list[float]
    best: list[str]
    depends_on: list[str]


def advice(beliefs: DecisionBeliefs, decision: str) -> Advice:
    return Advice(option_values(beliefs, decision), *verdict(beliefs, decision))


def option_values(beliefs: DecisionBeliefs, decision: str) -> list[float]:
    return (
        beliefs.options(decision).tolist()
        if beliefs.network.utilities
        else [0.0] * len(beliefs.network[decision].states)
    )


def verdict(beliefs: DecisionBeliefs, decision: str) -> tuple[list[str], list[str]]:
    """The `best` and `depends_on` of an `Advice`, where the earlier decisions are made at their best."""
    if decision in beliefs.cut:
        return [*beliefs.evidence[decision].states], []
    known = beliefs.diagram.parents[decision]
    reached = np.asarray(beliefs.diagram.expect(beliefs.evidence, beliefs.policies, known, ())[0] > 0)
    axes, best = essence(Policy(beliefs.policies[decision].table, reached))
    states = beliefs.network[decision].states
    always = (best | ~best.any(axis=-1, keepdims=True)).reshape(-1, len(states)).all(axis=0)
    return (
        ([states[k] for k in np.flatnonzero(always)], [])
        if always.any()
        else ([], [known[axis] for axis in axes])
    )
