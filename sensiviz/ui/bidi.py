"""Keep a name in Arabic or Hebrew from turning the sentence around it. static/dom.js does the same."""

import re

_LETTER = "[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]"
_WORDS = f"{_LETTER}++(?:[ \u200c\u200d_-]{_LETTER}++)*+"
_NAME = re.compile(rf"{_WORDS}(?: ?\({_WORDS}\))?")


def in_order(text: str) -> str:
    """With a left-to-right mark after each run of right-to-left words."""
    return _NAME.sub("\\g<0>\u200e", text)
