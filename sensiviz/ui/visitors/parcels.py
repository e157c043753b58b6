"""Files on their way to the browser, which fetches each by its address and says when it has it."""

import hashlib
from collections.abc import Container, Iterator
from dataclasses import dataclass
from uuid import uuid4

_MOST = 6  # a browser that fetches none must not fill the server


@dataclass(eq=False)
class Parcel:
    """With a `name` it is a download, and without it is for the browser to keep."""

    id: str
    data: bytes
    name: str | None = None


class Parcels:
    def __init__(self) -> None:
        self._by_slot: dict[str, Parcel] = {}

    def download(self, name: str, text: str) -> None:
        self._add("download", Parcel(uuid4().hex, text.encode(errors="replace"), name))

    def to_keep(self, slot: str, data: bytes) -> str:
        """Its id. It takes the place of the last in its slot."""
        return self._add(slot, Parcel(hashlib.sha256(data).hexdigest()[:32], data)).id

    def withdraw(self, slot: str) -> None:
        self._by_slot.pop(slot, None)

    def received(self, ids: Container[str]) -> None:
        self._by_slot = {slot: parcel for slot, parcel in self._by_slot.items() if parcel.id not in ids}

    def __iter__(self) -> Iterator[Parcel]:
        return iter(list(self._by_slot.values()))

    def _add(self, slot: str, parcel: Parcel) -> Parcel:
        self._by_slot[slot] = parcel
        if len(self._by_slot) > _MOST:
            del self._by_slot[next(iter(self._by_slot))]
        return parcel
