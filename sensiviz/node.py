"""One variable of a network, with its table: immutable, and checked when it is made."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from sensiviz import labelled
from sensiviz.arguments import ReadOnly, described
from sensiviz.errors import InvalidArgument, InvalidNetwork, UnknownName
from sensiviz.labelled import BELOW_ZERO, UNNOTICED, Array, Axis, plain, sum_to_1
from sensiviz.naming import is_missing, suggestion
from sensiviz.wording import isolated, listed

_EPSILON = float(np.finfo(float).eps)
_NO_TITLES: Mapping[str, str] = ReadOnly()


def frozen(array: Array) -> Array:
    """The same array, closed to writing."""
    array.setflags(write=False)
    return array


@dataclass(frozen=True, eq=False, init=False)
class Node:
    """A variable and its conditional probabilities.

    `table` has an axis for each parent, in order, and a last one for the node's own states. `label` is what
    people read, and is the name unless one is given. `titles` does the same for any of the states.
    A table whose rows came with labels is put in the order of the parents' states when it joins a network.
    """

    name: str
    states: tuple[str, ...]
    parents: tuple[str, ...]
    table: Array = field(repr=False)
    label: str
    description: str = field(repr=False)
    titles: Mapping[str, str] = field(repr=False)

    role: ClassVar[str] = "chance"
    scale: ClassVar[tuple[float, float] | None] = (
        None  # where it stands for a utility: the least, and the span
    )

    def __init__(
        self,
        name: str,
        states: Sequence[str],
        parents: Sequence[str],
        table: ArrayLike | Mapping[Any, Any],
        label: str = "",
        description: str = "",
        titles: Mapping[str, str] | None = None,
    ) -> None:
        if not isinstance(name, str) or not name:
            raise InvalidNetwork(f"A node's name must be text that is not empty, not {described(name)}.")
        states, parents = names_of(name, "state", states), names_of(name, "parent", parents)
        if not states:
            raise InvalidNetwork(f"Node {name!r} has no states.", name)
        titles = _NO_TITLES if titles is None else _titles(name, states, titles)
        values, row_labels = _table(name, table, parents, Axis(states, titles))
        vars(self).update(
            name=str(name),
            states=states,
            parents=parents,
            table=values,
            label=text_of(label, "label", name) or str(name),
            description=text_of(description, "description", name),
            titles=titles,
            _row_labels=row_labels,
        )

    @property
    def axis(self) -> Axis:
        return Axis(self.states, self.titles)

    @property
    def with_states(self) -> "Node":
        """Itself, unless it is a utility."""
        if not self.states:
            raise InvalidArgument(f"{self.shown} is a utility, which has no states and takes no finding.")
        return self

    @property
    def row_labels(self) -> Sequence[Any]:
        """For each parent, the labels that its axis came with, or None."""
        return vars(self)["_row_labels"]  # type: ignore[no-any-return]

    @property
    def shown(self) -> str:
        """The label, ready to stand in a sentence."""
        return isolated(self.label)

    @property
    def shown_states(self) -> tuple[str, ...]:
        return tuple(map(self.shown_state, self.states))

    def shown_state(self, state: str) -> str:
        return isolated(self.titles.get(state, state))

    def state(self, value: object) -> str:
        """The state that a value plainly names."""
        if (found := self.with_states.axis.name(value)) is not None:
            return found
        if is_missing(value):
            raise UnknownName(
                f"A missing value, {value!r}, is no state of {self.name!r}. To have no finding, use retract "
                "or given."
            )
        what = repr(plain(value)) if np.isscalar(value) else f"that is {described(value)}"
        raise UnknownName(f"Node {self.name!r} has no state {what}. {suggestion(value, self.states)}")

    def index(self, state: object) -> int:
        """The position of a state on the table's last axis."""
        return self.states.index(self.state(state))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Node):
            return NotImplemented
        return self is other or (self._about == other._about and np.array_equal(self.table, other.table))

    def __hash__(self) -> int:
        return hash((self.name, self.states, self.parents))

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, table=frozen(state["table"]))

    @property
    def _about(self) -> tuple[object, ...]:
        rows = [labels if labels is None else tuple(labels) for labels in self.row_labels]
        return (
            self.role,
            self.name,
            self.states,
            self.parents,
            self.label,
            self.description,
            self.titles,
            rows,
        )


