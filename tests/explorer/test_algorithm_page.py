"""What the Algorithm page shows, without a browser."""

import json

import numpy as np
import pytest
from numpy.testing import assert_allclose

from sensiviz import SensitivityTree, infer, sample
from sensiviz.analysis.fading import fading
from sensiviz.explorer.algorithm.moment import moment, record
from sensiviz.explorer.algorithm.panes import tree_scene
from sensiviz.explorer.algorithm.pseudocode import CODE
from sensiviz.explorer.algorithm.study import PAPER_GROUPS
from sensiviz.ui.markup import element, table
from tests import oracle


@pytest.mark.parametrize("algorithm", CODE)
def test_the_pseudocode_has_exactly_the_lines_that_run(algorithm):
    tree = SensitivityTree.from_network(sample("asia"), PAPER_GROUPS)
    steps = record(tree, {"asia": "yes", "xray": "yes", "dysp": "no"}, algorithm, "dysp").steps
    assert {step.line for step in steps} == {
        key for lines in CODE[algorithm].values() for key, _, _ in lines if key
    }


@pytest.mark.parametrize("seed", range(25))
def test_every_step_can_be_shown_and_the_last_has_the_posterior(seed):
    rng = np.random.default_rng(seed)
    network = oracle.random_network(rng)
    tree, beliefs = SensitivityTree.from_network(network), infer(network)
    for name in network.nodes[-2:]:
        beliefs = beliefs.observe(name, beliefs[name].idxmax())
    cards = tree_scene(tree)["tree"]["cards"]
    for algorithm in CODE:
        recording = record(tree, beliefs.findings, algorithm, network.nodes[0])
        for number in range(len(recording.steps) + 1):
            shown = json.loads(json.dumps(moment(tree, recording, algorithm, number), allow_nan=False))
            assert [len(now) for now, _ in shown["bars"]["tree"]] == [len(card["states"]) for card in cards]
        assert_allclose(shown["bars"]["graph"][0][0], beliefs[network.nodes[0]], atol=1e-9)


def test_fading_agrees_with_the_engine():
    network = sample("houseplant")
    echoes, prior = fading(SensitivityTree.from_network(network), network.nodes[5]), infer(network)
    assert {echo.node for echo in echoes} == set(network)
    for echo in echoes:
        assert echo.strength == pytest.approx(
            prior.sensitivity(network.nodes[5], echo.node).strength, abs=1e-9
        )


def test_markup_keeps_text_as_text():
    text = "<img src=x> & co"
    written = element("p", text) + table([text, text], [[text, text]], spans=[(text, 2)])
    assert written.count("&lt;img src=x&gt; &amp; co") == 6
