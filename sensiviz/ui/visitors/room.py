"""The networks that all visitors share, and the bound on what they may bring together.

Beliefs never change, so visitors with the same sample or the same file can start from the same ones.
"""

import gc
import hashlib
import threading
from dataclasses import dataclass
from functools import cache
from weakref import WeakSet, WeakValueDictionary

from sensiviz.decisions import infer
from sensiviz.engine import Beliefs
from sensiviz.errors import TooLarge
from sensiviz.explorer.weight import weight
from sensiviz.formats.document import Document
from sensiviz.limits import HOW_TO_RAISE_CELLS, MAX_CELLS
from sensiviz.samples import sample
from sensiviz.ui.visitors.launch import LAUNCH
from sensiviz.ui.visitors.reader import read_upload

_LARGEST_AT_ONCE = 4

_lock = threading.Lock()
_readers = threading.Semaphore(2)  # reading a file takes many times its size
_held: WeakSet["Opened"] = WeakSet()
_files: WeakValueDictionary[tuple[bytes, str, str | None], "Opened"] = WeakValueDictionary()


@dataclass(frozen=True, eq=False)
class Opened:
    """A compiled network. It takes up `weight` cells, of about 8 bytes, until its last holder lets go."""

    document: Document
    prior: Beliefs
    weight: int


def share() -> int:
    """The weight past which a visitor's older uploads are closed."""
    return max(LAUNCH.max_cells, MAX_CELLS // 10)


def provided(name: str | None) -> Opened:
    """A sample, or with None the network that the server was started with."""
    with _lock:
        return _provided(name)


@cache
def _provided(name: str | None) -> Opened:
    document = Document(sample(name)) if name else LAUNCH.document
    assert document is not None
    return _compiled(document)


def uploaded(data: bytes, filename: str, encoding: str | None) -> Opened:
    key = hashlib.sha256(data).digest(), filename, encoding
    with _readers:
        if (opened := _files.get(key)) is None:
            opened = _files[key] = admit(read_upload(data, filename, LAUNCH.max_cells, encoding))
        return opened


def admit(document: Document) -> Opened:
    """Compile a visitor's own network. Raises `TooLarge` if the server is full."""
    opened = _compiled(document)
    with _lock:
        if not _fits(opened):
            gc.collect()
        if not _fits(opened):
            raise TooLarge(
                "The networks that visitors have open already fill this server's memory. Try again when "
                f"some have left. {HOW_TO_RAISE_CELLS}"
            )
        _held.add(opened)
    return opened


def _fits(opened: Opened) -> bool:
    return not _held or opened.weight + sum(other.weight for other in _held) <= _LARGEST_AT_ONCE * share()


def _compiled(document: Document) -> Opened:
    prior = infer(document.network, max_cells=LAUNCH.max_cells)
    return Opened(document, prior, prior.cells + weight(document.network))
