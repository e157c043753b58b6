"""The library as a pandas user calls it: labels are matched, and plain values name states."""

import copy
import datetime
import inspect
import pickle
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import sensiviz
from sensiviz import (
    InvalidArgument,
    InvalidNetwork,
    Network,
    Node,
    Sensitivity,
    SensitivityTree,
    SensivizError,
    UnknownName,
    infer,
    sample,
)

ASIA = sample("asia")
PRIOR = infer(ASIA)
AFTER = PRIOR.observe("xray", "yes").weigh("dysp", [0.8, 0.1])
TREE = SensitivityTree.from_network(ASIA)


def single(*states):
    return infer(Network([Node("a", states, (), np.full(len(states), 1 / len(states)))]))


@pytest.mark.parametrize("method", ["shift", "weigh"])
@pytest.mark.parametrize("states", [("0", "1"), ("1", "0")])
@pytest.mark.parametrize(
    "given",
    [
        pd.Series([1, 1, 1, 1, 0]).value_counts(normalize=True),
        pd.Series([1.0, 1, 1, 1, 0]).value_counts(normalize=True).sort_index(),
        pd.Series([1, 1, 1, 1, 0], dtype="category").value_counts(normalize=True).to_frame(),
        pd.DataFrame({"a": [1, 1, 1, 1, 0]}).value_counts(normalize=True),
        {1: 0.8, "0": 0.2},
    ],
)
def test_labels_are_matched(method, states, given):
    assert getattr(single(*states), method)("a", given)["a"]["1"] == pytest.approx(0.8)


def test_what_has_no_labels_goes_in_order():
    for given in (pd.Series([0.8, 0.1]), iter([0.8, 0.1]), {"x": 0.8, "y": 0.1}.values(), np.array([8, 1])):
        assert single("yes", "no").weigh("a", given)["a"]["yes"] == pytest.approx(8 / 9)
    assert single("1", "2").weigh("a", pd.Series([0.8, 0.1]))["a"]["1"] == pytest.approx(8 / 9)


@pytest.mark.parametrize(
    ("states", "given", "message"),
    [
        (("yes", "no"), pd.Series([1, 1, 0]).value_counts(normalize=True), "no state 1"),
        (("yes", "no"), {0: 0.8, 1: 0.2}, "no state 0"),
        (("1", "0"), pd.Series([0.8, 0.2]), "pandas' own numbering"),
        (("0", "1"), pd.Series([0.5, 0.5], index=[1, "1"]), "two for 1"),
        (("0", "1"), pd.Series([1]).value_counts(), "has only 1"),
        (("yes", "no"), {0.8, 0.2}, "a set has no order"),
        (("yes", "no"), [[0.8, 0.2]], r"shape \(1, 2\)"),
    ],
)
def test_what_cannot_be_matched_is_refused(states, given, message):
    with pytest.raises(SensivizError, match=message):
        single(*states).shift("a", given)


@pytest.mark.parametrize(
    ("states", "value"),
    [
        (("0", "1"), 1),
        (("1", "0"), np.int8(0)),
        (("2", "01"), 1.0),
        (("1", "0.1"), np.float32(0.1)),
        (("1", "2.50"), Decimal("2.5")),
        (("FALSE", "TRUE"), np.True_),
        (("True", "false"), False),
        (("(0, 5]", "(5,10]"), pd.Interval(5.0, 10.0)),
        (("2020-01-01", "2020-01-02"), pd.Timestamp("2020-01-02")),
        (("2020-01-01", "2020-01-02"), datetime.date(2020, 1, 2)),
        (("yes", "no"), b"no"),
        (("x", "très bas"), "tre\u0300s\u00a0bas"),
        (("x", "5-10"), "５–１０"),
    ],
)
def test_a_value_that_plainly_names_a_state_is_that_state(states, value):
    prior = single(*states)
    tree = SensitivityTree.from_network(prior.network)
    for found in (prior.observe("a", value), prior.given({"a": value}), tree.given({"a": value})):
        assert found.findings == {"a": states[1]}
    assert prior.exclude("a", value)["a"].tolist() == [1, 0]
    assert prior.intervene("a", value).evidence["a"].states == (states[1],)


@pytest.mark.parametrize(
    ("states", "value"), [(("yes", "no"), 1), (("0", "1"), True), (("1.0", "01"), 1), (("nan", "x"), np.nan)]
)
def test_a_value_is_never_an_index_or_a_guess(states, value):
    with pytest.raises(UnknownName):
        single(*states).observe("a", value)


