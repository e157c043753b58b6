"""What a page needs to compute by itself: the `Contents` of web/local/work.js."""

import numpy as np

from sensiviz.decisions import DecisionBeliefs, drawn
from sensiviz.drawing.scene import Scene, refuse_if_undrawable
from sensiviz.engine.model import junction_tree, plan_network
from sensiviz.errors import InvalidArgument, TooLarge
from sensiviz.explorer.exploration import Exploration
from sensiviz.explorer.frame import about, listed_findings
from sensiviz.explorer.learn.course import Course
from sensiviz.explorer.learn.script import outline, script
from sensiviz.explorer.update import Json
from sensiviz.lessons.lesson import Lesson
from sensiviz.limits import MAX_PAGE_CELLS
from sensiviz.network import Network
from sensiviz.wording import listed


def of_exploration(exploration: Exploration) -> Json:
    network = exploration.network
    refuse_if_undrawable(network, "a page")
    return _model(exploration) | {
        "scenes": [exploration.whole_scene().payload()],
        "findings": listed_findings(network, exploration.beliefs.evidence),
        "scenarios": [(name, listed_findings(network, kept)) for name, kept in exploration.scenarios.items()],
        "pins": exploration.pins,
    }


def of_lesson(lesson: Lesson, seed: str | None) -> Json:
    course, steps = Course(lesson, is_quiz=seed is not None), []
    model, scenes = _model(course.exploration), list[Scene]()
    for k in range(len(lesson.steps)):
        course.go({"step": k + 1, "phase": "explain"})
        if spread := course.exploration.spread:
            spread.routes()  # a quiz's trail follows the flows
        if (scene := course.exploration.scene) not in scenes:
            scenes.append(scene)
        steps.append(script(course) | {"scene": scenes.index(scene)})
    return model | {"scenes": [s.payload() for s in scenes], "outline": outline(lesson, seed), "steps": steps}


def _model(exploration: Exploration) -> Json:
    network, cells = exploration.drawn, drawn(exploration.beliefs).cells
    _refuse_if_unsolvable(exploration.network, cells)
    if cells > MAX_PAGE_CELLS:
        raise TooLarge(
            f"This network is too large for a page: exact inference on it needs {cells:,} table cells, "
            "and the "
            f"limit is {MAX_PAGE_CELLS:,}. Open it with the sensiviz command instead."
        )
    number = {name: v for v, name in enumerate(network)}
    nodes = [
        {
            "name": node.name,
            "label": node.shown,
            "states": node.states,
            "titles": node.shown_states,
            "parents": [number[parent] for parent in node.parents],
            "role": node.role,
            "scale": node.scale,
            "table": node.table.ravel().tolist(),
        }
        for node in network.values()
    ]
    parts = "variables", "separator", "families", "residents", "children"
    tree = junction_tree(network, plan_network(network, cells))
    cliques = [{part: getattr(clique, part) for part in parts} for clique in tree.cliques]
    nothing: Json = {"findings": [], "scenarios": [], "pins": [], "outline": None, "steps": []}
    beliefs = exploration.beliefs
    solving = {
        "decisions": [number[name] for name in beliefs.network.decisions],
        "tolerance": beliefs.diagram.tolerance if isinstance(beliefs, DecisionBeliefs) else 0,
    }
    return {"nodes": nodes, "cliques": cliques, "solving": solving, "about": about(exploration), **nothing}


def _refuse_if_unsolvable(network: Network, cells: int) -> None:
    """The page solves again for every option of every decision, with a pass for each utility."""
    way_out = "Open it with the sensiviz command instead."
    if gaps := [network[name].shown for name in network.utilities if np.isinf(network[name].table).any()]:
        raise InvalidArgument(
            f"A page cannot solve this decision network again, since the table of {listed(gaps)} has "
            f"combinations that cannot happen. {way_out}"
        )
    options = sum(len(network[name].states) for name in network.decisions)
    work = cells * options * len(network.decisions) * (1 + len(network.utilities))
    if work > MAX_PAGE_CELLS:
        raise TooLarge(
            f"This decision network is too large for a page: solving it again after a click takes {work:,} "
            f"table cells, and the limit is {MAX_PAGE_CELLS:,}. {way_out}"
        )