def text_of(given: object, what: str, node: str | None = None) -> str:
    """Text that may be left out."""
    if isinstance(given, str) or is_missing(given):
        return str(given) if isinstance(given, str) else ""
    owner = repr(node) if node else "a network"
    raise InvalidNetwork(f"The {what} of {owner} must be text, not {described(given)}.", node)


def names_of(node: str, kind: str, given: Sequence[str]) -> tuple[str, ...]:
    if isinstance(given, set | frozenset) and len(given) > 1:
        raise InvalidNetwork(
            f"The {kind}s of {node!r} are a set, which has no order, but the table depends on their order. "
            "Give a list.",
            node,
        )
    if isinstance(given, str) or not isinstance(given, Iterable) or getattr(given, "ndim", 1) != 1:
        raise InvalidNetwork(
            f"The {kind}s of {node!r} must be a sequence of names, not {described(given)}.", node
        )
    names = tuple(given)
    for name in names:
        if not isinstance(name, str) or not name:
            advice = "" if isinstance(name, str) else " Give its name, or str() of it."
            raise InvalidNetwork(
                f"A {kind} of {node!r} must be text that is not empty, not {described(plain(name))}.{advice}",
                node,
            )
    if len(set(names)) < len(names):
        repeated = Counter(names).most_common(1)[0][0]
        raise InvalidNetwork(f"Node {node!r} lists the {kind} {repeated!r} twice.", node)
    return tuple(map(str, names))


def _titles(node: str, states: tuple[str, ...], given: object) -> Mapping[str, str]:
    if not isinstance(given, Mapping) or not given.keys() <= set(states):
        raise InvalidNetwork(f"The titles of {node!r} must be a dict from some of its states to text.", node)
    shown = {state: text_of(given.get(state), "title of a state", node) or state for state in states}
    if len(set(shown.values())) < len(states):
        raise InvalidNetwork(f"Two states of {node!r} would be shown with the same title.", node)
    return ReadOnly({state: title for state, title in shown.items() if title != state})


def _table(node: str, given: Any, parents: tuple[str, ...], axis: Axis) -> tuple[Array, list[Any]]:
    width = len(axis.names)
    if type(given) is np.ndarray and given.dtype == np.float64:
        table, row_labels = np.array(given, order="C"), [None] * len(parents)
    else:
        needs = f"The table of {node!r} needs a probability for each of its states, {listed(axis.names, 8)}"
        try:
            table, row_labels = labelled.table(given, node, parents, axis, needs)
        except (InvalidArgument, UnknownName) as error:
            raise InvalidNetwork(str(error), node) from None
    if table.ndim != len(parents) + 1 or table.shape[-1] != width or not table.size:
        sizes = ", ".join([*(f"states of {parent!r}" for parent in parents), str(width)])
        raise InvalidNetwork(
            f"The table of {node!r} has shape {table.shape}, but needs ({sizes}{',' * (not parents)}): an "
            f"axis for each parent, and a last one for its own states.{_if_transposed(table, width)}",
            node,
        )
    if not (table.min() >= 0 and table.max() <= 1):
        if not ((table >= -BELOW_ZERO) & (table <= 1 + UNNOTICED)).all():
            percents = " Divide percentages by 100." * bool(np.allclose(table.clip(0, 101).sum(axis=-1), 100))
            raise InvalidNetwork(
                f"The table of {node!r} has an entry that is not between 0 and 1.{percents}", node
            )
        table = table.clip(0, None)
    sums = table.sum(axis=-1, keepdims=True)
    off = np.abs(sums - 1)
    # A row that is right but for the last bit is left alone, so that its numbers stay as they were typed.
    if (worst := off.max()) > width * _EPSILON:
        is_transposed = worst > 1e-6 and _if_transposed(table, width, worst / 100)
        if is_transposed or not sum_to_1(table).all():
            raise InvalidNetwork(
                f"A row in the table of {node!r} sums to {sums.flat[off.argmax()]:.7g}, not 1."
                f"{_if_transposed(table, width)}",
                node,
            )
        np.divide(table, sums, out=table, where=off > width * _EPSILON)
    return frozen(np.ascontiguousarray(table)), row_labels


def _if_transposed(table: Array, width: int, within: float = 0.02) -> str:
    if table.ndim < 2 or not table.size or table.shape[0] != width:
        return ""
    if not np.abs(table.clip(-9, 9).sum(axis=0) - 1).max() <= within:
        return ""
    return " It looks transposed: its columns sum to 1, so the node's own states are on the first axis."
