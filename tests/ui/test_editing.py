from dataclasses import replace
from urllib.parse import parse_qs

import numpy as np
import pytest
from numpy.testing import assert_allclose

from sensiviz import InvalidArgument, editing, infer, load, sample
from sensiviz.drawing.scene import scene
from sensiviz.ui.edit.page import act, show
from sensiviz.ui.visitors.visitor import Visitor
from tests import oracle
from tests.drawing.test_scene import collisions
from tests.shared import shared

ASIA = sample("asia")


def test_adding_and_renaming_moves_no_probability():
    network = editing.add_arc(editing.add_node(ASIA, "Age"), "Age", "lung")
    network = editing.rename_state(editing.add_state(network, "smoke", "former"), "smoke", 0, "daily")
    network = editing.rename_node(network, "Age", "Old")
    assert network["lung"].parents == ("smoke", "Old")
    for name, p in oracle.marginals(ASIA, {"xray": "yes"}).items():
        assert_allclose(oracle.marginals(network, {"xray": "yes"})[name][:2], p)


def test_removing_keeps_the_numbers_that_still_apply():
    assert_allclose(editing.remove_node(ASIA, "smoke", np.array([0.5, 0.5]))["lung"].table, [0.055, 0.945])
    assert_allclose(
        editing.remove_arc(ASIA, "asia", "tub", np.array([0.01, 0.99]))["tub"].table, [0.0104, 0.9896]
    )
    without = editing.remove_state(ASIA, "either", 0)
    assert_allclose(without["xray"].table, [[0.05, 0.95]])
    assert (without["either"].table == 1).all()


def test_a_cycle_is_named():
    with pytest.raises(InvalidArgument, match="cycle: TB or cancer → Smoker → Lung cancer → TB or cancer"):
        editing.add_arc(ASIA, "either", "smoke")


@pytest.fixture
def visitor():
    found = Visitor(parse_qs('v=1&net=asia&e=["xray","observe","yes"]&e=["smoke","weigh",{"yes":2,"no":1}]'))
    found.open_wanted()
    return found


def edit(visitor, change, node, **more):
    act(visitor, {"type": "edit", "change": change, "node": ASIA.nodes.index(node), **more})
    return visitor.exploration


def test_findings_follow_an_edit_or_are_taken_back_with_a_message_and_undo_restores_them(visitor):
    assert edit(visitor, "rename state", "xray", state=0, text="shadow").beliefs.findings == {
        "xray": "shadow"
    }
    assert list(edit(visitor, "add state", "smoke", text="former").beliefs.evidence) == ["xray"]
    assert "taken back" in visitor.messages.last.text
    act(visitor, {"type": "undo"})
    assert list(visitor.exploration.beliefs.evidence) == ["xray", "smoke"]
    assert (visitor.networks.titles["draft"], visitor.address()) == ("Asia chest clinic (not saved)", "")


@pytest.mark.parametrize("node", ASIA.nodes)
def test_a_changed_table_spreads_to_all_that_moved(visitor, node):
    rows = np.random.default_rng(0).dirichlet([1, 1], ASIA[node].table.size // 2).tolist()
    exploration = edit(visitor, "table", node, rows=rows)
    moved = {name for name, change in exploration.spread.change.items() if np.abs(change).max() > 1e-12}
    assert set() < moved <= {node, *(flow.receiver for flow in exploration.spread.routes().flows)}
    assert [n["name"] for n in show(visitor).sent()["frame"]["spread"]["nodes"] if n["edited"]] == [node]


def test_work_that_is_in_no_file_stays_marked(visitor):
    edit(visitor, "rename node", "lung", text="Tumour")
    for action, unsaved in [("new", True), ("undo", True), ("save", False)]:
        act(visitor, {"type": action, "format": "bif"})
        assert visitor.networks.draft.unsaved == unsaved
    visitor.exploration.keep("Later")
    visitor.networks.watch_draft()
    for extension, unsaved in [("bif", True), ("json", False)]:
        act(visitor, {"type": "save", "format": extension})
        assert visitor.networks.draft.unsaved == unsaved


def test_unsaved_work_is_not_replaced_unasked(visitor):
    edit(visitor, "rename node", "lung", text="Tumour")
    visitor.networks.wanted = "asia"
    visitor.open_wanted()
    assert edit(visitor, "remove node", "xray").network is ASIA
    assert "Save or discard" in show(visitor).sent()["fault"]["text"]


@pytest.mark.parametrize(
    "path",
    [
        "xdsl/genie_Asia.xdsl",
        "net/hugin_chest_clinic.net",
        "dne/netica_GeometricPM_cr.dne",
        "net/unbbayes_Cardio7.net",
    ],
)
def test_cards_keep_a_files_arrangement_without_overlapping(path):
    network = load(shared(f"files/{path}"))
    found = scene(infer(network).network, None)
    assert (
        collisions(
            found
            if any(found.layout.routes)
            else replace(found, arcs=(), layout=replace(found.layout, routes=()))
        )
        == []
    )
    for axis in (0, 1):
        given, drawn = (
            [place[axis] for place in places] for places in (network.positions.values(), found.layout.centres)
        )
        assert np.corrcoef(given, drawn)[0, 1] > 0.95
