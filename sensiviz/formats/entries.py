"""A piece of evidence as a JSON list, as links and saved files hold it. docs/formats.md has the forms."""

from collections.abc import Mapping, Sequence
from typing import Any

from sensiviz import evidence
from sensiviz.errors import InvalidArgument
from sensiviz.evidence import Evidence
from sensiviz.network import Network, Node


def to_entries(network: Network, pieces: Mapping[str, Evidence]) -> list[list[Any]]:
    return [[name, piece.kind, *_arguments(network[name], piece)] for name, piece in pieces.items()]


def _arguments(node: Node, piece: Evidence) -> list[Any]:
    def by_state(numbers: Sequence[float]) -> dict[str, float]:
        return dict(zip(node.states, numbers, strict=True))

    match piece.kind:
        case "observe" | "intervene":
            return [piece.states[0]]
        case "exclude":
            return [list(piece.states)]
        case "weigh":
            return [by_state(piece.likelihood)]
        case "shift":
            return [by_state(piece.likelihood), by_state(piece.wanted)]


def from_entry(network: Network, entry: object, shown: str) -> tuple[str, Evidence]:
    """The node and its evidence. If the entry has no known form, the error quotes `shown`."""
    match entry:
        case [str(name), "observe", str(state)]:
            return network[name].name, evidence.observed(network[name], state)
        case [str(name), "intervene", str(state)]:
            return network[name].name, evidence.forced(network[name], state)
        case [str(name), "exclude", list(states)]:
            return network[name].name, evidence.excluded(network[name], states)
        case [str(name), "weigh", dict(likelihood)]:
            return network[name].name, evidence.weighed(network[name], likelihood)
        case [str(name), "shift", dict(likelihood), dict(wanted)]:
            return network[name].name, evidence.as_shift(
                network[name], likelihood, evidence.distribution(network[name], wanted)
            )
    raise InvalidArgument(f"The finding {shown[:40]} is damaged.")
