"""One turn of the talk with the browser: take in its `Letter`, and make the `Envelope` that answers it.

Both are described in web/base/types.js. Only a letter's latest value reaches us, so quick clicks could
overwrite each other. The browser therefore repeats every action that we have not yet acknowledged, numbered,
and we skip those already done.
"""

import base64
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple
from urllib.parse import parse_qs

from sensiviz.explorer.actions import Action
from sensiviz.explorer.exploration import Exploration
from sensiviz.explorer.frame import tracing
from sensiviz.explorer.update import Json, Update
from sensiviz.ui.visitors.parcels import Parcel
from sensiviz.ui.visitors.visitor import Files, Visitor

Letter = Mapping[str, Any]


class Talk(NamedTuple):
    """A page's side of it. The browser may ask for the flows of the exploration that is `drawn`."""

    act: Callable[[Action], None] = lambda action: None
    show: Callable[[], Update] = lambda: Update({})
    drawn: Callable[[], Exploration | None] = lambda: None


def meant_for(visitor: Visitor, letter: Letter | None) -> Letter:
    """After a restart, the first letter is still the one that was written to the visitor before."""
    return letter if letter and letter.get("visitor") == visitor.id else {}


def take_in(visitor: Visitor, letter: Letter, talk: Talk) -> bool:
    """Whether it had any news. An action that was meant for the network that was open before is dropped."""
    with visitor.lock:
        visitor.parcels.received(letter.get("received", ()))
        if (resume := letter.get("resume")) and not visitor.resumed:
            visitor.resume(resume["desk"], parse_qs(resume["link"]), _files(letter))
        elif (lacking := visitor.networks.lacking) and lacking.id in letter.get("files", ()):
            visitor.open_wanted(_files(letter))
        client, subject = str(letter.get("client")), visitor.exploration and visitor.exploration.id
        new = [a for a in letter.get("actions", ()) if a["number"] > visitor.handled.get(client, 0)]
        for action in new:
            visitor.handled = {client: action["number"]}
            with visitor.reporting():
                if action["subject"] == subject and action["type"] != "trace":
                    talk.act(action)
        was, screen = visitor.screen, letter.get("screen")
        visitor.screen = min(max(screen, 300), 4000) if isinstance(screen, int) else was
        if new:
            visitor.networks.watch_draft()
        asked = {action["revision"] for action in letter.get("actions", ()) if action["type"] == "trace"}
        exploration = talk.drawn()
        trace = tracing(exploration) if exploration and exploration.revision in asked else None
    if exploration and trace:  # without the lock: a newer click does not wait for this, and outdates it
        with visitor.tracing, visitor.reporting():
            if exploration.revision in asked:
                trace()
    return bool(new) or visitor.screen != was


def answer(visitor: Visitor, letter: Letter, talk: Talk, address_of: Callable[[Parcel], str]) -> Json:
    with visitor.lock:
        client, lacking = str(letter.get("client")), visitor.networks.lacking
        return {
            "visitor": visitor.id,
            "resumed": visitor.resumed,
            "linked": bool(visitor.parameters),
            "client": client,
            "done": visitor.handled.get(client, 0),
            "subject": visitor.exploration and visitor.exploration.id,
            "address": visitor.address(),
            **talk.show().sent(letter.get("held", {})),
            "message": visitor.messages.last._asdict(),
            "desk": visitor.desk(),
            "parcels": [{"id": p.id, "name": p.name, "url": address_of(p)} for p in visitor.parcels],
            "lacking": lacking and lacking.id,
        }


def _files(letter: Letter) -> Files:
    return {
        key: None if text is None else base64.b64decode(text) for key, text in letter.get("files", {}).items()
    }