def test_a_look_alike_letter_is_named():
    with pytest.raises(
        UnknownName, match=r"Did you mean 'xray'\? Yours has .*U\+0430, cyrillic small letter a"
    ):
        PRIOR["xr\u0430y"]


def test_given_takes_a_row_however_it_was_picked():
    prior = infer(Network([Node(name, ("0", "1"), (), [0.5, 0.5]) for name in "abcd"]))
    cases = pd.DataFrame({"a": [1, 0], "b": [None, "1"], "c": pd.array([pd.NA, 1]), "d": [0.0, np.nan]})
    for row in (cases.iloc[0], cases.iloc[[0]], next(cases.itertuples()), cases.to_dict("records")[0]):
        assert prior.given(row).findings == {"a": "1", "d": "0"}
    with pytest.raises(InvalidArgument, match="one row"):
        prior.given(cases)
    with pytest.raises(InvalidArgument, match=r"weigh.*shift"):
        prior.given({"a": prior["a"]})


def test_numbered_nodes_go_by_their_numbers_everywhere():
    nodes = [Node("1", ("1", "0"), (), [0.3, 0.7]), Node("0", ("1", "0"), ("1",), [[0.9, 0.1], [0.2, 0.8]])]
    prior = infer(Network(nodes))
    after = prior.observe(0, 1).observe("0", 0)
    assert after.findings == {"0": "0"}
    assert after.retract(0) == prior
    assert sensiviz.value_of_findings(prior, 1, 0).index.tolist() == ["0"]
    assert sensiviz.finding_effects(after, 1, 1)["effect"]["0"] == pytest.approx(0.03 / 0.59 - 0.3)
    assert_allclose(SensitivityTree.from_network(prior.network).approximate(1, {0: 0}).estimate, after[1])


CASES = pd.DataFrame(np.random.default_rng(0).integers(3, size=(400, 3)), columns=list("abc"))
ORDER = ("2", "0", "1")
SHARES = CASES.groupby(["a", "b"])["c"].value_counts(normalize=True)


@pytest.mark.parametrize(
    "table",
    [
        SHARES,
        SHARES.unstack(),
        SHARES.unstack().T,
        SHARES.reorder_levels(["c", "b", "a"]),
        pd.crosstab([CASES.b, CASES.a], CASES.c, normalize="index"),
        SHARES.unstack().to_dict("index"),
        {a: {b: SHARES[a, b] for b in range(3)} for a in range(3)},
        [[SHARES[int(a), int(b)] for b in ORDER] for a in ORDER],
    ],
)
def test_a_labelled_table_is_put_in_the_order_of_the_states(table):
    roots = [Node(name, ORDER, (), CASES[name].value_counts(normalize=True)) for name in "ab"]
    network = Network([*roots, Node("c", ORDER, ("a", "b"), table)])
    assert network["a"].table[0] == (CASES.a == 2).mean()
    assert_allclose(
        network["c"].table, [[[SHARES[a, b, c] for c in (2, 0, 1)] for b in (2, 0, 1)] for a in (2, 0, 1)]
    )


@pytest.mark.parametrize(
    ("states", "parents", "table", "message"),
    [
        ({"y", "n"}, [], [0.2, 0.8], "a set, which has no order"),
        ("yn", ["a"], [[0.9, 0.2, 0.5], [0.1, 0.8, 0.5]], r"needs \(states of 'a', 2\).*transposed"),
        ("yn", ["b"], [[0.9, 0.2], [0.1, 0.8]], "transposed"),
        ("yn", ["b"], [[0.9, 0.1005], [0.1, 0.8995]], "transposed"),
        ("yn", ["a", "b"], np.full((6, 2), 0.5), r"needs \(states of 'a', states of 'b', 2\)"),
        ("yn", ["a", "b"], np.full((2, 3, 2), 0.5), r"must be \(3, 2, 2\).*transposed"),
        ("yn", ["b"], pd.DataFrame(0.5, index=["p", "r"], columns=["y", "n"]), "no state 'r'"),
        ("yn", [], [30, 70], "Divide percentages by 100"),
        ("yn", [], [0.5, 0.49], "sums to 0.99"),
    ],
)
def test_a_table_of_the_wrong_layout_is_told_the_right_one(states, parents, table, message):
    roots = [Node("a", list("ijk"), (), [0.2, 0.3, 0.5]), Node("b", list("pq"), (), [0.4, 0.6])]
    with pytest.raises(InvalidNetwork, match=message):
        Network([*roots, Node("c", states if isinstance(states, set) else list(states), parents, table)])


