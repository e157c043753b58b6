"""Pick a sample or open a file."""

import streamlit as st

from sensiviz.explorer.casebook import Casebook
from sensiviz.formats.encoding import NAMES
from sensiviz.ui import adapter
from sensiviz.ui.visitors.visitor import Visitor


def choose_network(visitor: Visitor) -> None:
    """Open whatever the visitor has just asked for, then draw the controls."""
    controls = st.container(key="chooser", horizontal=True, vertical_alignment="center")
    status = st.container(key="status")

    def waiting() -> bool:
        networks = visitor.networks
        return (networks.wanted != networks.current and not networks.lacking) or st.session_state.get(
            _upload_key(visitor)
        ) is not None

    if waiting():
        with status, st.spinner("Opening the network…", show_time=True), visitor.lock:
            if (upload := st.session_state.get(_upload_key(visitor))) is not None:
                visitor.open_upload(
                    upload.getvalue(), upload.name, st.session_state.get(f"encoding {visitor.uploads_tried}")
                )
                adapter.discard(upload)
            elif waiting():
                visitor.open_wanted()

    # A choice that was sent before the server itself went to another network belongs to an older control.
    networks = visitor.networks
    titles, key = networks.titles, f"network {networks.turn}"

    def pick() -> None:
        if key == f"network {networks.turn}" and st.session_state[key] in networks.entries:
            networks.wanted, networks.lacking = st.session_state[key], None

    st.session_state[key], visitor.listed = networks.wanted, listing(visitor)
    with controls:
        st.selectbox(
            "Network",
            list(titles),
            format_func=lambda option: titles.get(option, option),
            key=key,
            on_change=pick,
            label_visibility="collapsed",
            width=280,
        )
        # New keys after each upload close the popover, and let the same file be chosen again.
        with st.popover("Open a file", icon=":material/upload_file:", key=f"open {visitor.uploads_tried}"):
            st.selectbox(
                "Encoding: choose it first if names came out wrong",
                list(NAMES),
                index=None,
                format_func=NAMES.__getitem__,
                placeholder="Find out",
                key=f"encoding {visitor.uploads_tried}",
            )
            kinds = (
                "A network (BIF, XMLBIF, NET, XDSL, DNE, UAI, DSC, JSON), or cases (CSV, Excel, .cas, ARFF)"
            )
            st.file_uploader(kinds, key=_upload_key(visitor))
            st.button(
                "No data? Simulate cases from this network",
                on_click=_simulate,
                args=(visitor,),
            )


def _simulate(visitor: Visitor) -> None:
    visitor.uploads_tried += 1
    with visitor.lock, visitor.reporting():
        if visitor.exploration:
            visitor.open_cases(Casebook.simulated(visitor.exploration.network, 1000))


def listing(visitor: Visitor) -> object:
    """What the controls show. If that changes, the whole page has to be drawn again."""
    networks = visitor.networks
    return networks.titles, networks.wanted, networks.current, networks.turn, visitor.casebook is None


def _upload_key(visitor: Visitor) -> str:
    return f"upload {visitor.uploads_tried}"
