"""What a reader has to say about a file: faults with their lines, and notices."""

import re
from collections.abc import Callable
from typing import NamedTuple

from sensiviz.errors import FormatError
from sensiviz.formats.foreign import DYNAMIC, OBJECT_ORIENTED
from sensiviz.formats.scanner import Span, parse_numbers, quoted
from sensiviz.naming import folded
from sensiviz.wording import counted, listed

_WAYS_OUT = {"dynamic": DYNAMIC, "instance": OBJECT_ORIENTED}
_ONLY_CHANCE = (
    "Sensiviz reads discrete chance nodes, and in XDSL, NET, XMLBIF and DNE decisions and utilities. Leaving "
    "this one out would change the model. Make it one of those, or remove it, in the tool that wrote the "
    "file."
)


class Numbers(NamedTuple):
    """`text` is what they were read from, and tells on which line each stands."""

    values: list[float]
    position: int
    text: str = ""


class Report:
    """`line` turns a position in the file, in whatever the reader counts, into a line."""

    def __init__(self, line: Callable[[int], int], notices: list[str]) -> None:
        self.line = line
        self._notices = notices
        self._mentions: dict[str, dict[str, None]] = {}

    @property
    def notices(self) -> list[str]:
        return [
            *self._notices,
            *(f"{notice}: {listed([*names])}." for notice, names in self._mentions.items()),
        ]

    def error(self, message: str, position: int) -> FormatError:
        return FormatError(message, self.line(position))

    def unsupported(self, node: str, kind: str, position: int) -> FormatError:
        way_out = _WAYS_OUT.get(kind, _ONLY_CHANCE)
        return self.error(f"Node {node[:80]!r} is of the kind '{kind[:40]}'. {way_out}", position)

    def note(self, notice: str) -> None:
        if notice not in self._notices:
            self._notices.append(notice)

    def mention(self, notice: str, node: str) -> None:
        """Add a node to the list that ends a notice."""
        self._mentions.setdefault(notice, {})[repr(node)] = None

    def numbers(self, span: Span, node: str) -> Numbers:
        text = span.text.replace("(", " ").replace(")", " ")
        found = parse_numbers(text)
        if not isinstance(found, list) and not text.isascii():
            text = "\n".join(map(folded, text.split("\n")))
            found = parse_numbers(text)
        if not isinstance(found, list):
            line = self.line(span.position) + text.count("\n", 0, found.start())
            advice = " Write 25% as 0.25." * found[0].endswith("%")
            raise FormatError(
                f"Expected a number or ';' in the table of {node!r}, but found "
                f"{quoted(found[0][:30])}.{advice}",
                line,
            )
        return Numbers(found, span.position, text)

    def exactly(self, count: int, numbers: Numbers, what: str, node: str) -> list[float]:
        """If there are too many, it may be that some commas are decimal ones."""
        if len(numbers.values) == count:
            return numbers.values
        advice = ""
        if len(numbers.values) > count and re.search("[0-9],[0-9]", numbers.text):
            found = parse_numbers(re.sub("(?<=[0-9]),(?=[0-9])", ".", numbers.text))
            if "." not in numbers.text and isinstance(found, list) and len(found) == count:
                self.mention("Commas between digits were read as decimal points", node)
                return found
            advice = " A comma separates numbers here: if it is a decimal comma, write a point."
        many = counted(len(numbers.values), "number")
        raise self.error(f"{what} has {many}, but needs {count:,}.{advice}", numbers.position)
