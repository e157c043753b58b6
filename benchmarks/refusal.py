"""How long a refusal for size takes, from the file on: python -m benchmarks.refusal"""

import contextlib
import io
import tempfile
from pathlib import Path

import numpy as np

from benchmarks.timing import timed
from sensiviz import Network, Node, cli, save


def grid(side: int) -> Network:
    nodes = []
    for v in range(side * side):
        parents = [f"n{u}" for u in [v - 1] * (v % side > 0) + [v - side] * (v >= side)]
        nodes.append(Node(f"n{v}", ("y", "n"), parents, np.full([2] * (len(parents) + 1), 0.5)))
    return Network(nodes)


def refusal(path: Path) -> str:
    with contextlib.redirect_stderr(io.StringIO()) as said:
        status, milliseconds = timed(lambda: cli.main(["query", str(path)]))
    assert status == 1
    assert "limit of" in said.getvalue(), said.getvalue()
    return f"{milliseconds / 1000:.2f} s"


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, f"n.{extension}") for extension in ("bif", "net", "xdsl", "bifxml", "json")]
        for path in paths:
            save(grid(140), path)
            dense = refusal(path)
            path.write_text(path.read_text()[:4_500_000] * 11)
            print(f"{path.suffix}: a 140 × 140 grid {dense}, over 100,000 nodes {refusal(path)}")


if __name__ == "__main__":
    main()
