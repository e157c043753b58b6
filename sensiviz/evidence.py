"""The five kinds of evidence. Each comes down to a likelihood: a weight for every state of one node."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from sensiviz.arguments import pairs, several
from sensiviz.errors import ImpossibleEvidence, InvalidArgument, cannot_be
from sensiviz.labelled import BELOW_ZERO, sum_to_1, vector
from sensiviz.naming import is_missing
from sensiviz.network import Array, Network, Node
from sensiviz.wording import listed, percent

Kind = Literal["observe", "exclude", "weigh", "shift", "intervene"]
Numbers = ArrayLike | Mapping[str, float]
"""One for each state: in order, or by name."""

_MOST_SHOWN = 5


@dataclass(frozen=True)
class Evidence:
    """What is known of a node. `states` are observed, forced, ruled out, or the likeliest in `wanted`.

    The numbers are in the order of the states that it was `made_for`.
    """

    kind: Kind
    likelihood: tuple[float, ...]
    states: tuple[str, ...] = ()
    wanted: tuple[float, ...] = ()
    made_for: tuple[str, ...] = field(default=(), repr=False)

    @property
    def fixes(self) -> bool:
        """Whether it holds its node in one state, so that no change passes through."""
        return self.kind in ("observe", "intervene")

    def text(self, label: str, title: Callable[[str], str] = str) -> str:
        states = [title(state) for state in self.states]
        match self.kind:
            case "observe":
                return f"{label} = {states[0]}"
            case "intervene":
                return f"do({label} = {states[0]})"
            case "exclude":
                return f"{label} ≠ {listed(states, last='or')}"
            case "weigh":
                return f"{label} (likelihood {_some([f'{weight:.3g}' for weight in self.likelihood], ' : ')})"
            case "shift" if len(self.wanted) > _MOST_SHOWN:
                return f"{label} (was set, with {percent(max(self.wanted))} on {states[0]})"
            case "shift":
                return f"{label} (was set to {_some([percent(p) for p in self.wanted], ' / ')})"


def finding_text(network: Network, name: str, piece: object) -> str:
    """An observed state, or any other piece of evidence, as the screen shows it."""
    node = network[name]
    if isinstance(piece, Evidence) and node.role == "decision":
        return f"{finding_text(network, name, piece.states[0])} (chosen)"
    if isinstance(piece, Evidence):
        return piece.text(node.shown, node.shown_state)
    return f"{node.shown} = {node.shown_state(str(piece))}"


def evidence_text(network: Network, evidence: Mapping[str, Evidence], most: int = 4) -> str:
    return listed([finding_text(network, *item) for item in evidence.items()], most)


def clash_text(network: Network, error: ImpossibleEvidence) -> str:
    return cannot_be([finding_text(network, *item) for item in error.findings.items()])


def gathered(network: Network, given: Any, argument: str = "evidence") -> dict[str, Evidence]:
    """The pieces that a dict or a row of a DataFrame stands for. A missing value is no finding."""
    if isinstance(given, pd.DataFrame) and given.index.name == "node" and "state" in given:
        given = given["state"]  # a most probable explanation
    if isinstance(getattr(given, "network", None), Network):  # beliefs, a document or a tree
        given = getattr(given, "evidence", getattr(given, "findings", given))
    pieces: dict[str, Evidence] = {}
    for name, value in pairs(given, argument, '{"rain": "yes"}'):
        node = network[name]
        if isinstance(value, Evidence):
            piece = _carried_to(node, value)
        elif is_missing(value):
            continue
        elif isinstance(value, Iterable) and not isinstance(value, str | bytes):
            raise InvalidArgument(
                f"The evidence on {node.name!r} must be one state. For a likelihood use weigh, to set its "
                "probabilities use shift, and to rule states out use exclude."
            )
        else:
            piece = observed(node, value)
        if pieces.setdefault(node.name, piece) != piece:
            raise InvalidArgument(f"Node {node.name!r} is given twice, with different evidence.")
    return pieces


def _carried_to(node: Node, piece: Evidence) -> Evidence:
    """A piece from other beliefs, whose node may have the same states in another order."""
    if piece.made_for == node.states:
        return piece
    if sorted(piece.made_for) != sorted(node.states):
        raise InvalidArgument(
            f"The evidence for {node.name!r} was made for a node with other states: "
            f"{listed(piece.made_for, 8)}."
        )
    order = [piece.made_for.index(state) for state in node.states]
    likelihood, wanted = (tuple(n[k] for k in order) if n else () for n in (piece.likelihood, piece.wanted))
    return replace(piece, likelihood=likelihood, wanted=wanted, made_for=node.states)


def observed(node: Node, state: object) -> Evidence:
    return _fixed("observe", node, state)


def forced(node: Node, state: object) -> Evidence:
    return _fixed("intervene", node, state)


def excluded(node: Node, states: str | Iterable[str]) -> Evidence:
    if isinstance(states, pd.DataFrame) or (isinstance(states, Mapping) and not all(states.values())):
        raise InvalidArgument(f"Give the states of {node.shown} to rule out as a list of their names.")
    out = {node.index(state) for state in several(states)}
    if not out:
        raise InvalidArgument(f"Name at least one state of {node.shown} to rule out.")
    likelihood = tuple(float(k not in out) for k in range(len(node.states)))
    return Evidence("exclude", likelihood, tuple(node.states[k] for k in sorted(out)), (), node.states)


def weighed(node: Node, likelihood: Numbers) -> Evidence:
    weights = _numbers(node, likelihood, "likelihood").tolist()
    if any(weight and not weight / max(weights) for weight in weights):
        raise InvalidArgument(
            f"The likelihoods for {node.shown} are too far apart for a number to hold their ratio."
        )
    return Evidence("weigh", tuple(weights), (), (), node.states)


def shifted(node: Node, wanted: Numbers, present: Array) -> Evidence:
    """Jeffrey's rule, as the likelihood that turns the `present` distribution into the wanted one."""
    aim = distribution(node, wanted)
    if (impossible := (aim > 0) & (present == 0)).any():
        raise ImpossibleEvidence({node.name: node.states[int(impossible.argmax())]})
    logs = np.full(len(aim), -np.inf)
    logs[aim > 0] = np.log(aim[aim > 0]) - np.log(present[aim > 0])
    return as_shift(node, np.exp(logs - logs.max()), aim)


