"""What each arrow brought, held against enumeration, the laws it must keep, and values from a first trial."""

import networkx as nx
import numpy as np
import pytest
from numpy.testing import assert_allclose

from sensiviz import ImpossibleEvidence, InvalidArgument, Network, Node, flows, infer, load, sample
from sensiviz.analysis.spread import Spread
from tests import oracle
from tests.oracle import binary
from tests.shared import shared

IGNORED = Network([binary("a", [], 0.5), binary("b", ["a"], 0.9, 0.1), binary("c", ["a", "b"], 1, 0, 1, 0)])


def diamond(*p_d, c=(0.1, 0.9)):
    b = binary("b", ["a"], 0.9, 0.1)
    return Network([binary("a", [], 0.5), b, binary("c", ["a"], *c), binary("d", ["b", "c"], *p_d)])


CANCELLING = diamond(0.9, 0.5, 0.5, 0.1)


def by_way(before, after):
    """{(sender, receiver): the change of each of the receiver's states}."""
    found = {}
    for (sender, receiver, state), change in flows(before, after)["change"].items():
        node = after.network[receiver]
        found.setdefault((sender, receiver), np.zeros(len(node.states)))[node.index(state)] = change
    return found


def assert_same(first, second, sign=1):
    for way in first.keys() | second.keys():
        assert_allclose(first.get(way, 0), sign * second.get(way, 0), atol=1e-9, err_msg=str(way))


@pytest.mark.parametrize(
    ("network", "given", "click", "node", "points"),
    [
        (sample("asia"), {}, ("observe", "xray", "yes"), "dysp", {"either": 19.01, "bronc": 1.47}),
        (
            sample("asia"),
            {"dysp": "yes"},
            ("observe", "lung", "yes"),
            "bronc",
            {"dysp": -29.25, "smoke": 9.14},
        ),
        (sample("sprinkler"), {"wet": "no"}, ("observe", "sprinkler", "no"), "rain", {"cloudy": 0.51}),
        (
            sample("sprinkler"),
            {"wet": "yes"},
            ("intervene", "sprinkler", "yes"),
            "rain",
            {"wet": -25.76, "cloudy": 7.35},
        ),
        (
            sample("simpson"),
            {},
            ("observe", "treatment", "keyhole"),
            "success",
            {"size": 5.02, "treatment": -2.73},
        ),
        (IGNORED, {}, ("observe", "a", "yes"), "c", {"b": 40}),
        (CANCELLING, {}, ("observe", "a", "yes"), "d", {"b": 16, "c": -16}),
    ],
)
def test_the_values_of_the_first_trial(network, given, click, node, points):
    before = infer(network).given(given)
    found = by_way(before, getattr(before, click[0])(*click[1:]))
    into = {sender: 100 * change[0] for (sender, receiver), change in found.items() if receiver == node}
    assert into == pytest.approx(points, abs=0.006)


def test_the_table_has_a_row_for_each_sender_receiver_and_state():
    prior = infer(IGNORED)
    for table, rows in ((flows(prior, prior.observe("a", "yes")), 4), (flows(prior, prior), 0)):
        assert (table.index.names, list(table), len(table)) == (
            ["sender", "receiver", "state"],
            ["change"],
            rows,
        )
        assert table["change"].dtype == float


def by_enumeration(before, after, source):
    """The method again for one new finding, from full joint distributions and a search for each node."""
    network, found = before.network, {}
    observed = before.likelihoods.keys()
    for i in set(network) - {source, *observed}:
        ball, senders = [(source, "up")], set()
        for name, heading in ball:
            free = name not in observed
            onward = [(child, "down") for child in network.graph.successors(name) if free]
            onward += [(parent, "up") for parent in network[name].parents if free == (heading == "up")]
            senders |= {name for other, _ in onward if other == i}
            ball += [step for step in onward if step[0] != i and step not in ball]
        parts = {}
        for j in senders:
            x, c = (j, network[i]) if j in network[i].parents else (i, network[j])
            rest = oracle.Mixed(network, before.likelihoods, {c.name}).marginal(x)
            table = np.tensordot(rest, c.table, (0, c.parents.index(x)))
            frozen = Node(c.name, c.states, [p for p in c.parents if p != x], table)
            cut = Network(frozen if node is c else node for node in network.values())
            old, new = (oracle.Mixed(cut, side.likelihoods).marginal(i) for side in (before, after))
            without = before.marginal(i) * new / old
            parts[j] = after.marginal(i) - without / without.sum()
        left = after.marginal(i) - before.marginal(i) - sum(parts.values())
        size = sum(np.abs(part).sum() for part in parts.values())
        found |= {(j, i): part + left * np.abs(part).sum() / size for j, part in parts.items()}
    return found


