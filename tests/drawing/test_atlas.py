"""Maps of large networks, and what is done when Graphviz cannot."""

from itertools import combinations

import numpy as np
import pytest

from sensiviz import Network, infer, load
from sensiviz.analysis.weights import arc_weights
from sensiviz.drawing import graphviz, layout
from sensiviz.drawing.atlas import atlas, has_room_for_names
from sensiviz.drawing.scene import opening_scene
from sensiviz.editing import remade
from sensiviz.explorer.actions import act, show
from sensiviz.explorer.exploration import Exploration
from tests import node, oracle
from tests.oracle import binary
from tests.shared import shared

SHAPES = {
    "chain": lambda n: [(k, k + 1) for k in range(n - 1)],
    "star": lambda n: [(0, k) for k in range(1, n)],
    "none": lambda n: [],
    "dense": lambda n: [(a, b) for a, b in combinations(range(n), 2) if (a * 7 + b) % 5 == 0],
}


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("count", [1, 2, 61, 80, 300])
def test_a_map_fills_the_screen_without_overlap_and_has_room_for_eighty_names(shape, count):
    found = atlas([(130, 68)] * count, SHAPES[shape](count))
    centres = np.array(found.centres)
    assert all((np.abs(a - b) >= (130, 68)).any() for a, b in combinations(centres, 2))
    assert count > 80 or has_room_for_names(found)
    assert count < 61 or 1.2 < found.size[0] / found.size[1] < 2.2


@pytest.mark.parametrize("name", ["alarm", "hepar2", "win95pts"])
def test_every_node_has_room_for_its_name(name):
    scene = opening_scene(load(shared(f"networks/{name}.bif.gz")))
    assert (scene.is_whole, has_room_for_names(scene.layout)) == (True, True)


def test_a_files_own_places_keep_their_order_on_a_map():
    rng = np.random.default_rng(0)
    places = {f"n{k}": tuple(rng.uniform(0, 2000, 2)) for k in range(70)}
    scene = opening_scene(Network([binary(name, [], 0.5) for name in places], positions=places))
    assert has_room_for_names(scene.layout)
    for axis in (0, 1):
        assert (
            np.corrcoef(np.array([*places.values()])[:, axis], np.array(scene.layout.centres)[:, axis])[0, 1]
            > 0.98
        )


def test_graphviz_is_given_up_on_and_works_again_afterwards(monkeypatch):
    sizes, arcs = ((131, 68),) * 400, tuple((k % 15, 15 + k * 7 % 385) for k in range(1100))
    with monkeypatch.context() as patch:
        patch.setattr(graphviz, "PATIENCE", 0.001)
        with pytest.raises(graphviz.NoLayout):
            graphviz.dot(sizes, arcs, "TB", {})
        assert layout.arrange(sizes[:2], ((0, 1),)).routes == ((),)
    assert graphviz.dot(sizes[:2], [(0, 1)], "TB", {}).routes[0]


def test_what_moved_is_laid_out_with_its_routes_as_full_cards():
    exploration = Exploration(infer(load(shared("networks/hepar2.bif.gz"))))
    for action in ({"type": "observe", "node": "itching", "state": "present"}, {"type": "gather"}):
        act(exploration, action)
    scene, spread = exploration.scene, exploration.spread
    assert {"itching", *spread.movers()[:4]} <= set(scene.nodes)
    assert layout.scale(scene.layout) >= layout.LEGIBLE
    told = show(exploration).sent()["frame"]["spread"]
    seen = [name for name in spread.movers() if abs(spread.change[name]).max() >= 5e-5]
    assert {*seen} <= {told["nodes"][k]["name"] for k in told["movers"]} | {
        m["name"] for m in told["elsewhere"]
    }
    act(exploration, {"type": "look", "node": None})
    assert exploration.scene.is_whole


def test_past_the_size_that_can_be_drawn_it_opens_on_a_neighbourhood():
    chain = Network([binary("0", [], 0.5), *(binary(str(k + 1), [str(k)], 0.9, 0.1) for k in range(1500))])
    assert opening_scene(chain).centre is not None
    assert opening_scene(remade(chain, chain.values()[:1500])).is_whole


@pytest.mark.parametrize("seed", range(20))
def test_the_widths_of_arrows_are_their_sensitivities(seed):
    beliefs, _ = oracle.random_beliefs(np.random.default_rng(seed), moves=seed % 4)
    arcs = list(beliefs.network.graph.edges)
    for (parent, child), weight in zip(arcs, arc_weights(beliefs, arcs), strict=True):
        s = beliefs.sensitivity(child, parent)
        assert weight == pytest.approx((s.strength, s.binary), abs=1e-9)


def test_the_level_follows_the_room_and_names_do_not_overlap():
    def grid(across, down):
        return [[across * x, down * y] for x in range(8) for y in range(8)]

    cases = [grid(112, 49), grid(76, 31), grid(60, 31), [*grid(112, 49), [3, 3]]]
    levels = node.run("map/levels.js", "(centres) => js.levelFor(centres, 126)", cases)
    assert [level["shape"] for level in levels] == ["compact", "compact", "dot", "compact"]
    assert [level["size"] for level in levels[:2]] == [[92, 41], [72, 27]]
    named = """(centres) => {
      const dots = centres.map((centre) => ({ centre, size: [8, 8], width: 60 }));
      const boxes = js.namePlaces(dots, dots, { centre: [140, 100], size: [400, 300] }).filter(Boolean);
      return [boxes.length > 8,
        boxes.some((a) => [...boxes, ...dots].some((b) => a !== b && js.overlap(a, b)))];
    }"""
    assert node.run("map/levels.js canvas/spots.js", named, [grid(40, 28)]) == [[True, False]]
