"""Random decision networks, and their values from the joint distribution without the solver."""

from itertools import product
from math import prod

import numpy as np

from sensiviz import Decision, Network, Node, Utility
from tests.oracle import random_table

REPAIR = Network(
    [
        Node("fault", ("yes", "no"), (), [0.2, 0.8]),
        Node("alarm", ("yes", "no"), ("fault",), [[0.9, 0.1], [0.1, 0.9]]),
        Decision("act", ("repair", "leave")),
        Utility("cost", ("act", "fault"), [[-30, -30], [-100, 0]]),
    ]
)


def random_diagram(rng, size=6, most_decisions=2, zeros=0.2):
    """It leaves out the arrows of no forgetting. Whole utilities make ties likely."""
    nodes, last = [], []
    decisions = rng.permutation(size)[: rng.integers(1, most_decisions + 1)]
    for k in range(size):
        parents = [nodes[p] for p in rng.permutation(k)[: rng.integers(0, 2 if k in decisions else 3)]]
        names, states = (
            [p.name for p in parents],
            ["a", "b", "c"][: 2 + (k not in decisions and rng.random() < 0.2)],
        )
        if k in decisions:
            nodes.append(Decision(f"n{k}", states, [*dict.fromkeys(names + last)]))
            last = [f"n{k}"]
        else:
            table = random_table(rng, (*(len(p.states) for p in parents), len(states)), zeros)
            nodes.append(Node(f"n{k}", states, names, table))
    for k in range(rng.integers(1, 3)):
        parents = {
            nodes[p].name: len(nodes[p].states) for p in [rng.choice(decisions), *rng.permutation(size)[:2]]
        }
        nodes.append(Utility(f"u{k}", [*parents], rng.integers(-9, 9, [*parents.values()])))
    return Network(nodes)


def remembered(network, learnt=None):
    """All that is known at each decision."""
    known, found = {}, {}
    for name in network.decisions:
        known |= dict.fromkeys(
            [*network[name].parents, *(learnt[:1] if learnt and learnt[1] == name else ())]
        )
        found[name] = [*known]
        known[name] = None
    return found


def count_strategies(network):
    rows = {name: prod(len(network[n].states) for n in known) for name, known in remembered(network).items()}
    return prod(len(network[name].states) ** count for name, count in rows.items())


def best_by_enumeration(network, findings, learnt=None):
    """The highest expected utility of any strategy. A finding on a decision takes it."""
    nodes = [node for node in network.values() if node.states]
    grid = dict(zip((n.name for n in nodes), np.indices([len(n.states) for n in nodes]), strict=True))

    def over(node, *more):
        return node.table[tuple(grid[name] for name in (*node.parents, *more))]

    weight = prod(over(n, n.name) for n in nodes if n.role == "chance")
    weight = weight * prod(grid[name] == network[name].index(state) for name, state in findings.items())
    worth = sum(over(network[name]) for name in network.utilities)
    choices = []
    for name, known in remembered(network, learnt).items():
        if name not in findings:
            sizes = [len(network[n].states) for n in known]
            rules = product(range(len(network[name].states)), repeat=prod(sizes))
            choices.append([np.reshape(r, sizes)[tuple(grid[n] for n in known)] == grid[name] for r in rules])
    joints = (weight * prod(strategy) for strategy in product(*choices))
    return max((joint * worth).sum() / joint.sum() for joint in joints)
