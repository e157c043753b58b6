"""What the browser keeps, as the server writes and reads it."""

import copy
import gc
import json
import weakref

import pytest

from sensiviz import Network
from sensiviz.formats.document import Document, write_json
from sensiviz.ui.edit import page as edit
from sensiviz.ui.visitors.visitor import Visitor
from tests.oracle import binary
from tests.ui.test_serving import SPRINKLER

FILES = {"f1": SPRINKLER, "f2": write_json(Document(Network([binary("a", [], 0.25)], "Mine"))).encode()}
VERSION_1 = json.loads("""{"version": 1, "current": "upload 1", "networks": [
 {"key": "asia", "title": "Asia chest clinic", "file": null, "about": "Asia chest clinic: 1 finding",
  "subject": "s0", "evidence": [["xray", "observe", "yes"]], "scenarios": {}, "target": ["lung", "no"],
  "centre": null, "cards": []},
 {"key": "upload 1", "title": "s.bif", "file": {"id": "f1", "name": "s.bif", "encoding": null},
  "about": "s.bif: 1 finding, 1 scenario and moved cards", "subject": "s1",
  "evidence": [["wet", "weigh", {"yes": 4, "no": 1}]],
  "scenarios": {"Hose": [["sprinkler", "intervene", "yes"]]},
  "target": ["rain", "yes"], "centre": null, "cards": [[null, {"cloudy": [-200.5, 30]}]]},
 {"key": "draft", "title": "Mine (not saved)", "file": {"id": "f2", "name": "", "encoding": null},
  "about": "Mine (not saved)", "unsaved": true, "subject": "s2", "evidence": [], "scenarios": {},
  "target": ["a", "yes"], "centre": null, "cards": []},
 {"key": "file:Elsewhere", "title": "Elsewhere", "file": null, "about": "Elsewhere: 1 finding",
  "evidence": [["x", "observe", "y"]]}],
 "lessons": {"finished": ["asia-example-1"], "about": "Lessons: 1 lesson finished", "open": {
  "names": {"lesson": "explaining-away"}, "network": "", "title": "Explaining away", "step": 2,
  "phase": "explain", "prediction": "down", "marks": [false, true]}}}""")


def resumed(desk, link=None, files=FILES):
    visitor = Visitor({})
    visitor.open_wanted()
    visitor.resume(desk, link or {}, files)
    return visitor


def choose(visitor, key, files=FILES):
    visitor.networks.wanted = key
    visitor.open_wanted(files)
    return visitor.exploration


@pytest.mark.parametrize("rounds", [0, 1])
def test_a_desk_of_version_1_opens_whole_and_is_written_whole(rounds):
    visitor = resumed(VERSION_1)
    for _ in range(rounds):
        visitor = resumed(json.loads(json.dumps(visitor.desk())))
    work = visitor.exploration
    assert work.beliefs["wet"]["yes"] == pytest.approx(4 * 0.6471 / (4 * 0.6471 + 0.3529))
    assert (work.id, work.target, work.positions()["cloudy"]) == ("s1", "rain", (-200.5, 30))
    assert work.beliefs.given(work.scenarios["Hose"]).cut == {"sprinkler"}
    assert (choose(visitor, "asia").beliefs.findings, visitor.exploration.target_state) == (
        {"xray": "yes"},
        "no",
    )
    assert choose(visitor, "draft").beliefs["a"]["yes"] == 0.25
    visitor.networks.watch_draft()
    assert visitor.networks.draft.unsaved
    visitor.learner.follow_link(visitor.exploration.beliefs, "draft")
    course = visitor.learner.course
    assert (course.index, course.phase, course.marks) == (1, "explain", {0: False, 1: True})
    assert visitor.learner.finished == {"asia-example-1"}
    assert VERSION_1["networks"][-1] in visitor.desk()["networks"]
    assert visitor.messages.last.text == ""


