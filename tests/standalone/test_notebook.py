"""What a notebook's user calls: displays, the joint, d-separation, the other libraries, and the example."""

import html
import itertools
import subprocess
import sys

import nbclient
import nbformat
import networkx as nx
import numpy as np
import pyagrum
import pytest

import sensiviz
from sensiviz import InvalidArgument, InvalidNetwork, Network, Node, TooLarge, infer
from tests import oracle
from tests.shared import ROOT

# Its sizes differ, its parents are not in the order of the nodes, and no table is symmetric.
LOPSIDED = Network(
    [
        Node("z", ("p", "q"), ("b", "a"), oracle.random_table(np.random.default_rng(0), (2, 3, 2), 0), "Zed"),
        Node("a", ("3", "1", "2"), (), [0.1, 0.3, 0.6]),
        Node("b", ("on", "off"), ("a",), [[0.9, 0.1], [0.4, 0.6], [0.25, 0.75]]),
        Node("w", ("x", "y"), ("z", "b"), [[[0.1, 0.9], [0.3, 0.7]], [[0.55, 0.45], [0.8, 0.2]]]),
    ],
    "Lopsided",
)
SEEN = {"w": "x", "a": "1"}


def test_a_joint_agrees_with_enumeration():
    rng = np.random.default_rng(0)
    for _ in range(60):
        network = oracle.random_network(rng)
        weighed = network.values()[0]
        likelihood = rng.random(len(weighed.states)) + 0.1
        chosen = rng.permutation(len(network))[: rng.integers(1, 4)]
        names = [network.nodes[k] for k in chosen]
        found = infer(network).weigh(weighed.name, likelihood).joint(*names)
        axes = range(len(network))
        expected = np.einsum(oracle.joint(network), axes, likelihood, [0], chosen.tolist())
        assert list(found.index.names) == names
        assert found.to_numpy() == pytest.approx(expected.ravel() / expected.sum(), abs=1e-12)
    assert infer(LOPSIDED).joint("b", "a")["off", "2"] == pytest.approx(0.6 * 0.75)


def test_a_joint_of_nothing_or_of_too_much_is_refused():
    prior = infer(Network([oracle.binary(f"n{k}", [], 0.5) for k in range(20)]))
    for names in ((), ("n1", "n1")):
        with pytest.raises(InvalidArgument, match="each named once"):
            prior.joint(*names)
    with pytest.raises(TooLarge, match="1,048,576 combinations"):
        prior.joint(*prior)


def test_separation_agrees_with_networkx():
    """A likelihood is an observed child, and an intervention an observed node without its causes."""
    rng, answers = np.random.default_rng(0), []
    for _ in range(60):
        network = oracle.random_network(rng, zeros=0)
        beliefs, graph, known = infer(network), nx.DiGraph(network.graph), set()
        for name, kind in zip(rng.permutation(network.nodes), rng.integers(5, size=3), strict=False):
            states = network[name].states
            if kind == 0:
                beliefs = beliefs.weigh(name, np.arange(1, len(states) + 1))
                graph.add_edge(name, f"clue {name}")
                known.add(f"clue {name}")
            elif kind < 3:
                beliefs = (beliefs.observe if kind == 1 else beliefs.intervene)(name, states[0])
                graph.remove_edges_from([*graph.in_edges(name)] * int(kind == 2))
                known.add(name)
        for a, b in itertools.permutations(network, 2):
            answers.append(sensiviz.separated(beliefs, a, b))
            assert answers[-1] == bool(known & {a, b} or nx.is_d_separator(graph, a, b, known))
    assert 0.2 < np.mean(answers) < 0.8


def test_pgmpy_gets_the_same_model_and_gives_it_back():
    from pgmpy.inference import VariableElimination

    model = sensiviz.to_pgmpy(LOPSIDED)
    assert model.check_model()
    found = VariableElimination(model).query(["z"], SEEN, show_progress=False)
    assert found.get_value(z="p") == pytest.approx(infer(LOPSIDED).given(SEEN)["z"]["p"], abs=1e-12)
    back = sensiviz.from_pgmpy(model)
    assert (back.name, back.nodes) == ("Lopsided", LOPSIDED.nodes)
    assert oracle.joint(back) == pytest.approx(oracle.joint(LOPSIDED))


