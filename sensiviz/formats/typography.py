"""Undo what a word processor, or another system's keyboard, does to a file's punctuation."""

import re

from sensiviz.naming import character
from sensiviz.wording import listed

_QUOTES = "“”„‟＂″"
_PLAIN = (
    dict.fromkeys(_QUOTES, '"')
    | dict(zip("，、；：（）｛｝［］｜＝＜＞／", ",,;:(){}[]|=<>/", strict=True))
    | {"،": ",", "؛": ";", "\u037e": ";"}
    | dict.fromkeys("\u00a0\u2007\u2009\u202f\u3000", " ")
    | dict.fromkeys("\u00ad\u200b\u200e\u200f\u2060\ufeff", "")
)
_ODD = f"[{''.join(_PLAIN)}]"
# A quoted string is passed over, so that a name keeps its own punctuation.
_IN_TEXT = re.compile(rf'"[^"\n]*+"|[{_QUOTES}][^"{_QUOTES}\n]*+["{_QUOTES}]|{_ODD}')
_CURLY_NAME = re.compile(rf'^[^"\n%/]*?(?:[(={{,]|\bvariable|\bnode)\s*+[{_QUOTES}]', re.MULTILINE)


def has_curly_names(text: str) -> bool:
    """Whether it would be read without a fault, but with the quotes as part of its names."""
    return any(quote in text for quote in _QUOTES) and bool(_CURLY_NAME.search(text))


def straightened(text: str) -> tuple[str, str] | None:
    """The text with plain punctuation and a notice of that, or None if it has no other."""
    seen: dict[str, None] = {}

    def plain(letter: str) -> str:
        if letter in _PLAIN:
            seen[letter] = None
        return _PLAIN.get(letter, letter)

    def mend(part: str) -> str:
        return _IN_TEXT.sub(lambda m: plain(m[0][0]) + m[0][1:-1] + plain(m[0][-1]) * (len(m[0]) > 1), part)

    if text.isascii():
        return None
    is_xml = text.lstrip().startswith("<")
    mended = re.sub(r"<[^<>]*+(?:>\s*+\]\s*+)?>?", lambda tag: mend(tag[0]), text) if is_xml else mend(text)
    names = listed([f"({character(letter)})" for letter in seen], 3)
    return (
        (mended, f"The file has typographic characters, which were read as plain ones: {names}.")
        if seen
        else None
    )
