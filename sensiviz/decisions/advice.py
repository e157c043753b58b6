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
    return Advice(beliefs.option_values(decision), *verdict(beliefs, decision))


def verdict(beliefs: DecisionBeliefs, decision: str) -> tuple[list[str], list[str]]:
    """The `best` and `depends_on` of an `Advice`, where the earlier decisions are made at their best."""
    if decision in beliefs.cut:
        return [*beliefs.evidence[decision].states], []
    known = beliefs.diagram.parents[decision]
    axes, best = essence(in_use(beliefs, decision))
    states = beliefs.network[decision].states
    always = (best | ~best.any(axis=-1, keepdims=True)).reshape(-1, len(states)).all(axis=0)
    return (
        ([states[k] for k in np.flatnonzero(always)], [])
        if always.any()
        else ([], [known[axis] for axis in axes])
    )


def in_use(beliefs: DecisionBeliefs, decision: str) -> Policy:
    """Its policy, in which only those rows are possible that the earlier policies can lead to."""
    weights, _ = beliefs.diagram.expect(
        beliefs.evidence, beliefs.policies, beliefs.diagram.parents[decision], ()
    )
    return Policy(beliefs.policies[decision].table, np.asarray(weights > 0))
