"""Undo and redo, bounded by the number of steps and by their size."""

from collections import deque
from collections.abc import Callable
from typing import Generic, TypeVar

T = TypeVar("T")

_MOST_STEPS = 200


class History(Generic[T]):
    """The oldest steps are forgotten once their sizes add up to more than `room`, but never the last."""

    def __init__(self, size: Callable[[T], int], room: int) -> None:
        self._size, self._room = size, room
        self.past: deque[T] = deque(maxlen=_MOST_STEPS)
        self.future: deque[T] = deque()

    def leave(self, present: T) -> None:
        """Note what a new change replaces."""
        self.past.append(present)
        self.future.clear()
        total = sum(map(self._size, self.past))
        while total > self._room and len(self.past) > 1:
            total -= self._size(self.past.popleft())

    def step(self, back: bool, present: T, go_to: Callable[[T], object]) -> None:
        """Undo or redo, if there is a step. If `go_to` raises, the history stays as it was."""
        source, other = (self.past, self.future) if back else (self.future, self.past)
        if source:
            go_to(source[-1])
            source.pop()
            other.append(present)
