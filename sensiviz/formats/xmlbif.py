"""XMLBIF. Version 0.3 has DEFINITION, with the node fastest; 0.2 has PROBABILITY, with the node slowest."""

import re

from sensiviz.formats.bif import describe_network, describe_variable
from sensiviz.formats.builder import NetworkBuilder, Variable
from sensiviz.formats.markup import Element
from sensiviz.formats.scanner import unquoted
from sensiviz.formats.tables import Table

EQUALS = "＝"
"""What we write for = within a property, where pgmpy allows only the one after the key."""

_WEKA = re.compile(r"'\\'(.+)\\''|'(.* .*)'")  # it quotes a name with a space, and an interval twice


def read_xmlbif(root: Element, builder: NetworkBuilder) -> None:
    networks = [root] if root.tag == "network" else root.all("network")
    if len(networks) != 1:
        raise builder.error(f"The file has {len(networks)} <NETWORK> elements, and must have one.", root.line)
    if (name := networks[0].first("name").text) not in ("", "unknown"):
        builder.name = name
    for element in networks[0].children:
        if element.tag == "property":
            describe_network(builder, *_property(element))
        elif element.tag == "variable":
            builder.add_variable(_variable(element, builder))
        elif element.tag in ("definition", "probability"):
            builder.add_table(_table(element, builder))
        elif element.tag != "name":
            raise builder.error(
                f"Expected <VARIABLE> or <DEFINITION>, but found <{element.tag[:40]}>.", element.line
            )


def _property(element: Element) -> tuple[str, str]:
    key, _, value = unquoted(element.text).partition("=")
    return key.strip().lower(), value.strip().replace(EQUALS, "=")


def _variable(element: Element, builder: NetworkBuilder) -> Variable:
    name = element.first("name").text
    variable = Variable(name, element.line, [state.text for state in element.all("outcome", "value")])
    for kind in (element.attributes.get("type", ""), element.first("type").text):
        if kind.lower() in ("decision", "utility"):
            variable.role = kind.lower()
        elif kind.lower() not in ("", "nature", "discrete", "chance"):
            raise builder.unsupported(name, kind.lower(), element.line)
    variable.titles = [(m[1] or m[2]) if (m := _WEKA.fullmatch(state)) else "" for state in variable.states]
    for found in element.all("property"):
        describe_variable(variable, *_property(found))
    return variable


def _table(element: Element, builder: NetworkBuilder) -> Table:
    name = element.first("for").text
    table = Table(name, [given.text for given in element.all("given")], element.line, order_in_doubt=True)
    table.node_slowest = element.tag == "probability"
    if len(element.all("for")) != 1 or max(len(element.all(tag)) for tag in ("table", "default")) > 1:
        raise builder.error(f"Expected one <FOR> and one <TABLE> in the table of {name!r}.", element.line)
    for whole in element.all("table"):
        table.whole = builder.numbers(whole.span, name)
    for default in element.all("default"):
        table.default = builder.numbers(default.first("table").span, name)
    for entry in element.all("entry"):
        key = [state.text for state in entry.all("value", "outcome")]
        table.rows.append((key, builder.numbers(entry.first("table").span, name)))
    if table.is_empty and (
        element.text or len(element.all("for", "given", "table", "property")) < len(element.children)
    ):
        raise builder.error(
            f"The table of {name!r} has something other than a <TABLE> of numbers.", element.line
        )
    return table