@pytest.mark.parametrize("row", [[0.333] * 3, [0.33] * 3, [0.143] * 7, [0.7, 0.3, 1 - 0.7 - 0.3 - 1e-16]])
def test_rounded_rows_are_taken_in_code(row):
    states, expected = [str(k) for k in range(len(row))], np.clip(row, 0, 1) / sum(row)
    assert_allclose(Node("a", states, (), row).table, expected)
    assert_allclose(single(*states).shift("a", row)["a"], expected)


def test_a_sensitivity_matches_labels_through_all_its_algebra():
    change = (AFTER["smoke"] - PRIOR["smoke"]).iloc[::-1]
    lung, smoke = PRIOR["lung"].iloc[::-1], PRIOR["smoke"].iloc[::-1]
    table = pd.DataFrame([[0.1, 0.01], [0.9, 0.99]], index=["yes", "no"], columns=["yes", "no"])
    for s in (
        PRIOR.sensitivity("lung", "smoke"),
        TREE.sensitivity("lung", "smoke"),
        PRIOR.sensitivity("smoke", "lung").reversed(smoke, lung),
        PRIOR.sensitivity("lung", "lung") @ PRIOR.sensitivity("lung", "smoke"),
        Sensitivity.from_conditional(table),
    ):
        assert s.update(change)[0] == pytest.approx(0.09 * change["yes"])
        assert_allclose(s.conditional(lung, smoke), table)


def test_evidence_from_a_network_with_its_states_in_another_order_keeps_its_meaning():
    for piece in (single("y", "n").weigh("a", [4, 1]), single("y", "n").observe("a", "y")):
        assert single("n", "y").given(piece.evidence)["a"]["y"] == piece["a"]["y"]
        with pytest.raises(InvalidArgument, match="other states"):
            single("high", "low").given(piece.evidence)


def test_what_one_function_returns_the_others_take(tmp_path):
    seen = PRIOR.observe("xray", "yes")
    explanation = sensiviz.most_probable_explanation(seen)
    assert PRIOR.given(explanation).findings == explanation["state"].to_dict()
    assert TREE.given(seen.evidence) == TREE.given(seen) == TREE.instantiate("xray", "yes")
    with pytest.raises(InvalidArgument, match="observations only"):
        TREE.query("lung", AFTER.evidence)
    assert sensiviz.influences(seen, "lung").shape == (1, 1)
    assert len(sensiviz.influences(seen, sensiviz.value_of_findings(seen, "lung").head(3))) == 3
    row = sensiviz.parameter_sensitivities(seen, "lung").iloc[0]
    assert sensiviz.parameter_curve(seen, "lung", row).equals(
        sensiviz.parameter_curve(seen, "lung", row.name)
    )
    assert PRIOR.shift("lung", sensiviz.compare({"x": seen}).loc["lung"])["lung"]["yes"] == pytest.approx(
        0.4887, abs=1e-4
    )
    sensiviz.save(ASIA, tmp_path / "a.json", evidence=seen.findings, scenarios={"after": AFTER})
    sensiviz.save(document := sensiviz.load_document(tmp_path / "a.json"), tmp_path / "b.json")
    assert sensiviz.load_document(tmp_path / "b.json") == document
    again = infer(document.network).given(document.scenarios["after"])
    assert sensiviz.compare({"ours": AFTER, "saved": again}).T.diff().abs().max().max() < 1e-15


def test_our_values_can_be_copied_compared_and_pickled():
    def values(state):
        beliefs, tree = PRIOR.intervene("smoke", state).observe("xray", state), TREE.given({"xray": state})
        node = Node("a", ("y", "n"), (), [0.5, 0.5], titles={"y": state})
        found = [beliefs, beliefs.evidence, beliefs.findings, beliefs.sensitivity("lung", "dysp"), node]
        return [*found, Network([node]), tree, tree.findings, tree.approximate("lung")]

    for value, twin, other in zip(values("yes"), values("yes"), values("no"), strict=True):
        for same in (twin, copy.copy(value), copy.deepcopy(value), pickle.loads(pickle.dumps(value))):
            assert (same == value, same != other, same != "text") == (True, True, True)
            assert isinstance(value, dict) or hash(same) == hash(value)
    assert_allclose(pickle.loads(pickle.dumps(AFTER))["lung"], AFTER["lung"])
    assert not pickle.loads(pickle.dumps(ASIA))["lung"].table.flags.writeable
    with pytest.raises(TypeError):
        AFTER.evidence["lung"] = None
    for error in (sensiviz.FormatError("Bad.", 3), sensiviz.ImpossibleEvidence(AFTER.evidence)):
        again = pickle.loads(pickle.dumps(error))
        assert (str(again), vars(again)) == (str(error), vars(error))


