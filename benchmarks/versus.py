"""A click against pyAgrum's, on every BIF file in a folder: python -m benchmarks.versus FOLDER [NAME ...]

A click adds one finding to those already there and gets every node's posterior. Each network runs in a
process of its own. The libraries take turns click by click, in four matches: pyAgrum's two exact engines, on
one thread and on two. The match in which pyAgrum was fastest counts. It keeps its engine between clicks.
"""

import multiprocessing
import resource
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np
import pyagrum

import sensiviz
from benchmarks.timing import timed
from sensiviz.formats.writing import names

CLICKS, HELD = 7, 10
ENGINES = list(product((pyagrum.LazyPropagation, pyagrum.ShaferShenoyInference), (1, 2)))
COLUMNS = [
    *("Click", "pyAgrum's click", "Times as fast", "Load", "Compile", "pyAgrum, file to posteriors"),
    *("Slowest retract", "Retract / add, worst", "Column", "Peak MB"),
]
MOST_CELLS = 25_000_000  # past this, pyAgrum's own tables may not fit in memory, and only we run


def seeded_findings(beliefs: sensiviz.Beliefs) -> list[tuple[str, str]]:
    """Each state is drawn from its node's posterior, so that the findings are possible together."""
    rng, findings = np.random.default_rng(0), []
    for node in rng.permutation(beliefs.network.nodes)[: min(HELD, len(beliefs.network) - 1)].tolist():
        findings.append((node, str(rng.choice(beliefs[node].index, p=beliefs[node]))))
        beliefs = beliefs.observe(*findings[-1])
    return findings


def our_click(beliefs: sensiviz.Beliefs, node: str, state: str) -> tuple[sensiviz.Beliefs, Any]:
    after = beliefs.observe(node, state)
    return after, after.marginals()


def their_click(engine: Any, ids: list[int], finding: tuple[int, int] | None) -> list[Any]:
    if finding:
        engine.addEvidence(*finding)
    engine.makeInference()
    return [engine.posterior(k) for k in ids]


def retraction(held: sensiviz.Beliefs, node: str, state: str) -> tuple[float, float]:
    """The time to retract a finding and the time to add it again, each the median of five."""
    rest = held.retract(node)
    times = [(timed(held.retract, node)[1], timed(rest.observe, node, state)[1]) for _ in range(5)]
    return tuple(np.median(times, axis=0))


def alone(path: Path) -> tuple[dict[str, float], sensiviz.Beliefs, list[tuple[str, str]]]:
    network, loading = timed(sensiviz.load, path)
    prior, compiling = timed(sensiviz.infer, network)
    findings = seeded_findings(prior)
    held = prior.given(dict(findings))
    retract, add = np.transpose([retraction(held, *finding) for finding in findings])
    row = {"Load": loading, "Compile": compiling, "Slowest retract": retract.max()}
    row["Retract / add, worst"] = (retract / add).max()
    row["Column"] = np.median([timed(prior.conditionals, node)[1] for node, _ in findings[:3]])
    row["Peak MB"] = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    return row, prior, findings[:CLICKS]


def their_model(network: sensiviz.Network) -> tuple[Any, list[int], float]:
    """The network in pyAgrum, its nodes' ids, and the time that reading it took."""
    plain = names.renamed(network, names.identifier, str)[0]  # pyAgrum refuses some names, such as <5
    with tempfile.TemporaryDirectory() as folder:
        sensiviz.save(network, path := Path(folder) / "network.bif")
        model, loading = timed(pyagrum.loadBN, str(path))
    for node in plain.values():  # its reader keeps only single precision
        axes = [(*node.parents, node.name).index(name) for name in reversed(model.cpt(node.name).names)]
        model.cpt(node.name).fillWith(node.table.transpose(axes).ravel().tolist())
    return model, [model.idFromName(name) for name in plain], loading


def in_turns(
    beliefs: sensiviz.Beliefs, findings: list[tuple[str, str]], engine: Any, ids: list[int]
) -> tuple[float, float]:
    """pyAgrum's median click and ours."""
    network, times = beliefs.network, []
    for node, state in findings:
        (beliefs, marginals), ours = timed(our_click, beliefs, node, state)
        if engine is None:
            times.append((np.nan, ours))
            continue
        finding = ids[network.nodes.index(node)], network[node].index(state)
        posteriors, theirs = timed(their_click, engine, ids, finding)
        times.append((theirs, ours))
        for p, posterior in zip(marginals.values(), posteriors, strict=True):
            assert np.abs(posterior.toarray() - p).max() < 1e-9, "the answers differ"
    return tuple(np.median(times, axis=0))


def measure(path: Path) -> dict[str, float]:
    row, prior, findings = alone(path)
    if prior.cells > MOST_CELLS:
        return row | {"Click": in_turns(prior, findings, None, [])[1]}
    model, ids, loading = their_model(prior.network)
    starts, matches = [], []
    for kind, threads in ENGINES:
        engine, making = timed(kind, model)
        engine.setNumberOfThreads(threads)
        starts.append(loading + making + timed(their_click, engine, ids, None)[1])
        matches.append(in_turns(prior, findings, engine, ids))
    row["pyAgrum's click"], row["Click"] = min(matches)
    row["Times as fast"] = row["pyAgrum's click"] / row["Click"]
    return row | {"pyAgrum, file to posteriors": min(starts)}


def _figure(value: float) -> str:
    return f"{value:,.{3 if value < 0.1 else 2 if value < 1 else 1 if value < 100 else 0}f}"


def main(folder: str, *only: str) -> None:
    print("| Network | " + " | ".join(COLUMNS) + " |\n" + "|---" * (len(COLUMNS) + 1) + "|")
    ratios = []
    for path in sorted(Path(folder).glob("*.bif*")):
        name = path.name.partition(".")[0]
        if only and name not in only:
            continue
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
            try:
                row = process.submit(measure, path).result()
            except sensiviz.TooLarge as error:
                print(f"| {name} | {error} |")
                continue
        ratios += [row["Times as fast"]] if "Times as fast" in row else []
        cells = [_figure(row[column]) if column in row else "" for column in COLUMNS]
        print(f"| {name} | " + " | ".join(cells) + " |", flush=True)
    print(f"\nTimes are in ms. Geometric mean of {len(ratios)} ratios: {np.exp(np.log(ratios).mean()):.1f}")


if __name__ == "__main__":
    main(*sys.argv[1:])
