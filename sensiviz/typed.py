"""Numbers as people type them, by one rule. The browser's fields follow it too, in `typed.js`.

A number may have a decimal point or comma, and the digits of any script. With % it is a percentage. Without,
a probability below 1 is a share of 1 and any other a percentage, unless only one reading makes its row 100%.

>>> [probability(text) for text in ("30%", "30,5", "0.3", "0.3%")]
[0.3, 0.305, 0.3, 0.003]
>>> distribution(["0.5", "99.5"])
[0.005, 0.995]
"""

import math
import re
import unicodedata
from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from sensiviz.errors import InvalidArgument
from sensiviz.labelled import sum_to_1
from sensiviz.naming import character, folded

_NUMBER = re.compile(r"(%?) ?\+?((?:[0-9]+[.,]?[0-9]*|[.,][0-9]+)(?:[eE][-+]?[0-9]{1,3})?) ?(%?)")
_THOUSANDS = re.compile(r"[1-9][0-9]{0,2},[0-9]{3}")
_SIGNS = str.maketrans("٫٪。", ".%.")


class _Number(NamedTuple):
    value: Decimal
    is_percent: bool

    def share(self, as_percent: bool) -> float:
        return float(self.value / 100 if self.is_percent or as_percent else self.value)


def _read(text: str) -> _Number:
    plain = re.sub(r"\d", lambda digit: str(unicodedata.decimal(digit[0])), folded(text).translate(_SIGNS))
    if (found := _NUMBER.fullmatch(plain)) and not (found[1] and found[3]):
        return _Number(Decimal(found[2].replace(",", ".")), bool(found[1] or found[3]))
    odd = "".join(f" It has the character {character(c)}." for c in re.findall(r"[^ -~]", plain)[:1])
    raise InvalidArgument(f"“{text[:30]}” is not a number of zero or more. Write it like 30% or 0.3.{odd}")


def probability(text: str) -> float:
    number = _read(text)
    if (p := number.share(number.value >= 1)) > 1:
        raise InvalidArgument(f"“{text[:30]}” is more than 100%.")
    return p


def as_understood(text: str, p: float) -> str:
    """What to say of a text that stood in a field for percentages, if it was read as a share of 1."""
    number = _read(text)
    if number.is_percent or not p or float(number.value) != p:
        return ""
    return f"“{text.strip()}” was read as {100 * p:.6g}%. For {p:g}%, add the % sign."


def distribution(texts: Sequence[str]) -> list[float]:
    """By the reading that comes nearest to 100%, which it must make but for rounding."""
    numbers = [_read(text) for text in texts]
    readings = [
        [number.share(number.value >= 1) for number in numbers],
        [number.share(True) for number in numbers],
        [number.share(number.value > 1) for number in numbers],
    ]
    best = min(readings, key=lambda shares: round(abs(sum(shares) - 1), 12))
    if not (math.isfinite(sum(best)) and sum_to_1(np.array(best))):
        raise InvalidArgument(f"These add up to {100 * sum(best):.6g}%, and must make 100%.")
    return best


def likelihoods(texts: Sequence[str]) -> list[float]:
    """Only their ratios count, so they are taken as they stand."""
    numbers = [_read(text) for text in texts]
    for text, number in zip(texts, numbers, strict=True):
        if _THOUSANDS.fullmatch(folded(text)):
            raise InvalidArgument(
                f"“{text}” could be {number.value.normalize():f} or {number.value * 1000:.0f}. Write one "
                "of those."
            )
        if not number.is_percent and number.value > 1 and any(other.is_percent for other in numbers):
            raise InvalidArgument(
                f"“{text[:30]}” has no % sign, and others have. Give it to all, or to none."
            )
    return [number.share(False) for number in numbers]
