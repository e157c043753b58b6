"""Theorem 1: an answer of bounded relative error, in time that does not depend on the size of the tree.

The paper gives no algorithm. The obvious one, to ignore findings beyond its radius, can break the bound,
because near findings strengthen the links: see docs/paper.md. So we certify instead. Whatever lies beyond
a cut could be any likelihood at all; carried inward, that becomes an interval, which narrows at each
link. The cut moves outward until the interval is narrow enough.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from sensiviz.network import Array
from sensiviz.tree.links import kernel
from sensiviz.tree.prior import Prior
from sensiviz.tree.shape import Masks

_MARGIN = 1e-12  # for the rounding in working out the bounds themselves


@dataclass(frozen=True, eq=False)
class Approximation:
    """For each state, `lower` ≤ exact ≤ `upper`, and `estimate` is within a share exp(ε) − 1 of the exact.

    `visited` counts compound nodes, and `reach` is how many links out the findings had to be heard.
    `alpha`, `eta` and `radius` are the theorem's; the radius is None unless α < 1 and η > 0.
    `conditions_hold` says whether the theorem applies. The interval is right either way.
    """

    estimate: Array
    lower: Array
    upper: Array
    visited: int
    reach: int
    alpha: float
    eta: float
    radius: int | None
    conditions_hold: bool

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Approximation):
            return NotImplemented
        return all(map(np.array_equal, vars(self).values(), vars(other).values()))

    def __hash__(self) -> int:
        return hash((self.visited, self.reach))


class Bounds(NamedTuple):
    """With the findings on `nodes` heard. It is `complete` if there are no others."""

    lower: Array
    upper: Array
    nodes: set[int]
    reach: int
    complete: bool

    def narrow(self, epsilon: float) -> "np.typing.NDArray[np.bool]":
        """For each state, whether any value in its interval is close enough to any other."""
        return self.upper <= self.lower * math.exp(epsilon)


def theorem_radius(prior: Prior, epsilon: float, findings: int) -> int | None:
    """log_α(η ε / 2 N(I)), rounded up."""
    if not (prior.alpha < 1 - _MARGIN and prior.eta > 0):
        return None
    if prior.alpha <= 0:
        return 0
    log_share = math.log(prior.eta) + math.log(epsilon) - math.log(2 * max(findings, 1))
    return math.ceil(log_share / math.log(prior.alpha))


def certify(prior: Prior, name: str, findings: Masks, epsilon: float) -> Bounds:
    """Widen the cut around a node until the bounds are narrow, or every finding is inside it."""
    marked, reach = sorted(findings), 0
    while True:
        found = bounds(prior, name, findings, marked, reach)
        if found.complete or found.narrow(epsilon).all():
            return found
        reach += 1 + reach // 4


def bounds(prior: Prior, name: str, findings: Masks, marked: Sequence[int], reach: int) -> Bounds:
    """Bounds on a node's posterior that hold whatever the findings more than `reach` links away may say."""
    shape, query = prior.shape, prior.shape.locate(name)
    order: list[tuple[int, int | None, int]] = [(query, None, 0)]
    logs: dict[int, Array] = {}  # row 0 bounds a node's log-likelihood from below, and row 1 from above
    complete = True
    for this, above, distance in order:
        logs[this] = np.zeros((2, len(prior.values.p[this])))
        if this in findings:
            logs[this][:, ~findings[this]] = -np.inf
        branches = shape.toward(this, above, marked)
        if distance < reach:
            order.extend((below, this, distance + 1) for below in branches)
        elif branches:
            logs[this][0], complete = -np.inf, False

    def weights(k: int) -> Array:
        return prior.values.p[k] * np.exp(logs[k] - logs[k].max())  # type: ignore[no-any-return]

    for this, above, _ in reversed(order):
        if above is not None:
            k, slack = kernel(prior.values, above, this, prior.error(above, this))
            message = _averages(np.maximum(k - slack, 0.0), np.maximum(k, 0.0) + slack, weights(this))
            with np.errstate(divide="ignore"):
                logs[above] += np.log(message)
    members = shape.members_of(name)
    lower, upper = _averages(members, members, weights(query))
    return Bounds(
        lower * (1 - _MARGIN), np.minimum(upper * (1 + _MARGIN), 1.0), set(logs), order[-1][2], complete
    )


def _averages(low: Array, high: Array, weights: Array) -> Array:
    """The least average of each row of `low` and the greatest of `high`, for any weights between two rows.

    The least comes from giving the smallest few entries their upper weight and the rest their lower, so
    it is enough to sort each row and try each place to change over.
    """
    rows = np.vstack([low, -high])
    order = rows.argsort(axis=1)
    rows, (light, heavy) = np.take_along_axis(rows, order, axis=1), weights[:, order]
    sums = np.cumsum([rows * heavy, heavy], axis=2)
    sums[:, :, :-1] += np.cumsum(np.array([rows * light, light])[:, :, :0:-1], axis=2)[:, :, ::-1]
    least = np.divide(sums[0], sums[1], out=np.full(rows.shape, np.inf), where=sums[1] > 0).min(axis=1)
    return np.abs(least).reshape(2, -1)  # type: ignore[no-any-return]
