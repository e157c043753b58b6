import time
from collections.abc import Callable
from typing import Any


def timed(work: Callable[..., Any], *arguments: object) -> tuple[Any, float]:
    """The result, and the milliseconds that it took."""
    start = time.perf_counter()
    result = work(*arguments)
    return result, 1000 * (time.perf_counter() - start)
