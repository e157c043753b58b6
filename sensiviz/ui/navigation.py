"""The pages, and what surrounds each of them."""

import streamlit as st

from sensiviz.explorer.exploration import Exploration
from sensiviz.paths import APP_ROOT, WEB
from sensiviz.ui.chooser import choose_network
from sensiviz.ui.visitors.visitor import Visitor

PAGES = ("explore", "learn", "analyse", "algorithm", "edit")
_CASES = APP_ROOT / "pages" / "cases.py"  # it shows only while cases are open


def current_visitor() -> Visitor:
    if "visitor" not in st.session_state:
        st.session_state["visitor"] = Visitor({key: st.query_params.get_all(key) for key in st.query_params})
    visitor: Visitor = st.session_state["visitor"]
    return visitor


def navigation() -> st.Page:
    """Declare the pages, and return the one that the address asks for."""
    current_visitor().navigated = True
    st.set_page_config(page_title="Sensiviz", page_icon=WEB / "base" / "icon.svg", layout="wide")
    scripts = {name: APP_ROOT / "pages" / f"{name}.py" for name in PAGES}
    first, *others = PAGES
    pages = [
        st.Page(scripts[first], title=first.title(), url_path="home", default=True),
        *(st.Page(scripts[name], title=name.title(), url_path=name) for name in others),
        st.Page(
            _CASES,
            title="Cases",
            url_path="cases",
            visibility="visible" if current_visitor().casebook else "hidden",
        ),
        # Streamlit gives the default page no address but "/".
        st.Page(scripts[first], title=first.title(), url_path=first, visibility="hidden"),
    ]
    return st.navigation(pages, position="top")


def enter_page() -> tuple[Visitor, Exploration]:
    """What every page does first."""
    visitor = current_visitor()
    if not visitor.navigated:
        # With a pages/ folder, a server whose first visit is a deep link runs that page and not app.py.
        navigation()
        st.rerun()
    st.logo(WEB / "base" / "logo.svg", size="large")
    for sheet in ("streamlit.css", "sheet.css"):
        st.html(WEB / "hosts" / sheet)
    st.button("Reconnect", key="wake")  # hidden: the browser presses it to have the whole page run again
    choose_network(visitor)
    if visitor.has_new_cases:
        visitor.has_new_cases = False
        st.switch_page(_CASES)
    if visitor.exploration is None:
        st.text(visitor.messages.last.text)
        st.stop()
    return visitor, visitor.exploration
