"""Text and tables for Streamlit's own page. Everything is escaped, and none of it passes through Markdown."""

import re
from collections.abc import Iterable, Sequence
from html import escape
from typing import NewType

import streamlit as st

Html = NewType("Html", str)


def element(tag: str, text: str, kind: str = "") -> Html:
    return Html(f'<{tag} class="{kind}">{_unbroken(escape(text))}</{tag}>')


def _unbroken(escaped: str) -> str:
    return re.sub(r"\d[\d.]*e-\d+", r'<span class="whole">\g<0></span>', escaped)


def box(kind: str, *parts: Html) -> Html:
    return Html(f'<div class="{kind}">{"".join(parts)}</div>')


def table(
    header: Sequence[str], rows: Iterable[Sequence[str]], spans: Sequence[tuple[str, int]] = ()
) -> Html:
    """The first cell of each row names it. `spans` are headings above the header, each over some columns."""
    above = "".join(f'<th colspan="{columns}">{element("span", text)}</th>' for text, columns in spans)
    head = (
        f'<tr class="spans">{above}</tr>' * bool(spans)
        + f"<tr>{''.join(element('th', h) for h in header)}</tr>"
    )
    body = "".join(
        f"<tr>{element('th', name)}{''.join(element('td', c) for c in cells)}</tr>" for name, *cells in rows
    )
    return Html(
        f'<div class="numbers" tabindex="0"><table><thead>{head}</thead><tbody>{body}</tbody></table></div>'
    )


def write(*parts: Html) -> None:
    st.html(box("sheet", *parts))


def say(text: str, kind: str = "") -> None:
    """A paragraph. The `kind` may be "lead", "quiet" or "notice"."""
    write(element("p", text, kind))


def choose_view(key: str, views: Sequence[str]) -> str:
    if st.session_state.get(key, views[0]) not in views:  # it was one that another network has
        del st.session_state[key]
    with st.container(key="views"):
        return st.segmented_control(
            "View", views, default=views[0], required=True, key=key, label_visibility="collapsed"
        )
