"""How long work tells of itself, and is stopped."""

from collections.abc import Callable

from sensiviz.arguments import described
from sensiviz.errors import InvalidArgument

Progress = Callable[[str, float], object]
"""Called with what is going on, and the share of it that is done. If it returns True, the work stops with
what it has.
"""

STOPPED = "The work was stopped early, and this is the best that it had found."


class Watch:
    """Once it has been told to stop, it stays stopped."""

    def __init__(self, progress: Progress | None) -> None:
        if progress is not None and not callable(progress):
            raise InvalidArgument(f"`progress` must be a function of two values, not {described(progress)}.")
        self._progress, self.is_stopped = progress, False

    def __call__(self, doing: str, share: float) -> bool:
        if self._progress and not self.is_stopped:
            self.is_stopped = self._progress(doing, share) is True
        return self.is_stopped
