"""Choose a node with one of Streamlit's own controls."""

from collections.abc import Callable

import streamlit as st

from sensiviz.drawing.shortening import told_apart
from sensiviz.network import Network


def node_names(network: Network) -> dict[str, str]:
    return options({name: network[name].shown for name in network if network[name].states})


def options(labels: dict[str, str], most: int = 32) -> dict[str, str]:
    """What to call each in a list. Streamlit tells options apart by their text, so none may repeat."""
    if len(set(labels.values())) < len(labels):
        return {name: f"{label} ({name})" for name, label in labels.items()}
    return dict(zip(labels, told_apart(list(labels.values()), most), strict=True))


def pick_node(
    network: Network, label: str, key: str, chosen: str, changed: Callable[[], None] | None = None
) -> str:
    """Streamlit forgets a control that is not on screen, so the caller keeps the choice."""
    names = node_names(network)
    st.session_state.setdefault(key, chosen)
    return st.selectbox(
        label, list(names), format_func=names.__getitem__, key=key, width=270, on_change=changed
    )
