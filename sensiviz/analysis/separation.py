"""Whether one node can tell anything about another, by the arrows alone.

>>> from sensiviz import infer, sample
>>> prior = infer(sample("asia"))
>>> separated(prior, "tub", "lung"), separated(prior.observe("xray", "yes"), "tub", "lung")
(True, False)
"""

from sensiviz.analysis.trails import Trails
from sensiviz.arguments import expect
from sensiviz.engine import Beliefs


def separated(beliefs: Beliefs, first: str, second: str) -> bool:
    """Whether two nodes are d-separated, given the evidence. One that is held in a state is so from all."""
    network = expect(beliefs, Beliefs, "beliefs").network
    source, target = network[first].name, network[second].name
    if beliefs.fixed & {source, target}:
        return True
    return target in Trails.within(network, beliefs.evidence, beliefs.cut, {source}).separated()
