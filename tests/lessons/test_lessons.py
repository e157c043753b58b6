import base64
import re
from urllib.parse import parse_qs

import numpy as np
import pytest

import sensiviz
from sensiviz import FormatError, TooLarge, infer
from sensiviz.decisions import drawn
from sensiviz.explorer.learn.tables import paper_table
from sensiviz.lessons import shelf
from sensiviz.lessons.figures import Figures
from sensiviz.lessons.reading import lesson_text, read_lesson
from sensiviz.lessons.source import parts
from sensiviz.paths import APP_ROOT
from sensiviz.ui.learn import page
from sensiviz.ui.visitors.visitor import Visitor
from tests import node, oracle
from tests.shared import shared

MANUAL = (APP_ROOT / "docs" / "teaching.md").read_text(encoding="utf-8")
OWN = re.search(r"```toml\n(.*?)```", MANUAL, re.DOTALL)[1]

# Version 1 of the file, inside version 1 of its link. Both have to open in every later release.
FROZEN_LINK = (
    "v=1&step=1&text=eNo9jE0KwjAUhPfvFCErBQl4AC-hy9JFrKOGhiS8PBKl9O42RbKbn2-mgLOLQV3UmcSJx6b01bqgKUBq"
    "5LkFObELswdrGoYsSONIL1cQTIU04IusKd4zuMB0ujfVyvQ2vN32CJ-Ead8-Yg279_9-uR0aelL96LiqxT4FvGr6AayqO1E"
)


class Student:
    def __init__(self, query=""):
        self.visitor = Visitor(parse_qs(query))
        self.visitor.open_wanted()
        with self.visitor.reporting():
            self.visitor.learner.follow_link(
                self.visitor.exploration.beliefs, self.visitor.networks.link_name()
            )

    def act(self, **action):
        with self.visitor.reporting():
            [sent] = node.run("learn/course.js", "(given) => js.turn(...given)", [[self.shown, action]])
            page.act(self.visitor, self.visitor.exploration, sent)
        return self.shown

    @property
    def shown(self):
        update = page.show(self.visitor, self.visitor.exploration).sent()
        [stage] = node.run("learn/course.js", "js.stageOf", [update])
        return update | ({"stage": stage} if stage else {})

    @property
    def message(self):
        return self.visitor.messages.last.text


def by_hand(step, decisions=()):
    """The action that a student's click, menu or drag would send."""
    piece = step.end[step.node]
    numbers = list(piece.wanted or piece.likelihood)
    kind = "observe" if step.node in decisions else piece.kind
    return {"type": kind, "node": step.node, "state": "".join(piece.states), "numbers": numbers}


@pytest.mark.parametrize("name", shelf.NAMES)
def test_every_lesson_runs_to_its_end_and_agrees_with_enumeration(name):
    student, lesson = Student(f"v=1&lesson={name}"), shelf.lesson(name)
    network = lesson.prior.network
    for k, step in enumerate(lesson.steps):
        shown = student.shown
        assert (shown["stage"]["step"], shown["stage"]["phase"], shown["columns"]) == (k, "predict", [])
        assert shown["address"] == f"v=1&step={k + 1}&lesson={name}"
        watched, state = step.watched
        old, new = (
            enumerated(drawn(lesson.prior.given(pieces)).network, pieces, watched)[
                network[watched].index(state)
            ]
            for pieces in (step.start, step.end)
        )
        direction = "same" if abs(new - old) < 1e-12 else "up" if new > old else "down"
        student.act(type="predict", answer=new if step.question == "number" else direction)
        shown = student.act(**by_hand(step, network.decisions))
        assert shown["stage"]["verdict"]["right"]
        assert (step.before, step.after) == pytest.approx((old, new), abs=1e-12)
        assert shown["frame"]["marginals"][[card["name"] for card in shown["scene"]["cards"]].index(watched)][
            network[watched].index(state)
        ] == pytest.approx(new)
        assert shown["frame"]["spread"]
        assert "{" not in step.say + step.explain
        student.act(type="forward")
    assert f"You got {len(lesson.steps)} right" in student.shown["stage"]["prompt"]
    assert [entry["name"] for entry in student.act(type="close")["lessons"] if entry["finished"]] == [name]
    assert student.message == ""


def enumerated(network, pieces, wanted):
    forced = {name for name, piece in pieces.items() if piece.kind == "intervene"}
    cut = sensiviz.Network(
        oracle.binary(n.name, [], 0.5) if n.name in forced else n for n in network.values()
    )
    joint = oracle.joint(cut, {})
    for name, piece in pieces.items():
        joint = joint * np.reshape(piece.likelihood, [-1 if other == name else 1 for other in network])
    p = joint.sum(axis=tuple(k for k, other in enumerate(network) if other != wanted))
    return p / p.sum()


@pytest.mark.parametrize("name", shelf.NAMES)
def test_no_number_is_typed_into_a_lessons_text(name):
    for step in parts(shelf.source(name))[1]:
        text = step.values["say"] + step.values["explain"]
        assert not re.search(r"\d", re.sub(r"\{[^}]*\}|(Table|Teller) \d|\(1 − p\)", "", text))
        assert step.values.get("predict") == "number" or "expect" in step.values


