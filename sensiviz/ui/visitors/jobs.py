"""Long work in a process of its own, so that the other visitors are not held up."""

import os
import pickle
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from sensiviz.errors import SensivizError, TooLarge

_working, _reading = threading.Semaphore(2), threading.Semaphore(2)  # so that no upload waits for a learner
_PATIENCE = 900  # seconds, after which it is asked to stop. It is ended after a third more.


class Job:
    """The `work` must be picklable. If it `reports`, it is given a `progress` function, by which it is
    stopped.
    """

    def __init__(self, work: Callable[..., Any], reports: bool = True) -> None:
        self.doing, self.share, self.is_stopped = "Waiting to start", 0.0, False
        self._outcome: Any = TooLarge("The server ran out of memory or time.")
        self._thread = threading.Thread(target=self._run, args=(work, reports), daemon=True)
        self._thread.start()

    def is_done(self, within: float | None = 0) -> bool:
        self._thread.join(within)
        return not self._thread.is_alive()

    def result(self) -> Any:
        """Waits for it, and raises what the work did."""
        self.is_done(None)
        if isinstance(self._outcome, SensivizError):
            raise self._outcome
        return self._outcome

    def _run(self, work: Callable[..., Any], reports: bool) -> None:
        paths = os.pathsep.join([str(Path(__file__).parents[3]), *filter(None, sys.path)])
        line, env = [sys.executable, "-P", "-m", __name__], {**os.environ, "PYTHONPATH": paths}
        with (
            _working if reports else _reading,
            subprocess.Popen(line, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=env) as child,
        ):
            assert child.stdin
            assert child.stdout
            limit, start = (
                threading.Timer(_PATIENCE * 4 / 3 if reports else _PATIENCE / 5, child.kill),
                time.monotonic(),
            )
            limit.daemon = True
            limit.start()
            try:
                pickle.dump((work, reports), child.stdin)
                child.stdin.flush()
                while (told := pickle.load(child.stdout))[0] is not None:
                    self.doing, self.share = told
                    pickle.dump(self.is_stopped or time.monotonic() - start > _PATIENCE, child.stdin)
                    child.stdin.flush()
                self._outcome = told[1]
            except (EOFError, OSError):
                child.kill()
            finally:
                limit.cancel()


def _answer() -> None:
    last = 0.0

    def tell(doing: str | None, what: object) -> None:
        pickle.dump((doing, what), sys.stdout.buffer)
        sys.stdout.buffer.flush()

    def progress(doing: str, share: float) -> bool:
        nonlocal last
        if time.monotonic() - last < 0.1:
            return False
        last = time.monotonic()
        tell(doing, share)
        return bool(pickle.load(sys.stdin.buffer))

    if hasattr(os, "nice"):
        os.nice(10)
    work, reports = pickle.load(sys.stdin.buffer)
    try:
        tell(None, work(progress=progress) if reports else work())
    except SensivizError as error:
        tell(None, error)


if __name__ == "__main__":
    _answer()
