"""What the canvas is told of a decision network, what it makes of that, and the page's own solver."""

import json

import numpy as np
import pytest

import sensiviz
from sensiviz import InvalidArgument, editing, infer, load, sample
from sensiviz.decisions import drawn
from sensiviz.explorer import actions
from sensiviz.explorer.exploration import Exploration
from sensiviz.explorer.frame import frame
from sensiviz.explorer.inspection import inspection
from sensiviz.wording import utility
from tests import node
from tests.decisions.diagrams import REPAIR, random_diagram
from tests.shared import shared, shared_json
from tests.standalone.test_engine import hold, random_action

NAMES = ["umbrella", "oil_wildcatter", "asia_treatment"]


def story(before, after):
    work = Exploration(before)
    work.change(after)
    [told] = node.run(
        "flows/story.js flows/change.js", "(s) => js.story(new js.Change(s))", [frame(work)["spread"]]
    )
    return told


def test_a_changed_choice_is_told_first():
    prior = infer(REPAIR)
    assert story(prior, prior.observe("alarm", "yes"))[:2] == [
        "Observing alarm = yes made “repair” the best option for act (−30 against −69.23), in place of "
        "“leave”.",
        "The expected utility fell from −20 to −30.",
    ]
    assert story(prior, prior.observe("act", "repair")) == [
        "After choosing “repair” for act, the expected utility fell from −20 to −30."
    ]
    assert "“repair” and “leave” tie for act" in story(prior, prior.shift("fault", [0.3, 0.7]))[0]


def test_utilities_are_rounded_alike_in_both_languages():
    values = [0, -1e-12, 22.5, -69.2307, 0.012345, 999.96, 1234567.8, 2.675, -1e100, 99.996]
    assert node.run("base/format.js", "js.utility", values) == [*map(utility, values)]


DRAG = """([column, p, choices]) => ({
  bars: js.givenAt(column, p).map((rows) => rows.map((row) => row.reduce((all, x, k) => all + x * p[k], 0))),
  choices: js.choicesAt(column, p, choices),
})"""


@pytest.mark.parametrize("name", NAMES)
def test_a_drag_gives_what_its_release_will(name):
    work, rng = Exploration(infer(sample(name))), np.random.default_rng(0)
    prior, tried = work.beliefs, 0
    for source in prior.marginals():
        actions.act(work, {"type": "approach", "node": source})
        column = actions.show(work).data["columns"][-1]
        for k, t in zip(rng.integers(len(prior[source]), size=6), rng.random(6), strict=True):
            if "strategies" in column:
                p = prior[source].to_numpy() * (1 - t) / (1 - prior[source].iloc[k])
                p[k], tried = t, tried + 1
                [found] = node.run(
                    "choices/strategies.js", DRAG, [[column, p.tolist(), frame(work)["choices"]]]
                )
                after = prior.shift(source, p)
                assert found["choices"]["utility"] == pytest.approx(after.expected_utility)
                for each in found["choices"]["decisions"]:
                    assert each["values"] == pytest.approx(after.options(each["name"]).tolist())
                for card, bars in zip(work.scene.nodes, found["bars"], strict=True):
                    assert bars == pytest.approx(drawn(after).marginals()[card], abs=1e-8)
    assert tried


def test_the_mark_is_where_the_choice_flips():
    work = Exploration(infer(REPAIR))
    actions.act(work, {"type": "approach", "node": "fault"})
    find = "(column) => js.turningPoints(column, [0, 1], [1, 0], 1e-9)"
    assert node.run("choices/strategies.js", find, actions.show(work).data["columns"]) == [
        [pytest.approx(0.3)]
    ]


def test_a_title_shows_the_policy():
    table = inspection(infer(sample("umbrella")), ("umbrella",))["table"]
    assert table["rows"] == [["sunny", "leave it"], ["cloudy", "leave it"], ["rainy", "take it"]]


def sensible_action(rng, work):
    while True:
        action = random_action(rng, work, [name for name in work.network if work.network[name].states])
        is_decision = action["node"] in work.network.decisions
        if action["type"] != "approach" and not (
            is_decision and action["type"] in ("exclude", "weigh", "shift")
        ):
            return action


def test_the_page_solves_as_python_does():
    rng = np.random.default_rng(3)
    for network in [*map(sample, NAMES), *(random_diagram(rng) for _ in range(15))]:
        hold(infer(network), lambda work: sensible_action(rng, work), 20)


@pytest.mark.parametrize("name", NAMES)
def test_a_drag_on_the_page_gives_what_its_release_will(name):
    prior = infer(sample(name))
    source = prior.network.nodes[0] if name != "oil_wildcatter" else "oil"
    held = json.loads(sensiviz.show(prior).html.partition('id="contents">')[2].partition("</script>")[0])
    rest = prior[source].to_numpy()[1:]
    wanted = [[t, *((1 - t) * rest / rest.sum())] for t in (0.03, 0.3, 0.55, 0.7, 0.97)]
    drag = """([contents, node, p]) => {
      const work = new js.Work(contents);
      work.act({ type: "approach", node });
      return js.choicesAt(work.update().columns[0], p, work.update().frame.choices);
    }"""
    found = node.run("local/work.js choices/strategies.js", drag, [[held, source, p] for p in wanted])
    for p, choices in zip(wanted, found, strict=True):
        for each in choices["decisions"]:
            assert each["values"] == pytest.approx(prior.shift(source, p).options(each["name"]).tolist())


def test_every_shared_diagram_is_shown_and_plotted_and_a_page_is_never_stale():
    for name in shared_json("decisions/expected.json"):
        prior = infer(load(shared(f"decisions/{name}")))
        work, first = (
            Exploration(prior),
            prior.network[prior.network.decisions[0]] if prior.network.decisions else None,
        )
        if first:
            actions.act(work, {"type": "observe", "node": first.name, "state": first.states[-1]})
        for each in prior.network:
            for action in ({"type": "approach", "node": each}, {"type": "select", "nodes": [each]}):
                actions.act(work, action)
            assert json.dumps(actions.show(work).sent(), allow_nan=False)
        assert sensiviz.plot(work.beliefs, prior).data
        if any(np.isinf(prior.network[u].table).any() for u in prior.network.utilities):
            with pytest.raises(InvalidArgument, match="cannot solve this decision network again"):
                sensiviz.show(prior)


def test_a_decision_network_is_built_by_edits():
    network = editing.add_node(sensiviz.Network(REPAIR.values()[:2]), "act", "decision")
    network = editing.add_node(network, "cost", "utility")
    for parent, child in (("act", "cost"), ("fault", "cost"), ("alarm", "act")):
        network = editing.add_arc(network, parent, child)
    network = editing.set_table(network, "cost", [[-30], [-30], [-100], [0]])
    assert infer(network).expected_utility == pytest.approx(-9.8)
    assert editing.add_node(network, "later", "decision")["later"].parents == ("act",)
    assert len(infer(editing.add_state(network, "act", "wait")).options("act")) == 3
    gaps = editing.set_table(network, "cost", [[-30], [None], [-100], [0]])
    assert editing.remove_arc(gaps, "fault", "cost", np.array([0.2, 0.8]))["cost"].table.tolist() == [
        -30,
        -20,
    ]
    assert editing.remove_state(editing.rename_node(network, "act", "do"), "do", 0)["cost"].parents == (
        "do",
        "fault",
    )
    with pytest.raises(InvalidArgument, match="no arrow can leave it"):
        editing.add_arc(network, "cost", "alarm")