def test_the_manual_lists_every_lesson():
    assert all(f"`{name}`" in MANUAL for name in shelf.NAMES)


def test_the_asia_lessons_have_the_papers_figures():
    first, second = shelf.lesson("asia-example-1"), shelf.lesson("asia-example-2")
    assert "= 0.01431." in first.steps[2].explain
    assert "0.000576" in first.steps[3].explain  # the paper's 5.8e-4
    assert "0.03515" in second.steps[1].explain
    assert round(second.steps[2].after, 2) == 0.68
    rows = {kind: paper_table(first.tree, kind)["table"]["rows"] for kind in ("distributions", "factors")}
    assert rows["distributions"][2][1].split()[::-1] == [
        "0.5210",
        "0.4141",
        "0.0055",
        "0.0044",
        "0.0235",
        "0.0315",
    ]
    name, r, q = rows["factors"][2]
    assert (name, q.split()[::-1]) == ("X₃ to X₄", ["−0.7071", "0.7071"])
    assert r.split()[::-1] == ["−0.8768", "−0.8768", "0.4384", "0.4384", "0.4384", "0.4384"]


def test_a_step_takes_only_its_own_action_until_it_is_done():
    student = Student("lesson=likelihood-against-set-probability&step=2")
    drag = {"type": "shift", "node": "xray", "numbers": [0.79, 0.21]}
    assert student.act(**drag)["frame"]["findings"] == []
    assert student.message == "Make your prediction first."
    student.act(type="predict", answer=0.9)
    for wrong in (drag | {"numbers": [0.5, 0.5]}, drag | {"type": "weigh"}, drag | {"node": "lung"}):
        assert student.act(**wrong)["stage"]["phase"] == "act"
        assert "asks you to set Positive X-ray to 80.0% yes" in student.message
    shown = student.act(**drag)
    assert shown["frame"]["findings"][0]["wanted"] == (0.8, 0.2)
    assert not shown["stage"]["verdict"]["right"]
    assert student.act(type="observe", node="tub", state="yes")["stage"]["strayed"]
    assert [finding["node"] for finding in student.act(type="forward")["frame"]["findings"]] == ["xray"]
    assert student.visitor.exploration.beliefs.evidence == {}


def test_the_manuals_lesson_opens_and_its_link_brings_it_back():
    student = Student()
    student.visitor.learner.open_file(OWN.encode("utf-16"), student.visitor.exploration.beliefs)
    address = student.shown["address"]
    assert (
        Student(address).shown["stage"]["lead"] == "It rains on 50.0% of days. This morning the grass is wet."
    )
    assert "cut short" in Student(address[:-9]).message


def test_a_version_1_link_and_file_still_open():
    assert Student(FROZEN_LINK).shown["stage"]["prompt"].startswith("Rain = yes stands at 70.8%.")


@pytest.mark.parametrize(
    ("query", "message"),
    [
        ("v=1&lesson=explaining", "Did you mean 'explaining-away'"),
        ("v=1&lesson=../lesson", "There is no lesson"),
        ("v=2&lesson=explaining-away", "version 2"),
        ("v=1&text=%E2%82%AC", "damaged"),
        ("v=1&net=alarm&quiz=7", "does not have"),
    ],
)
def test_a_bad_link_says_why_and_shows_the_shelf(query, message):
    student = Student(query)
    assert message in student.message
    assert "lessons" in student.shown


