"""A visitor's one network in the making: its history, and what an edit does to the work on it."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from sensiviz.errors import SensivizError
from sensiviz.evidence import Evidence
from sensiviz.explorer.history import History
from sensiviz.explorer.weight import weight
from sensiviz.formats.document import Document
from sensiviz.formats.entries import from_entry, to_entries
from sensiviz.network import Network

_CELLS_IN_HISTORY = 10_000_000


@dataclass
class Draft:
    """`blank` names the exploration in whose place the Edit page is empty, until a node is added."""

    history: History[Document] = field(
        default_factory=lambda: History(lambda document: weight(document.network), _CELLS_IN_HISTORY)
    )
    unsaved: bool = False
    saved_with: object = None
    blank: str | None = None
    selected: str | None = None
    fault: dict[str, str] | None = None


def carried(old: Document, network: Network) -> tuple[Document, bool]:
    """The work moved over to an edited network, and whether any finding had to be left behind."""
    # An edit that keeps the number of nodes or of states keeps their order too, whatever it renames.
    names = dict(zip(old.network, network if len(network) == len(old.network) else old.network, strict=True))

    def move(evidence: Mapping[str, Evidence]) -> dict[str, Evidence]:
        moved = {}
        for name, piece in evidence.items():
            if names[name] not in network:
                continue
            was, now = old.network[name].states, network[names[name]].states
            if len(was) == len(now):
                states = tuple(now[was.index(state)] for state in piece.states)
                moved[names[name]] = replace(piece, states=states, made_for=now)
                continue
            try:
                moved[name] = from_entry(network, to_entries(old.network, {name: piece})[0], "")[1]
            except SensivizError:
                continue
        return moved

    target = None
    if (
        old.target
        and names[old.target[0]] in network
        and old.target[1] in network[names[old.target[0]]].states
    ):
        target = names[old.target[0]], old.target[1]
    new = Document(
        network, move(old.evidence), {name: move(kept) for name, kept in old.scenarios.items()}, target
    )
    before, after = (sum(map(len, [d.evidence, *d.scenarios.values()])) for d in (old, new))
    return new, after < before
