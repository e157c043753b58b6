"""GeNIe's XDSL: tables, deterministic and noisy-max nodes, decisions and utilities."""

from collections.abc import Sequence
from functools import partial
from itertools import pairwise

import numpy as np

from sensiviz.formats.builder import NetworkBuilder, Variable
from sensiviz.formats.markup import Element
from sensiviz.formats.splitting import by_spaces
from sensiviz.formats.submodels import places
from sensiviz.formats.tables import Table
from sensiviz.formats.totals import utility_weights
from sensiviz.network import Array

_PARTS = (
    "state",
    "parents",
    "probabilities",
    "resultingstates",
    "utilities",
    "property",
    "intervals",
    "pointvalues",
)
_BY_AGRUM = (
    "This file is from aGrUM, which writes the parents in the reverse of GeNIe's order. It was read that way."
)


def read_xdsl(root: Element, builder: NetworkBuilder, by_agrum: bool) -> None:
    genie = root.first("extensions").first("genie")
    by_agrum = by_agrum or genie.attributes.get("app", "").lower().startswith(("agrum", "pyagrum"))
    builder.name = genie.attributes.get("name") or root.attributes.get("id") or builder.name
    notes = (box.first("caption").text for box in genie.below("textbox"))
    builder.description = "\n\n".join(filter(None, dict.fromkeys([genie.first("comment").text, *notes])))
    positions = places(genie)
    extras = {node.attributes.get("id"): node for node in genie.below("node")}
    elements = [element for nodes in root.all("nodes") for element in nodes.children]
    for dynamic in root.all("dynamic"):
        for element in dynamic.children:
            raise builder.unsupported(element.attributes.get("id", ""), "dynamic", element.line)

    weights = utility_weights(elements, builder)
    elements = [element for element in elements if element.tag not in ("mau", "maux")]
    for element in elements:
        name = element.attributes.get("id", "")
        if element.tag not in ("cpt", "deterministic", "noisymax", "decision", "utility"):
            raise builder.unsupported(name, element.tag, element.line)
        if element.attributes.get("dynamic", "contemporal").lower() != "contemporal":
            raise builder.unsupported(name, "dynamic", element.line)
        extra = extras.get(name, Element("node", {}, 0))
        label, comment = extra.first("name").text, extra.first("comment").text
        variable = Variable(name, element.line, _states(element), label, comment, positions.get(name))
        variable.role = element.tag if element.tag in ("decision", "utility") else "chance"
        builder.add_variable(variable)

    for element in elements:
        name = element.attributes["id"]
        table = Table(name, by_spaces(element.first("parents").text), element.line, is_loose=True)
        if element.tag == "cpt":
            table.whole = builder.numbers(element.first("probabilities").span, name)
        elif element.tag == "deterministic":
            table.results = by_spaces(element.first("resultingstates").text)
        elif element.tag == "utility":
            own = builder.numbers(element.first("utilities").span, name)
            table.whole = own._replace(values=[weights.get(name, 1) * value for value in own.values])
        elif element.tag == "noisymax":
            table.expand = partial(_noisy_max, element, builder)
        if table.is_empty and (others := [c.tag for c in element.children if c.tag not in _PARTS]):
            raise builder.error(f"Node {name!r} has <{others[0][:40]}>, but no numbers.", element.line)
        if by_agrum and len(table.parents) > 1:
            table.parents_reversed = True
            builder.note(_BY_AGRUM)
        builder.add_table(table)


def _states(element: Element) -> list[str]:
    """A state that stands for a number, or for a range, needs no id."""
    ids = [state.attributes.get("id", "") for state in element.all("state")]
    ranges = [f"{low} to {high}" for low, high in pairwise(element.first("intervals").text.split())]
    values = ranges or element.first("pointvalues").text.split()
    return [own or value for own, value in zip(ids, values, strict=True)] if len(values) == len(ids) else ids


def _noisy_max(element: Element, builder: NetworkBuilder, shape: Sequence[int]) -> Array:
    """Each parent, and the leak, would cause some state by itself. The node takes the earliest."""
    name, (*sizes, width) = element.attributes["id"], shape
    strengths = builder.numbers(element.first("strengths").span, name)
    parameters = builder.numbers(element.first("parameters").span, name)
    order = builder.exactly(sum(sizes), strengths, f"The list of strengths of {name!r}", name)
    rows = np.reshape(
        builder.exactly((sum(sizes) + 1) * width, parameters, f"The noisy-max table of {name!r}", name),
        (-1, width),
    )
    if not ((rows >= 0) & (rows <= 1.001)).all() or np.abs(rows.sum(axis=1) - 1).max() > 0.02:
        raise builder.error(
            f"Each row of the noisy-max table of {name!r} must be probabilities that sum to 1.",
            parameters.position,
        )
    weaker = np.cumsum(rows[:, ::-1], axis=1)[:, ::-1]  # P(this state or a later one)
    product, start = weaker[-1], 0
    for size in sizes:
        states = order[start : start + size]
        if sorted(states) != list(range(size)):
            raise builder.error(
                f"The strengths of {name!r} must list each state of each parent once.", strengths.position
            )
        product = product[..., None, :] * weaker[start + np.argsort(states)]
        start += size
    return np.abs(np.diff(product, append=0.0))  # type: ignore[no-any-return]
