import math
import tracemalloc

import numpy as np
import pytest
from numpy.testing import assert_allclose

import sensiviz
from sensiviz import ImpossibleEvidence, Network, Node, TooLarge, UnknownName, infer
from sensiviz.engine import kernels, plan
from tests import oracle
from tests.oracle import binary
from tests.shared import shared, shared_json

REPOSITORY = [
    *("asia", "cancer", "earthquake", "survey", "sachs", "child", "insurance", "alarm"),
    *("hepar2", "win95pts", "andes", "pathfinder", "water", "pigs", "munin2", "barley"),
]


@pytest.fixture(scope="module")
def asia():
    return infer(sensiviz.sample("asia"))


def assert_matches_enumeration(beliefs):
    network, findings = beliefs.network, beliefs.findings
    for name, expected in oracle.marginals(network, findings).items():
        assert_allclose(beliefs.marginals()[name], expected, rtol=1e-9, atol=0)
    assert beliefs.log_evidence == pytest.approx(math.log(oracle.joint(network, findings).sum()), abs=1e-9)


@pytest.mark.parametrize("name", REPOSITORY)
def test_matches_pyagrum_on_the_bnlearn_repository(name):
    cases = shared_json("networks/expected.json")[name]
    prior = infer(sensiviz.load(shared(f"networks/{name}.bif.gz")))
    for case in cases:
        stepwise = prior
        for node, state in case["findings"].items():
            stepwise = stepwise.observe(node, state)
        for beliefs in (stepwise, prior.given(case["findings"])):
            assert beliefs.log_evidence == pytest.approx(case["log_evidence"], abs=1e-9)
            for node, expected in case["marginals"].items():
                assert_allclose(beliefs.marginals()[node], expected, rtol=0, atol=1e-9)


@pytest.mark.usefixtures("kernel")
@pytest.mark.parametrize("power", [1, 12], ids=["plain", "very rare states"])
def test_any_run_of_clicks_matches_enumeration(power):
    refused = 0
    for seed in range(120):
        rng = np.random.default_rng(seed)
        beliefs = infer(oracle.random_network(rng, power=power))
        assert_matches_enumeration(beliefs)
        for _ in range(7):
            node, state = oracle.random_finding(rng, beliefs.network)
            if rng.random() < 0.2:
                beliefs = beliefs.retract(node)
                assert node not in beliefs.findings
            elif oracle.joint(beliefs.network, {**beliefs.findings, node: state}).sum() > 0:
                beliefs = beliefs.observe(node, state)
                assert beliefs.findings[node] == state
            else:
                with pytest.raises(ImpossibleEvidence) as caught:
                    beliefs.observe(node, state)
                assert_is_a_smallest_clash(beliefs.network, caught.value.findings)
                refused += 1
            assert_matches_enumeration(beliefs)
    assert refused > 20


def assert_is_a_smallest_clash(network, clash):
    assert oracle.joint(network, clash).sum() == 0
    for spared in clash:
        assert oracle.joint(network, {n: s for n, s in clash.items() if n != spared}).sum() > 0


@pytest.mark.usefixtures("kernel")
def test_sensitivity_of_every_pair_matches_enumeration():
    for seed in range(40):
        rng = np.random.default_rng(seed)
        network = oracle.random_network(rng, most_nodes=6)
        findings = dict(oracle.random_finding(rng, network) for _ in range(seed % 3))
        if oracle.joint(network, findings).sum() == 0:
            continue
        beliefs = infer(network).given(findings)
        for target in network:
            for source in network:
                s = beliefs.sensitivity(target, source)
                expected = oracle.sensitivity(network, findings, target, source)
                assert_allclose(s.matrix, expected, atol=1e-12)
                assert_allclose(s.q.T @ s.r, expected, atol=1e-12)
                assert s.rank == np.linalg.matrix_rank(expected, tol=1e-11)


@pytest.mark.parametrize("score", plan.SCORES)
def test_each_score_alone_plans_a_correct_forest(score, monkeypatch):
    monkeypatch.setattr(plan, "SCORES", {score: plan.SCORES[score]})
    for seed in range(40):
        assert_matches_enumeration(infer(oracle.random_network(np.random.default_rng(seed), most_nodes=11)))


def test_asia_explains_lung_cancer_away(asia):
    xray = asia.observe("xray", "yes")
    both = xray.observe("asia", "yes")
    assert [round(100 * b["lung"]["yes"], 1) for b in (asia, xray, both)] == [5.5, 48.9, 37.1]


