"""From a file's bytes to text with plain line ends, whatever its compression and encoding."""

import gzip
import io
import re
import zlib
from typing import BinaryIO

from sensiviz.errors import FormatError, TooLarge
from sensiviz.formats.encoding import decode, marked
from sensiviz.formats.foreign import binary_kind
from sensiviz.limits import MAX_FILE_BYTES

_NOT_TEXT = (
    "This is not a text file. If it is Netica's binary .neta or Hugin's .hkb, save it there as .dne or .net."
)
_CONTROL = re.compile(rb"[\x00-\x08\x0e-\x19]")


def read_text(
    file: BinaryIO, encoding: str | None, filename: str = "", most: int = MAX_FILE_BYTES
) -> tuple[str, list[str]]:
    """The text, and a notice if its encoding was a guess."""
    data = _within_limit(file, most)
    if data.startswith(b"\x1f\x8b"):
        try:
            data = _within_limit(gzip.GzipFile(fileobj=io.BytesIO(data)), most)
        except (OSError, EOFError, zlib.error):
            raise FormatError("The file is gzipped, but is damaged or cut short.") from None
    if _CONTROL.search(data, 0, 4000) and not marked(data) and (kind := binary_kind(data, filename)):
        raise FormatError(kind)
    text, notices = decode(data, encoding)
    if "\0" in text:
        raise FormatError(binary_kind(data, filename) or _NOT_TEXT)
    text = text.lstrip("\ufeff").rstrip("\x1a")  # a byte-order mark, and DOS's end-of-file mark
    return text.replace("\r\n", "\n").replace("\r", "\n"), notices


def _within_limit(file: BinaryIO | gzip.GzipFile, most: int) -> bytes:
    data = file.read(most + 1)
    if len(data) > most:
        raise TooLarge(f"The file holds more than the limit of {most // 10**6} MB, uncompressed.")
    return data
