"""Everything that belongs to one browser tab. The browser keeps the work, and this is a cache of it."""

import re
import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any
from uuid import uuid4
from weakref import WeakKeyDictionary

from sensiviz.cases.sheet import looks_like_cases
from sensiviz.errors import FormatError, ImpossibleEvidence, InvalidArgument, SensivizError
from sensiviz.evidence import clash_text
from sensiviz.explorer import link
from sensiviz.explorer.algorithm.study import Study
from sensiviz.explorer.casebook import Casebook
from sensiviz.explorer.exploration import Exploration
from sensiviz.explorer.learn.learner import Learner
from sensiviz.explorer.update import Json
from sensiviz.ui.visitors import desk
from sensiviz.ui.visitors.jobs import Job
from sensiviz.ui.visitors.messages import Messages
from sensiviz.ui.visitors.networks import File, Networks
from sensiviz.ui.visitors.parcels import Parcels
from sensiviz.ui.visitors.reader import read_sheet_upload

Files = Mapping[str, bytes | None]
"""By their ids. None for one that the browser has lost."""

_CASES = "cases"
_NO_LINK = "These findings are too many for a link, so the address leaves them out. This browser keeps them."


class Visitor:
    """A new run starts before the last has stopped, so whoever changes a visitor holds its `lock`."""

    def __init__(self, parameters: link.Parameters) -> None:
        self.id = uuid4().hex
        self.lock = threading.RLock()
        self.tracing = threading.Lock()  # flows take memory, so one change is traced at a time
        self.parameters = parameters
        self.navigated = self.resumed = False
        self.uploads_tried = 0
        self.screen = 1366  # the width of the window, until the browser has told it
        self.casebook: Casebook | None = None
        self.has_new_cases = False
        self.jobs: dict[str, tuple[Any, Job]] = {}
        self.listed: object = None
        self.handled: dict[str, int] = {}
        self._studies: WeakKeyDictionary[Exploration, Study] = WeakKeyDictionary()
        self._fits_a_link = True
        self._arrive(parameters, None)

    def _arrive(self, parameters: link.Parameters, kept: object) -> None:
        """A link that names a network wins over what is kept."""
        self.messages, self.parcels = Messages(), Parcels()
        self.networks, self.learner = Networks(self.messages, self.parcels), Learner(parameters)
        offered, self._strays = self.networks.titles, list[Json]()
        self._link: link.Parameters | None = None
        if kept is not None:
            current, self._strays, faults = desk.unpack(kept, self.networks, self.learner)
            self.networks.wanted = current or self.networks.wanted
            self.messages.tell_faults("Not all that this browser kept could be restored. ", faults)
        with self.reporting():
            if (name := link.network_named(parameters, offered)) is not None:
                self.networks.wanted, self._link = name, parameters

    def resume(self, kept: object, parameters: link.Parameters, files: Files) -> None:
        """Start again, from the desk that the browser kept."""
        fallback = self.networks.current
        self.resumed = True
        self._arrive(parameters, kept)
        self.open_wanted(files)
        if self.exploration is None and fallback:
            self.networks.wanted = fallback
            self.open_wanted()
        self._reopen_cases(kept, files)

    def _reopen_cases(self, kept: object, files: Files) -> None:
        match kept:
            case {
                "version": 1,
                "cases": {
                    "file": {"id": str(id_), "name": str(name), "encoding": str() | None as encoding},
                    "corrections": corrections,
                },
            }:
                with self.reporting(f"The cases of {name} could not be restored. "):
                    if (data := files.get(id_)) is None:
                        raise InvalidArgument("This browser no longer has the file.")
                    self.casebook = Casebook(
                        name, read_sheet_upload(data, encoding), file=File(id_, name, encoding)._asdict()
                    )
                    self.casebook.restore(corrections)

    def desk(self) -> Json:
        return desk.pack(self.networks, self.learner, self._strays) | {
            "cases": self.casebook and self.casebook.record()
        }

    @property
    def exploration(self) -> Exploration | None:
        return self.networks.exploration

    def address(self) -> str:
        """What follows the question mark."""
        if not (name := self.networks.link_name()) or self.exploration is None:
            return ""
        address, fitted = link.address(name, self.exploration), self._fits_a_link
        self._fits_a_link = len(address) <= link.LONGEST
        if fitted and not self._fits_a_link:
            self.tell(_NO_LINK, refusal=False)
        return address * self._fits_a_link

    def study(self, exploration: Exploration) -> Study:
        """The Algorithm page's work on a network."""
        if exploration not in self._studies:
            self._studies[exploration] = Study(exploration.network)
        return self._studies[exploration]

    def open_wanted(self, files: Files | None = None) -> None:
        key = self.networks.wanted
        with self.reporting(f"{self.networks.entries[key].title} could not be opened. "):
            self.networks.open(key, files or {})
            self._make_room()
            parameters, self._link = self._link, None
            if parameters and self.exploration:
                lost = link.restore(self.exploration, parameters)
                self.messages.tell_faults("Part of this link could not be restored. ", lost)

    def open_upload(self, data: bytes, filename: str, encoding: str | None) -> None:
        self.uploads_tried += 1
        with self.reporting(f"{filename} could not be opened. "):
            if not looks_like_cases(data, filename):
                try:
                    self.networks.upload(data, filename, encoding)
                    return self._make_room()
                except FormatError as error:
                    if "No network starts with" not in str(error) or not re.search(
                        r"(?i)\.(txt|dat|data)$", filename
                    ):
                        raise
            book = Casebook(filename, read_sheet_upload(data, encoding))
            self.open_cases(book)
            book.file = File(self.parcels.to_keep(_CASES, data), filename, encoding)._asdict()

    def open_cases(self, casebook: Casebook | None) -> None:
        """With None, close them."""
        for _, job in self.jobs.values():
            job.is_stopped = True
        self.parcels.withdraw(_CASES)
        self.casebook, self.jobs, self.has_new_cases = casebook, {}, casebook is not None

    def _make_room(self) -> None:
        for entry in self.networks.make_room():
            if entry.exploration:
                self.learner.let_go_of(entry.exploration.network)

    @contextmanager
    def reporting(self, preface: str = "") -> Iterator[None]:
        """Turn a refusal into a message for the visitor."""
        try:
            yield
        except ImpossibleEvidence as error:
            course = self.learner.course
            owners = [self.exploration, course.exploration if course else None]
            network = next(o.network for o in owners if o and all(n in o.network for n in error.findings))
            self.tell(f"{clash_text(network, error)} The findings stay as they were.")
        except SensivizError as error:
            self.tell(f"{preface}{error}")
        except MemoryError:
            self.tell(f"{preface}The server has too little memory for this.")

    def tell(self, text: str, refusal: bool = True) -> None:
        self.messages.tell(text, refusal)
