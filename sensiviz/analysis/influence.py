"""Who influences whom? The strength of the sensitivity between every two nodes."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from sensiviz.arguments import expect, several
from sensiviz.engine import Beliefs


def influences(beliefs: Beliefs, nodes: Iterable[str] | None = None) -> pd.DataFrame:
    """`Sensitivity.strength` of each row's node with respect to each column's."""
    network = expect(beliefs, Beliefs, "beliefs").network
    if isinstance(nodes, pd.DataFrame) and nodes.index.name in ("node", "target"):
        nodes = nodes.index  # the result of another question
    names = [
        network[name].with_states.name for name in (beliefs.marginals() if nodes is None else several(nodes))
    ]
    if isinstance(nodes, set | frozenset):
        names.sort(key=network.nodes.index)
    starts = np.cumsum([0, *(len(beliefs.network[name].states) for name in names)])[:-1]
    strength = np.zeros((len(names), len(names)))
    for j, source in enumerate(names):
        conditionals = beliefs.conditionals(source)
        stacked = np.vstack([conditionals[name] for name in names])[:, conditionals[source].any(axis=0)]
        for column in stacked.T:
            apart = np.add.reduceat(np.abs(stacked - column[:, None]), starts).max(axis=1) / 2
            strength[:, j] = np.maximum(strength[:, j], apart)
    strength[strength < 1e-13] = 0.0
    return pd.DataFrame(
        strength, index=pd.Index(names, name="target"), columns=pd.Index(names, name="source")
    )
