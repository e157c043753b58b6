"""The Learn page's conversation with its component."""

import base64
from functools import partial
from typing import Any
from urllib.parse import parse_qs, urlencode

from sensiviz.explorer import actions, link
from sensiviz.explorer.actions import Action
from sensiviz.explorer.columns import columns
from sensiviz.explorer.exploration import Exploration
from sensiviz.explorer.frame import live
from sensiviz.explorer.learn.course import Course
from sensiviz.explorer.learn.prompts import deed, prompt
from sensiviz.explorer.learn.tables import paper_table
from sensiviz.explorer.update import Update
from sensiviz.lessons import shelf
from sensiviz.ui.component import mount
from sensiviz.ui.visitors.exchange import Talk
from sensiviz.ui.visitors.visitor import Visitor

_EXAMPLE = "explaining-away"
_NO_LINK = (
    "This lesson is too long for a link. Give your class the file.",
    "This lesson has no link, since its network is open in this tab only. Put the network inside the lesson, "
    "or start the server with it.",
)


def learn_page(visitor: Visitor, exploration: Exploration) -> None:
    learner = visitor.learner
    with visitor.lock:
        with visitor.reporting("This link could not be followed. "):
            learner.follow_link(exploration.beliefs, visitor.networks.current or "")
        course = learner.course
        if course and course.is_quiz and course.lesson.prior.network is not exploration.network:
            seed = learner.names["quiz"]
            learner.close()
            with visitor.reporting():
                learner.open_quiz(seed, exploration.beliefs)
    talk = Talk(
        partial(act, visitor, exploration),
        partial(show, visitor, exploration),
        lambda: learner.course.exploration if learner.course else None,
    )
    mount("learn/page", visitor, talk)


def act(visitor: Visitor, exploration: Exploration, action: Action) -> None:
    """Do a `LearnAction` of web/base/types.js."""
    learner, course = visitor.learner, visitor.learner.course
    match action:
        case {"type": "lesson", "name": str(name)}:
            learner.open_lesson(name)
        case {"type": "file", "name": str(name), "bytes": str(data)}:
            with visitor.reporting(f"{name} could not be opened. "):
                learner.open_file(base64.b64decode(data), exploration.beliefs)
                if learner.course and not _address(visitor, exploration, learner.course):
                    visitor.tell(_NO_LINK[learner.fits_a_link], refusal=False)
        case {"type": "quiz", "seed": str(seed)}:
            learner.open_quiz(seed, exploration.beliefs)
        case {"type": "example"}:
            visitor.parcels.download(f"{_EXAMPLE}.toml", shelf.source(_EXAMPLE))
        case {"type": "link", "query": str(query)}:
            learner.await_link(parse_qs(query))
            learner.follow_link(exploration.beliefs, visitor.networks.current or "")
        case {"type": "close"}:
            learner.close()
        case _ if course:
            _within(visitor, course, action)
            if course.phase == "end" and "lesson" in learner.names:
                learner.finished.add(learner.names["lesson"])


def _within(visitor: Visitor, course: Course, action: Action) -> None:
    match action:
        case {"type": "predict", "answer": str() | int() | float() as answer}:
            course.predict(answer)
        case {"type": "forward"}:
            course.forward()
        case {"type": "back"}:
            course.back()
        case {"type": "again"}:
            course.marks.clear()
            course.go_to(0)
        case _ if course.phase in ("explain", "end") or action["type"] in ("move", "approach", "pin"):
            actions.act(course.exploration, action)
        case _ if (tried := actions.changed(course.exploration.beliefs, action)) is not None:
            if course.phase == "predict":
                visitor.tell("Make your prediction first.", refusal=False)
            elif course.is_asked_for(tried):
                course.forward()
            else:
                wanted = deed(course.exploration.network, course.step)
                visitor.tell(
                    f"This step asks you to {wanted}. Afterwards you can try anything.", refusal=False
                )


def show(visitor: Visitor, exploration: Exploration) -> Update:
    """A `LearnUpdate`."""
    learner, course = visitor.learner, visitor.learner.course
    if course is None:
        lessons = [
            {
                "name": name,
                "title": (lesson := shelf.lesson(name)).title,
                "summary": lesson.summary,
                "steps": len(lesson.steps),
                "finished": name in learner.finished,
                "link": "?" + urlencode({"v": link.VERSION, "lesson": name}),
            }
            for name in shelf.NAMES
        ]
        return Update({"lessons": lessons, "network": exploration.network.name or "the open network"})
    own = course.exploration
    parts = live(own)  # first, since the stage tells of the flows if they are known
    data = {
        "owner": own.id,
        "columns": [] if course.phase == "predict" else columns(own),
        "stage": _stage(course, learner.names),
        "address": _address(visitor, exploration, course),
    }
    return Update(data, parts)


def _stage(course: Course, names: dict[str, str]) -> dict[str, Any]:
    step, lesson, evidence = course.step, course.lesson, course.exploration.beliefs.evidence
    told = course.phase == "explain" and evidence == step.end
    following = shelf.NAMES[shelf.NAMES.index(names["lesson"]) + 1 :] if "lesson" in names else ()
    piece, table = step.end.get(step.node), None
    if step.table and (tree := lesson.tree) and course.phase != "end":
        shown = step.end if told and step.table == "distributions" else step.start
        findings = {name: known.states[0] for name, known in shown.items()}
        key = course.index, told
        table = course.exploration.memo("table", key, lambda: paper_table(tree.given(findings), step.table))
    return {
        "title": lesson.title,
        "summary": lesson.summary,
        "seed": names.get("quiz"),
        "step": course.index,
        "steps": len(lesson.steps),
        "phase": course.phase,
        "question": step.question,
        "watched": step.watched,
        "watchedTitle": course.lesson.prior.network[step.watched[0]].shown_state(step.watched[1]),
        "nodes": len(lesson.prior.network),
        "node": step.node,
        "state": piece.states[0] if piece and piece.kind == "observe" else None,
        "strayed": course.phase in ("explain", "end") and evidence != step.end,
        "trail": found._asdict() if told and (found := course.connection) else None,
        "paper": table,
        "next": {"name": following[0], "title": shelf.lesson(following[0]).title} if following else None,
        **prompt(course),
    }


def _address(visitor: Visitor, exploration: Exploration, course: Course) -> str:
    """Empty where no link can bring the lesson back."""
    names, lesson = visitor.learner.names, course.lesson
    network = visitor.networks.link_name() if lesson.prior.network is exploration.network else ""
    if not visitor.learner.fits_a_link or (lesson.borrowed and not network):
        return ""
    return urlencode(
        {
            "v": link.VERSION,
            **({"net": network} if lesson.borrowed else {}),
            "step": course.index + 1,
            **names,
        }
    )
