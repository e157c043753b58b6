"""What a click feels like, in headless Chromium: python -m benchmarks.click FILE [CLICKS]"""

import math
import random
import sys
from collections.abc import Iterator
from itertools import count, islice
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from tests.browser.harness import Tab, chromium, server

TIMER = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")
FINDINGS_AT_ONCE = 5


class Click(NamedTuple):
    """Milliseconds until the clicked bar and the first pulse are painted, and the wave's frames a second.

    A click that moves no other node has no pulse, and NaN for the rest.
    """

    bar: float
    pulse: float = math.nan
    rate: float = math.nan
    longest_frame: float = math.nan


def clicks(tab: Tab) -> Iterator[Click]:
    """Seeded clicks on likely enough states."""
    rng = random.Random(0)
    for k in count():
        tab.page.bring_to_front()
        if k and k % FINDINGS_AT_ONCE == 0:
            tab.button("Clear").click()
            tab.settle()
        open_states = [
            (n, s) for n, states in tab.drawn().items() for s, p in states.items() if 0.01 < p < 0.99
        ]
        node, state = rng.choice(open_states)
        tab.open(node)
        tab.page.evaluate(f"() => {{ {TIMER} }}")
        tab.row(node, state).hover()
        tab.page.wait_for_timeout(400)  # as a hand does, arrive, press, and let go
        tab.page.mouse.down()
        tab.page.wait_for_timeout(80)
        tab.page.mouse.up()
        times = tab.page.evaluate("timing")
        if times["pulse"] is None:
            yield Click(times["bar"])
        else:
            gaps = np.diff(times["frames"])
            yield Click(times["bar"], times["pulse"], 1000 / gaps.mean(), gaps.max())


def main(path: str, number: str = "20") -> None:
    with server(Path(path).resolve()) as address, chromium() as browser:
        tab = Tab(browser, address)
        tab.page.wait_for_timeout(1000)  # until the page around the picture has settled
        results = pd.DataFrame(islice(clicks(tab), int(number)))
    print(results.agg(["median", "min", "max", "count"]).round(1))


if __name__ == "__main__":
    main(*sys.argv[1:])
