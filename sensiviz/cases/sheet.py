"""A file of cases as a sheet: its headings, and under each the text of its cells."""

import datetime
import io
import re
import zipfile
from dataclasses import dataclass

import numpy as np
import pandas as pd

from sensiviz.cases.delimited import TOO_MANY_CASES, Grid, is_arff, read_delimited
from sensiviz.cases.matching import is_mark
from sensiviz.errors import FormatError, TooLarge
from sensiviz.formats.text import read_text
from sensiviz.limits import MAX_CASE_BYTES, MAX_CASES, MAX_COLUMNS
from sensiviz.wording import counted, listed

_ENDINGS = ("csv", "tsv", "tab", "cas", "arff", "xlsx", "xlsm", "xls", "ods")
_TOP = 30  # rows, among which the headings are
_TOTAL = re.compile(r"(?i)(grand )?(totals?|sum|mean|average|avg|median|min|max|sd|std|count)")
_PLAIN_NUMBER = re.compile(r"[-+]?[\d.,]+")


@dataclass(frozen=True, eq=False)
class Sheet:
    """The `cells` are text, as categories, and their index has the rows' numbers in the file.

    A file may have `declared` the states of some columns.
    """

    cells: pd.DataFrame
    declared: dict[str, list[str]]
    notices: list[str]


def looks_like_cases(data: bytes, filename: str) -> bool:
    """Whether it is surely no network. Text under another name may be either."""
    start = data[:2000].decode("latin-1")
    ending = filename.lower().removesuffix(".gz").rpartition(".")[2]
    return ending in _ENDINGS or "[CASE-1]" in start or is_arff(start)


def read_sheet(data: bytes, encoding: str | None = None) -> Sheet:
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        return _headed(_workbook(data))
    text, notices = read_text(io.BytesIO(data), encoding, most=MAX_CASE_BYTES)
    if not text.strip():
        raise FormatError("The file is empty.")
    return _headed(read_delimited(text)._replace(notices=notices))


def _workbook(data: bytes) -> Grid:
    from python_calamine import CalamineError, CalamineWorkbook  # seldom needed

    try:
        if (
            data.startswith(b"PK")
            and sum(i.file_size for i in zipfile.ZipFile(io.BytesIO(data)).filelist) > 4 * MAX_CASE_BYTES
        ):
            raise TooLarge("This workbook is too large to unpack. Save its sheet as CSV.")
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = [book.get_sheet_by_name(name) for name in book.sheet_names]
    except (CalamineError, zipfile.BadZipFile):
        raise FormatError(
            "This is no workbook that can be read: it is damaged, locked, or another kind of archive."
        ) from None
    filled = [sheet for sheet in sheets if sheet.height]
    if not filled:
        raise FormatError("The workbook is empty.")
    sheet = max(filled, key=lambda each: each.height * each.width)
    if sheet.height > MAX_CASES or sheet.width > MAX_COLUMNS:
        raise TooLarge(f"{TOO_MANY_CASES[:-1]} or {MAX_COLUMNS:,} columns.")
    cells = pd.DataFrame(sheet.to_python(skip_empty_area=False), dtype=object).map(as_text).astype("category")
    cells.index = pd.RangeIndex(1, len(cells) + 1)
    return Grid(
        cells, {}, [f"Of {len(filled)} sheets, the largest was read: “{sheet.name}”."] * (len(filled) > 1)
    )


def as_text(value: object) -> str:
    """A cell as a spreadsheet would show it."""
    if isinstance(value, float | np.floating):
        return f"{value:.15g}"
    if isinstance(value, datetime.datetime):
        return str(value).removesuffix(" 00:00:00")
    return str(value)


def _tidied(column: "pd.Series[str]") -> "pd.Series[str]":
    codes, texts = pd.factorize(
        np.array([*(" ".join(text.split()) for text in column.cat.categories), ""], dtype=object)
    )
    tidy = pd.Categorical.from_codes(
        codes.astype(np.int32)[column.cat.codes.to_numpy()], pd.Index(texts, dtype=object)
    )
    return pd.Series(tidy, column.index)


def _are_units(row: list[str], below: list[str]) -> bool:
    """Text above every number, and nothing but a dash or a word in brackets elsewhere."""
    pairs = [(text, bool(_PLAIN_NUMBER.fullmatch(other))) for text, other in zip(row, below, strict=True)]
    units = [text for text, is_over_a_number in pairs if is_over_a_number and not is_mark(text)]
    rest = (text for text, is_over_a_number in pairs if not is_over_a_number)
    is_bare = all(re.fullmatch(r"-?|[(\[].*[)\]]", text) for text in rest)
    return bool(units) and is_bare and not any(re.search(r"^\W*\d", text) for text in units)


def _headed(grid: Grid) -> Sheet:
    cells, notices = pd.DataFrame({k: _tidied(grid.cells[k]) for k in grid.cells}), [*grid.notices]
    filled = (cells != "").to_numpy()
    if not (rows := np.flatnonzero(filled.any(axis=1))).size:
        raise FormatError("The file has no cells that are filled.")
    # The headings are the first row that is as full as any, but for a column of row numbers.
    sizes = filled[rows[:_TOP]][:, filled.any(axis=0)]
    sizes = sizes[:, 1:].sum(axis=1) if sizes.shape[1] > 1 else sizes.sum(axis=1)
    top = int(np.argmax((sizes > 0) & (sizes >= 0.6 * sizes.max())))
    names, body = cells.iloc[rows[top]].tolist(), rows[top + 1 :]
    if top:
        notices.append(f"The headings are in row {rows[top] + 1}, and what is above was left out.")
    if all(_PLAIN_NUMBER.fullmatch(name) for name in names if name):
        raise FormatError(
            "The first row has only numbers. Add a row of headings that name the columns.", rows[top] + 1
        )

    is_case = ~np.logical_and.reduce(
        [(cells[k] == name).to_numpy() for k, name in zip(cells, names, strict=True)]
    )
    for n in range(len(body) - 1, max(len(body) - _TOP, 0), -1):
        column = cells[int(filled[body[n]].argmax())]
        first = column.iloc[body[n]]
        may_be_total = n >= len(body) - 6 and _TOTAL.fullmatch(str(first).rstrip(":"))
        is_note = body[n] > body[n - 1] + 1 and len(names) > 2 and (filled[body[n:]].sum(axis=1) == 1).all()
        if is_note or (may_be_total and (column == first).sum() == 1):
            is_case[body[n:]] = False
    if len(body) > 1 and _are_units(cells.iloc[body[0]].tolist(), cells.iloc[body[1]].tolist()):
        is_case[body[0]] = False
    if dropped := [str(row + 1) for row in body[~is_case[body]]]:
        notices.append(
            f"As headings again, units, a total or a note, {counted(len(dropped), 'row')} had to go: "
            f"{listed(dropped)}."
        )
    if not (body := body[is_case[body]]).size:
        raise FormatError("The file has headings, but no cases.")

    columns: dict[str, pd.Series[str]] = {}
    for k, name in enumerate(names):
        if name in columns:
            raise FormatError(
                f"Two columns have the heading “{name}”. Rename one. The first row must name the columns.",
                rows[top] + 1,
            )
        if name not in ("", "#row"):
            columns[name] = cells[k].iloc[body].cat.remove_unused_categories()
        elif filled[body, k].any():
            notices.append(f"Column {k + 1} has no heading, and was left out.")
    return Sheet(pd.DataFrame(columns), grid.declared, notices)