def test_a_click_among_loops_agrees_with_the_method_done_by_enumeration():
    meetings = 0
    for seed in range(60):
        rng = np.random.default_rng(seed)
        parents = [[f"n{p}" for p in rng.permutation(k)[:2]] for k in range(7)]
        network = Network(binary(f"n{k}", p, *rng.random(2 ** len(p))) for k, p in enumerate(parents))
        source, *others = rng.permutation(network.nodes)[: 1 + seed % 3].tolist()
        before = infer(network).given(dict.fromkeys(others, "yes"))
        twin = oracle.Mixed(network, dict.fromkeys(others, np.array([1.0, 0.0])))
        expected = by_enumeration(twin, twin.after("observe", source, "no"), source)
        assert_same(by_way(before, before.observe(source, "no")), expected)
        meetings += len(expected) - len({receiver for _, receiver in expected})
    assert meetings > 200


def random_changes(seed, network=None):
    """(before, after, their twins) for every kind of move, jumps between scenarios, and an edited table."""
    rng = np.random.default_rng(seed)
    network = network or oracle.with_ignored_arcs(rng, oracle.random_network(rng))
    history = [(infer(network), oracle.Mixed(network))]
    for _ in range(8):
        method, *arguments = oracle.random_move(rng, network)
        beliefs, twin = history[-1]
        if moved := twin.after(method, *arguments):
            history.append((getattr(beliefs, method)(*arguments), moved))
            yield history[-2], history[-1]
    for _ in range(3):
        yield history[rng.integers(len(history))], history[rng.integers(len(history))]
    beliefs, twin = history[rng.integers(len(history))]
    edited = oracle.with_a_new_table(rng, network)
    try:
        yield (
            (beliefs, twin),
            (infer(edited).given(beliefs.evidence), oracle.Mixed(edited, twin.likelihoods, twin.cut)),
        )
    except ImpossibleEvidence:
        return


def sources_of(before, after):
    return {
        name
        for name in after.network
        if before.evidence.get(name) != after.evidence.get(name)
        or not np.array_equal(before.network[name].table, after.network[name].table)
    }


@pytest.mark.parametrize("seed", range(12))
def test_the_flows_into_a_node_add_up_to_its_change_and_going_back_negates_them(seed, kernel):
    for each in range(seed, 60 if kernel in ("merged", "logarithmic") else 12, 12):
        for (before, old), (after, new) in random_changes(each):
            found = by_way(before, after)
            for name in set(after.network) - sources_of(before, after):
                parts = [change for (_, receiver), change in found.items() if receiver == name]
                assert_allclose(sum(parts), new.marginal(name) - old.marginal(name), atol=1e-9)
                assert all(abs(part.sum()) < 1e-9 for part in parts)
            assert_same(by_way(after, before), found, sign=-1)


def test_nothing_flows_where_no_news_can_go():
    met = set()
    for seed in range(80):
        for (before, _), (after, _) in random_changes(seed):
            network, sources = after.network, sources_of(before, after)
            found = by_way(before, after)
            graph = nx.DiGraph(network.graph)
            dead = set(graph.in_edges(before.cut & after.cut))
            dead |= {
                arc for arc in graph.edges if all(oracle.ignores(b.network, *arc) for b in (before, after))
            }
            graph.remove_edges_from(dead)
            assert all(graph.has_edge(*way) or graph.has_edge(*way[::-1]) for way in found)

            # Evidence is an observed child, and a new table or an intervention is a parent.
            kept = {name for name in after.evidence if before.evidence.get(name) == after.evidence[name]}
            given = {name if after.evidence[name].fixes else f"{name} clue" for name in kept}
            graph.add_edges_from((name, f"{name} clue") for name in kept)
            graph.add_nodes_from(news := {f"{name} news" for name in sources})
            for name in sources:
                kinds = {b.evidence[name].kind for b in (before, after) if name in b.evidence.keys() - kept}
                graph.add_edge(*(name, f"{name} news")[:: 1 if kinds - {"intervene"} else -1])
            apart = {n for n in set(network) - given if nx.is_d_separator(graph, news, {n}, given)}
            assert not apart & {name for way in found for name in way}
            assert Spread(before, after).separated().keys() <= apart
            met |= {"apart"} if apart and found else set()
            met |= {"dead"} if dead and found else set()
    assert met == {"apart", "dead"}


