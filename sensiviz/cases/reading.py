"""From a sheet to cases: what each column is, and what each of its values stands for."""

import os
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal, NamedTuple

import numpy as np
import pandas as pd

from sensiviz.arguments import expect, file_path, limit, pairs, several
from sensiviz.cases import intervals
from sensiviz.cases.matching import COUNT, GAP, UNKNOWN, is_mark, nodes_of, state_of, tally
from sensiviz.cases.sheet import Sheet, read_sheet
from sensiviz.errors import FormatError, InvalidArgument, TooLarge, UnknownName
from sensiviz.limits import MAX_CASE_BYTES
from sensiviz.naming import folded, suggestion
from sensiviz.network import Network, Node
from sensiviz.wording import listed

CUT = "was cut into intervals"
_MOST_LEVELS, _MOST_STATES, _INTERVALS = 8, 50, 3
_DECIMAL_COMMA, _THOUSANDS = re.compile(r"-?\d+,(?!\d{3}$)\d+"), re.compile(r"-?[1-9]\d{0,2}\.\d{3}")
_IDS = re.compile(r"(?i:#|id_?num|(?:.*[ _.-])?id|index|row|unnamed: 0)|.*[a-z](?:Id|ID)")


@dataclass
class Corrections:
    """What only the user can say, by heading. A column's `nodes` entry of None leaves it out."""

    nodes: dict[str, str | None] = field(default_factory=dict)
    values: dict[str, dict[str, str | None]] = field(default_factory=dict)
    bins: dict[str, int] = field(default_factory=dict)
    counts: str | None = None


class Column(NamedTuple):
    """How one was understood. `places` has the number of each text's state, `GAP` or `UNKNOWN`."""

    heading: str
    use: Literal["node", "count", "none"]
    node: str = ""
    states: Sequence[str] = ()
    places: Mapping[str, int] = {}
    remark: str = ""
    fault: FormatError | None = None


def read_cases(
    path: str | os.PathLike[str],
    network: Network | None = None,
    *,
    counts: str | None = None,
    values: Mapping[str, Mapping[str, str | None]] | None = None,
    bins: Mapping[str, int] | None = None,
    encoding: str | None = None,
) -> pd.DataFrame:
    """A row for each case and a column of states for each node. `attrs["notices"]` says what was assumed.

    By heading, `counts` names a column of counts, `values` says what some values stand for, and `bins` into
    how many intervals to cut. Raises `FormatError`, with the row and column, for what is unknown or
    ambiguous.
    """
    told = {
        str(heading): {
            str(text): None if state is None else str(state) for text, state in pairs(own, "values", _FORM)
        }
        for heading, own in pairs({} if values is None else values, "values", _FORM)
    }
    sizes = {
        str(heading): limit(n, "bins")
        for heading, n in pairs({} if bins is None else bins, "bins", '{"age": 4}')
    }
    corrections = Corrections({}, told, sizes, counts if counts is None else expect(counts, str, "counts"))
    sheet = load_sheet(path, encoding)
    return cases_of(
        sheet,
        understood(sheet, network if network is None else expect(network, Network, "network"), corrections),
    )


_FORM = '{"smoker": {"1": "yes", "0": "no"}}'


def load_sheet(path: str | os.PathLike[str], encoding: str | None) -> Sheet:
    if (file := Path(file_path(path))).stat().st_size > MAX_CASE_BYTES:
        raise TooLarge(f"The file holds more than the limit of {MAX_CASE_BYTES // 10**6} MB.")
    return read_sheet(file.read_bytes(), encoding if encoding is None else expect(encoding, str, "encoding"))


