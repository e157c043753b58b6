"""What the Learn page says at each phase of a step, beside the lesson's own words."""

from typing import Any

from sensiviz.analysis.connection import explained
from sensiviz.evidence import evidence_text, finding_text
from sensiviz.explorer.learn.course import Course
from sensiviz.lessons.lesson import CHOICES, Prediction, Step
from sensiviz.network import Network
from sensiviz.wording import counted, listed, movement, percent

_HOW = {
    "observe": "Click that state on its card.",
    "exclude": "Press ⋯ on its card, and choose Rule out.",
    "weigh": "Press ⋯ on its card, and choose Likelihood.",
    "shift": "Drag the end of its bar, or press ⋯ on its card and choose Set probability.",
    "intervene": "Press ⋯ on its card, and choose Intervene.",
}


def prompt(course: Course) -> dict[str, Any]:
    """The `lead` and `prompt` of a `Stage` in web/base/types.js, and what else goes with them."""
    step, network = course.step, course.lesson.prior.network
    watched, prediction = finding_text(network, *step.watched), course.prediction
    match course.phase:
        case "predict":
            return {"lead": step.say, "prompt": _question(network, step), "choices": CHOICES[step.question]}
        case "act":
            piece = step.end.get(step.node)
            how = _HOW[piece.kind] if piece else "Press ⋯ on its card, and then Retract."
            said = "" if prediction is None else f"Your prediction for {watched}: {_said(step, prediction)}."
            return {"lead": said, "prompt": f"Now {deed(network, step)}.", "detail": how}
        case "explain":
            result = f"{watched} {movement(step.before, step.after)}."
            found = course.connection
            why = explained(network, found, step.start.keys()) if found else ""
            if step.question == "trail":
                answer, _, reasons = why.partition("\n")
                trial = f"To test it, the quiz has gone on to {deed(network, step)}. {result}"
                return {
                    "prompt": answer,
                    "detail": f"{reasons}\n{trial}".strip(),
                    **_verdict(step, prediction),
                }
            detail = f"{why}\n{step.explain}".strip()
            return {"prompt": result, "detail": detail, **_verdict(step, prediction)}
        case "end":
            count = len(course.marks)
            made = counted(count, "answer" if course.is_quiz else "prediction")
            return {
                "prompt": "That is the end."
                + f" You got {sum(course.marks.values())} right, of {made}." * bool(count)
            }


def deed(network: Network, step: Step) -> str:
    """What the step asks for, to follow "if you"."""
    node, piece = network[step.node], step.end.get(step.node)
    if piece is None:
        return f"retract the finding on {node.shown}"
    states = listed([*map(node.shown_state, piece.states)])
    weights = listed([f"{w:g} for {s}" for w, s in zip(piece.likelihood, node.shown_states, strict=True)], 99)
    wanted = listed([f"{percent(p)} {s}" for p, s in zip(piece.wanted, node.shown_states, strict=False)], 99)
    return {
        "observe": f"observe {node.shown} = {states}",
        "intervene": f"force {node.shown} = {states}",
        "exclude": f"rule out {node.shown} = {states}",
        "weigh": f"give {node.shown} the likelihood {weights}",
        "shift": f"set {node.shown} to {wanted}",
    }[piece.kind]


def _question(network: Network, step: Step) -> str:
    if step.question == "trail":
        ends = f"{network[step.node].shown} and {network[step.watched[0]].shown}"
        known = f"Given {evidence_text(network, step.start)}" if step.start else "With no findings"
        return f"{known}, is any trail open between {ends}?"
    ask = "what will it become" if step.question == "number" else "which way will it go"
    now = f"{finding_text(network, *step.watched)} stands at {percent(step.before)}."
    known = f"Given {evidence_text(network, step.start)}: " * bool(step.start and step.connection)
    return f"{known}{now} If you {deed(network, step)}, {ask}?"


def _said(step: Step, prediction: Prediction) -> str:
    return CHOICES[step.question][prediction].lower() if isinstance(prediction, str) else percent(prediction)


def _verdict(step: Step, prediction: Prediction | None) -> dict[str, Any]:
    if prediction is None:
        return {}
    right, said = step.is_right(prediction), _said(step, prediction)
    if isinstance(prediction, str):
        text = f"Right: “{said}”." if right else f"Not this time. You said “{said}”."
    else:
        near = "within" if right else "off by more than"
        text = f"You said {said}, which is {near} {100 * step.margin:g} points."
    return {"verdict": {"right": right, "text": text}}