def test_pgmpys_tables_are_read_by_their_own_order_of_states():
    from pgmpy.factors.discrete import TabularCPD
    from pgmpy.models import DiscreteBayesianNetwork

    model = DiscreteBayesianNetwork([(7, "b")])
    model.add_cpds(TabularCPD(7, 2, [[0.2], [0.8]]))
    with pytest.raises(InvalidNetwork, match="no TabularCPD for 'b'"):
        sensiviz.from_pgmpy(model)
    model.add_cpds(TabularCPD("b", 2, [[0.9, 0.3], [0.1, 0.7]], [7], [2], {"b": [True, False], 7: [1, 0]}))
    assert infer(sensiviz.from_pgmpy(model)).observe("7", "1")["b"]["True"] == pytest.approx(0.9)
    with pytest.raises(InvalidArgument, match="DiscreteBayesianNetwork, not a Network"):
        sensiviz.from_pgmpy(LOPSIDED)


def test_pyagrum_gets_the_same_model_and_gives_its_own():
    bn = sensiviz.to_pyagrum(LOPSIDED)
    expected = infer(LOPSIDED).given(SEEN)["z"].to_numpy()
    assert pyagrum.getPosterior(bn, evs=SEEN, target="z").toarray() == pytest.approx(expected, abs=1e-12)
    back = sensiviz.from_pyagrum(bn)
    assert back["z"].label == "Zed"
    assert oracle.joint(back) == pytest.approx(oracle.joint(LOPSIDED))
    pyagrum.initRandom(1)
    own = pyagrum.fastBN("c[3]->d{u|v}<-e[4];d->f[2,4];e->f")
    found = infer(sensiviz.from_pyagrum(own)).observe("f", "3")["c"].to_numpy()
    assert found == pytest.approx(pyagrum.getPosterior(own, evs={"f": "3"}, target="c").toarray(), abs=1e-12)


@pytest.mark.parametrize("name", ["pgmpy", "pyagrum"])
def test_a_missing_library_is_named(name, monkeypatch):
    for module in [name, *(module for module in sys.modules if module.startswith(f"{name}."))]:
        monkeypatch.setitem(sys.modules, module, None)
    for way in ("to", "from"):
        with pytest.raises(sensiviz.SensivizError, match=f"pip install {name}$"):
            getattr(sensiviz, f"{way}_{name}")(LOPSIDED)


def test_importing_loads_no_heavy_library():
    check = "import sys, sensiviz; print({'streamlit', 'plotly', 'pgmpy', 'pyagrum'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", check], text=True).strip() == "set()"


def test_displays_are_short_and_keep_text_as_text():
    name = "<img src=x> $a$"
    chain = [oracle.binary(name, [], 0.25), *(oracle.binary(f"n{k}", [name], [0.9, 0.2]) for k in range(99))]
    beliefs = infer(Network(chain, name)).observe("n0", "yes")
    shown = [each._repr_html_() for each in (beliefs.network, beliefs, beliefs.sensitivity("n1", name))]
    assert all("<img" not in text and len(text) < 5000 for text in shown)
    assert html.escape(f"{name}: 100 nodes, 99 arrows") in shown[0]
    assert all(part in shown[1] for part in ("given n0 = yes", "yes 60.0% · no 40.0%", "88 more"))
    assert "it is +0.700" in shown[2]


def test_the_example_runs_and_gets_the_papers_figures():
    notebook = nbformat.read(ROOT / "examples" / "asia.ipynb", 4)
    nbclient.NotebookClient(notebook, timeout=120).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", ())]
    printed = "".join(output.text for output in outputs if output.get("name") == "stdout")
    assert printed == "0.01431\nPredicted 3.25e-04, inferred 3.25e-04\n0.68\n[True, False]\n"
    assert outputs[-1].data["text/html"].startswith("<iframe")