def understood(sheet: Sheet, network: Network | None, corrections: Corrections) -> list[Column]:
    """With a network, by its nodes and states. Without, each column makes its own."""
    headings = [str(heading) for heading in sheet.cells]
    for heading in (
        *corrections.nodes,
        *corrections.values,
        *corrections.bins,
        *several(corrections.counts or ()),
    ):
        if heading not in headings:
            raise UnknownName(f"The cases have no column {heading!r}. {suggestion(heading, headings)}")
    free = [h for h in headings if h not in corrections.nodes and h != corrections.counts]
    nodes = {
        h: name
        for h, name in (nodes_of(network, free) if network else {}).items()
        if name not in corrections.nodes.values()
    }
    nodes |= {h: name for h, name in corrections.nodes.items() if name and network and name in network}
    counts = corrections.counts or tally(sheet.cells, [h for h in free if h not in nodes])
    columns = []
    for heading in headings:
        cells, told = sheet.cells[heading], corrections.values.get(heading, {})
        if heading == counts:
            columns.append(_counts(heading, cells))
        elif corrections.nodes.get(heading, heading) is None:
            columns.append(Column(heading, "none", remark="was left out"))
        elif network is None:
            columns.append(_own(heading, cells, sheet.declared.get(heading, []), corrections))
        elif heading in nodes and network[nodes[heading]].states:
            columns.append(_matched(heading, cells, network[nodes[heading]], told))
        else:
            columns.append(Column(heading, "none", remark="is no node of the network, and was left out"))
    has_commas = any(_DECIMAL_COMMA.fullmatch(text) for column in columns for text in column.places)
    return [
        _with_doubts(sheet.cells[c.heading], c, has_commas, corrections.values.get(c.heading, {}))
        for c in columns
    ]


def _with_doubts(
    cells: "pd.Series[str]", column: Column, has_commas: bool, told: Mapping[str, object]
) -> Column:
    """What only the whole file, or the whole column, shows to be in doubt."""
    texts = [text for text in column.places if text not in told]
    dotted = [
        text
        for text in texts
        if "." in text and text not in column.states and intervals.number(text) is not None
    ]
    if has_commas and dotted and all(map(_THOUSANDS.fullmatch, dotted)) and not column.fault:
        what = "may have a point for thousands, since the file has decimal commas. Write it without."
        return column._replace(fault=_fault(cells, dotted[0], what))
    gaps = [f"“{text}”" for text in texts if column.places[text] == GAP and text not in ("", "?", "*")]
    remarks = [column.remark, f"has {listed(gaps)} for a gap" * bool(gaps)]
    return column._replace(remark=", and ".join(filter(None, remarks)))


def cases_of(sheet: Sheet, columns: Sequence[Column], is_strict: bool = True) -> pd.DataFrame:
    """Raises the first fault. If it is not strict, an unknown value stays as it was written."""
    found: dict[str, Any] = {}
    for column in columns:
        unknown = [text for text, k in column.places.items() if k == UNKNOWN]
        if column.fault and (is_strict or not unknown):
            raise column.fault
        cells = sheet.cells[column.heading].cat
        if column.use == "count":
            found[COUNT] = np.array([*map(intervals.number, cells.categories)])[cells.codes]
        elif column.use == "node":
            places = {**column.places, **{text: k for k, text in enumerate(unknown, len(column.states))}}
            codes = np.array([places[text] for text in cells.categories], np.int32)[cells.codes]
            found[column.node] = pd.Categorical.from_codes(codes, pd.Index([*column.states, *unknown]))
    if not found.keys() - {COUNT}:
        reasons = listed([f"“{column.heading}” {column.remark}" for column in columns], 3)
        raise InvalidArgument(f"No column of the cases can be used: {reasons}.")
    cases = pd.DataFrame(found)
    cases.attrs["notices"] = [*sheet.notices, *(f"“{c.heading}” {c.remark}." for c in columns if c.remark)]
    return cases


def _fault(cells: "pd.Series[str]", text: str, what: str) -> FormatError:
    return FormatError(
        f"In the column “{cells.name}”, “{text[:60]}” {what}",
        int(cells.index[cells == text][0]),
    )


def _counts(heading: str, cells: "pd.Series[str]") -> Column:
    texts = cells.cat.categories.tolist()
    bad = [text for text in texts if (n := intervals.number(text)) is None or n < 0]
    fault = _fault(cells, bad[0], "is no count of cases.") if bad else _doubt(cells, texts)
    return Column(heading, "count", remark="says how many cases each row stands for", fault=fault)


def _doubt(cells: "pd.Series[str]", texts: Sequence[str]) -> FormatError | None:
    text = intervals.in_doubt(texts)
    return (
        _fault(cells, text, "may have a decimal comma, or one for thousands. Write it without.")
        if text
        else None
    )


