"""The BIC of a family, and of each family that has one parent more or less (Schwarz 1978)."""

from math import log, prod

import numpy as np

from sensiviz.engine.batch import Codes
from sensiviz.network import Array

Parents = tuple[int, ...]

_MOST_CELLS = 20_000  # in one table
_MOST_BY_BITS = 150  # cells of a family. Past this, counting is quicker than intersecting.
_WORDS = 100_000  # at a time


class Scores:
    """For whole cases. Equal weights are counted as sets of bits, and others by `bincount`."""

    def __init__(self, codes: Codes, sizes: list[int], weights: Array) -> None:
        self._codes, self.sizes, self._starts = codes, np.array(sizes), np.cumsum([0, *sizes[:-1]])
        self._weights, self._penalty = weights, log(max(weights.sum(), 1)) / 2
        self._known: dict[tuple[int, Parents], tuple[float, Array]] = {}
        self._bits, self._others = (
            None,
            np.setdiff1d(range(sum(sizes)), self._starts),
        )  # than each first state
        if (weights == 1).all():
            rows = [
                np.packbits(row == state)
                for row, size in zip(codes, sizes, strict=True)
                for state in range(size)
            ]
            self._bits = np.pad(rows, ((0, 0), (0, -len(rows[0]) % 8))).view(np.uint64)

    def around(self, child: int, parents: Parents) -> tuple[float, Array]:
        """The family's score, and for each node the gain from adding it as a parent, or dropping it if it is
        one.
        """
        if (child, parents) not in self._known:
            shape = [int(self.sizes[v]) for v in (*parents, child)]
            wider = self._counts((*parents, child)).reshape(-1, shape[-1], self.sizes.sum())
            own = (
                wider[..., self._starts[child] : self._starts[child] + shape[-1]].sum(axis=-1).reshape(shape)
            )
            fits = np.add.reduceat(
                _entropies(wider).sum(axis=(0, 1)) - _entropies(wider.sum(axis=1)).sum(axis=0), self._starts
            )
            gains = fits - self._penalty * len(wider) * (shape[-1] - 1) * self.sizes
            gains[own.size * self.sizes > _MOST_CELLS] = gains[child] = -np.inf
            for axis, parent in enumerate(parents):
                gains[parent] = self._score(own.sum(axis=axis))
            self._known[child, parents] = (score := self._score(own)), gains - score
        return self._known[child, parents]

    def _score(self, counts: Array) -> float:
        rows = counts.reshape(-1, counts.shape[-1])
        fit = _entropies(rows).sum() - _entropies(rows.sum(axis=1)).sum()
        return float(fit - self._penalty * len(rows) * (rows.shape[1] - 1))

    def _counts(self, family: Parents) -> Array:
        """A row for each cell of the family's table, and a column for each state of every node."""
        cells = prod(int(self.sizes[v]) for v in family)
        if self._bits is None or cells > _MOST_BY_BITS:
            index = np.ravel_multi_index(tuple(self._codes[list(family)]), tuple(self.sizes[list(family)]))
            each = zip(self._codes, self.sizes, strict=True)
            return np.hstack(
                [np.bincount(index * n + row, self._weights, cells * n).reshape(cells, n) for row, n in each]
            )
        counts, totals = np.zeros((cells, len(self._bits))), np.zeros((cells, 1))
        width = min(max(_WORDS // (cells * len(self._bits)), 200), 1000)  # 16 bits hold its count
        for start in range(0, self._bits.shape[1], width):
            bits = self._bits[:, start : start + width]
            first, *others = (bits[self._starts[v] : self._starts[v] + self.sizes[v]] for v in family)
            for other in others:
                first = (first[:, None] & other).reshape(-1, bits.shape[1])
            shared = np.bitwise_count(first[:, None] & bits[self._others])
            counts[:, self._others] += shared.sum(axis=-1, dtype=np.uint16)
            totals += np.bitwise_count(first).sum(axis=-1, keepdims=True)
        counts[:, self._starts] = totals - np.add.reduceat(counts, self._starts, axis=1)
        return counts


def _entropies(counts: Array) -> Array:
    return counts * np.log(np.maximum(counts, 1e-300))
