"""All of a visitor's work as one JSON value, which the browser keeps and hands back. See docs/formats.md."""

from typing import Any, NamedTuple

from sensiviz.explorer.learn.learner import Learner
from sensiviz.explorer.update import Json
from sensiviz.ui.visitors.networks import DRAFT, UPLOAD, Entry, File, Networks

VERSION = 1
_MOST_NETWORKS = 40


class Unpacked(NamedTuple):
    """`strays` are records of a network that this server does not have. They are kept for when it does."""

    current: str | None
    strays: list[Json]
    faults: list[str]


def pack(networks: Networks, learner: Learner, strays: list[Json]) -> Json:
    return {
        "version": VERSION,
        "current": networks.current,
        "editing": networks.draft.selected,
        "networks": [*networks.records(), *strays],
        "lessons": learner.record(),
    }


def unpack(desk: Any, networks: Networks, learner: Learner) -> Unpacked:
    """Put each record with its network, to be restored when that is opened."""
    match desk:
        case {"version": 1, "networks": list(records)}:
            pass
        case {"version": int(version)} if version > VERSION:
            return Unpacked(None, [], ["It is from a later Sensiviz."])
        case _:
            return Unpacked(None, [], ["It is damaged."])
    strays, faults = [], []
    for record in records[:_MOST_NETWORKS]:
        match record:
            case {"key": str(key), "title": str(title), "file": {"id": str(file), "name": str(name)}} if (
                _is_sound(record) and (key == DRAFT or key.startswith(UPLOAD))
            ):
                encoding = record["file"].get("encoding")
                networks.entries[key] = Entry(title, File(file, name, encoding and str(encoding)), record)
                networks.draft.unsaved |= key == DRAFT and bool(record.get("unsaved"))
            case {"key": str(key), "file": None} if _is_sound(record) and key in networks.entries:
                networks.entries[key].record = record
            case {"key": str(), "file": None} if _is_sound(record):
                strays += [record] * bool(record.get("about"))
            case _:
                faults.append("The work on one network is damaged.")
    if not learner.await_record(desk.get("lessons", {})):
        faults.append("The progress in lessons is damaged.")
    current, editing = desk.get("current"), desk.get("editing")
    networks.draft.selected = editing if isinstance(editing, str) else None
    return Unpacked(
        current if isinstance(current, str) and current in networks.entries else None, strays, faults
    )


def _is_sound(record: Json) -> bool:
    kinds = {"evidence": list, "scenarios": dict, "past": list, "pins": list, "cards": list, "about": str}
    return all(isinstance(record.get(key, kind()), kind) for key, kind in kinds.items())
