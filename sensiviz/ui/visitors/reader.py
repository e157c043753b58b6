"""Read a large upload in a process of its own, so that the other visitors are not held up."""

import contextlib
import gzip
import io
import os
import pickle
import subprocess
import sys
import zlib
from functools import partial
from pathlib import Path

from sensiviz.engine.model import refuse_if_dense
from sensiviz.errors import SensivizError, TooLarge
from sensiviz.formats import load_bytes
from sensiviz.formats.builder import Limits
from sensiviz.formats.document import Document

_LARGE = 2_000_000  # bytes, which take about as long to read as a process takes to start
_PATIENCE = 180  # seconds


def read_upload(data: bytes, filename: str, max_cells: int, encoding: str | None) -> Document:
    read = partial(load_bytes, data, filename, Limits(max_cells, refuse_if_dense), encoding)
    if not _is_large(data):
        return read()
    paths = os.pathsep.join([str(Path(__file__).parents[3]), *filter(None, sys.path)])
    try:
        answer = subprocess.run(
            [sys.executable, "-P", "-m", __name__],
            input=pickle.dumps(read),
            capture_output=True,
            env={**os.environ, "PYTHONPATH": paths},
            timeout=_PATIENCE,
            check=True,
        )
    except subprocess.SubprocessError:
        raise TooLarge("The server ran out of memory or time while reading it.") from None
    result: Document | SensivizError = pickle.loads(answer.stdout)
    if isinstance(result, SensivizError):
        raise result
    return result


def _is_large(data: bytes) -> bool:
    with contextlib.suppress(OSError, EOFError, zlib.error):  # it is not gzipped, or not whole
        data = max(data, gzip.GzipFile(fileobj=io.BytesIO(data)).read(_LARGE), key=len)
    return len(data) >= _LARGE


def _answer() -> None:
    if hasattr(os, "nice"):
        os.nice(10)
    try:
        result = pickle.load(sys.stdin.buffer)()
    except SensivizError as error:
        result = error
    pickle.dump(result, sys.stdout.buffer)


if __name__ == "__main__":
    _answer()
