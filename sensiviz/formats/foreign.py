"""Files that Sensiviz cannot use: what each is, and the way to one that it can."""

import re

KNOWN = "BIF, XMLBIF, Hugin NET, GeNIe XDSL, Netica DNE, UAI, DSC and its own JSON"

DYNAMIC = "Sensiviz reads no dynamic networks. Unroll it into time slices in its own tool, and save that."
OBJECT_ORIENTED = (
    "Sensiviz reads no object-oriented networks. Flatten it in its own tool (in Hugin, save the running "
    "network), and open that."
)

_HEAD = 20_000  # characters
_COMMENTS = r"(?:\s++|//[^\n]*+)*+"
_ROOT = r"\A(?:\s++|<\?[^>]*+>|<!--(?s:.*?)-->|<!DOCTYPE[^>\[]*+(?:\[[^\]]*+\])?\s*>)*+<(?:\w++:)?"
_CASES = "These look like cases, not a network: read them with read_cases, or sensiviz learn."

_TEXTS = {
    rf"\A{_COMMENTS}net\s++\w++\s*+\{{\s*+(?:HEADER\s*=|node\s++\w++\s*+\{{\s*+TYPE\s*=)": (
        "This is GeNIe's old .dsl format. Open it in GeNIe, and save it as XDSL."
    ),
    rf"\A{_COMMENTS}(?:bnet|idiagram|mnet)\b(?s:.*?)(?:\(finite-states\)|\brelation\b[^;{{}}=]{{0,200}}+\{{)"
    r"|\A(?:\s*+//[^\n]*+){0,5}?\s*+//\s*+Elvira format": (
        "This is Elvira's .elv format. Open it in OpenMarkov or Elvira, and export it as XMLBIF or Hugin NET."
    ),
    rf"{_ROOT}ProbModelXML": (
        "This is OpenMarkov's .pgmx format. Open it in OpenMarkov, and save it as XMLBIF or Hugin NET."
    ),
    rf"{_ROOT}(?:(?:XMLBIF|xbif)\b[^>]*+>|BIF\b[^>]*+>(?=\s*+<(?:\w++:)?HEADER\b))": (
        "This is UnBBayes' own XML, which is not XMLBIF 0.3. Open it in UnBBayes, and save it as .net."
    ),
    rf"{_ROOT}ANALYSISNOTEBOOK": "This is MSBNx's XML. Open it in MSBNx, and save it as .dsc.",
    r"(?i)\A\s*+<(?:!DOCTYPE\s++html|html)\b": (
        f"This is a web page. Download the network's own file, the raw one. Sensiviz reads {KNOWN}."
    ),
    r"\Aversion https://git-lfs": (
        "This only points to a file in Git LFS. Fetch the file with 'git lfs pull'."
    ),
    r"\A\{\\rtf": "This is rich text, from a word processor. Save it as plain text.",
    r"\A%PDF-": f"This is a PDF document. Sensiviz reads {KNOWN}.",
    r"~->\[CASE-1\]->~": f"This is Netica's file of cases, not a network. Sensiviz reads {KNOWN}.",
    r"(?i)\A(?:\s++|%[^\n]*+)*+@relation\b": f"{_CASES} Sensiviz reads {KNOWN}.",
}
_NETICA = "This is Netica's binary .neta format. Open it in Netica, and save it as .dne."
_HUGIN = "This is Hugin's binary .hkb format. Open it in Hugin, and save it as .net."
_R = "This is R's own data. In R, write the fitted network with bnlearn's write.bif or write.net."
_ENDINGS = {
    "neta": _NETICA,
    "hkb": _HUGIN,
    "rda": _R,
    "rds": _R,
    "rdata": _R,
    "xbl": "This is BayesiaLab's own format. Export it from BayesiaLab as BIF or Hugin NET.",
}
_STARTS = {
    rb"RD[AXB][23]\n|X\n\0\0\0": _R,
    rb"PK\x03\x04": (
        "This is a zip archive or an office document. Unpack the network's file, or save it as text."
    ),
    rb"BZh[1-9]|\xfd7zXZ\0|7z\xbc\xaf|Rar!": "This is an archive. Unpack it first: Sensiviz opens only gzip.",
    rb"\x80[\x02-\x05]": "This is a Python pickle. Write the network as BIF from the library that made it.",
    rb"(?s:.{0,200}?)(?:Netica|Norsys|NETA)": _NETICA,
    rb"(?s:.{0,200}?)(?:HUGIN|Hugin|HKB)": _HUGIN,
}


def text_kind(text: str) -> str | None:
    """The refusal for text that shows itself to be of another format."""
    return next((what for sign, what in _TEXTS.items() if re.search(sign, text[:_HEAD])), None)


def binary_kind(data: bytes, filename: str) -> str | None:
    """The refusal for a file that is not text. Here, for once, its name counts."""
    return (
        _ENDINGS.get(filename.lower().removesuffix(".gz").rpartition(".")[2])
        or next((what for sign, what in _STARTS.items() if re.match(sign, data)), None)
        or text_kind(data[:100].decode("latin-1"))
    )