JUNK = [
    *(None, True, -1, 2.5, 10**400, np.nan, np.inf, pd.NA, 1j, "", "junk", "a\0b", b"junk", object(), len),
    *([], [None], [[1], [1, 2]], ["junk"], [{"a": 1}], (1, 2, 3), {1, 2}, {}, {"junk": None}, {None: [1]}),
    *({"lung": {"a": 1}}, np.zeros(()), np.zeros((2, 2, 2)), np.zeros((2, 0)), np.array(["a", "b"])),
    *([np.inf, -np.inf], [1e308, 1e308], pd.Series([]), pd.Series(["a", None]), pd.DataFrame(), slice(1)),
    *(
        pd.DataFrame({"a": [1, 2], "b": ["x", "y"]}),
        ASIA,
        ASIA["lung"],
        PRIOR,
        TREE,
        PRIOR.sensitivity("tub", "asia"),
    ),
]
GOOD = {
    **dict.fromkeys(["beliefs", "before", "after"], AFTER),
    **dict.fromkeys(["node", "target"], "lung"),
    **dict.fromkeys(["likelihood", "probabilities", "p_i", "p_j", "p"], (0.4, 0.6)),
    **dict.fromkeys(["evidence", "findings", "event"], {"xray": "yes"}),  # noqa: RUF024
    **dict.fromkeys(["k", "i", "start"], 0),
    **dict.fromkeys(["j", "end", "rank"], 1),
    **{"network": ASIA, "source": "smoke", "state": "yes", "value": "yes", "states": ["yes"], "goal": 0.5},
    **{"entry": ("smoke", "", "yes"), "scenarios": {"one": AFTER}, "name": "asia", "path": "asia.json"},
    **{"conditional": [[0.9, 0.2], [0.1, 0.8]], "q": [[1, -1]], "r": [[0.1, -0.1]], "change_j": [0.1, -0.1]},
    **{"other": PRIOR.sensitivity("smoke", "lung"), "message": "Text.", "_given": None},
    **{"first": "smoke", "second": "tub", "model": None, "bn": None, "decision": "lung", "user": "It"},
    **{"cases": pd.DataFrame({"smoke": ["yes", "no"], "lung": ["no", "no"]}), "count": 2},
}
OWN = {
    Node: {"states": ["y", "n"], "parents": ["p"], "table": [[0.4, 0.6]]},
    sensiviz.Decision: {"states": ["y", "n"]},
    sensiviz.Utility: {"parents": ["p"], "table": [1, 2]},
    Network: {"nodes": [ASIA["asia"]]},
}
INTERNAL = ("between", "forced_tables", "log_rests", "shown_state")


def calls():
    for name in sensiviz.__all__:
        yield name, getattr(sensiviz, name)
    for value in (AFTER, TREE, ASIA, ASIA["lung"], PRIOR.sensitivity("lung", "smoke")):
        for name, method in inspect.getmembers(type(value), inspect.isroutine):
            is_public = name[0] != "_" or name in ("__getitem__", "__contains__", "__matmul__")
            if is_public and callable(method) and name not in INTERNAL:
                yield f"{type(value).__name__}.{name}", getattr(value, name)


CALLS = {
    name: call for name, call in calls() if not inspect.isclass(call) or inspect.isfunction(call.__init__)
}


@pytest.mark.parametrize("call", CALLS.values(), ids=CALLS)
def test_a_wrong_type_gets_an_answer_or_one_of_our_errors(call, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    sensiviz.save(ASIA, "asia.json")
    parameters = inspect.signature(call).parameters
    known = GOOD | (OWN.get(call, {}) if inspect.isclass(call) else {})
    many = [name for name, each in parameters.items() if each.kind in (each.VAR_POSITIONAL, each.VAR_KEYWORD)]
    needed = [name for name, each in parameters.items() if each.default is each.empty and name not in many]
    good = {name: known[name] for name in needed}
    bare = []
    for name in parameters:
        for junk in (
            each for each in JUNK if each is not len or name != "progress"
        ):  # its own error is right
            try:
                call(junk, junk) if name in many and name != "_" else call(**good | {name: junk})
            except (SensivizError, FileNotFoundError, IsADirectoryError) as error:
                assert len(str(error)) < 600  # noqa: PT017
            except Exception as error:
                bare.append((name, repr(junk)[:30], repr(error)[:80]))
    assert bare == []
