"""The lessons that come with Sensiviz. Their names are in links, and so never change."""

from functools import cache
from pathlib import Path

from sensiviz.errors import UnknownName
from sensiviz.lessons.lesson import Lesson
from sensiviz.lessons.reading import read_lesson
from sensiviz.naming import suggestion

COURSE = {
    "How evidence moves": ("base-rates", "how-a-change-travels", "explaining-away", "where-routes-meet"),
    "Doubt, action and choice": (
        "likelihood-against-set-probability",
        "seeing-against-doing",
        "is-the-test-worth-it",
    ),
    "The paper’s sensitivities": ("what-a-sensitivity-is", "asia-example-1", "asia-example-2"),
}
NAMES = tuple(name for names in COURSE.values() for name in names)


def source(name: str) -> str:
    if name not in NAMES:
        raise UnknownName(f"There is no lesson {name[:60]!r}. {suggestion(name, NAMES)}")
    return (Path(__file__).with_name("library") / f"{name}.toml").read_text(encoding="utf-8")


@cache
def lesson(name: str) -> Lesson:
    return read_lesson(source(name))


def following(name: str) -> dict[str, str] | None:
    """The name and title of the next lesson of the course."""
    rest = NAMES[NAMES.index(name) + 1 :] if name in NAMES else ()
    return {"name": rest[0], "title": lesson(rest[0]).title} if rest else None
