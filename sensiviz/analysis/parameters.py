"""Which numbers in the model matter? Parameter sensitivity.

Move one table entry by δ, and keep the rest of its row in proportion, or even if it is all zeros.
P(target, evidence) and P(evidence) are then both linear in δ, so the target's probability is exactly

    p + derivative · δ / (1 + bend · δ)

Two runs of the derivative pass give both numbers for every entry at once.
"""

from collections.abc import Mapping
from decimal import Decimal
from itertools import product
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from sensiviz.analysis.target import aim
from sensiviz.arguments import described, several
from sensiviz.engine import Beliefs
from sensiviz.errors import InvalidArgument, UnknownName
from sensiviz.evidence import gathered
from sensiviz.labelled import plain
from sensiviz.naming import suggestion
from sensiviz.network import Array, Network

Entry = tuple[str, str, str]
"""A node, its parents' states as `a=yes, b=no`, and its own state."""

_ROUNDING = 1e-13
_NO_EVIDENCE_LEFT = 1e-9


def parameter_sensitivities(
    beliefs: Beliefs, target: str, state: str | None = None, spread: float = 0.1
) -> pd.DataFrame:
    """A row for each `Entry` of each table in use, the largest derivative first.

    `value` is the entry. `lowered` and `raised` are the target's probability if the entry moves by `spread`,
    or as far as 0 or 1.
    """
    spread = _probability("spread", spread)
    target, k = aim(beliefs, target, state)
    network, p = beliefs.network, float(beliefs.marginals()[target][k])
    whole, part = beliefs.derivatives(), beliefs.derivatives({target: network[target].states[k]})
    index: list[Entry] = []
    blocks = [np.zeros((3, 0))]
    for name in filter(whole.__contains__, network):
        node = network[name]
        rows = product(*([f"{parent}={s}" for s in network[parent].states] for parent in node.parents))
        index += [(name, given, s) for given in map(", ".join, rows) for s in node.states]
        bend, size = _along(node.table, whole[name])
        derivative = _along(node.table, part[name])[0] - p * bend
        derivative[np.abs(derivative) < _ROUNDING * p * size] = 0.0
        blocks.append(np.array([node.table.ravel(), derivative.ravel(), bend.ravel()]))
    table = pd.DataFrame(
        np.hstack(blocks).T,
        index=pd.MultiIndex.from_tuples(index, names=["node", "given", "state"]),
        columns=["value", "derivative", "bend"],
    )
    for column, step in (("lowered", -spread), ("raised", spread)):
        table[column] = _moved(p, table, (table["value"].to_numpy() + step).clip(0, 1))
    return table.sort_values("derivative", key=abs, ascending=False, kind="stable")


def parameter_curve(beliefs: Beliefs, target: str, entry: Entry, state: str | None = None) -> pd.DataFrame:
    """The target's `probability` for each `value` of one entry, from 0 to 1."""
    p = _now(beliefs, target, state)
    return curve(parameter_sensitivities(beliefs, target, state), p, _entry(beliefs.network, entry))


def smallest_changes(beliefs: Beliefs, target: str, goal: float, state: str | None = None) -> pd.DataFrame:
    """Each entry that alone can bring the target's probability to `goal`, the smallest `change` first."""
    p = _now(beliefs, target, state)
    return changes(parameter_sensitivities(beliefs, target, state), p, goal)


def curve(table: pd.DataFrame, p: float, entry: Entry) -> pd.DataFrame:
    """`parameter_curve`, from the table of `parameter_sensitivities` and the target's probability now."""
    row = table[table.index.isin([tuple(entry)])].head(1)
    if row.empty:
        nearest = suggestion(entry, map(repr, table.index[table.index.get_level_values(0) == entry[0]][:200]))
        raise UnknownName(
            f"No table in use has the entry {entry!r}. {nearest if entry[0] in table.index else ''}"
        )
    # Near 0 and 1 the curve can turn very sharply.
    ends = np.geomspace(1e-5, 0.01, 13)
    values = np.unique([*np.arange(101) / 100, *ends, *(1 - ends), *row["value"]])
    return pd.DataFrame({"probability": _moved(p, row, values)}, index=pd.Index(values, name="value"))


def changes(table: pd.DataFrame, p: float, goal: float) -> pd.DataFrame:
    """`smallest_changes`, from the table of `parameter_sensitivities` and the target's probability now."""
    goal = _probability("goal", goal)
    value, derivative, bend = (table[column].to_numpy() for column in ("value", "derivative", "bend"))
    slope = derivative - (goal - p) * bend
    change = np.divide(goal - p, slope, out=np.full(len(table), 2.0), where=(slope != 0) & (derivative != 0))
    new = (value + change).clip(0, 1)
    works = (np.abs(value + change - new) < 1e-12) & (1 + bend * change > _NO_EVIDENCE_LEFT)
    found = pd.DataFrame({"value": value, "new_value": new, "change": new - value}, index=table.index)
    return found.iloc[np.flatnonzero(works)].sort_values("change", key=abs, kind="stable")


def _along(table: Array, partial: Array) -> tuple[Array, Array]:
    """The slope when an entry rises and the rest of its row makes room, and the size of the terms in it."""
    others = 1 - np.eye(table.shape[-1])
    rest = table @ others
    evenly = partial @ others / (table.shape[-1] - 1)
    given_up = np.divide((table * partial) @ others, rest, out=evenly, where=rest > 0)
    return partial - given_up, partial + given_up


def _moved(p: float, table: pd.DataFrame, values: Array) -> Array:
    change = values - table["value"].to_numpy()
    # Where the evidence would become impossible, the target has had the same probability all the way.
    left = 1 + table["bend"].to_numpy() * change
    rise = table["derivative"].to_numpy() * change
    moved: Array = p + np.divide(rise, left, out=np.zeros(len(left)), where=left > 0)
    return moved.clip(0, 1)


def _now(beliefs: Beliefs, target: str, state: str | None) -> float:
    target, k = aim(beliefs, target, state)
    return float(beliefs.marginals()[target][k])


def _entry(network: Network, given: Any) -> Entry:
    """An `Entry`, or a row that has one as its label. The parents' states may come as a dict."""
    parts = given.name if isinstance(given, pd.Series) and isinstance(given.name, tuple) else given
    match () if isinstance(parts, set | frozenset) else several(parts):
        case [name, str() | Mapping() as row, state]:
            node = network[name]
            if not isinstance(row, str):
                states = {parent: piece.states for parent, piece in gathered(network, row).items()}
                order = sorted(states, key=lambda parent: (*node.parents, parent).index(parent))
                row = ", ".join(f"{parent}={''.join(states[parent])}" for parent in order)
            return node.name, row, node.state(state)
    raise InvalidArgument(
        f'`entry` must be a node, its parents\' states and its own, as in ("wet", "rain=yes", "no"), not '
        f"{described(given)}."
    )


def _probability(name: str, value: Any) -> float:
    if isinstance(value, Real | Decimal) and value == value and 0 <= float(min(value, 2)) <= 1:
        return float(value)
    raise InvalidArgument(f"The {name} must be a probability from 0 to 1, not {described(plain(value))}.")
