"""The Bayesian Interchange Format, as bnlearn, JavaBayes, aGrUM and pgmpy write it.

    variable rain { type discrete [ 2 ] { yes, no }; property label = "Rain today"; }
    probability ( rain | cloudy ) { (yes) 0.8, 0.2; (no) 0.2, 0.8; }

Commas and the bar are optional. Names are bare or quoted; a bare one runs up to the next delimiter.
"""

import re
from contextlib import suppress

from sensiviz.formats.builder import NetworkBuilder, Variable
from sensiviz.formats.report import Numbers
from sensiviz.formats.scanner import (
    C_STYLE,
    CLOSE,
    OPEN,
    STRING,
    Scanner,
    Span,
    pattern,
    point,
    refuse_many_nodes,
    unquoted,
)
from sensiviz.formats.splitting import listed_names
from sensiviz.formats.tables import Table


def _up_to(delimiters: str) -> str:
    return rf"(?:{STRING}|[^{delimiters}])*+"


_INNER_SEMICOLON = r";(?=[-+.0-9])"  # as in aGrUM's interval [0;5[
_BLOCK = pattern(r"(network|variable|probability)\b")
_NAME = pattern(_up_to(r"{};\n"))
_TYPE, _DISCRETE = pattern(r"type\b"), pattern(r"discrete\b")
_OTHER_KIND = pattern(r"(continuous|decision|utility)\b")
_COUNT = pattern(r"\[\s*(\d{1,9})\s*\]")
_STATES = pattern(rf"(?:{STRING}|[^{{}};]|{_INNER_SEMICOLON})*+")
_FAMILY = pattern(rf"\(({_up_to('{};')})")
# A bare state may hold brackets, as in (0-5], so a label runs to the last ')' on its line before the numbers.
_IN_LABEL = rf"(?:[^;){{}}\n]|{_INNER_SEMICOLON})"
_LABEL = rf"(?:{STRING}|{_IN_LABEL}|\n)*+(?:\){_IN_LABEL}*+(?=\)))*+"
_ENTRY = pattern(rf"(?:(?P<keyword>table|default)\b|\((?P<key>{_LABEL})\))(?P<numbers>[^;{{}}]*+)(?P<end>;?)")
_NEXT_STATEMENT = r"\s*+(?:(?:type|property|table|default|variable|probability)\b|[(}])"
# Free text up to a semicolon. Some writers leave that out, so the next statement ends it too.
_PROPERTY = pattern(rf"property\b((?:{STRING}|\{{[^{{}}\n]*\}}|[^;}}\n]|\n(?!{_NEXT_STATEMENT})\s*+)*+);?")
# Nearly every row of a large file has this simplest form, and is read in one match.
_PLAIN_ROW = re.compile(r"\(([-\w.]++(?:, [-\w.]++)*+)\)([-+.eE0-9, ]*+);\s*+")
_BAR = re.compile(rf"({_up_to('|')})\|(.*)", re.DOTALL)


def read_bif(text: str, builder: NetworkBuilder) -> None:
    """Hand everything in a BIF file to the builder."""
    refuse_many_nodes(text, C_STYLE, r"type\s++discrete|TYPE\s++DISCRETE")
    scanner = Scanner(text)
    in_network = False  # some writers put the whole file inside the network block
    while in_network or not scanner.at_end():
        if in_network and scanner.take(CLOSE):
            in_network = False
        elif in_network and (found := _property(scanner)):
            describe_network(builder, *found)
        elif not (block := scanner.take(_BLOCK)):
            if in_network:
                raise scanner.expected("'property' or the '}' that closes the network")
            raise scanner.expected("'network', 'variable' or 'probability'")
        elif block[1].lower() == "variable":
            builder.add_variable(_variable(scanner, builder, block.start()))
        elif block[1].lower() == "probability":
            builder.add_table(_table(scanner, builder, block.start()))
        else:
            name = unquoted(scanner.expect(_NAME, "the network's name")[0].strip())
            if name not in ("", "unknown"):
                builder.name = name
            scanner.expect(OPEN, "'{' after the network's name")
            in_network = True


