"""Write a network to a file."""

import gzip
import os
import re
import shutil
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple
from uuid import uuid4

import numpy as np

from sensiviz.arguments import expect, file_path, pairs
from sensiviz.errors import InvalidArgument
from sensiviz.evidence import gathered
from sensiviz.formats.document import Document, write_json
from sensiviz.formats.writing import names, originals, writers
from sensiviz.network import Network, Node
from sensiviz.wording import listed


class _Format(NamedTuple):
    write: Callable[[Network], Iterator[str]]
    node_rule: names.Rule
    state_rule: names.Rule
    comment: str


_XMLBIF = _Format(writers.write_xmlbif, names.one_line, names.one_line, "<!-- {} -->")
_FORMATS = {
    "bif": _Format(writers.write_bif, names.identifier, names.identifier_or_number, "// {}"),
    "net": _Format(writers.write_net, names.identifier, names.quotable_ascii, "% {}"),
    "xdsl": _Format(writers.write_xdsl, names.identifier, names.identifier, "<!-- {} -->"),
    "xmlbif": _XMLBIF,
    "bifxml": _XMLBIF,
    "xml": _XMLBIF,
}


def save(
    network: Network | Document,
    path: str | os.PathLike[str],
    *,
    evidence: Mapping[str, Any] | None = None,
    scenarios: Mapping[str, Any] | None = None,
) -> list[str]:
    """Write the format that the extension names, gzipped if `.gz` follows it, and return any notices.

    `evidence` and each scenario are `Beliefs`, or whatever their `given` takes; only `.json` holds them.
    If the write fails, a file that was there stays whole.
    """
    document = network if isinstance(network, Document) else Document(expect(network, Network, "network"))
    if evidence is not None:
        document = replace(document, evidence=gathered(document.network, evidence))
    if scenarios is not None:
        named = pairs(scenarios, "scenarios", '{"wet": beliefs}')
        kept = {str(name): gathered(document.network, each, f"scenarios[{name!r}]") for name, each in named}
        document = replace(document, scenarios=kept)
    path = file_path(path)
    name = Path(path).name.lower()
    text, notices = as_text(document, name.removesuffix(".gz").rpartition(".")[2])
    data = text.encode(errors="replace")
    write_whole(path, gzip.compress(data, mtime=0) if name.endswith(".gz") else data)
    return notices


def write_whole(path: str, data: bytes) -> None:
    """If the write fails, a file that was there stays whole."""
    target = Path(os.path.realpath(path))
    partial = target.with_name(f".{uuid4().hex}.partial")
    try:
        with open(partial, "wb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if target.is_file():
            shutil.copymode(target, partial)
        os.replace(partial, target)
    except OSError as error:
        raise OSError(error.errno, error.strerror, os.fspath(path)) from None
    finally:
        partial.unlink(missing_ok=True)


def as_text(document: Document, extension: str) -> tuple[str, list[str]]:
    if extension == "json":
        return write_json(document), []
    if extension not in _FORMATS:
        raise InvalidArgument(
            "End the file's name in .bif, .xmlbif, .bifxml, .net, .xdsl or .json, to choose its format."
        )
    _refuse_what_it_cannot_hold(document.network, extension)
    write, node_rule, state_rule, comment = _FORMATS[extension]
    network, notices = names.renamed(document.network, node_rule, state_rule)
    if document.evidence or document.scenarios:
        notices.append("This format holds no findings or scenarios. Sensiviz's own, .json, does.")
    notices += _troubles(document.network, network, extension)
    lines = list(write(network))
    start = int(lines[0].startswith("<?xml"))
    lines[start:start] = map(comment.format, originals.comments(document.network, network))
    return "\n".join(lines) + "\n", notices


def _refuse_what_it_cannot_hold(network: Network, extension: str) -> None:
    if extension == "bif" and (network.decisions or network.utilities):
        raise InvalidArgument(
            "BIF cannot hold decisions or utilities. Save it as .xdsl, .net, .xmlbif or .json."
        )
    if gaps := [repr(name) for name in network.utilities if network[name].table.min() == -np.inf]:
        raise InvalidArgument(
            f"This format cannot mark the combinations that cannot happen in {listed(gaps)}. Save it as "
            ".json."
        )


def _troubles(network: Network, written: Network, extension: str) -> Iterator[str]:
    """Where a file is sound, and pyAgrum 3.3 or pgmpy 1.1 will still not read it as it is meant."""

    def those(test: Callable[[Node], object]) -> str:
        return listed(
            [repr(name) for name, node in zip(network, written.values(), strict=True) if test(node)]
        )

    if extension == "xdsl" and (names := those(_order_matters)):
        yield (
            "GeNIe reads this file, but pyAgrum takes the parents in XDSL in reverse, and would silently "
            f"misread {names}. For pyAgrum, save it as .bifxml or .bif."
        )
    if extension in ("bif", "net") and (names := those(lambda node: len(node.states) == 1)):
        yield f"pyAgrum will not read a node of one state in this format: {names}. For it, save as .bifxml."
    if extension == "net" and (names := those(lambda node: re.search("[ ,()]", "".join(node.states)))):
        yield (
            f"pgmpy will not read states with spaces, commas or brackets in NET: {names}. For it, save "
            "as .bif."
        )


def _order_matters(node: Node) -> bool:
    if node.role != "chance":
        return False
    axes = [*reversed(range(len(node.parents))), -1]
    return not np.array_equal(node.table.ravel(), node.table.transpose(axes).ravel())
