"""Addresses and CSV files: what leaves the app has to come back as it was."""

import csv
import io
from urllib.parse import parse_qs

import numpy as np
import pytest
from numpy.testing import assert_allclose

from sensiviz import Network, Node, compare, infer, sample
from sensiviz.explorer import link
from sensiviz.explorer.csv_file import csv_text
from sensiviz.explorer.exploration import Exploration
from sensiviz.ui.visitors.visitor import Visitor
from tests import oracle

VERSION_1 = (
    'v=1&net=asia&target=lung&state=no&n=5&e=["smoke","shift",{"yes":1.0,"no":0.25},{"yes":0.8,"no":0.2}]'
    '&e=["bronc","intervene","yes"]&e=["asia","exclude",["no"]]&e=["dysp","observe","no"]'
    '&e=["xray","weigh",{"no":1.0,"yes":8.0}]'
)


def opened(query):
    visitor = Visitor(parse_qs(query))
    visitor.open_wanted()
    return visitor


def test_a_link_of_version_1_opens_whole():
    visitor = opened(VERSION_1)
    twin = (
        oracle.Mixed(sample("asia"))
        .after("shift", "smoke", np.array([0.8, 0.2]))
        .after("intervene", "bronc", "yes")
    )
    twin = twin.after("exclude", "asia", ["no"]).after("observe", "dysp", "no").after("weigh", "xray", [8, 1])
    assert visitor.messages.last.text == ""
    assert (visitor.exploration.target, visitor.exploration.target_state) == ("lung", "no")
    assert_allclose(visitor.exploration.beliefs["lung"], twin.marginal("lung"))


@pytest.mark.parametrize("seed", range(20))
def test_any_evidence_comes_back_from_its_address(seed):
    beliefs, _ = oracle.random_beliefs(np.random.default_rng(seed), moves=6)
    restored = Exploration(beliefs.given({}))
    assert link.restore(restored, parse_qs(link.address("any", Exploration(beliefs)))) == []
    for name, p in beliefs.marginals().items():
        assert_allclose(restored.beliefs[name], p, atol=1e-12)


def test_odd_names_come_back_from_an_address():
    name = 'a&b=c #"肺"+%20'
    prior = infer(Network([Node(name, ("x,y", "&e="), (), [0.5, 0.5])]))
    restored = Exploration(prior)
    assert (
        link.restore(restored, parse_qs(link.address("any", Exploration(prior.observe(name, "&e="))))) == []
    )
    assert restored.beliefs.findings == {name: "&e="}


@pytest.mark.parametrize(
    ("old", "new", "kept", "message"),
    [
        ("v=1", "v=2", 0, "version 2"),
        ("net=asia", "net=file:alarm", 0, "the network “alarm”"),
        ('"dysp"', '"cough"', 4, "no node 'cough'"),
        ('{"no":1.0,', "{", 4, "has only yes"),
        ("8.0", "NaN", 4, "finite"),
        ("target=lung", "target=lungs", 5, "target is unknown"),
        ('&e=["xray","weigh",{"no":1.0,"yes":8.0}]', "", 4, "4 of its 5"),
        ('["no"]', '["no","yes"]', 4, "Visit to Asia ≠ yes or no was left out"),
    ],
)
def test_a_stale_or_damaged_link_says_what_it_could_not_restore(old, new, kept, message):
    visitor = opened(VERSION_1.replace(old, new))
    assert message in visitor.messages.last.text
    assert len(visitor.exploration.beliefs.evidence) == kept


def test_a_link_cut_anywhere_never_loses_a_finding_in_silence():
    for end in range(VERSION_1.index("n=5") + 3, len(VERSION_1), 3):
        assert opened(VERSION_1[:end]).messages.last.text


def test_no_name_becomes_a_formula_in_a_csv_file():
    prior = infer(Network([Node("=1+1", ("-5", 'é,"'), (), [0.25, 0.75])]))
    rows = list(csv.reader(io.StringIO(csv_text(compare({"@node": prior, "node": prior})).lstrip("\ufeff"))))
    assert rows == [
        ["node", "state", "'@node", "node"],
        ["'=1+1", "'-5", "0.25", "0.25"],
        ["'=1+1", 'é,"', "0.75", "0.75"],
    ]
