"""The lessons that come with Sensiviz. Their names are in links, and so never change."""

from functools import cache
from pathlib import Path

from sensiviz.errors import UnknownName
from sensiviz.lessons.lesson import Lesson
from sensiviz.lessons.reading import read_lesson
from sensiviz.naming import suggestion

NAMES = (
    "how-a-change-travels",
    "what-a-sensitivity-is",
    "asia-example-1",
    "asia-example-2",
    "explaining-away",
    "seeing-against-doing",
    "likelihood-against-set-probability",
)


def source(name: str) -> str:
    if name not in NAMES:
        raise UnknownName(f"There is no lesson {name[:60]!r}. {suggestion(name, NAMES)}")
    return (Path(__file__).with_name("library") / f"{name}.toml").read_text(encoding="utf-8")


@cache
def lesson(name: str) -> Lesson:
    return read_lesson(source(name))
