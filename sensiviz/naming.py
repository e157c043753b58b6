"""Which name does a value stand for? It is matched by what it says, and is never a position.

>>> find(1.0, ["1", "0"]), find(True, ["FALSE", "TRUE"]), find("very\\u00a0low", ["very low"])
('1', 'TRUE', 'very low')
"""

import datetime
import re
import unicodedata
from collections.abc import Callable, Iterable
from decimal import Decimal
from difflib import get_close_matches
from numbers import Real

import numpy as np
import pandas as pd

from sensiviz.wording import listed

_LOOKALIKES = str.maketrans(
    dict.fromkeys("“”„‟″«»", '"') | dict.fromkeys("‘’‚‛′", "'") | dict.fromkeys("‐‑‒–—−", "-")
)
_NUMBER = re.compile(r"[0-9]+(?:\.[0-9]*)?(?:e[-+]?[0-9]{1,3}\b)?")
_PLAIN_VALUES = (Real, Decimal, np.bool_, datetime.date, datetime.time, datetime.timedelta)


def folded(text: str) -> str:
    """Without what a word processor or another keyboard does to it: its own quotes, dashes and spaces,
    wide letters, accents that stand apart, and characters that cannot be seen.
    """
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text.translate(_LOOKALIKES))
        text = "".join(letter for letter in text if unicodedata.category(letter) != "Cf")
    return " ".join(text.split())


def is_missing(value: object) -> bool:
    """Whether it is one of the marks that a DataFrame has for no value."""
    return not isinstance(value, str) and pd.api.types.is_scalar(value) and bool(pd.isna(value))


def find(value: object, names: Iterable[str], any_case: bool = False) -> str | None:
    """The one name that the value plainly stands for, if there is just one."""
    if isinstance(value, np.datetime64):
        value = pd.Timestamp(value)
    if isinstance(value, bytes):
        value = value.decode(errors="replace")
    readings: list[Callable[[str], str]] = [str, folded]
    if isinstance(value, str):
        readings += [lambda text: folded(text).casefold()] * any_case
    elif isinstance(value, (*_PLAIN_VALUES, pd.Interval, pd.Period)) and not is_missing(value):
        readings.append(_spelled)
    else:
        return None
    names = list(names)
    for reading in readings:
        wanted = reading(str(value))
        if found := [name for name in names if reading(name) == wanted]:
            return found[0] if len(found) == 1 else None
    return None


def _spelled(text: str) -> str:
    """One spelling for each number, so that 1, 1.0 and 01 agree, and a date with its midnight."""
    text = re.sub(r"[ t]00:00:00$", "", folded(text).casefold()).replace(" ", "")
    return _NUMBER.sub(lambda number: str(Decimal(number[0]).normalize()), text)


def character(letter: str) -> str:
    """`U+00A0, no-break space`."""
    return f"U+{ord(letter):04X}, {unicodedata.name(letter, 'which has no name').lower()}"


def suggestion(name: object, known: Iterable[str]) -> str:
    """A sentence that offers the nearest of the `known` names, or lists them."""
    names, text = list(known), str(name)[:200]
    by_case = {candidate.casefold(): candidate for candidate in names}
    if not (nearest := get_close_matches(text.casefold(), by_case, n=1)):
        listing = listed([repr(candidate) for candidate in names], most=8) or "none"
        return f"There {'is only' if len(names) == 1 else 'are'} {listing}."
    meant = by_case[nearest[0]]
    odd = [
        f" {whose} has the character {character(letter)}."
        for whose, own, other in (("Yours", text, meant), ("That", meant, text))
        for letter in own
        if other.isascii() and not letter.isascii()
    ]
    return f"Did you mean {meant!r}?{''.join(odd[:1])}"
