import dataclasses

import numpy as np
import pytest

from sensiviz import InvalidNetwork, Network, Node
from tests.oracle import YES_NO, binary


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("", YES_NO, (), [0.5, 0.5]), "name must be text"),
        (("a", (), (), []), "no states"),
        (("a", "yn", (), [0.5, 0.5]), "sequence of names"),
        (("a", (0, 1), (), [0.5, 0.5]), "must be text"),
        (("a", ("x", "x"), (), [0.5, 0.5]), "state 'x' twice"),
        (("a", YES_NO, ("b", "b"), np.full((2, 2, 2), 0.5)), "parent 'b' twice"),
        (("a", YES_NO, ("b",), [0.5, 0.5]), r"shape \(2,\)"),
        (("a", YES_NO, ("b",), [[0.5, 0.5], [1]]), "rectangular"),
        (("a", YES_NO, (), [1.5, -0.5]), "not between 0 and 1"),
        (("a", YES_NO, (), [float("nan"), 0.5]), "not between 0 and 1"),
        (("a", YES_NO, (), [0.5, 0.4]), "sums to 0.9"),
    ],
)
def test_a_bad_node_is_refused(arguments, message):
    with pytest.raises(InvalidNetwork, match=message):
        Node(*arguments)


@pytest.mark.parametrize(
    ("nodes", "message"),
    [
        ([], "at least one node"),
        (["a"], "Node objects"),
        ([binary("a", [], 0.5)] * 2, "Two nodes are named 'a'"),
        ([binary("rain", [], 0.5), binary("b", ["rian"], 0.5, 0.5)], "Did you mean 'rain'"),
        ([binary("a", ["b"], 0.5, 0.5), binary("b", ["a"], 0.5, 0.5)], "cycle: a → b → a"),
        ([binary("a", ["a"], 0.5, 0.5)], "cycle: a → a"),
        ([Node("a", ["only"], (), [1]), binary("b", ["a"], 0.5, 0.5)], "2 entries along its axis for 'a'"),
    ],
)
def test_a_bad_network_is_refused(nodes, message):
    with pytest.raises(InvalidNetwork, match=message):
        Network(nodes)


def test_a_node_keeps_its_own_frozen_copy():
    table = np.array([0.3, 0.7])
    node = Node("a", YES_NO, (), table)
    table[0] = 1
    assert node.table.tolist() == [0.3, 0.7]
    assert node.label == "a"
    with pytest.raises(ValueError, match="read-only"):
        node.table[0] = 1
    with pytest.raises(dataclasses.FrozenInstanceError):
        node.name = "b"
