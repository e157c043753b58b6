"""From the command to the first picture: python -m benchmarks.start PYTHON [FILE]

PYTHON is that of an environment in which Sensiviz is installed. The browser is open, with an empty cache.
"""

import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from tests.browser.harness import Tab, chromium, server


def seconds(python: str, files: list[Path]) -> float:
    with chromium() as browser, tempfile.TemporaryDirectory() as elsewhere:
        browser.new_page().close()  # the browser's own start is not ours
        start = time.perf_counter()
        with server(*files, python=python, cwd=elsewhere) as address:
            Tab(browser, address)
            return time.perf_counter() - start


def main(python: str, *files: str) -> None:
    times = [
        seconds(str(Path(python).absolute()), [Path(file).resolve() for file in files]) for _ in range(7)
    ]
    print(f"median {np.median(times):.1f} s, worst {max(times):.1f} s, of {len(times)}")


if __name__ == "__main__":
    main(*sys.argv[1:])
