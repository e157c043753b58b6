"""The five kinds of evidence. Each comes down to a likelihood: a weight for every state of one node."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Literal, cast

import numpy as np
from numpy.typing import ArrayLike

from sensiviz.errors import ImpossibleEvidence, InvalidArgument
from sensiviz.network import Array, Network, Node
from sensiviz.wording import listed, percent

Kind = Literal["observe", "exclude", "weigh", "shift", "intervene"]
Numbers = ArrayLike | Mapping[str, float]
"""One for each state: in order, or by name."""

_MOST_SHOWN = 5
_SUM_TOLERANCE = 1e-3  # so that 0.333 three times will do


@dataclass(frozen=True)
class Evidence:
    """What is known of a node. `states` are observed, forced, ruled out, or the likeliest in `wanted`."""

    kind: Kind
    likelihood: tuple[float, ...]
    states: tuple[str, ...] = ()
    wanted: tuple[float, ...] = ()

    @property
    def fixes(self) -> bool:
        """Whether it holds its node in one state, so that no change passes through."""
        return self.kind in ("observe", "intervene")

    def text(self, label: str) -> str:
        match self.kind:
            case "observe":
                return f"{label} = {self.states[0]}"
            case "intervene":
                return f"do({label} = {self.states[0]})"
            case "exclude":
                return f"{label} ≠ {listed(self.states, last='or')}"
            case "weigh":
                return f"{label} (likelihood {_some([f'{weight:.3g}' for weight in self.likelihood], ' : ')})"
            case "shift" if len(self.wanted) > _MOST_SHOWN:
                return f"{label} (was set, with {percent(max(self.wanted))} on {self.states[0]})"
            case "shift":
                return f"{label} (was set to {_some([percent(p) for p in self.wanted], ' / ')})"


def finding_text(network: Network, node: str, state: str) -> str:
    return f"{network[node].label} = {state}"


def evidence_text(network: Network, evidence: Mapping[str, Evidence], most: int = 4) -> str:
    return listed([piece.text(network[name].label) for name, piece in evidence.items()], most)


def observed(node: Node, state: str) -> Evidence:
    return Evidence("observe", _only(node, state), (state,))


def forced(node: Node, state: str) -> Evidence:
    return Evidence("intervene", _only(node, state), (state,))


def excluded(node: Node, states: str | Iterable[str]) -> Evidence:
    out = {node.index(state) for state in ([states] if isinstance(states, str) else states)}
    if not out:
        raise InvalidArgument(f"Name at least one state of {node.label} to rule out.")
    likelihood = tuple(float(k not in out) for k in range(len(node.states)))
    return Evidence("exclude", likelihood, tuple(node.states[k] for k in sorted(out)))


def weighed(node: Node, likelihood: Numbers) -> Evidence:
    weights = _numbers(node, likelihood, "likelihood").tolist()
    if any(weight and not weight / max(weights) for weight in weights):
        raise InvalidArgument(
            f"The likelihoods for {node.label} are too far apart for a number to hold their ratio."
        )
    return Evidence("weigh", tuple(weights))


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
    return Evidence("shift", weighed(node, likelihood).likelihood, (likeliest,), tuple(aim.tolist()))


def distribution(node: Node, given: Numbers) -> Array:
    p = _numbers(node, given, "probability")
    if abs(p.sum() - 1) > _SUM_TOLERANCE * (1 + 1e-9):
        raise InvalidArgument(f"The probabilities for {node.label} sum to {p.sum():.6g}, but must sum to 1.")
    return p / float(p.sum())


def _only(node: Node, state: str) -> tuple[float, ...]:
    k = node.index(state)
    return (0.0,) * k + (1.0,) + (0.0,) * (len(node.states) - k - 1)


def _numbers(node: Node, given: Numbers, what: str) -> Array:
    needs = f"{node.label} needs a {what} for each of its states, {listed(node.states, 8)}"
    if hasattr(given, "keys"):  # a dict, or a pandas Series
        named = dict(cast(Mapping[str, float], given))
        if any(isinstance(key, str) for key in named):
            if len({node.index(state) for state in named}) < len(node.states):
                raise InvalidArgument(f"{needs}, but has only {listed(list(named), 8)}.")
            given = [named[state] for state in node.states]
    try:
        numbers = np.array(given, dtype=np.float64)
    except (TypeError, ValueError, OverflowError):
        raise InvalidArgument(f"{needs}, as numbers.") from None
    if numbers.shape != (len(node.states),):
        raise InvalidArgument(f"{needs}, but was given {numbers.size}.")
    if not (np.isfinite(numbers) & (numbers >= 0)).all():
        raise InvalidArgument(f"A {what} for {node.label} must be a finite number, and not negative.")
    return numbers


def _some(items: list[str], separator: str) -> str:
    return separator.join(items if len(items) <= _MOST_SHOWN else [*items[:4], "…"])
