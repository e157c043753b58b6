"""Fill the braces in a lesson's text with numbers from the engine.

>>> from sensiviz import infer, sample
>>> prior = infer(sample("asia"))
>>> figures = Figures(prior, prior, prior.observe("asia", "yes"), ("tub", "yes"))
>>> figures.fill("{S(tub, asia)} × {dP(asia=yes)} = {S(tub, asia) * dP(asia=yes)}, so {after}.")
'0.04 × +99.0 = +4.0, so 5.0%.'
"""

import math
import re
from dataclasses import dataclass
from typing import NamedTuple

from sensiviz.decisions import DecisionBeliefs
from sensiviz.decisions.information import value_of_information
from sensiviz.decisions.turning import flips
from sensiviz.engine import Beliefs
from sensiviz.errors import InvalidArgument, SensivizError
from sensiviz.wording import percent, percents_apart, points, significant, utility

PEOPLE = 10_000

_BRACES = re.compile(r"\{\{|\}\}|\{([^{}]*)\}|[{}]")
_NAMES = r'(?:"[^"]*+"|[^"()])'
_TERM = re.compile(rf"\s*+(dP|[PSVLNUWF])(['’0]?)\(((?:{_NAMES}|\({_NAMES}*+\))*+)\)\s*+(?:([*/])|$)")
_FORMS = "{before}, {after}, {change}, {P(node=state)}, {dP(node=state)} or {S(node, node)}"


class BadFigure(InvalidArgument):
    """`written` is the figure as the text has it, braces and all."""

    def __init__(self, written: str, fault: str) -> None:
        super().__init__(f"{written[:60]}: {fault}")
        self.written = written


class _Term(NamedTuple):
    letter: str
    value: float


@dataclass(frozen=True)
class Figures:
    prior: Beliefs
    before: Beliefs
    after: Beliefs
    watched: tuple[str, str]

    def fill(self, text: str) -> str:
        return _BRACES.sub(self._replacement, text)

    def _replacement(self, match: re.Match[str]) -> str:
        if match[0] in ("{{", "}}"):
            return match[0][0]
        if match[1] is None:
            raise BadFigure(match[0], "This brace has no partner. To show a brace, double it.")
        try:
            return self._figure(match[1].strip())
        except SensivizError as error:
            raise BadFigure(match[0], str(error)) from None

    def _figure(self, text: str) -> str:
        if text in ("before", "after", "change"):
            node, state = self.watched
            old, new = (float(beliefs[node][state]) for beliefs in (self.before, self.after))
            before, after = percents_apart(old, new)
            return {"before": before, "after": after, "change": points(new - old)}[text]
        letters, value, position, sign = "", 1.0, 0, "*"
        while sign:
            if not (match := _TERM.match(text, position)):
                raise InvalidArgument(f"A figure has a form such as {_FORMS}.")
            term = self._term(match[1], match[2], match[3])
            if sign == "/" and not term.value:
                raise InvalidArgument("It divides by zero.")
            value = value * term.value if sign == "*" else value / term.value
            letters, position, sign = letters + term.letter, match.end(), match[4]
        if letters in ("N", "U", "W"):
            return people(value) if letters == "N" else utility(value)
        return (
            percent(value)
            if letters in ("P", "F")
            else points(value)
            if "d" in letters
            else significant(value)
        )

    def _term(self, letter: str, when: str, inside: str) -> _Term:
        subject, *conditions = _split(inside, "|")
        if letter == "dP":
            if when or conditions:
                raise InvalidArgument(
                    "dP is the change that the step makes, and takes only a node and a state."
                )
            return _Term("d", self._term("P", "'", inside).value - self._term("P", "", inside).value)
        beliefs = self.prior if when == "0" else self.after if when else self.before
        for condition in _split(",".join(conditions), ",") if conditions else ():
            forced = re.fullmatch(r"do\((.*)\)", condition)
            name, state = _assignment(forced[1] if forced else condition)
            beliefs = beliefs.intervene(name, state) if forced else beliefs.observe(name, state)
        if letter == "N":
            return _Term(
                "N",
                PEOPLE
                * math.exp(self.prior.given(dict(map(_assignment, _split(subject, ",")))).log_evidence),
            )
        if letter in "UWF":
            return _Term(letter, _of_a_decision(letter, beliefs, subject))
        if letter == "P":
            name, state = _assignment(subject)
            return _Term("P", float(beliefs[name].iloc[beliefs.network[name].index(state)]))
        names = [beliefs.network[name.strip('"')].name for name in _split(subject, ",")]
        if len(names) != (2 if letter == "S" else 1):
            raise InvalidArgument(f"{letter} takes {'two nodes' if letter == 'S' else 'one node'}.")
        if letter == "S":
            s = beliefs.sensitivity(*names)
            return _Term("S", s.strength if s.binary is None else s.binary)
        if len(p := beliefs[names[0]]) != 2:
            raise InvalidArgument(f"{letter} is for a node with two states.")
        if letter == "V":
            return _Term("V", float(p.iloc[0] * p.iloc[1]))
        weights = beliefs.evidence[names[0]].likelihood if names[0] in beliefs.evidence else (1.0, 1.0)
        if not weights[1]:
            raise InvalidArgument("The second state is ruled out, so the likelihoods have no ratio.")
        return _Term("L", weights[0] / weights[1])


def people(count: float) -> str:
    return (
        f"{count:,.0f}" if abs(count - round(count)) < 1e-6 else f"about {count:,.{0 if count > 10 else 1}f}"
    )


def _of_a_decision(letter: str, beliefs: Beliefs, subject: str) -> float:
    if letter == "U":
        return (beliefs.intervene(*_assignment(subject)) if subject else beliefs).expected_utility
    if len(parts := _split(subject, ",")) != 2:
        raise InvalidArgument("These have the forms W(node, decision) and F(node=state, decision).")
    decision, node = (beliefs.network[_split(part, "=")[0].strip('"')] for part in parts[::-1])
    values = value_of_information(beliefs, decision.name)["value"]
    if node.name not in values:
        raise InvalidArgument(f"{node.shown} cannot be seen before {decision.shown}, or is known already.")
    if letter == "W":
        return float(values[node.name])
    assert isinstance(beliefs, DecisionBeliefs)
    state = node.state(_assignment(parts[0])[1])
    for (name, own), at in zip((turns := flips(beliefs, decision.name)).index, turns["at"], strict=True):
        if name == node.name and (own == state or len(node.states) == 2):
            return float(at if own == state else 1 - at)
    raise InvalidArgument(f"No probability of {node.shown} = {state} changes this choice.")


def _split(text: str, sign: str) -> list[str]:
    """At each sign that is not within double quotes."""
    parts = [""]
    for piece in re.findall(r'"[^"]*+"|.', text, re.DOTALL):
        parts[-1:] = [parts[-1], ""] if piece == sign else [parts[-1] + piece]
    return [part.strip() for part in parts]


def _assignment(text: str) -> tuple[str, str]:
    name, *state = _split(text, "=")
    if not state:
        raise InvalidArgument(f"Expected node=state, but found {text[:40]!r}.")
    return name.strip('"'), "=".join(state).strip('"')
