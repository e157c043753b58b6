"""A class on one server, over Streamlit's own connection on 127.0.0.1.

    python -m benchmarks.classroom FILE [--visitors 100] [--seconds 120] [--upload FILE]
    python -m benchmarks.classroom FILE --clicks 200

All arrive within ten seconds. At the end the server starts again, and all come back at once.
With --upload, one more visitor keeps uploading that file. With --clicks, one visitor clicks all over the
network as fast as it is answered. The server's memory is read from /proc, and so only on Linux.
"""

import argparse
import random
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

import sensiviz
from benchmarks.timing import timed
from tests.browser.harness import server
from tests.wire import Wire

ARRIVAL, PAUSE, POINTING = 10.0, 3.0, 0.4  # seconds
FINDINGS_AT_ONCE = 5


def megabytes(pid: int, field: str = "VmRSS") -> int:
    status = Path(f"/proc/{pid}/status").read_text()
    return int(status.partition(f"{field}:")[2].split()[0]) // 1024


class Attendance(NamedTuple):
    """Milliseconds until the first picture and for each click, and what the browser would have kept."""

    arrival: float
    clicks: list[float]
    desk: dict[str, Any]
    findings: dict[str, str]


def student(address: str, prior: sensiviz.Beliefs, seed: int, end: float) -> Attendance:
    """Every answer must have this visitor's findings, and the posteriors that follow."""
    rng, times, mine = random.Random(seed), [], {}
    time.sleep(rng.uniform(0, ARRIVAL))
    wire, arrival = timed(Wire, address)
    with wire:
        while (due := time.monotonic() + rng.uniform(0.5, 1.5) * PAUSE) < end:
            time.sleep(max(0.0, due - time.monotonic() - POINTING))
            choices = [
                (n, s) for n, states in wire.drawn.items() for s, p in states.items() if 0.01 < p < 0.99
            ]
            node, state = rng.choice(choices)
            clear = len(mine) == FINDINGS_AT_ONCE
            mine = {} if clear else mine | {node: state}
            action = {"type": "clear"} if clear else {"type": "observe", "node": node, "state": state}
            if not clear and wire.data["columns"] == []:  # as the browser does when the pointer comes to rest
                wire.act(type="approach", node=node)
            time.sleep(max(0.0, due - time.monotonic()))
            times.append(timed(lambda action=action: wire.act(**action))[1])
            check(wire, prior, mine)
            assert len(wire.offered) == len(sensiviz.samples.SAMPLES) + 1, "someone's upload is on offer"
        return Attendance(arrival, times, wire.data["desk"], mine)


def check(wire: Wire, prior: sensiviz.Beliefs, findings: dict[str, str]) -> None:
    expected = prior.given(findings).marginals()
    drawn = [
        (p, expected[node][k]) for node, states in wire.drawn.items() for k, p in enumerate(states.values())
    ]
    assert wire.findings == findings
    assert np.allclose(*zip(*drawn, strict=True), atol=1e-9)
    assert not wire.errors, wire.errors


def come_back(address: str, prior: sensiviz.Beliefs, before: Attendance) -> None:
    with Wire(address) as wire:
        wire.resume(before.desk)
        check(wire, prior, before.findings)


def spread(times: list[float]) -> str:
    return "median {:.0f} ms, 95% within {:.0f} ms, worst {:.0f} ms".format(
        *np.percentile(times, [50, 95, 100])
    )


def uploader(address: str, path: Path, end: float) -> None:
    content = path.read_bytes()
    with Wire(address) as wire:
        while time.monotonic() < end:
            content += b"\n"  # or the server would know the file
            status, took = timed(wire.upload, path.name, content)
            print(f"upload: HTTP {status} in {took / 1000:.1f} s. {wire.message[:110]}", flush=True)
            time.sleep(PAUSE)
        assert not wire.errors, wire.errors


def lesson(address: str, pid: int, prior: sensiviz.Beliefs, options: argparse.Namespace) -> list[Attendance]:
    end = time.monotonic() + options.seconds
    with ThreadPoolExecutor(options.visitors + 1) as pool:
        students = [pool.submit(student, address, prior, k, end) for k in range(options.visitors)]
        uploads = [pool.submit(uploader, address, options.upload, end)] if options.upload else []
        memory = []
        for _ in range(4):
            time.sleep(options.seconds / 4)
            memory.append(megabytes(pid))
        found = [done.result() for done in students + uploads][: len(students)]
    times = [took for each in found for took in each.clicks]
    print(f"The first picture: {spread([each.arrival for each in found])}")
    print(f"{len(times)} clicks: {spread(times)}")
    print(f"MB after each quarter: {memory}, and at the peak {megabytes(pid, 'VmHWM')}")
    return found


def marathon(address: str, pid: int, prior: sensiviz.Beliefs, clicks: int) -> None:
    rng, memory, times = random.Random(0), [], []
    with Wire(address) as wire:
        for k, node in enumerate(rng.sample(prior.network.nodes, clicks), 1):
            wire.act(type="look", node=node)
            state = rng.choices(list(wire.drawn[node]), list(wire.drawn[node].values()))[0]
            times.append(timed(lambda n=node, s=state: wire.act(type="observe", node=n, state=s))[1])
            memory += [megabytes(pid)] if k % (clicks // 8) == 0 else []
        assert len(wire.findings) == clicks
        assert not wire.errors, wire.errors
    print(f"median {np.median(times):.0f} ms. MB after each eighth: {memory}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("file", type=Path)
    parser.add_argument("--visitors", type=int, default=100)
    parser.add_argument("--seconds", type=float, default=120)
    parser.add_argument("--upload", type=Path)
    parser.add_argument("--clicks", type=int)
    options = parser.parse_args()
    prior, pids = sensiviz.infer(sensiviz.load(options.file)), []
    with server(options.file.resolve(), started=pids.append) as address:
        if options.clicks:
            marathon(address, pids[0], prior, options.clicks)
            return
        found = lesson(address, pids[0], prior, options)
    with server(options.file.resolve()) as address, ThreadPoolExecutor(options.visitors) as pool:
        times = pool.map(lambda before: timed(come_back, address, prior, before)[1], found)
        print(f"Back after a restart: {spread(list(times))}")


if __name__ == "__main__":
    main()
