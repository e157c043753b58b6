"""Show how the cases were understood, and learn a network from them or fit the open one."""

from dataclasses import replace
from functools import partial

import pandas as pd
import streamlit as st

from sensiviz.cases.fitting import Fit, fitted
from sensiviz.cases.judging import Maker, arrows_found
from sensiviz.cases.learning import CAUTION, is_learned, learned
from sensiviz.cases.reading import cases_of
from sensiviz.editing import remade
from sensiviz.errors import SensivizError
from sensiviz.explorer.casebook import Casebook
from sensiviz.explorer.exploration import Exploration
from sensiviz.formats.document import Document
from sensiviz.network import Network
from sensiviz.paths import APP_ROOT
from sensiviz.ui.cases.columns import correct, show_columns
from sensiviz.ui.component import mount
from sensiviz.ui.markup import choose_view, element, say, table, write
from sensiviz.ui.visitors.exchange import Talk
from sensiviz.ui.visitors.jobs import Job
from sensiviz.ui.visitors.networks import DRAFT
from sensiviz.ui.visitors.visitor import Visitor
from sensiviz.ui.waiting import wait_for
from sensiviz.wording import counted

_LEARN, _FIT = "Learn a new network", "Fit the open network"
_COUNTS = (30, 100, 300, 1000, 3000, 10_000, 30_000, 100_000)


def cases_page(visitor: Visitor, exploration: Exploration) -> None:
    book = visitor.casebook
    network = exploration.network if book and choose_view("making", [_LEARN, _FIT]) == _FIT else None
    with st.container(key="sheet"):
        mount("cases/page", visitor, Talk(), is_whole_page=False)
        if book is None:
            say(
                "No cases are open. Choose Open a file, and give it a spreadsheet, or simulate some there.",
                "lead",
            )
            return
        left, right = st.columns([3, 2], gap="large")
        try:
            columns = book.columns(network)
        except SensivizError as error:
            say(f"{error} Learning a new network still works.", "notice")
            book.corrections.values.clear()
            return
        with left:
            size = f"{counted(len(book.sheet.cells), 'row')} and {counted(len(columns), 'column')}"
            say(f"{book.title}: {size}. This is how they were understood.", "lead")
            for notice in book.sheet.notices:
                say(notice, "quiet")
            show_columns(book, columns, network)
            st.button("Close the cases", on_click=visitor.open_cases, args=(None,))
        with right:
            _choose_count(visitor, book)
            try:
                cases = cases_of(book.sheet, columns)
            except SensivizError as error:
                say(str(error), "notice")
                correct(book, columns, network)
                return
            _make(visitor, book, cases, network)
            with st.expander("Correct how a column was understood"):
                correct(book, columns, network)


def _choose_count(visitor: Visitor, book: Casebook) -> None:
    if truth := book.truth:
        count = st.select_slider(
            "Cases to simulate",
            _COUNTS,
            len(book.sheet.cells),
            format_func="{:,}".format,
            key=f"count {book.id}",
        )
        if count != len(book.sheet.cells):
            visitor.open_cases(replace(Casebook.simulated(truth, count), trials=book.trials, id=book.id))
            st.rerun()


def _make(visitor: Visitor, book: Casebook, cases: pd.DataFrame, network: Network | None) -> None:
    networks, maker = visitor.networks, partial(fitted, network) if network else learned
    is_in_the_way = networks.current != DRAFT and networks.draft.unsaved
    if is_in_the_way:
        say(
            f"There is room for one edited network, so this will replace “{networks.titles[DRAFT]}”.",
            "notice",
        )
    if st.button(
        "Fit its tables" if network else "Learn the arrows and tables",
        type="primary",
        disabled="make" in visitor.jobs,
    ):
        visitor.jobs["make"] = (maker, cases), Job(partial(maker, cases))
        st.rerun()
    if "make" in visitor.jobs:
        about, job = visitor.jobs["make"]
        wait_for(job)
        with visitor.lock, visitor.reporting():
            if visitor.jobs.pop("make", None):
                _adopt(visitor, book, job.result(), *about)
        st.rerun()
    if book.made and visitor.exploration and book.came_from_them(visitor.exploration.network):
        _tell(visitor, visitor.exploration.network)
    if book.trials:
        rows = [[f"{count:,}", *map(str, found.values())] for count, found in sorted(book.trials.items())]
        write(
            element("h3", "The true arrows"), table(["Cases", "Found", "Reversed", "Missed", "Extra"], rows)
        )
        say(
            "More cases find more arrows. Some may stay reversed, since cases cannot always tell which way "
            "they point.",
            "quiet",
        )


def _adopt(visitor: Visitor, book: Casebook, fit: Fit, maker: Maker, cases: pd.DataFrame) -> None:
    """As an edit, so that it can be undone."""
    networks, network = visitor.networks, fit.network
    assert visitor.exploration is not None
    old = visitor.exploration.document()
    document = replace(old, network=network)
    if maker is learned:
        nodes = network.values()
        if truth := book.truth:
            nodes = [
                replace(node, label=truth[node.name].label) if node.name in truth else node for node in nodes
            ]
            book.trials[len(cases)] = arrows_found(network, truth)
        name = f"Learned from {book.title.removeprefix('Simulated from ')}"
        document = Document(remade(network, nodes, name=name, notices=network.notices))
    elif old.network.nodes != network.nodes:  # another network was opened meanwhile
        document = Document(network)
    if networks.current != DRAFT:
        networks.discard_draft()
    networks.revise(document)
    networks.draft.history.leave(old)
    visitor.exploration.support, book.made = (
        fit.support,
        (fit._replace(network=document.network), maker, cases),
    )


def _tell(visitor: Visitor, network: Network) -> None:
    say(
        f"The network is ready, with {counted(len(network.graph.edges), 'arrow')}. {network.source}",
        "lead",
    )
    for notice in (*[CAUTION] * is_learned(network), *network.notices):
        say(notice, "notice")

    def undo() -> None:
        with visitor.lock, visitor.reporting():
            if visitor.exploration:
                visitor.networks.draft.history.step(
                    True, visitor.exploration.document(), visitor.networks.revise
                )

    with st.container(horizontal=True):
        if st.button("Explore it", type="primary"):
            st.switch_page(APP_ROOT / "pages" / "explore.py")
        st.button("Undo", on_click=undo)
