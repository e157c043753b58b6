"""Large networks, drawn whole, in headless Chromium: python -m benchmarks.large FOLDER [CLICKS]

FOLDER has the bnlearn repository's networks. They take turns, click by click.
"""

import sys
import time
from contextlib import ExitStack
from pathlib import Path

import numpy as np

from benchmarks.click import clicks
from benchmarks.flows import in_turn
from benchmarks.timing import timed
from sensiviz import Network, Node
from sensiviz.drawing.scene import scene
from tests.browser.harness import Tab, chromium, server

# Playwright's own events come too slowly for this, so the page makes one for each frame.
GESTURE = """async (kind) => {
  const frame = document.querySelector(".sv-picture > svg");
  const fire = (Kind, type, more) =>
    frame.dispatchEvent(new Kind(type, { bubbles: true, pointerId: 1, ...more }));
  const times = [];
  frame.setPointerCapture = () => {};
  fire(PointerEvent, "pointerdown", { clientX: 500, clientY: 400 });
  for (let k = 0; k < 120; k++) {
    const [clientX, clientY] = [500 + 200 * Math.sin(k / 10), 400 + 100 * Math.sin(k / 7)];
    if (kind === "pan") fire(PointerEvent, "pointermove", { clientX, clientY });
    else fire(WheelEvent, "wheel", { clientX: 500, clientY: 400, deltaY: k % 60 < 30 ? -15 : 15 });
    times.push(await new Promise(requestAnimationFrame));
  }
  fire(PointerEvent, "pointerup", {});
  return (1000 * (times.length - 1)) / (times.at(-1) - times[0]);
}"""


def many_effects() -> Network:
    rng, causes = np.random.default_rng(0), [f"cause{k}" for k in range(15)]
    nodes = [Node(name, ("y", "n"), (), [0.5, 0.5]) for name in causes]
    table = np.full((2, 2, 2, 2), 0.5)
    effects = [Node(f"e{k}", ("y", "n"), rng.choice(causes, 3, replace=False), table) for k in range(1000)]
    return Network(nodes + effects)


def main(folder: str, number: str = "10") -> None:
    paths = {name: Path(folder, f"{name}.bif.gz").resolve() for name in ("alarm", "andes", "pigs", "munin2")}
    print(f"15 causes and 1,000 effects: laid out in {timed(scene, many_effects(), None)[1]:.0f} ms")
    with ExitStack() as stack:
        browser, start = stack.enter_context(chromium()), time.perf_counter()
        with server(paths.pop("munin2")) as address:
            tab = Tab(browser, address)
            took = time.perf_counter() - start
            print(f"munin2: {len(tab.drawn()):,} nodes on screen {took:.1f} s after the command")
            tab.page.close()
        tabs = {name: Tab(browser, stack.enter_context(server(path))) for name, path in paths.items()}
        for name, frame in in_turn({name: clicks(tab) for name, tab in tabs.items()}, int(number)).items():
            tabs[name].page.bring_to_front()
            tabs[name].page.mouse.move(500, 400)  # where the gestures are
            tabs[name].page.wait_for_timeout(500)
            pan, zoom = (tabs[name].page.evaluate(GESTURE, kind) for kind in ("pan", "zoom"))
            print(
                f"{name}: bar {frame.bar.median():.0f} ms, first pulse {frame.pulse.median():.0f} ms (worst "
                f"{frame.pulse.max():.0f}); frames a second: wave {frame.rate.median():.0f} (worst "
                f"{frame.rate.min():.0f}), pan {pan:.0f}, zoom {zoom:.0f}"
            )


if __name__ == "__main__":
    main(*sys.argv[1:])
