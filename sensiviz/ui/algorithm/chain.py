"""The view that multiplies out the sensitivities between any two nodes, and reverses them."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

import streamlit as st

from sensiviz import binary
from sensiviz.explorer.algorithm.names import likeliest, state_names, symbol, title
from sensiviz.explorer.algorithm.study import Study
from sensiviz.network import Array
from sensiviz.sensitivity import Sensitivity
from sensiviz.tree import SensitivityTree
from sensiviz.ui.algorithm.controls import findings_or_example, pick_node
from sensiviz.ui.markup import Html, box, element, say, table, write
from sensiviz.wording import signed

_MOST_STATES, _MOST_LINKS = 6, 12


class _Stop(NamedTuple):
    """A node on the way: of the network, or a compound one."""

    name: str
    title: str
    states: Sequence[str]
    p: Array


def chain_view(study: Study, tree: SensitivityTree, findings: Mapping[str, str]) -> None:
    if len(tree.network) < 2:
        say("This network has one node, so there is no chain.")
        return
    with st.container(horizontal=True):
        study.source = pick_node(study, "A change in", study.source)
        study.query = pick_node(study, "moves", study.query)
    source, target = study.source, study.query
    if source == target:
        say("Choose two different nodes.")
        return
    others = {name: state for name, state in findings.items() if name not in (source, target)}
    tree = study.remember("given", tuple(others.items()), lambda: tree.given(others))
    given = (
        f"Given {findings_or_example(study, others)[1]}."
        if others
        else "There is no other finding."
        if findings
        else "Before any finding."
    )
    left_out = " An observed node cannot move, so findings on these two nodes are left out."
    say(given + left_out * (len(others) < len(findings)), "quiet")

    stops, factors = _route(tree, source, target)
    start, end = stops[0], stops[-1]
    product = factors[0]
    rows: list[Html] = []
    for k, (factor, (before, here)) in enumerate(zip(factors[1:], pairwise(stops[1:]), strict=True), 2):
        previous, product = product, factor @ product
        if k < _MOST_LINKS or k == len(factors):
            parts = (
                _matrix(factor, here, before),
                _matrix(previous, before, start),
                _matrix(product, here, start),
            )
            rows.append(box("equation", parts[0], element("b", "×"), parts[1], element("b", "="), parts[2]))
        elif k == _MOST_LINKS:
            rows.append(element("p", f"… and so on for {len(factors) - _MOST_LINKS:,} more links …", "quiet"))
    back = product.reversed(end.p, start.p)
    formula = " · ".join(_name(b, a) for a, b in reversed(list(pairwise(stops))))
    write(
        element(
            "p", f"{_name(end, start)} = {formula}" if 1 < len(factors) <= _MOST_LINKS else "", "formula"
        ),
        box("equation", _matrix(product, end, start), element("b", "reversed is"), _matrix(back, start, end)),
        element("p", _reversal(product, start, end)),
        element("h3", "Multiplied out, one link at a time (Lemma 1)"),
        *(rows or [element("p", "One link joins the two, so there is nothing to multiply.")]),
    )


def _route(tree: SensitivityTree, source: str, target: str) -> tuple[list[_Stop], list[Sensitivity]]:
    """The stops from source to target, and the sensitivity of each with respect to the one before."""

    def own(name: str) -> _Stop:
        node = tree.network[name]
        return _Stop(node.shown, node.shown, node.shown_states, tree.marginal(name))

    path = tree.path(tree.locate(source), tree.locate(target))
    stops = [
        own(source),
        *(_Stop(symbol("X", k), title(tree, k), state_names(tree, k), tree.distribution(k)) for k in path),
        own(target),
    ]
    factors = tree.chain(target, source)[::-1]
    # A compound node of one member is that member, so the step between the two is not worth showing.
    if len(tree.group(path[0])) == 1:
        factors[:2], stops[1:2] = [factors[1] @ factors[0]], []
    if len(tree.group(path[-1])) == 1:
        factors[-2:], stops[-2:-1] = [factors[-1] @ factors[-2]], []
    return stops, factors


def _name(target: _Stop, source: _Stop) -> str:
    return f"S({target.name}, {source.name})"


def _matrix(s: Sensitivity, target: _Stop, source: _Stop) -> Html:
    down, across = likeliest(target.p, _MOST_STATES), likeliest(source.p, _MOST_STATES)
    part = s.q[:, down].T @ s.r[:, across]
    notes = [f"rank {s.rank}"]
    if s.binary is not None:
        notes.append(f"as one number {_precise(s.binary)}")
    if part.shape != s.shape:
        notes.append(f"showing only the likeliest states of {s.shape[0]:,} × {s.shape[1]:,}")
    return box(
        "matrix",
        element("strong", _name(target, source)),
        element("span", ", ".join(notes), "quiet"),
        table(
            [target.title, *(source.states[k] for k in across)],
            [[target.states[k], *map(signed, row)] for k, row in zip(down, part, strict=True)],
            spans=[("", 1), (source.title, len(across))],
        ),
    )


def _reversal(s: Sensitivity, source: _Stop, target: _Stop) -> str:
    p_i, p_j = float(target.p[0]), float(source.p[0])
    if s.binary is None or not s.rank or not 0 < p_i < 1:
        return "Reversing (Lemma 2) needs only the two distributions, and keeps the rank."
    return (
        f"Between two-state nodes, reversing is one ratio (equation 14): {_precise(s.binary)} × "
        f"({p_j:.4g} × {1 - p_j:.4g}) / ({p_i:.4g} × {1 - p_i:.4g}) = "
        f"{_precise(binary.reverse(s.binary, p_i, p_j))}."
    )


def _precise(value: float) -> str:
    return f"{value:+.4g}".replace("-", "−", value < 0) if value else "0"
