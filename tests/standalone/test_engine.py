"""The browser's engine is held to Python's: the same actions give the same frames, refusals and columns."""

import json

import numpy as np
import pytest

from sensiviz import Network, SensivizError, infer, load, sample
from sensiviz.errors import ImpossibleEvidence
from sensiviz.evidence import clash_text
from sensiviz.explorer import actions
from sensiviz.explorer.columns import columns
from sensiviz.explorer.exploration import Exploration
from sensiviz.explorer.frame import frame, tracing
from sensiviz.lessons import shelf
from sensiviz.lessons.quiz import quiz
from sensiviz.standalone import contents
from tests import node, oracle
from tests.lessons.test_lessons import Student, by_hand
from tests.shared import shared

PLAY = """([contents, actions]) => {
  const work = new js.Work(contents);
  return actions.map((action) => {
    try {
      work.act(action);
    } catch (error) {
      if (error instanceof js.Refusal) return { refusal: error.message };
      throw error;
    }
    const { frame, columns } = work.update();
    return action.type === "approach" ? { column: columns.at(-1) } : { frame };
  });
}"""
KINDS = [*["observe"] * 4, *["intervene", "exclude", "weigh", "shift", "retract"] * 2, "clear", "approach"]
KINDS += ["undo", "redo", "keep", "switch", "retell"]


def random_action(rng, work, names=None):
    kind, known = rng.choice(KINDS), [*work.beliefs.evidence]
    each = work.network[rng.choice(known if known and rng.random() < 0.3 else names or work.network.nodes)]
    numbers = oracle.random_table(rng, (len(each.states),)).tolist()
    state, name = rng.choice(each.states), rng.choice(["", "Scenario 1", "b"])
    return {
        "type": kind,
        "node": each.name,
        "state": state,
        "states": [state],
        "numbers": numbers,
        "name": name,
    }


def answer(work, action):
    try:
        actions.act(work, action)
    except ImpossibleEvidence as error:
        return {"refusal": clash_text(work.network, error)}
    except SensivizError as error:
        return {"refusal": str(error)}
    if action["type"] == "approach":
        return {"column": next(column for column in columns(work) if column["node"] == action["node"])}
    return {"frame": frame(work) | tracing(work)()}


def assert_alike(found, expected, where=""):
    if isinstance(expected, dict):
        assert found.keys() == expected.keys(), where
        for key in expected.keys() - {"revision"}:
            pair = (sorted(each[key], key=str) if key == "ways" else each[key] for each in (found, expected))
            assert_alike(*pair, f"{where}.{key}")
    elif isinstance(expected, list):
        assert len(found) == len(expected), where
        for k, pair in enumerate(zip(found, expected, strict=True)):
            assert_alike(*pair, f"{where}[{k}]")
    elif isinstance(expected, float):
        assert abs(found - expected) < 1e-9, where
        assert ".marginals" not in where or (found == 0) == (expected == 0), where
    else:
        assert found == expected, where


def hold(beliefs, choose, count):
    """Returns Python's answers."""
    work = Exploration(beliefs)
    held, done, expected = json.loads(json.dumps(contents.of_exploration(work))), [], []
    for _ in range(count):
        done.append(json.loads(json.dumps(choose(work))))
        expected.append(json.loads(json.dumps(answer(work, done[-1]))))
    [found] = node.run("local/work.js local/evidence.js", PLAY, [[held, done]])
    for action, *pair in zip(done, found, expected, strict=True):
        assert_alike(*pair, f"after {action}: ")
    return expected


@pytest.mark.parametrize("seed", [0, 2, 3, 5])
def test_on_random_networks_with_zeros(seed):
    rng, answers = np.random.default_rng(seed), []
    for _ in range(10):
        network = oracle.with_ignored_arcs(rng, oracle.random_network(rng, 9))
        answers += hold(infer(network), lambda work: random_action(rng, work), 30)
    spreads = [each["frame"]["spread"] for each in answers if "frame" in each and each["frame"]["spread"]]
    assert any("cannot" in each.get("refusal", "") for each in answers)
    assert any(flow["rivalry"] for spread in spreads for flow in spread["flows"])


@pytest.mark.parametrize(
    "name", ["asia", "child", "alarm", "insurance", "hepar2", "win95pts", "andes", "pigs", "pathfinder"]
)
def test_on_the_shared_networks(name):
    rng, prior = np.random.default_rng(1), infer(load(shared(f"networks/{name}.bif.gz")))
    hold(prior, lambda work: random_action(rng, work), 30 if len(prior.network) < 100 else 6)


def test_hundreds_of_rare_findings_do_not_underflow():
    signs = [oracle.binary(f"s{k}", ["cause"], [1e-6, 2e-6][:: 1 if k % 2 else -1]) for k in range(301)]
    beliefs = infer(Network([oracle.binary("cause", [], 0.5), *signs])).given(
        {s.name: "yes" for s in signs[2:]}
    )
    clicks = iter([{"type": "observe", "node": f"s{k}", "state": "yes"} for k in (1, 0)])
    assert beliefs.log_evidence < -3000
    first, second = hold(beliefs, lambda _: next(clicks), 2)
    assert [each["frame"]["marginals"][0][0] for each in (first, second)] == pytest.approx([1 / 2, 2 / 3])


FOLLOW = """([contents, actions]) => {
  const work = new js.Work(contents);
  return actions.map((action) => {
    work.act(js.turn(work.update(), action));
    return { stage: js.stageOf(work.update()), frame: work.update().frame };
  });
}"""


@pytest.mark.parametrize("name", [*shelf.NAMES, "quiz"])
def test_a_lesson_goes_as_it_does_in_the_app(name):
    is_quiz = name == "quiz"
    lesson = quiz(infer(sample("houseplant")), "7") if is_quiz else shelf.lesson(name)
    student = Student("v=1&net=houseplant&quiz=7" if is_quiz else f"v=1&lesson={name}")
    done = []
    for step in lesson.steps:
        done += [
            {"type": "predict", "answer": step.answer},
            *[by_hand(step, lesson.prior.network.decisions)] * (not is_quiz),
            {"type": "forward"},
        ]
    done += [{"type": "back"}, {"type": "forward"}, {"type": "again"}]
    held = contents.of_lesson(lesson, "7" if is_quiz else None)
    [found] = node.run("local/work.js learn/course.js", FOLLOW, [[held, done]])
    for action, own in zip(done, found, strict=True):
        shown = json.loads(json.dumps(student.act(**action)))
        assert own["stage"] == shown["stage"] | {"next": None}
        for key in ("marginals", "spread", "findings"):
            assert_alike(own["frame"][key], shown["frame"][key], key)