def test_a_file_is_asked_for_when_it_is_chosen_and_a_lost_one_is_told_of():
    visitor = resumed(VERSION_1, {"v": ["1"], "net": ["burglary"]}, {})
    choose(visitor, "draft", {})
    assert (visitor.networks.current, visitor.networks.lacking.id) == ("burglary", "f2")
    visitor.open_wanted({"f2": None})
    assert "no longer has the file" in visitor.messages.last.text
    assert ("draft" in visitor.networks.titles, visitor.networks.draft.unsaved) == (False, False)


def test_a_draft_that_was_kept_is_not_replaced_unasked():
    visitor = resumed(VERSION_1)
    edit.act(visitor, {"type": "edit", "change": "add node", "text": "New"})
    assert "Save or discard" in visitor.networks.draft.fault["text"]


def paths(value, path=()):
    yield path
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield from paths(value[key], (*path, key))


def test_damage_anywhere_in_a_desk_leaves_a_working_visitor():
    for k, (*way, last) in enumerate(list(paths(VERSION_1))[1:]):
        for junk in [None, "?", [[]], {"a": 1}, -1e300, 7][k % 2 :: 2]:
            part = desk = copy.deepcopy(VERSION_1)
            for key in way:
                part = part[key]
            part[last] = junk
            visitor = resumed(desk)
            with visitor.reporting():
                visitor.learner.follow_link(visitor.exploration.beliefs, "")
            assert choose(visitor, "asia").network.name == "Asia chest clinic"
            assert json.loads(json.dumps(visitor.desk(), allow_nan=False))["current"] == "asia"
    assert "later Sensiviz" in resumed({"version": 2}).messages.last.text


def test_a_quiz_does_not_keep_a_closed_upload_alive():
    visitor = Visitor({})
    visitor.open_upload(SPRINKLER + b"// only here", "first.bif", None)
    visitor.learner.open_quiz("1", visitor.exploration.beliefs)
    first = weakref.ref(visitor.exploration.network)
    for k in range(3):
        visitor.open_upload(SPRINKLER, f"{k}.bif", None)
    gc.collect()
    assert first() is None


def test_an_address_that_would_be_too_long_is_left_out_with_a_word():
    visitor = Visitor({})
    visitor.open_wanted()
    assert visitor.address()
    visitor.exploration.target_state = "x" * 7000
    assert (visitor.address(), "too many for a link" in visitor.messages.last.text) == ("", True)


def test_an_older_upload_that_has_work_on_it_stays_in_the_list():
    visitor = Visitor({})
    visitor.open_upload(SPRINKLER, "worked.bif", None)
    key, file = visitor.networks.current, next(iter(visitor.parcels)).id
    visitor.exploration.change(visitor.exploration.beliefs.observe("wet", "yes"))
    for k in range(4):
        visitor.open_upload(SPRINKLER, f"{k}.bif", None)
    assert [t for t in visitor.networks.titles.values() if ".bif" in t] == [
        "worked.bif",
        "1.bif",
        "2.bif",
        "3.bif",
    ]
    assert visitor.networks.entries[key].opened is None
    work = choose(visitor, key, {file: SPRINKLER})
    assert work.beliefs.findings == {"wet": "yes"}
    work.revisit(back=True)
    assert work.beliefs.findings == {}


def test_kept_cases_come_back_with_their_corrections():
    kept = json.loads("""{"title": "a.csv", "about": "Cases: a.csv", "file": {"id": "f3", "name": "a.csv",
     "encoding": null}, "corrections": {"nodes": {"b": null}, "values": {"a": {"1": "yes"}}, "bins": {},
     "counts": "n"}}""")
    visitor = resumed(VERSION_1 | {"cases": kept}, files=FILES | {"f3": b"a,b,n\n1,x,2\n"})
    assert [(c.use, *c.states) for c in visitor.casebook.columns(None)] == [
        ("node", "yes"),
        ("none",),
        ("count",),
    ]
    assert visitor.desk()["cases"] == kept
    assert "no longer has the file" in resumed(VERSION_1 | {"cases": kept}).messages.last.text
