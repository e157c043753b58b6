"""`sensiviz fit`, `learn` and `predict`."""

import argparse
import signal
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager

import pandas as pd

from sensiviz.cases import fitting, learning, predicting
from sensiviz.cases.progress import Progress
from sensiviz.cases.reading import Corrections, cases_of, load_sheet, understood
from sensiviz.commands.common import FILE, Parser, open_document, positive, reading, tell, writing
from sensiviz.errors import InvalidArgument
from sensiviz.explorer.csv_file import csv_text
from sensiviz.formats.document import Document
from sensiviz.formats.writing.saving import as_text, save
from sensiviz.naming import find
from sensiviz.network import Network
from sensiviz.samples import sample
from sensiviz.wording import counted

_QUIET = 1.0  # seconds before the first word of progress, and between words in a log


def fit(arguments: list[str]) -> None:
    parser = _parser("fit", "Fit a network's tables to cases.", has_network=True)
    parser.add_argument("out", metavar="OUT", help="the fitted network, in any format that convert writes")
    parser.add_argument(
        "--prior", type=float, default=1.0, metavar="X", help="added to each cell (default 1)"
    )
    parser.add_argument("--iterations", type=positive, default=100, metavar="N", help="of EM (default 100)")
    options = parser.parse_args(arguments)
    _try_the_format(options.out)
    network = open_document(options).network
    cases = _cases(options, network)
    with _watched() as progress:
        _save(
            fitting.fit(network, cases, options.prior, None, options.iterations, progress=progress),
            options.out,
        )


def learn(arguments: list[str]) -> None:
    parser = _parser("learn", "Learn a network's arrows and tables from cases.", has_network=False)
    parser.add_argument("out", metavar="OUT", help="the network, in any format that convert writes")
    for flag in ("--require", "--forbid"):
        parser.add_argument(
            flag, nargs=2, action="append", default=[], metavar=("FROM", "TO"), help="an arrow"
        )
    parser.add_argument(
        "--bins",
        nargs=2,
        action="append",
        default=[],
        metavar=("COLUMN", "N"),
        help="cut it into N intervals",
    )
    options = parser.parse_args(arguments)
    _try_the_format(options.out)
    cases = _cases(options, None)
    with _watched() as progress:
        _save(learning.learn(cases, options.require, options.forbid, progress=progress), options.out)
    tell(f"note: {learning.CAUTION}")


def predict(arguments: list[str]) -> None:
    parser = _parser("predict", "Print a target's posterior for every case, as CSV.", has_network=True)
    parser.add_argument("target", metavar="TARGET", help="a node's name or label")
    options = parser.parse_args(arguments)
    network = open_document(options).network
    names = {text: node.name for node in network.values() for text in (node.label, node.name)}
    target = network[names.get(find(options.target, names, any_case=True) or "", options.target)].name
    cases = _cases(options, network, is_strict=False)
    with _watched() as progress:
        found = predicting.predict(network, cases, target, progress=progress)
        print(
            csv_text(predicting.with_notes(found)).lstrip("\ufeff").replace("\r\n", "\n"), end="", flush=True
        )
        if flagged := found.attrs["flagged"]:
            tell(
                f"note: There is no prediction for {counted(len(flagged), 'case')}. The last column says why."
            )


def _parser(name: str, description: str, has_network: bool) -> Parser:
    parser = Parser(f"sensiviz {name}", description, "Ctrl+C stops long work, and keeps what has been found.")
    if has_network:
        parser.add_argument("file", metavar="NETWORK", help=FILE)
    parser.add_argument(
        "cases", metavar="CASES", help="CSV or other delimited text, a workbook, .cas or ARFF"
    )
    parser.add_argument("--counts", metavar="COLUMN", help="it says how many cases each row stands for")
    parser.add_argument("--skip", action="append", default=[], metavar="COLUMN", help="leave it out")
    meaning = "what a value stands for, or with ? that it is a gap"
    parser.add_argument(
        "--value", nargs=3, action="append", default=[], metavar=("COLUMN", "VALUE", "STATE"), help=meaning
    )
    return parser


def _cases(options: argparse.Namespace, network: Network | None, is_strict: bool = True) -> pd.DataFrame:
    corrections = Corrections(dict.fromkeys(options.skip), counts=options.counts)
    for heading, text, state in options.value:
        corrections.values.setdefault(heading, {})[text] = None if state == "?" else state
    for heading, count in vars(options).get("bins", ()):
        if not count.isdecimal():
            raise InvalidArgument(f"--bins needs a column and a whole number, not {count!r}.")
        corrections.bins[heading] = int(count)
    with reading(options.cases):
        sheet = load_sheet(options.cases, options.encoding)
        cases = cases_of(sheet, understood(sheet, network, corrections), is_strict)
    for notice in cases.attrs["notices"]:
        tell(f"note: {notice}")
    return cases


def _try_the_format(path: str) -> None:
    """So that a wrong ending is told of before the work, and not after."""
    as_text(Document(sample("chain")), path.lower().removesuffix(".gz").rpartition(".")[2])


def _save(network: Network, path: str) -> None:
    with writing(path):
        notices = save(network, path)
    for notice in (*network.notices, *notices):
        tell(f"note: {notice}")


@contextmanager
def _watched() -> Iterator[Progress]:
    """The first Ctrl+C asks the work to stop, and is raised once its result has been written."""
    last, is_stopped, is_live = time.monotonic(), False, sys.stderr.isatty()

    def stop(*_: object) -> None:
        nonlocal is_stopped
        is_stopped = True
        signal.signal(signal.SIGINT, usual)

    def progress(doing: str, share: float) -> bool:
        nonlocal last
        if time.monotonic() - last > _QUIET:
            print(
                f"{doing}: {share:.0%}".ljust(40), end="\r" if is_live else "\n", file=sys.stderr, flush=True
            )
            last = time.monotonic() - 0.9 * _QUIET * is_live
        return is_stopped

    usual = signal.signal(signal.SIGINT, stop)
    try:
        yield progress
    finally:
        signal.signal(signal.SIGINT, usual)
    if is_stopped:
        raise KeyboardInterrupt
