import json
import os
import re

import numpy as np
import pyagrum
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import sensiviz
from sensiviz import FormatError, InvalidArgument, Network, Node, infer, load, load_document, sample, save
from sensiviz.cli import main
from tests import oracle
from tests.shared import ROOT

EXTENSIONS = ["bif", "xmlbif", "bifxml", "net", "xdsl", "json", "net.gz"]
ODD = Network(
    [
        Node(
            'a "b" <c> & d\\',
            ("<5", ">=5", "very low", "très"),
            (),
            [0.1, 0.2, 0.3, 0.4],
            description='x = \n"y"; }',
            titles={"<5": "Under five --> or so"},
        ),
        Node("table", ("0", "1"), (), [1e-12, 1 - 1e-12]),
        Node(
            "肺癌",
            ("是", "否"),
            ('a "b" <c> & d\\', "table"),
            np.random.default_rng(0).dirichlet([1, 1], (4, 2)),
        ),
    ],
    name="Odd <names>",
    positions={"table": (-5, 10), "肺癌": (95, 210)},
)

VERSION_1 = """{"format": "sensiviz", "version": 1, "name": "Garden", "description": "", "source": "",
"target": ["wet", "no"], "evidence": [["wet", "observe", "yes"]],
"scenarios": {"Hose": [["rain", "intervene", "no"]]},
"nodes": [
{"name": "rain", "label": "Rain", "description": "", "states": ["yes", "no"], "parents": [],
 "table": [[0.2, 0.8]], "position": [0, 0]},
{"name": "wet", "label": "Wet", "description": "", "states": ["yes", "no"], "parents": ["rain"],
 "table": [[0.9, 0.1], [0.1, 0.9]], "position": [0, 150]}]}"""


@pytest.mark.parametrize("extension", EXTENSIONS)
def test_a_round_trip_loses_no_number_label_or_place(extension, tmp_path):
    path = tmp_path / f"n.{extension}"
    for network in [
        sample("asia"),
        *(oracle.random_network(np.random.default_rng(s), power=12) for s in range(15)),
    ]:
        assert all("pyAgrum" in notice for notice in save(network, path))
        again = load(path)
        assert (set(again), again.description) == (set(network), network.description)
        for name in network:
            ours, theirs = network[name], again[name]
            assert (theirs.states, theirs.parents, theirs.label) == (ours.states, ours.parents, ours.label)
            assert_array_equal(theirs.table, ours.table)

    notices, again = save(ODD, path), load(path)
    assert bool(notices) == (extension not in ("xmlbif", "bifxml", "json"))
    assert [(n.name, n.states, n.parents, n.label, n.titles) for n in again.values()] == [
        (n.name, n.states, n.parents, n.label, n.titles) for n in ODD.values()
    ]
    assert (again.name, again.notices) == (ODD.name, ())
    _, second, third = again.nodes
    assert_array_equal(again[third].table, ODD["肺癌"].table)
    assert again[third].label == "肺癌"
    assert np.subtract(again.positions[third], again.positions[second]).tolist() == [100, 200]


def by_pyagrum(path):
    theirs = pyagrum.LazyPropagation(network := pyagrum.loadBN(str(path)))
    return [theirs.posterior(name).toarray() for name in network.names()]


def by_pgmpy(path):
    from pgmpy import readwrite  # slow to import
    from pgmpy.inference import VariableElimination

    kind = {".bifxml": "XMLBIF"}.get(path.suffix, path.suffix[1:].upper())
    model = getattr(readwrite, f"{kind}Reader")(str(path)).get_model()
    return [VariableElimination(model).query([name], show_progress=False).values for name in model]


@pytest.mark.filterwarnings("ignore::FutureWarning", "ignore::DeprecationWarning")
@pytest.mark.parametrize("extension", ["bif", "net", "bifxml", "xdsl"])
@pytest.mark.parametrize("name", ["houseplant", "odd", "one state"])
@pytest.mark.parametrize(("tool", "read"), [("pyAgrum", by_pyagrum), ("pgmpy", by_pgmpy)])
def test_another_tool_reads_our_file_unless_a_notice_names_it(tool, read, name, extension, tmp_path):
    lone = [Node("a", ["only"], (), [1]), Node("b", ["y", "n"], ["a"], [[0.3, 0.7]])]
    network = {"houseplant": sample("houseplant"), "odd": ODD, "one state": Network(lone)}[name]
    notices = save(network, path := tmp_path / f"n.{extension}")
    ours = infer(network).marginals().values()
    try:
        theirs = read(path)
    except Exception:
        theirs = []
    agrees = all(any(p.shape == q.shape and np.allclose(p, q, 0, 1e-6) for q in theirs) for p in ours)
    assert agrees != any(tool in notice for notice in notices)


