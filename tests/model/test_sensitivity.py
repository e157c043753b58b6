"""Section 3: each equation and lemma, against enumeration of the joint distribution."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from sensiviz import InvalidArgument, Network, Node, Sensitivity, binary
from tests import oracle

SEEDS = range(60)


def random_chain(seed, sizes=None):
    """k → j → i, with zeros, impossible states and tables of low rank."""
    rng = np.random.default_rng(seed)
    nodes = []
    for name, size in zip("kji", sizes or rng.integers(1, 7, 3), strict=True):
        hidden = rng.integers(1, 7)
        rows = rng.random((hidden, size))
        if not sizes:
            rows[(rng.random(rows.shape) < 0.25) & (rows < rows.max(axis=1, keepdims=True))] = 0
        table = rng.random([len(node.states) for node in nodes[-1:]] + [hidden]) @ rows
        states = [f"s{s}" for s in range(size)]
        nodes.append(Node(name, states, [n.name for n in nodes[-1:]], table / table.sum(-1, keepdims=True)))
    return Network(nodes)


def conditional(network, target, source):
    axes = [network.nodes.index(name) for name in (target, source)]
    joint = np.einsum(oracle.joint(network), [0, 1, 2], axes)
    return np.divide(joint, joint.sum(axis=0), out=np.zeros(joint.shape), where=joint.sum(axis=0) > 0)


def measured(network, target, source):
    return Sensitivity.from_conditional(conditional(network, target, source))


@pytest.mark.parametrize("seed", SEEDS)
def test_equations_5_8_and_9_go_there_and_back(seed):
    network = random_chain(seed)
    s, p, table = measured(network, "i", "j"), oracle.marginals(network), conditional(network, "i", "j")
    assert_allclose(s.matrix, oracle.sensitivity(network, {}, "i", "j"), atol=1e-14)
    assert_allclose(s.q.T @ s.r, s.matrix, atol=1e-13)
    assert s.rank == np.linalg.matrix_rank(table, tol=1e-12) - 1
    assert_allclose(s.conditional(p["i"], p["j"]), table, atol=1e-14)
    assert_allclose(s.reversed_conditional(p["i"], p["j"]), conditional(network, "j", "i"), atol=1e-12)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize(("i", "k"), ["ik", "ki"])
def test_lemma_1_reduces_a_node(seed, i, k):
    network = random_chain(seed)
    product, expected = measured(network, i, "j") @ measured(network, "j", k), measured(network, i, k)
    assert_allclose(product.matrix, expected.matrix, atol=1e-13)
    assert product.rank == expected.rank


def test_a_product_loses_the_rank_that_cancels():
    s_ij = Sensitivity.from_conditional([[0.9, 0.9, 0.2], [0.1, 0.1, 0.8]])
    s_jk = Sensitivity.from_conditional([[0.5, 0.1], [0.2, 0.6], [0.3, 0.3]])
    assert (s_ij.rank, s_jk.rank, (s_ij @ s_jk).rank) == (1, 1, 0)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("source", "jk")
def test_lemma_2_reverses_an_arc(seed, source):
    network = random_chain(seed)
    s, p = measured(network, "i", source), oracle.marginals(network)
    back = s.reversed(p["i"], p[source])
    assert_allclose(back.matrix, oracle.sensitivity(network, {}, source, "i"), atol=1e-12)
    assert back.rank == s.rank == measured(network, source, "i").rank


@pytest.mark.parametrize("seed", SEEDS)
def test_lemma_3_updates_a_node_and_leaves_the_sensitivity_alone(seed):
    network = random_chain(seed)
    before, s = oracle.marginals(network), measured(network, "i", "j")
    finding = {"k": network["k"].states[before["k"].argmax()]}
    after = oracle.marginals(network, finding)
    assert_allclose(before["i"] + s.update(after["j"] - before["j"]), after["i"], atol=1e-13)
    if (after["j"] > 0).sum() == (before["j"] > 0).sum():
        assert_allclose(oracle.sensitivity(network, finding, "i", "j"), s.matrix, atol=1e-13)


def test_the_lemmas_never_form_the_matrix():
    """It would have 9e10 entries."""
    size = 300_000
    wave, p = np.resize([1.0, -1.0], (1, size)), np.full(size, 1 / size)
    s = Sensitivity.from_factors(0.5 * wave / size, wave)
    assert_allclose((s @ s).reversed(p, p).update(wave[0] / size), 0.25 * wave[0] / size)


@pytest.mark.parametrize("seed", range(20))
def test_binary_sensitivities_are_numbers(seed):
    network = random_chain(seed, sizes=[2, 2, 2])
    p = {name: marginal[0] for name, marginal in oracle.marginals(network).items()}
    s_ij, s_jk = (binary.sensitivity(*network[name].table[:, 0]) for name in "ij")
    s_ik = binary.reduce(s_ij, s_jk)
    assert_allclose(binary.as_matrix(s_ik).matrix, oracle.sensitivity(network, {}, "i", "k"), atol=1e-14)
    assert binary.reverse(s_ik, p["i"], p["k"]) == pytest.approx(measured(network, "k", "i").binary)
    assert binary.update(p["i"], s_ik, 1 - p["k"]) == pytest.approx(conditional(network, "i", "k")[0, 0])


@pytest.mark.parametrize(
    ("misuse", "message"),
    [
        (lambda s: Sensitivity.from_conditional([[0.9, 0.1], [0.2, 0.8]]), "a column of probabilities"),
        (lambda s: s @ Sensitivity.from_conditional(np.eye(3)), "share no node"),
        (lambda s: s.update([0.3, 0.7]), "sum to 0"),
        (lambda s: s.reversed([0.5, 0.5], [1, 0, 0]), "2 numbers"),
    ],
)
def test_misuse_is_named(misuse, message):
    with pytest.raises(InvalidArgument, match=message):
        misuse(binary.as_matrix(0.5))
