"""The Explore page's conversation with its canvas."""

from functools import partial
from typing import Any
from uuid import uuid4

from sensiviz.analysis.comparison import compare
from sensiviz.ui.columns import columns
from sensiviz.ui.component import Action, mount
from sensiviz.ui.csv_file import csv_text
from sensiviz.ui.exploration import Exploration
from sensiviz.ui.frame import about, frame
from sensiviz.ui.inspection import inspection
from sensiviz.ui.visitor import Visitor


def explorer(visitor: Visitor, exploration: Exploration) -> None:
    mount("explore", visitor, partial(act, exploration), partial(show, exploration))


def act(exploration: Exploration, action: Action) -> None:
    """Do an `Action` of static/types.js."""
    match action:
        case {"type": "observe", "node": str(node), "state": str(state)}:
            exploration.change(exploration.beliefs.observe(node, state))
        case {"type": "intervene", "node": str(node), "state": str(state)}:
            exploration.change(exploration.beliefs.intervene(node, state))
        case {"type": "exclude", "node": str(node), "states": list(states)}:
            exploration.change(exploration.beliefs.exclude(node, states))
        case {"type": "weigh", "node": str(node), "numbers": list(numbers)}:
            exploration.change(exploration.beliefs.weigh(node, numbers))
        case {"type": "shift", "node": str(node), "numbers": list(numbers)}:
            exploration.change(exploration.beliefs.shift(node, numbers))
        case {"type": "approach", "node": str(node)}:
            exploration.approached = (*exploration.approached[-2:], exploration.network[node].name)
        case {"type": "keep", "name": str(name)}:
            exploration.keep(name)
        case {"type": "switch", "name": str(name)} if name in exploration.scenarios:
            exploration.change(exploration.beliefs.given(exploration.scenarios[name]))
        case {"type": "forget", "name": str(name)}:
            exploration.scenarios.pop(name, None)
        case {"type": "posteriors"}:
            exploration.download = {
                "id": uuid4().hex,
                "text": csv_text(compare({"probability": exploration.beliefs})),
            }
        case {"type": "saved"}:
            exploration.download = None
        case {"type": "retract", "node": str(node)}:
            exploration.change(exploration.beliefs.retract(node))
        case {"type": "clear"}:
            exploration.change(exploration.beliefs.given({}))
        case {"type": "undo" | "redo" as way}:
            exploration.revisit(back=way == "undo")
        case {"type": "select", "nodes": list(nodes)}:
            exploration.select(*nodes)
        case {"type": "look", "node": str() | None as node}:
            exploration.look_at(node)
        case {"type": "move", "node": str(node), "to": [int() | float() as x, int() | float() as y]}:
            exploration.move_card(node, (x, y))


def show(exploration: Exploration, held: str | None) -> dict[str, Any]:
    """An `Update` of static/types.js. The scene goes only to a browser that does not have it."""
    data = {
        "sceneId": exploration.scene.id,
        "frame": frame(exploration),
        "columns": columns(exploration),
        "download": exploration.download,
        "inspection": inspection(exploration.beliefs, exploration.selected),
    }
    if held != exploration.scene.id:
        data |= {"scene": exploration.scene.payload(), "about": about(exploration)}
    return data
