"""The sentences, the tooltips and the bars part of the way, as the browser makes them from a real change."""

import re

import numpy as np
import pytest

from sensiviz import Network, infer, load, sample
from sensiviz.analysis.spread import Spread
from sensiviz.editing import set_table
from sensiviz.explorer.change import message
from tests import node, oracle
from tests.analysis.test_flows import CANCELLING, diamond, random_changes
from tests.oracle import binary
from tests.shared import shared

MODULES = "flows/change.js flows/story.js flows/account.js"
READ = """(spread) => {
  const change = new js.Change(spread);
  const names = spread.nodes.map(({ name }) => name);
  const each = (work) => Object.fromEntries(names.slice(0, spread.told).map((name, k) => [name, work(k)]));
  const waves = [0, ...new Set(change.flows.map(({ wave }) => wave))];
  return {
    story: js.story(change),
    cards: each((k) => js.cardAccount(change, k).filter(Boolean)),
    arrows: change.flows.flatMap((flow) => js.flowAccount(change, flow).filter(Boolean)),
    bars: each((k) => waves.map((wave) => change.partWay(k, (flow) => Number(flow.wave <= wave)))),
    lit: each((k) => [...change.routesTo(k)].map(({ from, to }) => `${names[from]}>${names[to]}`)),
  };
}"""


def sent(before, after, cards=None):
    spread = Spread(before, after)
    return message(spread, cards or after.network.nodes, spread.routes())


def read(network, before, after):
    """Findings are states, or with `do ` before them forced."""
    prior = infer(sample(network) if isinstance(network, str) else network)

    def given(findings):
        beliefs = prior
        for name, state in findings.items():
            beliefs = (beliefs.intervene if state.startswith("do ") else beliefs.observe)(
                name, state.removeprefix("do ")
            )
        return beliefs

    return node.run(MODULES, READ, [sent(given(before), given(after))])[0]


def test_the_story_says_what_moved_most_by_which_way_and_where_routes_meet():
    assert read("asia", {}, {"xray": "yes"})["story"] == [
        "Observing Positive X-ray = yes moved TB or cancer most: “yes” rose from 6.5% to 57.6% "
        "(+51.1 points).",
        "The change got there directly, against the arrow, from effect to cause.",
        "Two routes add up at Short of breath: “yes” gets +19.0 points from TB or cancer and +1.5 from "
        "Bronchitis, +20.5 in all.",
    ]


def test_bronchitis_is_raised_by_one_route_and_explained_away_by_the_other():
    told = read("asia", {"dysp": "yes"}, {"dysp": "yes", "lung": "yes"})
    assert told["story"][2:] == [
        "Two routes pull against each other at Bronchitis: “yes” gets −29.3 points from Short of breath "
        "and +9.1 from Smoker, −20.1 in all, before rounding.",
        "Bronchitis = yes is explained away, as TB or cancer = yes now accounts better for "
        "Short of breath = yes.",
    ]
    rows = [(row["text"], round(100 * row["change"], 2)) for row in told["cards"]["bronc"][1:4]]
    assert rows == [("from Short of breath", -29.25), ("from Smoker", 9.14), ("Sum, before rounding", -20.12)]
    assert set(told["lit"]["bronc"]) == {
        "lung>smoke",
        "smoke>bronc",
        "lung>either",
        "either>dysp",
        "dysp>bronc",
    }
    assert told["cards"]["dysp"] == [
        "Short of breath does not move, but news from TB or cancer passes through it to Bronchitis."
    ]


WET, XRAY = {"wet": "yes"}, {"xray": "yes"}
EITHER_WILL_DO = diamond(1, 1, 1, 0, c=(0.9, 0.1))


@pytest.mark.parametrize(
    ("network", "before", "after", "words"),
    [
        (
            "asia",
            XRAY,
            XRAY | {"asia": "yes"},
            "37.1% (−11.7 points before rounding): it is explained away, as Tuberculosis",
        ),
        ("asia", XRAY, XRAY | {"asia": "no"}, "What is known of TB or cancer links its causes"),
        ("asia", {}, {"smoke": "yes"}, "because TB or cancer is a common effect that is not observed"),
        ("asia", XRAY, {}, "Retracting Positive X-ray = yes moved TB or cancer most: “yes” fell"),
        ("asia", XRAY, {"xray": "no"}, "Switching Positive X-ray from yes to no"),
        ("asia", XRAY | {"smoke": "no"}, {}, "Retracting 2 findings"),
        (
            "asia",
            {"either": "no"},
            {"either": "no", "tub": "no"},
            "no other node. It was certain either way.",
        ),
        ("burglary", {"alarm": "no"}, {"alarm": "no", "earthquake": "yes"}, "from 0.00601% to 0.00705%"),
        (
            "chain",
            {"x1": "yes"},
            {"x1": "yes", "x0": "no"},
            "because Teller 1 is observed and blocks the way",
        ),
        ("simpson", {}, {"treatment": "do open"}, "forcing Surgery says nothing about its causes"),
        ("simpson", {}, {"treatment": "keyhole"}, "+5.0 points from Stone size and −2.7 from Surgery"),
        ("sprinkler", WET, WET | {"rain": "yes"}, "Sprinkler on = yes is explained away"),
        ("sprinkler", WET, WET | {"sprinkler": "do yes"}, "withdrew the news that had gone up it to Cloudy"),
        ("sprinkler", WET | {"sprinkler": "do yes"}, WET, "The arrow into Sprinkler on is no longer cut"),
        (
            CANCELLING,
            {},
            {"a": "yes"},
            "Two routes cancel at d: “yes” gets +16.0 points from b and −16.0 from c.",
        ),
        (EITHER_WILL_DO, {}, {"a": "yes"}, "The routes from b and c act together at d"),
    ],
)
def test_the_story_names_what_mattered(network, before, after, words):
    assert words in " ".join(read(network, before, after)["story"])


