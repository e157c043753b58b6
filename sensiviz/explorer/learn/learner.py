"""Which lesson or quiz a visitor has open, and the link that leads to it. See docs/formats.md."""

import base64
import binascii
import zlib

from sensiviz.engine import Beliefs
from sensiviz.errors import FormatError, InvalidArgument
from sensiviz.explorer.learn.course import Course
from sensiviz.explorer.link import VERSION, Parameters
from sensiviz.lessons import shelf
from sensiviz.lessons.quiz import quiz
from sensiviz.lessons.reading import lesson_text, read_lesson
from sensiviz.limits import MAX_LESSON_BYTES

_LONGEST_LINK = 6000  # many servers and mail programs stop at 8,000 characters
_LONGEST_SEED = 40


class Learner:
    """`names` is the part of the address that says what the `course` is: empty if no link can."""

    def __init__(self, link: Parameters) -> None:
        self.course: Course | None = None
        self.names: dict[str, str] = {}
        self.finished: set[str] = set()
        self.await_link(link)

    def await_link(self, link: Parameters) -> None:
        self.close()
        self._link = {key: values[0] for key, values in link.items() if values}

    def follow_link(self, present: Beliefs, network: str) -> None:
        """Open what the awaited link asks for, once, if it was meant for the open `network`."""
        link, self._link = self._link, {}
        if link.get("net", network) != network:
            return
        if link.keys() & {"lesson", "text"} and link.get("v", VERSION) != VERSION:
            raise InvalidArgument(f"It is of version {link['v'][:20]}, which this Sensiviz cannot read.")
        if "lesson" in link:
            self.open_lesson(link["lesson"])
        elif "text" in link:
            self.open_file(_unpacked(link["text"]), present)
        elif "quiz" in link:
            self.open_quiz(link["quiz"], present)
        if self.course and (step := link.get("step", "")).isdecimal() and len(step) < 4:
            self.course.go_to(min(int(step), len(self.course.lesson.steps)) - 1)

    def open_lesson(self, name: str) -> None:
        self.course, self.names = Course(shelf.lesson(name)), {"lesson": name}

    def open_file(self, data: bytes, present: Beliefs) -> None:
        text = lesson_text(data)
        self.course = Course(read_lesson(text, present))
        packed = base64.urlsafe_b64encode(zlib.compress(text.encode(), 9)).decode().rstrip("=")
        self.names = {"text": packed} if len(packed) <= _LONGEST_LINK else {}

    def open_quiz(self, seed: str, present: Beliefs) -> None:
        if not (seed := " ".join(seed.split()).casefold()) or len(seed) > _LONGEST_SEED:
            raise InvalidArgument(f"A seed is a word or a number, of up to {_LONGEST_SEED} characters.")
        self.course, self.names = Course(quiz(present.given({}), seed), is_quiz=True), {"quiz": seed}

    def close(self) -> None:
        self.course, self.names = None, {}


def _unpacked(packed: str) -> bytes:
    try:
        stream = zlib.decompressobj()
        data = stream.decompress(base64.urlsafe_b64decode(packed + "=="), 4 * MAX_LESSON_BYTES)
        if stream.eof:
            return data
    except (binascii.Error, ValueError, zlib.error):
        pass
    raise FormatError("The lesson in this link is damaged. Was the link cut short?")
