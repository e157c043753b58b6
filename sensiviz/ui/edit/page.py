"""The Edit page's conversation with its component."""

from functools import partial
from itertools import product
from math import isfinite
from typing import Any

from sensiviz import editing
from sensiviz.decisions import drawn
from sensiviz.errors import InvalidArgument, SensivizError
from sensiviz.explorer import actions
from sensiviz.explorer.actions import Action
from sensiviz.explorer.draft import carried
from sensiviz.explorer.exploration import Exploration
from sensiviz.explorer.frame import live
from sensiviz.explorer.update import Update
from sensiviz.formats.document import Document
from sensiviz.formats.writing.saving import as_text
from sensiviz.network import Network
from sensiviz.ui.component import mount
from sensiviz.ui.visitors.exchange import Talk
from sensiviz.ui.visitors.networks import DRAFT
from sensiviz.ui.visitors.visitor import Visitor

_MOST_CELLS = 1500  # in the grid


def edit_page(visitor: Visitor, _: Exploration) -> None:
    mount(
        "edit/page", visitor, Talk(partial(act, visitor), partial(show, visitor), lambda: visitor.exploration)
    )


def _open(visitor: Visitor) -> Exploration:
    assert visitor.exploration is not None
    return visitor.exploration


def act(visitor: Visitor, action: Action) -> None:
    """Do an `EditAction` of web/base/types.js. A refusal goes to the `place` on the page that asked."""
    draft, exploration = visitor.networks.draft, _open(visitor)
    draft.fault = None
    try:
        match action:
            case {"type": "choose", "node": int(k)} if k in range(len(exploration.network)):
                draft.selected = exploration.network.nodes[k]
            case {"type": "new"}:
                if visitor.networks.current != DRAFT:  # or else undo can bring the draft back
                    visitor.networks.discard_draft()
                visitor.networks.draft.blank = exploration.id
            case {"type": "discard"}:
                visitor.networks.discard_draft()
            case {"type": "undo"} if draft.blank == exploration.id:
                draft.blank = None
            case {"type": "undo" | "redo" as way} if visitor.networks.current == DRAFT:
                draft.history.step(way == "undo", exploration.document(), visitor.networks.revise)
            case {"type": "save", "format": str(extension)}:
                _save(visitor, extension)
            case {"type": "move"}:
                actions.act(exploration, action)
            case {"type": "edit"}:
                _edit(visitor, action)
    except SensivizError as error:
        visitor.networks.draft.fault = {
            "place": str(action.get("place", "top")),
            "text": str(error),
            "subject": exploration.id,
        }


def _edit(visitor: Visitor, action: Action) -> None:
    exploration = _open(visitor)
    if visitor.networks.current != DRAFT and visitor.networks.draft.unsaved:
        raise InvalidArgument(f"Save or discard “{visitor.networks.titles[DRAFT]}” first.")
    old, blank = exploration.document(), visitor.networks.draft.blank == exploration.id
    if blank:
        new, lost = (
            Document(editing.add_node(None, str(action.get("text", "")), str(action.get("role")))),
            False,
        )
    else:
        new, lost = carried(old, _changed(exploration, old.network, action))
    if visitor.networks.current != DRAFT:
        visitor.networks.draft.history.past.clear()
    visitor.networks.revise(new)
    draft = visitor.networks.draft
    draft.history.leave(old)
    draft.blank = None
    if action["change"] in ("add node", "rename node"):
        draft.selected = new.network.nodes[action.get("node", -1)]
    if lost:
        visitor.tell(
            "A finding on what was changed no longer applies, and was taken back. Undo restores it.",
            refusal=False,
        )


def _changed(exploration: Exploration, network: Network, action: Action) -> Network:
    """Nodes and states go by number, so that an action still fits after a renaming sent before it."""

    def node(key: str = "node") -> str:
        if action.get(key) not in range(len(network)):
            raise InvalidArgument("That node is no longer there.")
        return network.nodes[int(action[key])]

    def prior(name: str) -> Any:
        return drawn(exploration.beliefs.given({})).marginals()[name]

    match action:
        case {"change": "rename network", "text": str(text)}:
            return editing.remade(network, name=text.strip())
        case {"change": "add node", "text": str(text)}:
            return editing.add_node(network, text, str(action.get("role")))
        case {"change": "rename node", "text": str(text)}:
            return editing.rename_node(network, node(), text)
        case {"change": "remove node"}:
            return editing.remove_node(network, node(), prior(node()))
        case {"change": "add state", "text": str(text)}:
            return editing.add_state(network, node(), text)
        case {"change": "rename state", "state": int(k), "text": str(text)} if k < len(
            network[node()].states
        ):
            return editing.rename_state(network, node(), k, text)
        case {"change": "remove state", "state": int(k)} if k < len(network[node()].states):
            return editing.remove_state(network, node(), k)
        case {"change": "add arc"}:
            return editing.add_arc(network, node("parent"), node())
        case {"change": "remove arc"}:
            return editing.remove_arc(network, node("parent"), node(), prior(node("parent")))
        case {"change": "table", "rows": list(rows)}:
            return editing.set_table(network, node(), rows)
    raise InvalidArgument("That change no longer fits the network.")


def _save(visitor: Visitor, extension: str) -> None:
    document = _open(visitor).document(placed=True)
    text, notices = as_text(document, extension)
    name = f"{document.network.name or 'network'}.{extension}"
    visitor.parcels.download(name, text)
    if visitor.networks.current == DRAFT and (extension == "json" or not document.scenarios):
        visitor.networks.mark_draft(unsaved=False)
    if notices:
        visitor.tell(" ".join(notices), refusal=False)


def show(visitor: Visitor) -> Update:
    """An `EditUpdate`."""
    draft, exploration, own = visitor.networks.draft, _open(visitor), visitor.networks.current == DRAFT
    network, blank = exploration.network, draft.blank == exploration.id
    data = {
        "fault": draft.fault if draft.fault and draft.fault["subject"] == exploration.id else None,
        "canUndo": blank or (own and bool(draft.history.past)),
        "canRedo": not blank and own and bool(draft.history.future),
        "atStake": visitor.networks.titles[DRAFT] if draft.unsaved else None,
        "isDraft": own,
    }
    if blank:
        return Update(data | {"network": None})
    selected = draft.selected if draft.selected in network else exploration.scene.centre or network.nodes[0]
    assert selected is not None
    if (
        not {selected, *network[selected].parents}.issubset(exploration.scene.nodes)
        and exploration.scene.centre != selected
    ):
        exploration.look_at(selected)
    more = {
        "network": {
            "name": network.name,
            "notices": network.notices,
            "index": [(n, network[n].shown) for n in network],
            "node": _form(network, selected),
        },
    }
    return Update(data | more, live(exploration))


def _form(network: Network, name: str) -> dict[str, Any]:
    node = network[name]
    fits = node.table.size <= _MOST_CELLS and node.role != "decision"
    rows = node.table.reshape(-1, len(node.states) or 1).tolist() if fits else []
    return {
        "number": network.nodes.index(name),
        "label": node.label,
        "states": [node.titles.get(state, state) for state in node.states],
        "parents": [network.nodes.index(parent) for parent in node.parents],
        "keys": list(product(*(network[parent].shown_states for parent in node.parents))) if fits else [],
        "rows": [[number if isfinite(number) else None for number in row] for row in rows],
        "role": node.role,
    }
