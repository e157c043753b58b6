"""A lesson: steps in which a student predicts, acts, and is told why. All its numbers are worked out."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from sensiviz.analysis.connection import Connection
from sensiviz.engine import Beliefs
from sensiviz.evidence import Evidence
from sensiviz.tree import SensitivityTree
from sensiviz.wording import NEGLIGIBLE

Question = Literal["direction", "number", "trail"]
Prediction = str | float

CHOICES: dict[Question, dict[str, str]] = {
    "direction": {"up": "Up", "down": "Down", "same": "No change"},
    "trail": {"open": "Yes, one is open", "blocked": "No, all are blocked"},
    "number": {},
}


@dataclass(frozen=True)
class Step:
    """The evidence on `node` changes, from `start` to `end`, and the `watched` state goes from the
    probability `before` to `after`. `shown` names the nodes to draw, where there is no room for all.
    """

    start: Mapping[str, Evidence]
    end: Mapping[str, Evidence]
    node: str
    watched: tuple[str, str]
    before: float
    after: float
    question: Question
    say: str = ""
    explain: str = ""
    table: str = ""
    connection: Connection | None = None
    shown: tuple[str, ...] = ()

    @property
    def direction(self) -> str:
        change = self.after - self.before
        return "same" if abs(change) < NEGLIGIBLE else "up" if change > 0 else "down"

    @property
    def margin(self) -> float:
        """How far off a number may be: half the change, but between half a point and five."""
        return round(min(max(abs(self.after - self.before) / 2, 0.005), 0.05), 3)

    @property
    def answer(self) -> Prediction:
        """The right prediction."""
        if self.question == "trail" and self.connection:
            return "open" if self.connection.open else "blocked"
        return self.after if self.question == "number" else self.direction

    def takes(self, prediction: object) -> bool:
        if self.question == "number":
            return isinstance(prediction, int | float) and 0 <= prediction <= 1
        return isinstance(prediction, str) and prediction in CHOICES[self.question]


@dataclass(frozen=True, eq=False)
class Lesson:
    """It has a `tree` if a step shows one of the paper's tables. It may have `borrowed` the open network."""

    title: str
    summary: str
    prior: Beliefs
    steps: tuple[Step, ...]
    tree: SensitivityTree | None = None
    borrowed: bool = False
