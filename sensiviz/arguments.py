"""Check what a caller passed, so that a wrong type gets its cause and the way out."""

import os
from collections.abc import Iterable, Mapping
from typing import Any, NoReturn, TypeVar

import numpy as np
import pandas as pd

from sensiviz.errors import InvalidArgument

K = TypeVar("K")
V = TypeVar("V")

UNSET: Any = None
"""The default of a private field, so that a constructor called by mistake can say what to call instead."""

_WAYS_OUT = {
    ("Network", "Beliefs"): " Pass infer(network).",
    ("Document", "Beliefs"): " Pass infer(document.network).given(document.evidence).",
    ("SensitivityTree", "Beliefs"): " Pass infer(tree.network).given(tree.findings).",
    **dict.fromkeys(
        [(kind, "Network") for kind in ("Beliefs", "Document", "SensitivityTree")], " Pass its network."
    ),
    ("str", "Network"): " Get one from load(path) or sample(name).",
}


class ReadOnly(dict[K, V]):
    """A dict that cannot be changed. Unlike a `MappingProxyType`, it can be copied and pickled."""

    def _refuse(self, *_: object, **__: object) -> NoReturn:
        raise TypeError("This mapping never changes. Its copy() can be changed.")

    __setitem__ = __delitem__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse

    def __reduce__(self) -> tuple[type["ReadOnly[K, V]"], tuple[dict[K, V]]]:
        return type(self), (self.copy(),)


def described(value: object) -> str:
    """`a list`, or for a short plain value the value itself."""
    if value is None or (isinstance(value, str | int | float) and len(repr(value)) < 40):
        return repr(value)
    kind = type(value).__name__
    return f"{'an' if kind[0] in 'aeiouAEIOU' else 'a'} {kind}"


def expect(value: object, kind: type[V], name: str) -> V:
    """The argument called `name`, if it is of this kind."""
    if not isinstance(value, kind):
        way_out = _WAYS_OUT.get((type(value).__name__, kind.__name__), "")
        wanted = "text" if kind is str else f"of the type {kind.__name__}"
        raise InvalidArgument(f"`{name}` must be {wanted}, not {described(value)}.{way_out}")
    return value


def limit(value: Any, name: str) -> int:
    """A count that may be written as 1e8, or be infinite."""
    if (
        isinstance(value, bool)
        or not isinstance(value, int | float | np.integer | np.floating)
        or not value >= 0
    ):
        raise InvalidArgument(f"`{name}` must be a number, zero or more, not {described(value)}.")
    return int(value) if value < 2**62 else 2**62


def file_path(value: Any) -> str:
    if not isinstance(value, str | bytes | os.PathLike) or "\0" in (path := os.fsdecode(value)):
        raise InvalidArgument(f"`path` must be the name of a file, not {described(value)}.")
    return path


def several(value: Any) -> list[Any]:
    """The items of a collection. Anything else, text included, is one item."""
    is_many = isinstance(value, Iterable) and not isinstance(value, str | bytes)
    return list(value) if is_many and getattr(value, "ndim", None) != 0 else [value]


def pairs(value: Any, name: str, form: str) -> list[tuple[Any, Any]]:
    """The items of a dict, or of a row of a DataFrame however it was picked."""
    if isinstance(value, pd.DataFrame):
        if len(value) != 1:
            raise InvalidArgument(f"`{name}` must be one row, but this DataFrame has {len(value):,}.")
        return [(column, cells.iloc[0]) for column, cells in value.items()]
    if hasattr(value, "_asdict"):
        return [item for item in value._asdict().items() if item[0] != "Index"]
    if not isinstance(value, Mapping | pd.Series):
        raise InvalidArgument(f"`{name}` must be a dict such as {form}, not {described(value)}.")
    return list(value.items())
