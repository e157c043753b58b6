"""Four ways to multiply stacks of matrices, of shapes (B, M, K) and (B, K, N). Each makes a pass ask
another question: how likely, how likely beyond a float's range, whether possible, and how likely at best.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from sensiviz.network import Array

Product = Callable[[Array, Array], Array]


class Arithmetic(NamedTuple):
    """How to `encode` probabilities, and the `product` of what it gives."""

    encode: Callable[[Array], Array]
    product: Product


def log(numbers: Array) -> Array:
    """The logarithm, which is −inf at zero."""
    with np.errstate(divide="ignore"):
        return np.log(numbers)


def times(left: Array, right: Array) -> Array:
    _, rows, inner = left.shape
    if inner == 1:
        return left * right
    if rows * inner * right.shape[2] < 16:  # BLAS takes longer to start on such a matrix than to finish
        return np.einsum("bmk,bkn->bmn", left, right)  # type: ignore[no-any-return]
    return left @ right


def _in_logarithms(add: np.ufunc) -> Arithmetic:
    return Arithmetic(log, lambda left, right: add.reduce(left[..., None] + right[:, None], axis=2))


LINEAR = Arithmetic(np.asarray, times)
POSSIBLE = Arithmetic(np.sign, lambda left, right: np.sign(times(left, right)))
LOGARITHMIC = _in_logarithms(np.logaddexp)
LARGEST = _in_logarithms(np.maximum)
