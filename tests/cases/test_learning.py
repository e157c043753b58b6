"""Fitting, learning, predicting and simulating, held to arithmetic, the engine and pyAgrum."""

import io
import os
import subprocess
import sys
from functools import partial
from itertools import pairwise

import numpy as np
import pandas as pd
import pyagrum as gum
import pytest
from numpy.testing import assert_allclose

from sensiviz import (
    ImpossibleEvidence,
    InvalidArgument,
    Network,
    Node,
    UnknownName,
    fit,
    infer,
    learn,
    load,
    predict,
    sample,
    simulate,
    to_pyagrum,
)
from sensiviz.cases.fitting import fitted
from sensiviz.cases.judging import arrows_found, judged
from sensiviz.cases.learning import learned
from sensiviz.cli import main
from sensiviz.explorer.casebook import Casebook
from sensiviz.explorer.exploration import Exploration
from sensiviz.explorer.inspection import inspection
from sensiviz.ui.visitors.jobs import Job
from tests import oracle
from tests.cases.oracle import bic, with_gaps
from tests.shared import shared

ASIA = sample("asia")
PAIR = Network(
    [Node("A", ("y", "n"), (), [0.3, 0.7]), Node("B", ("y", "n"), ("A",), [[0.9, 0.1], [0.2, 0.8]])]
)


def pairs(text):
    return pd.DataFrame([[None if c == "_" else c for c in row] for row in text.split()], columns=["A", "B"])


def test_gaps_are_shared_out_and_not_dropped():
    found = fit(PAIR, pairs("yy yy yy yn ny nn nn nn _y _y _y _y"), prior=0)
    assert_allclose([found["A"].table[0], *found["B"].table[:, 0]], [7 / 12, 6 / 7, 2 / 5], atol=1e-6)


def test_a_prior_and_weights_count_and_an_unseen_row_is_flagged():
    cases = pairs("yy yy yy yn")
    assert_allclose(fit(PAIR, cases, prior=0)["B"].table[:, 0], [3 / 4, 1 / 2])
    assert_allclose(fit(PAIR, cases)["B"].table[:, 0], [2 / 3, 1 / 2])
    assert fit(PAIR, cases).notices == ("No case informs 1 row, left even: B given A = n.",)
    assert fit(PAIR, pairs("yy yn n_")).notices == fit(PAIR, cases).notices
    assert (
        fit(PAIR, pairs("yy yn"), weights=[3, 1])
        == fit(PAIR, pairs("yy yn").assign(NumCases=[3, 1]))
        == fit(PAIR, cases)
    )
    with pytest.raises(UnknownName, match="row 1, “m” is no state of B"):
        fit(PAIR, pairs("yy ym"))


@pytest.mark.parametrize("seed", range(12))
def test_em_climbs_the_likelihood_that_the_engine_gives(seed):
    network = oracle.random_network(np.random.default_rng(seed))
    cases = with_gaps(simulate(network, 40, seed), 0.3).drop(columns=list(network.nodes[1:2]))
    found, prior = fitted(network, cases, seed % 2, iterations=8), seed % 2
    assert all(b >= a - 1e-9 for a, b in pairwise(found.climb))
    if len(found.climb) > 2 and not prior:
        beliefs = infer(fit(network, cases, 0, iterations=2))
        assert found.climb[2] == pytest.approx(
            sum(beliefs.given(row).log_evidence for _, row in cases.iterrows())
        )


def test_em_finds_the_tables_around_a_hidden_node():
    cases = simulate(ASIA, 20_000, 1).drop(columns="bronc")
    assert infer(fit(ASIA, cases, 0)).observe("smoke", "yes")["dysp"]["yes"] == pytest.approx(0.553, abs=0.02)


def test_whole_cases_are_fitted_as_pyagrum_does():
    cases, model = simulate(ASIA, 500, 1), to_pyagrum(ASIA)
    learner = gum.BNLearner(cases.astype(object), model)
    theirs = learner.useSmoothingPrior(1).learnParameters(model.dag())
    assert_allclose(fit(ASIA, cases)["xray"].table, theirs.cpt("xray").toarray())