def test_forcing_a_node_sends_something_up_its_cut_arrows_only_to_withdraw_the_news_from_below():
    prior = infer(sample("sprinkler"))
    assert set(by_way(prior, prior.intervene("sprinkler", "yes"))) == {("sprinkler", "wet")}
    wet = prior.observe("wet", "yes")
    on, off = (wet.intervene("sprinkler", state) for state in ("yes", "no"))
    assert by_way(wet, on)["sprinkler", "cloudy"][0] > 0.1
    assert set(by_way(on, off)) == {("wet", "rain"), ("rain", "cloudy")}


def test_on_a_polytree_each_node_has_one_flow_and_it_is_lemma_3():
    products = 0
    for seed in range(60):
        network = oracle.random_polytree(np.random.default_rng(seed))
        for (before, old), (after, new) in random_changes(seed, network):
            if len(sources := sources_of(before, after)) != 1:
                continue
            found = by_way(before, after)
            moved = [
                n for n in set(network) - sources if np.abs(new.marginal(n) - old.marginal(n)).max() > 1e-11
            ]
            assert sorted(receiver for _, receiver in found) == sorted(moved)
            (source,) = sources
            if source in before.evidence or source not in after.evidence or after.cut:
                continue
            graph = nx.DiGraph([*network.graph.edges, *((name, f"{name} clue") for name in after.evidence)])
            graph.add_nodes_from(network)
            given = {n if piece.fixes else f"{n} clue" for n, piece in before.evidence.items()}
            routes = Spread(before, after).routes()
            for flow in routes.flows:
                j, i = flow.sender, flow.receiver
                if (
                    (j, i) in found
                    and j not in given
                    and nx.is_d_separator(graph, f"{source} clue", i, {j, *given})
                ):
                    joint = old.marginal(i, j)
                    conditional = joint / np.maximum(joint.sum(axis=0), 1e-300)
                    assert_allclose(found[j, i], conditional @ (new.marginal(j) - old.marginal(j)), atol=1e-9)
                    assert routes.product(flow).source == j
                    assert_allclose(routes.product(flow).matrix, before.sensitivity(i, j).matrix, atol=1e-9)
                    products += 1
    assert products > 150


def test_the_order_of_nodes_and_of_parents_does_not_matter():
    for seed in range(25):
        rng = np.random.default_rng(seed)
        for (before, _), (after, _) in random_changes(seed):
            shuffled = [infer(oracle.shuffled(rng, b.network)).given(b.evidence) for b in (before, after)]
            assert_same(by_way(*shuffled), by_way(before, after))
            orders = [
                [(f.sender, f.receiver, f.wave) for f in Spread(*pair).routes().flows]
                for pair in (shuffled, (before, after))
            ]
            assert orders[0] == orders[1]


def test_each_flow_follows_one_that_has_landed_where_it_leaves():
    for seed in range(100):
        for (before, _), (after, _) in random_changes(seed):
            spread = Spread(before, after)
            found = spread.routes().flows
            for flow in found:
                assert flow.along == after.network.graph.has_edge(flow.sender, flow.receiver)
                if flow.previous is None:
                    assert flow.sender in spread.sources
                else:
                    assert flow.previous in found
                    assert (flow.previous.receiver, flow.previous.wave < flow.wave) == (flow.sender, True)
                assert flow.size > 1e-12 or any(other.sender == flow.receiver for other in found)


def waves_of(network, given, node, state):
    before = infer(network).given(given)
    found = Spread(before, before.observe(node, state)).routes().flows
    return {flow.sender + ">" + flow.receiver: flow for flow in found}


