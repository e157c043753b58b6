import networkx as nx
import pyagrum
import pytest
from numpy.testing import assert_allclose

from sensiviz import infer, sample
from sensiviz.samples import SAMPLES
from tests.shared import ROOT


def test_every_file_is_a_sample():
    assert {path.stem for path in (ROOT / "sample_networks").iterdir()} == set(SAMPLES)


@pytest.mark.parametrize("name", SAMPLES)
def test_a_sample_is_labelled_described_and_credited(name):
    network = sample(name)
    assert network.description
    assert network.source
    assert all(network[node].label != node for node in network)
    assert not network.notices


@pytest.mark.parametrize("name", [name for name in SAMPLES if not sample(name).decisions])
def test_pyagrum_reads_a_sample_to_the_same_posteriors(name):
    last = sample(name)[sample(name).nodes[-1]]
    theirs = pyagrum.LazyPropagation(pyagrum.loadBN(str(ROOT / "sample_networks" / f"{name}.bif")))
    theirs.setEvidence({last.name: last.states[0]})
    for node, p in infer(sample(name)).observe(last.name, last.states[0]).marginals().items():
        assert_allclose(p, theirs.posterior(node).toarray(), atol=1e-6)  # its reader keeps single precision


@pytest.mark.parametrize(
    ("name", "findings", "node", "state", "expected"),
    [
        ("burglary", {"john": "yes", "mary": "yes"}, "burglary", "yes", 0.2842),
        ("sprinkler", {}, "wet", "yes", 0.6471),
        ("monty_hall", {"pick": "left", "opened": "middle"}, "prize", "right", 2 / 3),
        ("simpson", {"treatment": "open"}, "success", "yes", 273 / 350),
        ("simpson", {"treatment": "keyhole"}, "success", "yes", 289 / 350),
        ("simpson", {"treatment": "open", "size": "small"}, "success", "yes", 81 / 87),
        ("chain", {"x0": "yes"}, "x6", "yes", 0.5 + 0.5 * 0.6**6),
    ],
)
def test_a_sample_gives_its_known_answer(name, findings, node, state, expected):
    assert infer(sample(name)).given(findings)[node][state] == pytest.approx(expected, abs=5e-5)


def test_the_diagnosis_network_has_loops_and_says_that_it_is_made_up():
    network = sample("houseplant")
    assert len(nx.cycle_basis(network.graph.to_undirected())) > 5
    assert "illustrative" in network.name
