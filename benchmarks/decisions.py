"""Solve decision networks beside pyAgrum, and time a click on each.

python -m benchmarks.decisions FOLDER
"""

import sys
import tempfile
from contextlib import suppress
from pathlib import Path
from statistics import geometric_mean, median
from typing import Any

from pyagrum import influence_diagram

from benchmarks.timing import timed
from sensiviz import Network, SensivizError, infer, load, save
from sensiviz.explorer import actions
from sensiviz.explorer.exploration import Exploration


def theirs(diagram: Any, order: list[str]) -> float:
    engine = influence_diagram.ShaferShenoyLIMIDInference(diagram)
    engine.addNoForgettingAssumption(order)
    engine.makeInference()
    return float(engine.MEU()["mean"])


def slowest_click(network: Network) -> float:
    """From the action to the whole answer, with its flows and every option's utility."""
    work, times = Exploration(infer(network)), []

    def click(name: str, state: str) -> None:
        actions.act(work, {"type": "observe", "node": name, "state": state})
        actions.show(work)

    for node in network.values():
        for state in node.states:
            with suppress(SensivizError):
                times.append(timed(click, node.name, state)[1])
            work.restart(work.beliefs.given({}))
    return max(times)


def main(folder: Path) -> None:
    ratios = []
    print("| Diagram | Solving, ms | pyAgrum, ms | The slowest click, ms |\n|---|---|---|---|")
    for path in sorted(p for p in folder.iterdir() if p.suffix in (".xdsl", ".dne", ".net", ".bifxml")):
        network, other = load(path), ""
        runs = [timed(lambda n: infer(n).expected_utility, network) for _ in range(15)]
        ours = median(ms for _, ms in runs)
        with tempfile.TemporaryDirectory() as place, suppress(SensivizError):
            save(network, f"{place}/a.bifxml")
            diagram = influence_diagram.loadID(f"{place}/a.bifxml")
            rivals = [timed(theirs, diagram, [*network.decisions]) for _ in range(15)]
            assert abs(rivals[0][0] - runs[0][0]) < 1e-6 * max(1, abs(runs[0][0])), path
            ratios.append(median(ms for _, ms in rivals) / ours)
            other = f"{ratios[-1] * ours:.2f}"
        print(f"| {path.name} | {ours:.2f} | {other} | {slowest_click(network):.0f} |")
    print(f"Times as fast, by geometric mean of {len(ratios)}: {geometric_mean(ratios):.2f}")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
