"""Section 4: the conversion and both algorithms, against the engine and enumeration."""

import ast
from collections import Counter

import numpy as np
import pytest
from numpy.testing import assert_allclose

from sensiviz import (
    ImpossibleEvidence,
    InvalidArgument,
    Network,
    PrecisionLost,
    SensitivityTree,
    TooLarge,
    UnknownName,
    infer,
    load,
    sample,
)
from sensiviz.samples import SAMPLES
from sensiviz.tree import Trace
from tests import oracle
from tests.shared import ROOT, shared


def random_findings(rng, network, most=6):
    return dict(oracle.random_finding(rng, network) for _ in range(rng.integers(1, most + 1)))


def assert_agrees(tree, prior, findings):
    try:
        beliefs = prior.given(findings)
    except ImpossibleEvidence:
        with pytest.raises(ImpossibleEvidence):
            tree.given(findings)
        with pytest.raises(ImpossibleEvidence):
            tree.query(tree.network.nodes[0], findings)
        return
    updated = tree.given(findings)
    for node, p in beliefs.marginals().items():
        assert_allclose(updated.marginal(node), p, atol=1e-9, rtol=0)
        assert_allclose(tree.query(node, findings), p, atol=1e-9, rtol=0)


@pytest.mark.parametrize(
    "name", [*(name for name in SAMPLES if not sample(name).decisions), "sachs", "child", "alarm"]
)
def test_both_algorithms_agree_with_the_engine(name):
    network = sample(name) if name in SAMPLES else load(shared(f"networks/{name}.bif.gz"))
    tree, prior, rng = SensitivityTree.from_network(network), infer(network), np.random.default_rng(0)
    for _ in range(8):
        assert_agrees(tree, prior, random_findings(rng, network))


@pytest.mark.parametrize("seed", range(150))
def test_on_random_networks_with_zeros(seed):
    rng = np.random.default_rng(seed)
    network = oracle.random_network(rng)
    tree, prior, findings = (
        SensitivityTree.from_network(network),
        infer(network),
        random_findings(rng, network),
    )
    assert_agrees(tree, prior, findings)
    assert all(tree.distribution(k).min() > 0 for k in range(len(tree.groups)))

    recovered = Network(oracle.with_table(network[name], tree.table(name)) for name in network)
    assert_allclose(oracle.joint(recovered), oracle.joint(network), atol=1e-13)

    findings = dict(list(findings.items())[:1])
    if oracle.joint(network, findings).sum() > 0:
        target, source = rng.choice(network.nodes, 2).tolist()
        s = tree.given(findings).sensitivity(target, source)
        assert_allclose(s.matrix, oracle.sensitivity(network, findings, target, source), atol=1e-9)


def test_with_very_rare_states_an_answer_is_right_or_withheld():
    outcomes = Counter()
    for seed in range(300):
        rng = np.random.default_rng(seed)
        network = oracle.random_network(rng, zeros=0.1, power=12)
        try:
            assert_agrees(
                SensitivityTree.from_network(network), infer(network), random_findings(rng, network)
            )
            outcomes["right"] += 1
        except PrecisionLost:
            outcomes["withheld"] += 1
    assert 0 < outcomes["withheld"] < 30


def test_a_finding_that_is_merely_rare_is_not_called_impossible():
    network = Network([oracle.binary("a", (), 0.5), oracle.binary("b", ["a"], 1e-30, 0.5)])
    with pytest.raises(PrecisionLost):
        SensitivityTree.from_network(network).given({"a": "yes", "b": "yes"})


def test_impossible_findings_are_named_even_if_the_query_is_unconnected():
    asia = sample("asia")
    tree = SensitivityTree.from_network(
        Network([*(asia[name] for name in asia), oracle.binary("coin", (), 0.5)])
    )
    with pytest.raises(ImpossibleEvidence) as refusal:
        tree.query("coin", {"either": "yes", "smoke": "no", "lung": "no", "tub": "no"})
    assert refusal.value.findings == {"either": "yes", "lung": "no", "tub": "no"}


def test_a_new_finding_replaces_the_old_and_the_old_tree_stays_as_it_was():
    asia = sample("asia")
    tree = SensitivityTree.from_network(asia).given({"xray": "yes", "smoke": "no"})
    expected = oracle.marginals(asia, {"xray": "no", "smoke": "no"})["lung"]
    assert_allclose(tree.instantiate("xray", "no").marginal("lung"), expected)
    assert_allclose(tree.query("lung", {"xray": "no"}), expected)
    assert_allclose(tree.query("lung"), oracle.marginals(asia, {"xray": "yes", "smoke": "no"})["lung"])


@pytest.mark.parametrize(("name", "states"), [("child", 90), ("alarm", 216)])
def test_the_automatic_tree_is_small(name, states):
    assert max(map(len, SensitivityTree.from_network(sample("asia")).groups)) == 3
    tree = SensitivityTree.from_network(load(shared(f"networks/{name}.bif.gz")))
    assert max(len(tree.states(k)) for k in range(len(tree.groups))) <= states
    for i, j in tree.links:
        assert tree.rank(i, j) == np.linalg.matrix_rank(tree.link(i, j).matrix, tol=1e-11)


@pytest.mark.parametrize(
    ("groups", "error", "message"),
    [
        (
            [("either", "lung")],
            InvalidArgument,
            r"do not make a tree.*loop(?=.*\{TB or cancer, Lung)(?=.*Bronch)",
        ),
        ([("either", "lung"), ("lung", "bronc")], InvalidArgument, "Lung cancer is in the groups twice"),
        (["either", "lung"], InvalidArgument, "sequence of node names"),
        ([("either", "lungs")], UnknownName, "Did you mean 'lung'"),
    ],
)
def test_bad_groups_are_refused(groups, error, message):
    with pytest.raises(error, match=message):
        SensitivityTree.from_network(sample("asia"), groups)


def test_a_tree_too_large_is_refused_with_its_size():
    with pytest.raises(TooLarge, match="663,552 states"):
        SensitivityTree.from_network(load(shared("networks/hepar2.bif.gz")))


def test_a_long_chain_needs_no_recursion():
    size = 3000
    tree = SensitivityTree.from_network(oracle.chain(size, 0.9999, 0.0001))
    expected = 0.5 + 0.5 * 0.9998 ** (size - 1)
    assert tree.instantiate("x0", "yes").marginal(f"x{size - 1}")[0] == pytest.approx(expected, abs=1e-9)
    assert tree.query(f"x{size - 1}", {"x0": "yes"}, trace=(trace := Trace()))[0] == pytest.approx(expected)
    assert len(trace.messages) == 2 * (size - 1)


def test_the_tree_does_not_use_the_engine():
    files = list((ROOT / "sensiviz" / "tree").glob("*.py"))
    nodes = [node for path in files for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))]
    modules = {node.module for node in nodes if isinstance(node, ast.ImportFrom)}
    assert "sensiviz.sensitivity" in modules
    assert not [module for module in modules if module == "sensiviz" or "engine" in module]
