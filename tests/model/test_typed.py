"""Numbers as people type them, in Python and in the browser alike."""

import json
import re

import numpy as np
import pytest

from sensiviz import InvalidArgument, Network, Node, save, typed
from sensiviz.cli import main
from tests import node

CASES = [
    *(
        ("probability", text, 0.3)
        for text in ("30%", "30", "0.3", "0,3", " 30 % ", "%30", "３０％", "٣٠٪", "3e1")
    ),
    ("probability", "2,5", 0.025),
    ("probability", "0.3%", 0.003),
    ("probability", "1", 0.01),
    *(("probability", text, "not a number") for text in ("1 0", "-3", "", "nan", "0x10", "1,000.5", "1_0")),
    ("probability", "3О", r"U\+041E"),
    ("probability", "101", "more than 100%"),
    ("distribution", ["0.3", "0.7"], [0.3, 0.7]),
    ("distribution", ["30%", "0,7"], [0.3, 0.7]),
    ("distribution", ["0.5", "99.5"], [0.005, 0.995]),
    ("distribution", ["1", "0"], [1, 0]),
    ("distribution", ["1", "99"], [0.01, 0.99]),
    ("distribution", ["33", "33", "33"], [0.33] * 3),
    ("distribution", ["50", "49"], "99%"),
    ("likelihoods", ["30%", "0,5"], [0.3, 0.5]),
    ("likelihoods", ["4", "1"], [4, 1]),
    ("likelihoods", ["1,000", "1"], "could be 1 or 1000"),
    ("likelihoods", ["30%", "70"], "no % sign"),
]


def in_python(function, given):
    try:
        return getattr(typed, function)(given)
    except InvalidArgument as error:
        return str(error)


def in_the_browser(cases):
    return node.run("base/typed.js", "([name, given]) => js[name](given)", cases)


def test_the_rule():
    theirs = in_the_browser([case[:2] for case in CASES])
    for (function, given, expected), other in zip(CASES, theirs, strict=True):
        for found in (in_python(function, given), other):
            assert re.search(expected, found) if isinstance(expected, str) else found == expected, given


def test_the_two_agree_on_anything():
    rng = np.random.default_rng(0)
    parts = ["0", "1", "5", "33", "50", "100", "0.5", ".", ",", "%", " ", "e", "-", "٥", "\u00a0", "000"]
    texts = [["".join(rng.choice(parts, rng.integers(1, 4))) for _ in "ab"] for _ in range(1500)]
    cases = [(name, pair) for pair in texts for name in ("distribution", "likelihoods")]
    cases += [("probability", pair[0]) for pair in texts]
    taken = 0
    for case, theirs in zip(cases, in_the_browser(cases), strict=True):
        ours = in_python(*case)
        taken += not isinstance(ours, str)
        assert isinstance(theirs, str) if isinstance(ours, str) else theirs == pytest.approx(ours), case
    assert taken > 500


@pytest.fixture
def query(tmp_path, capsys):
    depth = Node("depth", ("(0, 5]", "(5, 10]", "1,000"), (), [0.2, 0.3, 0.5], titles={"1,000": "Deep"})
    others = [
        Node(name, ("a", "A", "a,A", "b"), (), [0.25] * 4, label)
        for name, label in [("x", "The x"), ("X", "")]
    ]
    save(Network([depth, *others]), path := tmp_path / "n.json")

    def run(*arguments):
        status, (out, err) = main(["query", str(path), *arguments, "--json"]), capsys.readouterr()
        return (
            (status, err) if status else {n: [*p.values()] for n, p in json.loads(out)["marginals"].items()}
        )

    return run


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        (["-e", "DEPTH = (5, 10]"], [0, 1, 0]),
        (["--do", "depth=deep"], [0, 0, 1]),
        (["--exclude", "depth=(0, 5],1,000"], [0, 1, 0]),
        (["--exclude", "depth=(0, 5]", "--exclude", "depth=1,000"], [0, 1, 0]),
        (["--set", "depth=30%, 20%,50%"], [0.3, 0.2, 0.5]),
        (["--set", "depth=30,20,50"], [0.3, 0.2, 0.5]),
        (["--set", "depth=30,5;19,5;50"], [0.305, 0.195, 0.5]),
        (["--likelihood", "depth=50%,0,20%"], [0.5, 0, 0.5]),
    ],
)
def test_the_command_line_takes_names_and_numbers_as_typed(query, arguments, expected):
    assert query(*arguments)["depth"] == pytest.approx(expected)


def test_another_letter_case_counts_only_where_one_name_fits(query):
    found = query("-e", "X=A", "the X=B")
    assert (found["x"], found["X"]) == ([0, 0, 0, 1], [0, 1, 0, 0])
    assert "more than one list" in query("--exclude", "x=a,A,b")[1]


def test_exit_statuses(query):
    assert [query("-e", text)[0] for text in ("nowhere=a", "x=c", "x")] == [1, 1, 2]


def test_a_sample_stands_for_a_file_unless_one_has_its_name(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main(["query", "-e", "xray=yes", "Asia"]) == main(["convert", "sprinkler", "s.bifxml"]) == 0
    assert "48.9%" in capsys.readouterr().out
    (tmp_path / "s.bifxml").rename("asia")
    assert (main(["query", "asia"]), main(["query", "asai"])) == (0, 1)
    out, err = capsys.readouterr()
    assert "cloudy" in out
    assert "Did you mean 'asia'" in err