def describe_network(builder: NetworkBuilder, key: str, value: str) -> None:
    if key == "label" and value:
        builder.name = value
    elif key == "description":
        builder.description = value
    elif key == "source":
        builder.source = value


def describe_variable(variable: Variable, key: str, value: str) -> None:
    if key == "label":
        variable.label = value
    elif key == "description" and value != variable.name:
        variable.description = value
    elif key == "position":
        variable.place = point(value)


def _property(scanner: Scanner) -> tuple[str, str] | None:
    """The key and value of `property "key = value";` or `property key = "value";`."""
    match = scanner.take(_PROPERTY)
    if match is None:
        return None
    key, _, value = unquoted(match[1].strip()).partition("=")
    return key.strip().lower(), unquoted(value.strip())


def _variable(scanner: Scanner, builder: NetworkBuilder, position: int) -> Variable:
    name = unquoted(scanner.expect(_NAME, "a node's name")[0].strip())
    if not name:
        raise scanner.expected("a node's name after 'variable'")
    variable = Variable(name, position)
    scanner.expect(OPEN, f"'{{' after the name {name[:40]!r}")
    while not scanner.take(CLOSE):
        if found := _property(scanner):
            describe_variable(variable, *found)
        elif not variable.states and scanner.take(_TYPE):
            _states(scanner, builder, variable)
        else:
            first = "" if variable.states else "'type', "
            raise scanner.expected(f"{first}'property' or '}}' in node {name!r}")
    return variable


def _states(scanner: Scanner, builder: NetworkBuilder, variable: Variable) -> None:
    node = variable.name
    if kind := scanner.take(_OTHER_KIND):
        raise builder.unsupported(node, kind[0].lower(), kind.start())
    scanner.expect(_DISCRETE, f"'discrete' as the type of {node!r}")
    count = scanner.take(_COUNT)
    declared = int(count[1]) if count else None
    scanner.expect(OPEN, f"'[ count ] {{' before the states of {node!r}")
    list_states(variable, scanner.expect(_STATES, f"the states of {node!r}")[0], declared)
    scanner.expect(CLOSE, f"'}}' after the states of {node!r}")


def list_states(variable: Variable, text: str, declared: int | None) -> None:
    variable.states = listed_names(text, declared)
    if declared is not None and declared != len(variable.states):
        variable.miscounted = declared, text


def _table(scanner: Scanner, builder: NetworkBuilder, position: int) -> Table:
    family = scanner.expect(_FAMILY, "'(' after 'probability'")[1].rstrip()
    scanner.expect(OPEN, "') {' after the node and its parents")
    inside = family.removesuffix(")")
    if bar := _BAR.fullmatch(inside):
        names = listed_names(bar[1], 1) + listed_names(bar[2])
    else:
        names = listed_names(inside)
    if inside == family or not names:
        raise builder.error("Expected '( node | parents )' after 'probability'.", position)

    table = Table(
        names[0], names[1:], position, node_slowest=True, order_in_doubt=True, is_loose='"' not in inside
    )
    with suppress(ValueError):  # a damaged number: the row is read again below, for its message
        for row in scanner.take_run(_PLAIN_ROW):
            values = [*map(float, row[2].replace(",", " ").split())]
            table.rows.append((row[1].split(", "), Numbers(values, row.start(2), row[2])))
    while (entry := scanner.take(_ENTRY)) or not scanner.take(CLOSE):
        if entry:
            numbers = builder.numbers(Span(entry["numbers"], entry.start("numbers")), table.node)
            if not entry["end"]:
                raise scanner.expected(f"';' after the numbers of {table.node!r}")
            keyword = (entry["keyword"] or "").lower()
            if not keyword:
                table.rows.append((listed_names(entry["key"], len(table.parents)), numbers))
            elif keyword == "table" and table.whole is None:
                table.whole = numbers
            elif keyword == "default" and table.default is None:
                table.default = numbers
            else:
                raise builder.error(f"Node {table.node!r} has a second {keyword!r} line.", entry.start())
        elif found := _property(scanner):
            if found[0].startswith("function"):
                table.kind = " ".join(found).strip()
        else:
            raise scanner.expected(f"a row, 'table', 'default' or '}}' in the table of {table.node!r}")
    return table
