"""Numbers in cells, and the intervals that they fall into.

>>> cut(np.array([0, 0, 0, 0, 0, 0, 1, 2, 3, 4.0]), 3)
['under 1', '1 to 3', '3 and over']
>>> place(2, ['under 1', '1 to 3', '3 and over']), place(5, ['(0,5]', '(5,9]'])
(1, 0)
"""

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from math import inf
from typing import NamedTuple

import numpy as np

from sensiviz.naming import folded
from sensiviz.network import Array

_N = r"([-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d{1,3})?|[-+]?inf(?:inity)?)"
_PLAIN = re.compile(r"[-+]?(?:\d+[.,]?\d*|[.,]\d+)(?:e[-+]?\d{1,2})?", re.IGNORECASE | re.ASCII)
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([., '])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?", re.ASCII)
_EITHER = re.compile(r"[-+]?[1-9]\d{0,2},\d{3}", re.ASCII)


class _Interval(NamedTuple):
    low: float
    high: float
    has_low: bool = True
    has_high: bool = False


def number(text: str) -> float | None:
    """With a decimal point or comma, and perhaps marks between thousands. Of 1,234 see `in_doubt`."""
    text = folded(text).removesuffix("%").rstrip()
    if not _PLAIN.fullmatch(text) and (grouped := _GROUPED.fullmatch(text)):
        text = text.replace(grouped[1], "")
    return float(text.replace(",", ".")) if _PLAIN.fullmatch(text) else None


def in_doubt(texts: Sequence[str]) -> str | None:
    """A number whose comma may be decimal or mark thousands, if no other of the column shows it to be
    decimal.
    """
    commas = [text for text in texts if "," in text and _PLAIN.fullmatch(text)]
    return commas[0] if commas and all(map(_EITHER.fullmatch, commas)) else None


def cut(values: Array, count: int) -> list[str]:
    """Labels for up to so many intervals of about equal counts. None is empty, and their ends are round."""
    distinct, counts = np.unique(values, return_counts=True)
    below, edges, start = counts.cumsum(), list[str](), 0
    for left in range(count, 1, -1):
        if start >= len(distinct) - 1:
            break
        done = below[start - 1] if start else 0
        start += 1 + int(np.abs(below[start:-1] - done - (below[-1] - done) / left).argmin())
        slack = int(0.01 * len(distinct))
        low, high = distinct[max(start - 1 - slack, 0)], distinct[min(start + slack, len(distinct) - 1)]
        roundings = (float(f"{distinct[start]:.{digits}g}") for digits in range(1, 18))
        edge = next((each for each in roundings if low < each <= high), float(distinct[start]))
        edges.append(repr(edge).removesuffix(".0"))
    edges = list(dict.fromkeys(edges))
    middle = [f"{a} to {b}" for a, b in pairwise(edges)]
    return [f"under {edges[0]}", *middle, f"{edges[-1]} and over"] if edges else []


def place(value: float, labels: Sequence[str]) -> int | None:
    """The interval that has the value. An end that two share belongs to the upper, unless brackets say
    otherwise.
    """
    ranges = [(k, found) for k, label in enumerate(labels) if (found := _interval(label))]
    inside = [
        k
        for k, (low, high, has_low, has_high) in ranges
        if low < value < high or (value == low and has_low) or (value == high and has_high)
    ]
    inside = inside or [
        k for k, found in ranges if value == found.high and re.search(r"to|-|_", labels[k][1:])
    ]
    return inside[0] if len(inside) == 1 else None


@lru_cache(4096)
def _interval(label: str) -> _Interval | None:
    text = re.sub(r"^s\d+_(?=below|\d+_)", "", folded(label).casefold())  # GeNIe's s1_below_5 and s2_5_10
    if found := re.fullmatch(rf"([(\[\]]) ?{_N} ?[,;] ?{_N} ?([)\]\[])", text):
        return _Interval(float(found[2]), float(found[3]), found[1] == "[", found[4] == "]")
    if found := re.fullmatch(rf"{_N}(?: to | ?- ?|_){_N}", text):
        return _Interval(*sorted(map(float, found.groups())))  # type: ignore[arg-type]
    if found := re.fullmatch(rf"(?:under|below|<|(<=|≤))[ _]?{_N}", text):
        return _Interval(-inf, float(found[2]), has_high=bool(found[1]))
    if found := re.fullmatch(rf"(?:over|above|>|(>=|≥)) ?{_N}", text):
        return _Interval(float(found[2]), inf, bool(found[1]))
    found = re.fullmatch(rf"{_N}(?: and over|\+|_up)", text)
    return _Interval(float(found[1]), inf) if found else None
