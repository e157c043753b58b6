"""Read a large upload in a process of its own, so that the other visitors are not held up."""

import contextlib
import gzip
import io
import zlib
from functools import partial

from sensiviz.cases.sheet import Sheet, read_sheet
from sensiviz.engine.model import refuse_if_dense
from sensiviz.formats import load_bytes
from sensiviz.formats.builder import Limits
from sensiviz.formats.document import Document
from sensiviz.ui.visitors.jobs import Job

_LARGE = 2_000_000  # bytes, which take about as long to read as a process takes to start


def read_upload(data: bytes, filename: str, max_cells: int, encoding: str | None) -> Document:
    read = partial(load_bytes, data, filename, Limits(max_cells, refuse_if_dense), encoding)
    document: Document = Job(read, reports=False).result() if _is_large(data) else read()
    return document


def read_sheet_upload(data: bytes, encoding: str | None) -> Sheet:
    read = partial(read_sheet, data, encoding)
    is_slow = _is_large(data) or (data.startswith(b"PK") and len(data) > _LARGE / 20)
    sheet: Sheet = Job(read, reports=False).result() if is_slow else read()
    return sheet


def _is_large(data: bytes) -> bool:
    with contextlib.suppress(OSError, EOFError, zlib.error):  # it is not gzipped, or not whole
        data = max(data, gzip.GzipFile(fileobj=io.BytesIO(data)).read(_LARGE), key=len)
    return len(data) >= _LARGE
