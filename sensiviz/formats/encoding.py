"""From bytes to text: by a byte-order mark, as UTF-8, by an XML declaration, or at last by a guess."""

import codecs
import re

from sensiviz.errors import FormatError, InvalidArgument

NAMES = {
    "cp1252": "Western (Windows-1252)",
    "cp1250": "Central European (Windows-1250)",
    "cp1251": "Cyrillic (Windows-1251)",
    "cp1253": "Greek (Windows-1253)",
    "cp1254": "Turkish (Windows-1254)",
    "cp1255": "Hebrew (Windows-1255)",
    "cp1256": "Arabic (Windows-1256)",
    "gb18030": "Simplified Chinese (GBK)",
    "cp950": "Traditional Chinese (Big5)",
    "cp932": "Japanese (Shift JIS)",
    "cp949": "Korean (Windows-949)",
    "mac_roman": "Western (classic Mac)",
    "utf-8": "UTF-8",
}

_MARKS = (  # UTF-32 first: its little-endian mark begins with UTF-16's
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_DECLARED = re.compile(rb"""\s*<\?xml[^>]{0,80}encoding\s*=\s*["']([\w.-]{1,30})""", re.IGNORECASE)
_FOREIGN_WORD = re.compile(rb"[A-Za-z]{0,20}[\x80-\xff][\x40-\x7a\x80-\xff]{0,200}")


def decode(data: bytes, encoding: str | None) -> tuple[str, list[str]]:
    """The text, and a notice if its encoding was a guess."""
    if known := encoding or marked(data):
        try:
            return data.decode(known), []
        except (LookupError, TypeError):
            raise InvalidArgument(f"There is no encoding {known!r}. Some are {', '.join(NAMES)}.") from None
        except ValueError:
            raise FormatError(
                f"The file is not {NAMES.get(known, known.upper())} text, or is damaged."
            ) from None
    # A declaration often outlives the encoding that it named, and GeNIe says Latin-1 for any code page.
    declared = (match[1].decode().lower() if (match := _DECLARED.match(data)) else "").replace(
        "iso-8859-1", "latin"
    )
    for encoding in ("utf-8", *[declared] * bool(declared and not declared.startswith(("utf", "latin")))):
        if (text := _attempt(data, encoding)) is not None:
            return text, []
    guess = _guess(data)
    # Five bytes have no letter in Windows-1252; Latin-1 at least keeps the names distinct.
    text = _attempt(data, guess) or data.decode("latin-1")
    notice = (
        f"The file is not UTF-8, so its encoding is a guess: {NAMES[guess]}. If names look wrong, open it "
        "again and choose another encoding."
    )
    return text, [] if (declared, guess) == ("latin", "cp1252") else [notice]


def marked(data: bytes) -> str | None:
    # Without a mark, UTF-16 shows in the zero beside each ASCII letter.
    zeros = "".join("x" if byte else "0" for byte in data[:4])
    unmarked = {"x0x0": "utf-16-le", "0x0x": "utf-16-be"}.get(zeros)
    return next((encoding for mark, encoding in _MARKS if data.startswith(mark)), unmarked)


def _attempt(data: bytes, encoding: str) -> str | None:
    try:
        return data.decode(encoding)
    except (ValueError, LookupError):
        return None


def _guess(data: bytes) -> str:
    """A network has too few foreign words for a detector alone, so the plain cases come first."""
    start = re.search(rb"[\x80-\xff]", data)
    offset = max(start.start() - 20, 0) if start else 0
    words = b" ".join(dict.fromkeys(_FOREIGN_WORD.findall(data, offset, offset + 200_000)))
    high = bytes(byte for byte in words if byte > 127)
    if _attempt(data, "gb18030") and (chinese := _attempt(words, "gbk")):
        pairs = [letter.encode("gbk") for letter in chinese if not letter.isascii()]
        common = [
            lead
            for lead, trail in (pair for pair in pairs if len(pair) == 2)
            if 0xB0 <= lead <= 0xD7 and trail > 0xA0
        ]
        if len(common) > 0.6 * len(pairs):
            # Korean uses the same bytes, but only the first part of their range.
            return (
                "cp949"
                if len(set(common)) > 6 and max(common) <= 0xC8 and _attempt(data, "cp949")
                else "gb18030"
            )
    if len(high) < 0.45 * len(words.replace(b" ", b"")) or len(high) < 3:
        return "cp1252"

    from charset_normalizer import from_bytes  # slow to import, and seldom needed

    candidates = [
        name
        for name in ("cp1251", "cp932", "gb18030", "cp950", "cp949", "cp1253", "cp1255", "cp1256")
        if _attempt(data, name)
    ]
    best = from_bytes(words, cp_isolation=candidates).best() if candidates else None
    return best.encoding if best and best.encoding in candidates else "cp1252"