@pytest.mark.parametrize("seed", range(15))
def test_predictions_are_the_engines_and_an_impossible_case_spoils_no_other(seed):
    rng = np.random.default_rng(seed)
    network = oracle.random_network(rng, 9)
    cases = with_gaps(pd.DataFrame({n.name: rng.choice(n.states, 25) for n in network.values()}), 0.5)
    prior, target = infer(network), network.nodes[0]
    found = predict(network, cases, target)
    for k, row in cases.drop(columns=target).iterrows():
        try:
            assert_allclose(found.loc[k], prior.given(row)[target], atol=1e-12)
        except ImpossibleEvidence:
            assert k in found.attrs["flagged"]
            assert found.loc[k].isna().all()


def test_an_unknown_value_is_flagged_and_many_findings_do_not_underflow():
    found = predict(PAIR, pd.DataFrame({"B": ["y", "n", None, "maybe"], "A": "junk"}, index=[*"abcd"]), "A")
    assert_allclose(found["y"], [0.658537, 0.050847, 0.3, np.nan], atol=1e-6)
    assert (list(found.index), found.attrs["flagged"]) == (
        [*"abcd"],
        {3: "“maybe” is no state of B, which has y and n."},
    )
    signs = [oracle.binary(f"s{k}", ["cause"], [1e-6, 2e-6][:: 1 if k % 2 else -1]) for k in range(301)]
    network = Network([oracle.binary("cause", [], 0.5), *signs])
    assert predict(network, pd.DataFrame({s.name: ["yes"] for s in signs}), "cause")["yes"][
        0
    ] == pytest.approx(2 / 3)


@pytest.mark.parametrize("seed", range(6))
def test_simulated_cases_follow_the_beliefs(seed):
    beliefs = [
        infer(ASIA),
        infer(ASIA).observe("xray", "yes").observe("asia", "yes"),
        infer(ASIA).intervene("either", "yes").weigh("dysp", [3, 1]),
    ][seed % 3]
    cases = simulate(beliefs if seed > 2 or beliefs.evidence else ASIA, 20_000, seed)
    assert cases.equals(simulate(beliefs, 20_000, seed))
    for pair in pairwise(ASIA):
        seen = cases.groupby(list(pair), observed=False).size() / len(cases)
        assert_allclose(seen, beliefs.joint(*pair), atol=0.015)
        assert (seen.to_numpy()[beliefs.joint(*pair).to_numpy() == 0] == 0).all()


def test_an_arrow_is_learned_by_bic_within_what_is_required_and_forbidden():
    cases = pairs("yy " * 40 + "yn ny " * 10 + "nn " * 40)
    assert bic(cases, learn(cases).graph.edges) == pytest.approx(-126.263, abs=1e-3)
    assert list(
        learn(pairs("yy yn ny nn").assign(NumCases=[40, 10, 10, 40]), forbidden=[("A", "B")]).graph.edges
    ) == [("B", "A")]
    assert list(learn(pairs("yy yn ny nn"), required=[("B", "A")]).graph.edges) == [("B", "A")]
    assert not learn(pairs("yy yn ny nn")).graph.edges
    with pytest.raises(InvalidArgument, match="cycle: A → B → A"):
        learn(cases, required=[("A", "B"), ("B", "A")])
    assert learn(pd.DataFrame({"a": [1, 0, None, 1]}))["a"].states == ("0", "1")


@pytest.mark.parametrize("name", ["child", "insurance", "alarm"])
def test_the_score_is_no_worse_than_that_of_pyagrums_hill_climbing(name):
    network = load(shared(f"networks/{name}.bif.gz"))
    cases = simulate(network, 5000, 1)
    learner = gum.BNLearner(cases.astype(object), to_pyagrum(network))
    theirs = learner.useGreedyHillClimbing().useScoreBIC().useSmoothingPrior(1e-9).learnBN()
    arrows = [(theirs.variable(a).name(), theirs.variable(b).name()) for a, b in theirs.arcs()]
    assert bic(cases, learn(cases).graph.edges) >= bic(cases, arrows) - 1e-6


def test_the_true_arrows_come_back_even_through_gaps():
    truth = sample("sprinkler")
    found = arrows_found(learn(with_gaps(simulate(truth, 5000, 1), 0.2)), truth)
    assert (found["missed"], found["same"] + found["reversed"]) == (0, 4)