BOTH_NEEDED = Network(
    [binary("a", [], 0.3), binary("b", [], 0.3), binary("c", ["a", "b"], 0.9, 0.1, 0.1, 0.1)]
)


@pytest.mark.parametrize(
    ("network", "before", "after"),
    [
        ("sprinkler", {"wet": "no"}, {"wet": "no", "sprinkler": "no"}),  # it comes by way of the clouds
        ("sprinkler", {}, {"rain": "yes"}),  # the effect is not known
        ("asia", XRAY, XRAY | {"tub": "no"}),  # the rival is cleared
        ("asia", XRAY | {"tub": "no"}, XRAY),  # nothing new is known
        (BOTH_NEEDED, {"c": "yes"}, {"c": "yes", "a": "yes"}),  # the causes are allies
    ],
)
def test_nothing_is_said_to_be_explained_away_unless_a_known_effect_did_that(network, before, after):
    assert "explained away" not in " ".join(read(network, before, after)["story"])


def test_a_single_route_shows_the_papers_product():
    cards = read("asia", {}, {"asia": "yes"})["cards"]
    assert (
        cards["tub"][-1] == "The change in Visit to Asia = yes, times the sensitivity: +99.0 × +0.040 = +4.0."
    )
    cards = read("burglary", {"alarm": "yes"}, {"alarm": "yes", "earthquake": "yes"})["cards"]
    assert cards["burglary"][-1].startswith(
        "The change in Earthquake = yes, passed on by Alarm rings, times the sensitivity: +76.9 × −0.48"
    )


def test_where_routes_cancel_the_bar_goes_out_and_comes_back():
    bars = read(CANCELLING, {}, {"a": "yes"})["bars"]["d"]
    assert [yes for yes, _ in bars] == pytest.approx([0.5, 0.5, 0.66, 0.5])


def test_any_change_can_be_told_and_every_bar_stays_a_distribution_and_ends_exact():
    pairs = [(b, a) for seed in range(60) for (b, _), (a, _) in random_changes(seed) if Spread(b, a).sources]
    cases = [sent(*pair, cards=pair[1].network.nodes[:: 1 + k % 3]) for k, pair in enumerate(pairs)]
    for (_, after), told in zip(pairs, node.run(MODULES, READ, cases), strict=True):
        assert 2 <= len(told["story"]) <= 4
        assert not re.search(
            "undefined|NaN|null|false|  | [,.]", str([told["story"], told["cards"], told["arrows"]])
        )
        for name, steps in told["bars"].items():
            assert steps[-1] == after.marginals()[name].tolist()
            assert np.min(steps) >= 0
            assert np.sum(steps, axis=1) == pytest.approx(1)
        for lines in told["cards"].values():
            if len(rows := [line["change"] for line in lines if isinstance(line, dict)]) > 1:
                assert sum(rows[:-1]) == pytest.approx(rows[-1], abs=1e-9)


def test_a_neighbourhood_tells_of_the_largest_mover_wherever_it_is():
    prior = infer(load(shared("networks/hepar2.bif.gz")))
    after = prior.observe("PBC", "present")
    part, whole = node.run(MODULES, READ, [sent(prior, after, ["PBC", "age"]), sent(prior, after)])
    assert part["story"][:2] == whole["story"][:2]
    assert len(part["cards"]) < 10


def test_an_edited_table_is_named_as_the_cause():
    asia = sample("asia")
    edited = Network(oracle.with_table(n, [0.9, 0.1]) if n.name == "smoke" else n for n in asia.values())
    (told,) = node.run(MODULES, READ, [sent(infer(asia), infer(edited))])
    assert "table of smoke moved Bronchitis most: “yes” rose from 45.0% to 57.0%" in told["story"][0]


def test_forcing_what_was_observed_says_so_and_sends_nothing_down():
    told = read("simpson", {"treatment": "keyhole"}, {"treatment": "do keyhole"})
    assert told["story"][0].startswith("Forcing Surgery = keyhole, instead of observing it, moved Stone size")
    assert [row["text"] for row in told["cards"]["success"] if isinstance(row, dict)] == ["from Stone size"]


def test_an_edited_node_is_not_called_a_common_effect():
    network = sample("sprinkler")
    edited = set_table(network, "rain", [[0.3, 0.7], [0.2, 0.8]])
    (told,) = node.run(MODULES, READ, [sent(infer(network), infer(edited))])
    assert told["story"][-1].endswith(
        "the table of Rain says nothing about its causes, and Wet grass is a common effect that is not "
        "observed."
    )


def test_a_node_that_was_certain_is_given_as_the_reason_that_nothing_moved():
    told = read("asia", {"lung": "yes"}, {"lung": "yes", "xray": "yes"})
    assert told["story"][1].startswith("TB or cancer was certain already.")