def _matched(heading: str, cells: "pd.Series[str]", node: Node, told: Mapping[str, str | None]) -> Column:
    places = {
        text: state_of(node, text)
        if text not in told
        else GAP
        if told[text] is None
        else node.index(told[text])
        for text in cells.cat.categories
    }
    fault = _doubt(cells, [text for text in places if text not in node.states and text not in told])
    if unknown := [text for text, k in places.items() if k == UNKNOWN]:
        text = cells[cells.isin(unknown)].iloc[0]
        what = (
            f"is no state of {node.shown}, which has {listed(node.shown_states, 8)}. Say what it stands for."
        )
        fault = _fault(cells, text, what)
    if "+" in places and places.get("-") == GAP and "-" not in told:
        places["-"] = UNKNOWN
        fault = fault or _fault(cells, "-", "may be a state or a gap. Say what it stands for.")
    others = [
        f"“{text}” as {node.shown_states[k]}"
        for text, k in places.items()
        if k >= 0 and text.isalpha() and text not in told and node.axis.name(text, any_case=True) is None
    ]
    return Column(
        heading, "node", node.name, node.states, places, f"has {listed(others)}" * bool(others), fault
    )


def _own(heading: str, cells: "pd.Series[str]", declared: list[str], corrections: Corrections) -> Column:
    told, bins = corrections.values.get(heading, {}), corrections.bins.get(heading)
    meant = {
        t: told[t] if t in told else None if is_mark(t, cells.cat.categories) and t not in declared else t
        for t in cells.cat.categories
    }
    frequencies = cells.value_counts(sort=False)
    texts = {text: state for text, state in meant.items() if state is not None}
    numbers = {text: n for text, state in texts.items() if (n := intervals.number(state)) is not None}
    levels, gaps = sorted(set(numbers.values())), dict.fromkeys(meant, GAP)
    is_wanted = heading in corrections.nodes or bins is not None or bool(declared)
    is_distinct = len(texts) == frequencies[[*texts]].sum() > 2
    is_numbering = (
        is_distinct
        and len(levels) == len(cells) > _MOST_LEVELS
        and levels == [*range(int(levels[0]), int(levels[0]) + len(levels))]
    )
    if not texts:
        return Column(heading, "none", remark="is empty, and was left out")
    if not is_wanted and (
        is_numbering or (_IDS.fullmatch(heading) and (is_distinct or len(texts) > _MOST_LEVELS))
    ):
        return Column(heading, "none", remark="looks like ids, and was left out")

    if not declared and len(levels) > (1 if bins else _MOST_LEVELS) and len(numbers) >= 0.8 * len(texts):
        labels = intervals.cut(
            np.repeat([*numbers.values()], frequencies[[*numbers]]), max(bins or _INTERVALS, 2)
        )
        edges = [float(label.split()[0]) for label in labels[1:]]
        places = dict(
            zip(numbers, np.searchsorted(edges, [*numbers.values()], "right").tolist(), strict=True)
        )
        odd = [text for text in texts if text not in numbers]
        fault = (
            _fault(cells, odd[0], "is no number, as the rest are. Say what it stands for.") if odd else None
        )
        places = gaps | places | dict.fromkeys(odd, UNKNOWN)
        return Column(
            heading,
            "node",
            heading,
            labels,
            places,
            CUT,
            fault or _doubt(cells, [*texts]),
        )

    # Spellings of one state are those that differ in their letter case, or are the same number.
    keys = {text: numbers.get(text, folded(state).casefold()) for text, state in texts.items()}
    states: dict[object, str] = {
        intervals.number(s) if s in numbers else folded(s).casefold(): s for s in declared
    }
    for text in sorted(texts, key=lambda text: (-frequencies[text], text)):
        states.setdefault(keys[text], texts[text])
    is_prose = len(states) > max(_MOST_LEVELS, frequencies[[*texts]].sum() / 2)
    if len(states) > (1000 if is_wanted else _MOST_STATES) or (is_prose and not is_wanted):
        return Column(
            heading,
            "none",
            remark=f"has {len(states):,} different values, as ids or free text do, and was left out",
        )
    order = [*states] if declared else sorted(states, key=_usual_order)
    places = gaps | {text: order.index(key) for text, key in keys.items()}
    return Column(heading, "node", heading, [states[key] for key in order], places)


def _usual_order(key: Any) -> tuple[bool, bool, Any]:
    return key not in ("yes", "true"), isinstance(key, str), key
