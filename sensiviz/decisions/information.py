"""What is it worth to find something out before a decision? (Howard 1966)"""

import pandas as pd

from sensiviz.arguments import expect
from sensiviz.decisions.beliefs import DecisionBeliefs
from sensiviz.decisions.diagram import Diagram
from sensiviz.engine import Beliefs


def value_of_information(beliefs: Beliefs, decision: str) -> pd.DataFrame:
    """For each node that could be seen before the decision, the `value` that this adds to the expected
    utility.

    It is zero for one that will be known by then anyway. Nodes that a finding fixes, or that the decision
    affects, have no row.
    """
    expect(beliefs, Beliefs, "beliefs").policy(decision)  # raises unless it is an open decision
    assert isinstance(beliefs, DecisionBeliefs)
    network, diagram, now = beliefs.network, beliefs.diagram, beliefs.expected_utility
    name, values = network[decision].name, {}
    later = diagram.below([name])
    for node in network.values():
        if node.role == "chance" and node.name not in later and node.name not in beliefs.fixed:
            gain = 0.0
            if node.name not in diagram.parents[name]:
                wiser = Diagram(network, diagram.max_cells, (node.name, name))
                then = float(wiser.expect(beliefs.evidence, wiser.solve(beliefs.evidence))[1])
                gain = then - now if then > now + diagram.tolerance else 0.0
            values[node.name] = gain
    table = pd.DataFrame({"value": pd.Series(values, dtype=float)}).rename_axis("node")
    return table.sort_values("value", ascending=False, kind="stable")
