"""A cursor over a file's text, for the formats that have comments and double-quoted strings."""

import math
import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from sensiviz.errors import FormatError, TooLarge
from sensiviz.limits import MAX_NESTING, MAX_NODES, TOO_MANY_NODES
from sensiviz.naming import character

# An escaped quote opens no string, or each of a long run of them would be tried to the end of its line.
STRING = r'(?<!\\)"(?:[^"\\\n]|\\.)*+"'
LONG_STRING = r'"(?:[^"\\]|\\[\s\S])*+"'
"""One that may run over several lines."""

IN_FAMILY = r"[^{};|)]|\)(?=[^{};]*?\))"
"""A character of a name in `( node | parents )`. Only the last bracket closes that."""

_C_COMMENT = r"//[^\n]*|/\*(?s:.*?)(?:\*/|\Z)"
C_STYLE = re.compile(rf"{STRING}?|{_C_COMMENT}")
NETICA_STYLE = re.compile(rf"{LONG_STRING}?|{_C_COMMENT}")
HUGIN_STYLE = re.compile(rf'{LONG_STRING}?|states = \([^"\n%][^"\n]*? \);|%[^\n]*')  # aGrUM's states are bare

_SPACE = re.compile(r"\s*")
_NEXT = re.compile(r"\S{1,30}")
_STRUCTURE = re.compile(rf"{LONG_STRING}?|[(){{}}]|;(?![-+.0-9])")  # not the ; of the interval [0;5[
_NUMBER = re.compile(r"[-+]?(?:\d++\.?\d*+|\.\d++)(?:[eE][-+]?\d++)?", re.ASCII)
_UNDEFINED = ("nan", "-nan", "na", "@undef", "*")  # of NumPy, C, R and Netica
_OTHER_THAN_NUMBERS = re.compile(r"[^-+.eE0-9,\s]")


class Span(NamedTuple):
    """A piece of the file, and where it starts."""

    text: str
    position: int


def pattern(source: str) -> re.Pattern[str]:
    return re.compile(source, re.IGNORECASE)


OPEN, CLOSE, SEMICOLON = pattern(r"\{"), pattern(r"\}(?:\s*;)?"), pattern(";")


def unquoted(token: str, breaks: bool = False) -> str:
    """A name without its quotes and escapes, if it has them. With `breaks`, the format has \\n too."""
    if token[:1] != '"' or not re.fullmatch(LONG_STRING, token):
        return token
    return re.sub(
        r'\\(["\\n])' if breaks else r'\\(["\\])', lambda escape: escape[1].replace("n", "\n"), token[1:-1]
    )


def quoted(found: str) -> str:
    """For a message, with the name of any character that may not be what it seems."""
    is_foreign = not any(letter.isascii() and letter.isalnum() for letter in found)
    odd = [letter for letter in found if not letter.isascii() and not (is_foreign and letter.isalpha())]
    return f"{found!r}, which has the character {character(odd[0])}" if odd else repr(found)


def refuse_many_nodes(text: str, style: re.Pattern[str], start: str) -> None:
    """Count the declarations that `start` so, which is much quicker than reading them."""
    if len(text) < 20 * MAX_NODES:
        return
    declaration = re.compile(start)
    if sum(1 for _ in islice(declaration.finditer(text), MAX_NODES + 1)) > MAX_NODES:
        outside_comments = (found for found in re.finditer(f"{style.pattern}|({start})", text) if found[1])
        if next(islice(outside_comments, MAX_NODES, None), None):
            raise TooLarge(TOO_MANY_NODES)


def parse_numbers(text: str) -> list[float] | re.Match[str]:
    """Numbers apart by commas or spaces, or else the first word that is not one. A mark for none is NaN."""
    try:
        if not _OTHER_THAN_NUMBERS.search(text):  # float() alone would take "inf" and "1_0"
            return [*map(float, text.replace(",", " ").split())]
    except ValueError:
        pass
    words = list(re.finditer(r"[^\s,]+", text))
    odd = (w for w in words if not _NUMBER.fullmatch(w[0]) and w[0].lower() not in _UNDEFINED)
    return next(odd, None) or [math.nan if w[0].lower() in _UNDEFINED else float(w[0]) for w in words]


def point(text: str) -> tuple[float, float] | None:
    """A position such as `(10, 20)`. A damaged one is no reason to refuse a network."""
    found = parse_numbers(text.strip(' \t\n"()'))
    return (found[0], found[1]) if isinstance(found, list) and len(found) == 2 else None


class Scanner:
    """Reads by pattern, because what ends a name depends on where it stands. Comments count as spaces."""

    def __init__(self, text: str, style: re.Pattern[str] = C_STYLE) -> None:
        self.original = text
        self._text = style.sub(self._blank_comment, text) if "/" in text or "%" in text else text
        self.position = 0
        self._move_to(0)

    def _blank_comment(self, match: re.Match[str]) -> str:
        found = match[0]
        if found.startswith("/*") and not found[2:].endswith("*/"):
            raise FormatError("The comment that opens here with '/*' never closes.", self.line(match.start()))
        return found if found[0] not in "%/" else "\n".join(" " * len(line) for line in found.split("\n"))

    def _move_to(self, position: int) -> None:
        space = _SPACE.match(self._text, position)
        self.position = space.end() if space else position

    def line(self, position: int) -> int:
        return self.original.count("\n", 0, position) + 1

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
        line, word = self.line(self.position), re.split(r"(?<=\w)\b|(?<=^\W)", found[0])[0].lower()
        if f"'{word}'" not in what.lower():
            return FormatError(f"Expected {what}, but found {quoted(found[0])}.", line)
        rest = self._text[self.position : self.position + 200]
        if len(rest) < 200 and not re.search("[{};]", rest[1:]):
            return FormatError(f"The file ends within this {word!r}. Was it cut short?", line)
        statement = quoted(" ".join(rest.partition("\n")[0].split())[:60])
        return FormatError(f"This {word!r} is not written as the format has it: {statement}.", line)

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
