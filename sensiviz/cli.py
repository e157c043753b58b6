"""The `sensiviz` command: open the explorer, print posteriors, convert a file, or export a page."""

import argparse
import io
import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import NoReturn

from sensiviz import __version__, query
from sensiviz.engine.model import refuse_if_dense
from sensiviz.errors import FormatError, InvalidArgument, SensivizError
from sensiviz.formats import load_file
from sensiviz.formats.builder import Limits
from sensiviz.formats.document import Document
from sensiviz.formats.writing.saving import save
from sensiviz.lessons import shelf
from sensiviz.lessons.reading import lesson_text, read_lesson
from sensiviz.limits import MAX_CELLS
from sensiviz.naming import find, suggestion
from sensiviz.samples import SAMPLES, sample
from sensiviz.standalone.page import document_page, lesson_page

_FILE = "a network in any format, or a sample's name"


class _Parser(argparse.ArgumentParser):
    def __init__(self, prog: str, description: str, epilog: str | None = None) -> None:
        super().__init__(prog, description=description, epilog=epilog, allow_abbrev=False)
        self.add_argument(
            "--max-cells",
            type=_positive,
            default=MAX_CELLS,
            metavar="N",
            help=f"refuse a network whose tables need more cells (default {MAX_CELLS:,})",
        )
        self.add_argument(
            "--encoding", metavar="NAME", help="the file's, such as gbk or cp1251 (default: found out)"
        )

    def error(self, message: str) -> NoReturn:
        raise InvalidArgument(f"{message}. See '{self.prog} --help'.")


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command and return its exit status. A failure is one line on stderr."""
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # a Windows pipe cannot hold every name
    try:
        commands = {"query": _query, "convert": _convert, "export": _export}
        if arguments and arguments[0] in commands:
            commands[arguments[0]](arguments[1:])
        else:
            _explore(arguments)
    except SensivizError as error:
        _tell(str(error))
        return 2 if isinstance(error, InvalidArgument) else 1
    except MemoryError:
        _tell("This machine has too little memory for the network.")
        return 1
    except BrokenPipeError:  # the reader, such as `head`, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except KeyboardInterrupt:
        return 130
    return 0


def _tell(message: str) -> None:
    print("sensiviz:", " ".join(message.splitlines()), file=sys.stderr)


def _positive(text: str) -> int:
    digits = text.replace(",", "").replace("_", "")
    if not digits.isdecimal() or int(digits) == 0:
        raise argparse.ArgumentTypeError(f"{text!r} is not a positive whole number")
    return int(digits)


def _sample_named(path: str) -> str | None:
    """A file of that name comes first."""
    return None if os.path.isfile(path) else find(path, SAMPLES, any_case=True)


def _open(options: argparse.Namespace, to_infer: bool = True) -> Document:
    path = options.file
    if name := _sample_named(path):
        return Document(sample(name))
    with _reading(path):
        return load_file(
            path, Limits(options.max_cells, refuse_if_dense if to_infer else None), options.encoding
        )


@contextmanager
def _reading(path: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        is_bare = isinstance(error, FileNotFoundError) and path.replace("_", "").isalpha()
        advice = f" Nor is it a sample. {suggestion(path, SAMPLES)}" * is_bare
        raise SensivizError(f"Cannot read {path}: {error.strerror}.{advice}") from None
    except FormatError as error:
        raise SensivizError(f"{path}: {error}") from None


@contextmanager
def _writing(path: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise SensivizError(f"Cannot write {path}: {error.strerror}.") from None


def _explore(arguments: list[str]) -> None:
    parser = _Parser(
        "sensiviz",
        "Explore a Bayesian network in the browser.",
        "See also 'sensiviz query --help', and the same for convert and export.",
    )
    parser.add_argument("file", nargs="?", metavar="FILE", help=f"{_FILE} (default: asia)")
    parser.add_argument("--port", type=_positive, metavar="N", help="default: the first free one from 8501")
    parser.add_argument(
        "--host", default="127.0.0.1", metavar="H", help="default: 127.0.0.1, this machine only"
    )
    parser.add_argument("--public-url", metavar="URL", help="the address at which a proxy shows this server")
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")
    parser.add_argument("--version", action="version", version=f"sensiviz {__version__}")
    options = parser.parse_args(arguments)

    first = _sample_named(options.file or "")
    document = None if options.file is None or first else _open(options)

    from sensiviz.ui.server import Place, serve  # Streamlit is slow to import, and `query` does not need it

    serve(
        document or first,
        Place(options.host, options.port, options.public_url),
        options.max_cells,
        open_browser=not options.no_browser,
    )


def _query(arguments: list[str]) -> None:
    parser = _Parser(
        "sensiviz query",
        "Print every node's posterior.",
        "Numbers follow the order of the states, as in 0.3,0.7 or 30%,70%. With decimal commas, separate "
        "them by semicolons.",
    )
    parser.add_argument("file", metavar="FILE", help=_FILE)
    for kind, (flags, form, meaning) in query.OPTIONS.items():
        parser.add_argument(
            *flags, dest=kind, action="extend", nargs="+", default=[], metavar=form, help=meaning
        )
    parser.add_argument("--json", action="store_true", help="print JSON")
    options = parser.parse_args(_file_first(arguments))

    document = _open(options)
    network = document.network
    texts = {kind: getattr(options, kind) for kind in query.OPTIONS}
    beliefs = query.answer(network, texts, options.max_cells)
    unused = ["The findings saved in the file were not applied."] * bool(document.evidence)
    for notice in (*network.notices, *unused):
        _tell(f"note: {notice}")
    print(query.as_json(beliefs) if options.json else query.as_text(beliefs), flush=True)


def _convert(arguments: list[str]) -> None:
    parser = _Parser("sensiviz convert", "Write a network in another format.")
    parser.add_argument("file", metavar="IN", help=_FILE)
    parser.add_argument(
        "out", metavar="OUT", help="ends in .bif, .xmlbif, .bifxml, .net, .xdsl or .json, and may add .gz"
    )
    options = parser.parse_args(arguments)
    document = _open(options, to_infer=False)
    with _writing(options.out):
        notices = save(document, options.out)
    for notice in (*document.network.notices, *notices):
        _tell(f"note: {notice}")


def _export(arguments: list[str]) -> None:
    parser = _Parser("sensiviz export", "Write the live explorer as one page that needs no server.")
    parser.add_argument("file", metavar="FILE", help=f"{_FILE}; or a lesson's .toml file or name")
    parser.add_argument("out", metavar="OUT", help="ends in .html")
    options = parser.parse_args(arguments)
    if not options.out.lower().endswith((".html", ".htm")):
        parser.error("End the name of the page in .html")
    if options.file in shelf.NAMES and not os.path.isfile(options.file):
        page = lesson_page(shelf.lesson(options.file))
    elif options.file.lower().endswith(".toml"):
        with _reading(options.file):
            page = lesson_page(read_lesson(lesson_text(Path(options.file).read_bytes())))
    else:
        document = _open(options)
        page = document_page(document, options.max_cells)
        for notice in document.network.notices:
            _tell(f"note: {notice}")
    with _writing(options.out):
        page.save(options.out)


def _file_first(arguments: list[str]) -> list[str]:
    """`-e` takes any number of findings, so it would swallow a file named after them."""
    last = arguments[-1] if len(arguments) > 2 and arguments[0].startswith("-") else ""
    if os.path.isfile(last) or _sample_named(last):
        return [arguments[-1], *arguments[:-1]]
    return arguments
