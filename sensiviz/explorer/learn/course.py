"""One visitor's way through one lesson: predict, act, and then read why."""

from typing import Literal

import numpy as np

from sensiviz.analysis.connection import Connection, along
from sensiviz.analysis.spread import Routes, Spread
from sensiviz.drawing.scene import part
from sensiviz.engine import Beliefs
from sensiviz.explorer.exploration import Exploration
from sensiviz.explorer.update import Json
from sensiviz.lessons.lesson import CHOICES, Lesson, Prediction, Step
from sensiviz.lessons.part import nodes_to_draw

Phase = Literal["predict", "act", "explain", "end"]

_MOST_SHOWN_WHOLE = 80  # nodes. In a larger network they would have no names.
_NEAR_ENOUGH = 0.03  # a dragged bar need not land on the very point


class Course:
    """It has an exploration of its own, so the findings on the other pages stay as they are."""

    def __init__(self, lesson: Lesson, is_quiz: bool = False) -> None:
        self.lesson, self.is_quiz = lesson, is_quiz
        self.exploration = Exploration(lesson.prior)
        self.prediction: Prediction | None = None
        self.marks: dict[int, bool] = {}  # whether the first prediction in each step was right
        self._spread: Spread | None = None  # of the step's own action
        self._trail: Connection | None = None
        self.index = 0
        self.phase: Phase = "predict"
        self.go_to(0)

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

    def go_to(self, index: int) -> None:
        """To the start of a step. Past the last is the end."""
        if index >= len(self.lesson.steps):
            self.index, self.phase = len(self.lesson.steps) - 1, "end"
            return
        self.index, self.phase, self.prediction = max(index, 0), "predict", None
        self._spread = self._trail = None
        step, exploration = self.step, self.exploration
        exploration.restart(self.lesson.prior.given(step.start))
        if step.shown or len(exploration.network) > _MOST_SHOWN_WHOLE:
            exploration.scene = part(
                exploration.network,
                step.shown or nodes_to_draw(exploration.network, step.node, step.watched[0], step.start),
            )

    def predict(self, prediction: Prediction) -> None:
        fits = prediction in CHOICES[self.step.question] or (
            self.step.question == "number" and not isinstance(prediction, str) and 0 <= prediction <= 1
        )
        if self.phase == "predict" and fits:
            self.prediction = prediction
            self.marks.setdefault(self.index, self.step.is_right(prediction))
            self.forward()

    def forward(self) -> None:
        """Pass over a prediction, do what the step asks, or go to the next. A quiz acts by itself."""
        if self.phase == "predict" and not self.is_quiz:
            self.phase = "act"
        elif self.phase in ("predict", "act"):
            self.exploration.change(self.exploration.beliefs.given(self.step.end))
            self.phase, self._spread = "explain", self.exploration.spread
        else:
            self.go_to(self.index + 1)

    def record(self) -> Json:
        marks = [self.marks.get(k) for k in range(len(self.lesson.steps))]
        return {"step": self.index + 1, "phase": self.phase, "prediction": self.prediction, "marks": marks}

    def resume(self, record: Json) -> None:
        """Take up its score and, if it is of the present step, its phase."""
        if isinstance(marks := record.get("marks"), list):
            self.marks = {k: m for k, m in enumerate(marks[: len(self.lesson.steps)]) if isinstance(m, bool)}
        if record["step"] == self.index + 1 and record.get("phase") in ("act", "explain", "end"):
            if isinstance(prediction := record.get("prediction"), str | int | float):
                self.predict(prediction)
            while self.phase not in (record["phase"], "explain"):
                self.forward()
            if record["phase"] == "end":
                self.go_to(len(self.lesson.steps))

    def back(self) -> None:
        self.go_to(self.index - (self.phase == "predict"))

    def is_asked_for(self, tried: Beliefs) -> bool:
        """Whether the student's change is the step's, or as good as."""
        step = self.step
        others = [
            {n: e for n, e in pieces.items() if n != step.node} for pieces in (tried.evidence, step.end)
        ]
        mine, wanted = tried.evidence.get(step.node), step.end.get(step.node)
        if others[0] != others[1] or not mine or not wanted or mine.kind != wanted.kind:
            return tried.evidence == step.end
        if wanted.kind == "shift":
            return bool(np.allclose(mine.wanted, wanted.wanted, atol=_NEAR_ENOUGH, rtol=0))
        given, asked = (np.divide(e.likelihood, max(e.likelihood)) for e in (mine, wanted))
        return bool(np.allclose(given, asked, atol=0, rtol=0.02))