def test_the_commands_whatever_the_hash_seed(tmp_path, capsys):
    with_gaps(simulate(ASIA, 500, 1), 0.05).to_csv(path := tmp_path / "cases.csv", index=False)
    for seed in "12":
        line = [sys.executable, "-m", "sensiviz", "learn", path, tmp_path / f"{seed}.json"]
        subprocess.run(line, check=True, capture_output=True, env={**os.environ, "PYTHONHASHSEED": seed})
    assert (tmp_path / "1.json").read_text() == (tmp_path / "2.json").read_text()
    assert main(["query", str(tmp_path / "1.json"), "--do", "smoke=yes"]) == 0
    assert "need not be causes" in capsys.readouterr().err
    assert main(["fit", "asia", str(path), str(tmp_path / "a.bif")]) == 0
    assert load(tmp_path / "a.bif")["smoke"].table[0] == pytest.approx(0.5, abs=0.06)
    path.write_text("Positive X-ray\nyes\n=1+1\n")
    assert main(["predict", "asia", str(path), "Lung cancer"]) == 0
    found = pd.read_csv(io.StringIO(capsys.readouterr().out))
    assert (found["yes"][0], found["note"][1][:6]) == (pytest.approx(0.4887, abs=1e-4), "“=1+1”")


def test_stopped_work_keeps_what_it_has():
    cases, calls = with_gaps(simulate(ASIA, 300, 1), 0.3), []
    stopped = fit(ASIA, cases, progress=lambda *told: calls.append(told) or len(calls) > 2)
    assert stopped.values() == fit(ASIA, cases, iterations=2).values()
    assert "stopped" in stopped.notices[0]
    job = Job(partial(learned, cases))
    job.is_stopped = True
    assert "stopped" in job.result().network.notices[-1]
    with pytest.raises(UnknownName):
        Job(partial(fitted, ASIA, pairs("yy"))).result()


def test_predictions_are_judged_on_cases_that_did_not_make_the_network():
    found = judged(PAIR, pairs("yy yy ny nn _y"), "A")
    assert found.confusion.to_numpy().tolist() == [[2, 0], [1, 1]]
    assert found.loss == pytest.approx(-np.log2([27 / 41, 27 / 41, 14 / 41, 56 / 59]).mean())
    assert found.prior_loss == pytest.approx(-np.log2([0.3, 0.7]).mean())
    sizes = []

    def maker(cases, progress):
        sizes.append(cases["NumCases"].sum())
        return fitted(ASIA, cases, progress=progress)

    held = judged(ASIA, simulate(ASIA, 1000, 1), "lung", maker).cases
    assert (sizes[0] + held, 150 < held < 250) == (1000, True)


def test_a_case_becomes_the_findings_and_a_table_counts_its_cases():
    book, work = Casebook.simulated(ASIA, 50), Exploration(infer(ASIA))
    book.step(work, 3)
    row = book.sheet.cells.iloc[3].to_dict()
    assert f"= {row.pop(work.target)}" in book.shown(work)["text"]
    assert work.beliefs.findings == row
    found = fitted(PAIR, pairs("yy yy yn nn"))
    assert [row[-1] for row in inspection(infer(found.network), ("B",), found.support)["table"]["rows"]] == [
        "3",
        "1",
    ]


def test_a_plain_dataframe_is_understood_or_told_of():
    cases = simulate(ASIA, 500, 1)
    tallied = cases.astype(object).value_counts().reset_index()
    assert fit(ASIA, tallied) == fit(ASIA, cases)
    assert set(learn(tallied)) == set(ASIA)
    misnamed = cases.rename(columns={"xray": "photo"})
    assert "“photo”" in fit(ASIA, misnamed).notices[0]
    assert predict(ASIA, misnamed, "lung").attrs["notices"] == [
        "Left out, as no node of the network: “photo”."
    ]
    found = learn(pd.DataFrame({"a": ["Yes", "YES", "no"] * 4, "age": range(12)}))
    assert (found["a"].states, "state of its own in age" in found.notices[-1]) == (("Yes", "no"), True)
