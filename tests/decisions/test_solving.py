"""The best strategy, held to enumeration, pyAgrum and published values."""

import pickle

import numpy as np
import pyagrum.influence_diagram as limid
import pytest

import sensiviz
from sensiviz import (
    Decision,
    InvalidArgument,
    InvalidNetwork,
    Network,
    Node,
    TooLarge,
    Utility,
    infer,
    load,
    sample,
)
from sensiviz.decisions.turning import flips
from tests.decisions.diagrams import REPAIR, best_by_enumeration, count_strategies, random_diagram
from tests.shared import shared, shared_json


def small_cases(seed, count=25):
    rng = np.random.default_rng(seed)
    while count:
        network = random_diagram(rng)
        if count_strategies(network) <= 64:
            beliefs, count = infer(network), count - 1
            for name in rng.permutation([n for n in network if network[n].states])[:3].tolist():
                try:
                    beliefs = beliefs.observe(name, rng.choice(network[name].states))
                except (InvalidArgument, sensiviz.ImpossibleEvidence):
                    continue
            yield beliefs.given({} if count % 3 == 0 else beliefs.evidence)


def findings(beliefs):
    return {name: piece.states[0] for name, piece in beliefs.evidence.items()}


@pytest.mark.parametrize("seed", range(4))
def test_the_utility_and_the_options_are_the_best_of_all_strategies(seed):
    for beliefs in small_cases(seed):
        network, known = beliefs.network, findings(beliefs)
        assert beliefs.expected_utility == pytest.approx(best_by_enumeration(network, known))
        assert sum(beliefs[name].iloc[0] for name in network.utilities) == pytest.approx(
            beliefs.expected_utility
        )
        for name in set(network.decisions) - known.keys():
            expected = [best_by_enumeration(network, known | {name: s}) for s in network[name].states]
            assert beliefs.options(name).tolist() == pytest.approx(expected)


def test_three_decisions_in_a_row_are_solved_as_enumeration_does():
    rng = np.random.default_rng(5)
    networks = (random_diagram(rng, 5, 3) for _ in range(120))
    chosen = [
        network for network in networks if len(network.decisions) == 3 and count_strategies(network) < 600
    ]
    assert len(chosen) > 5
    for network in chosen:
        assert infer(network).expected_utility == pytest.approx(best_by_enumeration(network, {}))


def test_the_value_of_information_is_what_one_more_arrow_adds():
    gains = []
    for beliefs in small_cases(9, 60):
        network, known, name = beliefs.network, findings(beliefs), beliefs.network.decisions[-1]
        if name not in known and count_strategies(network) <= 8:
            for node, value in sensiviz.value_of_information(beliefs, name)["value"].items():
                gains.append(best_by_enumeration(network, known, (node, name)) - beliefs.expected_utility)
                assert value == pytest.approx(gains[-1], abs=1e-9)
    assert sum(gain > 0.01 for gain in gains) > 5


def test_pyagrum_reads_what_we_write_and_agrees(tmp_path):
    """On a few diagrams pyAgrum 3.3 falls short of the best strategy, and there enumeration decides."""
    rng, agreed = np.random.default_rng(5), 0
    for _ in range(30):
        network = random_diagram(rng, 7, 2, zeros=0)
        sensiviz.save(network, tmp_path / "a.bifxml")
        engine = limid.ShaferShenoyLIMIDInference(limid.loadID(str(tmp_path / "a.bifxml")))
        engine.addNoForgettingAssumption([*network.decisions])
        engine.makeInference()
        if (ours := pytest.approx(infer(network).expected_utility, abs=1e-9)) == engine.MEU()["mean"]:
            agreed += 1
        else:
            assert best_by_enumeration(network, {}) == ours
    assert agreed >= 25


def test_every_shared_diagram_has_its_value():
    for name, expected in shared_json("decisions/expected.json").items():
        network = load(shared(f"decisions/{name}"))
        assert list(network.decisions) == expected["decisions"], name
        assert infer(network).expected_utility == pytest.approx(expected["expected_utility"], rel=1e-6), name


