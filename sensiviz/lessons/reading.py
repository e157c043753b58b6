"""From a lesson file to a `Lesson`. Every step is run here, so a lesson that loads also runs to its end."""

import io
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from sensiviz.decisions import infer
from sensiviz.engine import Beliefs
from sensiviz.errors import FormatError, InvalidArgument, TooLarge
from sensiviz.formats import load_bytes
from sensiviz.formats.builder import Limits
from sensiviz.formats.text import read_text
from sensiviz.lessons.figures import Figures
from sensiviz.lessons.lesson import CHOICES, Lesson, Step
from sensiviz.lessons.source import Part, parts
from sensiviz.limits import MAX_LESSON_BYTES, MAX_LESSON_CELLS, MAX_LESSON_STEPS
from sensiviz.naming import suggestion
from sensiviz.network import Network
from sensiviz.samples import sample
from sensiviz.tree import SensitivityTree
from sensiviz.wording import listed

VERSION = 1

_ACTIONS: dict[str, Callable[[Beliefs, str, Any], Beliefs]] = {
    "observe": lambda beliefs, node, state: beliefs.observe(node, _state(state)),
    "rule_out": lambda beliefs, node, out: beliefs.exclude(
        node, map(_state, out if type(out) is list else [out])
    ),
    "likelihood": lambda beliefs, node, numbers: beliefs.weigh(node, _numbers(numbers)),
    "set": lambda beliefs, node, numbers: beliefs.shift(node, _numbers(numbers)),
    "intervene": lambda beliefs, node, state: beliefs.intervene(node, _state(state)),
}
_DEEDS = (*_ACTIONS, "retract")
_TOP_KEYS = ("version", "title", "summary", "network", "groups", "step")
_STEP_KEYS = ("given", "say", *_DEEDS, "watch", "predict", "expect", "explain", "table", "show")
_PAPER_TABLES = ("distributions", "factors")


def lesson_text(data: bytes) -> str:
    """The encoding is never guessed, since a wrong guess would show in every sentence."""
    text, guessed = read_text(io.BytesIO(data), None) if len(data) <= MAX_LESSON_BYTES else (None, [])
    if text is None or len(text) > MAX_LESSON_BYTES:
        raise TooLarge(f"A lesson may hold up to {MAX_LESSON_BYTES // 1000} kB.")
    if guessed:
        line = data.decode(errors="replace").partition("\ufffd")[0].count("\n") + 1
        raise FormatError("This character is not in UTF-8. Save the file with that encoding.", line)
    return text


def read_lesson(text: str, present: Beliefs | None = None) -> Lesson:
    """Raises `FormatError`, with the line. A lesson that names no network borrows that of `present`."""
    top, step_parts = parts(text)
    if (version := top.get("version", int)) != VERSION:
        raise top.error(f"This lesson is of version {version}, and this Sensiviz reads {VERSION}.", "version")
    top.allow(_TOP_KEYS)
    if len(step_parts) > MAX_LESSON_STEPS:
        raise step_parts[MAX_LESSON_STEPS].error(f"A lesson may have up to {MAX_LESSON_STEPS} steps.")
    title, summary = _flowed(top.get("title", str)), _flowed(top.get("summary", str, ""))
    if not title:
        raise top.error("The title is empty.", "title")
    borrowed = present if "network" not in top.values else None
    beliefs = prior = borrowed.given({}) if borrowed else _own_network(top)
    steps, tree = [], None
    if any(part.values.get("table") in _PAPER_TABLES for part in step_parts):
        with top.reading("groups"):
            tree = SensitivityTree.from_network(prior.network, top.get("groups", list, []) or None)
    where = f", on the open network, {prior.network.name}: " if borrowed and prior.network.name else ": "
    for part in step_parts:
        step, beliefs = _step(replace(part, name=part.name.replace(": ", where)), prior, beliefs, tree)
        steps.append(step)
    return Lesson(title, summary, prior, tuple(steps), tree, borrowed is not None)


def _own_network(top: Part) -> Beliefs:
    """Of a list, the networks stand side by side, for the steps to show in turn."""
    if (given := top.values.get("network")) is None:
        raise top.error("The key 'network' is missing. Add it, or on the command line give --network FILE.")
    is_list = isinstance(given, list) and given and all(isinstance(each, str) for each in given)
    with top.reading("network"):
        try:
            networks = (
                [_network(top, text) for text in top.get("network", list)]
                if is_list
                else [_network(top, top.get("network", str))]
            )
            whole = Network([node for each in networks for node in each.values()]) if is_list else networks[0]
            return infer(whole, max_cells=MAX_LESSON_CELLS)
        except TooLarge:
            raise InvalidArgument(
                "This network is too large to go inside a lesson. Leave the key out, and open the network "
                "first."
            ) from None


