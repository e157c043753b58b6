"""Hugin's NET language, as Hugin, SamIam, GeNIe, UnBBayes, bnlearn and aGrUM write it.

node rain { label = "Rain"; position = (10 20); states = ("yes" "no"); }
potential (wet | rain) { data = ((0.9 0.1) (0.2 0.8)); }
"""

import re
from itertools import pairwise

from sensiviz.errors import FormatError
from sensiviz.formats.builder import NetworkBuilder, Variable
from sensiviz.formats.foreign import OBJECT_ORIENTED
from sensiviz.formats.scanner import (
    CLOSE,
    HUGIN_STYLE,
    IN_FAMILY,
    LONG_STRING,
    OPEN,
    Scanner,
    Span,
    pattern,
    point,
    refuse_many_nodes,
    unquoted,
)
from sensiviz.formats.splitting import by_spaces
from sensiviz.formats.tables import Table

_NET = pattern(r"net\s*\{")
_CLASS = pattern(r"class\s+([^{};]++)\{")
_POTENTIAL = pattern(rf"potential\s*\(((?:{IN_FAMILY})*+)(?:\|((?:{IN_FAMILY})*+))?\)")
_NODE = pattern(
    r"((?:(?:discrete|continuous)\s+)*+(?:temporal(?:\s+node)?|node|decision|utility|function|instance))"
    r"\s+(?![\s=])([^{};]++)"
)
_ATTRIBUTE = pattern(r"([^\s=;{}()]++)\s*=")
_ITEM = re.compile(rf"{LONG_STRING}|\S+")
_HARMLESS = re.compile(r"data$|experience|fading|model_|samples_|hr_")  # any other might hold the numbers
_MOST_TO_SEARCH = 500_000  # characters, once for each node
_PERCENT = re.compile(r'^[^"%\n]*+(?:"[^"\n]*+"[^"%\n]*+)*+(?<=\w)%[^\n]*[;{]', re.MULTILINE)
_PERCENTS = re.compile(r"^[^%\n]*[0-9]%\s*+(?:[0-9.]++%|\))", re.MULTILINE)
_NO_PERCENT = (
    "In NET a % starts a comment, so the rest of this line is lost. Write 25% as 0.25, and put a name that "
    "has a % in quotes."
)
# UnBBayes keeps a description in a comment, with # for a new line, and has y downwards.
_UNBBAYES = re.compile(r'\bUnBBayes_\w++\s*=|%descricao\s*"')
_DESCRIPTION = re.compile(r'%descricao\s*"([^\n]*)"')


def read_net(text: str, builder: NetworkBuilder) -> None:
    refuse_many_nodes(text, HUGIN_STYLE, r"states\s*+=")
    try:
        _read(Scanner(text, HUGIN_STYLE), builder, 1 if _UNBBAYES.search(text) else -1)
    except FormatError as fault:
        if (percent := _PERCENT.search(text)) and builder.line(percent.end()) <= (fault.line or 0):
            raise builder.error(_NO_PERCENT, percent.end()) from None
        raise
    builder.is_whole = builder.is_whole or builder.lacks_only_early_tables()


def _read(scanner: Scanner, builder: NetworkBuilder, down: int) -> None:
    in_class = False
    while in_class or not scanner.at_end():
        if scanner.take(_NET):
            _describe(builder, _attributes(scanner, "the net"))
        elif not in_class and (found := scanner.take(_CLASS)):
            if builder.declares_any():
                raise builder.error(f"The file has more than one class. {OBJECT_ORIENTED}", found.start())
            builder.name, in_class = found[1].strip(), True
        elif in_class and scanner.take(CLOSE):
            in_class, builder.is_whole = False, True
        elif found := scanner.take(_POTENTIAL):
            builder.add_table(_table(scanner, builder, found))
        elif found := scanner.take(_NODE):
            builder.add_variable(_variable(scanner, builder, found, down))
        elif in_class and (found := scanner.take(_ATTRIBUTE)):
            value = scanner.value(found[1][:40])
            if found[1].lower() == "inputs" and value.text.strip("() \t\n"):
                builder.note("This class has input nodes, which were read as ordinary ones.")
            _describe(builder, {found[1].lower(): value})
        else:
            raise scanner.expected("'net', 'node' or 'potential'")


