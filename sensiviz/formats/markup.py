"""XML as a small tree that remembers its lines, with names in lower case and without namespaces."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from xml.parsers import expat

from sensiviz.errors import FormatError, TooLarge
from sensiviz.formats.scanner import Span, quoted, refuse_many_nodes
from sensiviz.limits import MAX_NESTING

# The text is decoded already, and XMLBIF 0.2's declaration is not one that a parser accepts.
_DECLARATION = re.compile(r"\A\s*<\?xml[^>]*>", re.IGNORECASE)

_COMMENT = re.compile(r"<!--(?s:.*?)(?:-->|\Z)")
_ESCAPE = r"&(?:lt|gt|amp|quot|apos|#[0-9]++|#x[0-9a-fA-F]++);"
_TAG = r"""</?[A-Za-z_][\w:.-]*+(?:\s++[\w:.-]++\s*+=\s*+(?:"[^"\n]*+"|'[^'\n]*+'))*+\s*+/?>"""
_MARKUP = re.compile(rf"({_COMMENT.pattern}|<!\[CDATA\[(?s:.*?)(?:\]\]>|\Z)|<[?!]|{_ESCAPE})|({_TAG})|[<&]")


@dataclass(slots=True)
class Element:
    tag: str
    attributes: dict[str, str]
    line: int
    children: list["Element"] = field(default_factory=list)
    pieces: list[str] = field(default_factory=list)

    @property
    def text(self) -> str:
        return "".join(self.pieces).strip()

    @property
    def span(self) -> Span:
        return Span("".join(self.pieces), self.line)

    def all(self, *tags: str) -> list["Element"]:
        return [child for child in self.children if child.tag in tags]

    def first(self, tag: str) -> "Element":
        """The first child of this name, or else an empty one."""
        return next(iter(self.all(tag)), Element(tag, {}, self.line))

    def below(self, tag: str) -> Iterator["Element"]:
        for child in self.children:
            if child.tag == tag:
                yield child
            yield from child.below(tag)


def parse_xml(text: str, note: Callable[[str], None]) -> Element:
    """aGrUM writes < and & in names as they are, and reads them back. So do we, with a notice."""
    refuse_many_nodes(text, _COMMENT, r"<(?:VARIABLE|variable|cpt|deterministic|noisymax)[\s>]")
    try:
        return _parsed(text)
    except FormatError as fault:
        if (mended := _MARKUP.sub(_escaped, text)) == text:
            raise
        try:
            root = _parsed(mended)
        except FormatError as later:
            raise (later if (later.line or 0) > (fault.line or 0) else fault) from None
    note("The file has a < or & that XML does not allow there. It was taken as part of the text.")
    return root


def _escaped(found: re.Match[str]) -> str:
    if found[1]:
        return found[1]
    head, rest = ("<", found[2][1:]) if found[2] else ("", found[0])
    return head + re.sub(rf"(?!{_ESCAPE})&", "&amp;", rest).replace("<", "&lt;")


def _parsed(text: str) -> Element:
    parser = expat.ParserCreate("utf-8")
    parser.buffer_text = parser.specified_attributes = True
    open_elements = [Element("", {}, 1)]

    def start(tag: str, attributes: dict[str, str]) -> None:
        if len(open_elements) > MAX_NESTING:
            raise TooLarge(
                f"Line {parser.CurrentLineNumber} is nested deeper than the limit of {MAX_NESTING}."
            )
        element = Element(
            tag.rpartition(":")[2].lower(),
            {k.lower(): v for k, v in attributes.items()},
            parser.CurrentLineNumber,
        )
        open_elements[-1].children.append(element)
        open_elements.append(element)

    def entity(name: str, *_: object) -> None:
        raise FormatError(
            f"The XML entity {name[:40]!r} is refused: entities can expand without limit, and no network "
            "needs them.",
            parser.CurrentLineNumber,
        )

    parser.StartElementHandler = start
    parser.EndElementHandler = lambda _: open_elements.pop()
    parser.CharacterDataHandler = lambda data: open_elements[-1].pieces.append(data)
    parser.CommentHandler = lambda data: open_elements[-1].pieces.append("\n" * data.count("\n"))
    parser.EntityDeclHandler = parser.SkippedEntityHandler = entity
    try:
        parser.Parse(
            _DECLARATION.sub(lambda found: "\n" * found[0].count("\n"), text).encode(errors="replace"), True
        )
    except expat.ExpatError as error:
        names = [
            e.attributes.get("id") or e.first("name").text or e.first("for").text for e in open_elements[3:]
        ]
        inside = f" inside <{open_elements[-1].tag}>" * (len(open_elements) > 1) + "".join(
            f" of {n[:40]!r}" for n in names[:1] if n
        )
        reason = expat.ErrorString(error.code)
        if reason in (expat.errors.XML_ERROR_NO_ELEMENTS, expat.errors.XML_ERROR_UNCLOSED_TOKEN):
            raise FormatError(f"The file ends{inside}. Was it cut short?", error.lineno) from None
        line = "".join(text.split("\n", error.lineno)[error.lineno - 1 : error.lineno])
        at = f", at {quoted(near)}" if (near := line[error.offset : error.offset + 20].strip()) else ""
        raise FormatError(f"The XML is damaged{inside}: {reason}{at}.", error.lineno) from None
    return open_elements[0].children[0]
