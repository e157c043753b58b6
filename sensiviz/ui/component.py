"""Mount one of the ES modules in web/ as a Streamlit component, and take in what it sends back.

Streamlit keeps only a widget's latest value, so quick clicks could overwrite each other. The browser
therefore sends every action that we have not yet acknowledged, numbered, and we skip those already done.
"""

import hashlib
import json
from collections.abc import Callable, Mapping
from functools import cache
from typing import Any

import streamlit as st
from streamlit.components import v1, v2

from sensiviz.explorer.exploration import Exploration
from sensiviz.explorer.frame import tracing
from sensiviz.paths import WEB
from sensiviz.ui.visitors.visitor import Visitor

Action = Mapping[str, Any]

_MODULES = {
    **{page: f"{page}/page" for page in ("explore", "learn", "edit")},
    **{"stepper": "algorithm/stepper", "cells": "analyse/cells", "explanation": "analyse/likeliest"},
    "blank": "hosts/blank",
}
_LOADER = """
export default function ({ parentElement: host, data, setStateValue }) {
  const folder = new URL(FOLDER, document.baseURI);
  host.view ??= import(new URL("hosts/streamlit.js", folder)).then((module) => module.mount(host, MODULE));
  host.view.then((view) => view.receive(data, (outbox) => setStateValue("outbox", outbox)));
  return () => {
    host.view?.then((view) => view.destroy());
    host.view = undefined;
  };
}
"""


def mount(
    module: str,
    visitor: Visitor,
    act: Callable[[Action], None],
    show: Callable[[str | None], dict[str, Any]],
    drawn: Callable[[], Exploration | None] = lambda: None,
) -> None:
    """`act` on each new action, then send `show(held)`, where `held` names the scene that the browser has.

    An action that was meant for the network that was open before is dropped. The browser may ask for the
    flows of the exploration that is `drawn`. A newer click does not wait for those, and outdates the request.
    """
    outbox = (st.session_state.get(module) or {}).get("outbox") or {}
    client = str(outbox.get("client"))
    with visitor.lock:
        subject = visitor.exploration and visitor.exploration.id
        done = visitor.handled.get(client, 0)
        for action in outbox.get("actions", ()):
            if action["number"] > done:
                done = action["number"]
                visitor.handled = {client: done}
                with visitor.reporting():
                    if action["type"] == "saved":
                        visitor.file = None
                    elif action["subject"] == subject and action["type"] != "trace":
                        act(action)
        if outbox.get("actions"):
            visitor.watch_draft()
        asked = {action["revision"] for action in outbox.get("actions", ()) if action["type"] == "trace"}
        exploration = drawn()
        trace = tracing(exploration) if exploration and exploration.revision in asked else None
    if exploration and trace:
        with visitor.tracing, visitor.reporting():
            if exploration.revision in asked:
                trace()
    with visitor.lock:
        data = {"client": client, "done": done, "subject": subject, "address": visitor.address()}
        data |= show(outbox.get("held"))
        data |= {"message": visitor.message, "download": visitor.file, "unsaved": visitor.draft.unsaved}

    # A v1 component's folder is the one place that Streamlit serves from inside an installed package.
    folder = f"component/{v1.declare_component(_version(), path=WEB).name}/"
    loader = _LOADER.replace("FOLDER", json.dumps(folder)).replace("MODULE", json.dumps(_MODULES[module]))
    component = v2.component(f"sensiviz_{module}", js=loader, isolate_styles=False)
    component(key=module, data=data, on_outbox_change=lambda: None)


def messages(visitor: Visitor) -> None:
    """Show the visitor's messages, and keep the address, on a page that has no other component."""
    mount("blank", visitor, lambda action: None, lambda held: {"sceneId": None})


@cache
def _version() -> str:
    """A name that changes with the files, so that a browser never mixes those of two releases."""
    files = sorted(path for path in WEB.rglob("*") if path.is_file())
    return "v" + hashlib.sha256(b"".join(path.read_bytes() for path in files)).hexdigest()[:12]
