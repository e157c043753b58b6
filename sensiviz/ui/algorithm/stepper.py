"""The view that steps through Figure 1 or Figure 2."""

from functools import partial

from sensiviz.evidence import evidence_text
from sensiviz.explorer import actions, frame
from sensiviz.explorer.actions import Action
from sensiviz.explorer.algorithm.moment import moment, record
from sensiviz.explorer.algorithm.panes import tree_scene
from sensiviz.explorer.algorithm.study import Study
from sensiviz.explorer.exploration import Exploration
from sensiviz.explorer.update import Part, Update
from sensiviz.tree import SensitivityTree
from sensiviz.ui.component import mount
from sensiviz.ui.visitors.exchange import Talk
from sensiviz.ui.visitors.visitor import Visitor


def stepper(visitor: Visitor, exploration: Exploration, study: Study, tree: SensitivityTree) -> None:
    mount(
        "algorithm/stepper",
        visitor,
        Talk(partial(act, exploration, study), partial(show, exploration, study, tree)),
    )


def act(exploration: Exploration, study: Study, action: Action) -> None:
    """Do a `StepperAction` of web/base/types.js."""
    match action:
        case {"type": "step", "to": int(number)}:
            _follow(exploration, study)
            study.step = max(number, 0)
        case {"type": "choose", "algorithm": "simq" | "misq" as algorithm, "query": str(query)}:
            study.algorithm, study.query = algorithm, exploration.network[query].name
        case {"type": "example"}:
            exploration.change(exploration.beliefs.given({**exploration.beliefs.evidence, **study.example()}))
        case _:
            actions.act(exploration, action)


def show(exploration: Exploration, study: Study, tree: SensitivityTree) -> Update:
    """A `StepperUpdate`."""
    _follow(exploration, study)
    findings = exploration.beliefs.findings
    recording = study.remember("run", study.run, lambda: record(tree, findings, study.algorithm, study.query))
    study.step = min(study.step, len(recording.steps))
    choices = {"run": repr(study.run), "algorithm": study.algorithm, "query": study.query}
    data = {
        "note": only_observations(exploration),
        "moment": choices | moment(tree, recording, study.algorithm, study.step),
        **frame.findings(exploration),
    }
    scene = Part(
        study.id, lambda: {"id": study.id, **study.remember("scene", None, lambda: tree_scene(tree))}
    )
    return Update(data, {"scene": scene})


def only_observations(exploration: Exploration) -> str:
    """A note on the evidence that this page leaves out, if there is any."""
    others = {name: piece for name, piece in exploration.beliefs.evidence.items() if piece.kind != "observe"}
    text = evidence_text(exploration.network, others)
    return text and f"The paper’s algorithms take observations only, so this page leaves out {text}."


def _follow(exploration: Exploration, study: Study) -> None:
    """Go back to the start if what is being run has changed."""
    run = study.id, exploration.revision, study.algorithm, study.query
    if run != study.run:
        study.run, study.step = run, 0