def as_shift(node: Node, likelihood: Numbers, aim: Array) -> Evidence:
    """A shift whose likelihood is known."""
    likeliest = node.states[int(aim.argmax())]
    return replace(weighed(node, likelihood), kind="shift", states=(likeliest,), wanted=tuple(aim.tolist()))


def distribution(node: Node, given: Numbers) -> Array:
    p = _numbers(node, given, "probability")
    if p.max() > 2 or not sum_to_1(p):
        total = sum(p.tolist())
        raise InvalidArgument(f"The probabilities for {node.shown} sum to {total:.6g}, but must sum to 1.")
    return p / float(p.sum())


def _fixed(kind: Kind, node: Node, state: object) -> Evidence:
    k = node.index(state)
    only = (0.0,) * k + (1.0,) + (0.0,) * (len(node.states) - k - 1)
    return Evidence(kind, only, (node.states[k],), (), node.states)


def _numbers(node: Node, given: Numbers, what: str) -> Array:
    needs = f"{node.with_states.shown} needs a {what} for each of its states, {listed(node.states, 8)}"
    numbers = vector(given, node.axis, needs)
    if numbers.ndim > 1:
        raise InvalidArgument(f"{needs}, in one row, but was given the shape {numbers.shape}.")
    if what == "probability":
        numbers = np.where((numbers < 0) & (numbers >= -BELOW_ZERO), 0.0, numbers)
    if numbers.shape != (len(node.states),):
        raise InvalidArgument(f"{needs}, but was given {numbers.size}.")
    if not (np.isfinite(numbers) & (numbers >= 0)).all():
        raise InvalidArgument(f"A {what} for {node.shown} must be a finite number, and not negative.")
    return numbers


def _some(items: list[str], separator: str) -> str:
    return separator.join(items if len(items) <= _MOST_SHOWN else [*items[:4], "…"])
