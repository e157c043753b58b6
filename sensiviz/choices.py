"""The two further kinds of node in a decision network: what can be chosen, and what it is worth."""

from collections.abc import Mapping, Sequence
from math import prod
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from sensiviz.errors import InvalidNetwork
from sensiviz.labelled import Array
from sensiviz.limits import MAX_PARENTS
from sensiviz.node import Node, frozen, names_of

_LARGEST = 1e30


class Decision(Node):
    """A choice among its `states`. Its `parents` are known when it is made, with all that was known
    before.
    """

    role = "decision"

    def __init__(
        self,
        name: str,
        states: Sequence[str],
        parents: Sequence[str] = (),
        label: str = "",
        description: str = "",
        titles: Mapping[str, str] | None = None,
        **_: Any,  # `dataclasses.replace` passes every field of a node
    ) -> None:
        _refuse_others(name, _, "table")
        states = names_of(name, "state", states)
        super().__init__(
            name, states, (), np.ones(len(states)) / max(len(states), 1), label, description, titles
        )
        vars(self)["parents"] = names_of(name, "parent", parents)

    def fitted(self, sizes: tuple[int, ...]) -> "Decision":
        """With a table of the usual shape, in which it takes no notice of its parents."""
        own, count = (
            Decision(self.name, self.states, self.parents, self.label, self.description, self.titles),
            len(self.states),
        )
        if len(sizes) > MAX_PARENTS or prod(sizes) > 10**15:
            raise InvalidNetwork(
                f"Decision {self.name!r} has too many parents for any policy to be listed.", self.name
            )
        vars(own)["table"] = np.broadcast_to(1 / count, (*sizes, count))
        return own

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Decision) and self._about == other._about

    __hash__ = Node.__hash__


class Utility(Node):
    """What each combination of its `parents` is worth: the `table` has an axis for each. Utilities add up.

    None or −inf marks a combination that cannot happen, and an option that could lead to one is never chosen.
    """

    role = "utility"

    def __init__(
        self,
        name: str,
        parents: Sequence[str],
        table: ArrayLike,
        label: str = "",
        description: str = "",
        **_: Any,
    ) -> None:
        _refuse_others(name, _, "states", "titles")
        super().__init__(name, ("utility",), (), [1.0], label, description)
        parents = names_of(name, "parent", parents)
        vars(self).update(states=(), parents=parents, table=_utilities(name, table, len(parents)))

    @property
    def bounds(self) -> tuple[float, float]:
        """The least and the most of what can happen."""
        possible = self.table[np.isfinite(self.table)]
        return float(possible.min()), float(possible.max())


def _refuse_others(name: str, given: Mapping[str, object], *allowed: str) -> None:
    if others := given.keys() - set(allowed):
        raise InvalidNetwork(f"Node {name!r} takes no argument {min(others)!r}.", name)


def _utilities(name: str, given: Any, axes: int) -> Array:
    needs = f"The table of {name!r} needs a number for each combination of its parents, with an axis for each"
    if isinstance(given, Mapping) or hasattr(given, "axes"):
        raise InvalidNetwork(
            f"{needs}, in the order of their states. Give lists or an array, without labels.", name
        )
    try:
        cells = np.array(given, dtype=None if isinstance(given, np.ndarray) else object)
        table = np.array(np.where(np.equal(cells, np.array(None)), -np.inf, cells), dtype=float, order="C")
    except (TypeError, ValueError, OverflowError):
        raise InvalidNetwork(f"{needs}.", name) from None
    if table.ndim != axes:
        raise InvalidNetwork(f"{needs}, but has the shape {table.shape}.", name)
    if not (((np.abs(table) < _LARGEST) | (table == -np.inf)).all() and np.isfinite(table).any()):
        raise InvalidNetwork(
            f"The utilities of {name!r} must be numbers within ±{_LARGEST:g}, or for some None if they "
            "cannot happen.",
            name,
        )
    return frozen(table)
