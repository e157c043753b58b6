"""All five kinds of evidence, mixed, against enumeration."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from sensiviz import ImpossibleEvidence, InvalidArgument, Network, Node, UnknownName, infer, sample
from sensiviz.analysis.spread import Spread
from tests import oracle
from tests.oracle import binary


@pytest.fixture
def three():
    return infer(Network([Node("a", ("low", "mid", "high"), (), [0.7, 0.2, 0.1])]))


def test_a_likelihood_is_not_a_set_probability(three):
    assert_allclose(three.weigh("a", [0.2, 0.3, 0.5])["a"], [0.56, 0.24, 0.20])
    assert_allclose(three.shift("a", [0.2, 0.3, 0.5])["a"], [0.2, 0.3, 0.5])
    assert_allclose(three.shift("a", {"high": 0.5, "low": 0.2, "mid": 0.3})["a"], [0.2, 0.3, 0.5])
    assert_allclose(three.exclude("a", ["low"])["a"], [0, 2 / 3, 1 / 3])


@pytest.mark.usefixtures("kernel")
@pytest.mark.parametrize("seed", range(80))
def test_every_mix_matches_enumeration_and_its_spread_reaches_all_that_moved(seed):
    rng = np.random.default_rng(seed)
    network = oracle.random_network(rng, most_nodes=7)
    beliefs, twin = infer(network), oracle.Mixed(network)
    history = [beliefs]
    for _ in range(8):
        method, *arguments = oracle.random_move(rng, network)
        if (expected := twin.after(method, *arguments)) is None:
            with pytest.raises(ImpossibleEvidence):
                getattr(beliefs, method)(*arguments)
            continue
        beliefs, twin = getattr(beliefs, method)(*arguments), expected
        assert beliefs.log_evidence == pytest.approx(np.log(twin.joint().sum()), abs=1e-9)
        for name, p in beliefs.marginals().items():
            assert_allclose(p, twin.marginal(name), atol=1e-12)
        for before in (history[-1], history[len(history) // 3]):
            if before.evidence != beliefs.evidence:
                found = Spread(before, beliefs)
                reached = {*found.sources, *(flow.receiver for flow in found.routes().flows)}
                assert {
                    name for name, change in found.change.items() if np.abs(change).max() > 1e-12
                } <= reached
                assert not reached & found.separated().keys()
        history.append(beliefs)

    source = network.nodes[0]
    for name, table in beliefs.conditionals(source).items():
        if name != source:
            assert_allclose(table * beliefs.marginals()[source], twin.marginal(name, source), atol=1e-12)


def test_an_intervention_to_an_impossible_state_with_findings_downstream():
    network = Network(
        [binary("a", (), 0.3), binary("b", ["a"], 0, 0), binary("c", ["a", "b"], 0.9, 0, 0.2, 0)]
    )
    forced = infer(network).intervene("b", "yes")
    assert (forced["a"]["yes"], forced.log_evidence) == pytest.approx((0.3, 0))
    seen = forced.observe("c", "yes")
    assert seen["a"]["yes"] == pytest.approx(0.27 / (0.27 + 0.14))
    with pytest.raises(ImpossibleEvidence, match="c=yes is impossible"):
        seen.retract("b")
    with pytest.raises(ImpossibleEvidence, match=r"do\(b = no\) and c=yes cannot both"):
        seen.intervene("b", "no")


def test_seeing_is_not_doing():
    prior = infer(sample("simpson"))
    seen, done = (
        [getattr(prior, way)("treatment", t)["success"]["yes"] for t in ("open", "keyhole")]
        for way in ("observe", "intervene")
    )
    assert seen[0] < seen[1]
    assert done[0] > done[1]


def test_later_evidence_moves_a_node_whose_probabilities_were_set():
    shifted = infer(sample("asia")).shift("lung", [0.5, 0.5])
    assert shifted.observe("xray", "yes")["lung"]["yes"] == pytest.approx(0.98 / (0.98 + 0.059672))


def test_a_column_survives_numbers_beyond_the_range_of_a_float():
    children = [binary(f"c{k}", ["coin"], 0.001, 0.002) for k in range(1200)]
    network = Network(
        [binary("coin", (), 0.5), *children, binary("fair", (), 0.5), binary("d", ["fair"], 0.9, 0.2)]
    )
    beliefs = infer(network).given({child.name: "yes" for child in children})
    assert_allclose(beliefs.conditionals("fair")["d"], [[0.9, 0.2], [0.1, 0.8]])


@pytest.mark.parametrize(
    ("method", "argument", "error", "message"),
    [
        ("weigh", [1, 2], InvalidArgument, "each of its states, low, mid and high, but was given 2"),
        ("weigh", [1, -2, 1], InvalidArgument, "not negative"),
        ("weigh", [1, float("nan"), 1], InvalidArgument, "finite"),
        ("weigh", ["a", "b", "c"], InvalidArgument, "as numbers"),
        ("weigh", {"low": 1}, InvalidArgument, "has only low"),
        ("weigh", [0, 0, 0], ImpossibleEvidence, r"likelihood 0 : 0 : 0\) is impossible"),
        ("shift", [0.5, 0.5, 0.5], InvalidArgument, "sum to 1.5"),
        ("exclude", ["low", "mid", "high"], ImpossibleEvidence, "a ≠ low, mid or high"),
        ("exclude", [], InvalidArgument, "at least one"),
        ("intervene", "hgh", UnknownName, "Did you mean 'high'"),
    ],
)
def test_bad_evidence_is_refused_with_its_cause(three, method, argument, error, message):
    with pytest.raises(error, match=message):
        getattr(three, method)("a", argument)


def test_setting_an_impossible_state_names_what_rules_it_out():
    with pytest.raises(ImpossibleEvidence, match="either=no and lung=yes"):
        infer(sample("asia")).observe("either", "no").shift("lung", [0.5, 0.5])
