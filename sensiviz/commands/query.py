"""`sensiviz query`: evidence from the command line's text, and posteriors as text."""

import json
import math
import re
from collections.abc import Callable, Iterator, Mapping, Sequence

from sensiviz import evidence, typed
from sensiviz.decisions import DecisionBeliefs, infer
from sensiviz.decisions.advice import advice
from sensiviz.engine import Beliefs
from sensiviz.errors import InvalidArgument
from sensiviz.evidence import Evidence, Kind
from sensiviz.labelled import Axis
from sensiviz.naming import folded
from sensiviz.network import Network, Node
from sensiviz.wording import listed, percent, utility

OPTIONS: dict[Kind, tuple[tuple[str, ...], str, str]] = {
    "observe": (("-e", "--evidence"), "NODE=STATE", "observe a state"),
    "exclude": (("--exclude",), "NODE=STATE,STATE", "rule states out"),
    "weigh": (("--likelihood", "--weigh"), "NODE=L1,L2", "a likelihood for each state"),
    "intervene": (("--do", "--intervene"), "NODE=STATE", "force a state, cutting the arcs into the node"),
    "shift": (("--set", "--shift"), "NODE=P1,P2", "set its probabilities; done last, in the order given"),
}


def answer(network: Network, texts: Mapping[Kind, Sequence[str]], max_cells: int) -> Beliefs:
    given: dict[str, tuple[Kind, str]] = {}
    ruled_out: dict[str, list[str]] = {}
    pieces: dict[str, Evidence] = {}
    shifts = {}
    for kind in OPTIONS:
        for text in texts[kind]:
            node, value = _split(network, kind, text)
            if kind in ("observe", "intervene"):
                value = _state(node, value)
            first = given.setdefault(node.name, (kind, value))
            if first != (kind, value) and not first[0] == kind == "exclude":
                raise InvalidArgument(
                    f"Node {node.name!r} is given twice, with both {first[1]!r} and {value!r}, but takes "
                    "one piece of evidence."
                )
            if kind == "shift":
                shifts[node.name] = evidence.distribution(node, _numbers(node, value, typed.distribution))
            elif kind == "weigh":
                pieces[node.name] = evidence.weighed(node, _numbers(node, value, typed.likelihoods))
            elif kind == "exclude":
                ruled_out.setdefault(node.name, []).extend(_states(node, value))
                pieces[node.name] = evidence.excluded(node, ruled_out[node.name])
            else:
                pieces[node.name] = (evidence.forced if kind == "intervene" else evidence.observed)(
                    node, value
                )
    beliefs = infer(network, max_cells=max_cells).given(pieces)
    for name, wanted in shifts.items():
        beliefs = beliefs.shift(name, wanted)
    return beliefs


def _split(network: Network, kind: Kind, text: str) -> tuple[Node, str]:
    """Split at the sign that leaves a node's name or label, since states such as `>=7.5` hold one too."""
    splits = [(text[:k], text[k + 1 :]) for k, sign in enumerate(text) if folded(sign) == "="]
    if not splits:
        flags, form, _ = OPTIONS[kind]
        raise InvalidArgument(f"Expected {form} after {flags[0]}, but found {text!r}.")
    names = Axis(network.nodes, {node.name: node.label for node in network.values()})
    found = [(network[name], value) for head, value in splits if (name := names.name(head, any_case=True))]
    fitting = (split for split in found if split[0].axis.name(split[1], any_case=True))
    return next(fitting, None) or (found[0] if found else (network[splits[0][0]], ""))


def _state(node: Node, text: str) -> str:
    return node.axis.name(text, any_case=True) or node.state(text)


def _states(node: Node, text: str) -> list[str]:
    """A list with commas, of names that may hold commas too."""
    if whole := node.axis.name(text, any_case=True):
        return [whole]
    parts = text.split(",")
    ways: list[list[list[str]]] = [[[]]]  # at most two, for the parts before each comma
    for end in range(1, len(parts) + 1):
        lasts = [(k, node.axis.name(",".join(parts[k:end]), any_case=True)) for k in range(end) if ways[k]]
        ways.append([[*way, last] for k, last in lasts if last for way in ways[k]][:2])
    if len(ways[-1]) > 1:
        raise InvalidArgument(
            f"{text!r} can be read as more than one list of the states of {node.name!r}. Give --exclude once "
            "for each state."
        )
    return ways[-1][0] if ways[-1] else [_state(node, part) for part in parts]


def _numbers(node: Node, text: str, read: Callable[[Sequence[str]], list[float]]) -> list[float]:
    """Commas separate them, unless semicolons do."""
    words = re.split(";" if ";" in folded(text) else ",", folded(text))
    if len(words) != len(node.states):
        advice = " With decimal commas, separate them by semicolons." * (len(words) > len(node.states))
        raise InvalidArgument(
            f"Expected numbers for the {len(node.states)} states of {node.name!r}, as in 0.8,0.2, but "
            f"{text!r} has {len(words)}.{advice}"
        )
    return read(words)


def as_json(beliefs: Beliefs) -> str:
    marginals = {
        name: dict(zip(beliefs.network[name].states, p.tolist(), strict=True))
        for name, p in beliefs.marginals().items()
    }
    found: dict[str, object] = {"marginals": marginals, "log_evidence": beliefs.log_evidence}
    if isinstance(beliefs, DecisionBeliefs) and beliefs.network.utilities:
        found["expected_utility"] = _finite(beliefs.expected_utility)
        found["decisions"] = {
            name: {
                "options": dict(
                    zip(
                        beliefs.network[name].states,
                        map(_finite, (said := advice(beliefs, name)).values),
                        strict=True,
                    )
                ),
                "best": said.best,
                "depends_on": said.depends_on,
            }
            for name in beliefs.network.decisions
        }
    return json.dumps(found)


def _finite(value: float) -> float | None:
    return value if math.isfinite(value) else None


def _choices(beliefs: DecisionBeliefs) -> Iterator[str]:
    for name in beliefs.network.decisions:
        node, said = beliefs.network[name], advice(beliefs, name)
        yield f"Decision {name}: the expected utility of taking each option now"
        width = max(map(len, node.states))
        for state, value in zip(node.states, said.values, strict=True):
            mark = "taken" if name in beliefs.cut else "best" if len(said.best) == 1 else "best, in a tie"
            yield f"  {state:<{width}}  {utility(value):>10}" + f"  {mark}" * (state in said.best)
        if said.depends_on:
            yield f"  The best option depends on {listed(said.depends_on, 8)}, which will be known by then."
    yield f"Expected utility = {utility(beliefs.expected_utility)}"


def as_text(beliefs: Beliefs) -> str:
    lines = []
    for name, marginal in beliefs.marginals().items():
        node = beliefs.network[name]
        label = "" if node.label == name else f" ({node.label})"
        known = f", given {beliefs.evidence[name].text(name)}" if name in beliefs.evidence else ""
        lines.append(f"{name}{label}{known}")
        states = [f"{s} ({node.titles[s]})" if s in node.titles else s for s in node.states]
        width = max(map(len, states))
        lines += [f"  {s:<{width}}  {percent(p):>6}" for s, p in zip(states, marginal, strict=True)]
    if beliefs.evidence:
        lines.append(f"log P(evidence) = {beliefs.log_evidence:.6g}")
    if isinstance(beliefs, DecisionBeliefs) and beliefs.network.utilities:
        lines += _choices(beliefs)
    return "\n".join(lines)
