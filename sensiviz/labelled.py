"""Numbers as callers hold them: in order, or with labels. A label is matched, and never taken for a position.

Each function raises `InvalidArgument` or `UnknownName`, with a message that begins with what it `needs`.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence, ValuesView
from itertools import product
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from sensiviz.errors import InvalidArgument, UnknownName
from sensiviz.naming import find, suggestion
from sensiviz.wording import listed

Array = NDArray[np.float64]
Labels = tuple[Any, ...] | pd.RangeIndex
"""Those of one axis. A `RangeIndex` is pandas' stand-in for having none."""

BELOW_ZERO = 1e-6  # an entry down to this far is what rounding left of a zero
UNNOTICED = 1e-3  # a row this far from 1 has been rounded, whatever its digits
ROUNDING = 0.0201  # one further than this is a mistake


class Axis(NamedTuple):
    """The `names` along an axis, and any `titles` that they also answer to."""

    names: Sequence[str]
    titles: Mapping[str, str]

    def name(self, value: object, any_case: bool = False) -> str | None:
        if isinstance(value, str) and value in self.names:
            return self.names[self.names.index(value)]
        if (found := find(value, self.names, any_case)) is not None:
            return found
        title = find(value, self.titles.values(), any_case)
        return None if title is None else next(name for name, own in self.titles.items() if own == title)

    def places(self, labels: Labels, needs: str) -> list[int] | None:
        """Where each name is among the labels, or None if these only count from 0."""
        found = [self.name(label) for label in labels]
        if isinstance(labels, pd.RangeIndex):
            if found != list(self.names) and set(found) == set(self.names):
                raise InvalidArgument(
                    f"{needs}. The labels {listed([str(k) for k in labels], 8)} could be those, or pandas' "
                    "own numbering. Give a dict to go by label, or a list to go in order."
                )
            return None
        for label, name in zip(labels, found, strict=True):
            if name is None:
                raise UnknownName(
                    f"{needs}, and there is no state {plain(label)!r}. {suggestion(label, self.names)} To go "
                    "in order instead, give a list or an array."
                )
        place = {name: k for k, name in enumerate(found)}
        if len(place) < len(found):
            twice = next(name for k, name in enumerate(found) if place[name] != k)
            raise InvalidArgument(f"{needs}, but has two for {twice}.")
        if len(place) < len(self.names):
            raise InvalidArgument(f"{needs}, but has only {listed([str(n) for n in found], 8) or 'none'}.")
        return [place[name] for name in self.names]


def plain(value: object) -> object:
    """As a message should quote it."""
    return value.item() if isinstance(value, np.generic) else value


def labels_of(keys: Iterable[Any]) -> Labels:
    if isinstance(keys, pd.RangeIndex) and keys.name is None and keys.step > 0:
        return keys
    return tuple(keys)


def numbers(given: Any, needs: str) -> Array:
    """A new array of floats."""
    if isinstance(given, set | frozenset):
        raise InvalidArgument(f"{needs}, but a set has no order. Give a list, or a dict.")
    try:
        found = np.asarray(list(given) if isinstance(given, Iterator | ValuesView) else given)
        if given is None or found.dtype.kind in "cmMV":
            raise TypeError
        return found.astype(np.float64, order="C")
    except (TypeError, ValueError, OverflowError):
        raise InvalidArgument(f"{needs}, as numbers in a rectangular array.") from None


def vector(given: Any, axis: Axis | None, needs: str) -> Array:
    """In the order of the axis, if its names are known. The caller checks the length."""
    if isinstance(given, pd.DataFrame) and 1 in given.shape:
        given = given.iloc[:, 0] if given.shape[1] == 1 else given.iloc[0]
    if hasattr(given, "_asdict") and axis:
        given = given._asdict()
    if not isinstance(given, Mapping | pd.Series):
        return numbers(given, needs)
    if axis is None and isinstance(given, Mapping):
        raise InvalidArgument(f"{needs}, in order, since the names of the states are not known here.")
    keys = given.keys()
    if isinstance(keys, pd.MultiIndex):  # as picked from `compare` or `flows`, with the state last
        keys = keys.get_level_values(-1)
    values = numbers([value for _, value in given.items()], needs)
    order = axis.places(labels_of(keys), needs) if axis else None
    return values if order is None else values[order]


