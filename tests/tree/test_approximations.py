"""Theorem 1 and BN(r)."""

import math

import numpy as np
import pytest
from numpy.testing import assert_allclose

from sensiviz import ImpossibleEvidence, InvalidArgument, Network, SensitivityTree, infer, load, sample
from sensiviz.tree import Trace
from tests import oracle
from tests.oracle import binary
from tests.shared import shared


def assert_keeps_its_promise(answer, exact, epsilon):
    assert (answer.lower <= exact).all()
    assert (exact <= answer.upper).all()
    assert (np.abs(answer.estimate - exact) <= math.expm1(epsilon) * exact).all()


def test_the_counter_example_to_ignoring_far_findings():
    network = oracle.chain(101, 0.99, 0.6)
    children = [binary(f"y{k}", [f"x{k}"], 0.2, 0.5) for k in range(1, 101)]
    network = Network([*(network[name] for name in network), *children])
    findings = {child.name: "yes" for child in children}
    tree = SensitivityTree.from_network(network)
    answer, exact = tree.approximate("x0", findings, epsilon=0.001), infer(network).given(findings)["x0"]

    assert (answer.alpha, answer.eta) == pytest.approx((0.39, 0.0161), abs=5e-5)
    assert (answer.radius, answer.conditions_hold) == (18, True)
    within_radius = tree.query("x0", {f"y{k}": "yes" for k in range(1, 18)})
    assert (exact["no"], within_radius[1]) == pytest.approx((0.07838, 0.07691), abs=5e-6)
    assert_keeps_its_promise(answer, exact.to_numpy(), 0.001)
    assert answer.radius < answer.reach < 100


@pytest.mark.parametrize("seed", range(40))
def test_on_random_binary_trees(seed):
    rng = np.random.default_rng(seed)
    network = oracle.binary_tree(rng, 80, recent=3)
    findings = dict(oracle.random_finding(rng, network) for _ in range(25))
    node, epsilon = oracle.random_finding(rng, network)[0], 10 ** rng.uniform(-5, -0.3)
    answer = SensitivityTree.from_network(network).approximate(node, findings, epsilon)
    assert answer.conditions_hold
    assert_keeps_its_promise(answer, infer(network).given(findings).marginals()[node], epsilon)


@pytest.mark.parametrize("seed", range(100))
def test_where_the_theorem_does_not_apply_the_interval_still_holds(seed):
    rng = np.random.default_rng(seed)
    network = oracle.random_network(rng, zeros=0.25 * (seed % 2))
    tree = SensitivityTree.from_network(network)
    findings, node = dict(oracle.random_finding(rng, network) for _ in range(3)), network.nodes[0]
    if oracle.joint(network, findings).sum() == 0:
        with pytest.raises(ImpossibleEvidence):
            tree.approximate(node, findings, 0.3)
    else:
        exact = oracle.marginals(network, findings)[node].clip(max=1)
        assert_keeps_its_promise(tree.approximate(node, findings, 0.3), exact, 0.3)


def test_asia_does_not_meet_the_conditions():
    answer = SensitivityTree.from_network(sample("asia")).approximate("dysp", {"xray": "yes"})
    assert not answer.conditions_hold


def test_the_nodes_visited_do_not_grow_with_the_tree():
    visited = []
    for size in (300, 3000):
        findings = {f"x{k}": "no" for k in range(7, size, size // 20)}
        visited.append(
            SensitivityTree.from_network(oracle.chain(size, 0.8, 0.3)).approximate("x150", findings).visited
        )
    assert max(visited) < 30


@pytest.mark.parametrize("name", ["houseplant", "child", "sachs"])
def test_truncation_keeps_the_priors_and_reports_its_error(name):
    network = sample(name) if name == "houseplant" else load(shared(f"networks/{name}.bif.gz"))
    tree, prior = SensitivityTree.from_network(network), infer(network)
    findings = {node: network[node].states[-1] for node in (network.nodes[-1], network.nodes[-3])}
    exact, full = prior.given(findings).marginals(), max(tree.rank(*link) for link in tree.links)
    errors, costs = [], []
    for rank in (0, 1, 4, full):
        cut = tree.truncated(rank)
        assert max(cut.rank(*link) for link in cut.links) == rank
        for node, p in prior.marginals().items():
            assert_allclose(cut.marginal(node), p, atol=1e-12)
        answer = cut.given(findings, trace=(trace := Trace()))
        errors.append(max(np.abs(answer.marginal(node) - exact[node]).max() for node in network))
        costs.append(trace.multiplications)
        assert cut.error(findings) == answer.error() == pytest.approx(errors[-1], abs=1e-9)
    assert errors[0] > errors[2] > 1e-6 > errors[3]
    assert costs == sorted(costs)


@pytest.mark.parametrize("seed", range(60))
def test_a_truncated_tree_is_a_proper_network(seed):
    """Were a probability negative and then clipped, the sums and the two algorithms would not agree."""
    rng = np.random.default_rng(seed)
    network = oracle.random_network(rng)
    cut = SensitivityTree.from_network(network).truncated(1 + seed % 2)
    findings = dict(oracle.random_finding(rng, network) for _ in range(2))
    if oracle.joint(network, findings).sum() > 0:
        answer = cut.given(findings)
        for k in range(len(cut.groups)):
            assert answer.distribution(k).min() >= 0
            assert answer.distribution(k).sum() == pytest.approx(1, abs=1e-9)
        for node in network:
            assert_allclose(cut.query(node, findings), answer.marginal(node), atol=1e-9)


@pytest.mark.parametrize("bad", [-1, 1.5, "2", float("nan")])
def test_a_bad_rank_or_epsilon_is_refused(bad):
    tree = SensitivityTree.from_network(sample("chain"))
    with pytest.raises(InvalidArgument, match="rank"):
        tree.truncated(bad)
    with pytest.raises(InvalidArgument, match="Epsilon"):
        tree.approximate("x0", {}, bad)
