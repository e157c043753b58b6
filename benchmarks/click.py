"""What a click feels like, in headless Chromium: python -m benchmarks.click FILE [CLICKS] [whole]

With `whole`, a large network is drawn whole, and the clicks go to the cards that the search finds.
"""

import random
import sys
from pathlib import Path

import numpy as np

from tests.browser.harness import Tab, chromium, server

TIMER = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")
FINDINGS_AT_ONCE = 5


def measure(tab: Tab, clicks: int, whole: bool) -> dict[str, list[float]]:
    """Seeded clicks on likely enough states. Those that move no other node have no pulse to time."""
    rng = random.Random(0)
    results: dict[str, list[float]] = {"bar": [], "pulse": [], "rate": [], "gap": []}
    for k in range(clicks):
        if k and k % FINDINGS_AT_ONCE == 0:
            tab.button("Clear").click()
            tab.settle()
        open_states = [
            (n, s) for n, states in tab.drawn().items() for s, p in states.items() if 0.01 < p < 0.99
        ]
        node, state = rng.choice(open_states)
        if whole:
            tab.page.get_by_role("combobox", name="Find a node").fill(node)
            tab.page.keyboard.press("Enter")
            tab.settle()
        tab.page.evaluate(f"() => {{ {TIMER} }}")
        tab.row(node, state).hover()
        tab.page.wait_for_timeout(400)  # as a hand does, arrive, press, and let go
        tab.page.mouse.down()
        tab.page.wait_for_timeout(80)
        tab.page.mouse.up()
        times = tab.page.evaluate("timing")
        results["bar"].append(times["bar"])
        if times["pulse"] is not None:
            gaps = np.diff(times["frames"])
            results["pulse"].append(times["pulse"])
            results["rate"].append(1000 / gaps.mean())
            results["gap"].append(gaps.max())
    return results


def main(path: str, clicks: str = "20", whole: str = "") -> None:
    with server(Path(path).resolve()) as address, chromium() as browser:
        tab = Tab(browser, address)
        tab.page.wait_for_timeout(1000)  # until the page around the picture has settled
        if whole:
            tab.button("Whole network").click()
            tab.button("Neighbourhood").wait_for()
        results = measure(tab, int(clicks), bool(whole))
    for key, name, worst in [
        ("bar", "clicked bar painted, ms", max),
        ("pulse", "first pulse painted, ms", max),
        ("rate", "frames a second", min),
        ("gap", "longest frame, ms", max),
    ]:
        values = results[key]
        print(f"{name:<26} median {np.median(values):6.1f}   worst {worst(values):6.1f}   n = {len(values)}")


if __name__ == "__main__":
    main(*sys.argv[1:])
