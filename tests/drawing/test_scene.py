from itertools import combinations

import networkx as nx
import pytest

from sensiviz import Network, TooLarge, infer, load, sample
from sensiviz.drawing.layout import crosses
from sensiviz.drawing.scene import opening_scene
from sensiviz.drawing.scene import scene as scene_of
from sensiviz.explorer.actions import act, show
from sensiviz.explorer.exploration import Exploration
from sensiviz.explorer.frame import frame, tracing
from sensiviz.samples import SAMPLES
from tests.oracle import binary, chain
from tests.shared import shared


def collisions(scene):
    """Cards that overlap, and arcs that are missing or pass through a card."""
    boxes = list(zip(scene.layout.centres, scene.sizes, strict=True))
    overlaps = [
        (a, b)
        for (a, a_size), (b, b_size) in combinations(boxes, 2)
        if all(2 * abs(a[k] - b[k]) < a_size[k] + b_size[k] for k in (0, 1))
    ]
    return overlaps + [
        arc
        for arc, route in zip(scene.arcs, scene.layout.routes, strict=True)
        if not route or any(crosses(route, *box) for k, box in enumerate(boxes) if k not in arc)
    ]


@pytest.mark.parametrize("name", [*SAMPLES, "child", "alarm"])
def test_it_opens_whole_and_arrows_avoid_the_cards(name):
    scene = opening_scene(sample(name) if name in SAMPLES else load(shared(f"networks/{name}.bif.gz")))
    assert scene.nodes == scene.network.nodes
    assert collisions(scene) == []


@pytest.mark.parametrize("name", ["hepar2", "pigs"])
def test_a_neighbourhood_has_a_node_with_all_its_neighbours(name):
    network = load(shared(f"networks/{name}.bif.gz"))
    scene = scene_of(network, next(node for node, degree in network.graph.degree if degree == 7))
    assert {scene.centre, *nx.all_neighbors(scene.network.graph, scene.centre)} <= set(scene.nodes)
    assert len(scene.nodes) < 20
    assert collisions(scene) == []


def test_an_arrow_goes_round_a_card_that_is_dropped_on_it():
    scene = opening_scene(Network([binary("a", (), 0.5), binary("b", ["a"], 0.9, 0.1), binary("c", (), 0.5)]))
    scene = scene.with_card_at("a", (0, -400)).with_card_at("b", (0, 400))
    assert crosses(scene.layout.routes[0], (10, 100), scene.sizes[2])
    assert collisions(scene.with_card_at("c", (10, 100))) == []


def test_a_network_too_large_to_lay_out_is_refused_whole():

    exploration = Exploration(infer(chain(2000, 0.9, 0.2)))
    with pytest.raises(TooLarge, match="too large to draw whole"):
        exploration.look_at(None)
    assert len(exploration.scene.nodes) == 14


def test_the_scene_is_sent_only_to_a_browser_that_lacks_it():
    exploration = Exploration(infer(sample("asia")))
    held = show(exploration).sent()["parts"]
    act(exploration, {"type": "observe", "node": "xray", "state": "yes"})
    assert "scene" not in show(exploration).sent(held)


def test_on_a_large_network_the_bars_come_first_and_the_flows_when_asked_for(monkeypatch):
    monkeypatch.setattr("sensiviz.explorer.exploration._QUICK_CELLS", 0)
    exploration = Exploration(infer(sample("asia")))
    act(exploration, {"type": "observe", "node": "xray", "state": "yes"})
    with monkeypatch.context() as patched:
        patched.setattr("sensiviz.engine.sweep.Sweep.outward", None)
        first = frame(exploration)
    assert (first["weights"], first["spread"]["flows"]) == (None, None)
    tracing(exploration)()
    second = frame(exploration)
    assert (len(second["weights"]), len(second["spread"]["flows"])) == (8, 8)
    assert second["marginals"] == first["marginals"]


def test_an_arrow_with_an_observed_end_shows_the_matrix_that_carried_the_change():
    exploration = Exploration(infer(sample("asia")).observe("smoke", "no"))
    exploration.select("smoke", "bronc")
    assert show(exploration).sent()["inspection"]["table"]["rows"][0] == ["yes", "+0.150", "−0.150"]
