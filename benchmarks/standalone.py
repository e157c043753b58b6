"""The page that needs no server, in headless Chromium: python -m benchmarks.standalone FILE [FILE ...]"""

import sys
import tempfile
from itertools import islice
from pathlib import Path

import pandas as pd

import sensiviz
from benchmarks.click import clicks
from tests.browser.harness import Tab, chromium

CLICKS = 20


def main(*paths: str) -> None:
    with tempfile.TemporaryDirectory() as folder, chromium() as browser:
        for path in paths:
            sensiviz.show(sensiviz.load(path)).save(page := Path(folder, "page.html"))
            tab = Tab(browser, page.as_uri(), "")
            pulses = pd.DataFrame(islice(clicks(tab), CLICKS)).pulse
            print(
                f"{Path(path).name}: {page.stat().st_size // 1000} kB; first pulse {pulses.median():.0f} ms "
                f"(worst {pulses.max():.0f})"
            )
            tab.page.close()


if __name__ == "__main__":
    main(*sys.argv[1:])
