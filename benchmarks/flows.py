"""What flows cost, beside a commit that has none: python -m benchmarks.flows FOLDER [COMMIT]

FOLDER has the bnlearn repository's networks. The two versions take turns, click by click.
"""

import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Mapping
from contextlib import ExitStack
from itertools import islice
from pathlib import Path
from typing import Any

import pandas as pd

from benchmarks.classroom import megabytes
from benchmarks.click import clicks
from benchmarks.timing import timed
from tests.browser.harness import ROOT, Tab, chromium, server
from tests.wire import Wire

CLICKS, ROUNDS = 30, 5
OBSERVE = """
import sys, timeit, sensiviz
prior = sensiviz.infer(sensiviz.load(sys.argv[1]))
findings = [(name, prior[name].idxmax()) for name in prior.network]
seconds = min(timeit.repeat(lambda: [prior.observe(*f).marginals() for f in findings], number=1, repeat=20))
print(1e6 * seconds / len(findings))
"""

Versions = Mapping[str, Path]


def in_turn(runs: Mapping[str, Iterator[Any]], number: int) -> dict[str, pd.DataFrame]:
    rounds = list(islice(zip(*runs.values(), strict=False), number))
    return {name: pd.DataFrame([each[k] for each in rounds]) for k, name in enumerate(runs)}


def in_the_browser(path: Path, versions: Versions) -> None:
    with ExitStack() as stack:
        browser = stack.enter_context(chromium())
        tabs = {k: Tab(browser, stack.enter_context(server(path, cwd=root))) for k, root in versions.items()}
        time.sleep(1)  # until the page around the picture has settled
        results = in_turn({name: clicks(tab) for name, tab in tabs.items()}, CLICKS)
    for name, frame in results.items():
        print(
            f"  {name}: first pulse {frame.pulse.median():.0f} ms (worst {frame.pulse.max():.0f}), "
            f"{frame.rate.median():.0f} frames a second (worst {frame.rate.min():.0f})"
        )


def plain_observe(path: Path, versions: Versions) -> None:
    line = [sys.executable, "-c", OBSERVE, str(path)]
    times = [
        {name: float(subprocess.check_output(line, cwd=root)) for name, root in versions.items()}
        for _ in range(ROUNDS)
    ]
    print("  observe, µs:", pd.DataFrame(times).min().round().to_dict())


def answers(wire: Wire) -> Iterator[dict[str, float]]:
    """Milliseconds until the bars come, and then the flows. Every third click interrupts a trace."""
    rng = random.Random(0)
    for k in range(CLICKS):
        wire.act(type="look", node=(node := rng.choice(wire.about["index"])[0]))
        state = rng.choices(list(wire.drawn[node]), list(wire.drawn[node].values()))[0]
        hurried = k % 3 == 2
        if hurried:
            wire.act(type="undo")
            if wire.data["frame"]["weights"] is None:
                wire.act(wait=False, type="trace", revision=wire.data["frame"]["revision"])
            time.sleep(0.05)
        bars = timed(lambda n=node, s=state: wire.act(type="observe", node=n, state=s))[1]
        times = {"bars during a trace" if hurried else "bars": bars}
        if wire.data["frame"]["weights"] is None:
            times["flows"] = timed(lambda: wire.act(type="trace", revision=wire.data["frame"]["revision"]))[1]
        assert not wire.errors, wire.errors
        if len(wire.findings) == 5:
            wire.act(type="clear")
        yield times


def over_the_wire(path: Path, versions: Versions) -> None:
    pids: list[int] = []
    with ExitStack() as stack:
        servers = {
            k: stack.enter_context(server(path, cwd=v, started=pids.append)) for k, v in versions.items()
        }
        runs = {name: answers(stack.enter_context(Wire(address))) for name, address in servers.items()}
        for (name, frame), pid in zip(in_turn(runs, CLICKS).items(), pids, strict=True):
            print(f"  {name}: {frame.median().round().to_dict()} ms, peak {megabytes(pid, 'VmHWM')} MB")


def main(folder: str, commit: str = "6fcf3f4") -> None:
    with tempfile.TemporaryDirectory() as old:
        archive = subprocess.check_output(["git", "archive", commit], cwd=ROOT)
        subprocess.run(["tar", "-x", "-C", old], input=archive, check=True)
        for names, measures in [
            (("alarm", "hepar2"), (in_the_browser, plain_observe)),
            (("munin2", "barley"), (over_the_wire,)),
        ]:
            for name in names:
                print(name, flush=True)
                for measure in measures:
                    measure(Path(folder, f"{name}.bif.gz").resolve(), {commit: Path(old), "now": ROOT})


if __name__ == "__main__":
    main(*sys.argv[1:])
