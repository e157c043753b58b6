"""The Analyse page's questions, against enumeration and finite differences."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import sensiviz
from sensiviz import Network, infer, sample
from tests import oracle
from tests.oracle import binary

SEEDS = range(40)


def case(seed):
    rng = np.random.default_rng(seed)
    beliefs, twin = oracle.random_beliefs(rng, moves=3, most_nodes=6)
    return (beliefs, twin, *oracle.random_finding(rng, beliefs.network))


def probability(twin, target, state):
    return twin.marginal(target)[twin.network[target].index(state)]


def with_entry(twin, entry, value):
    """The twin with one entry changed and the rest of its row in proportion, or even if all zero."""
    name, given, state = entry
    node, network = twin.network[name], twin.network
    table = node.table.copy()
    row = table[
        tuple(network[p].index(s) for p, s in (pair.split("=") for pair in given.split(", ") if pair))
    ]
    row[node.index(state)] = 0
    if not row.any():
        row += np.array(node.states) != state
    row *= (1 - value) / row.sum()
    row[node.index(state)] = value
    changed = Network(oracle.with_table(node, table) if n == name else network[n] for n in network)
    return oracle.Mixed(changed, twin.likelihoods, twin.cut)


@pytest.mark.parametrize("seed", SEEDS)
def test_value_of_findings(seed):
    beliefs, twin, target, state = case(seed)
    table = sensiviz.value_of_findings(beliefs, target, state)
    assert set(table.index) == {n for n in beliefs.network if n not in {target, *beliefs.findings, *twin.cut}}
    assert table["information"].is_monotonic_decreasing
    for name, row in table.iterrows():
        joint = twin.marginal(name, target)
        entropies = [-(p[p > 0] * np.log2(p[p > 0])).sum() for p in (joint.sum(0), joint.sum(1), joint)]
        assert row["information"] == pytest.approx(entropies[0] + entropies[1] - entropies[2], abs=1e-12)
        states = np.array(beliefs.network[name].states)[joint.any(axis=1)]
        outcomes = {s: probability(twin.after("observe", name, s), target, state) for s in states}
        assert (row["low"], row["high"]) == pytest.approx((min(outcomes.values()), max(outcomes.values())))
        assert outcomes[row["high_state"]] == pytest.approx(row["high"])


@pytest.mark.parametrize("seed", SEEDS)
def test_finding_effects_when_left_out(seed):
    beliefs, twin, target, state = case(seed)
    table = sensiviz.finding_effects(beliefs, target, state)
    assert set(table.index) == set(twin.likelihoods)
    for name, effect in table["effect"].items():
        if twin.after("retract", name) is None:
            assert effect is pd.NA
        else:
            without = probability(twin.without(name), target, state)
            assert effect == pytest.approx(probability(twin, target, state) - without, abs=1e-12)


def test_findings_for_and_against_and_in_conflict():
    prior = infer(sample("asia"))
    beliefs = prior.given({"xray": "yes", "dysp": "no"})
    table = sensiviz.finding_effects(beliefs, "lung")
    assert table.loc["xray", ["alone", "effect_alone"]].tolist() == pytest.approx([0.4887, 0.4337], abs=1e-4)
    assert table.loc["xray", "effect"] > 0 > table.loc["dysp", "effect"]
    together = oracle.joint(prior.network, beliefs.findings).sum()
    assert sensiviz.conflict(beliefs) == pytest.approx(np.log2(0.11029 * 0.56403 / together), abs=1e-4)
    assert sensiviz.conflict(prior.given({"xray": "yes", "dysp": "yes"})) < 0


@pytest.mark.usefixtures("kernel")
@pytest.mark.parametrize("seed", SEEDS)
def test_parameter_sensitivities_against_finite_differences(seed):
    beliefs, twin, target, state = case(seed)
    table, p = sensiviz.parameter_sensitivities(beliefs, target, state), probability(twin, target, state)
    in_use = [beliefs.network[n] for n in beliefs.network if n not in twin.cut]
    assert len(table) == sum(node.table.size for node in in_use if len(node.states) > 1)
    for entry, row in pd.concat(
        [table.head(8), table[table["value"].isin([0, 1])].head(8), table.tail(3)]
    ).iterrows():
        step = 1e-7 if row["value"] < 0.5 else -1e-7
        near, far = (
            probability(with_entry(twin, entry, row["value"] + k * step), target, state) for k in (1, 2)
        )
        assert row["derivative"] == pytest.approx((4 * near - far - 3 * p) / (2 * step), rel=1e-4, abs=1e-6)
        raised = with_entry(twin, entry, min(row["value"] + 0.1, 1))
        if raised.joint().any():
            assert row["raised"] == pytest.approx(probability(raised, target, state), abs=1e-9)


@pytest.mark.parametrize("seed", SEEDS)
def test_curves_and_smallest_changes_are_exact(seed):
    beliefs, twin, target, state = case(seed)
    for entry in sensiviz.parameter_sensitivities(beliefs, target, state).index[:1]:
        curve = sensiviz.parameter_curve(beliefs, target, entry, state)["probability"]
        for value in (0.01, 0.5, 0.99):
            assert curve[value] == pytest.approx(
                probability(with_entry(twin, entry, value), target, state), abs=1e-9
            )
        if abs(curve[0.5] - curve[0.01]) > 1e-6:
            changes = sensiviz.smallest_changes(beliefs, target, curve[0.5], state)
            assert changes.loc[[entry], "new_value"].item() == pytest.approx(0.5)
            assert changes["change"].abs().is_monotonic_increasing
            for other, value in changes["new_value"].items():
                assert probability(with_entry(twin, other, value), target, state) == pytest.approx(curve[0.5])


def test_entries_of_0_and_1_have_derivatives_even_where_the_target_is_impossible():
    beliefs = infer(sample("asia")).observe("either", "no")
    table = sensiviz.parameter_sensitivities(beliefs, "lung", "yes")["derivative"]
    assert table["either", "lung=yes, tub=no", "no"] == pytest.approx(0.055 / 0.945)
    assert table["either", "lung=yes, tub=no", "yes"] == pytest.approx(-0.055 / 0.945)


def test_derivatives_survive_evidence_too_unlikely_for_a_float():
    children = [binary(f"c{k}", ["coin"], *((0.001, 0.002) if k % 2 else (0.002, 0.001))) for k in range(200)]
    beliefs = infer(Network([binary("coin", (), 0.5), *children])).given({c.name: "yes" for c in children})
    assert sensiviz.parameter_sensitivities(beliefs, "coin")["derivative"][
        "coin", "", "yes"
    ] == pytest.approx(1)


@pytest.mark.usefixtures("kernel")
@pytest.mark.parametrize("seed", SEEDS)
def test_influences_and_the_most_probable_explanation(seed):
    beliefs, twin, _, _ = case(seed)
    network = beliefs.network
    pairs = [[beliefs.sensitivity(target, source).strength for source in network] for target in network]
    assert_allclose(sensiviz.influences(beliefs), pairs, atol=1e-12)

    explanation, joint = sensiviz.most_probable_explanation(beliefs), twin.marginal(*network)
    chosen = tuple(network[name].index(state) for name, state in explanation["state"].items())
    assert joint[chosen] == pytest.approx(joint.max())
    assert_allclose(explanation["joint"], joint.max())


def test_scenarios_side_by_side():
    prior = infer(sample("asia"))
    table = sensiviz.compare({"before": prior, "after": prior.observe("xray", "yes")})
    assert table.loc["lung", "yes"].tolist() == pytest.approx([0.055, 0.4887], abs=1e-4)
