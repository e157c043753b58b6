"""Imports run one way. docs/architecture.md has the layers."""

import ast
import re
import sys
from collections import Counter

import networkx as nx
import pytest

from tests.shared import ROOT

BASE = {"network", "errors", "wording", "limits", "paths", "evidence", "clash"}
BASE |= {"node", "naming", "labelled", "arguments", "typed", "displays", "choices"}
ALGEBRA = BASE | {"sensitivity", "binary"}
BELOW_THE_INTERFACE = ALGEBRA | {
    "decisions",
    "cases",
    "analysis",
    "engine",
    "tree",
    "formats",
    "samples",
    "editing",
    "lessons",
}
MAY_IMPORT = {
    **dict.fromkeys(BASE, BASE),
    **dict.fromkeys(("sensitivity", "binary", "engine", "tree"), ALGEBRA),
    **dict.fromkeys(("formats", "editing", "peers"), BASE),
    "samples": BASE | {"formats"},
    "cases": BASE | {"engine", "formats"},
    "decisions": BASE | {"engine"},
    "analysis": ALGEBRA | {"engine", "tree", "decisions"},
    "lessons": BASE | {"decisions", "analysis", "engine", "tree", "formats", "samples"},
    "drawing": BASE | {"decisions", "analysis", "engine"},
    "commands": BELOW_THE_INTERFACE | {"explorer", "standalone"},
    "explorer": BELOW_THE_INTERFACE | {"drawing"},
    "standalone": BELOW_THE_INTERFACE | {"drawing", "explorer"},
    "ui": BELOW_THE_INTERFACE | {"drawing", "explorer", "standalone"},
}
ONLY_IN = {
    "streamlit": "ui",
    "starlette": "ui",
    "uvicorn": "ui",
    "plotly": "ui drawing",
    "pygraphviz": "drawing",
}


def module_name(path):
    return ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")


MODULES = {module_name(path): path for path in (ROOT / "sensiviz").rglob("*.py")}


def imported(path):
    pending = [ast.parse(path.read_text(encoding="utf-8"))]
    for node in pending:
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, "imports are absolute"
            yield from (
                full if (full := f"{node.module}.{a.name}") in MODULES else node.module for a in node.names
            )
        else:
            pending.extend(ast.iter_child_nodes(node))


def layer(module):
    return [*module.split("."), "the package"][1]


@pytest.mark.parametrize("own", sorted({*map(layer, MODULES)} - {"the package", "cli", "__main__"}))
def test_a_layer_imports_only_those_below_it(own):
    for module in (module for module in MODULES if layer(module) == own):
        for other in imported(MODULES[module]):
            if other in MODULES:
                assert layer(other) in MAY_IMPORT[own] | {own}, f"{module} imports {other}"
            assert own in ONLY_IN.get(other.partition(".")[0], own).split(), f"{module} imports {other}"


def test_no_modules_import_each_other_in_a_circle():
    graph = nx.DiGraph(
        (name, other) for name, path in MODULES.items() for other in imported(path) if other in MODULES
    )
    assert list(nx.simple_cycles(graph)) == []


def test_pages_import_only_the_interface():
    for path in [ROOT / "app.py", *(ROOT / "pages").glob("*.py")]:
        assert all(other.startswith("sensiviz.ui.") for other in imported(path)), path


def test_no_folder_has_more_than_24_files():
    files = [
        path for top in ("sensiviz", "tests") for path in (ROOT / top).rglob("*.*") if path.suffix != ".pyc"
    ]
    assert max(Counter(path.parent for path in files).values()) <= 24


def test_only_the_adapter_reaches_into_streamlit_and_every_library_is_declared():
    found = {name: {*imported(path)} for name, path in MODULES.items()}
    assert [n for n, others in found.items() if any(o.startswith("streamlit.") for o in others)] == [
        "sensiviz.ui.adapter"
    ]
    libraries = {other.partition(".")[0] for others in found.values() for other in others}
    declared = re.findall(r"^[\w-]+", (ROOT / "requirements.txt").read_text().replace("-", "_"), re.MULTILINE)
    assert libraries - sys.stdlib_module_names - {"sensiviz"} == set(declared)


def test_no_page_knows_its_host():
    scripts = [path for path in (ROOT / "sensiviz" / "web").rglob("*.js") if path.parent.name != "hosts"]
    assert [path.name for path in scripts if "hosts/" in path.read_text(encoding="utf-8")] == []
