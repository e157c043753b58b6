"""The view as an address, so that a reload or a link in a slide brings it back. See docs/formats.md.

Each piece of evidence is a parameter of its own, and names its states. So a link that was cut short, or made
for an older form of the network, still gives back whatever is intact.
"""

import json
from collections.abc import Container, Mapping, Sequence
from urllib.parse import urlencode

from sensiviz.decisions.beliefs import TooEarly
from sensiviz.engine import Beliefs
from sensiviz.errors import ImpossibleEvidence, InvalidArgument, SensivizError
from sensiviz.evidence import Evidence, clash_text, finding_text
from sensiviz.explorer.exploration import Exploration
from sensiviz.formats.entries import from_entry, to_entries
from sensiviz.network import Network

VERSION = "1"
LONGEST = 6000  # many servers and mail programs stop at 8,000 characters

Parameters = Mapping[str, Sequence[str]]


def address(network: str, exploration: Exploration) -> str:
    """The part after the question mark."""
    entries = to_entries(exploration.network, exploration.beliefs.evidence)
    pairs = [
        ("v", VERSION),
        ("net", network),
        ("target", exploration.target),
        ("state", exploration.target_state),
    ]
    pairs += [("n", str(len(entries)))]
    return urlencode(
        pairs + [("e", json.dumps(entry, ensure_ascii=False, separators=(",", ":"))) for entry in entries],
        safe=":,",
    )


def network_named(parameters: Parameters, offered: Container[str]) -> str | None:
    """None if the address is no link, or one to a lesson that has its own network."""
    version, name = (parameters.get(key, [""])[0] for key in ("v", "net"))
    if not name and (parameters.keys() & {"lesson", "text"} or not parameters.keys() & {"v", "e", "target"}):
        return None
    if version != VERSION:
        fault = (
            f"is of version {version[:20]}, which this Sensiviz cannot read"
            if version
            else "has lost its version"
        )
    elif not name:
        fault = "names no network"
    elif name not in offered:
        fault = f"is for the network “{name.removeprefix('file:')[:80]}”, which this server does not have"
    else:
        return name
    raise InvalidArgument(f"This link {fault}, so nothing was restored from it.")


def restore(exploration: Exploration, parameters: Parameters) -> list[str]:
    """Set the evidence and target, and return a sentence for each thing that could not be set."""
    network, lost, pieces = exploration.network, [], {}
    entries = parameters.get("e", ())
    for text in entries:
        try:
            name, piece = _read(network, text)
            pieces[name] = piece
        except SensivizError as error:
            lost.append(str(error))
    count = parameters.get("n", [""])[0]
    if count.isdecimal() and len(count) < 9 and int(count) > len(entries):
        lost.append(f"It was cut short, and has {len(entries)} of its {count} findings.")
    wanted, kept = possible_part(exploration.beliefs, pieces, lost), exploration.beliefs.evidence
    if wanted.evidence != kept:
        # The picture shows what the link does by itself, and undo leads to the findings that it replaced.
        exploration.restart(exploration.beliefs.given({}))
        exploration.change(wanted)
        if kept:
            exploration.history.past.clear()
            exploration.history.leave(kept)
    if "target" in parameters:
        try:
            exploration.aim(parameters["target"][0])
            exploration.aim(exploration.target, parameters.get("state", [None])[0])
        except SensivizError as error:
            lost.append(f"Its target is unknown. {error}")
    return lost


def _read(network: Network, text: str) -> tuple[str, Evidence]:
    try:
        entry = json.loads(text)
    except (ValueError, RecursionError):
        entry = None
    return from_entry(network, entry, text)


def possible_part(prior: Beliefs, pieces: dict[str, Evidence], lost: list[str]) -> Beliefs:
    """Drop the latest of each clashing set until the rest is possible."""
    while True:
        try:
            return prior.given(pieces)
        except ImpossibleEvidence as error:
            last = list(error.findings)[-1]
            dropped = finding_text(prior.network, last, pieces.pop(last))
            lost.append(f"{dropped} was left out: {clash_text(prior.network, error)}")
        except TooEarly as error:
            lost.append(
                f"{finding_text(prior.network, error.node, pieces.pop(error.node))} was left out: {error}"
            )