def _network(top: Part, given: str) -> Network:
    if "." in given and "\n" not in given:
        raise InvalidArgument(
            "A lesson cannot name a file. Put the file's text between ''' lines, or leave the key out "
            "and open the network first, or on the command line give --network FILE."
        )
    if "\n" not in given:
        return sample(given)
    try:
        return load_bytes(given.encode(), "", Limits(MAX_LESSON_CELLS)).network
    except FormatError as error:
        first = top.line("network", given.lstrip("\n").partition("\n")[0])
        blank = len(given) - len(given.lstrip("\n"))
        fault = str(error).removeprefix(f"Line {error.line}: ")
        raise FormatError(f"In the network: {fault}", first + (error.line or 1) - 1 - blank) from None


def _step(part: Part, prior: Beliefs, before: Beliefs, tree: SensitivityTree | None) -> tuple[Step, Beliefs]:
    part.allow(_STEP_KEYS)
    if "given" in part.values:
        with part.reading("given"):
            before = prior.given({node: _state(state) for node, state in part.get("given", dict).items()})
    node, after = _deed(part, before)
    with part.reading("watch"):
        name, state = _one(part, "watch")
        k = (watched := prior.network[name]).index(_state(state))
    question = _choice(part, "predict", ("direction", "number"), "direction")
    old, new = (float(beliefs[name].iloc[k]) for beliefs in (before, after))
    step = Step(before.evidence, after.evidence, node, (watched.name, watched.states[k]), old, new, question)
    expected = _choice(part, "expect", tuple(CHOICES["direction"]), step.direction)
    if expected != step.direction:
        raise part.error(
            f"It expects {expected!r}, but with this network the answer is {step.direction!r}.", "expect"
        )

    texts, figures = {}, Figures(prior, before, after, step.watched)
    for key in ("say", "explain"):
        with part.reading(key):
            texts[key] = figures.fill(_flowed(part.get(key, str, "")))
    with part.reading("show"):
        names = [prior.network[name].name for name in part.get("show", list, [])]
    shown = tuple(dict.fromkeys([*names, node, watched.name])) if names else ()
    table = _choice(part, "table", (*_PAPER_TABLES, "people"), "")
    if table == "people" and (
        len(after.findings) < len(after.evidence)
        or after.findings.keys() - {node} != before.evidence.keys()
        or node == watched.name
    ):
        raise part.error(
            "Counts of people need a step that adds one observation to others, and watches another node.",
            "table",
        )
    if table in _PAPER_TABLES:
        with part.reading("table"):
            for beliefs in (before, after):
                if tree is None or len(beliefs.findings) < len(beliefs.evidence):
                    raise InvalidArgument("The paper's tables take observations only.")
                tree.given(beliefs.findings)
    return replace(step, say=texts["say"], explain=texts["explain"], table=table, shown=shown), after


def _deed(part: Part, before: Beliefs) -> tuple[str, Beliefs]:
    """The node that the student acts on, and what follows."""
    keys = [key for key in part.values if key in _DEEDS]
    if len(keys) != 1:
        raise part.error(f"A step needs exactly one of {listed(_DEEDS, 6, 'or')}.", "".join(keys[1:2]))
    with part.reading(key := keys[0]):
        if key == "retract":
            after = before.retract(node := part.get(key, str))
        else:
            node, value = _one(part, key)
            after = _ACTIONS[key](before, node, value)
    if after.evidence == before.evidence:
        raise part.error(
            "This changes no finding. A step starts where the last one ended, unless it has given = {}.", key
        )
    return before.network[node].name, after


def _one(part: Part, key: str) -> tuple[str, Any]:
    pairs: list[tuple[str, Any]] = list(part.get(key, dict).items())
    if len(pairs) != 1:
        raise part.error(f"{key!r} takes exactly one node.", key)
    return pairs[0]


def _choice(part: Part, key: str, options: tuple[str, ...], default: str) -> Any:
    value = part.get(key, str, default)
    if key in part.values and value not in options:
        raise part.error(f"{key!r} cannot be {value[:40]!r}. {suggestion(value, options)}", key)
    return value


def _state(value: object) -> str:
    if isinstance(value, dict):
        raise InvalidArgument('A node\'s name needs quotes if it has a dot, as in observe."a.b" = "yes".')
    if not isinstance(value, str):
        raise InvalidArgument('A state needs quotes, as in "yes" or "1".')
    return value


def _numbers(value: object) -> list[float]:
    if not isinstance(value, list) or any(type(number) not in (int, float) for number in value):
        raise InvalidArgument("Give one value for each state, as numbers in brackets, such as [0.8, 0.2].")
    return value


def _flowed(text: str) -> str:
    """Paragraphs, which blank lines set apart, each on one line."""
    return "\n".join(filter(None, (" ".join(paragraph.split()) for paragraph in text.split("\n\n"))))