@pytest.mark.parametrize(
    ("old", "new", "line", "message"),
    [
        ("version = 1", "version = 2", 1, "of version 2"),
        ("version = 1\n", "", 1, "'version' is missing"),
        ('"Wet grass"', "Wet grass", 2, "Text needs quotes"),
        ('"Wet grass"', "“Wet grass”", 2, "left double quotation mark here is outside quotes"),
        ('"Wet grass"', '" "', 2, "title is empty"),
        ('network = "sprinkler"', 'network = "sprinkle"', 3, "Did you mean 'sprinkler'"),
        ('"sprinkler"\n', "'''\nnetwork a {}\nvariable b [\n'''\n", 5, "In the network: Expected '{'"),
        ('network = "sprinkler"', 'network = "mine.bif"', 3, "cannot name a file"),
        ("[[step]]", "[[steps]]", 5, "needs steps"),
        ("{P(rain=yes)}", '{P("rain"=yes)}', 6, "double quote goes between"),
        ("observe.wet", 'observe."Wet grass"', 7, "That is the label of 'wet'"),
        ("observe.wet", "observe.wett", 7, "In step 1: The network has no node 'wett'"),
        ('observe.wet = "yes"', "observe.wet = true", 7, "needs quotes"),
        ('observe.wet = "yes"', 'observe = "wet"', 7, "a node and its value"),
        ('observe.wet = "yes"', "set.wet = [0.5, 0.6]", 7, "must sum to 1"),
        ('observe.wet = "yes"', "likelihood.wet = [true, false]", 7, "as numbers"),
        ('observe.wet = "yes"\n', "", 5, "exactly one of observe"),
        ("predict =", "predicts =", 9, "Did you mean 'predict'"),
        ('"number"', '"numbers"', 9, "Did you mean 'number'"),
        ("observe.sprinkler", "observe.wet", 14, "In step 2: This changes no finding"),
        (
            'observe.sprinkler = "yes"',
            'given = {rain="no", wet="yes"}\nobserve.sprinkler = "no"',
            15,
            "cannot all",
        ),
        ('"down"', '"up"', 16, "the answer is 'down'"),
        ("{S(rain, sprinkler)}", "{S(rain)}", 19, r"\{S\(rain\)\}: S takes two nodes"),
        ("{S(rain, sprinkler)}", "{P(rain=maybe)}", 19, "no state 'maybe'"),
        ("{S(rain, sprinkler)}", "{V(rain) / S(rain, wet)}", 19, "divides by zero"),
        ("{after}", "{after", 18, "no partner"),
        ("{after}", "{__import__('os')}", 18, "A figure has a form such as"),
        ("[[step]]", "[step]", 12, "not valid TOML"),
    ],
)
def test_a_mistake_is_reported_with_its_place(old, new, line, message):
    assert old in OWN
    with pytest.raises(FormatError, match=message) as caught:
        read_lesson(OWN.replace(old, new))
    assert caught.value.line == line


def test_mutations_give_a_lesson_or_a_refusal():
    rng, outcomes = np.random.default_rng(0), set()
    values = ["1", "[]", "{}", '""', "[[1]]", "true", "1979-05-27", "nan", '[["asia"], 3]', "{a = {b = 1}}"]
    for text in (OWN, shelf.source("asia-example-1"), shelf.source("likelihood-against-set-probability")):
        lines = text.split("\n")
        for _ in range(120):
            k = rng.integers(len(lines))
            line = f"{lines[k].partition('=')[0]}= {rng.choice(values)}" if rng.random() < 0.8 else ""
            try:
                outcomes.add(type(read_lesson("\n".join([*lines[:k], line, *lines[k + 1 :]]))).__name__)
            except FormatError as error:
                outcomes.add(bool(error.line))
    assert outcomes == {"Lesson", True}


def test_a_lesson_may_borrow_the_open_network_and_quote_odd_names():
    nodes = [
        sensiviz.Node("a, (b)", ("<5", ">=5"), (), [0.25, 0.75]),
        oracle.binary("é", ["a, (b)"], 0.5, 0.1),
    ]
    text = """version = 1\ntitle = "<b>"\n[[step]]\nrule_out."a, (b)" = "<5"\nwatch."é" = "yes"
    say = '{{{P("a, (b)"=>=5)}}} {P(é=yes | do("a, (b)"=<5))}'
    [[step]]\nretract = "a, (b)"\nwatch."é" = "no" """
    lesson = read_lesson(text, infer(sensiviz.Network(nodes)))
    assert (lesson.steps[0].say, lesson.steps[1].direction, lesson.borrowed) == (
        "{75.0%} 50.0%",
        "down",
        True,
    )


def test_on_a_large_open_network_a_step_draws_its_trail_and_says_that_it_has_no_link():
    student = Student()
    student.visitor.open_upload(shared("networks/pigs.bif.gz").read_bytes(), "pigs.bif.gz", None)
    text = b'version = 1\ntitle = "Pigs"\n[[step]]\nobserve.p627350790 = "0"\nwatch.p50261091 = "0"'
    shown = student.act(type="file", name="pigs.toml", bytes=base64.b64encode(text).decode())
    assert "p82140988" in [card["name"] for card in shown["scene"]["cards"]]  # their common parent
    assert (shown["address"], "has no link" in student.message) == ("", True)


def test_the_starting_value_is_never_a_right_number():
    steps = [step for name in shelf.NAMES for step in shelf.lesson(name).steps if step.question == "number"]
    assert steps
    assert all(abs(step.before - step.answer) > step.margin for step in steps)


def test_figures_tell_before_from_after():
    prior = infer(sensiviz.sample("asia"))
    figures = Figures(
        prior, prior.observe("xray", "yes"), prior.given({"xray": "yes", "asia": "yes"}), ("lung", "yes")
    )
    text = "{P0(lung=yes)} {P(lung=yes)} {P'(lung=yes)} {change} {V0(smoke)} {L(dysp)}"
    assert figures.fill(text) == "5.5% 48.9% 37.1% −11.7 0.25 1"


def test_a_lesson_in_an_older_encoding_is_refused_and_not_misread():
    with pytest.raises(FormatError, match=r"Line 2: .* not in UTF-8"):
        lesson_text(OWN.replace("Wet grass", "젖은 잔디").encode("cp949"))


def test_a_huge_lesson_is_refused():
    with pytest.raises(TooLarge, match="100 kB"):
        lesson_text(b"#" * 100_001)
