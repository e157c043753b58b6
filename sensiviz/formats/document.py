"""Our own JSON file, which keeps everything. docs/formats.md describes it."""

import json
import math
import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from sensiviz.errors import FormatError, InvalidArgument, TooLarge, UnknownName
from sensiviz.evidence import Evidence
from sensiviz.formats.builder import NetworkBuilder, Variable
from sensiviz.formats.entries import from_entry, to_entries
from sensiviz.formats.report import Numbers
from sensiviz.formats.scanner import Scanner, quoted, refuse_many_nodes
from sensiviz.formats.tables import Table
from sensiviz.limits import MAX_NESTING
from sensiviz.network import Network, Node

VERSION = 2  # a file without decisions or utilities is still written as version 1

_NO_COMMENTS = re.compile(r"\\.")  # only an escaped quote needs passing over


@dataclass(frozen=True)
class Document:
    """A network and the work on it. `target` is a node and a state. Other formats hold the network alone."""

    network: Network
    evidence: Mapping[str, Evidence] = field(default_factory=dict)
    scenarios: Mapping[str, Mapping[str, Evidence]] = field(default_factory=dict)
    target: tuple[str, str] | None = None


def write_json(document: Document) -> str:
    """One line for each node, so that two versions can be compared."""
    network = document.network
    nodes = [
        {
            "name": node.name,
            "label": node.label,
            "description": node.description,
            "states": node.states,
            "parents": node.parents,
            "table": _table(node),
            "position": network.positions.get(node.name),
        }
        | ({"role": node.role} if node.role != "chance" else {})
        | ({"titles": node.titles} if node.titles else {})
        for node in network.values()
    ]
    head = {
        "format": "sensiviz",
        "version": VERSION if network.decisions or network.utilities else 1,
        "name": network.name,
        "description": network.description,
        "source": network.source,
        "target": document.target,
        "evidence": to_entries(network, document.evidence),
        "scenarios": {name: to_entries(network, kept) for name, kept in document.scenarios.items()},
    }
    lines = [f"  {_dumps(key)}: {_dumps(value)}," for key, value in head.items()]
    return "\n".join(
        ["{", *lines, '  "nodes": [', ",\n".join(f"    {_dumps(node)}" for node in nodes), "  ]", "}", ""]
    )


def _table(node: Node) -> list[Any]:
    if node.role == "utility":
        return [None if value == -math.inf else value for value in node.table.ravel().tolist()]
    return [] if node.role == "decision" else node.table.reshape(-1, len(node.states)).tolist()


def _dumps(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)


def read_json(text: str, builder: NetworkBuilder) -> Document:
    refuse_many_nodes(text, _NO_COMMENTS, r'"states"\s*+:\s*+\[')
    data = _parsed(text)
    if not isinstance(data, dict) or data.get("format") != "sensiviz":
        raise FormatError('This is JSON, but not a Sensiviz file, which has "format": "sensiviz".')
    version = _field(data, "version", int, "the file")
    if version > VERSION:
        raise FormatError(
            f"This file is of version {version}, and this Sensiviz reads up to {VERSION}. Update Sensiviz "
            "to open it."
        )
    builder.name, builder.description, builder.source = (
        _field(data, key, str, "the file", "") for key in ("name", "description", "source")
    )
    position = 0
    for node in _field(data, "nodes", list, "the file"):
        position = max(text.find('"states"', position + 1), position)
        _add_node(node, position, builder)
    network = builder.build()

    def evidence(given: object) -> dict[str, Evidence]:
        if not isinstance(given, list):
            raise InvalidArgument("Expected a list of findings.")
        return dict(from_entry(network, entry, _dumps(entry)) for entry in given)

    try:
        scenarios = {
            name: evidence(kept) for name, kept in _field(data, "scenarios", dict, "the file", {}).items()
        }
        target = None
        match data.get("target"):
            case [str(name), str(state)]:
                target = network[name].name, network[name].state(state)
        return Document(network, evidence(data.get("evidence", [])), scenarios, target)
    except (InvalidArgument, UnknownName) as error:
        raise FormatError(f"The file's findings do not fit its network. {error}") from None


def _parsed(text: str) -> Any:
    with suppress(FormatError):  # only its check of the nesting is wanted; the JSON parser words the rest
        Scanner(text.replace("[", "(").replace("]", ")") + ";").value("the file")
    try:
        data = json.loads(text)
        _dumps(data).encode()  # an escape can name half a character
    except json.JSONDecodeError as error:
        cut = " Was it cut short?" * (error.pos >= len(text.rstrip()) or error.msg.startswith("Unterminated"))
        near = text[error.pos : error.pos + 20].partition("\n")[0]
        fault = error.msg.lower().removesuffix(" at") + f", at {quoted(near)}" * bool(near and not cut)
        raise FormatError(f"The JSON is damaged: {fault}.{cut}", error.lineno) from None
    except RecursionError:
        raise TooLarge(f"The file is nested deeper than the limit of {MAX_NESTING}.") from None
    except ValueError:
        raise FormatError("The JSON has a number or a character that cannot be read.") from None
    return data


def _field(data: object, key: str, kind: type, owner: str, default: object = None) -> Any:
    value = data.get(key) if isinstance(data, dict) else None
    value = (
        default if value is None else int(value) if isinstance(value, float) and value.is_integer() else value
    )
    if not isinstance(value, kind):
        form = {int: "a whole number", str: "text", list: "a list", dict: "an object"}[kind]
        raise FormatError(f'Expected {form} as "{key}" in {owner}.')
    return value


def _add_node(node: Any, position: int, builder: NetworkBuilder) -> None:
    name = _field(node, "name", str, "each node")
    owner = f"node {name[:40]!r}"
    states, parents, rows = (
        _field(node, key, list, owner, default)
        for key, default in (("states", None), ("parents", []), ("table", None))
    )
    if (role := _field(node, "role", str, owner, "chance")) not in ("chance", "decision", "utility"):
        raise builder.unsupported(name, role, position)
    if not all(isinstance(item, str) for item in states + parents):
        raise builder.error(f"The states and parents of {owner} must be text.", position)
    if role == "utility":
        if not all(value is None or _is_number(value) for value in rows):
            raise builder.error(f"The table of {owner} must be a list of numbers.", position)
        rows = [[-math.inf if value is None else value for value in rows]]
    elif not all(
        isinstance(row, list) and len(row) == len(states) and all(map(_is_number, row)) for row in rows
    ):
        raise builder.error(f"Each row in the table of {owner} must be {len(states)} numbers.", position)
    variable = Variable(
        name, position, states, *(_field(node, key, str, owner, "") for key in ("label", "description"))
    )
    variable.role = role
    titles = _field(node, "titles", dict, owner, {})
    variable.titles = [_field(titles, state, str, f"the titles of {owner}", "") for state in states]
    match node.get("position"):
        case [x, y] if _is_number(x) and _is_number(y):
            variable.place = float(x), float(y)
    builder.add_variable(variable)
    builder.add_table(Table(name, parents, position, Numbers([p for row in rows for p in row], position)))


def _is_number(value: Any) -> bool:
    return type(value) in (int, float) and abs(value) < 1e300
