"""Numbers and lists as people read them. `web/base/format.js` rounds in the same way."""

import math
import re
import unicodedata
from collections.abc import Sequence
from decimal import Decimal

NEGLIGIBLE = 1e-12  # a change smaller than this is rounding
WORTH_TELLING = 5e-4  # a smaller change does not show in a percentage
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_RIGHT_TO_LEFT = re.compile("[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]")
_HALF_UP = 1e-9  # so that 12.25 and 12.249999999999998 both read 12.3


def percent(p: float) -> str:
    """A probability as a percentage. Only the impossible reads 0%, and only the certain 100%."""
    if p <= 0 or p >= 1:
        return "0%" if p <= 0 else "100%"
    value = 100 * p + _HALF_UP
    if value < 0.005:
        return "<0.01%"
    if value >= 99.95:
        return ">99.9%"
    return f"{value:.2f}%" if value < 0.095 else f"{value:.1f}%"


def precise_percent(p: float, digits: int = 6) -> str:
    """A percentage with so many digits of p, or of 1 − p if that is smaller, and no zeros at the end."""
    nearest = min(p, 1 - p)
    if nearest <= 0:
        return percent(p)
    if p < 1e-8:
        return f"{100 * p:.{digits}g}%".replace("e-0", "e-")
    decimals = min(max(digits - 3 - math.floor(math.log10(nearest)), 1), 13)
    return f"{100 * p:.{decimals}f}".rstrip("0").rstrip(".") + "%"


def points(change: float) -> str:
    """A change of probability in percentage points, with its sign."""
    value = 100 * abs(change) + _HALF_UP
    sign = "−" if change < 0 else "+"
    if value < 0.005:
        return "0.0" if abs(change) < NEGLIGIBLE else f"{sign}<0.01"
    return f"{sign}{value:.2f}" if value < 0.095 else f"{sign}{value:.1f}"


def percents_apart(old: float, new: float) -> tuple[str, str]:
    """Two percentages, with more digits if the usual rounding would hide the change between them."""
    if not NEGLIGIBLE <= abs(new - old) < WORTH_TELLING:
        return percent(old), percent(new)
    digits = next((n for n in range(3, 13) if precise_percent(old, n) != precise_percent(new, n)), 13)
    return precise_percent(old, digits), precise_percent(new, digits)


def movement(old: float, new: float) -> str:
    """`rose from 5.5% to 48.9% (+43.4 points)`. It says so if the rounded figures would not add up."""
    if abs(new - old) < NEGLIGIBLE:
        return f"stayed at {percent(old)}"
    read = [
        float(re.sub("[<>%]", "", text).replace("−", "-"))
        for text in (percent(old), percent(new), points(new - old))
    ]
    rounding = " before rounding" * (abs(read[1] - read[0] - read[2]) > 0.095)
    size = f" ({points(new - old)} points{rounding})" * (abs(new - old) >= WORTH_TELLING)
    return "{} from {} to {}{}".format("rose" if new > old else "fell", *percents_apart(old, new), size)


def significant(value: float) -> str:
    """A plain number to four digits, with no exponent."""
    return "0" if abs(value) < NEGLIGIBLE else f"{Decimal(f'{value:.4g}'):f}".replace("-", "−")


def utility(value: float) -> str:
    """A utility: to four digits, but with two decimals at most unless it is small."""
    if value < -1e50:
        return "impossible"
    size = abs(value)
    decimals = (
        0 if size >= 1000 or size < 1e-9 else min(3 - math.floor(math.log10(size)), 2 if size >= 1 else 9)
    )
    text = f"{size * (1 + NEGLIGIBLE):,.{decimals}f}"
    text = text.rstrip("0").rstrip(".") if decimals else text
    return f"−{text}" if value < 0 and text != "0" else text


def gain(change: float) -> str:
    """A change of utility, with its sign."""
    return "+" * bool(change > 0) + utility(change)


def listed(items: Sequence[str], most: int = 4, last: str = "and") -> str:
    """`a, b and c`; a list longer than `most` ends in a count of the rest."""
    if len(items) > most:
        items = [*items[: most - 1], f"{len(items) - most + 1:,} others"]
    return f" {last} ".join(items) if len(items) < 3 else f"{', '.join(items[:-1])} {last} {items[-1]}"


def shortened(text: str, most: int) -> str:
    """With its middle cut out if it is wider than `most` letters: long names tend to differ at their ends."""
    width = sum(1 + (unicodedata.east_asian_width(letter) in "WF") for letter in text)
    if width <= most:
        return text
    keep = max(4, most * len(text) // width)
    return f"{text[: keep - keep // 3 - 1]}…{text[-(keep // 3) :]}"


def isolated(name: str) -> str:
    """A name in Arabic or Hebrew, between the marks that let it run its own way and leave its sentence be."""
    return f"\u2068{name}\u2069" if _RIGHT_TO_LEFT.search(name) else name


def counted(number: int, noun: str) -> str:
    """`1 node`, `2 nodes`."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def signed(value: float) -> str:
    """A plain number such as a sensitivity, with its sign and at least two digits."""
    size = abs(value)
    if size < NEGLIGIBLE:
        return "0"
    sign = "−" if value < 0 else "+"
    if size < 0.000995:
        return sign + f"{size:.1e}".replace("e-0", "e-")
    return f"{sign}{size + NEGLIGIBLE:.{4 if size < 0.00995 else 3}f}"


def large(number: int) -> str:
    """A count that may be astronomical."""
    return (
        f"{number:,}" if number < 10**15 else "about 10" + str(round(math.log10(number))).translate(_RAISED)
    )


def from_logarithm(log: float) -> str:
    """A number to three digits, though it may be beyond the range of a float."""
    return f"{Decimal(log).exp():.3g}"
