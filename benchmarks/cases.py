"""Fit, learn, predict and simulate beside pyAgrum, and see how they grow.

python -m benchmarks.cases FOLDER [learn | predict | tables | growth]
"""

import sys
import tracemalloc
from collections.abc import Callable
from pathlib import Path
from statistics import median
from typing import Any

import numpy as np
import pandas as pd
import pyagrum as gum

from benchmarks.timing import timed
from sensiviz import Network, fit, learn, load, predict, simulate, to_pyagrum
from tests.cases.oracle import bic, with_gaps


def learner(cases: pd.DataFrame, network: Network) -> Any:
    return gum.BNLearner(cases.astype(object).fillna("?"), to_pyagrum(network), ["?"])


def learning(open_network: Callable[[str], Network]) -> None:
    print(
        "| Network | Cases | Our BIC less pyAgrum's, in five draws | Ours, ms | pyAgrum, ms | Its search "
        "alone, ms |"
    )
    for name in ("child", "insurance", "alarm"):
        network = open_network(name)
        for count in (1000, 10_000):
            leads, times = [], []
            for seed in range(5):
                cases = simulate(network, count, seed)
                ours, own = timed(learn, cases)
                rival, reading = timed(learner, cases, network)
                theirs, search = timed(
                    rival.useGreedyHillClimbing().useScoreBIC().useSmoothingPrior(1e-9).learnBN
                )
                arrows = [(theirs.variable(a).name(), theirs.variable(b).name()) for a, b in theirs.arcs()]
                leads.append(f"{bic(cases, ours.graph.edges) - bic(cases, arrows):+.0f}")
                times.append((own, reading + search, search))
            print(
                f"| {name} | {count:,} | {', '.join(leads)} | "
                + " | ".join(f"{t:.0f}" for t in np.median(times, 0))
                + " |"
            )


def loop(engine: Any, cases: pd.DataFrame, target: str) -> list[Any]:
    engine.addTarget(target)
    found = []
    for row in cases.drop(columns=target).to_dict("records"):
        engine.setEvidence({name: state for name, state in row.items() if isinstance(state, str)})
        engine.makeInference()
        found.append(engine.posterior(target).toarray())
    return found


def predicting(open_network: Callable[[str], Network]) -> None:
    print("| Network | Ours, µs a case | pyAgrum's best loop | Times as fast |")
    for name in ("alarm", "hepar2", "hailfinder"):
        network = open_network(name)
        cases, target = (
            with_gaps(simulate(network, 2000, 1), 0.3),
            max(network, key=network.graph.degree.__getitem__),
        )
        runs, rivals = [timed(predict, network, cases, target) for _ in range(3)], []
        for kind in (gum.LazyPropagation, gum.ShaferShenoyInference, gum.VariableElimination):
            for threads in (1, 2):
                engine = kind(model := to_pyagrum(network))
                engine.setNumberOfThreads(threads)
                found, ms = timed(loop, engine, cases.head(200), target)
                assert np.abs(runs[0][0].head(200).to_numpy() - found).max() < 1e-9, model
                rivals.append(1000 * ms / 200)
        ours = 1000 * median(ms for _, ms in runs) / len(cases)
        print(f"| {name} | {ours:.0f} | {min(rivals):.0f} | {min(rivals) / ours:.0f} |")


def tables(open_network: Callable[[str], Network]) -> None:
    network = open_network("alarm")
    model, cases = to_pyagrum(network), simulate(network, 100_000, 1)
    few = with_gaps(cases.head(1000), 0.1)
    em = learner(few, network).useSmoothingPrior(1).useEM(1e-12)
    em.EMsetMaxIter(3)
    pairs = {
        "Simulate 100,000": (
            lambda: simulate(network, 100_000, 1),
            lambda: gum.BNDatabaseGenerator(model).drawSamples(100_000),
        ),
        "Fit 100,000": (
            lambda: fit(network, cases),
            lambda: learner(cases, network).useSmoothingPrior(1).learnParameters(model.dag()),
        ),
        "Three rounds of EM on 1,000": (
            lambda: fit(network, few, iterations=3),
            lambda: em.learnParameters(model.dag()),
        ),
    }
    print("| On alarm | Ours, ms | pyAgrum, ms |")
    for name, (ours, theirs) in pairs.items():
        print(f"| {name} | {timed(ours)[1]:.0f} | {timed(theirs)[1]:.0f} |")


def growth(open_network: Callable[[str], Network]) -> None:
    network = open_network("alarm")
    print("| Cases | Work | Seconds | Peak MB beside the cases |")
    for count in (100_000, 1_000_000):
        cases = simulate(network, count, 1)
        gappy = with_gaps(cases, 0.3)
        for name, work, *arguments in (
            ("simulate", simulate, network, count, 1),
            ("fit", fit, network, cases),
            ("a round of EM", fit, network, gappy, 1, None, 1),
            ("predict", predict, network, gappy, "HR"),
            ("learn", learn, cases),
        ):
            tracemalloc.start()
            seconds = timed(work, *arguments)[1] / 1000
            print(f"| {count:,} | {name} | {seconds:.1f} | {tracemalloc.get_traced_memory()[1] / 1e6:.0f} |")
            tracemalloc.stop()


if __name__ == "__main__":
    parts = {"learn": learning, "predict": predicting, "tables": tables, "growth": growth}
    for part in sys.argv[2:] or parts:
        parts[part](lambda name: load(Path(sys.argv[1]) / f"{name}.bif.gz"))
