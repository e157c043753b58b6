"""Draw cases from a network, exactly, whatever its evidence."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from sensiviz.arguments import expect, limit
from sensiviz.engine import Beliefs
from sensiviz.engine.arithmetic import log
from sensiviz.engine.sums import Scope, Sum
from sensiviz.errors import TooLarge
from sensiviz.limits import MAX_CASES, MAX_CELLS
from sensiviz.network import Array, Network

_BLOCK = 50_000


def simulate(network: Network | Beliefs, count: int, seed: int | None = None) -> pd.DataFrame:
    """So many cases, with a column of states for each node. Given beliefs, the cases follow their
    evidence."""
    beliefs = network if isinstance(network, Beliefs) else None
    model = (beliefs.network if beliefs else expect(network, Network, "network")).without_choices(
        "Simulating"
    )
    if (count := limit(count, "count")) > MAX_CASES:
        raise TooLarge(f"{count:,} cases are more than the limit of {MAX_CASES:,}.")
    rng = np.random.default_rng(seed if seed is None else limit(seed, "seed"))
    if beliefs and beliefs.evidence:
        steps = list(_conditionals(beliefs))[::-1]
    else:
        steps = [((*model[name].parents, name), model[name].table) for name in model.parents_first()]
    drawn = {name: np.empty(count, np.int16) for name in model}
    for (*given, name), table in steps:
        sums = table.reshape(-1, table.shape[-1]).cumsum(axis=1)
        bounds = (sums[:, :-1] / np.where(sums[:, -1:] > 0, sums[:, -1:], 1)).T
        for start in range(0, count, _BLOCK):
            part = slice(start, start + _BLOCK)
            rows = np.ravel_multi_index([drawn[n][part] for n in given], table.shape[:-1]) if given else 0
            dice = rng.random(len(drawn[name][part]))
            drawn[name][part] = sum(dice >= bound[rows] for bound in bounds)
    return pd.DataFrame(
        {n.name: pd.Categorical.from_codes(drawn[n.name], pd.Index(n.states)) for n in model.values()}
    )


def _conditionals(beliefs: Beliefs) -> Iterator[tuple[Scope, Array]]:
    """As each node is summed out, its weights given those that are left."""
    nodes, evidence = beliefs.network.values(), beliefs.evidence
    factors = [((*n.parents, n.name), n.table) for n in nodes if n.name not in beliefs.cut]
    factors += [
        ((name,), np.divide(piece.likelihood, max(piece.likelihood))) for name, piece in evidence.items()
    ]
    plan = Sum([scope for scope, _ in factors], (), {n.name: len(n.states) for n in nodes}, at_once=0)
    if plan.cells > MAX_CELLS:
        raise TooLarge(
            f"Simulating with evidence needs {plan.cells:,} table cells, and the limit is {MAX_CELLS:,}."
        )
    for used, name, rest in zip(plan.steps, plan.order, plan.scopes[len(factors) :], strict=False):
        axes, logs = (*rest, name), np.zeros(())
        for scope, table in map(factors.__getitem__, used):
            order = sorted(range(len(scope)), key=[*map(axes.index, scope)].__getitem__)
            logs = (
                logs + log(table.transpose(order))[tuple(slice(None) if n in scope else None for n in axes)]
            )
        joint = np.exp(logs - logs.max())
        factors.append((rest, joint.sum(axis=-1)))
        yield axes, joint
