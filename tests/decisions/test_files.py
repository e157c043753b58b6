"""Decision networks in files."""

import json

import pytest

from sensiviz import SensivizError, infer, load, load_document, sample, save
from sensiviz.cli import main
from tests.decisions.diagrams import REPAIR
from tests.shared import shared, shared_json

VERSION_2 = """{"format": "sensiviz", "version": 2, "name": "Repair", "description": "", "source": "",
"target": null, "evidence": [["act", "intervene", "leave"]], "scenarios": {}, "nodes": [
{"name": "fault", "label": "Fault", "description": "", "states": ["yes", "no"], "parents": [],
 "table": [[0.2, 0.8]], "position": null},
{"name": "act", "label": "Act", "description": "", "states": ["repair", "leave"], "parents": [], "table": [],
 "position": null, "role": "decision"},
{"name": "cost", "label": "Cost", "description": "", "states": [], "parents": ["act", "fault"],
 "table": [-30.0, null, -100.0, 0.0], "position": null, "role": "utility"}]}"""


def test_a_frozen_file_of_version_2_opens(tmp_path):
    (tmp_path / "a.json").write_text(VERSION_2)
    document = load_document(tmp_path / "a.json")
    beliefs = infer(document.network).given(document.evidence)
    assert beliefs.expected_utility == pytest.approx(-20)
    assert beliefs.options("act")["repair"] == -float("inf")


def test_only_a_decision_network_needs_version_2(tmp_path):
    for name, version in (("asia", 1), ("umbrella", 2)):
        save(sample(name), tmp_path / "a.json")
        assert json.loads((tmp_path / "a.json").read_text())["version"] == version


@pytest.mark.parametrize("ending", ["json", "xdsl", "net", "xmlbif"])
def test_every_shared_diagram_comes_back_the_same(tmp_path, ending):
    for name in shared_json("decisions/expected.json"):
        network, path = load(shared(f"decisions/{name}")), tmp_path / f"a.{ending}"
        if ending != "json" and any(network[u].table.min() == -float("inf") for u in network.utilities):
            with pytest.raises(SensivizError, match="cannot happen"):
                save(network, path)
            continue
        save(network, path)
        again = load(path)
        assert {n.name: (n.role, n.states, n.parents) for n in again.values()} == {
            n.name: (n.role, n.states, n.parents) for n in network.values()
        }
        assert infer(again).expected_utility == pytest.approx(infer(network).expected_utility)


def test_a_format_that_cannot_hold_them_names_one_that_can(tmp_path):
    with pytest.raises(SensivizError, match=r"(?i)xdsl"):
        save(REPAIR, tmp_path / "a.bif")
    assert not (tmp_path / "a.bif").exists()


def test_the_query_prints_the_options_and_the_best(tmp_path, capsys):
    save(REPAIR, tmp_path / "a.xdsl")
    main(["query", str(tmp_path / "a.xdsl"), "-e", "alarm=yes"])
    lines = [line.split() for line in capsys.readouterr().out.splitlines()]
    assert ["repair", "−30", "best"] in lines
    assert ["leave", "−69.23"] in lines
