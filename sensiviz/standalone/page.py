"""The page itself, for a file or a notebook's cell.

>>> from sensiviz import sample
>>> show(sample("asia")).html.startswith("<!doctype html>")
True
"""

import json
import os
from collections.abc import Mapping
from dataclasses import dataclass
from html import escape
from string import Template

from sensiviz.arguments import ReadOnly, expect, file_path
from sensiviz.decisions import infer
from sensiviz.engine import Beliefs
from sensiviz.explorer.exploration import Exploration
from sensiviz.explorer.update import Json
from sensiviz.formats.document import Document
from sensiviz.formats.writing.saving import write_whole
from sensiviz.lessons.lesson import Lesson
from sensiviz.limits import MAX_CELLS
from sensiviz.network import Network
from sensiviz.standalone import contents
from sensiviz.standalone.modules import import_map, styles

_HOST = "hosts/standalone.js"
_SHEETS = (
    *("hosts/standalone.css", "base/theme.css", "canvas/picture.css", "base/layout.css", "canvas/whatif.css"),
    *("map/map.css", "learn/learn.css", "canvas/present.css", "choices/choices.css"),
)
_LOWEST, _HIGHEST, _AROUND = 480, 700, 150  # pixels, in a notebook
_FRAME = Template("""<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="generator" content="Sensiviz, page version 1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'unsafe-inline' data:;
  style-src 'unsafe-inline'; img-src data: blob:">
<title>$title</title>
<link rel="icon" href="data:,">
<style>$styles</style>
<main class="sv">This is a live Bayesian network. It needs JavaScript, and a browser of 2024 or later.</main>
<script type="application/json" id="contents">$contents</script>
<script type="importmap">$modules</script>
<script type="module">
import { mount } from "$host";
import Page from "$page";
mount(document.querySelector("main"), Page, JSON.parse(document.getElementById("contents").textContent));
</script>
</html>
""")


@dataclass(frozen=True, repr=False)
class Page:
    """The live explorer as `html` that needs no server. A notebook shows it, `height` pixels high."""

    title: str
    html: str
    height: int

    def save(self, path: str | os.PathLike[str]) -> None:
        write_whole(file_path(path), self.html.encode())

    def __repr__(self) -> str:
        return f"<Page {self.title!r} of {len(self.html) // 1000:,} kB>"

    def _repr_html_(self) -> str:
        return (
            f'<iframe title="{_text(self.title)}" sandbox="allow-scripts" srcdoc="{escape(self.html)}" '
            f'style="width: 100%; height: {self.height}px; border: 1px solid #8884"></iframe>'
        )


def show(beliefs: Beliefs | Network) -> Page:
    """The live explorer on these beliefs, or a network's prior. Raises `TooLarge` if no page can hold it."""
    beliefs = infer(beliefs) if isinstance(beliefs, Network) else expect(beliefs, Beliefs, "beliefs")
    return explorer_page(Exploration(beliefs))


def document_page(document: Document, max_cells: int = MAX_CELLS) -> Page:
    exploration = Exploration(infer(document.network, max_cells=max_cells).given(document.evidence))
    exploration.scenarios = dict(document.scenarios)
    return explorer_page(exploration)


def explorer_page(exploration: Exploration, more: Mapping[str, object] = ReadOnly()) -> Page:
    return _page(
        exploration.network.name or "Network",
        "explore/page.js",
        {**contents.of_exploration(exploration), **more},
    )


def lesson_page(lesson: Lesson, seed: str | None = None, more: Mapping[str, object] = ReadOnly()) -> Page:
    """With the seed, if it is a quiz."""
    return _page(lesson.title, "learn/page.js", {**contents.of_lesson(lesson, seed), **more})


def _page(title: str, module: str, held: Json) -> Page:
    html = _FRAME.substitute(
        title=_text(title),
        styles=styles(*_SHEETS),
        contents=_in_script(held),
        modules=_in_script({"imports": import_map(_HOST, module)}),
        host=_HOST,
        page=module,
    )
    cards = held["scenes"][0]["cards"]
    edges = [card["centre"][1] + side * card["size"][1] / 2 for card in cards for side in (-1, 1)]
    return Page(title, html, round(min(max(max(edges) - min(edges) + _AROUND, _LOWEST), _HIGHEST)))


def _text(text: str) -> str:
    return escape(text.encode(errors="replace").decode())


def _in_script(data: object) -> str:
    """Without a `<`, nothing in it can end the script."""
    return json.dumps(data, separators=(",", ":"), allow_nan=False).replace("<", "\\u003c")
