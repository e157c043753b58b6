"""A lesson and its present step, worked out and put into words for the Learn page."""

from sensiviz.analysis.connection import explained
from sensiviz.evidence import evidence_text, finding_text
from sensiviz.explorer.frame import listed_findings
from sensiviz.explorer.learn.course import Course
from sensiviz.explorer.learn.tables import paper_table, people_tables
from sensiviz.explorer.update import Json
from sensiviz.lessons.lesson import CHOICES, Lesson, Step
from sensiviz.network import Network
from sensiviz.wording import listed, movement, percent

_HOW = {
    "observe": "Click that state on its card.",
    "exclude": "Press ⋯ on its card, and choose Rule out.",
    "weigh": "Press ⋯ on its card, and choose Likelihood.",
    "shift": "Drag the end of its bar, or press ⋯ on its card and choose Set probability.",
    "intervene": "Press ⋯ on its card, and choose Intervene.",
}


def outline(lesson: Lesson, seed: str | None) -> Json:
    """An `Outline` of web/base/types.js. Only a quiz has a seed."""
    return {
        "title": lesson.title,
        "summary": lesson.summary,
        "seed": seed,
        "steps": len(lesson.steps),
        # An author who chose what each step shows has left nothing out.
        "nodes": 0
        if seed is None and all(step.shown for step in lesson.steps)
        else len(lesson.prior.network),
    }


def script(course: Course) -> Json:
    """A `Script` of web/base/types.js."""
    step, network, found = course.step, course.lesson.prior.network, course.connection
    watched, piece = finding_text(network, *step.watched), step.end.get(step.node)
    is_click = piece is not None and (piece.kind == "observe" or step.node in network.decisions)
    result = f"{watched} {movement(step.before, step.after)}."
    why = explained(network, found, step.start.keys()) if found else ""
    detail = f"{why}\n{step.explain}"
    if step.question == "trail":
        answer, _, reasons = why.partition("\n")
        trial = f"To test it, the quiz has gone on to {_deed(network, step)}. {result}"
        result, detail = answer, f"{reasons}\n{trial}"
    return {
        "number": course.index + 1,
        "start": listed_findings(network, step.start),
        "end": listed_findings(network, step.end),
        "node": step.node,
        "watched": step.watched,
        "watchedTitle": network[step.watched[0]].shown_state(step.watched[1]),
        "watchedText": watched,
        "say": step.say,
        "question": step.question,
        "ask": _question(network, step),
        "choices": CHOICES[step.question],
        "answer": step.answer,
        "margin": step.margin,
        "deed": _deed(network, step),
        "click": piece.states[0] if piece and is_click else None,
        "how": _HOW["observe" if is_click else piece.kind]
        if piece
        else "Press ⋯ on its card, and then Retract.",
        "result": result,
        "detail": detail.strip(),
        "trail": found and found._asdict(),
        "papers": course.exploration.memo("papers", course.index, lambda: _papers(course.lesson, step)),
    }


def _papers(lesson: Lesson, step: Step) -> list[Json] | None:
    """The paper's table before the step's action, and after it."""
    if step.table == "people":
        return people_tables(lesson.prior, step)
    if not step.table or (tree := lesson.tree) is None:
        return None
    sides = step.start, step.end if step.table == "distributions" else step.start
    return [paper_table(tree.given({n: e.states[0] for n, e in side.items()}), step.table) for side in sides]


def _deed(network: Network, step: Step) -> str:
    """What the step asks for, to follow "if you"."""
    node, piece = network[step.node], step.end.get(step.node)
    if piece is None:
        return f"retract the finding on {node.shown}"
    states = listed([*map(node.shown_state, piece.states)])
    if node.role == "decision":
        return f"choose “{states}” for {node.shown}"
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
    if (node := network[step.watched[0]]).role == "decision":
        now = (
            f"“{node.shown_state(step.watched[1])}” is the best "
            f"option in {percent(step.before)} of cases, as its bar shows."
        )
    known = f"Given {evidence_text(network, step.start)}: " * bool(step.start and step.connection)
    return f"{known}{now} If you {_deed(network, step)}, {ask}?"
