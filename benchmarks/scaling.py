"""Time and memory for each node, as networks grow: python -m benchmarks.scaling"""

import tracemalloc

import numpy as np

import sensiviz
from benchmarks.timing import timed

SHAPES = {
    "chain": lambda k, rng: k - 1,
    "binary tree": lambda k, rng: (k - 1) // 2,
    "random tree": lambda k, rng: rng.integers(k),
    "star": lambda k, rng: 0,
}


def grown(shape: str, count: int) -> sensiviz.Network:
    rng, states = np.random.default_rng(0), ("yes", "no")
    nodes = [sensiviz.Node("0", states, (), [0.5, 0.5])]
    for k in range(1, count):
        nodes.append(sensiviz.Node(str(k), states, [str(SHAPES[shape](k, rng))], rng.dirichlet([1, 1], 2)))
    return sensiviz.Network(nodes)


def click(beliefs: sensiviz.Beliefs, node: str) -> sensiviz.Beliefs:
    after = beliefs.observe(node, "yes")
    after.marginals()
    return after


def main() -> None:
    print("| Shape | Nodes | Compile, µs a node | Click, µs a node | Peak, kB a node |\n" + "|---" * 5 + "|")
    for shape in SHAPES:
        for count in (1_000, 10_000):
            network = grown(shape, count)
            compiling = np.median([timed(sensiviz.infer, network)[1] for _ in range(3)])
            beliefs, clicks = sensiviz.infer(network), []
            for k in np.linspace(1, count - 1, 15, dtype=int):
                beliefs, took = timed(click, beliefs, str(k))
                clicks.append(took)
            tracemalloc.start()
            click(sensiviz.infer(network), "1")
            peak = tracemalloc.get_traced_memory()[1]
            tracemalloc.stop()
            each = 1000 * compiling / count, 1000 * np.median(clicks) / count, peak / 1000 / count
            print(f"| {shape} | {count:,} | {each[0]:.0f} | {each[1]:.2f} | {each[2]:.1f} |", flush=True)


if __name__ == "__main__":
    main()
