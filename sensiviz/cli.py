"""The `sensiviz` command: open the explorer, print posteriors, or convert a file."""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from typing import NoReturn

from sensiviz import __version__, query
from sensiviz.engine.model import plan_network
from sensiviz.errors import FormatError, InvalidArgument, SensivizError
from sensiviz.formats import load_document
from sensiviz.formats.document import Document
from sensiviz.formats.saving import save_document
from sensiviz.limits import MAX_CELLS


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
        if arguments[:1] == ["query"]:
            _query(arguments[1:])
        elif arguments[:1] == ["convert"]:
            _convert(arguments[1:])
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


def _open(options: argparse.Namespace) -> Document:
    path = options.file
    try:
        return load_document(path, max_cells=options.max_cells, encoding=options.encoding)
    except OSError as error:
        raise SensivizError(f"Cannot read {path}: {error.strerror}.") from None
    except FormatError as error:
        raise SensivizError(f"{path}: {error}") from None


def _explore(arguments: list[str]) -> None:
    parser = _Parser(
        "sensiviz",
        "Explore a Bayesian network in the browser.",
        "See also 'sensiviz query --help' and 'sensiviz convert --help'.",
    )
    parser.add_argument("file", nargs="?", metavar="FILE", help="a network, in any format (default: Asia)")
    parser.add_argument("--port", type=_positive, metavar="N", help="default: the first free one from 8501")
    parser.add_argument(
        "--host", default="127.0.0.1", metavar="H", help="default: 127.0.0.1, this machine only"
    )
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")
    parser.add_argument("--version", action="version", version=f"sensiviz {__version__}")
    options = parser.parse_args(arguments)

    document = None if options.file is None else _open(options)
    if document is not None:
        plan_network(document.network, options.max_cells)  # refuse it here rather than in the browser

    from sensiviz.ui.server import serve  # Streamlit is slow to import, and `query` does not need it

    serve(document, options.host, options.port, options.max_cells, open_browser=not options.no_browser)


def _query(arguments: list[str]) -> None:
    parser = _Parser(
        "sensiviz query", "Print every node's posterior.", "Numbers follow the order of the states."
    )
    parser.add_argument("file", metavar="FILE", help="a network, in any format")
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
    parser.add_argument("file", metavar="IN", help="a network, in any format")
    parser.add_argument(
        "out", metavar="OUT", help="ends in .bif, .xmlbif, .net, .xdsl or .json, and may add .gz"
    )
    options = parser.parse_args(arguments)
    document = _open(options)
    try:
        notices = save_document(document, options.out)
    except OSError as error:
        raise SensivizError(f"Cannot write {options.out}: {error.strerror}.") from None
    for notice in (*document.network.notices, *notices):
        _tell(f"note: {notice}")


def _file_first(arguments: list[str]) -> list[str]:
    """`-e` takes any number of findings, so it would swallow a file named after them."""
    if len(arguments) > 2 and arguments[0].startswith("-") and os.path.isfile(arguments[-1]):
        return [arguments[-1], *arguments[:-1]]
    return arguments
