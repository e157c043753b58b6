"""The Learn page's conversation with its component."""

import base64
from functools import partial
from urllib.parse import parse_qs, urlencode

from sensiviz.explorer import actions, link
from sensiviz.explorer.actions import Action
from sensiviz.explorer.columns import columns
from sensiviz.explorer.exploration import Exploration
from sensiviz.explorer.frame import live
from sensiviz.explorer.learn.course import Course
from sensiviz.explorer.learn.script import outline, script
from sensiviz.explorer.update import Update
from sensiviz.lessons import shelf
from sensiviz.standalone.page import lesson_page
from sensiviz.ui.component import mount
from sensiviz.ui.visitors.exchange import Talk
from sensiviz.ui.visitors.visitor import Visitor

_EXAMPLE = "explaining-away"
_NO_LINK = (
    "This lesson is too long for a link. Give your class the file.",
    "This lesson has no link, since its network is open in this tab only. Put the network inside the lesson, "
    "start the server with it, or press Download for a page that holds both.",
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
        case {"type": "say", "text": str(text)}:
            visitor.tell(text, refusal=False)
        case {"type": "export"} if course:
            page = lesson_page(course.lesson, learner.names.get("quiz"))
            visitor.parcels.download(f"{course.lesson.title}.html", page.html)
        case {"type": "go", "place": dict(place)} if course:
            course.go(place)
            if course.phase == "end" and "lesson" in learner.names:
                learner.finished.add(learner.names["lesson"])
        case _ if course:
            actions.act(course.exploration, action)


def show(visitor: Visitor, exploration: Exploration) -> Update:
    """A `LearnUpdate`."""
    learner, course = visitor.learner, visitor.learner.course
    if course is None:
        lessons = [
            {
                "name": name,
                "part": part,
                "title": (lesson := shelf.lesson(name)).title,
                "summary": lesson.summary,
                "steps": len(lesson.steps),
                "finished": name in learner.finished,
                "link": "?" + urlencode({"v": link.VERSION, "lesson": name}),
            }
            for part, names in shelf.COURSE.items()
            for name in names
        ]
        return Update({"lessons": lessons, "network": exploration.network.name or "the open network"})
    own, opened = course.exploration, learner.names
    parts = live(own)  # first, since the script tells of the flows if they are known
    data = {
        "owner": own.id,
        "columns": [] if course.phase == "predict" else columns(own),
        "outline": outline(course.lesson, opened.get("quiz")),
        "next": shelf.following(opened.get("lesson", "")),
        "place": course.place,
        "script": script(course),
        "address": _address(visitor, exploration, course),
    }
    return Update(data, parts)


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
