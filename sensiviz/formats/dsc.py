"""Microsoft's DSC, as bnlearn and GeNIe write it. Rows are keyed by the parents' states, counted from 0.

node rain { type : discrete [ 2 ] = { "yes", "no" }; }
probability ( wet | rain ) { (0) : 0.9, 0.1; (1) : 0.2, 0.8; }
"""

import re

from sensiviz.formats.bif import list_states
from sensiviz.formats.builder import NetworkBuilder, Variable
from sensiviz.formats.scanner import (
    C_STYLE,
    CLOSE,
    IN_FAMILY,
    OPEN,
    STRING,
    Scanner,
    pattern,
    point,
    refuse_many_nodes,
    unquoted,
)
from sensiviz.formats.splitting import listed_names
from sensiviz.formats.tables import Table

_HEADER = pattern(rf"(?:belief\s+)?network\b[ \t]*({STRING}|[^\n{{]*+)")
_NODE = pattern(rf"node\s+({STRING}|[^{{}};]++)")
_PROBABILITY = pattern(rf"probability\s*\(((?:{STRING}|{IN_FAMILY})*+)(?:\|((?:{STRING}|{IN_FAMILY})*+))?\)")
_OTHER = pattern(r"(?:properties|domain)\b[^{};]*+")
_KEY = pattern(r"(\w++)\s*[:=]?")
_TYPE = pattern(r"\s*(\w+)\s*(?:\[\s*(\d{1,9})\s*\])?\s*(?:=|choice\s+of)?\s*(?:[{\[](.*)[}\]])?\s*(?s:$)")
_ROW = pattern(r"\(([\d,\s]*+)\)\s*[:=]|(default|function)\b\s*[:=]?")


def read_dsc(text: str, builder: NetworkBuilder) -> None:
    refuse_many_nodes(text, C_STYLE, r"type\s*+[:=]\s*+discrete")
    scanner = Scanner(text)
    while not scanner.at_end():
        if found := scanner.take(_HEADER):
            name = unquoted(found[1].strip())
            builder.name = builder.name if name in ("", "unknown") else name
            _skip_block(scanner)
        elif found := scanner.take(_NODE):
            builder.add_variable(_variable(scanner, builder, found))
        elif found := scanner.take(_PROBABILITY):
            builder.add_table(_table(scanner, builder, found))
        elif scanner.take(_OTHER):
            _skip_block(scanner)
        else:
            raise scanner.expected("'node' or 'probability'")


def _skip_block(scanner: Scanner) -> None:
    if scanner.take(OPEN):
        while not scanner.take(CLOSE):
            scanner.value("a property")


def _variable(scanner: Scanner, builder: NetworkBuilder, head: re.Match[str]) -> Variable:
    variable = Variable(unquoted(head[1].strip()), head.start())
    owner = f"node {variable.name[:40]!r}"
    scanner.expect(OPEN, f"'{{' after {owner}")
    while not scanner.take(CLOSE):
        key = scanner.expect(_KEY, f"'type' or '}}' in {owner}")[1].lower()
        text, position = scanner.value(f"'{key[:40]}' in {owner}")
        if key == "type":
            kind = _TYPE.match(" ".join(text.split()))
            if not kind:
                raise builder.error(f"Expected 'discrete [ count ] = {{ states }}' in {owner}.", position)
            if kind[1].lower() != "discrete":
                raise builder.unsupported(variable.name, kind[1].lower(), position)
            list_states(variable, kind[3] or "", int(kind[2]) if kind[2] else None)
        elif key == "name":
            variable.label = unquoted(text, breaks=True)
        elif key == "position":
            variable.place = point(text)
    return variable


def _table(scanner: Scanner, builder: NetworkBuilder, head: re.Match[str]) -> Table:
    table = Table(unquoted(head[1].strip()), listed_names(head[2] or ""), head.start(), keys_count=True)
    table.is_loose = '"' not in head[0]
    owner = f"the table of {table.node[:40]!r}"
    scanner.expect(OPEN, f"'{{' before {owner}")
    while not scanner.take(CLOSE):
        row = scanner.take(_ROW)
        span = scanner.value(f"a row in {owner}")
        if row and (row[2] or "").lower() == "function":
            raise builder.unsupported(table.node, f"function {span.text[:20]}", span.position)
        if row and row[2]:
            table.default = builder.numbers(span, table.node)
        else:
            table.rows.append(
                (row[1].replace(",", " ").split() if row else [], builder.numbers(span, table.node))
            )
    return table
