"""What can be done on the live canvas, and what it then shows."""

from collections.abc import Mapping
from typing import Any

from sensiviz.engine import Beliefs
from sensiviz.explorer.columns import columns
from sensiviz.explorer.exploration import Exploration
from sensiviz.explorer.frame import about, live
from sensiviz.explorer.inspection import inspection
from sensiviz.explorer.update import Part, Update

Action = Mapping[str, Any]


def changed(beliefs: Beliefs, action: Action) -> Beliefs | None:
    """What an action that gives or takes evidence leads to. None for any other."""
    match action:
        case {"type": "observe", "node": str(node), "state": str(state)}:
            return beliefs.observe(node, state)
        case {"type": "intervene", "node": str(node), "state": str(state)}:
            return beliefs.intervene(node, state)
        case {"type": "exclude", "node": str(node), "states": list(states)}:
            return beliefs.exclude(node, states)
        case {"type": "weigh", "node": str(node), "numbers": list(numbers)}:
            return beliefs.weigh(node, numbers)
        case {"type": "shift", "node": str(node), "numbers": list(numbers)}:
            return beliefs.shift(node, numbers)
        case {"type": "retract", "node": str(node)}:
            return beliefs.retract(node)
        case {"type": "clear"}:
            return beliefs.given({})
    return None


def act(exploration: Exploration, action: Action) -> None:
    """Do an `Action` of web/base/types.js."""
    match action:
        case {"type": "approach", "node": str(node)}:
            exploration.approached = (*exploration.approached[-2:], exploration.network[node].name)
        case {"type": "keep", "name": str(name)}:
            exploration.keep(name)
        case {"type": "switch", "name": str(name)} if name in exploration.scenarios:
            exploration.change(exploration.beliefs.given(exploration.scenarios[name]))
        case {"type": "forget", "name": str(name)}:
            exploration.scenarios.pop(name, None)
        case {"type": "undo" | "redo" as way}:
            exploration.revisit(back=way == "undo")
        case {"type": "select", "nodes": list(nodes)}:
            exploration.select(*nodes)
        case {"type": "aim", "node": str(node)} if (
            node != exploration.target and exploration.network[node].states
        ):
            exploration.aim(node)
        case {"type": "retell"} if exploration.beliefs.evidence:
            exploration.retell()
        case {"type": "gather"}:
            exploration.look_at_movers()
        case {"type": "pin", "node": str(node)}:
            exploration.pin(node)
        case {"type": "look", "node": str() | None as node}:
            exploration.look_at(node)
        case {"type": "move", "node": str(node), "to": [int() | float() as x, int() | float() as y]}:
            exploration.arrange({node: (x, y)})
        case {"type": "shift", "byKey": True, "node": str(node), "numbers": list(numbers)}:
            exploration.nudge(node, numbers)
        case _ if (after := changed(exploration.beliefs, action)) is not None:
            exploration.change(after)


def show(exploration: Exploration) -> Update:
    """An `Update` of web/base/types.js."""
    data = {
        "columns": columns(exploration),
        "inspection": exploration.memo(
            "inspection",
            (exploration.revision, exploration.selected, id(exploration.support)),
            lambda: inspection(exploration.beliefs, exploration.selected, exploration.support),
        ),
    }
    return Update(
        data, {**live(exploration), "about": Part(exploration.scene.id, lambda: about(exploration))}
    )
