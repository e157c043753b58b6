"""Fill the braces in a lesson's text with numbers from the engine.

>>> from sensiviz import infer, sample
>>> prior = infer(sample("asia"))
>>> figures = Figures(prior, prior, prior.observe("asia", "yes"), ("tub", "yes"))
>>> figures.fill("{S(tub, asia)} × {dP(asia=yes)} = {S(tub, asia) * dP(asia=yes)}, so {after}.")
'0.04 × +99.0 = +4.0, so 5.0%.'
"""

import re
from dataclasses import dataclass
from typing import NamedTuple

from sensiviz.engine import Beliefs
from sensiviz.errors import InvalidArgument, SensivizError
from sensiviz.wording import percent, percents_apart, points, significant

_BRACES = re.compile(r"\{\{|\}\}|\{([^{}]*)\}|[{}]")
_NAMES = r'(?:"[^"]*+"|[^"()])'
_TERM = re.compile(rf"\s*+(dP|[PSVL])(['’0]?)\(((?:{_NAMES}|\({_NAMES}*+\))*+)\)\s*+(?:([*/])|$)")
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
        return percent(value) if letters == "P" else points(value) if "d" in letters else significant(value)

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
