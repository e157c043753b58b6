"""Delimited text, Netica's .cas and ARFF, as a grid of cells with a row for each line."""

import csv
import io
import re
from collections import Counter
from itertools import islice
from typing import Any, NamedTuple

import pandas as pd
from pandas.api.types import union_categoricals

from sensiviz.errors import FormatError, TooLarge
from sensiviz.limits import MAX_CASES, MAX_COLUMNS

TOO_MANY_CASES = f"The file has more than the limit of {MAX_CASES:,} rows."
_SEPARATORS = "\t;|, "  # of two that fit equally, the first
_CELLS_AT_ONCE = 2_000_000
_SAMPLE = 80  # lines
_ARFF = re.compile(r"\A(?:\s++|%[^\n]*+)*+@relation\b", re.IGNORECASE)
_ATTRIBUTE = re.compile(
    r"""^[ \t]*@attribute\s+('[^']*'|"[^"]*"|[^\s{]+)\s*(?:\{(.*)\})?""", re.IGNORECASE | re.MULTILINE
)


class Grid(NamedTuple):
    """The `cells` are text, as categories, and their index counts the file's rows from 1."""

    cells: pd.DataFrame
    declared: dict[str, list[str]]
    notices: list[str]


def is_arff(text: str) -> bool:
    return bool(_ARFF.match(text))


def read_delimited(text: str) -> Grid:
    if text.count("\n") > MAX_CASES + _SAMPLE:
        raise TooLarge(TOO_MANY_CASES)
    if is_arff(text):
        return _arff(text)
    if text.lstrip().startswith("//"):
        text = re.sub(r"(?m)^[ \t]*//.*|[ \t]+//[ \t].*", "", text)
    if told := re.match(r'"?sep=(.)"?(?=\n)', text):
        text = text[told.end() :]
    lines = [line for line in islice(io.StringIO(text[:2_000_000]), _SAMPLE) if line.strip()]
    separator = told[1] if told else _separator(lines)
    rows = _rows(lines, separator)
    if len(rows) > 2 and all(len(row) == len(rows[0]) + 1 and row[0].isdecimal() for row in rows[1:]):
        start = text.index(lines[0])  # R leaves its row numbers without a heading
        text = f'{text[:start]}"#row"{separator}{text[start:]}'
    return Grid(_cells(text, separator, max(map(len, rows), default=1), '"'), {}, [])


def _rows(lines: list[str], separator: str, quote: str = '"') -> list[list[str]]:
    if separator == " ":
        lines = [line.replace("\t", " ").strip() for line in lines]
    try:
        return list(csv.reader(lines, delimiter=separator, quotechar=quote, skipinitialspace=True))
    except csv.Error:
        return [[line] for line in lines]


def _separator(lines: list[str]) -> str:
    """The one that cuts the most lines into equally many cells. Spaces have to do clearly better."""

    def fit(separator: str) -> float:
        [(width, count)] = Counter(map(len, _rows(lines, separator))).most_common(1) or [(1, 0)]
        share = count / len(lines) if width > 1 else 0
        return share if separator != " " else 0.75 * share * (share > 0.6)

    return max(_SEPARATORS, key=fit) if any(map(fit, _SEPARATORS)) else "\t"


def _cells(text: str, separator: str, width: int, quote: str) -> pd.DataFrame:
    if width > MAX_COLUMNS:
        raise TooLarge(f"The file has {width:,} columns, and the limit is {MAX_COLUMNS:,}.")
    try:
        chunks = pd.read_csv(
            io.BytesIO(text.encode(errors="replace")),
            sep=r"\s+" if separator == " " else separator,
            names=range(width),
            dtype=object,  # as categories, pandas would take some for numbers
            chunksize=max(_CELLS_AT_ONCE // width, 1),
            na_filter=False,
            skip_blank_lines=False,
            skipinitialspace=separator != "\t",
            quotechar=quote,
        )
        parts = [[_categories(chunk[k]) for k in range(width)] for chunk in chunks]
    except pd.errors.ParserError as error:
        if wide := re.search(r"Expected (\d+) fields in line (\d+), saw (\d+)", str(error)):
            fault = (
                f"This row has {wide[3]} cells, and those above have "
                f"{wide[1]}. Put quotes round a cell that holds the separator."
            )
            raise FormatError(fault, int(wide[2])) from None
        start = re.search(r"row (\d+)", str(error))
        raise FormatError(
            "A quote is opened and never closed. Was the file cut short?",
            int(start[1]) + 1 if start else None,
        ) from None
    cells = pd.DataFrame(
        {k: union_categoricals([*column]) for k, column in enumerate(zip(*parts, strict=True))}
    )
    cells.index = pd.RangeIndex(1, len(cells) + 1)
    _refuse_uneven(text, separator, quote)
    return cells


def _categories(texts: "pd.Series[Any]") -> pd.Categorical:
    codes, distinct = pd.factorize(texts.to_numpy())
    return pd.Categorical.from_codes(codes, pd.Index(distinct, dtype=object))


def _refuse_uneven(text: str, separator: str, quote: str) -> None:
    """A row with a cell too few or too many would put values under the wrong headings."""
    lines = (
        (line.replace("\t", " ").strip() for line in io.StringIO(text))
        if separator == " "
        else io.StringIO(text)
    )
    if quote in text or separator == " ":
        reader = csv.reader(lines, delimiter=separator, quotechar=quote, skipinitialspace=True)
        try:
            widths = [len(row) * any(row) for row in reader]
        except csv.Error as error:
            raise FormatError(f"This row cannot be read: {error}.", reader.line_num) from None
    else:
        widths = [(line.count(separator) + 1) * bool(line.strip(f" \n{separator}")) for line in lines]
    if not (counts := Counter(filter(None, widths))):
        return
    usual = max(counts, key=lambda width: (counts[width], width))
    first = widths.index(usual)
    last = len(widths) - widths[::-1].index(usual)
    last = next((k for k in range(last, len(widths)) if not widths[k]), len(widths))  # notes may follow a gap
    if (odd := next((k for k in range(first, last) if widths[k] not in (0, usual)), None)) is not None:
        fault = f"This row has {widths[odd]} cells, and the others have {usual}."
        raise FormatError(
            f"{fault} Mark a gap with ?, and put quotes round a cell that holds the separator.", odd + 1
        )


def _arff(text: str) -> Grid:
    if not (data := re.search(r"(?im)^[ \t]*@data\b.*", text)):
        raise FormatError("This ARFF file has no @data line. Was it cut short?")
    head, body = text[: data.end()], re.sub(r"(?m)^[ \t]*%.*", "", text[data.end() :])
    if re.search(r"(?m)^[ \t]*\{", body):
        raise FormatError("This is sparse ARFF. In Weka, apply SparseToNonSparse and save it again.")
    quote = "'" if "'" in body else '"'
    declared = {
        name.strip("'\""): [state.strip() for state in _rows([states], ",", "'" if "'" in states else '"')[0]]
        if states
        else []
        for name, states in _ATTRIBUTE.findall(head)
    }
    header = ",".join(f"{quote}{name.replace(quote, 2 * quote)}{quote}" for name in declared)
    return Grid(_cells("\n" * head.count("\n") + header + body, ",", len(declared) or 1, quote), declared, [])
