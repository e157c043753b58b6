"""How each column was understood, and the controls that correct it."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import streamlit as st

from sensiviz.cases.matching import GAP, UNKNOWN
from sensiviz.cases.reading import CUT, Column
from sensiviz.explorer.casebook import Casebook
from sensiviz.network import Network
from sensiviz.ui.markup import box, say, table, write
from sensiviz.ui.pickers import node_names
from sensiviz.wording import percent

_MOST_ROWS, _MOST_VALUES = 200, 12
_COUNT, _NONE, _OWN, _GAP = "A count of cases", "Left out", "A node", "A gap"


def show_columns(book: Casebook, columns: Sequence[Column], network: Network | None) -> None:
    rows = []
    for column in columns[:_MOST_ROWS]:
        cells, node = (
            book.sheet.cells[column.heading],
            network[column.node] if network and column.node else None,
        )
        gaps = cells.isin([text for text, k in column.places.items() if k == GAP]).mean()
        use = {"count": _COUNT, "none": _NONE, "node": node.shown if node else _OWN}[column.use]
        titles = node.shown_states if node else column.states
        states = " · ".join([*titles[:6], *["…"] * (len(titles) > 6)])
        remark = "Needs a correction" if column.fault else f"It {column.remark}." * bool(column.remark)
        rows.append([column.heading, use, states, percent(gaps) * (column.use == "node"), remark])
    write(box("prose", table(["Column", "Taken as", "States", "Gaps", "Remark"], rows)))
    if len(columns) > _MOST_ROWS:
        say(f"These are the first {_MOST_ROWS} of {len(columns):,} columns.", "quiet")


def correct(book: Casebook, columns: Sequence[Column], network: Network | None) -> None:
    by_heading, fixes = {column.heading: column for column in columns}, book.corrections
    faulty = next((k for k, column in enumerate(columns) if column.fault), 0)
    column = by_heading[
        st.selectbox("Correct a column", list(by_heading), faulty, key=f"column {book.id} {faulty}")
    ]
    heading = column.heading

    def choose(
        label: str, choices: dict[Any, str], now: Any, apply: Callable[[Any], None], *name: object
    ) -> None:
        key = f"{label} {name} {heading} {book.id} {network is None} {now}"
        index = list(choices).index(now) if now in choices else None
        on_change = lambda: apply(st.session_state[key])  # noqa: E731
        st.selectbox(
            label,
            list(choices),
            index,
            choices.__getitem__,
            key,
            on_change=on_change,
            label_visibility="collapsed" if name else "visible",
        )

    def use(chosen: tuple[str, str]) -> None:
        fixes.counts = heading if chosen[0] == "count" else None if fixes.counts == heading else fixes.counts
        fixes.nodes[heading] = chosen[1] or None

    def mean(text: str, state: str) -> None:
        fixes.values.setdefault(heading, {})[text] = state or None

    nodes = node_names(network) if network else {heading: _OWN}
    uses = {("none", ""): _NONE, ("count", ""): _COUNT} | {("node", n): text for n, text in nodes.items()}
    choose("Take it as", uses, (column.use, column.node), use)
    if column.use != "node":
        return
    if network is None and (CUT in column.remark or heading in fixes.bins):
        sizes = {n: f"{n} intervals" for n in range(2, 11)}
        choose("Cut it into", sizes, fixes.bins.get(heading, 3), partial(fixes.bins.__setitem__, heading))
    titles = network[column.node].shown_states if network else column.states
    states = {"": _GAP} | ({} if CUT in column.remark else dict(zip(column.states, titles, strict=True)))
    is_few = len(column.places) <= _MOST_VALUES and len(states) > 1
    told = fixes.values.get(heading, {})
    texts = [text for text, k in column.places.items() if text and (is_few or k == UNKNOWN or text in told)]
    for text in texts[:_MOST_VALUES]:
        k = column.places[text]
        own = {text: text} if k == GAP and is_few and not network else {}  # such as NA, for North America
        left, right = st.columns(2, vertical_alignment="center")
        with left:
            say(f"“{text}” stands for")
        with right:
            choose(
                "Stands for",
                states | own,
                None if k == UNKNOWN else "" if k == GAP else column.states[k],
                partial(mean, text),
                text,
            )
