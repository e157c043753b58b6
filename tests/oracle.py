"""Random networks, and answers worked out from the full joint distribution without the engine."""

import numpy as np

from sensiviz import Network, Node, infer

YES_NO = ("yes", "no")


def random_network(rng, most_nodes=8, zeros=0.25, power=1):
    """Has zeros, one-state nodes and unconnected parts, and lists children before parents at times."""
    nodes = []
    for k in range(rng.integers(1, most_nodes + 1)):
        parents = [nodes[p] for p in rng.permutation(k)[: rng.integers(0, 4)]]
        size = rng.choice([1, 2, 3, 4], p=[0.1, 0.5, 0.3, 0.1])
        table = random_table(rng, (*(len(p.states) for p in parents), size), zeros, power)
        nodes.append(Node(f"n{k}", [f"s{s}" for s in range(size)], [p.name for p in parents], table))
    return Network([nodes[k] for k in rng.permutation(len(nodes))])


def random_table(rng, shape, zeros=0.25, power=1):
    table = rng.random(shape) ** power
    table[(rng.random(table.shape) < zeros) & (table < table.max(axis=-1, keepdims=True))] = 0
    return table / table.sum(axis=-1, keepdims=True)


def random_polytree(rng, count=8):
    parents, sizes = [[] for _ in range(count)], rng.integers(2, 4, count)
    for k in range(1, count):
        parent, child = rng.permutation([k, rng.integers(k)])
        parents[child].append(parent)
    return Network(
        Node(
            f"n{k}",
            [f"s{s}" for s in range(sizes[k])],
            [f"n{p}" for p in above],
            random_table(rng, sizes[[*above, k]], zeros=0.15),
        )
        for k, above in enumerate(parents)
    )


def with_ignored_arcs(rng, network):
    """Some nodes take no notice of their first parent."""
    return Network(
        with_table(node, np.broadcast_to(node.table[:1], node.table.shape))
        if node.parents and rng.random() < 0.2
        else node
        for node in network.values()
    )


def ignores(network, parent, child):
    return not np.ptp(network[child].table, axis=network[child].parents.index(parent)).any()


def with_a_new_table(rng, network):
    edited = network.values()[rng.integers(len(network))]
    table = random_table(rng, edited.table.shape)
    return Network(with_table(node, table) if node is edited else node for node in network.values())


def shuffled(rng, network):
    """The same network, with its nodes and each one's parents in another order."""
    nodes = []
    for k in rng.permutation(len(network)):
        node = network.values()[k]
        order = rng.permutation(len(node.parents))
        nodes.append(
            Node(node.name, node.states, [node.parents[n] for n in order], node.table.transpose(*order, -1))
        )
    return Network(nodes)


def random_finding(rng, network):
    node = network[network.nodes[rng.integers(len(network))]]
    return node.name, node.states[rng.integers(len(node.states))]


def joint(network, findings=None):
    """P(all nodes, findings), with an axis for each node."""
    axis = {name: k for k, name in enumerate(network)}
    operands = []
    for name in network:
        operands += [network[name].table, [axis[n] for n in (*network[name].parents, name)]]
    for name, state in (findings or {}).items():
        operands += [np.array([s == state for s in network[name].states], dtype=float), [axis[name]]]
    return np.einsum(*operands, list(axis.values()))


def marginals(network, findings=None):
    table = joint(network, findings)
    return {name: np.einsum(table, range(table.ndim), [k]) / table.sum() for k, name in enumerate(network)}


def sensitivity(network, findings, target, source):
    """Equation 5, one column at a time."""
    columns = {
        k: marginals(network, {**findings, source: state})[target]
        for k, state in enumerate(network[source].states)
        if findings.get(source, state) == state and joint(network, {**findings, source: state}).sum() > 0
    }
    matrix = np.zeros((len(network[target].states), len(network[source].states)))
    for k, column in columns.items():
        matrix[:, k] = column - np.mean(list(columns.values()), axis=0)
    return matrix


