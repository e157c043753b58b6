"""A network as BIF, XMLBIF 0.3, NET or XDSL. Each writer takes names that its format can hold."""

from collections.abc import Iterator
from itertools import product
from xml.sax.saxutils import escape, quoteattr

import numpy as np

from sensiviz.formats.writing.names import identifier, one_line, quotable
from sensiviz.formats.xmlbif import EQUALS
from sensiviz.network import Array, Network, Node

_INERT = str.maketrans("{};", "(),")  # aGrUM ends a property at these, even within quotes


def _row(numbers: Array, separator: str = " ") -> str:
    """Every digit that the number has, and no exponent, which some readers lack."""
    return separator.join(np.format_float_positional(p, trim="0") for p in numbers)


def _rows(node: Node) -> Array:
    return node.table.reshape(-1, len(node.states))


def _places(network: Network) -> dict[str, tuple[int, int]]:
    """Whole pixels, clear of the top left corner."""
    left, top = (min((place[axis] for place in network.positions.values()), default=0) for axis in (0, 1))
    return {name: (round(x - left) + 60, round(y - top) + 40) for name, (x, y) in network.positions.items()}


def _about(owner: Network | Node, place: tuple[int, int] | None = None) -> dict[str, str]:
    if isinstance(owner, Network):
        found = {"label": owner.name, "description": owner.description, "source": owner.source}
    else:
        found = {
            "label": owner.label * (owner.label != owner.name),
            "description": owner.description,
            "position": str(place or ""),
        }
    return {key: value for key, value in found.items() if value}


def write_bif(network: Network) -> Iterator[str]:
    def properties(about: dict[str, str]) -> list[str]:
        texts = {key: f'"{quotable(value).translate(_INERT)}"' for key, value in about.items()}
        texts |= {key: value for key, value in about.items() if key == "position"}  # JavaBayes wants it bare
        return [f"  property {key} = {text};" for key, text in texts.items()]

    places = _places(network)
    yield from (f"network {identifier(network.name or 'unknown')} {{", *properties(_about(network)), "}")
    for node in network.values():
        yield f"variable {node.name} {{"
        yield f"  type discrete [ {len(node.states)} ] {{ {', '.join(node.states)} }};"
        yield from (*properties(_about(node, places.get(node.name))), "}")
    for node in network.values():
        yield f"probability ( {node.name}{' | ' * bool(node.parents)}{', '.join(node.parents)} ) {{"
        for key, row in zip(
            product(*(network[parent].states for parent in node.parents)), _rows(node), strict=True
        ):
            label = f"({', '.join(key)})" if key else "table"
            yield f"  {label} {_row(row, ', ')};"
        yield "}"


def write_xmlbif(network: Network) -> Iterator[str]:
    def properties(about: dict[str, str]) -> list[str]:
        texts = {key: escape(one_line(value)).replace("=", EQUALS) for key, value in about.items()}
        return [f"  <PROPERTY>{key} = {text}</PROPERTY>" for key, text in texts.items()]

    places = _places(network)
    yield from ('<?xml version="1.0" encoding="UTF-8"?>', '<BIF VERSION="0.3">', "<NETWORK>")
    yield from (f"  <NAME>{identifier(network.name or 'unknown')}</NAME>", *properties(_about(network)))
    for node in network.values():
        kind = "nature" if node.role == "chance" else node.role
        yield from (f'<VARIABLE TYPE="{kind}">', f"  <NAME>{escape(node.name)}</NAME>")
        yield from (f"  <OUTCOME>{escape(state)}</OUTCOME>" for state in node.states or ["0"])
        yield from (*properties(_about(node, places.get(node.name))), "</VARIABLE>")
    for node in network.values():
        yield from ("<DEFINITION>", f"  <FOR>{escape(node.name)}</FOR>")
        yield from (f"  <GIVEN>{escape(parent)}</GIVEN>" for parent in node.parents)
        if node.role != "decision":
            yield f"  <TABLE>{_row(node.table.ravel())}</TABLE>"
        yield "</DEFINITION>"
    yield from ("</NETWORK>", "</BIF>")


def write_net(network: Network) -> Iterator[str]:
    def attributes(**texts: str) -> list[str]:
        return [f'  {key} = "{quotable(text)}";' for key, text in texts.items() if text]

    def nested(table: Array) -> str:
        return f"({_row(table) if table.ndim == 1 else chr(10).join(map(nested, table))})"

    places = _places(network)
    bottom = max((y for _, y in places.values()), default=0) + 40
    yield from (
        "net {",
        *attributes(label=network.name, HR_Desc=network.description, source=network.source),
        "}",
    )
    for node in network.values():
        states = " ".join(f'"{state}"' for state in node.states)
        yield from (
            f"{'node' if node.role == 'chance' else node.role} {node.name} {{",
            *[f"  states = ({states});"] * bool(states),
            *attributes(label=node.label, HR_Desc=node.description),
        )
        if node.name in places:
            yield f"  position = ({places[node.name][0]} {bottom - places[node.name][1]});"
        yield "}"
    for node in network.values():
        yield f"potential ({node.name}{' | ' * bool(node.parents)}{' '.join(node.parents)}) {{"
        if node.role != "decision":
            yield "  data = " + nested(np.atleast_1d(node.table)).replace("\n", "\n    ") + ";"
        yield "}"


def write_xdsl(network: Network) -> Iterator[str]:
    def comment(text: str) -> str:
        return f"<comment>{escape(one_line(text))}</comment>" * bool(text)

    places = _places(network)
    yield '<?xml version="1.0" encoding="UTF-8"?>'
    yield from (
        f'<smile version="1.0" id="{identifier(network.name or "Network")}" numsamples="1000">',
        "<nodes>",
    )
    for node in map(network.__getitem__, network.parents_first()):  # GeNIe has to know a parent already
        tag, numbers = ("cpt", "probabilities") if node.role == "chance" else (node.role, "utilities")
        yield f'  <{tag} id="{node.name}">'
        yield from (f'    <state id="{state}" />' for state in node.states)
        if node.parents:
            yield f"    <parents>{' '.join(node.parents)}</parents>"
        if node.role != "decision":
            yield f"    <{numbers}>{_row(node.table.ravel())}</{numbers}>"
        yield f"  </{tag}>"
    yield from (
        "</nodes>",
        "<extensions>",
        f'<genie version="1.0" app="Sensiviz" name={quoteattr(one_line(network.name))}>',
    )
    yield comment(network.description)
    for k, node in enumerate(network.values()):
        x, y = places.get(node.name, (60 + 140 * (k % 8), 40 + 90 * (k // 8)))
        yield f'  <node id="{node.name}"><name>{escape(one_line(node.label))}</name>'
        yield '    <interior color="e5f6f7" /><outline color="000080" />'
        yield '    <font color="000000" name="Arial" size="8" />'
        yield f"    <position>{x - 40} {y - 20} {x + 40} {y + 20}</position>"
        yield f"  {comment(node.description)}</node>"
    yield from ("</genie>", "</extensions>", "</smile>")
