"""A cursor over a file's text, for the formats that have comments and double-quoted strings."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from sensiviz.errors import FormatError, TooLarge
from sensiviz.limits import MAX_NESTING

# An escaped quote opens no string, or each of a long run of them would be tried to the end of its line.
STRING = r'(?<!\\)"(?:[^"\\\n]|\\.)*+"'
LONG_STRING = r'"(?:[^"\\]|\\[\s\S])*+"'
"""One that may run over several lines."""

_C_COMMENT = r"//[^\n]*|/\*(?s:.*?)(?:\*/|\Z)"
C_STYLE = re.compile(rf"{STRING}?|{_C_COMMENT}")
NETICA_STYLE = re.compile(rf"{LONG_STRING}?|{_C_COMMENT}")
HUGIN_STYLE = re.compile(rf"{LONG_STRING}?|%[^\n]*")

_SPACE = re.compile(r"\s*")
_NEXT = re.compile(r"\S{1,30}")
_STRUCTURE = re.compile(rf"{LONG_STRING}?|[(){{}};]")
_NUMBER = re.compile(r"[-+]?(?:\d++\.?\d*+|\.\d++)(?:[eE][-+]?\d++)?", re.ASCII)
_OTHER_THAN_NUMBERS = re.compile(r"[^-+.eE0-9,\s]")


class Span(NamedTuple):
    """A piece of the file, and where it starts."""

    text: str
    position: int


def pattern(source: str) -> re.Pattern[str]:
    return re.compile(source, re.IGNORECASE)


OPEN, CLOSE, SEMICOLON = pattern(r"\{"), pattern(r"\}(?:\s*;)?"), pattern(";")


def unquoted(token: str) -> str:
    """A name without its quotes and escapes, if it has them."""
    if re.fullmatch(LONG_STRING, token):
        return re.sub(r'\\(["\\])', r"\1", token[1:-1])
    return token


def parse_numbers(text: str) -> list[float] | re.Match[str]:
    """Numbers apart by commas or spaces, or else the first word that is not one."""
    try:
        if not _OTHER_THAN_NUMBERS.search(text):  # float() alone would take "nan" and "1_0"
            return [*map(float, text.replace(",", " ").split())]
    except ValueError:
        pass
    return next(word for word in re.finditer(r"[^\s,]+", text) if not _NUMBER.fullmatch(word[0]))


def point(text: str) -> tuple[float, float] | None:
    """A position such as `(10, 20)`. A damaged one is no reason to refuse a network."""
    found = parse_numbers(text.strip(' \t\n"()'))
    return (found[0], found[1]) if isinstance(found, list) and len(found) == 2 else None


class Scanner:
    """Reads by pattern, because what ends a name depends on where it stands. Comments count as spaces."""

    def __init__(self, text: str, style: re.Pattern[str] = C_STYLE) -> None:
        self._original = text
        self._text = style.sub(self._blank_comment, text) if "/" in text or "%" in text else text
        self.position = 0
        self._move_to(0)

    def _blank_comment(self, match: re.Match[str]) -> str:
        found = match[0]
        if found.startswith("/*") and not found[2:].endswith("*/"):
            raise FormatError("The comment that opens here with '/*' never closes.", self.line(match.start()))
        return found if found.startswith('"') else "\n".join(" " * len(line) for line in found.split("\n"))

    def _move_to(self, position: int) -> None:
        space = _SPACE.match(self._text, position)
        self.position = space.end() if space else position

    def line(self, position: int) -> int:
        return self._original.count("\n", 0, position) + 1

    def at_end(self) -> bool:
        return self.position == len(self._text)

    def take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        """Move past the pattern, if it comes next."""
        match = pattern.match(self._text, self.position)
        if match:
            self._move_to(match.end())
        return match

    def take_run(self, pattern: re.Pattern[str]) -> Iterator[re.Match[str]]:
        """Each match in a row, moving past one once the next is asked for. It must take its own spaces."""
        while match := pattern.match(self._text, self.position):
            yield match
            self.position = match.end()

    def expect(self, pattern: re.Pattern[str], what: str) -> re.Match[str]:
        match = self.take(pattern)
        if match is None:
            raise self.expected(what)
        return match

    def expected(self, what: str) -> FormatError:
        """The error for finding something other than `what`."""
        found = _NEXT.match(self._text, self.position)
        if found is None:
            last = self.line(len(self._text.rstrip()))
            return FormatError(f"Expected {what}, but the file ends. Was it cut short?", last)
        return FormatError(f"Expected {what}, but found {found[0]!r}.", self.line(self.position))

    def value(self, what: str) -> Span:
        """All up to the semicolon that is in no string and no braces, and move past that."""
        start, brackets, braces = self.position, 0, 0
        for mark in _STRUCTURE.finditer(self._text, start):
            brackets += (mark[0] == "(") - (mark[0] == ")")
            braces += (mark[0] == "{") - (mark[0] == "}")
            if brackets + braces > MAX_NESTING:
                raise TooLarge(
                    f"Line {self.line(mark.start())} is nested deeper than the limit of {MAX_NESTING}."
                )
            if braces < 0 or (mark[0] == ";" and not braces):
                self.position = mark.start()
                if braces:  # brackets need not match: Netica's own files have some that do not
                    raise self.expected(f"';' after {what}")
                self._move_to(mark.end())
                return Span(self._text[start : mark.start()].rstrip(), start)
        self.position = len(self._text)
        raise self.expected(f"';' after {what}")