def table(given: Any, node: str, parents: Sequence[str], axis: Axis, needs: str) -> tuple[Array, list[Any]]:
    """A node's table, and for each parent's axis the `Labels` that it came with, or None."""
    if not parents:
        return vector(given, axis, needs), []
    if isinstance(given, pd.Series) and isinstance(given.index, pd.MultiIndex):
        if not given.index.is_unique:
            raise InvalidArgument(f"{needs}, but some are given twice.")
        given = given.unstack(node if node in given.index.names else -1)
    if isinstance(given, pd.DataFrame):
        return _from_frame(
            given.T if _lies_across(given, node, parents, axis) else given, parents, axis, needs
        )
    if isinstance(given, Mapping):
        return _from_rows(list(_flattened(given, len(parents), needs)), len(parents), axis, needs)
    if isinstance(given, list | tuple) and _holds_labels(given):
        arrays, labels = zip(*(table(part, node, parents[1:], axis, needs) for part in given), strict=True)
        if len({repr(each) for each in labels}) > 1:
            raise InvalidArgument(f"{needs}, but its parts have their rows labelled in different orders.")
        return numbers(arrays, needs), [None, *labels[0]]
    return numbers(given, needs), [None] * len(parents)


def sum_to_1(rows: Array) -> NDArray[np.bool]:
    """Which rows do, but for the rounding of their digits: 0.33 three times does, and 0.5 with 0.49 not."""
    off = np.abs(rows.sum(axis=-1) - 1)
    fits: NDArray[np.bool] = off <= UNNOTICED * (1 + 1e-9)
    for unit in (0.01, 0.001) * (not fits.all()):
        rounded = (np.abs(rows / unit - np.round(rows / unit)) < 1e-6).all(axis=-1)
        fits = fits | (
            rounded & (off < np.minimum(np.count_nonzero(rows, axis=-1) * unit / 2 - 1e-9, ROUNDING))
        )
    return fits


def _holds_labels(given: Any) -> bool:
    if isinstance(given, list | tuple):
        return hasattr(given, "_asdict") or any(map(_holds_labels, given))
    return isinstance(given, Mapping | pd.Series | pd.DataFrame)


def _lies_across(frame: pd.DataFrame, node: str, parents: Sequence[str], axis: Axis) -> bool:
    """Whether the labels say that the node's own states are the rows."""
    are_states: Callable[[Any], bool] = lambda keys: (  # noqa: E731
        not isinstance(labels_of(keys), pd.RangeIndex) and set(map(axis.name, keys)) == set(axis.names)
    )
    if frame.index.name == node or set(frame.columns.names) & set(parents):
        return True
    if frame.columns.name == node or set(frame.index.names) & set(parents):
        return False
    has_labels = not isinstance(labels_of(frame.columns), pd.RangeIndex)
    return has_labels and are_states(frame.index) and not are_states(frame.columns)


def _from_frame(
    frame: pd.DataFrame, parents: Sequence[str], axis: Axis, needs: str
) -> tuple[Array, list[Any]]:
    levels = list(frame.index.names)
    if set(levels) == set(parents):
        frame = frame.reorder_levels(list(parents)) if len(levels) > 1 else frame
    elif any(level in parents and level != parent for level, parent in zip(levels, parents, strict=False)):
        raise InvalidArgument(f"{needs}, but its index is by {listed([repr(n) for n in levels], 8)}.")
    order = axis.places(labels_of(frame.columns), needs)
    values = numbers(frame, needs)[:, slice(None) if order is None else order]
    if len(levels) == 1:
        return values, [labels_of(frame.index), *[None] * (len(parents) - 1)]
    return _from_rows(list(zip(frame.index, values, strict=True)), len(parents), axis, needs)


def _flattened(given: Any, depth: int, needs: str) -> Iterator[tuple[tuple[Any, ...], Any]]:
    """The rows of a dict, whose keys are tuples of the parents' states, or lead to further dicts."""
    for key, value in given.items():
        head = key if isinstance(key, tuple) else (key,)
        if 0 < len(head) < depth and isinstance(value, Mapping):
            yield from ((head + rest, row) for rest, row in _flattened(value, depth - len(head), needs))
        else:
            yield head, value


def _from_rows(
    rows: list[tuple[tuple[Any, ...], Any]], depth: int, axis: Axis, needs: str
) -> tuple[Array, list[Any]]:
    by_key = dict(rows)
    if not rows or any(len(key) != depth for key in by_key):
        raise InvalidArgument(f"{needs}, with each row labelled by a state of every parent.")
    if len(by_key) < len(rows):
        raise InvalidArgument(f"{needs}, but some rows are given twice.")
    labels = [tuple(dict.fromkeys(level)) for level in zip(*by_key, strict=True)]
    ordered = []
    for key in product(*labels):
        if key not in by_key:
            raise InvalidArgument(f"{needs}, but has no row for {', '.join(map(str, key))}.")
        ordered.append(vector(by_key[key], axis, needs))
    values = numbers(ordered, needs)
    return values.reshape(*map(len, labels), *values.shape[1:]), labels
