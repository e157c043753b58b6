"""Names and titles that a format cannot hold, kept in comments that other tools pass over.

    // sensiviz 1 name x %E8%82%BA
    // sensiviz 1 state x lt_5 %3C5

Each goes by the name that was written, so it stays right if the file is edited by hand.
"""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from urllib.parse import quote, unquote

from sensiviz.errors import InvalidNetwork
from sensiviz.network import Network

VERSION = 1

_LINE = re.compile(
    r"^(?://|%|<!--) sensiviz ([0-9]{1,6}) (name|state|title) (\S+) (\S+)(?: (?!-->)(\S+))?", re.MULTILINE
)


def comments(original: Network, written: Network) -> Iterator[str]:
    def line(what: str, *fields: str) -> str:
        coded = (quote(field, safe="", errors="replace").replace("-", "%2D") for field in fields)
        return f"sensiviz {VERSION} {what} {' '.join(coded)}"

    for old, new in zip(original.values(), written.values(), strict=True):
        if old.name != new.name:
            yield line("name", new.name, old.name)
        for was, now in zip(old.states, new.states, strict=True):
            if was != now:
                yield line("state", new.name, now, was)
            if was in old.titles:
                yield line("title", new.name, now, old.titles[was])


def restored(network: Network, text: str) -> Network:
    """With the names that its file's comments give, unless those no longer fit."""
    lines = _LINE.findall(text) if " sensiviz " in text else []
    if not lines:
        return network
    if any(int(version) > VERSION for version, *_ in lines):
        return _noted(network, "A later Sensiviz wrote this file. Update Sensiviz to see its original names.")
    found = [(what, *map(unquote, fields)) for _, what, *fields in lines]
    names = {node: name for what, node, name, _ in found if what == "name"}
    try:
        return _renamed(network, names, {(what, node, state): new for what, node, state, new in found if new})
    except InvalidNetwork:
        return _noted(
            network, "The original names in this file's comments no longer fit it, and were not used."
        )


def _renamed(
    network: Network, names: Mapping[str, str], others: Mapping[tuple[str, str, str], str]
) -> Network:
    nodes = []
    for node in network.values():
        name = names.get(node.name, node.name)
        states = {state: others.get(("state", node.name, state), state) for state in node.states}
        titles = {new: others.get(("title", node.name, old), "") for old, new in states.items()}
        is_unlabelled = node.label == node.name or re.sub(r"\W", "", node.label) == re.sub(r"\W", "", name)
        nodes.append(
            replace(
                node,
                name=name,
                states=tuple(states.values()),
                parents=tuple(names.get(parent, parent) for parent in node.parents),
                label=name if is_unlabelled and name != node.name else node.label,
                titles=titles,
            )
        )
    positions = {names.get(name, name): place for name, place in network.positions.items()}
    return Network(nodes, network.name, network.description, network.source, network.notices, positions)


def _noted(network: Network, notice: str) -> Network:
    about = network.name, network.description, network.source
    return Network(network.values(), *about, (*network.notices, notice), network.positions)
