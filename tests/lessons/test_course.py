"""The first course: its figures, a student's answers, the working, and the site."""

import csv
import io
import re
from math import prod

import numpy as np
import pytest

from sensiviz import ImpossibleEvidence, infer, sample
from sensiviz.cli import main
from sensiviz.explorer import actions
from sensiviz.explorer.exploration import Exploration
from sensiviz.explorer.learn.tables import people_tables
from sensiviz.explorer.working import working
from sensiviz.lessons import shelf
from sensiviz.samples import SAMPLES
from sensiviz.wording import movement, percent
from tests import node, oracle
from tests.lessons.test_lessons import OWN, Student


def test_base_rates_counts_people():
    lesson = shelf.lesson("base-rates")
    first, second = (people_tables(lesson.prior, step)[1] for step in lesson.steps[1:3])
    assert first["table"]["rows"] == [["ill", "100", "90", "10"], ["healthy", "9,900", "990", "8,910"]]
    assert first["note"].startswith("Of the 1,080 with First test = positive, 90 have")
    assert second["table"]["rows"] == [["ill", "90", "81", "9"], ["healthy", "990", "99", "891"]]
    assert "81 who are ill and 99 who are healthy" in lesson.steps[2].explain
    assert lesson.steps[3].after == pytest.approx(0.01)


def test_the_decision_lesson_has_the_figures_of_the_arithmetic():
    steps = shelf.lesson("is-the-test-worth-it").steps
    assert "flips at 30.0%" in steps[1].explain
    assert "from −20 to −14.8" in steps[2].explain
    assert "would have added 14 to that −20." in steps[2].explain
    assert "at only 15.5%" in steps[3].explain


def test_the_first_answers_are_handed_in_as_text():
    student = Student("v=1&lesson=base-rates")
    for action in ({"answer": "down"}, None, {"answer": "up"}):
        student.act(type="predict", **action) if action else student.act(type="back")
    shown = student.shown
    shown["outline"]["title"] = '=1+"1"'
    [text] = node.run("learn/course.js", "js.answerSheet", [shown])
    rows = list(csv.reader(io.StringIO(text)))
    assert [rows[1][0], *rows[1][4:], rows[2][5]] == ['\'=1+"1"', "down", "wrong", "skipped"]
    assert "If you observe Health = ill" in rows[1][3]


def test_the_working_of_a_positive_test():
    lesson = shelf.lesson("base-rates")
    found = working(lesson.prior.observe("first", "positive"), "ill")
    assert found["table"]["rows"] == [["ill", "0.01 × 0.9", "0.009"], ["healthy", "0.99 × 0.1", "0.099"]]
    assert ("formula", "P(Health = ill | findings) = 0.009 ÷ 0.108 = 8.3%") in found["after"]
    assert "Second test would sum to 1" in found["before"][1][1]
    plant = infer(sample("houseplant"))
    many = plant.given({n.name: n.states[0] for n in plant.network.values()[-3:]})
    assert "too long to read" in working(many, plant.network.nodes[0])["before"][0][1]


def test_the_working_ends_in_the_engines_posterior_for_every_kind_of_evidence():
    rng, checked = np.random.default_rng(0), 0
    for _ in range(60):
        beliefs = infer(network := oracle.random_network(rng, 5))
        target, *others = network.values()
        try:
            for each, kind in zip(others, rng.permutation(4), strict=False):
                state, weights = each.states[0], rng.random(len(each.states))
                beliefs = [beliefs.observe, beliefs.intervene, beliefs.weigh, lambda *_, b=beliefs: b][kind](
                    each.name, weights if kind == 2 else state
                )
        except ImpossibleEvidence:
            continue
        if (found := working(beliefs, target.name))["table"]:
            checked += 1
            ends = [text.rpartition("= ")[2] for kind, text in found["after"] if kind == "formula"]
            assert ends[-len(target.states) :] == [*map(percent, beliefs[target.name].round(14))]
            for *_, factors, value in found["table"]["rows"]:
                assert prod(map(float, factors.split(" × "))) == pytest.approx(float(value), rel=3e-3)
    assert checked > 30


def test_the_site_has_every_page_and_replaces_nothing_of_anothers(tmp_path, capsys):
    assert main(["export", "--course", str(tmp_path / "site")]) == 0
    links = re.findall(
        r'href="([\w-]+)\.html"', (tmp_path / "site" / "index.html").read_text(encoding="utf-8")
    )
    assert links == [*shelf.NAMES, *SAMPLES]
    assert {path.stem for path in (tmp_path / "site").iterdir()} == {*links, "index"}
    (tmp_path / "index.html").write_text("Mine")
    assert main(["export", "--course", str(tmp_path)]) == 2
    assert ((tmp_path / "index.html").read_text(), "not from Sensiviz" in capsys.readouterr().err) == (
        "Mine",
        True,
    )


def test_a_lesson_on_a_teachers_network_and_a_quiz_are_exported(tmp_path, capsys):
    (lesson := tmp_path / "mine.toml").write_text(OWN.replace('network = "sprinkler"', ""))
    page = tmp_path / "a.html"
    assert (main(["export", str(lesson), str(page)]), "--network" in capsys.readouterr().err) == (1, True)
    assert main(["export", str(lesson), str(page), "--network", "sprinkler"]) == 0
    assert "It rains on 50.0% of days" in page.read_text(encoding="utf-8")
    assert main(["export", "asia", str(page), "--quiz", "Week 3"]) == 0
    assert '"seed":"week 3"' in page.read_text(encoding="utf-8")


def test_taps_of_an_arrow_key_are_one_step_of_undo():
    work = Exploration(infer(sample("asia")))
    for name, p in (("smoke", 0.51), ("smoke", 0.52), ("lung", 0.1), ("lung", 0.2), ("lung", 0.3)):
        actions.act(work, {"type": "shift", "node": name, "numbers": [p, 1 - p], "byKey": True})
    actions.act(work, {"type": "undo"})
    assert (len(work.history.past), work.beliefs["smoke"]["yes"]) == (1, pytest.approx(0.52))


def test_a_change_says_when_its_rounded_figures_would_not_add_up():
    pairs = [(0.1004, 0.2006), (0.1, 0.2)]
    told = [
        "rose from 10.0% to 20.1% (+10.0 points before rounding)",
        "rose from 10.0% to 20.0% (+10.0 points)",
    ]
    assert (
        [movement(*pair) for pair in pairs]
        == node.run("base/format.js", "(p) => js.movement(...p)", pairs)
        == told
    )
