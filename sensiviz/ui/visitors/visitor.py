"""Everything that belongs to one browser tab."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count
from uuid import uuid4
from weakref import WeakKeyDictionary

import streamlit as st

from sensiviz.errors import ImpossibleEvidence, SensivizError
from sensiviz.evidence import clash_text
from sensiviz.explorer import link
from sensiviz.explorer.algorithm.study import Study
from sensiviz.explorer.draft import Draft
from sensiviz.explorer.exploration import Exploration
from sensiviz.explorer.learn.learner import Learner
from sensiviz.formats.document import Document
from sensiviz.samples import SAMPLES, sample
from sensiviz.ui.visitors import room
from sensiviz.ui.visitors.launch import LAUNCH
from sensiviz.wording import listed

_LAUNCHED = "launched"
DRAFT = "draft"
_MOST_UPLOADS = 3


class Visitor:
    """The networks on offer, the work done on each, and the last message.

    Streamlit starts a new run before the last has stopped, so whoever changes a visitor holds its `lock`.
    """

    def __init__(self, parameters: link.Parameters) -> None:
        self.lock = threading.RLock()
        self.tracing = threading.Lock()  # flows take memory, so one change is traced at a time
        self.navigated = False
        self.titles = {_LAUNCHED: LAUNCH.document.network.name} if LAUNCH.document else {}
        self.titles |= {name: sample(name).name for name in SAMPLES}
        self.wanted = _LAUNCHED if LAUNCH.document else LAUNCH.sample
        self.current: str | None = None
        self.uploads_tried = 0
        self.message = (0, "", True)
        self.file: dict[str, str] | None = None
        self.learner = Learner(parameters)
        self.draft = Draft()
        self.handled: dict[str, int] = {}
        self._explorations: dict[str, Exploration] = {}
        self._opened: dict[str, room.Opened] = {}
        self._studies: WeakKeyDictionary[Exploration, Study] = WeakKeyDictionary()
        self._link: link.Parameters | None = None
        keys = {_link_name(key): key for key in self.titles}
        with self.reporting():
            if (name := link.network_named(parameters, keys)) is not None:
                self.wanted, self._link = keys[name], parameters

    def address(self) -> str:
        """What follows the question mark."""
        return link.address(name, self.exploration) if (name := self.link_name()) and self.exploration else ""

    def link_name(self) -> str:
        """The open network's. An upload or a draft is not there for others, and has none."""
        own = self.current is None or self.current.startswith(("upload", DRAFT))
        return "" if own else _link_name(str(self.current))

    @property
    def exploration(self) -> Exploration | None:
        """None only if not even the first network could be opened."""
        return None if self.current is None else self._explorations[self.current]

    def study(self, exploration: Exploration) -> Study:
        """The Algorithm page's work on a network."""
        if exploration not in self._studies:
            self._studies[exploration] = Study(exploration.network)
        return self._studies[exploration]

    def open_wanted(self) -> None:
        key, self.wanted = self.wanted, self.current or self.wanted
        with self.reporting(f"{self.titles[key]} could not be opened. "):
            if key not in self._explorations:
                self._explore(key, room.provided(None if key == _LAUNCHED else key))
            self.current = self.wanted = key
            parameters, self._link = self._link, None
            if parameters and (lost := link.restore(self._explorations[key], parameters)):
                more = f" There are {len(lost) - 3} more faults." * (len(lost) > 3)
                self.tell(f"Part of this link could not be restored. {' '.join(lost[:3])}{more}")

    def open_upload(self, data: bytes, filename: str, encoding: str | None) -> None:
        self.uploads_tried += 1
        with self.reporting(f"{filename} could not be opened. "):
            key = f"upload {self.uploads_tried}"
            self._explore(key, room.uploaded(data, filename, encoding))
            names = (filename if k == 1 else f"{filename} ({k})" for k in count(1))
            self.current = self.wanted = key
            self.titles[key] = next(name for name in names if name not in self.titles.values())
            self._close_old_uploads()

    def _close_old_uploads(self) -> None:
        uploads, closed = [key for key in self.titles if key.startswith("upload")], []
        while len(uploads) > _MOST_UPLOADS or (
            len(uploads) > 1 and sum(self._opened[key].weight for key in uploads) > room.share()
        ):
            closed.append(self.titles.pop(key := uploads.pop(0)))
            del self._explorations[key], self._opened[key]
        if closed:
            self.tell(
                f"To make room, {listed(closed)} {'was' if len(closed) == 1 else 'were'} closed.",
                refusal=False,
            )

    def revise(self, document: Document) -> None:
        """Make this the draft, and show it. What it was edited from stays in the list as it was."""
        self._explore(DRAFT, room.admit(document), self.exploration)
        self.current = self.wanted = DRAFT
        self.mark_draft(unsaved=True)

    def mark_draft(self, unsaved: bool) -> None:
        self.draft.unsaved, self.draft.saved_with = unsaved, self._draft_extras()
        name = self._explorations[DRAFT].network.name or "Unnamed network"
        self.titles[DRAFT] = f"{name} ({'not saved' if unsaved else 'edited'})"

    def watch_draft(self) -> None:
        """A scenario kept or a card moved since the last save is unsaved work too. A finding is not."""
        if DRAFT in self.titles and self.draft.saved_with != self._draft_extras():
            self.mark_draft(unsaved=True)

    def _draft_extras(self) -> object:
        exploration = self._explorations[DRAFT]
        return dict(exploration.scenarios), dict(exploration.positions())

    def discard_draft(self) -> None:
        """Let the next edit replace the draft. Until then it can still be chosen."""
        self.draft = Draft()
        if DRAFT in self.titles:
            self.mark_draft(unsaved=False)

    def _explore(self, key: str, opened: room.Opened, edited_from: Exploration | None = None) -> None:
        document, lost = opened.document, list[str]()
        exploration = Exploration(
            link.possible_part(opened.prior, dict(document.evidence), lost), edited_from
        )
        exploration.scenarios = dict(document.scenarios)
        if document.target:
            exploration.aim(*document.target)
        if lost:
            self.tell(" ".join(lost[:3]))
        self._explorations[key], self._opened[key] = exploration, opened

    @contextmanager
    def reporting(self, preface: str = "") -> Iterator[None]:
        """Turn a refusal into a message for the visitor."""
        try:
            yield
        except ImpossibleEvidence as error:
            assert self.exploration is not None
            self.tell(f"{clash_text(self.exploration.network, error)} The findings stay as they were.")
        except SensivizError as error:
            self.tell(f"{preface}{error}")
        except MemoryError:
            self.tell(f"{preface}The server has too little memory for this.")

    def tell(self, text: str, refusal: bool = True) -> None:
        self.message = (self.message[0] + 1, text, refusal)

    def download(self, name: str, text: str) -> None:
        """Hand the browser a file, until it says that it has it."""
        self.file = {"id": uuid4().hex, "name": name, "text": text}


def current_visitor() -> Visitor:
    if "visitor" not in st.session_state:
        st.session_state["visitor"] = Visitor({key: st.query_params.get_all(key) for key in st.query_params})
    visitor: Visitor = st.session_state["visitor"]
    return visitor


def _link_name(key: str) -> str:
    return f"file:{LAUNCH.document.network.name}" if key == _LAUNCHED and LAUNCH.document else key
