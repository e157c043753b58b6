"""Where the best strategy changes, as one state's probability is set anywhere from 0 to 1.

Under one strategy the expected utility is linear in a node's distribution, so the best is the upper edge of
some lines. Those are found by solving where two known ones cross (Eisner and Severance 1976).
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
import pandas as pd

from sensiviz.decisions.advice import in_use, verdict
from sensiviz.decisions.beliefs import DecisionBeliefs
from sensiviz.decisions.policies import essence
from sensiviz.errors import ImpossibleEvidence, InvalidArgument
from sensiviz.evidence import shifted
from sensiviz.network import Array

NEVER = -1e100  # stands for −inf, which cannot be multiplied by zero
_NARROWEST = 1e-9
_COLUMNS = ["node", "state", "now", "at", "best", "when"]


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


class Slider:
    """State k of a node, from 0 to 1. `base` has no evidence on the node, and gives it the distribution `p`.

    The other states keep the proportions that they have `now`, or else those of `p`.
    """

    def __init__(self, base: DecisionBeliefs, node: str, p: Array, now: Array, k: int) -> None:
        one = np.eye(len(p))[k]
        rest = next((others for each in (now * (p > 0), p) if (others := each * (1 - one)).any()), one)
        self.base, self.node, self._p, self.ends = base, node, p, np.array([rest / rest.sum(), one])

    def at(self, t: float) -> DecisionBeliefs:
        piece = shifted(self.base.network[self.node], np.array([1 - t, t]) @ self.ends, self._p)
        return self.base.supposing({**self.base.evidence, self.node: piece})


def stretches(slider: Slider) -> list[Stretch]:
    base, ends = slider.base, slider.ends

    def solved(t: float) -> Stretch:
        best = slider.at(t)
        values = base.diagram.expect(base.evidence, best.policies, (slider.node,))[1]
        return Stretch(t, values.clip(NEVER), best)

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


def flips(beliefs: DecisionBeliefs, decision: str) -> pd.DataFrame:
    """For each state whose probability is `now`, the nearest values on either side `at` which the decision's
    policy changes. Beyond, some options are `best`: always, or `when` some things are seen. The nearest come
    first.
    """
    rows, marginals = [], beliefs.marginals()
    for name, now in marginals.items():
        if not can_be_set(beliefs, name) or name in beliefs.fixed:
            continue
        try:
            base = beliefs.retract(name)
        except (ImpossibleEvidence, InvalidArgument):
            continue
        assert isinstance(base, DecisionBeliefs)
        p = base.marginals()[name]
        possible = np.flatnonzero(p).tolist()
        for k in possible if len(possible) > 2 else possible[: len(possible) - 1]:
            turns = _turns(Slider(base, name, p, now, k), decision)
            nearest = [(t, right, left) for t, left, right in turns if t <= now[k]][-1:]
            nearest += [(t, left, right) for t, left, right in turns if t > now[k]][:1]
            state = beliefs.network[name].states[k]
            rows += [(name, state, now[k], t, *_news(near, beyond, decision)) for t, near, beyond in nearest]
    table = pd.DataFrame(sorted(rows, key=lambda row: abs(row[3] - row[2])), columns=_COLUMNS)
    return table.set_index(_COLUMNS[:2])


def _news(near: DecisionBeliefs, beyond: DecisionBeliefs, decision: str) -> tuple[list[str], dict[str, str]]:
    """The options that are always best beyond, or else those of the first rule that differs, and its
    condition.
    """
    if always := verdict(beyond, decision)[0]:
        return always, {}
    old, new, network = in_use(near, decision), in_use(beyond, decision), beyond.network
    differs = (old.table != new.table).any(axis=-1) & new.possible
    row = np.argwhere(
        differs
        if differs.any()
        else new.possible & ~old.possible
        if (new.possible & ~old.possible).any()
        else new.possible
    )[0]
    known = [network[name] for name in beyond.diagram.parents[decision]]
    best = [network[decision].states[k] for k in np.flatnonzero(new.table[tuple(row)])]
    return best, {known[axis].name: known[axis].states[row[axis]] for axis in essence(new)[0]}


def _turns(slider: Slider, decision: str) -> list[tuple[float, DecisionBeliefs, DecisionBeliefs]]:
    """Each with beliefs from either side of it."""
    starts = [each.start for each in stretches(slider)]
    spans = [(a, slider.at((a + b) / 2)) for a, b in pairwise([*starts, 1.0]) if b - a > _NARROWEST]
    found = []
    for (_, left), (t, right) in pairwise(spans):
        old, new = in_use(left, decision), in_use(right, decision)
        is_same = (old.table == new.table).all(axis=-1) | ~(old.possible & new.possible)
        if not is_same.all() or verdict(left, decision)[0] != verdict(right, decision)[0]:
            found.append((t, left, right))
    return found
