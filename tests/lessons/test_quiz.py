import os
import subprocess
import sys

import networkx as nx
import numpy as np
import pytest

import sensiviz
from sensiviz import InvalidArgument, Network, infer
from sensiviz.analysis.connection import connection, explained
from sensiviz.explorer.learn.course import Course
from sensiviz.lessons.quiz import quiz
from tests import oracle
from tests.shared import ROOT, shared


def is_active(graph, trail, observed):
    def passes(a, middle, b):
        if graph.has_edge(a, middle) and graph.has_edge(b, middle):
            return bool(observed & {middle, *nx.descendants(graph, middle)})
        return middle not in observed

    return all(map(passes, trail, trail[1:], trail[2:]))


def assert_is_its_own_proof(graph, found, source, target, observed):
    assert found.open != nx.is_d_separator(graph, {source}, {target}, observed)
    if found.trail:
        assert (found.trail[0], found.trail[-1]) == (source, target)
        assert nx.is_simple_path(graph.to_undirected(), list(found.trail))
        assert is_active(graph, found.trail, observed) == found.open == (not found.blockers)


def test_a_connection_agrees_with_networkx_and_shows_a_trail_that_proves_it():
    for seed in range(400):
        rng = np.random.default_rng(seed)
        network = oracle.random_network(rng, most_nodes=10)
        if len(network) > 1:
            source, target, *others = rng.permutation(network.nodes).tolist()
            observed = set(others[: seed % 4])
            found = connection(network.graph, source, target, observed)
            assert_is_its_own_proof(network.graph, found, source, target, observed)


def test_answers_to_a_quiz_on_any_network_match_enumeration():
    asked = 0
    for seed in range(25):
        network = oracle.random_network(np.random.default_rng(seed))
        if sum(len(node.states) > 1 for node in network.values()) < 2:
            continue
        for step in quiz(infer(network), str(seed)).steps:
            node, state = step.watched
            start, end = ({n: piece.states[0] for n, piece in e.items()} for e in (step.start, step.end))
            old, new = (oracle.marginals(network, f)[node][network[node].index(state)] for f in (start, end))
            assert step.direction == ("same" if abs(new - old) < 1e-9 else "up" if new > old else "down")
            assert (abs(new - old) > 1e-9) == step.connection.open
            assert_is_its_own_proof(network.graph, step.connection, step.node, node, set(start))
            asked += 1
    assert asked > 100


@pytest.mark.parametrize("name", ["hepar2", "pigs"])
def test_the_part_that_is_drawn_of_a_large_network_decides_each_question(name):
    network = sensiviz.load(shared(f"networks/{name}.bif.gz"))
    steps = quiz(infer(network), "class").steps
    assert len(steps) == 10
    assert {step.connection.open for step in steps} == {True, False}
    for step in steps:
        for graph in (network.graph, network.graph.subgraph(step.shown)):
            assert_is_its_own_proof(graph, step.connection, step.node, step.watched[0], set(step.start))


def test_a_seed_keeps_its_questions_from_release_to_release():
    prior = infer(sensiviz.sample("asia"))
    asked = {seed: [(s.node, s.watched[0], *s.start) for s in quiz(prior, seed).steps] for seed in ("7", "8")}
    assert asked["7"] == [
        ("tub", "xray", "either"),
        ("xray", "bronc", "dysp"),
        ("dysp", "asia", "tub"),
        ("lung", "xray", "dysp"),
        ("smoke", "asia", "lung"),
        ("bronc", "xray"),
        ("bronc", "lung"),
        ("tub", "lung"),
        ("smoke", "dysp"),
        ("asia", "dysp", "either"),
    ]
    assert asked["8"] != asked["7"]


def test_a_seed_gives_the_same_quiz_in_every_process():
    code = (
        "from sensiviz import infer, sample; from sensiviz.lessons.quiz import quiz\n"
        "for name in ('sprinkler', 'asia', 'houseplant'):\n"
        "    print(ascii([(s.node, s.watched, s.end, s.connection) "
        "for s in quiz(infer(sample(name)), 'class').steps]))"
    )
    printed = {
        subprocess.check_output(
            [sys.executable, "-c", code], cwd=ROOT, env={**os.environ, "PYTHONHASHSEED": order}
        )
        for order in "1234"
    }
    assert len(printed) == 1


def test_the_answer_names_what_opens_or_blocks():
    asia = sensiviz.sample("asia")

    def answer(source, target, *observed):
        return explained(asia, connection(asia.graph, source, target, set(observed)), set(observed))

    assert "TB or cancer is a common effect, and neither" in answer("tub", "lung")
    assert "the common effect TB or cancer leads to the finding on Positive X-ray" in answer(
        "tub", "lung", "xray"
    )
    assert answer("lung", "bronc", "smoke").endswith(
        "Lung cancer ← Smoker → Bronchitis.\nIt is blocked because Smoker is observed."
    )


def test_an_open_trail_is_drawn_where_the_largest_flow_came():
    prior, longer = infer(sensiviz.sample("asia")), 0
    for seed in "abcdefghijkl":
        course = Course(quiz(prior, seed), is_quiz=True)
        for index, step in enumerate(course.lesson.steps):
            course.go({"step": index + 1, "phase": "explain"})
            course.exploration.spread.routes()
            parts = sensiviz.flows(prior.given(step.start), prior.given(step.end))["change"].abs()
            if step.connection.open and step.watched[0] in parts.index.unique("receiver"):
                largest = parts.xs(step.watched[0], level="receiver").idxmax()[0]
                assert course.connection.trail[-2] == largest
                longer += course.connection != step.connection
    assert longer


def test_one_node_makes_no_quiz():
    with pytest.raises(InvalidArgument, match="at least two nodes"):
        quiz(infer(Network([oracle.binary("a", [], 0.5)])), "1")