def test_the_samples_have_their_published_values():
    assert infer(sample("umbrella")).expected_utility == pytest.approx(77)
    assert infer(sample("oil_wildcatter")).expected_utility == pytest.approx(22.5)


def test_an_alarm_turns_leaving_into_repairing():
    prior = infer(REPAIR)
    heard = prior.observe("alarm", "yes")
    assert prior.options("act").to_dict() == pytest.approx({"repair": -30, "leave": -20})
    assert heard.options("act").to_dict() == pytest.approx({"repair": -30, "leave": -900 / 13})
    assert [each.policy("act")["best"].tolist() for each in (prior, heard)] == [["leave"], ["repair"]]
    assert sensiviz.value_of_information(prior, "act")["value"].to_dict() == pytest.approx(
        {"fault": 14, "alarm": 10.2}
    )
    assert sensiviz.flows(prior, heard).loc[(slice(None), "cost"), "change"].sum() == pytest.approx(-10)
    assert pickle.loads(pickle.dumps(heard)).expected_utility == pytest.approx(-30)
    [now, at, best, _] = flips(prior, "act").loc["fault", "yes"]
    assert (now, at, best) == (pytest.approx(0.2), pytest.approx(0.3), ["repair"])


def test_a_flip_names_the_rule_that_changes():
    turns = flips(infer(sample("umbrella")), "umbrella")
    assert turns[["best", "when"]].to_numpy().tolist()[1] == [["take it"], {"forecast": "cloudy"}]
    assert turns["at"].iloc[1] == pytest.approx(17.5 / 33.5)


def test_a_tie_is_reported_as_one():
    policy = infer(REPAIR).shift("fault", [0.3, 0.7]).policy("act")
    assert policy.to_dict("records") == [{"best": "repair or leave", "tie": True}]


def test_a_policy_leaves_out_what_it_does_not_depend_on():
    fault, alarm, _, cost = REPAIR.values()
    policy = infer(
        Network([fault, alarm, Decision("act", ("repair", "leave"), ("alarm", "fault")), cost])
    ).policy("act")
    assert (policy.index.name, policy["best"].to_dict()) == ("fault", {"yes": "repair", "no": "leave"})


def test_an_option_that_can_lead_to_what_cannot_happen_is_never_chosen():
    beliefs = infer(
        Network([*REPAIR.values()[:3], Utility("cost", ("act", "fault"), [[-30, -30], [None, 0]])])
    )
    assert beliefs.options("act").tolist() == [pytest.approx(-30), -np.inf]
    assert beliefs.observe("fault", "no").expected_utility == 0


def test_what_cannot_be_solved_is_refused_with_the_way_out():
    with pytest.raises(InvalidNetwork, match=r"'act' and 'b'.*Add an arrow"):
        Network([*REPAIR.values(), Decision("b", ("x", "y"))])
    with pytest.raises(InvalidNetwork, match="a utility can have no children"):
        Network([*REPAIR.values(), Node("b", ("x", "y"), ("cost",), [[0.5, 0.5]])])
    oil = infer(sample("oil_wildcatter"))
    with pytest.raises(InvalidArgument, match=r"affected by the decision .* Take .* first"):
        oil.observe("result", oil.network["result"].states[0])
    with pytest.raises(InvalidArgument, match="is a utility"):
        infer(REPAIR).observe("cost", "high")
    with pytest.raises(InvalidArgument, match="chance nodes only"):
        sensiviz.SensitivityTree.from_network(REPAIR)
    signs = [Node(f"s{k}", ("y", "n"), ("fault",), [[0.9, 0.1], [0.2, 0.8]]) for k in range(40)]
    wide = Decision("act", ("repair", "leave"), [sign.name for sign in signs])
    with pytest.raises(TooLarge, match="Let its decisions know less"):
        infer(Network([REPAIR["fault"], *signs, wide, REPAIR["cost"]]))
