"""GeNIe's nodes that combine utilities. A weighted sum is taken into the utilities themselves,
which add up.
"""

import re
from collections.abc import Sequence

from sensiviz.formats.markup import Element
from sensiviz.formats.report import Report

_TERM = re.compile(
    r"([+-]?)(?:(NUMBER)\*)?([^\W\d]\w*+)(?:\*(NUMBER))?(?=[+-]|$)".replace(
        "NUMBER", r"\d*\.?\d+(?:[eE][+-]?\d+)?"
    )
)


def utility_weights(elements: Sequence[Element], report: Report) -> dict[str, float]:
    """How much each utility that some total takes in counts, in all."""
    totals = {e.attributes.get("id", ""): e for e in elements if e.tag in ("mau", "maux")}
    known = {e.attributes.get("id", "") for e in elements if e.tag == "utility"}
    terms = {}
    for name, element in totals.items():  # GeNIe writes parents first
        terms[name] = _terms(name, element, report)
        if strangers := [part for part, _ in terms[name] if part not in known]:
            raise report.error(
                f"Node {name!r} combines {strangers[0]!r}, which is not a utility that comes before it. "
                "Sensiviz "
                "reads weighted sums of utilities only.",
                element.line,
            )
        known.add(name)
        report.mention(
            "Weighted sums of utilities were left out, and their weights taken into the utilities", name
        )
    weights: dict[str, float] = {}
    for name in reversed(totals):
        for part, weight in terms[name]:
            weights[part] = weights.get(part, 0.0) + weight * weights.get(name, 1.0)
    return weights


def _terms(name: str, element: Element, report: Report) -> list[tuple[str, float]]:
    parents = element.first("parents").text.split()
    if element.tag == "mau":
        numbers = report.numbers(element.first("weights").span, name)
        weights = report.exactly(len(parents), numbers, f"The list of weights of {name!r}", name)
        return list(zip(parents, weights, strict=True))
    expressions = element.all("expression")
    text = "".join("".join(each.text for each in expressions).split()).removeprefix(f"{name}=")
    if len(expressions) != 1 or not text or _TERM.sub("", text):
        raise report.error(
            f"Node {name!r} combines utilities by an expression that is not a weighted sum. Make it a "
            "utility "
            "node with a table of its own in GeNIe, and save again.",
            element.line,
        )
    terms = [(part, float(sign + (a or "1")) * float(b or 1)) for sign, a, part, b in _TERM.findall(text)]
    return terms + [(parent, 0.0) for parent in parents]
