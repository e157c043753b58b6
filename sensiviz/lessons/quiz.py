"""Make up questions about any network. The same seed gives the same ones, on any machine and release."""

import random
from collections.abc import Sequence
from typing import TypeVar

from sensiviz.analysis.connection import Connection, connection, shortest_trails
from sensiviz.engine import Beliefs
from sensiviz.errors import InvalidArgument
from sensiviz.evidence import finding_text
from sensiviz.lessons.lesson import Lesson, Question, Step
from sensiviz.lessons.part import nodes_to_draw
from sensiviz.network import Network
from sensiviz.wording import percents_apart

T = TypeVar("T")

_LONGEST_SEED = 40
_TRIES = 60
_MOST_TO_DRAW_WHOLE = 20  # nodes
_FURTHEST = 4  # arcs between the two nodes
_VISIBLE = 0.005  # a smaller change cannot be seen, so its direction is no fair question
_LIKELY_ENOUGH = 1e-3


class _Dice:
    """Python promises the same `random()` from release to release, but not the same `choice`."""

    def __init__(self, seed: str) -> None:
        self.roll = random.Random(seed).random

    def pick(self, items: Sequence[T]) -> T:
        return items[int(self.roll() * len(items))]

    def shuffled(self, items: Sequence[T]) -> list[T]:
        return sorted(items, key=lambda _: self.roll())

    def state(self, beliefs: Beliefs, node: str) -> str:
        p = beliefs.marginals()[node]
        return self.pick(
            [
                s
                for s, share in zip(beliefs.network[node].states, p, strict=True)
                if share >= min(_LIKELY_ENOUGH, p.max())
            ]
        )


def seed_of(text: str) -> str:
    """The same, however it was spaced and in any letter case."""
    if not (seed := " ".join(text.split()).casefold()) or len(seed) > _LONGEST_SEED:
        raise InvalidArgument(f"A seed is a word or a number, of up to {_LONGEST_SEED} characters.")
    return seed


def quiz(prior: Beliefs, seed: str) -> Lesson:
    """Questions on d-separation and on direction, in turn. A small network may have fewer than ten."""
    network = prior.network.without_choices("The quiz")
    varying = [node.name for node in network.values() if len(node.states) > 1]
    if len(varying) < 2:
        raise InvalidArgument("A quiz needs a network with at least two nodes that have two states or more.")
    dice, steps, asked = _Dice(seed), list[Step](), set[object]()
    trails = dice.shuffled([True, True, False, False, dice.roll() < 0.5])  # whether each is to be open
    directions = dice.shuffled([True, True, True, True, False])
    for k, wanted in enumerate(is_open for pair in zip(trails, directions, strict=True) for is_open in pair):
        question: Question = "direction" if k % 2 else "trail"
        for attempt in range(_TRIES):
            source, target, observed = _case(dice, network, varying)
            key = question, frozenset((source, target)), frozenset(observed)
            found = connection(network.graph, source, target, set(observed))
            if key in asked or (found.open != wanted and attempt < _TRIES // 2):
                continue
            if step := _step(dice, prior, question, source, target, observed, found):
                asked.add(key)
                steps.append(step)
                break
    if not steps:
        raise InvalidArgument("No fair question could be made up for this network.")
    return Lesson(f"Quiz on {network.name or 'this network'}", "", prior, tuple(steps), borrowed=True)


def _case(dice: _Dice, network: Network, varying: list[str]) -> tuple[str, str, list[str]]:
    """Two nodes a few arcs apart, and up to two others on the way between them or just below it."""
    source = dice.pick(varying)
    paths = shortest_trails(network.graph, source, _FURTHEST)
    others = [name for name in varying if name != source]
    apart = [name for name in others if len(paths.get(name, ())) > 2]
    target = dice.pick(apart or [name for name in others if name in paths] or others)
    between = list(paths.get(target, ())[1:-1])
    near = {*between, *(child for name in between for child in network.graph.successors(name))}
    candidates = [name for name in others if name in near and name != target] + between
    count = dice.pick([0, 1, 1, 2]) if candidates else 0
    return source, target, list(dict.fromkeys(dice.pick(candidates) for _ in range(count)))


def _step(
    dice: _Dice,
    prior: Beliefs,
    question: Question,
    source: str,
    target: str,
    observed: list[str],
    found: Connection,
) -> Step | None:
    """None if the question would not be fair."""
    network, before = prior.network, prior
    shown = nodes_to_draw(network, source, target, observed) if len(network) > _MOST_TO_DRAW_WHOLE else ()
    if shown and connection(network.graph.subgraph(shown), source, target, set(observed)).open != found.open:
        return None
    for name in observed:
        before = before.observe(name, dice.state(before, name))
    after = before.observe(source, dice.state(before, source))
    state = dice.state(before, target)
    old, new = float(before[target][state]), float(after[target][state])
    if max(*before[source], *before[target]) > 1 - 1e-9 or (found.open and abs(new - old) < _VISIBLE):
        return None
    say = explain = ""
    if question == "direction" and found.open:
        clue = _clue(before, source, after.findings[source], target, state)
        rule = "A finding raises a state that makes it likelier, and lowers one that makes it rarer."
        # Only arrows between two-state nodes have signs to reason with.
        has_signs = all(len(network[name].states) == 2 for name in found.trail)
        say, explain = ("", f"{clue} {rule}") if has_signs else (clue, rule)
    return Step(
        before.evidence,
        after.evidence,
        source,
        (target, state),
        old,
        new,
        question,
        say,
        explain,
        "",
        found,
        shown,
    )


def _clue(before: Beliefs, source: str, seen: str, target: str, state: str) -> str:
    """The two likelihoods, from which the direction follows."""
    network, finding = before.network, finding_text(before.network, source, seen)
    under, otherwise = before.observe(target, state), before.exclude(target, [state])
    first, second = percents_apart(under[source][seen], otherwise[source][seen])
    return (
        f"{finding} has probability {first} if {finding_text(network, target, state)}, and {second} if not."
    )
