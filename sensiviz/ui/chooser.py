"""Pick a sample or open a file."""

import streamlit as st
from streamlit.runtime.memory_uploaded_file_manager import MemoryUploadedFileManager
from streamlit.runtime.scriptrunner import get_script_run_ctx
from streamlit.runtime.uploaded_file_manager import UploadedFile

from sensiviz.formats.encoding import NAMES
from sensiviz.ui.visitors.visitor import Visitor


def choose_network(visitor: Visitor) -> None:
    """Open whatever the visitor has just asked for, then draw the controls."""
    controls = st.container(key="chooser", horizontal=True, vertical_alignment="center")
    status = st.container(key="status")

    def waiting() -> bool:
        return visitor.wanted != visitor.current or st.session_state.get(_upload_key(visitor)) is not None

    if waiting():
        with status, st.spinner("Opening the network…", show_time=True), visitor.lock:
            if (upload := st.session_state.get(_upload_key(visitor))) is not None:
                visitor.open_upload(
                    upload.getvalue(), upload.name, st.session_state.get(f"encoding {visitor.uploads_tried}")
                )
                _discard(upload)
            elif waiting():
                visitor.open_wanted()

    def pick() -> None:
        if st.session_state["network"] in visitor.titles:
            visitor.wanted = st.session_state["network"]

    st.session_state["network"] = visitor.wanted
    titles = dict(visitor.titles)
    with controls:
        st.selectbox(
            "Network",
            list(titles),
            format_func=lambda key: titles.get(key, key),
            key="network",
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
            st.file_uploader("BIF, XMLBIF, NET, XDSL, DNE, UAI, DSC or JSON", key=_upload_key(visitor))


def _discard(upload: UploadedFile) -> None:
    """Streamlit would hold every upload's bytes until the visitor leaves."""
    context = get_script_run_ctx()
    if context and isinstance(context.uploaded_file_mgr, MemoryUploadedFileManager):
        context.uploaded_file_mgr.remove_file(context.session_id, upload.file_id)


def _upload_key(visitor: Visitor) -> str:
    return f"upload {visitor.uploads_tried}"
