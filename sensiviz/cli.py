"""The `sensiviz` command: open the explorer, print posteriors, convert a file, export a page, or work with
cases.
"""

import io
import os
import sys
from collections.abc import Sequence

from sensiviz import __version__
from sensiviz.cases.learning import AT_AN_INTERVENTION, is_learned
from sensiviz.commands import cases, export, query
from sensiviz.commands.common import (
    FILE,
    Parser,
    open_document,
    positive,
    sample_named,
    tell,
    writing,
)
from sensiviz.errors import InvalidArgument, SensivizError
from sensiviz.formats.writing.saving import save


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command and return its exit status. A failure is one line on stderr."""
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # a Windows pipe cannot hold every name
    try:
        commands = {
            "query": _query,
            "convert": _convert,
            "export": export.export,
            "fit": cases.fit,
            "learn": cases.learn,
            "predict": cases.predict,
        }
        if arguments and arguments[0] in commands:
            commands[arguments[0]](arguments[1:])
        else:
            _explore(arguments)
    except SensivizError as error:
        tell(str(error))
        return 2 if isinstance(error, InvalidArgument) else 1
    except MemoryError:
        tell("This machine has too little memory for the network.")
        return 1
    except BrokenPipeError:  # the reader, such as `head`, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except KeyboardInterrupt:
        return 130
    return 0


def _explore(arguments: list[str]) -> None:
    parser = Parser(
        "sensiviz",
        "Explore a Bayesian network in the browser.",
        "See also 'sensiviz query --help', and the same for convert, export, fit, learn and predict.",
    )
    parser.add_argument("file", nargs="?", metavar="FILE", help=f"{FILE} (default: asia)")
    parser.add_argument("--port", type=positive, metavar="N", help="default: the first free one from 8501")
    parser.add_argument(
        "--host", default="127.0.0.1", metavar="H", help="default: 127.0.0.1, this machine only"
    )
    parser.add_argument("--public-url", metavar="URL", help="the address at which a proxy shows this server")
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")
    parser.add_argument("--version", action="version", version=f"sensiviz {__version__}")
    options = parser.parse_args(arguments)

    first = sample_named(options.file or "")
    document = None if options.file is None or first else open_document(options)

    from sensiviz.ui.server import Place, serve  # Streamlit is slow to import, and `query` does not need it

    serve(
        document or first,
        Place(options.host, options.port, options.public_url),
        options.max_cells,
        open_browser=not options.no_browser,
    )


def _query(arguments: list[str]) -> None:
    parser = Parser(
        "sensiviz query",
        "Print every node's posterior.",
        "Numbers follow the order of the states, as in 0.3,0.7 or 30%,70%. With decimal commas, separate "
        "them by semicolons.",
    )
    parser.add_argument("file", metavar="FILE", help=FILE)
    for kind, (flags, form, meaning) in query.OPTIONS.items():
        parser.add_argument(
            *flags, dest=kind, action="extend", nargs="+", default=[], metavar=form, help=meaning
        )
    parser.add_argument("--json", action="store_true", help="print JSON")
    options = parser.parse_args(_file_first(arguments))

    document = open_document(options)
    network = document.network
    texts = {kind: getattr(options, kind) for kind in query.OPTIONS}
    beliefs = query.answer(network, texts, options.max_cells)
    unused = ["The findings saved in the file were not applied."] * bool(document.evidence)
    caution = [AT_AN_INTERVENTION] * (is_learned(network) and bool(beliefs.cut))
    for notice in (*network.notices, *unused, *caution):
        tell(f"note: {notice}")
    print(query.as_json(beliefs) if options.json else query.as_text(beliefs), flush=True)


def _convert(arguments: list[str]) -> None:
    parser = Parser("sensiviz convert", "Write a network in another format.")
    parser.add_argument("file", metavar="IN", help=FILE)
    parser.add_argument(
        "out", metavar="OUT", help="ends in .bif, .xmlbif, .bifxml, .net, .xdsl or .json, and may add .gz"
    )
    options = parser.parse_args(arguments)
    document = open_document(options, to_infer=False)
    with writing(options.out):
        notices = save(document, options.out)
    for notice in (*document.network.notices, *notices):
        tell(f"note: {notice}")


def _file_first(arguments: list[str]) -> list[str]:
    """`-e` takes any number of findings, so it would swallow a file named after them."""
    last = arguments[-1] if len(arguments) > 2 and arguments[0].startswith("-") else ""
    if os.path.isfile(last) or sample_named(last):
        return [arguments[-1], *arguments[:-1]]
    return arguments
