"""Read and write networks. A file's format is known by its content, never by its name."""

import gc
import io
import os
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from sensiviz.arguments import expect, file_path, limit
from sensiviz.errors import FormatError
from sensiviz.formats import typography
from sensiviz.formats.bif import read_bif
from sensiviz.formats.builder import Limits, NetworkBuilder
from sensiviz.formats.dne import read_dne
from sensiviz.formats.document import Document, read_json
from sensiviz.formats.dsc import read_dsc
from sensiviz.formats.foreign import KNOWN, text_kind
from sensiviz.formats.markup import parse_xml
from sensiviz.formats.net import read_net
from sensiviz.formats.scanner import quoted
from sensiviz.formats.text import read_text
from sensiviz.formats.uai import read_uai
from sensiviz.formats.writing import originals
from sensiviz.formats.xdsl import read_xdsl
from sensiviz.formats.xmlbif import read_xmlbif
from sensiviz.limits import MAX_CELLS
from sensiviz.network import Network

_USUAL = Limits(MAX_CELLS)
_FIRST_WORD = re.compile(r"(?:\s++|(?://|[%#])[^\n]*+|/\*(?s:.*?)\*/)*+([<{]|\w+|\S*)")
_DSC_NODE = re.compile(
    r"^[ \t]*+node\b[^{};]{0,200}\{[^{}]{0,2000}?\btype\s*+[:=]", re.IGNORECASE | re.MULTILINE
)
_NETICA_MARK = re.compile(r"\A(?:[^\n{]*+\n){1,3}?(?=[ \t]*+// ~->\[DNET-1\]->~)")
_READERS: dict[str, Callable[[str, NetworkBuilder], None]] = {
    **dict.fromkeys(("bayes", "markov"), read_uai),
    **dict.fromkeys(("bnet", "define"), read_dne),
    "belief": read_dsc,
    **dict.fromkeys(("network", "variable", "probability"), read_bif),
    **dict.fromkeys(
        ("net", "class", "node", "discrete", "continuous", "decision", "utility", "potential"), read_net
    ),
}


def load(path: str | os.PathLike[str], *, max_cells: int = MAX_CELLS, encoding: str | None = None) -> Network:
    """Read a network, plain or gzipped. Raises `FormatError` or `TooLarge`, and `OSError` as `open` does."""
    return load_document(path, max_cells=max_cells, encoding=encoding).network


def load_document(
    path: str | os.PathLike[str], *, max_cells: int = MAX_CELLS, encoding: str | None = None
) -> Document:
    """`load`, with the `evidence`, `scenarios` and `target` of a Sensiviz file beside its `network`."""
    encoding = encoding if encoding is None else expect(encoding, str, "encoding")
    return load_file(file_path(path), Limits(limit(max_cells, "max_cells")), encoding)


def load_file(path: str, limits: Limits, encoding: str | None) -> Document:
    with open(path, "rb") as file, _without_collections():
        return _read(file, Path(path).name, limits, encoding)


def load_bytes(data: bytes, filename: str, limits: Limits = _USUAL, encoding: str | None = None) -> Document:
    """`load_file` for a file's contents. Its name is used only if the network has none of its own."""
    with _without_collections():
        return _read(io.BytesIO(data), filename, limits, encoding)


@contextmanager
def _without_collections() -> Iterator[None]:
    """Reading makes many objects and no garbage. Looking for some would take a third of the time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


def _read(file: BinaryIO, filename: str, limits: Limits, encoding: str | None) -> Document:
    text, notices = read_text(file, encoding, filename)
    if kind := text_kind(text):
        raise FormatError(kind)
    name = Path(filename.removesuffix(".gz")).stem
    faults = []
    for straighten in (True, False) if typography.has_curly_names(text) else (False, True):
        if found := typography.straightened(text) if straighten else (text, ""):
            try:
                return _parse(found[0], name, limits, [*notices, *filter(None, found[1:])])
            except FormatError as fault:
                faults.append((fault.line or 0, straighten, fault.with_traceback(None)))
    raise max(faults)[-1]  # that of the reading which got further


def _parse(text: str, name: str, limits: Limits, notices: list[str]) -> Document:
    text = _NETICA_MARK.sub(lambda lines: "\n" * lines[0].count("\n"), text)  # it allows three lines of mail
    first = _FIRST_WORD.match(text)
    word = first[1].lower() if first else ""
    if not first or not word:
        raise FormatError("The file has only comments." if text.strip() else "The file is empty.")
    if word == "<":
        network = _read_xml(text, NetworkBuilder(int, limits, name, notices))
        return Document(originals.restored(network, text))

    builder = NetworkBuilder(lambda position: text.count("\n", 0, position) + 1, limits, name, notices)
    if word == "{":
        return read_json(text, builder)
    if word not in _READERS:
        raise builder.error(
            f"No network starts with {quoted(first[1][:30])}. Sensiviz reads {KNOWN}.", first.start(1)
        )
    is_dsc = word in ("network", "node") and _DSC_NODE.search(text, 0, 200_000)
    (read_dsc if is_dsc else _READERS[word])(text, builder)
    return Document(originals.restored(builder.build(), text))


def _read_xml(text: str, builder: NetworkBuilder) -> Network:
    root = parse_xml(text, builder.note)
    builder.is_whole = True
    if root.tag == "smile":
        read_xdsl(root, builder, by_agrum="created by pyagrum" in text[:400].lower())
    elif root.tag in ("bif", "network"):
        read_xmlbif(root, builder)
    else:
        raise FormatError(
            f"This is XML that starts with <{root.tag[:40]}>. Sensiviz reads {KNOWN}.", root.line
        )
    return builder.build()
