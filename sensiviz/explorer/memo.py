"""Keep the last result of each piece of work, since Streamlit runs a page again at every touch."""

from collections.abc import Callable, Hashable
from typing import Any, TypeVar, cast

T = TypeVar("T")


class Memo:
    def __init__(self) -> None:
        self._last: dict[str, tuple[Hashable, Any]] = {}

    def has(self, name: str, key: Hashable) -> bool:
        return name in self._last and self._last[name][0] == key

    def __call__(self, name: str, key: Hashable, work: Callable[[], T]) -> T:
        """The last result of this name if its key was the same, or else `work()`."""
        last = self._last.get(name)
        if last is None or last[0] != key:
            self._last[name] = last = key, work()
        return cast(T, last[1])
