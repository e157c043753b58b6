"""Posteriors under several sets of evidence, side by side."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from sensiviz.arguments import expect, pairs
from sensiviz.engine import Beliefs
from sensiviz.errors import InvalidArgument


def compare(scenarios: Mapping[str, Beliefs]) -> pd.DataFrame:
    """A row for each node and state, and a column of probabilities for each named scenario."""
    named = pairs(scenarios, "scenarios", '{"prior": beliefs}')
    networks = [expect(beliefs, Beliefs, f"scenarios[{name!r}]").network for name, beliefs in named]
    nodes = [{node.name: node.states for node in network.values() if node.states} for network in networks]
    if not nodes or any(other != nodes[0] for other in nodes):
        raise InvalidArgument(
            "A comparison needs one or more scenarios, all about the same network, or about networks "
            "with the "
            "same nodes and states."
        )
    index = [(name, state) for name, states in nodes[0].items() for state in states]
    columns = {name: np.concatenate([*map(beliefs.marginals().get, nodes[0])]) for name, beliefs in named}
    return pd.DataFrame(columns, index=pd.MultiIndex.from_tuples(index, names=["node", "state"]))
