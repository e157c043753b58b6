"""A lesson file as tables of keys that know their lines, so that each mistake can be given its place."""

import re
import tomllib
import unicodedata
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from sensiviz.errors import FormatError, SensivizError
from sensiviz.lessons.figures import BadFigure
from sensiviz.naming import suggestion

_STRING = re.compile(r'''#[^\n]*+|"""(?s:\\.|.)*?"""|\'\'\'(?s:.)*?\'\'\'|"(?:\\.|[^"\n])*+"|'[^'\n]*+\'''')
_STEP = re.compile(r"^[ \t]*\[\[[ \t]*step[ \t]*\]\]", re.MULTILINE)
_FORMS = {
    str: "text in quotes",
    int: "a whole number",
    list: "a list in brackets",
    dict: "a node and its value",
}


@dataclass(frozen=True)
class Part:
    """The top of the file, or one step. It lies from `start` to `end` of the `text`, and of the `outline`,
    which is the text with its strings and comments blanked.
    """

    name: str
    values: Mapping[str, Any]
    text: str
    outline: str
    start: int
    end: int

    def allow(self, keys: Collection[str]) -> None:
        for key in self.values:
            if key not in keys:
                raise self.error(f"There is no key {key[:40]!r} here. {suggestion(key, keys)}", key)

    def get(self, key: str, kind: type, default: object = None) -> Any:
        value = self.values.get(key, default)
        if value is None:
            raise self.error(f"The key {key!r} is missing.")
        if type(value) is not kind:
            example = f', as in {key}.rain = "yes"' * (kind is dict)
            raise self.error(f"{key!r} must be {_FORMS[kind]}{example}.", key)
        return value

    def line(self, key: str = "", written: str = "") -> int:
        """That of the part, of a key in it, or of what is `written` in that key's value."""
        pattern = re.compile(rf"^[ \t]*{re.escape(key)}[ \t]*[.=]", re.MULTILINE)
        found = pattern.search(self.outline, self.start, self.end) if key else None
        position = found.start() if found else self.start
        return self.text.count("\n", 0, max(position, self.text.find(written, position, self.end))) + 1

    def error(self, fault: str, key: str = "", written: str = "") -> FormatError:
        return FormatError(f"{self.name}{fault}", self.line(key, written))

    @contextmanager
    def reading(self, key: str) -> Iterator[None]:
        """Give any refusal within the block this key's place."""
        try:
            yield
        except FormatError:
            raise
        except SensivizError as error:
            raise self.error(str(error), key, error.written if isinstance(error, BadFigure) else "") from None


def parts(text: str) -> tuple[Part, list[Part]]:
    """The top of the file, and its steps."""
    try:
        values = tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise _syntax_error(text, error) from None
    except (RecursionError, ValueError):
        raise FormatError("The file has a value that is too long or too deeply nested.") from None
    outline = _STRING.sub(lambda match: re.sub(r"[^\n]", " ", match[0]), text)
    starts = [match.start() for match in _STEP.finditer(outline)]
    top = Part("", values, text, outline, 0, starts[0] if starts else len(text))
    steps = values.get("step")
    if not starts or not isinstance(steps, list) or len(steps) != len(starts):
        heading = re.search(r"^[ \t]*\[(?!\[[ \t]*step[ \t]*\]\])", outline, re.MULTILINE)
        line = text.count("\n", 0, heading.start() if heading else 0) + 1
        raise FormatError("A lesson needs steps, each starting with a line that says [[step]].", line)
    spans = zip(steps, starts, [*starts[1:], len(text)], strict=True)
    return top, [Part(f"In step {k}: ", step, text, outline, a, b) for k, (step, a, b) in enumerate(spans, 1)]


def _syntax_error(text: str, error: tomllib.TOMLDecodeError) -> FormatError:
    fault, _, place = str(error).partition(" (at ")
    numbers = [int(digits) for digits in re.findall(r"\d+", place)]
    line, column = numbers or (text.rstrip().count("\n") + 1, 0)
    read = text.split("\n")[line - 1][:column]
    found = read[column - 1 :]
    if "\\" in read or read.count('"') > 1:
        advice = "A text that holds a backslash or a double quote goes between ''' and '''."
    elif not found.isascii():
        name = unicodedata.name(found, "character").lower()
        advice = f"The {name} here is outside quotes. Use straight quotes, around names like this too."
    elif "twice" in fault or "overwrite" in fault or "redefine" in fault:
        advice = "A key may stand only once in a step, and each step starts with [[step]]."
    else:
        advice = "Text needs quotes, and text of several lines needs three."
    return FormatError(f"This is not valid TOML: {fault[0].lower()}{fault[1:120]}. {advice}", line)
