"""A posterior as a textbook does it: the product of the tables, its terms, their sums, and the division."""

from itertools import product
from math import prod
from typing import NamedTuple

import numpy as np

from sensiviz.engine import Beliefs
from sensiviz.evidence import evidence_text, finding_text
from sensiviz.explorer.update import Json
from sensiviz.network import Array, Node, with_ancestors
from sensiviz.wording import large, listed, percent, significant

_MOST_FACTORS, _MOST_TERMS, _MOST_TRIED = 10, 64, 1024
_TINY = 1e-9


class _Factor(NamedTuple):
    name: str
    scope: tuple[str, ...]
    table: Array


def working(beliefs: Beliefs, name: str) -> Json | None:
    """`Working` of web/base/types.js. None for a node that is held in one state, or in a decision network."""
    network, evidence = beliefs.network, beliefs.evidence
    if name in beliefs.fixed or network.decisions or network.utilities:
        return None
    matter = with_ancestors(network.graph, [name, *evidence], beliefs.cut)
    nodes, target = [network[n] for n in network.parents_first() if n in matter], network[name]
    hidden = [node for node in nodes if node.name not in beliefs.fixed and node is not target]
    factors = [
        _Factor(_conditional(beliefs, n), (*n.parents, n.name), n.table)
        for n in nodes
        if n.name not in beliefs.cut
    ]
    soft = [n for n in evidence if n not in beliefs.fixed]
    factors += [_Factor(f"L({network[n].shown})", (n,), np.array(evidence[n].likelihood)) for n in soft]
    title = f"P({target.shown}{' | findings' * bool(evidence)}), by hand"
    count = prod(len(node.states) for node in (target, *hidden))
    terms = (
        _terms(beliefs, [target, *hidden], factors)
        if count <= _MOST_TRIED and len(factors) <= _MOST_FACTORS
        else None
    )
    if terms is None or len(terms) > _MOST_TERMS:
        text = (
            f"This is too long to read: {large(count)} terms, each a product of {len(factors):,} numbers. "
            "Try a node with fewer causes above it, or fewer findings."
        )
        return {"title": title, "before": [("text", text)], "table": None, "after": []}

    others = [network[n].shown for n in network if n not in matter]
    before = [
        f"The findings: {evidence_text(network, evidence, 10)}." * bool(evidence),
        "Multiply the tables of this node, of any findings, and of all their causes."
        + f" Those of {listed(others)} would sum to 1, so leave them out." * bool(others)
        + " A forced node’s own table is left out." * bool(beliefs.cut)
        + " L is the weight that a finding gives each state." * bool(soft),
    ]
    joint = f"P({target.shown}{', findings' * bool(evidence)})"
    over = f"Σ over {listed([n.shown for n in hidden], 10)} of  " * bool(hidden)
    lines = [("text", text) for text in before if text] + [
        ("formula", f"{joint} = {over}{' × '.join(f.name for f in factors)}")
    ]
    zeros = f" The other {count - len(terms):,} would be zero." * (len(terms) < count)
    lines.append(("text", f"Each row is one term, with its factors in that order.{zeros}"))
    rows = [
        [
            *(node.shown_states[k] for node, k in zip((target, *hidden), states, strict=True)),
            " × ".join(map(_number, numbers)),
            _number(prod(numbers)),
        ]
        for states, numbers in terms
    ]
    table = {
        "keys": [n.shown for n in (target, *hidden)],
        "of": "",
        "columns": ["Factors", "Product"],
        "rows": rows,
    }
    products = [
        [prod(numbers) for states, numbers in terms if states[0] == k] for k in range(len(target.states))
    ]
    return {
        "title": title,
        "before": lines,
        "table": table,
        "after": _sums(beliefs, target, products, bool(soft)),
    }


def _conditional(beliefs: Beliefs, node: Node) -> str:
    def named(name: str) -> str:
        if name in beliefs.fixed:
            return finding_text(beliefs.network, name, beliefs.evidence[name].states[0])
        return beliefs.network[name].shown

    return f"P({named(node.name)}{' | ' * bool(node.parents)}{', '.join(map(named, node.parents))})"


def _terms(
    beliefs: Beliefs, free: list[Node], factors: list[_Factor]
) -> list[tuple[tuple[int, ...], list[float]]]:
    """The states of the free nodes, and each factor's number, for each term that is not zero."""
    held = {name: beliefs.network[name].index(beliefs.evidence[name].states[0]) for name in beliefs.fixed}
    found = []
    for states in product(*(range(len(node.states)) for node in free)):
        at = held | {node.name: k for node, k in zip(free, states, strict=True)}
        if all(numbers := [float(f.table[tuple(at[name] for name in f.scope)]) for f in factors]):
            found.append((states, numbers))
    return found


def _sums(
    beliefs: Beliefs, target: Node, products: list[list[float]], is_weighed: bool
) -> list[tuple[str, str]]:
    texts, sums = (
        [finding_text(beliefs.network, target.name, state) for state in target.states],
        [*map(sum, products)],
    )
    lines, also = [("text", "Add the terms of each state.")], ", findings" * bool(beliefs.evidence)
    for text, terms, total in zip(texts, products, sums, strict=True):
        added = (
            f"{' + '.join(map(_number, terms))} = "
            if 1 < len(terms) <= 8
            else f"the sum of its {len(terms)} terms = " * bool(terms[1:])
        )
        lines.append(
            ("formula", f"P({text}{also}) = {added}{_number(total)}" + f" = {percent(total)}" * (not also))
        )
    if not also:
        return [
            *lines,
            ("text", "With no findings these add up to 1 already, so there is nothing to divide by."),
        ]
    if not (whole := sum(sums)):
        return [*lines, ("text", "These are too small to divide by hand.")]
    name = "The total weight" if is_weighed else "P(findings)"
    lines += [
        ("text", "Divide each by their total."),
        ("formula", f"{name} = {' + '.join(map(_number, sums))} = {_number(whole)}"),
    ]
    return lines + [
        ("formula", f"P({text} | findings) = {_number(total)} ÷ {_number(whole)} = {percent(total / whole)}")
        for text, total in zip(texts, sums, strict=True)
    ]


def _number(value: float) -> str:
    return f"{value:.4g}" if 0 < value < _TINY else significant(value)
