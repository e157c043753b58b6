"""Choose a node with one of Streamlit's own controls."""

import streamlit as st

from sensiviz.network import Network
from sensiviz.wording import shortened


def node_names(network: Network) -> dict[str, str]:
    """What to call each node in a list. Streamlit tells options apart by their text, so none may repeat."""
    labels = {name: network[name].label for name in network}
    return told_apart(labels)


def told_apart(labels: dict[str, str], most: int = 32) -> dict[str, str]:
    """Short enough for the control, unless that would make two alike."""
    for names in ({n: shortened(label, most) for n, label in labels.items()}, labels):
        if len(set(names.values())) == len(names):
            return names
    return {name: f"{label} ({name})" for name, label in labels.items()}


def pick_node(network: Network, label: str, key: str, chosen: str) -> str:
    """Streamlit forgets a control that is not on screen, so the caller keeps the choice."""
    names = node_names(network)
    st.session_state.setdefault(key, chosen)
    return st.selectbox(label, list(names), format_func=names.__getitem__, key=key, width=270)