def _attributes(scanner: Scanner, owner: str) -> dict[str, Span]:
    found = {}
    while not scanner.take(CLOSE):
        key = scanner.expect(_ATTRIBUTE, f"'name = value;' or '}}' in {owner}")[1].lower()
        if key in found and key in ("data", "states"):
            raise scanner.expected(f"only one '{key}' in {owner}")
        found[key] = scanner.value(f"'{key[:40]}' in {owner}")
    return found


def _items(attributes: dict[str, Span], *keys: str) -> list[str]:
    text = next((attributes[key].text for key in keys if key in attributes), "")
    text = text[1:].removesuffix(")") if text.startswith("(") else text
    return [unquoted(item, breaks=True).strip() for item in _ITEM.findall(text)]


def _describe(builder: NetworkBuilder, attributes: dict[str, Span]) -> None:
    builder.name = " ".join(_items(attributes, "label", "name")) or builder.name
    builder.description = " ".join(_items(attributes, "hr_desc")) or builder.description
    builder.source = " ".join(_items(attributes, "source")) or builder.source


def _variable(scanner: Scanner, builder: NetworkBuilder, head: re.Match[str], down: int) -> Variable:
    kinds, name = (
        [word for word in head[1].lower().split() if word not in ("discrete", "node")],
        unquoted(head[2].strip()),
    )
    if kinds not in ([], ["decision"], ["utility"]):
        kind = "dynamic" if "temporal" in kinds else kinds[0]
        raise builder.unsupported(name.partition(":")[0].strip(), kind, head.start())
    scanner.expect(OPEN, f"'{{' after the name {name[:40]!r}")
    found = _attributes(scanner, f"node {name!r}")
    states, values = _items(found, "states"), _items(found, "state_values")
    is_agrum = "aGrUM" in scanner.original[:200] and len(scanner.original) < _MOST_TO_SEARCH
    if is_agrum and len(states) > 2 and '"' not in found["states"].text:
        states = _commented_states(scanner.original, name, states)
    if len(values) == len(states) + 1:
        values = [f"{low} to {high}" for low, high in pairwise(values)]
    if len(values) != len(states):
        values = [str(k) for k in range(len(states))]
    variable = Variable(
        name, head.start(), [state or value for state, value in zip(states, values, strict=True)]
    )
    variable.role = kinds[0] if kinds else "chance"
    variable.is_bare = "states" in found and '"' not in found["states"].text
    variable.label, variable.description = (" ".join(_items(found, key)) for key in ("label", "hr_desc"))
    if "position" in found and (place := point(found["position"].text)):
        variable.place = place[0], down * place[1]  # Hugin's y grows upwards
    if down > 0 and (about := _DESCRIPTION.search(scanner.original, head.start(), scanner.position)):
        variable.description = variable.description or about[1].replace("#", "\n").strip()
    return variable


def _commented_states(text: str, node: str, words: list[str]) -> list[str]:
    """aGrUM leaves a state of several words without quotes, but names it whole beside its children's rows."""
    found = dict.fromkeys(re.findall(rf" {re.escape(node)}=(.+?)   ", text))
    return list(found) if " ".join(found).split() == words else words


def _table(scanner: Scanner, builder: NetworkBuilder, head: re.Match[str]) -> Table:
    if not (node := unquoted(head[1].strip())):
        raise builder.error("Expected '( node | parents )' after 'potential'.", head.start())
    table = Table(node, by_spaces(head[2] or ""), head.start(), weights=True, is_loose='"' not in head[0])
    scanner.expect(OPEN, f"'{{' before the table of {table.node!r}")
    found = _attributes(scanner, f"the table of {table.node!r}")
    if percent := _PERCENTS.search(scanner.original[head.start() : scanner.position]):
        raise builder.error(_NO_PERCENT, head.start() + percent.end() - 1)
    if "data" in found:
        table.whole = builder.numbers(found["data"], table.node)
    if table.is_empty and found.get("model_data", Span("", 0)).text.strip("() \t\n"):
        raise builder.error(
            f"The table of {table.node!r} has an expression and no numbers. Save it from Hugin with its "
            "tables.",
            head.start(),
        )
    if table.is_empty and (others := [key for key in found if not _HARMLESS.match(key)]):
        raise builder.error(
            f"The table of {table.node!r} has {others[0][:40]!r}, but no 'data'.", head.start()
        )
    return table
