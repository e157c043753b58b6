"""How well a network predicts a target, and how many true arrows it has found."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import pandas as pd

from sensiviz.cases.coding import coded, weights_of
from sensiviz.cases.fitting import Fit
from sensiviz.cases.matching import COUNT, tally
from sensiviz.cases.predicting import predict
from sensiviz.cases.progress import Progress
from sensiviz.engine import infer
from sensiviz.errors import InvalidArgument
from sensiviz.network import Network

HELD_OUT = 0.2
_BINS = 10

Maker = Callable[..., Fit]
"""Makes a network from cases, and takes `progress`."""


class Judgement(NamedTuple):
    """`confusion` has a row for each true state. `calibration` has, for each state and each tenth of its
    predicted probability, the `cases`, and the share `predicted` and `seen`. Losses are in bits a case.
    """

    cases: float
    left_out: float
    confusion: pd.DataFrame
    calibration: pd.DataFrame
    loss: float
    prior_loss: float
    prior_right: float


def judged(
    network: Network,
    cases: pd.DataFrame,
    target: str,
    maker: Maker | None = None,
    *,
    progress: Progress | None = None,
) -> Judgement:
    """If the network came from these cases by a `maker`, that makes it again without the ones that judge
    it."""
    weights = weights_of(cases, tally(cases, cases.columns))
    if maker:
        rng, is_whole = np.random.default_rng(0), (weights % 1 == 0).all()
        held = (
            rng.binomial(weights.astype(int), HELD_OUT)
            if is_whole
            else weights * (rng.random(len(weights)) < HELD_OUT)
        )
        rest = cases.assign(**{COUNT: weights - held})[weights > held]
        network, cases, weights = (
            maker(rest, progress=progress).network,
            cases[held > 0],
            np.asarray(held[held > 0], float),
        )
    states, truth = list(network[target].states), coded(network, cases).codes[network.nodes.index(target)]
    p = predict(network, cases, target, progress=progress).to_numpy()
    is_known = (truth >= 0) & (weights > 0)
    left_out, used = weights[is_known & np.isnan(p[:, 0])].sum(), is_known & ~np.isnan(p[:, 0])
    if not used.any():
        raise InvalidArgument(
            f"No case {'that is held out ' * bool(maker)}says what {network[target].shown} was."
        )
    p, truth, weights, prior = p[used], truth[used], weights[used], infer(network)[target].to_numpy()
    confusion = np.zeros((len(states), len(states)))
    np.add.at(confusion, (truth, p.round(12).argmax(axis=1)), weights)
    rows = []
    for k, state in enumerate(states):
        bins = np.minimum((p[:, k] * _BINS).astype(int), _BINS - 1)
        count, said, seen = (np.bincount(bins, weights * each, _BINS) for each in (1, p[:, k], truth == k))
        rows += [(state, n, a / n, b / n) for n, a, b in zip(count, said, seen, strict=True) if n]
    with np.errstate(divide="ignore"):
        losses = [
            float(np.average(-np.log2(each), weights=weights))
            for each in (p[np.arange(len(p)), truth], prior[truth])
        ]
    return Judgement(
        float(weights.sum()),
        float(left_out),
        pd.DataFrame(confusion, states, states),
        pd.DataFrame(rows, columns=["state", "cases", "predicted", "seen"]),
        losses[0],
        losses[1],
        float(np.average(truth == prior.argmax(), weights=weights)),
    )


def arrows_found(learnt: Network, truth: Network) -> dict[str, int]:
    """How many of the true arrows it has the `same` way, `reversed` or `missed`, and how many are `extra`."""
    ours, true = set(learnt.graph.edges), set(truth.graph.edges)
    same, turned = len(ours & true), len({(b, a) for a, b in ours} & true)
    return {
        "same": same,
        "reversed": turned,
        "missed": len(true) - same - turned,
        "extra": len(ours) - same - turned,
    }
