"""The networks on a visitor's list: the samples, the served one, their uploads and their draft."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import count
from typing import Any, NamedTuple
from uuid import uuid4

from sensiviz.errors import InvalidArgument
from sensiviz.explorer import kept, link
from sensiviz.explorer.draft import Draft
from sensiviz.explorer.exploration import Exploration
from sensiviz.explorer.update import Json
from sensiviz.formats.document import Document, write_json
from sensiviz.samples import SAMPLES, sample
from sensiviz.ui.visitors import room
from sensiviz.ui.visitors.launch import LAUNCH
from sensiviz.ui.visitors.messages import Messages
from sensiviz.ui.visitors.parcels import Parcels
from sensiviz.wording import listed

DRAFT, UPLOAD = "draft", "upload "
_MOST_UPLOADS, _MOST_LISTED = 3, 12


class File(NamedTuple):
    """What the browser keeps of an upload or a draft, and how to read it again."""

    id: str
    name: str
    encoding: str | None = None


@dataclass(eq=False)
class Entry:
    """One of the list. Until it is opened, the work on it is the `record` that the browser kept, if any."""

    title: str
    file: File | None = None
    record: Mapping[str, Any] | None = None
    opened: room.Opened | None = None
    exploration: Exploration | None = None


class Networks:
    """The key of a sample or the served network is its name in a link. `wanted` is what the visitor chose,
    and `current` what is open. `turn` counts the times that something else than their choice changed that.
    """

    def __init__(self, messages: Messages, parcels: Parcels) -> None:
        self._messages, self._parcels = messages, parcels
        served = {
            f"file:{d.network.name}": Entry(d.network.name or "Unnamed network")
            for d in [LAUNCH.document]
            if d
        }
        self.entries = served | {name: Entry(sample(name).name) for name in SAMPLES}
        self.wanted = next(iter(served), LAUNCH.sample)
        self.current: str | None = None
        self.turn = uuid4().hex
        self.draft = Draft()
        self.lacking: File | None = None

    @property
    def titles(self) -> dict[str, str]:
        return {key: entry.title for key, entry in self.entries.items()}

    @property
    def exploration(self) -> Exploration | None:
        """None only if not even the first network could be opened."""
        return None if self.current is None else self.entries[self.current].exploration

    def link_name(self) -> str:
        """The open network's. An upload or a draft is not there for others, and has none."""
        return "" if self.current is None or self.entries[self.current].file else self.current

    def open(self, key: str, files: Mapping[str, bytes | None]) -> None:
        """Make it the current one. If its file is not among those given, it is `lacking`, and has to wait."""
        entry, self.lacking, self.wanted = self.entries[key], None, self.current or key
        if entry.exploration is None:
            if entry.file and entry.file.id not in files:
                self.lacking, self.wanted = entry.file, key
                return
            self._explore(entry, self._read(key, files))
        self.current = self.wanted = key

    def _read(self, key: str, files: Mapping[str, bytes | None]) -> room.Opened:
        if (file := self.entries[key].file) is None:
            return room.provided(key if key in SAMPLES else None)
        if (data := files[file.id]) is None:
            del self.entries[key]
            self.draft = Draft() if key == DRAFT else self.draft
            raise InvalidArgument("This browser no longer has the file.")
        return room.uploaded(data, file.name, file.encoding)

    def upload(self, data: bytes, filename: str, encoding: str | None) -> None:
        names = (filename if k == 1 else f"{filename} ({k})" for k in count(1))
        entry = Entry(next(name for name in names if name not in self.titles.values()))
        self._explore(entry, room.uploaded(data, filename, encoding))
        key = UPLOAD + uuid4().hex
        entry.file = File(self._parcels.to_keep(key, data), filename, encoding)
        self.entries[key] = entry
        self._go_to(key)

    def make_room(self) -> list[Entry]:
        """Let go of older uploads, and return them. One that has work on it stays in the list, since the
        browser has its file.
        """
        uploads = {key: entry for key, entry in self.entries.items() if key.startswith(UPLOAD)}
        loaded = {key: entry.opened.weight for key, entry in uploads.items() if entry.opened}
        unloaded, closed = list[Entry](), list[Entry]()
        for key, entry in uploads.items():
            is_full = len(loaded) > _MOST_UPLOADS or sum(loaded.values()) > room.share()
            if key != self.current and entry.exploration and is_full:
                del loaded[key]
                unloaded.append(replace(entry))
                entry.record, entry.exploration, entry.opened = kept.record(entry.exploration), None, None
            most = _MOST_LISTED if kept.summary(entry.record or {}) else 0 if is_full else _MOST_UPLOADS
            if key != self.current and not entry.opened and len(uploads) - len(closed) > most:
                self._parcels.withdraw(key)
                closed.append(self.entries.pop(key))
        if closed:
            were = f"{listed([entry.title for entry in closed])} {'was' if len(closed) == 1 else 'were'}"
            self._messages.tell(f"To make room, {were} closed.", refusal=False)
        return unloaded

    def revise(self, document: Document) -> None:
        """Make this the draft, and show it. What it was edited from stays in the list as it was."""
        entry = Entry("")
        self._explore(entry, room.admit(document), self.exploration)
        data = write_json(Document(document.network)).encode(errors="replace")
        entry.file = File(self._parcels.to_keep(DRAFT, data), "")
        self.entries[DRAFT] = entry
        self._go_to(DRAFT)
        self.mark_draft(unsaved=True)

    def mark_draft(self, unsaved: bool) -> None:
        self.draft.unsaved, self.draft.saved_with = unsaved, self._draft_extras()
        if exploration := self.entries[DRAFT].exploration:
            name = exploration.network.name or "Unnamed network"
            self.entries[DRAFT].title = f"{name} ({'not saved' if unsaved else 'edited'})"

    def watch_draft(self) -> None:
        """A scenario kept or a card moved since the last save is unsaved work too. A finding is not."""
        if DRAFT in self.entries and self.draft.saved_with != self._draft_extras():
            self.mark_draft(unsaved=True)

    def _draft_extras(self) -> object:
        exploration = self.entries[DRAFT].exploration
        return exploration and (dict(exploration.scenarios), dict(exploration.positions()))

    def discard_draft(self) -> None:
        """Let the next edit replace the draft. Until then it can still be chosen."""
        self.draft = Draft()
        if DRAFT in self.entries:
            self.mark_draft(unsaved=False)

    def _go_to(self, key: str) -> None:
        if key != self.current:
            self.turn = uuid4().hex
        self.current = self.wanted = key
        self.lacking = None

    def _explore(self, entry: Entry, opened: room.Opened, edited_from: Exploration | None = None) -> None:
        document, lost = opened.document, list[str]()
        exploration = Exploration(
            link.possible_part(opened.prior, dict(document.evidence), lost), edited_from
        )
        exploration.scenarios = dict(document.scenarios)
        if document.target:
            exploration.aim(*document.target)
        if entry.record is not None:
            preface = f"Part of your work on {entry.title} could not be restored. "
            self._messages.tell_faults(preface, kept.restore(exploration, entry.record))
        else:
            self._messages.tell_faults("", lost)
        entry.exploration, entry.opened, entry.record = exploration, opened, None
        if entry is self.entries.get(DRAFT):
            self.mark_draft(self.draft.unsaved)

    def records(self) -> list[Json]:
        """Those of the networks that have any work on them, and of the open one."""
        found = []
        for key, entry in self.entries.items():
            record = kept.record(entry.exploration) if entry.exploration else dict(entry.record or {})
            if (about := kept.summary(record)) or entry.file or key == self.current:
                record |= {"key": key, "title": entry.title, "file": entry.file and entry.file._asdict()}
                record["about"] = f"{entry.title}: {about}" if about else entry.title * bool(entry.file)
                found.append(record | ({"unsaved": self.draft.unsaved} if key == DRAFT else {}))
        return found
