"""The lessons and the samples as a static site: one page each, and an index."""

from collections.abc import Iterable
from html import escape
from pathlib import Path
from string import Template

from sensiviz.decisions import infer
from sensiviz.errors import InvalidArgument
from sensiviz.explorer.exploration import Exploration
from sensiviz.formats.writing.saving import write_whole
from sensiviz.lessons import shelf
from sensiviz.samples import SAMPLES, sample
from sensiviz.standalone.page import explorer_page, lesson_page

_MARK = '<meta name="generator" content="Sensiviz'
_INDEX = Template("""<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="generator" content="Sensiviz, site version 1">
<title>Bayesian networks: a first course</title>
<link rel="icon" href="data:,">
<style>
:root { color-scheme: light dark; }
html { background: light-dark(#f6f7fb, #12151d); color: light-dark(#1c2130, #e9ecf4); }
main { max-width: 62em; margin: 0 auto; padding: 0 1em 2em; font: 16px/1.35 system-ui, sans-serif; }
h2 { margin: 1.4em 0 0.5em; font-size: 1.15em; }
ul { display: grid; grid-template-columns: repeat(auto-fill, minmax(14em, 1fr)); gap: 0.6em; padding: 0; }
li { display: grid; }
a { padding: 0.7em 0.9em; border: 1px solid #8885; border-radius: 0.6em; }
a { color: inherit; text-decoration: none; background: light-dark(#ffffff, #222836); }
a b { display: block; color: light-dark(#5b3fc4, #a996ff); }
a:hover { border-color: currentColor; }
</style>
<main>
<h1>Bayesian networks: a first course</h1>
<p>In each lesson you predict what will move, try it, and see why. Everything runs in your browser.</p>
$sections
</main>
</html>
""")


def write_site(folder: Path) -> int:
    """Returns the number of pages. No file is replaced but one that Sensiviz wrote."""
    pages, sections = dict[str, str](), []
    for part, names in shelf.COURSE.items():
        lessons = {name: shelf.lesson(name) for name in names}
        pages |= {
            n: lesson_page(each, None, {"site": {"next": shelf.following(n)}}).html
            for n, each in lessons.items()
        }
        entries = (
            (n, f"{shelf.NAMES.index(n) + 1}. {each.title}", each.summary) for n, each in lessons.items()
        )
        sections.append(_section(part, entries))
    networks = {name: sample(name) for name in SAMPLES}
    pages |= {
        n: explorer_page(Exploration(infer(each)), {"site": {"next": None}}).html
        for n, each in networks.items()
    }
    sections.append(
        _section("Networks to explore", ((n, each.name, each.description) for n, each in networks.items()))
    )
    pages["index"] = _INDEX.substitute(sections="\n".join(sections))

    paths = {folder / f"{name}.html": html for name, html in pages.items()}
    for path in paths:
        if path.exists() and _MARK.encode() not in path.read_bytes()[:1000]:
            raise InvalidArgument(
                f"{path} is there already, and is not from Sensiviz. Choose another folder."
            )
    folder.mkdir(parents=True, exist_ok=True)
    for path, html in paths.items():
        write_whole(str(path), html.encode())
    return len(paths)


def _section(title: str, entries: Iterable[tuple[str, str, str]]) -> str:
    items = (
        f'<li><a href="{name}.html"><b>{escape(own)}</b>{escape(text)}</a>' for name, own, text in entries
    )
    return f"<h2>{escape(title)}</h2>\n<ul>{''.join(items)}</ul>"
