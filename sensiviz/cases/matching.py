"""Which node a column is about, and which state a value stands for."""

import re
from collections.abc import Container, Hashable, Iterable

import pandas as pd

from sensiviz.cases.intervals import number, place
from sensiviz.errors import InvalidArgument
from sensiviz.naming import find, folded, is_missing
from sensiviz.network import Network, Node

COUNT = "NumCases"
"""The column, if there is one, that says how many cases each row stands for."""

GAP, UNKNOWN = -1, -2
_MARKS = frozenset(["", "*", "?", "na", "n/a", "#n/a", "n.a.", "<na>", "nan", "null", ".", "-", "--"])
_TALLIES = re.compile(r"(?i)#|counts?|freq(?:uency)?")
_ANSWERS = ({"yes", "true", "y", "t"}, {"no", "false", "n", "f"})


def is_mark(text: str, beside: Container[str] = ()) -> bool:
    """Whether it is one of the usual ways to write that a value is missing."""
    return text.casefold() in _MARKS and not (text == "-" and "+" in beside)


def tally(table: pd.DataFrame, headings: Iterable[Hashable]) -> Hashable | None:
    """Of these, the column that counts cases. Under a name that anything might have, such as `count`, the
    table has to look like a tally too: whole numbers that do not just rise, beside combinations that come
    once each.
    """
    for heading in headings:
        if str(heading).casefold().replace("_", "") == COUNT.casefold():
            return heading
        if _TALLIES.fullmatch(str(heading)) and table[heading].astype(str).str.isdecimal().all():
            counts, others = table[heading].astype(float), table.drop(columns=[heading])
            is_numbering = len(counts) > 3 and bool((counts.diff().iloc[1:] > 0).all())
            is_combinations = not others.duplicated().any() and others.nunique().max() <= max(
                8, len(table) / 2
            )
            if not is_numbering and (heading == "#" or is_combinations):
                return heading
    return None


def nodes_of(network: Network, headings: Iterable[Hashable]) -> dict[Hashable, str]:
    """The node of each heading that has one: by name or else by label, in any letter case that only one
    fits."""
    labels: dict[str, list[str]] = {}
    for node in network.values():
        for text in {node.label.replace("_", " "), node.name.replace("_", " ")}:
            labels.setdefault(text, []).append(node.name)
    found: dict[Hashable, str] = {}
    for heading in headings:
        name = find(heading, network.nodes, any_case=True)
        names = (
            [name]
            if name
            else labels.get(find(str(heading).replace("_", " "), labels, any_case=True) or "", [])
        )
        if len(names) > 1:
            raise InvalidArgument(
                f"The column “{heading}” could be {names[0]!r} or {names[1]!r}. Head it with the node's name."
            )
        if names and (rival := next((h for h, n in found.items() if n == names[0]), None)) is not None:
            raise InvalidArgument(
                f"The columns “{rival}” and “{heading}” are both about {names[0]!r}. Keep one."
            )
        if names:
            found[heading] = names[0]
    return found


def state_of(node: Node, value: object) -> int:
    """Its number, `GAP` or `UNKNOWN`. A state that the node declares is never taken for a gap."""
    if isinstance(value, str) and value in node.states:
        return node.states.index(value)
    if is_missing(value):
        return GAP
    text = folded(str(value))
    amount = number(text)
    for reading in (value, text, *([] if amount is None else [amount])):
        if (state := node.axis.name(reading, any_case=True)) is not None:
            return node.states.index(state)
    if is_mark(text):
        return GAP
    if amount is not None:
        places = (place(amount, labels) for labels in (node.states, node.shown_states))
        return next((k for k in places if k is not None), UNKNOWN)
    words = next((words for words in _ANSWERS if text.casefold() in words), set())
    alike = [k for k, state in enumerate(node.states) if state.casefold() in words]
    return alike[0] if len(alike) == 1 and len(node.states) == 2 else UNKNOWN