def test_what_javabayes_wants(tmp_path):
    save(ODD, tmp_path / "n.bif")
    save(ODD, tmp_path / "n.xml")
    assert "property position = (60, 40);" in (tmp_path / "n.bif").read_text(encoding="utf-8")
    assert " " not in re.search("<NAME>(.*)</NAME>", (tmp_path / "n.xml").read_text(encoding="utf-8"))[1]


NAMES_1 = """// sensiviz 1 name x %E8%82%BA
// sensiviz 1 state x lt_5 %3C5
// sensiviz 1 title x lt_5 Under%20five
variable x { type discrete [ 2 ] { lt_5, more }; }
probability ( x ) { table 0.2, 0.8; }
"""


def test_original_names_of_version_1_come_back_and_follow_an_edit_by_hand(tmp_path):
    def opened(text):
        (tmp_path / "n.bif").write_text(text)
        return load(tmp_path / "n.bif")

    assert opened(NAMES_1).values() == [
        Node("肺", ("<5", "more"), (), [0.2, 0.8], titles={"<5": "Under five"})
    ]
    assert opened(NAMES_1.replace("{ lt_5, more", "{ more, lt_5"))["肺"].states == ("more", "<5")
    assert opened(NAMES_1.replace("{ lt_5,", "{ low,"))["肺"].states == ("low", "more")
    assert "no longer fit" in opened(NAMES_1.replace("more", "<5")).notices[0]
    assert "Update Sensiviz" in opened(NAMES_1.replace("sensiviz 1", "sensiviz 2")).notices[0]


def test_a_file_of_version_1_opens_whole_and_converts_whole(tmp_path):
    (tmp_path / "old.json").write_text(VERSION_1)
    assert main(["convert", str(tmp_path / "old.json"), str(tmp_path / "new.json")]) == 0
    assert json.loads((tmp_path / "new.json").read_text()) == json.loads(VERSION_1)
    document = load_document(tmp_path / "old.json")
    assert infer(document.network).given(document.evidence)["rain"]["yes"] == pytest.approx(0.18 / 0.26)
    assert infer(document.network).given(document.scenarios["Hose"]).cut == {"rain"}


def test_json_that_went_through_another_program_opens(tmp_path):
    (tmp_path / "n.json").write_text(
        VERSION_1.replace('"version": 1', '"version": 1.0').replace('""', "null")
    )
    assert load(tmp_path / "n.json").nodes == ("rain", "wet")


def test_every_kind_of_evidence_is_kept(tmp_path):
    for seed in range(10):
        beliefs, _ = oracle.random_beliefs(np.random.default_rng(seed), moves=6)
        save(beliefs.network, tmp_path / "n.json", evidence=beliefs.evidence)
        document = load_document(tmp_path / "n.json")
        for name, p in infer(document.network).given(document.evidence).marginals().items():
            assert_allclose(p, beliefs[name], atol=1e-12)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"version": 1', '"version": 3', "version 3.*Update Sensiviz"),
        ("[0.2, 0.8]", "[0.2, NaN]", "Line 5: Each row in the table of node 'rain'"),
        ('"observe", "yes"', '"observe", "maybe"', "no state 'maybe'"),
        ('"states": ["yes", "no"], "parents": []', '"states": 2', 'a list as "states" in node'),
        ("150]}]}", "15", "cut short"),
    ],
)
def test_a_bad_json_file_is_refused(old, new, message, tmp_path):
    (tmp_path / "n.json").write_text(VERSION_1.replace(old, new))
    with pytest.raises(FormatError, match=message):
        load(tmp_path / "n.json")


def test_a_failed_write_leaves_the_old_file_whole(tmp_path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    save(sample("asia"), path := tmp_path / "n.bif")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(OSError, match="No space"):
        save(sample("chain"), path)
    assert (list(tmp_path.iterdir()), load(path).nodes) == ([path], sample("asia").nodes)
    with pytest.raises(InvalidArgument, match="choose its format"):
        sensiviz.save(sample("asia"), tmp_path / "n.txt")


def test_convert_names_a_place_that_it_cannot_write(tmp_path, capsys):
    assert main(["convert", str(ROOT / "sample_networks/asia.bif"), str(tmp_path / "no" / "n.net")]) == 1
    assert "Cannot write" in capsys.readouterr().err
