"""The work on one network as JSON, for the browser to keep. docs/formats.md has the form."""

import math
import time
from collections.abc import Mapping
from typing import Any

from sensiviz.errors import SensivizError
from sensiviz.evidence import Evidence
from sensiviz.explorer.exploration import Exploration
from sensiviz.explorer.link import possible_part
from sensiviz.explorer.update import Json
from sensiviz.formats.entries import from_entry, to_entries
from sensiviz.network import Network
from sensiviz.wording import counted, listed

_MOST_UNDONE = 5  # steps of undo


def record(exploration: Exploration) -> Json:
    network = exploration.network
    return {
        "subject": exploration.id,
        "evidence": to_entries(network, exploration.beliefs.evidence),
        "past": [to_entries(network, then) for then in [*exploration.history.past][-_MOST_UNDONE:]],
        "scenarios": {name: to_entries(network, kept) for name, kept in exploration.scenarios.items()},
        "target": [exploration.target, exploration.target_state],
        "pins": [*exploration.pins],
        "centre": exploration.scene.centre,
        "cards": [
            [centre, dict(zip(scene.nodes, scene.layout.centres, strict=True))]
            for centre, scene in exploration.arranged.items()
        ],
    }


def summary(kept: Mapping[str, Any]) -> str:
    """What a record holds that is worth keeping, in words. Empty if nothing is."""
    sizes = {key: len(kept[key]) for key in ("evidence", "scenarios", "pins", "cards") if kept.get(key)}
    words = {"evidence": "finding", "scenarios": "scenario", "pins": "pinned node"}
    return listed(
        [counted(size, words[key]) if key in words else "moved cards" for key, size in sizes.items()]
    )


def restore(exploration: Exploration, kept: Mapping[str, Any]) -> list[str]:
    """Bring back whatever is intact and still fits, and return a sentence for each thing that is not."""
    network, lost = exploration.network, list[str]()
    exploration.restart(
        possible_part(exploration.beliefs, _pieces(network, kept.get("evidence"), lost), lost)
    )
    for then in kept.get("past", [])[-_MOST_UNDONE:]:
        exploration.history.leave(_pieces(network, then, []))
    exploration.revision = time.time_ns() // 1_000_000  # unlike any that an open page has seen
    if isinstance(subject := kept.get("subject"), str):
        exploration.id = subject[:40]
    if isinstance(scenarios := kept.get("scenarios"), dict):
        exploration.scenarios = {name: _pieces(network, each, lost) for name, each in scenarios.items()}
    try:
        for centre, places in kept.get("cards", ()):
            points = {name: (float(x), float(y)) for name, (x, y) in places.items()}
            if not all(math.hypot(*point) < 1e7 for point in points.values()):
                raise ValueError
            exploration.look_at(centre)
            exploration.arrange(points)
        if kept.get("centre", exploration.scene.centre) != exploration.scene.centre:
            exploration.look_at(kept["centre"])
        for name in kept.get("pins", ()):
            exploration.pin(name)
        if "target" in kept:
            exploration.aim(*kept["target"])
    except (SensivizError, AttributeError, TypeError, ValueError, OverflowError):
        lost.append("Its view no longer fits the network.")
    return lost


def _pieces(network: Network, entries: object, lost: list[str]) -> dict[str, Evidence]:
    pieces = {}
    for entry in entries if isinstance(entries, list) else []:
        try:
            name, piece = from_entry(network, entry, str(entry))
            pieces[name] = piece
        except SensivizError as error:
            lost.append(str(error))
    return pieces
