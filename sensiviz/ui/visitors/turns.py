"""Let visitors take turns. Python runs one thread at a time anyway, and many at once only slow each other."""

import threading
import time
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager

_LONGEST_TURN = 0.06  # seconds. After that the next goes ahead beside it, so that slow work holds no one up.


class Turns:
    """First come, first served."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._line: deque[threading.Event] = deque()
        self._since = 0.0

    @contextmanager
    def take(self) -> Iterator[None]:
        mine = threading.Event()
        with self._lock:
            self._line.append(mine)
            self._call_next()
        while not mine.wait(_LONGEST_TURN):
            with self._lock:
                if time.monotonic() - self._since > _LONGEST_TURN and not mine.is_set():
                    self._line.popleft()
                    self._call_next()
        try:
            yield
        finally:
            with self._lock:
                if self._line and self._line[0] is mine:
                    self._line.popleft()
                    self._call_next()

    def _call_next(self) -> None:
        if self._line and not self._line[0].is_set():
            self._since = time.monotonic()
            self._line[0].set()


TURNS = Turns()
