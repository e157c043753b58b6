import json
import math
import socket
import subprocess
import sys

import numpy as np
import pytest

from sensiviz import sample
from sensiviz.cli import main
from tests import oracle
from tests.shared import ROOT

ASIA = str(ROOT / "sample_networks" / "asia.bif")


@pytest.mark.parametrize(
    "arguments",
    [
        [ASIA, "-e", "xray=yes", "asia=yes", "--json"],
        [ASIA, "--json", "-e", "xray=yes", "-e", "asia=yes"],
        ["--json", "-e", "xray=yes", "asia=yes", ASIA],
    ],
)
def test_query_prints_json(arguments, capsys):
    assert main(["query", *arguments]) == 0
    answer = json.loads(capsys.readouterr().out)
    assert list(answer) == ["marginals", "log_evidence"]
    assert answer["marginals"]["lung"] == pytest.approx({"yes": 0.3715, "no": 0.6285}, abs=1e-4)
    assert math.exp(answer["log_evidence"]) == pytest.approx(0.01 * 0.1451, rel=1e-3)


def test_query_prints_text(capsys):
    assert main(["query", ASIA, "-e", "xray=yes"]) == 0
    assert "lung (Lung cancer)\n  yes   48.9%\n" in capsys.readouterr().out


def test_a_state_may_hold_an_equals_sign(tmp_path, capsys):
    (tmp_path / "n.bif").write_text(
        "variable a { type discrete [2] {<7, >=7}; } probability (a) { table .3 .7; }"
    )
    assert main(["query", str(tmp_path / "n.bif"), "-e", "a=>=7", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["marginals"] == {"a": {"<7": 0, ">=7": 1}}


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["query", "missing.bif"], "Cannot read missing.bif"),
        (["query", str(ROOT)], "Cannot read"),
        (["query", str(ROOT / "LICENSE")], "Line 1"),
        (["query"], "FILE"),
        (["query", ASIA, "-e", "xray"], "NODE=STATE"),
        (["query", ASIA, "-e", "xrey=yes"], "Did you mean 'xray'"),
        (["query", ASIA, "-e", "xray=yes", "xray=no"], "both 'yes' and 'no'"),
        (["query", ASIA, "-e", "either=no", "lung=yes"], "either=no and lung=yes cannot both be true"),
        (["query", ASIA, "--max-cells", "5"], "--max-cells"),
        (["missing.bif"], "Cannot read missing.bif"),
        (["query", ASIA, "--set", "lung=30,5,69,5"], "separate them by semicolons"),
        ([ASIA, "--max-cells", "5"], "--max-cells"),
        (["--port", "http"], "not a positive whole number"),
        (["--port", "70000"], "at most 65535"),
    ],
)
def test_a_failure_is_one_line_on_stderr(arguments, cause, capsys):
    assert main(arguments) != 0
    out, err = capsys.readouterr()
    assert (out, len(err.splitlines())) == ("", 1)
    assert cause in err


def test_a_busy_port_is_named(capsys):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert main(["--port", str(port)]) == 1
    assert f"port {port}" in capsys.readouterr().err


def test_the_library_and_the_query_load_neither_streamlit_nor_plotly():
    code = "import sys, sensiviz.cli; print({'streamlit', 'plotly'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True).strip() == "set()"


def test_query_takes_every_kind_of_evidence(capsys):
    flags = [
        "--set",
        "lung=0.3,0.7",
        "--do",
        "bronc=yes",
        "--likelihood",
        "xray=0.8,0.1",
        "--exclude",
        "asia=no",
    ]
    assert main(["query", ASIA, *flags, "-e", "dysp=yes", "--json"]) == 0
    twin = oracle.Mixed(sample("asia")).after("intervene", "bronc", "yes").after("weigh", "xray", [0.8, 0.1])
    twin = twin.after("exclude", "asia", ["no"]).after("observe", "dysp", "yes")
    twin = twin.after("shift", "lung", np.array([0.3, 0.7]))
    for node, p in json.loads(capsys.readouterr().out)["marginals"].items():
        assert list(p.values()) == pytest.approx(twin.marginal(node))
