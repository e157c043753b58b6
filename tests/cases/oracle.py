"""What pandas alone makes of cases."""

import numpy as np


def bic(cases, arrows):
    total = 0.0
    for child in cases:
        parents = [a for a, b in arrows if b == child]
        counts = cases.groupby([*parents, child], observed=True).size()
        rows = counts.groupby(level=parents, observed=True).transform("sum") if parents else len(cases)
        sizes = [len(cases[name].astype("category").cat.categories) for name in (*parents, child)]
        total += (counts * np.log(counts / rows)).sum() - np.log(len(cases)) / 2 * np.prod(sizes[:-1]) * (
            sizes[-1] - 1
        )
    return total


def with_gaps(cases, share, seed=0):
    rng = np.random.default_rng(seed)
    return cases.apply(lambda column: column.mask(rng.random(len(column)) < share))
