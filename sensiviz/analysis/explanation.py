"""The most probable explanation: the likeliest state of all nodes together."""

import math

import pandas as pd

from sensiviz.arguments import expect
from sensiviz.engine import Beliefs


def most_probable_explanation(beliefs: Beliefs) -> pd.DataFrame:
    """Each node's `state` in it, and that state's own probability, `marginal`.

    Every row has the probability of the whole given the evidence, as `joint` and, since that can be too small
    for a float, as `log_joint`. Of equally probable explanations, it gives one.
    """
    states, log_joint = expect(beliefs, Beliefs, "beliefs").most_probable()
    marginals = beliefs.marginals()
    own = [marginals[name][beliefs.network[name].index(state)] for name, state in states.items()]
    columns = {
        "state": list(states.values()),
        "marginal": own,
        "joint": math.exp(log_joint),
        "log_joint": log_joint,
    }
    return pd.DataFrame(columns, index=pd.Index(list(states), name="node"))
