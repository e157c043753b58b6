"""The paper's tables and examples, computed from Asia. The paper lists "no" first, and we "yes"."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from sensiviz import SensitivityTree, binary, sample
from sensiviz.tree import Trace

ROOT_2 = np.sqrt(2)
X3 = "either"


@pytest.fixture(scope="module")
def tree():
    return SensitivityTree.from_network(sample("asia"), groups=[("either", "lung", "bronc")])


def distribution(tree, node):
    return tree.distribution(tree.locate(node))[::-1]


def test_table_1(tree):
    table = {
        "asia": [0.9900, 0.0100],
        "tub": [0.9896, 0.0104],
        X3: [0.5210, 0.4141, 0.0055, 0.0044, 0.0235, 0.0315],
        "xray": [0.8897, 0.1103],
        "smoke": [0.5000, 0.5000],
        "dysp": [0.5640, 0.4360],
    }
    assert len(tree.groups) == len(table)
    for node, row in table.items():
        assert_allclose(distribution(tree, node), row, atol=5.1e-5)
    assert not [state for state in tree.states(tree.locate(X3)) if state[:2] == ("no", "yes")]


@pytest.mark.parametrize(
    ("i", "j", "q", "r"),
    [
        ("tub", "asia", [-1 / ROOT_2, 1 / ROOT_2], [-0.0400 / ROOT_2, 0.0400 / ROOT_2]),
        (X3, "tub", [-0.5535, -0.4400, 0.5535, 0.4400, 0, 0], [-0.6726 / ROOT_2, 0.6726 / ROOT_2]),
        ("xray", X3, [-1 / ROOT_2, 1 / ROOT_2], [-0.8768, -0.8768, 0.4384, 0.4384, 0.4384, 0.4384]),
        ("smoke", X3, [-1 / ROOT_2, 1 / ROOT_2], [-0.4069, 0.0220, -0.4069, 0.0220, 0.3132, 0.4565]),
        ("dysp", X3, [-1 / ROOT_2, 1 / ROOT_2], [-0.8250, 0.1650, 0.0236, 0.3064, 0.0236, 0.3064]),
    ],
)
def test_table_2(tree, i, j, q, r):
    s = tree.link(tree.locate(i), tree.locate(j))
    assert s.rank == 1
    assert_allclose(s.matrix[::-1, ::-1], np.outer(q, r), atol=1e-4)


def test_example_1(tree):
    s_ha = tree.sensitivity("dysp", "asia").binary
    p_h, p_a = tree.marginal("dysp")[0], tree.marginal("asia")[0]
    s_ah = binary.reverse(s_ha, p_h, p_a)
    assert s_ha == pytest.approx(0.01431, abs=5e-6)
    assert s_ah == pytest.approx(5.8e-4, abs=5e-6)
    assert tree.sensitivity("asia", "dysp").binary == pytest.approx(s_ah)
    assert binary.update(p_a, s_ah, 1 - p_h) - p_a == pytest.approx(3.3e-4, abs=1e-5)
    assert tree.query("asia", {"dysp": "yes"})[0] - p_a == pytest.approx(3.3e-4, abs=1e-5)


def test_example_2(tree):
    assert tree.sensitivity("xray", "asia").binary == pytest.approx(0.03515, abs=5e-6)
    visited = tree.instantiate("asia", "yes")
    assert_allclose(distribution(visited, X3), [0.5002, 0.3975, 0.0263, 0.0210, 0.0235, 0.0315], atol=1e-4)
    assert_allclose(distribution(visited, "xray"), [0.8549, 0.1451], atol=1e-4)
    assert_allclose(distribution(visited, "dysp"), [0.5498, 0.4502], atol=1e-4)

    q_34, r_34 = [-0.0673, -0.0535, 0.0311, 0.0248, 0.0277, 0.0372], [-4.031 / ROOT_2, 4.031 / ROOT_2]
    s_34 = visited.link(tree.locate(X3), tree.locate("xray"))
    assert_allclose(
        s_34.matrix[::-1, ::-1], np.outer(q_34, r_34), atol=3e-4
    )  # the paper works from rounded figures
    assert visited.sensitivity("dysp", "xray").binary == pytest.approx(0.27, abs=0.005)
    assert visited.instantiate("xray", "yes").marginal("dysp")[0] == pytest.approx(0.68, abs=0.005)
    assert tree.query("dysp", {"asia": "yes", "xray": "yes"})[0] == pytest.approx(0.68, abs=0.005)


def route(tree, trace):
    return [tuple(tree.groups[k][0] for k in (step.node, step.other)) for step in trace.messages]


def test_figure_1_sends_one_number_along_each_link(tree):
    tree.instantiate("asia", "yes", trace=(trace := Trace()))
    assert route(tree, trace)[:2] == [("asia", "tub"), ("tub", X3)]
    assert sorted(route(tree, trace)[2:]) == [(X3, "dysp"), (X3, "smoke"), (X3, "xray")]
    assert [step.values["Y"].shape for step in trace.messages] == [(1,)] * 5
    # One for the finding; then for each link, |sender| for Y and 4 |receiver| for Q, ΔP and R.
    assert trace.multiplications == 1 + (2 + 4 * 2) + (2 + 4 * 6) + 3 * (6 + 4 * 2)


def test_figure_2_skips_barren_nodes_and_reduces_those_that_pass_messages_on(tree):
    tree.query("dysp", {"asia": "yes", "xray": "yes"}, trace=(trace := Trace()))
    there_and_back = [(X3, "tub"), ("tub", "asia"), ("asia", "tub"), ("tub", X3), (X3, "xray"), ("xray", X3)]
    assert route(tree, trace) == [("dysp", X3), *there_and_back, (X3, "dysp")]
    at_tub = [step.line for step in trace.steps if step.node == tree.locate("tub")]
    assert at_tub == ["pass.q", "pass.z", "pass.send", "pass.return"]
