"""Mount one of the modules in web/ on a page, and let it talk with the visitor's work."""

import json
from itertools import count

import streamlit as st

from sensiviz.explorer import actions, frame
from sensiviz.explorer.exploration import Exploration
from sensiviz.explorer.update import Update
from sensiviz.ui import adapter
from sensiviz.ui.chooser import listing
from sensiviz.ui.visitors.exchange import Talk, answer, meant_for, take_in
from sensiviz.ui.visitors.turns import TURNS
from sensiviz.ui.visitors.visitor import Visitor


@st.fragment
def mount(module: str, visitor: Visitor, talk: Talk, is_whole_page: bool = True) -> None:
    """What the module sends runs only this again, unless it changes what else is on the page."""
    key = module.replace("/", "_")
    letter = meant_for(visitor, (st.session_state.get(key) or {}).get("letter"))
    with TURNS.take():
        if (take_in(visitor, letter, talk) and not is_whole_page) or visitor.listed != listing(visitor):
            st.rerun()
        places = count()
        envelope = answer(
            visitor, letter, talk, lambda parcel: adapter.file_address(parcel.data, next(places))
        )
        # As bytes, since Streamlit would walk through any other data more than once.
        data = json.dumps(envelope, separators=(",", ":")).encode()
        adapter.component(module)(key=key, data=data, on_letter_change=lambda: None)


def findings_talk(exploration: Exploration) -> Talk:
    return Talk(lambda action: actions.act(exploration, action), lambda: Update(frame.findings(exploration)))


def findings(visitor: Visitor, talk: Talk) -> None:
    """The list of findings, on a page that has no picture of ours."""
    mount("analyse/page", visitor, talk, is_whole_page=False)
