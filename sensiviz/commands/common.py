"""The options and files that all subcommands share."""

import argparse
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NoReturn

from sensiviz.engine.model import refuse_if_dense
from sensiviz.errors import FormatError, InvalidArgument, SensivizError
from sensiviz.formats import load_file
from sensiviz.formats.builder import Limits
from sensiviz.formats.document import Document
from sensiviz.limits import MAX_CELLS
from sensiviz.naming import find, suggestion
from sensiviz.samples import SAMPLES, sample

FILE = "a network in any format, or a sample's name"


class Parser(argparse.ArgumentParser):
    def __init__(self, prog: str, description: str, epilog: str | None = None) -> None:
        super().__init__(prog, description=description, epilog=epilog, allow_abbrev=False)
        self.add_argument(
            "--max-cells",
            type=positive,
            default=MAX_CELLS,
            metavar="N",
            help=f"refuse a network whose tables need more cells (default {MAX_CELLS:,})",
        )
        self.add_argument(
            "--encoding", metavar="NAME", help="the file's, such as gbk or cp1251 (default: found out)"
        )

    def error(self, message: str) -> NoReturn:
        raise InvalidArgument(f"{message}. See '{self.prog} --help'.")


def tell(message: str) -> None:
    print("sensiviz:", " ".join(message.splitlines()), file=sys.stderr)


def positive(text: str) -> int:
    digits = text.replace(",", "").replace("_", "")
    if not digits.isdecimal() or int(digits) == 0:
        raise argparse.ArgumentTypeError(f"{text!r} is not a positive whole number")
    return int(digits)


def sample_named(path: str) -> str | None:
    """A file of that name comes first."""
    return None if os.path.isfile(path) else find(path, SAMPLES, any_case=True)


def open_document(options: argparse.Namespace, to_infer: bool = True) -> Document:
    path = options.file
    if name := sample_named(path):
        return Document(sample(name))
    with reading(path):
        return load_file(
            path, Limits(options.max_cells, refuse_if_dense if to_infer else None), options.encoding
        )


@contextmanager
def reading(path: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        is_bare = isinstance(error, FileNotFoundError) and path.replace("_", "").isalpha()
        advice = f" Nor is it a sample. {suggestion(path, SAMPLES)}" * is_bare
        raise SensivizError(f"Cannot read {path}: {error.strerror}.{advice}") from None
    except FormatError as error:
        raise SensivizError(f"{path}: {error}") from None


@contextmanager
def writing(path: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise SensivizError(f"Cannot write {path}: {error.strerror}.") from None
