"""Which lesson or quiz a visitor has open, and the link that leads to it. See docs/formats.md."""

import base64
import binascii
import zlib
from typing import Any

from sensiviz.engine import Beliefs
from sensiviz.errors import FormatError, InvalidArgument
from sensiviz.explorer.learn.course import Course
from sensiviz.explorer.link import LONGEST, VERSION, Parameters
from sensiviz.explorer.update import Json
from sensiviz.lessons import shelf
from sensiviz.lessons.quiz import quiz, seed_of
from sensiviz.lessons.reading import lesson_text, read_lesson
from sensiviz.limits import MAX_LESSON_BYTES
from sensiviz.network import Network
from sensiviz.wording import counted, listed


class Learner:
    """`names` says what the `course` is, as a link would."""

    def __init__(self, link: Parameters) -> None:
        self.course: Course | None = None
        self.names: dict[str, str] = {}
        self.finished: set[str] = set()
        self._kept: Json | None = None
        self._network = ""
        self.await_link(link)

    @property
    def fits_a_link(self) -> bool:
        return len(self.names.get("text", "")) <= LONGEST

    def await_link(self, link: Parameters) -> None:
        self.close()
        self._link = {key: values[0] for key, values in link.items() if values}

    def follow_link(self, present: Beliefs, network: str) -> None:
        """Open what the awaited link asks for, once, if it was meant for the open `network`. Without such a
        link, go on from where the visitor was.
        """
        link, kept, self._link, self._kept = self._link, self._kept, {}, None
        if self.course is None or self.course.lesson.prior.network is present.network:
            self._network = network
        if kept and not link.keys() & {"lesson", "text", "quiz"}:
            link = {**kept["names"], "step": str(kept["step"]), "net": kept["network"] or network}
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
        kept = kept if kept and kept["names"] == self.names and kept["network"] in ("", network) else None
        if (
            self.course
            and (step := link.get("step", str(kept["step"]) if kept else "")).isdecimal()
            and len(step) < 4
        ):
            self.course.begin(int(step) - 1)
            if kept:  # its score counts, even if the link leads to another step
                self.course.go(
                    kept
                    if kept["step"] == self.course.index + 1
                    else {key: kept.get(key) for key in ("marks", "answers")}
                )

    def record(self) -> Json:
        """For the browser to keep."""
        opened = self._kept
        if course := self.course:
            network = self._network * (course.lesson.borrowed or course.is_quiz)
            opened = {
                "names": self.names,
                "network": network,
                "title": course.lesson.title,
                **course.place,
            }
        parts = [f"{counted(len(self.finished), 'lesson')} finished"] * bool(self.finished)
        parts += [f"step {opened['step']} of “{opened['title']}”"] if opened else []
        return {
            "finished": sorted(self.finished),
            "open": opened,
            "about": f"Lessons: {listed(parts)}" * bool(parts),
        }

    def await_record(self, record: Any) -> bool:
        """Whether it is sound. The open lesson is taken up when the link is followed."""
        match record:
            case {"finished": list(finished), "open": opened}:
                self.finished = {name for name in shelf.NAMES if name in finished}
                match opened:
                    case {"names": dict(names), "network": str(), "title": str(), "step": int()}:
                        self._kept = opened if all(isinstance(v, str) for v in names.values()) else None
                return opened is self._kept
        return not record

    def let_go_of(self, network: Network) -> None:
        """Close a lesson that is on this network, so that it does not keep it in memory."""
        if self.course and self.course.lesson.prior.network is network:
            self.await_link({"quiz": [self.names["quiz"]]} if self.course.is_quiz else {})

    def open_lesson(self, name: str) -> None:
        self.course, self.names = Course(shelf.lesson(name)), {"lesson": name}

    def open_file(self, data: bytes, present: Beliefs) -> None:
        text = lesson_text(data)
        self.course = Course(read_lesson(text, present))
        packed = base64.urlsafe_b64encode(zlib.compress(text.encode(), 9)).decode().rstrip("=")
        self.names = {"text": packed}

    def open_quiz(self, seed: str, present: Beliefs) -> None:
        seed = seed_of(seed)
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