def binary(name, parents, *p_yes):
    """A yes/no node from P(yes) for each combination of its yes/no parents."""
    yes = np.reshape(p_yes, (2,) * len(parents))
    return Node(name, YES_NO, parents, np.stack([yes, 1 - yes], axis=-1))


def with_table(node, table):
    return Node(node.name, node.states, node.parents, table)


def chain(size, after_yes, after_no):
    """A stationary yes/no chain x0 → x1 → …"""
    first = binary("x0", (), after_no / (1 - after_yes + after_no))
    return Network([first, *(binary(f"x{k}", [f"x{k - 1}"], after_yes, after_no) for k in range(1, size))])


def binary_tree(rng, size, recent):
    """Each yes/no node's parent is one of the `recent` nodes before it. With None the tree is balanced."""
    nodes = [binary("x0", (), 0.5)]
    for k in range(1, size):
        parent = (k - 1) // 2 if recent is None else k - rng.integers(1, min(k, recent) + 1)
        nodes.append(binary(f"x{k}", [f"x{parent}"], *rng.uniform(0.15, 0.85, 2)))
    return Network(nodes)


class Mixed:
    """Evidence of every kind, kept as plain likelihoods and cut nodes, and answered by enumeration."""

    def __init__(self, network, likelihoods=None, cut=()):
        self.network, self.likelihoods, self.cut = network, likelihoods or {}, set(cut)

    def joint(self):
        axis = {name: k for k, name in enumerate(self.network)}
        operands = []
        for name in self.network:
            node = self.network[name]
            operands += [self.likelihoods.get(name, np.ones(len(node.states))), [axis[name]]]
            if name not in self.cut:
                operands += [node.table, [axis[n] for n in (*node.parents, name)]]
        return np.einsum(*operands, list(axis.values()))

    def marginal(self, *names):
        table = self.joint()
        return np.einsum(table, range(table.ndim), [self.network.nodes.index(n) for n in names]) / table.sum()

    def without(self, name):
        return Mixed(
            self.network, {n: w for n, w in self.likelihoods.items() if n != name}, self.cut - {name}
        )

    def after(self, method, name, *argument):
        """What the method of `Beliefs` should give, or None if it should be impossible."""
        base, states = self.without(name), np.array(self.network[name].states)
        if method in ("observe", "intervene"):
            base.likelihoods[name] = 1.0 * (states == argument[0])
            base.cut |= {name} if method == "intervene" else set()
        elif method == "exclude":
            base.likelihoods[name] = 1.0 - np.isin(states, argument[0])
        elif method == "weigh":
            base.likelihoods[name] = np.array(argument[0])
        elif method == "shift":
            if not base.joint().any() or (argument[0][base.marginal(name) == 0] > 0).any():
                return None
            ratio = argument[0] / np.maximum(base.marginal(name), 1e-300)
            base.likelihoods[name] = ratio / ratio.max()
        return base if base.joint().any() else None


def random_move(rng, network):
    """A method of `Beliefs` and its arguments."""
    name, state = random_finding(rng, network)
    weights = rng.random(len(network[name].states)) * (rng.random(len(network[name].states)) < 0.8)
    weights[network[name].index(state)] += 0.3
    arguments = {
        "observe": [state],
        "intervene": [state],
        "exclude": [[state]],
        "weigh": [3 * weights],
        "shift": [weights / weights.sum()],
        "retract": [],
    }
    method = str(rng.choice(list(arguments)))
    return method, name, *arguments[method]


def random_beliefs(rng, moves=4, **options):
    """Beliefs after some random moves, and their `Mixed` twin."""
    network = random_network(rng, **options)
    beliefs, twin = infer(network), Mixed(network)
    for _ in range(moves):
        method, *arguments = random_move(rng, network)
        if after := twin.after(method, *arguments):
            beliefs, twin = getattr(beliefs, method)(*arguments), after
    return beliefs, twin
