"""Where the best strategy changes, as one state's probability is set anywhere from 0 to 1.

Under one strategy the expected utility is linear in a node's distribution, so the best is the upper edge of
some lines. Those are found by solving where two known ones cross (Eisner and Severance 1976).
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sensiviz.decisions.beliefs import DecisionBeliefs
from sensiviz.evidence import shifted
from sensiviz.network import Array

NEVER = -1e100  # stands for −inf, which cannot be multiplied by zero
_NARROWEST = 1e-9


class Stretch(NamedTuple):
    """From `start` on, the policies of these `beliefs` are best. `values` are their utilities, given each
    state.
    """

    start: float
    values: Array
    beliefs: DecisionBeliefs


def can_be_set(beliefs: DecisionBeliefs, node: str) -> bool:
    """Whether it is a chance node that no open decision affects."""
    cut = beliefs.cut - {node}
    return beliefs.network[node].role == "chance" and node not in beliefs.diagram.below(beliefs.policies, cut)


def stretches(base: DecisionBeliefs, node: str, p: Array, now: Array, k: int) -> list[Stretch]:
    """As state k goes from 0 to 1. `base` has no evidence on the node, and gives it the distribution `p`.

    The other states keep the proportions that they have `now`, or else those of `p`.
    """
    one = np.eye(len(p))[k]
    rest = next((others for each in (now * (p > 0), p) if (others := each * (1 - one)).any()), one)
    ends = np.array([rest / rest.sum(), one])

    def solved(t: float) -> Stretch:
        piece = shifted(base.network[node], np.array([1 - t, t]) @ ends, p)
        best = base.supposing({**base.evidence, node: piece})
        return Stretch(t, base.diagram.expect(base.evidence, best.policies, (node,))[1].clip(NEVER), best)

    def between(left: Stretch, right: Stretch) -> list[Stretch]:
        """Those that take over after the left one, with the right one last if it is another."""
        lead, lag = ends @ (left.values - right.values) * (1, -1)
        if max(abs(lead), abs(lag)) <= base.diagram.tolerance or lead + lag <= 0:
            return []
        t = min(max(float(lead / (lead + lag)), left.start), right.start)
        middle, at = solved(t), np.array([1 - t, t]) @ ends
        is_better = at @ middle.values > max(at @ left.values, at @ right.values) + base.diagram.tolerance
        if is_better and right.start - left.start > _NARROWEST:
            return between(left, middle) + between(middle, right)
        return [right._replace(start=t)]

    first = solved(0)
    return [first, *between(first, solved(1))]


def turns(found: Sequence[Stretch]) -> list[Stretch]:
    """Those that begin strictly between 0 and 1."""
    return [each for each in found[1:] if _NARROWEST < each.start < 1 - _NARROWEST]