def test_asia_has_the_sensitivities_of_example_1(asia):
    assert asia.sensitivity("dysp", "asia").binary == pytest.approx(0.01431, abs=5e-6)
    assert asia.sensitivity("asia", "dysp").binary == pytest.approx(5.8e-4, abs=5e-6)


def test_strength_is_the_largest_move_and_binary_is_for_binary_nodes_only():
    table = [[0.7, 0.2, 0.1], [0.5, 0.3, 0.2], [0.1, 0.4, 0.5]]
    states = ("x", "y", "z")
    network = Network([Node("a", states, (), [0.2, 0.3, 0.5]), Node("b", states, ("a",), table)])
    s = infer(network).sensitivity("b", "a")
    assert s.strength == pytest.approx(0.6)
    assert s.binary is None


def test_a_clash_names_its_findings_and_no_others(asia):
    beliefs = asia.observe("smoke", "yes").observe("either", "yes").observe("lung", "no")
    with pytest.raises(ImpossibleEvidence, match="either=yes, lung=no and tub=no cannot all be true"):
        beliefs.observe("tub", "no")
    assert beliefs["tub"]["yes"] == 1


def coin_with_children(likelihoods):
    children = [binary(f"c{k}", ["coin"], *pair) for k, pair in enumerate(likelihoods)]
    beliefs = infer(Network([binary("coin", [], 0.5), *children]))
    for child in children:
        beliefs = beliefs.observe(child.name, "yes")
    return beliefs


def test_two_hundred_unlikely_findings_leave_a_fair_coin_fair():
    beliefs = coin_with_children([(0.001, 0.002), (0.002, 0.001)] * 100)
    assert beliefs["coin"]["yes"] == pytest.approx(0.5, abs=1e-12)
    assert beliefs.log_evidence == pytest.approx(100 * math.log(2e-6))


def test_a_state_pushed_below_the_smallest_float_comes_back():
    beliefs = coin_with_children([(1e-20, 0.5)] * 30 + [(0.5, 1e-20)] * 30)
    assert beliefs["coin"]["yes"] == pytest.approx(0.5, abs=1e-9)
    assert beliefs.retract("c0").retract("c59")["coin"]["yes"] == pytest.approx(0.5, abs=1e-9)
    assert beliefs.log_evidence == pytest.approx(30 * math.log(0.5e-20))


def test_a_prior_below_the_smallest_float_is_not_taken_for_impossible():
    chain = [binary("x0", [], 1e-10), *(binary(f"x{k}", [f"x{k - 1}"], 1e-10, 0) for k in range(1, 50))]
    beliefs = infer(Network(chain)).observe("x49", "yes")
    assert beliefs["x0"]["yes"] == 1
    assert beliefs.log_evidence == pytest.approx(50 * math.log(1e-10))


def test_two_identical_tests_both_count():
    tests = [binary(name, ["disease"], 0.99, 0.05) for name in ("first", "second")]
    beliefs = infer(Network([binary("disease", [], 0.001), *tests]))
    after = beliefs.observe("first", "yes").observe("second", "yes")
    assert after["disease"]["yes"] == pytest.approx(0.281832, abs=5e-7)


@pytest.mark.parametrize("shape", ["chain", "star"])
def test_thousands_of_nodes_need_no_recursion(shape):
    parent = {"chain": lambda k: f"x{k - 1}", "star": lambda k: "x0"}[shape]
    nodes = [binary("x0", [], 0.5), *(binary(f"x{k}", [parent(k)], 0.9999, 0.0001) for k in range(1, 3000))]
    distance = 2999 if shape == "chain" else 1
    after = infer(Network(nodes)).observe("x2999", "yes")
    assert after["x0"]["yes"] == pytest.approx(0.5 + 0.5 * 0.9998**distance)


