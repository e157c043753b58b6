import networkx as nx
import numpy as np
import pytest

from sensiviz.analysis.trails import Blocker, Trails

CHAIN = nx.DiGraph(["ab", "bc"])
FORK = nx.DiGraph(["ba", "bc"])
COLLIDER = nx.DiGraph(["ab", "cb", "bd"])
DIAMOND = nx.DiGraph(["ab", "ac", "bd", "cd"])


def trails(graph, sources, observed):
    return Trails(graph.succ, graph.pred, set(observed), set(observed), set(sources))


@pytest.mark.parametrize(
    ("graph", "observed", "ways", "separated"),
    [
        (CHAIN, "", "ab bc", {}),
        (CHAIN, "b", "ab", {"c": (Blocker("b", True),)}),
        (FORK, "", "ab bc", {}),
        (FORK, "b", "", {"c": (Blocker("b", True),)}),
        (COLLIDER, "", "ab bd", {"c": (Blocker("b", False),)}),
        (COLLIDER, "b", "ab bc", {"d": (Blocker("b", True),)}),
        (COLLIDER, "d", "ab bc bd", {}),
        (DIAMOND, "", "ab ac bd cd", {}),
        (DIAMOND, "d", "ab ac bd cd db dc", {}),
        (nx.DiGraph(["ab", "cd"]), "", "ab", {"c": (), "d": ()}),
    ],
)
def test_chain_fork_and_collider(graph, observed, ways, separated):
    found = trails(graph, "a", observed)
    assert sorted(j + i for i, senders in found.entrances().items() for j in senders) == ways.split()
    assert found.separated() == separated


def test_news_reaches_exactly_the_nodes_that_networkx_finds_d_connected():
    for seed in range(400):
        rng = np.random.default_rng(seed)
        graph = nx.DiGraph()
        graph.add_nodes_from(range(12))
        graph.add_edges_from((a, b) for b in range(12) for a in range(b) if rng.random() < 0.22)
        order = rng.permutation(12).tolist()
        sources, observed = order[: 1 + seed % 2], set(order[2 : 2 + seed % 5])
        found = trails(graph, sources, observed)
        others = set(graph) - observed - set(sources)
        cut_off = {n for n in others if nx.is_d_separator(graph, set(sources), {n}, observed)}
        assert set(found.separated()) == cut_off
        assert found.entrances().keys() & others == others - cut_off
        for node, blockers in found.separated().items():  # every path to it passes one of its blockers
            rest = graph.to_undirected()
            rest.remove_nodes_from(blocker.node for blocker in blockers)
            assert not any(source in rest and nx.has_path(rest, source, node) for source in sources)
