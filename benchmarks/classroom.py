"""A class on one server, over Streamlit's own connection on 127.0.0.1.

    python -m benchmarks.classroom FILE [--visitors 30] [--seconds 120] [--upload FILE]
    python -m benchmarks.classroom FILE --clicks 200

With --upload, one more visitor keeps uploading that file. With --clicks, one visitor clicks all over the
network as fast as it is answered. The server's memory is read from /proc, and so only on Linux.
"""

import argparse
import random
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np

import sensiviz
from benchmarks.timing import timed
from tests.browser.harness import server
from tests.wire import Wire

PAUSE, FINDINGS_AT_ONCE = 3.0, 5


def megabytes(pid: int, field: str = "VmRSS") -> int:
    status = Path(f"/proc/{pid}/status").read_text()
    return int(status.partition(f"{field}:")[2].split()[0]) // 1024


def student(address: str, prior: sensiviz.Beliefs, seed: int, end: float) -> list[float]:
    """Each click's time. Every answer must have this visitor's findings, and the posteriors that follow."""
    rng, times, mine = random.Random(seed), [], {}
    time.sleep(rng.uniform(0, PAUSE))
    with Wire(address) as wire:
        while (due := time.monotonic() + rng.uniform(0.5, 1.5) * PAUSE) < end:
            choices = [
                (n, s) for n, states in wire.drawn.items() for s, p in states.items() if 0.01 < p < 0.99
            ]
            node, state = rng.choice(choices)
            clear = len(mine) == FINDINGS_AT_ONCE
            mine = {} if clear else mine | {node: state}
            action = {"type": "clear"} if clear else {"type": "observe", "node": node, "state": state}
            if not clear and wire.data["columns"] == []:  # as the browser does when the pointer comes to rest
                wire.act(type="approach", node=node)
            times.append(timed(lambda action=action: wire.act(**action))[1])
            expected = prior.given(mine).marginals()
            assert wire.findings == mine
            assert all(np.allclose([*p.values()], expected[n], atol=1e-9) for n, p in wire.drawn.items())
            assert len(wire.offered) == len(sensiviz.samples.SAMPLES) + 1, "someone's upload is on offer"
            time.sleep(max(0.0, due - time.monotonic()))
        assert not wire.errors, wire.errors
    return times


def uploader(address: str, path: Path, end: float) -> None:
    content = path.read_bytes()
    with Wire(address) as wire:
        while time.monotonic() < end:
            content += b"\n"  # or the server would know the file
            status, took = timed(wire.upload, path.name, content)
            print(f"upload: HTTP {status} in {took / 1000:.1f} s. {wire.message[:110]}", flush=True)
            time.sleep(PAUSE)
        assert not wire.errors, wire.errors


def lesson(address: str, pid: int, prior: sensiviz.Beliefs, options: argparse.Namespace) -> None:
    end = time.monotonic() + options.seconds
    with ThreadPoolExecutor(options.visitors + 1) as pool:
        students = [pool.submit(student, address, prior, k, end) for k in range(options.visitors)]
        uploads = [pool.submit(uploader, address, options.upload, end)] if options.upload else []
        memory = []
        for _ in range(4):
            time.sleep(options.seconds / 4)
            memory.append(megabytes(pid))
        times = [took for done in students + uploads for took in done.result() or ()]
    median, most, worst = np.percentile(times, [50, 95, 100])
    print(f"{len(times)} clicks: median {median:.0f} ms, 95% within {most:.0f} ms, worst {worst:.0f} ms")
    print(f"MB after each quarter: {memory}, and at the peak {megabytes(pid, 'VmHWM')}")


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
    parser.add_argument("--visitors", type=int, default=30)
    parser.add_argument("--seconds", type=float, default=120)
    parser.add_argument("--upload", type=Path)
    parser.add_argument("--clicks", type=int)
    options = parser.parse_args()
    prior, pids = sensiviz.infer(sensiviz.load(options.file)), []
    with server(options.file.resolve(), started=pids.append) as address:
        if options.clicks:
            marathon(address, pids[0], prior, options.clicks)
        else:
            lesson(address, pids[0], prior, options)


if __name__ == "__main__":
    main()