def test_adding_and_retracting_touch_the_same_cliques_and_only_those_towards_the_root(monkeypatch):
    tree = [binary("0", [], 0.5), *(binary(str(k), [str((k - 1) // 2)], 0.9, 0.2) for k in range(1, 1023))]
    held = infer(Network(tree)).given({str(k): "yes" for k in range(600, 1000, 40)})
    touched, absorb = [], kernels.Listed.absorb
    monkeypatch.setattr(
        kernels.Listed, "absorb", lambda self, news: touched.append(self) or absorb(self, news)
    )
    rest = held.retract("600")
    retracting = touched.copy()
    touched.clear()
    again = rest.observe("600", "yes")
    assert touched == retracting
    assert 1 < len(touched) < 10
    assert_allclose(again.marginals()["0"], held.marginals()["0"], rtol=1e-14)


def test_the_way_out_skips_large_cliques_that_a_finding_does_not_reach(monkeypatch):
    pigs = infer(sensiviz.load(shared("networks/pigs.bif.gz")))
    done, distribute = [], kernels.Factored.distribute
    monkeypatch.setattr(kernels.Factored, "distribute", lambda *given: done.append(1) or distribute(*given))
    founder = next(node for node in pigs.network.values() if not node.parents)
    pigs.observe(founder.name, founder.states[0])
    assert (
        0 < len(done) < sum(isinstance(k, kernels.Factored) for k in pigs._posterior.state.compiled.kernels)
    )


def test_impossible_cells_are_dropped():
    water = infer(sensiviz.load(shared("networks/water.bif.gz")))
    assert sum(map(len, water._posterior.state.conditionals)) < 40_000  # of 3.7 million


def test_wide_tables_are_compiled_in_memory_of_their_own_order():
    nodes = []
    for part in range(4):
        causes = [binary(f"{part} {k}", [], 0.5) for k in range(17)]
        nodes += [*causes, Node(str(part), ("yes", "no"), [c.name for c in causes], np.full([2] * 18, 0.5))]
    network = Network(nodes)
    tracemalloc.start()
    infer(network).observe("0", "no")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 12 * sum(node.table.nbytes for node in nodes)


def test_a_clash_is_found_among_findings_too_unlikely_for_a_float():
    children = [binary(f"c{k}", ["coin"], 1e-30, 1e-30) for k in range(20)]
    network = Network([binary("coin", [], 0.5), binary("copy", ["coin"], 1, 0), *children])
    beliefs = infer(network).given({"coin": "yes"} | {child.name: "yes" for child in children})
    assert beliefs.log_evidence == pytest.approx(math.log(0.5) + 20 * math.log(1e-30))
    with pytest.raises(ImpossibleEvidence) as caught:
        beliefs.observe("copy", "no")
    assert caught.value.findings == {"coin": "yes", "copy": "no"}


def test_huge_and_tiny_likelihoods_count_by_their_ratio(asia):
    plain = asia.weigh("xray", [4, 1]).weigh("dysp", [1, 2])
    for scale in (1e-300, 1e300):
        scaled = asia.weigh("xray", [4 * scale, scale]).weigh("dysp", [scale, 2 * scale])
        assert_allclose(scaled["lung"], plain["lung"], rtol=1e-12)
        assert scaled.log_evidence == pytest.approx(plain.log_evidence + 2 * math.log(scale))
    with pytest.raises(sensiviz.InvalidArgument, match="too far apart"):
        asia.weigh("xray", [1e-300, 1e300])


def grid(side):
    def parents(r, c):
        return [f"{a},{b}" for a, b in ((r - 1, c), (r, c - 1)) if min(a, b) >= 0]

    cells = [(r, c) for r in range(side) for c in range(side)]
    return Network(binary(f"{r},{c}", parents(r, c), *[0.5] * 2 ** len(parents(r, c))) for r, c in cells)


def test_too_large_is_refused_with_the_size_and_the_option(asia):
    with pytest.raises(TooLarge, match=r"needs 40 table cells, and the limit is 39\..*--max-cells"):
        infer(asia.network, max_cells=39)
    with pytest.raises(TooLarge, match="too densely connected"):
        infer(grid(45))


def test_beliefs_cannot_be_changed(asia):
    series = asia["lung"]
    series["yes"] = 1.0
    with pytest.raises(ValueError, match="read-only"):
        asia.marginals()["lung"][0] = 1.0
    with pytest.raises(TypeError):
        asia.findings["lung"] = "yes"
    assert asia["lung"].to_dict() == pytest.approx({"yes": 0.055, "no": 0.945})


def test_unknown_names_suggest_the_nearest(asia):
    with pytest.raises(UnknownName, match=r"no node 'Xray'\. Did you mean 'xray'"):
        asia.observe("Xray", "yes")
    with pytest.raises(UnknownName, match=r"no state 'true'\. There are 'yes' and 'no'"):
        asia.observe("xray", "true")
    with pytest.raises(UnknownName, match="Did you mean 'lung'"):
        asia.retract("lungs")
    with pytest.raises(UnknownName, match="Did you mean 'monty_hall'"):
        sensiviz.sample("Monty Hall")
