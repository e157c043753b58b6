"""Where one visitor is in a lesson, and the picture that goes with it. web/learn/course.js finds the way."""

from typing import Literal

from sensiviz.analysis.connection import Connection, along
from sensiviz.analysis.spread import Routes, Spread
from sensiviz.drawing.scene import part
from sensiviz.explorer.exploration import Exploration
from sensiviz.explorer.update import Json
from sensiviz.lessons.lesson import Lesson, Prediction, Step
from sensiviz.lessons.part import nodes_to_draw

Phase = Literal["predict", "act", "explain", "end"]

_LONGEST_ANSWER = 600
_MOST_SHOWN_WHOLE = 80  # nodes. In a larger network they would have no names.


class Course:
    """It has an exploration of its own, so the findings on the other pages stay as they are."""

    def __init__(self, lesson: Lesson, is_quiz: bool = False) -> None:
        self.lesson, self.is_quiz = lesson, is_quiz
        self.exploration = Exploration(lesson.prior)
        self.prediction: Prediction | None = None
        self.marks: dict[int, bool] = {}  # whether the first prediction in each step was right
        self.answers: list[list[str] | None] = []  # each step's question, and that prediction
        self._spread: Spread | None = None  # of the step's own action
        self._trail: Connection | None = None
        self.index = 0
        self.phase: Phase = "predict"
        self.begin(0)

    @property
    def step(self) -> Step:
        return self.lesson.steps[self.index]

    @property
    def connection(self) -> Connection | None:
        """A quiz's trail. Of the open ones it is that of the largest flow, once the flows are known."""
        if self._trail is None and self.step.connection and self._spread and self._spread.has_routes:
            self._trail = self._busiest(self._spread.routes()) or self.step.connection
        return self._trail or self.step.connection

    def _busiest(self, routes: Routes) -> Connection | None:
        """None if no flow comes, or if the largest leaves the picture or crosses its own way."""
        step, scene = self.step, self.exploration.scene
        flows = [flow for flow in routes.flows if flow.receiver == step.watched[0]]
        route = max(flows, key=lambda flow: round(flow.size, 11)).route() if flows else []
        trail = (step.node, *(flow.receiver for flow in route))
        found = along(scene.network.graph, trail, step.start.keys())
        return found if route and found.open and len({*trail} & {*scene.nodes}) == len(trail) else None

    def begin(self, index: int) -> None:
        """Go to the start of a step, or of the nearest that there is."""
        self.index = min(max(index, 0), len(self.lesson.steps) - 1)
        self.phase, self.prediction = "predict", None
        self._spread = self._trail = None
        step, exploration = self.step, self.exploration
        exploration.restart(self.lesson.prior.given(step.start))
        if step.shown or len(exploration.network) > _MOST_SHOWN_WHOLE:
            exploration.scene = part(
                exploration.drawn,
                step.shown or nodes_to_draw(exploration.network, step.node, step.watched[0], step.start),
            )

    def go(self, place: Json) -> None:
        """To a `Place` of web/base/types.js. It may be one that a browser kept, and so be damaged."""
        marks, prediction = place.get("marks"), place.get("prediction")
        if isinstance(marks, list):
            self.marks = {k: m for k, m in enumerate(marks[: len(self.lesson.steps)]) if isinstance(m, bool)}
        if isinstance(answers := place.get("answers"), list):
            self.answers = [
                [str(text)[:_LONGEST_ANSWER] for text in each[:2]] if isinstance(each, list) else None
                for each in answers[: len(self.lesson.steps)]
            ]
        match place:
            case {"step": int(step), "phase": "predict" | "act" | "explain" | "end" as phase}:
                if step != self.index + 1 or phase == "predict":
                    self.begin(step - 1)
                if phase in ("explain", "end") and self.phase in ("predict", "act"):
                    self.exploration.change(self.exploration.beliefs.given(self.step.end))
                    self._spread = self.exploration.spread
                self.phase, self.prediction = phase, prediction if self.step.takes(prediction) else None

    @property
    def place(self) -> Json:
        marks = [self.marks.get(k) for k in range(len(self.lesson.steps))]
        return {
            "step": self.index + 1,
            "phase": self.phase,
            "prediction": self.prediction,
            "marks": marks,
            "answers": self.answers,
        }
