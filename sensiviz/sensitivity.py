"""Sensitivities, after Kozlov and Singh (1995), "Sensitivities: An Alternative to Conditional Probabilities
for Bayesian Belief Networks", sections 3.1 and 3.2. Section 3.3 is in `binary.py`.

The sensitivity S_ij of node i with respect to node j turns a change in one into the change in the other:
ΔP_i = S_ij ΔP_j. It has a row for each state of i and a column for each state of j, and is the product
Q_ijᵀ R_ij of two factors with rank(S_ij) rows each. The lemmas work on those factors alone.

Where the paper drops a state of probability zero, we give it a column of zeros and leave it out of averages.

>>> tub_by_asia = Sensitivity.from_conditional([[0.05, 0.01], [0.95, 0.99]])
>>> round(tub_by_asia.binary, 12), tub_by_asia.rank
(0.04, 1)
>>> tub_by_asia.update([0.99, -0.99]).round(4).tolist()
[0.0396, -0.0396]
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from sensiviz.displays import MOST_STATES, html_table
from sensiviz.errors import InvalidArgument
from sensiviz.labelled import BELOW_ZERO, Axis, labels_of, numbers, sum_to_1, vector
from sensiviz.network import Array, frozen
from sensiviz.wording import signed

_AT_ONCE = 100_000  # cells
_NOISE = 1e-14  # a singular value below this, for each row or column, is what rounding leaves of a zero


def q_from_r(r: Array, p: Array) -> Array:
    """Equation 7, first line: Q_ji = R_ij (Λ_j − P_j P_jᵀ), in 2 · rank · |X_j| multiplications."""
    return (r - (r @ p)[:, None]) * p


def r_from_q(q: Array, p: Array) -> Array:
    """Equation 7, second line, before it is `centred`: Q_ij Λ_i⁻¹, in rank · |X_i| divisions."""
    return np.divide(q, p, out=np.zeros(q.shape), where=p > 0)


def centred(rows: Array, p: Array) -> Array:
    """The rows times (I − E / |X|): each less its average over the states that `p` allows."""
    possible = p > 0
    return np.where(possible, rows - (rows @ possible)[:, None] / possible.sum(), 0.0)


def strength(matrix: Array) -> float:
    """The largest total variation distance between two columns."""
    if matrix.size * matrix.shape[1] <= _AT_ONCE:
        return float(np.abs(matrix[:, :, None] - matrix[:, None, :]).sum(axis=0).max()) / 2
    return max(float(np.abs(matrix.T - column).sum(axis=1).max()) for column in matrix.T) / 2


@dataclass(frozen=True, eq=False, repr=False)
class Sensitivity:
    """S_ij, of shape (|X_i|, |X_j|). Every row and every column sums to zero.

    It is given as the matrix or as the factors (Q, R), and works out the other form only when asked.
    Where it knows the states of its two nodes, a labelled argument is matched to them.
    """

    _given: Array | tuple[Array, Array]
    _axes: tuple[Axis | None, Axis | None] = (None, None)

    def __post_init__(self) -> None:
        parts = self._given if isinstance(self._given, tuple) and len(self._given) == 2 else (self._given,)
        if not all(isinstance(part, np.ndarray) and part.ndim == 2 for part in parts):
            raise InvalidArgument("Make a sensitivity with Sensitivity.from_conditional or from_factors.")

    @classmethod
    def from_conditional(cls, conditional: ArrayLike) -> "Sensitivity":
        """Equation 5: take from each row of P(X_i | X_j), of shape (|X_i|, |X_j|), its average.

        A column of zeros stands for an impossible state of X_j.
        """
        table = numbers(conditional, "A conditional table needs probabilities")
        sums = table.sum(axis=0) if table.ndim == 2 and (np.abs(table) <= 2).all() else np.zeros(0)
        if not (sums.any() and table.min() >= 0 and (sum_to_1(table.T) | (sums == 0)).all()):
            raise InvalidArgument(
                "A conditional table needs a column of probabilities for each source state, each summing "
                "to 1. A node's own table has them in rows, so transpose it."
            )
        if np.abs(sums - (sums > 0)).max() > 1e-12:
            table /= np.where(sums > 0, sums, 1.0)
        return cls(frozen(centred(table, sums)), (_axis(conditional, 0), _axis(conditional, 1)))

    @classmethod
    def from_factors(cls, q: ArrayLike, r: ArrayLike) -> "Sensitivity":
        """Qᵀ R, at its true rank even if the factors have rows to spare."""
        axes = _axis(q, -1), _axis(r, -1)
        if (rows := _axis(q, 0)) and _axis(r, 0) not in (None, rows) and np.ndim(q) == 2:
            raise InvalidArgument("The rows of Q and R must have the same labels, in the same order.")
        q, r = (np.atleast_2d(numbers(factor, "Q and R need entries")) for factor in (q, r))
        if len(q) != len(r) or not all(f.ndim == 2 and f.shape[1] and np.isfinite(f).all() for f in (q, r)):
            raise InvalidArgument(
                "Q and R must be matrices with the same number of rows, and finite entries."
            )
        basis, triangle = np.linalg.qr(q.T)
        inner, r = _split(triangle @ r, _NOISE * max(q.shape[1], r.shape[1]))
        return cls((frozen(inner @ basis.T), frozen(r)), axes)

    def between(self, target: Axis | None, source: Axis | None) -> "Sensitivity":
        """The same, knowing the states of its two nodes."""
        return replace(self, _axes=(target, source))

    @cached_property
    def matrix(self) -> Array:
        return frozen(self.q.T @ self.r) if isinstance(self._given, tuple) else self._given

    @cached_property
    def _factors(self) -> tuple[Array, Array]:
        if isinstance(self._given, tuple):
            return self._given
        q, r = _split(self._given, _NOISE * max(self._given.shape))
        return frozen(q), frozen(r)

    @property
    def q(self) -> Array:
        """Q_ij, of shape (rank, |X_i|): `matrix == q.T @ r`."""
        return self._factors[0]

    @property
    def r(self) -> Array:
        """R_ij, of shape (rank, |X_j|)."""
        return self._factors[1]

    @property
    def rank(self) -> int:
        """How many numbers it takes to tell X_i of a change in X_j."""
        return len(self.q)

    @property
    def shape(self) -> tuple[int, ...]:
        return (self.q.shape[1], self.r.shape[1]) if isinstance(self._given, tuple) else self._given.shape

    @property
    def binary(self) -> float | None:
        """Equation 11: p(i | j) − p(i | not j) for the first state of each. None unless both are binary."""
        return float(self.matrix[0, 0] - self.matrix[0, 1]) if self.shape == (2, 2) else None

    @property
    def strength(self) -> float:
        """The most probability that switching X_j between two states can move in X_i, from 0 to 1.

        It is the largest total variation distance between two columns, and |S| for binary nodes.
        """
        return strength(self.matrix)

    def conditional(self, p_i: ArrayLike, p_j: ArrayLike) -> Array:
        """Equation 8: P(X_i | X_j), of shape (|X_i|, |X_j|), back from S_ij and the two distributions."""
        p_i, p_j = self._distributions(p_i, p_j)
        table = self.matrix + (p_i - self.matrix @ p_j)[:, None]
        return np.where(p_j > 0, table.clip(0, 1), 0.0)

    def reversed_conditional(self, p_i: ArrayLike, p_j: ArrayLike) -> Array:
        """Equation 9: P(X_j | X_i), of shape (|X_j|, |X_i|)."""
        p_i, p_j = self._distributions(p_i, p_j)
        return r_from_q((self.conditional(p_i, p_j) * p_j).T, p_i)

    def __matmul__(self, other: "Sensitivity") -> "Sensitivity":
        """Lemma 1, node reduction: S_ik = S_ij @ S_jk, if X_j separates X_i from X_k.

        It takes (|X_j| + |X_k|) · rank(S_ij) · rank(S_jk) multiplications. Only if the rank falls is Q
        multiplied too, to lose its spare rows.
        """
        if not isinstance(other, Sensitivity):
            raise InvalidArgument("@ joins two sensitivities. To apply one to a change, use update().")
        if self.shape[1] != other.shape[0]:
            raise InvalidArgument(f"Sensitivities of shapes {self.shape} and {other.shape} share no node.")
        mine, theirs, axes = self._axes[1], other._axes[0], (self._axes[0], other._axes[1])
        if mine and theirs and mine.names != theirs.names and set(mine.names) == set(theirs.names):
            raise InvalidArgument(
                "These sensitivities have the states of their shared node in different orders."
            )
        z = self.r @ other.q.T
        # Rows differ greatly in size after a reversal, so each entry is judged by those that made it.
        left, right = _lengths(self.r), _lengths(other.q)
        kept, rest = _split(z / left[:, None] / right, _NOISE * self.shape[1])
        if len(kept) == self.rank:
            return Sensitivity((self.q, frozen(z @ other.r)), axes)
        return Sensitivity((frozen((kept * left) @ self.q), frozen((rest * right) @ other.r)), axes)

    def reversed(self, p_i: ArrayLike, p_j: ArrayLike) -> "Sensitivity":
        """Lemma 2, arc reversal: S_ji from S_ij, in time (|X_i| + |X_j|) · rank."""
        p_i, p_j = self._distributions(p_i, p_j)
        factors = frozen(q_from_r(self.r, p_j)), frozen(centred(r_from_q(self.q, p_i), p_i))
        return Sensitivity(factors, self._axes[::-1])

    def update(self, change_j: ArrayLike) -> Array:
        """Lemma 3: ΔP_i = Q_ijᵀ (R_ij ΔP_j), in (|X_i| + |X_j|) · rank multiplications."""
        return self.q.T @ (self.r @ self._vector(change_j, 1, total=0))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Sensitivity):
            return NotImplemented
        return np.array_equal(self.matrix, other.matrix)

    def __hash__(self) -> int:
        return hash(self.shape)

    def __reduce__(self) -> tuple[object, tuple[object, ...]]:
        return _rebuilt, (self._given, self._axes)

    def __repr__(self) -> str:
        return f"<Sensitivity of shape {self.shape} and rank {self.rank}>"

    def _repr_html_(self) -> str:
        rows, columns = (
            axis.names if axis else [str(k) for k in range(size)]
            for axis, size in zip(self._axes, self.shape, strict=True)
        )
        binary = (
            ""
            if self.binary is None
            else f" As one number, for the first states, it is {signed(self.binary)}."
        )
        more = ["…"] * (len(columns) > MOST_STATES)
        return html_table(
            f"A sensitivity of rank {self.rank} and strength {self.strength:.3g}.{binary}",
            ["target ↓ source →", *columns[:MOST_STATES], *more],
            (
                [name, *map(signed, row[:MOST_STATES]), *more]
                for name, row in zip(rows, self.matrix, strict=True)
            ),
            len(rows),
        )

    def _distributions(self, p_i: ArrayLike, p_j: ArrayLike) -> tuple[Array, Array]:
        return self._vector(p_i, 0, total=1), self._vector(p_j, 1, total=1)

    def _vector(self, given: ArrayLike, end: int, total: int) -> Array:
        size, kind = self.shape[end], "distribution" if total else "change"
        needs = f"Expected a {kind}: {size} numbers that sum to {total}"
        found = vector(given, self._axes[end], needs)
        if found.shape == (size,) and np.isfinite(found).all() and np.abs(found).max() < 1e100:
            if abs(found.sum() - total) < 1e-6 and (not total or found.min() >= 0):
                return found
            if total and found.min() >= -BELOW_ZERO and sum_to_1(found):
                return np.maximum(found, 0.0) / float(np.maximum(found, 0.0).sum())
        raise InvalidArgument(f"{needs}, not {str(found.tolist())[:200]}.")


def _rebuilt(given: Array | tuple[Array, Array], axes: tuple[Axis | None, Axis | None]) -> Sensitivity:
    return Sensitivity(
        (frozen(given[0]), frozen(given[1])) if isinstance(given, tuple) else frozen(given), axes
    )


def _axis(given: Any, k: int) -> Axis | None:
    """The labels along one axis of a pandas value, if it has any."""
    labels = labels_of(given.axes[k]) if isinstance(given, pd.DataFrame | pd.Series) else None
    return Axis(tuple(map(str, labels)), {}) if isinstance(labels, tuple) else None


def _split(matrix: Array, noise: float) -> tuple[Array, Array]:
    """Q with orthonormal rows and R, such that Qᵀ R is the matrix but for singular values under `noise`."""
    u, values, vt = np.linalg.svd(matrix, full_matrices=False)
    keep = values > noise
    return u.T[keep], values[keep, None] * vt[keep]


def _lengths(rows: Array) -> Array:
    return np.abs(rows).max(axis=1, initial=np.finfo(float).tiny)  # type: ignore[no-any-return]
