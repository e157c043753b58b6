"""What should I observe next? The value of a finding on each node."""

import numpy as np
import pandas as pd

from sensiviz.analysis.target import aim
from sensiviz.engine import Beliefs


def value_of_findings(beliefs: Beliefs, target: str, state: str | None = None) -> pd.DataFrame:
    """Every other node that could still be observed, the most informative first.

    `information` is its mutual information with the target, in bits. Observing it would leave the target's
    state with a probability from `low`, at `low_state`, to `high`, at `high_state`.

    One batched pass gives every node's sensitivity with respect to the target. Lemma 2 reverses them all, in
    the form of equation 9, which keeps rare states accurate.
    """
    target, k = aim(beliefs, target, state)
    p, rows = beliefs.marginals()[target], {}
    for name, given_target in beliefs.conditionals(target).items():
        if name == target or name in beliefs.fixed or name in beliefs.network.decisions:
            continue
        joint = given_target * p
        own = joint.sum(axis=1, keepdims=True)
        ratio = np.divide(given_target, own, out=np.ones(joint.shape), where=joint > 0)
        possible = np.flatnonzero(own)
        moved = joint[possible, k] / own[possible, 0]
        low, high = (beliefs.network[name].states[possible[n]] for n in (moved.argmin(), moved.argmax()))
        bits = float((joint * np.log2(ratio)).sum())
        rows[name] = bits if bits > 1e-15 else 0.0, moved.min(), moved.max(), low, high
    columns = ["information", "low", "high", "low_state", "high_state"]
    table = pd.DataFrame(list(rows.values()), index=pd.Index(list(rows), name="node"), columns=columns)
    return table.sort_values("information", ascending=False, kind="stable")
