"""Cut a list into names, though the names may hold the commas and spaces that also stand between them."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from itertools import combinations, islice, pairwise

from sensiviz.formats.scanner import STRING, unquoted
from sensiviz.naming import folded

_PIECE = re.compile(rf"(?<![^\s,]){STRING}|(?<=\"){STRING}|,|[^\s,]+")
_MOST_WORDS, _MOST_IN_A_NAME, _MOST_READINGS, _MOST_GROUPINGS = 400, 24, 8, 300


class Names:
    """Those that a file has declared. A mention may differ in its spaces, commas and typography."""

    def __init__(self, names: Iterable[str]) -> None:
        self.place = {name: k for k, name in enumerate(names)}

    @cached_property
    def _by_words(self) -> dict[tuple[str, ...], str | None]:
        found: dict[tuple[str, ...], str | None] = {}
        for name in self.place:
            key = _words([name])
            found[key] = None if key in found else name
        return found

    def named(self, words: tuple[str, ...]) -> str | None:
        return self._by_words.get(words)

    def one(self, text: str) -> str | None:
        return text if text in self.place else self.named(_words([text]))


def _words(parts: Iterable[str]) -> tuple[str, ...]:
    return tuple(word for part in parts for word in folded(part).replace(",", " ").split())


def readings(parts: Sequence[str], known: Names | Sequence[Names]) -> list[list[str]]:
    """The ways to cut the parts anew into known names: any number of them, or one from each of several."""
    words = _words(parts)
    dead: set[tuple[int, int]] = set()

    def onward(start: int, k: int) -> Iterator[list[str]]:
        names = known if isinstance(known, Names) else known[k] if k < len(known) else None
        if start == len(words) or names is None:
            yield from [[]] * (start == len(words) and (names is None or names is known))
            return
        if (start, k) in dead:
            return
        dead.add((start, k))
        for end in range(start + 1, min(start + _MOST_IN_A_NAME, len(words)) + 1):
            if (name := names.named(words[start:end])) is not None:
                for rest in onward(end, k + (names is not known)):
                    dead.discard((start, k))
                    yield [name, *rest]

    return list(islice(onward(0, 0), _MOST_READINGS)) if len(words) <= _MOST_WORDS else []


def by_spaces(text: str) -> list[str]:
    return [unquoted(word) for word in re.findall(rf"{STRING}|\S+", text)] if '"' in text else text.split()


def listed_names(text: str, expected: int | None = None) -> list[str]:
    """By commas, or by whichever other habit gives the expected count."""
    if '"' in text:
        groups: list[list[str]] = [[]]
        for piece in _PIECE.findall(text):
            if piece == ",":
                groups.append([])
            elif re.fullmatch(STRING, piece):
                groups += [[unquoted(piece)], []]
            else:
                groups[-1].append(piece)
    else:
        groups = [part.split() for part in text.split(",")]
    by_commas = [" ".join(group) for group in groups if group]
    if len(by_commas) == expected:
        return by_commas
    by_words = [word for group in groups for word in group]
    if expected is not None and '"' not in text:
        for habit in _HABITS:
            if len(names := [" ".join(name.split()) for name in habit(text) if name.strip()]) == expected:
                return names
    return by_commas if "," in text and len(by_words) != expected else by_words


def _outside_brackets(text: str, separator: str) -> list[str]:
    """Intervals open and close with either kind."""
    cuts, depth = [-1], 0
    for mark in re.finditer(rf"[(\[)\]]|{separator}", text):
        if mark[0] in "([)]":
            depth = depth + 1 if mark[0] in "([" else max(depth - 1, 0)
        elif not depth:
            cuts.append(mark.start())
    return [text[start + 1 : end] for start, end in pairwise([*cuts, len(text)])]


_HABITS: tuple[Callable[[str], list[str]], ...] = (
    lambda text: _outside_brackets(text, ","),
    lambda text: _outside_brackets(text, r",(?=\s)"),
    lambda text: re.split(r",(?=\s)", text),
    lambda text: _outside_brackets(text, r"[\s,]"),
    lambda text: [word.strip(",") for word in text.split()],
    lambda text: [text],
)


def groupings(text: str, count: int) -> Iterator[list[str]]:
    """The ways to cut a list at just enough of its commas."""
    commas = [k for k, letter in enumerate(text) if letter == ","]
    for cuts in islice(combinations(commas, count - 1), _MOST_GROUPINGS):
        yield [" ".join(text[start + 1 : end].split()) for start, end in pairwise([-1, *cuts, len(text)])]
