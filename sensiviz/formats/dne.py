"""Netica's DNET: blocks within blocks, each of `key = value;` statements."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from difflib import get_close_matches
from functools import partial
from itertools import pairwise
from math import prod

import numpy as np

from sensiviz.errors import TooLarge
from sensiviz.formats.builder import NetworkBuilder, Variable
from sensiviz.formats.report import Numbers
from sensiviz.formats.scanner import (
    CLOSE,
    LONG_STRING,
    NETICA_STYLE,
    SEMICOLON,
    Scanner,
    Span,
    parse_numbers,
    pattern,
    point,
    refuse_many_nodes,
)
from sensiviz.formats.tables import Table
from sensiviz.limits import MAX_NESTING
from sensiviz.network import Array

_KEY = pattern(r"([^\s=;{}]++)\s*=")
_HEAD = pattern(r"(\w++)([^={};]*+)\{")
_ITEM = re.compile(rf'{LONG_STRING}|[^(),"]+|[(),]')
_IMPOSSIBLE = pattern(r"@imposs\w*")
_CONSTANT = ("constant", "assume")  # the second is the older name
_UNDEFINED = ("@undef", "@imposs", "*")
_NONE = Span("", 0)


@dataclass
class _Block:
    kind: str
    name: str
    position: int
    values: dict[str, Span] = field(default_factory=dict)
    blocks: list["_Block"] = field(default_factory=list)

    def text(self, key: str) -> str:
        return _string(self.values.get(key, _NONE).text)

    def items(self, key: str) -> list[str]:
        """A list, flattened. An entry may be empty, as the first in `(, B)` is."""
        items, previous = [], "("
        for token in filter(None, map(str.strip, _ITEM.findall(self.values.get(key, _NONE).text))):
            if token not in "(),":
                items.append(_string(token))
            elif (previous, token) in (("(", ","), (",", ","), (",", ")")):
                items.append("")
            previous = token
        return items


def _string(token: str) -> str:
    if not token.startswith('"'):
        return token
    escapes = {"n": "\n", "t": "\t", "r": "", "|": ""}
    joined = re.sub(
        r"\\(\n[ \t]*|.)", lambda m: "" if m[1][0] == "\n" else escapes.get(m[1], m[1]), token[1:-1]
    )
    return joined.strip()


def read_dne(text: str, builder: NetworkBuilder) -> None:
    refuse_many_nodes(text, NETICA_STYLE, r"node\s++[^\s{};=]++\s*+\{")
    scanner, blocks = Scanner(text, NETICA_STYLE), list[_Block]()
    while not blocks or blocks[-1].kind == "define":
        blocks.append(_block(scanner, scanner.expect(_HEAD, "'bnet' and the network's name"), 1))
    if not scanner.at_end():
        raise scanner.expected("the end of the file after its one network")
    net = blocks.pop()
    builder.name, builder.description = net.text("title") or net.name, net.text("comment")
    nodes = _nodes([*blocks, *net.blocks])
    kinds = {n.name: "dynamic" if "delays" in n.values else n.text("kind").lower() or "nature" for n in nodes}
    for node in nodes:
        if kinds[node.name] in _CONSTANT:
            builder.mention("Netica's constants and notes are not chance nodes, and were left out", node.name)
        elif kinds[node.name] == "disconnected" or "" in node.items("parents"):
            raise builder.error(
                f"This is a fragment of a network: the link at {node.name!r} is disconnected. Connect it "
                "to a "
                "node in Netica, or remove it, and save again.",
                node.position,
            )
        elif kinds[node.name] not in ("nature", "decision", "utility"):
            raise builder.unsupported(node.name, kinds[node.name], node.position)
        elif constants := [parent for parent in node.items("parents") if kinds.get(parent) in _CONSTANT]:
            raise builder.error(
                f"Node {node.name!r} depends on the constant {constants[0]!r}. Make that a nature node in "
                "Netica, and save again.",
                node.position,
            )
        else:
            builder.add_variable(variable := _variable(node, kinds[node.name], builder))
            builder.add_table(_table(node, variable, builder))
            if node.values.keys() & {"evidence", "likelihood", "value"}:
                builder.mention("Findings that were saved in the file were not entered", node.name)


def _nodes(blocks: list[_Block]) -> list[_Block]:
    """Each with what it inherits: `node A (kind) {…}` starts from `define node kind {…}`."""
    defined: dict[str, _Block] = {}
    nodes = []
    for block in blocks:
        if block.kind in ("node", "param") or (block.kind == "define" and block.name.startswith("node")):
            name = block.name.removeprefix("node").strip() if block.kind == "define" else block.name
            own, _, rest = name.partition("(")
            bases = [base.strip() for base in rest.removesuffix(")").split(",")]
            if all(base in defined for base in bases):
                name, inherited = (
                    own.strip(),
                    [item for base in bases for item in defined[base].values.items()],
                )
                block.values = dict(inherited) | block.values
            block.name = name
            if block.kind == "define":
                defined[name] = block
            else:
                nodes.append(block)
    return nodes


def _block(scanner: Scanner, head: re.Match[str], depth: int) -> _Block:
    if depth > MAX_NESTING:
        raise TooLarge(f"Line {scanner.line(head.start())} is nested deeper than the limit of {MAX_NESTING}.")
    block = _Block(head[1].lower(), _string(head[2].strip()), head.start())
    owner = f"{block.kind[:40]} {block.name[:40]!r}"
    while not scanner.take(CLOSE):
        if key := scanner.take(_KEY):
            if key[1].lower() in block.values.keys() & {"probs", "states", "parents", "functable"}:
                raise scanner.expected(f"only one '{key[1]}' in {owner}")
            block.values[key[1].lower()] = scanner.value(f"'{key[1][:40]}' in {owner}")
        elif not scanner.take(SEMICOLON):
            block.blocks.append(
                _block(scanner, scanner.expect(_HEAD, f"'name = value;' or '}}' in {owner}"), depth + 1)
            )
    return block


def _is_continuous(node: _Block) -> bool:
    return node.text("discrete").lower() == "false"


def _variable(node: _Block, kind: str, builder: NetworkBuilder) -> Variable:
    levels = node.items("levels")
    if _is_continuous(node):
        levels = [low if low == high else f"{low} to {high}" for low, high in pairwise(levels)]
    count = node.text("numstates")
    room = sum(len(value.text) for value in node.values.values())  # a count alone must not cost memory
    believed = count.isdecimal() and len(count) < 9 and int(count) <= room
    numbered = [f"state{k}" for k in range(int(count))] if believed else []
    # Each state takes the first name that it has.
    names = [found for found in (node.items("states"), node.items("statetitles"), levels, numbered) if found]
    if not names and _is_continuous(node) and kind != "utility":
        raise builder.unsupported(node.name, "continuous", node.position)
    states = [
        next((n[k] for n in names if k < len(n) and n[k]), f"state{k}")
        for k in range(len(names[0]) if names else 0)
    ]
    variable = Variable(node.name, node.position, states, node.text("title"), node.text("comment"))
    variable.role = "chance" if kind == "nature" else kind
    variable.titles = node.items("statetitles")
    variable.place = next((point(b.text("center")) for b in node.blocks if b.kind == "visual"), None)
    return variable


def _table(node: _Block, variable: Variable, builder: NetworkBuilder) -> Table:
    table, states = Table(node.name, node.items("parents"), node.position), variable.states
    if variable.role == "decision":  # its table is a saved policy
        return table
    if variable.role == "utility" and any(node.items("functable")):
        table.whole = _utilities(node, builder)
    elif variable.role == "chance" and re.search(r"[^\s(),]", node.values.get("probs", _NONE).text):
        table.expand = partial(_probabilities, node, builder)
        table.position = node.values["probs"].position
    elif any(node.items("functable")):
        levels = parse_numbers(" ".join(node.items("levels")).upper().replace("INFINITY", "1e999"))
        known = set(states)
        table.results = [
            item
            if item in known
            else _state_for(item, states, levels if isinstance(levels, list) else [], _is_continuous(node))
            for item in node.items("functable")
        ]
    elif node.text("equation") and (len(states) > 1 or variable.role == "utility"):
        raise builder.error(
            f"Node {node.name!r} has an equation and no table. Build the table in Netica, with Equation to "
            "Table, and save again.",
            node.position,
        )
    elif others := get_close_matches("probs", node.values.keys() - {"probs"}, cutoff=0.55):
        raise builder.error(f"Node {node.name!r} has {others[0][:40]!r}, but no 'probs'.", node.position)
    return table


def _utilities(node: _Block, builder: NetworkBuilder) -> Numbers:
    levels, position = node.items("levels"), node.values["functable"].position
    values = []
    for item in node.items("functable"):
        if re.fullmatch(r"#[0-9]{1,9}", item) and int(item[1:]) < len(levels):
            item = levels[int(item[1:])]
        values += (
            [-np.inf]
            if _IMPOSSIBLE.fullmatch(item)
            else builder.numbers(Span(item, position), node.name).values
        )
    return Numbers(values, position)


def _state_for(item: str, states: list[str], levels: list[float], continuous: bool) -> str:
    """The state that `#2` or a number stands for. Anything else stays, for the builder to refuse."""
    if item.lower() in _UNDEFINED:
        return ""
    value, k = parse_numbers(item), None
    if re.fullmatch(r"#[0-9]{1,9}", item):
        k = int(item[1:])
    elif isinstance(value, list) and len(value) == 1:
        ranges = list(pairwise(levels)) if continuous else [(level, level) for level in levels]
        # A range has its lower end, and the topmost its upper end too.
        inside = [
            n for n, (a, b) in enumerate(ranges) if min(a, b) <= value[0] < max(a, b) or a == b == value[0]
        ]
        k = next(iter(inside or [n for n, ends in enumerate(ranges) if value[0] in ends]), None)
    return states[k] if k is not None and k < len(states) else item


def _probabilities(node: _Block, builder: NetworkBuilder, shape: Sequence[int]) -> Array:
    text, position = node.values["probs"]
    numbers = builder.numbers(Span(_IMPOSSIBLE.sub("-0", text), position), node.name)
    count, width = prod(shape[:-1]), shape[-1]
    if len(numbers.values) == count * (width - 1):  # old files leave out the last of each row
        given = np.reshape(numbers.values, (count, width - 1)).clip(-1e300, 1e300)
        rows = np.hstack([given, np.maximum(1 - given.sum(axis=1, keepdims=True), 0)])
    else:
        rows = given = np.reshape(
            builder.exactly(count * width, numbers, f"The table of {node.name!r}", node.name), (count, width)
        )
    if _IMPOSSIBLE.search(text):
        rows[((given == 0) & np.signbit(given)).all(axis=1)] = 1 / width
        builder.mention("Rows that the file marks as impossible were given equal probabilities", node.name)
    return rows
