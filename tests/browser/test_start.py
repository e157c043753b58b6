"""Every way of starting the app."""

import os
import subprocess
import sys
import zipfile

import pytest

from tests.browser.harness import server
from tests.shared import ROOT

STREAMLIT = ("-m", "streamlit", "run", "app.py", "--server.headless=true", "--server.port")


def leave(tab):
    """Before its server stops. Streamlit's own has the browser look for it under the page's address first."""
    assert tab.page.get_by_test_id("stException").count() == 0
    tab.page.goto("about:blank")
    tab.faults[:] = [fault for fault in tab.faults if "status of 404" not in fault]


def test_a_deep_link_as_the_first_visit_under_streamlit_run(visit):
    with server(command=STREAMLIT) as address:
        first = visit("/algorithm", at=address)
        assert "X₃" in first.drawn()
        leave(first)
        for path in ("/", "/explore?v=1&net=asia"):
            tab = visit(path, at=address, reduced_motion="reduce")
            tab.observe("xray", "yes")
            assert tab.drawn()["lung"]["yes"] == pytest.approx(0.4887, abs=1e-4)
            assert tab.page.get_by_test_id("stSidebar").count() == 0
            assert tab.page.get_by_role("dialog").count() == 0
            leave(tab)


def test_the_wheel_serves_a_file_from_any_folder(visit, tmp_path):
    build = [sys.executable, "-m", "build", "--no-isolation", "--outdir", tmp_path, ROOT]
    subprocess.run(build, check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")
    assert {path.name.partition("-")[0] for path in (tmp_path / "site").iterdir()} == {"sensiviz"}

    (tmp_path / "mine.bif").write_text(
        "variable a { type discrete [2] {y, n}; } probability (a) { table .3 .7; }"
    )
    with server(
        "mine.bif", cwd=tmp_path, env={**os.environ, "PYTHONPATH": str(tmp_path / "site")}
    ) as address:
        tab = visit(at=address)
        assert tab.drawn() == {"a": pytest.approx({"y": 0.3, "n": 0.7})}
        assert tab.button("Deploy").count() == 0  # so the wheel's own config.toml was read
        tab.pick("Asia")
        assert len(tab.drawn()) == 8
        leave(tab)