def test_news_goes_on_when_the_large_flow_has_come_and_not_when_the_first_has():
    network = Network(
        [
            binary("a", [], 0.5),
            binary("b", ["a"], 0.9, 0.1),
            binary("c", ["b"], 0.9, 0.1),
            binary("d", ["a", "c"], 0.91, 0.11, 0.9, 0.1),
            binary("e", ["d"], 0.9, 0.1),
        ]
    )
    found = waves_of(network, {}, "a", "yes")
    assert {way: flow.wave for way, flow in found.items()} == {
        "a>b": 1,
        "a>d": 1,
        "b>c": 2,
        "c>d": 3,
        "d>e": 4,
    }
    assert found["d>e"].previous is found["c>d"]


def test_routes_that_cancel_land_one_after_the_other():
    found = waves_of(CANCELLING, {}, "a", "yes")
    assert (found["b>d"].wave, found["c>d"].wave) == (2, 3)


def test_an_observed_effect_passes_news_on_without_moving():
    found = waves_of(sample("asia"), {"dysp": "yes"}, "lung", "yes")
    assert [(f.receiver, f.size > 0) for f in found["dysp>bronc"].route()] == [
        ("either", True),
        ("dysp", False),
        ("bronc", True),
    ]
    assert "sprinkler>wet" not in waves_of(sample("sprinkler"), {"wet": "no"}, "sprinkler", "no")


def test_where_either_route_would_do_alone_they_share_the_change_as_their_joint_effect():
    copies = [binary("a", [], 0.5), binary("b", ["a"], 1, 0), binary("c", ["a"], 1, 0)]
    prior = infer(Network([*copies, binary("d", ["b", "c"], 1, 1, 1, 0)]))
    routes = Spread(prior, prior.observe("a", "yes")).routes()
    assert [flow.change[0] for flow in routes.flows if flow.receiver == "d"] == pytest.approx([0.25, 0.25])
    assert routes.together["d"][0] == pytest.approx(0.5)


def test_a_scenario_whose_findings_need_one_intervention_or_the_other():
    never = [binary("a", [], 0), binary("b", [], 0), binary("c", ["a", "b"], 1, 0.5, 0.5, 0)]
    prior = infer(Network([*never, binary("d", ["a", "b"], 0.9, 0.7, 0.4, 0.1)]))
    before, after = (prior.intervene(name, "yes").observe("c", "yes") for name in "ab")
    assert sum(by_way(before, after).values())[0] == pytest.approx(0.4 - 0.7)


def test_hundreds_of_rare_findings_leave_the_split_as_it_is():
    asia = sample("asia")
    clues = [binary(f"clue{k}", ["smoke"], *[(1e-4, 2e-4), (2e-4, 1e-4)][k % 2]) for k in range(400)]
    before = infer(Network([*asia.values(), *clues])).given({"dysp": "yes"} | {c.name: "yes" for c in clues})
    assert before.log_evidence < -3000
    plain = infer(asia).observe("dysp", "yes")
    assert_same(*(by_way(b, b.observe("lung", "yes")) for b in (before, plain)))


@pytest.mark.parametrize("name", ["child", "alarm", "insurance", "hepar2", "win95pts", "water"])
def test_on_real_networks_the_flows_add_up(name):
    rng, before = np.random.default_rng(0), infer(load(shared(f"networks/{name}.bif.gz")))
    for node in rng.permutation(before.network.nodes)[:5].tolist():
        after = before.observe(node, str(rng.choice(before[node].index, p=before[node])))
        found = by_way(before, after)
        for other in set(after.network) - {node}:
            total = sum(change for (_, receiver), change in found.items() if receiver == other)
            assert_allclose(total, after[other] - before[other], atol=1e-9)
        before = after


@pytest.mark.parametrize(
    ("other", "words"),
    [
        (infer(CANCELLING), "only one has 'd'"),
        (
            infer(Network([*IGNORED.values()[:2], binary("c", ["b"], 1, 0)])),
            "parents of 'c' are a and b in one, and b",
        ),
        (
            infer(Network([*IGNORED.values()[:2], Node("c", ("no", "yes"), ["a", "b"], IGNORED["c"].table)])),
            "states of 'c' are yes and no in one, and no and yes",
        ),
        (IGNORED, "`after` must be .* not a Network"),
        (None, "`after` must be .* not None"),
    ],
)
def test_beliefs_that_cannot_be_compared_are_refused(other, words):
    with pytest.raises(InvalidArgument, match=words):
        flows(infer(IGNORED), other)
