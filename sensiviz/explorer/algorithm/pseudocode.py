"""Figures 1 and 2 in our own words. A line's key is the `Step.line` that `sensiviz.tree` records."""

from sensiviz.explorer.algorithm.names import symbol
from sensiviz.tree import SensitivityTree
from sensiviz.tree.trace import Step
from sensiviz.wording import counted

Line = tuple[str, int, str]  # key, indent, text


def _take_in(method: str) -> list[Line]:
    return [
        (f"{method}.q", 0, "Q ← R[a] (Λ − P Pᵀ)"),
        (f"{method}.add", 0, "P ← P⁰ + Qᵀ Y"),
        (f"{method}.reverse", 0, "R[a] ← Q Λ⁻¹ (I − E/n)"),
    ]


def _gather(method: str) -> list[Line]:
    return [
        ("", 0, "for each branch b with findings:"),
        (f"{method}.ask", 1, "Y ← ask b, sending R[b] (P − P⁰)"),
        (f"{method}.q_below", 1, "Q ← R[b] (Λ − P Pᵀ)"),
        (f"{method}.add_below", 1, "P ← P + Qᵀ Y"),
        (f"{method}.fix", 0, "P ← P given its own findings, if any"),
    ]


CODE: dict[str, dict[str, list[Line]]] = {
    "simq": {
        "At the observed node": [
            ("instantiate.fix", 0, "P ← P given the finding"),
            ("instantiate.send", 0, "to each neighbour b, send R[b] (P − P⁰)"),
        ],
        "At a node that gets Y from a": [
            *_take_in("simq"),
            ("simq.send", 0, "to each other neighbour b, send R[b] (P − P⁰)"),
        ],
    },
    "misq": {
        "At the query node": [("query.mark", 0, "set aside the barren nodes"), *_gather("query")],
        "At a node with findings or a fork, asked by a": [
            *_take_in("misq")[:2],
            ("misq.reverse", 0, "R[a] ← Q Λ⁻¹ (I − E/n);  P¹ ← P"),
            *_gather("misq"),
            ("misq.return", 0, "answer R[a] (P − P¹)"),
        ],
        "At a node that only lies between a and b": [
            ("pass.q", 0, "Q ← R[a] (Λ − P Pᵀ)"),
            ("pass.z", 0, "Z ← R[b] Qᵀ"),
            ("pass.send", 0, "Y ← ask b, sending Z Y"),
            ("pass.return", 0, "answer Zᵀ Y"),
        ],
    },
}

_SENTENCES = {
    "fix": "{this} takes in what was observed: states that disagree get probability zero.",
    "send": "{this} sums up its change in {numbers}, Y, and sends that to {other}.",
    "q": "{this} turns its R for {other} into the Q that reads messages from there (Lemma 2).",
    "add": "{this} unpacks Y into its own change, ΔP = Qᵀ Y, and adds it (Lemma 3).",
    "reverse": "With its new distribution, {this} renews the R by which it will speak to {other} (Lemma 2).",
    "mark": "The query is about {this}. A branch with no finding is barren (grey) and gets no message.",
    "ask": "{this} asks {other} for news, and tells it of its own change so far, in {numbers}.",
    "q_below": "{this} makes the Q that reads the answer of {other}, from its present distribution.",
    "add_below": "{this} unpacks the answer of {other} into a change, and adds it.",
    "return": "{this} answers {other} with the change that its own side caused, in {numbers}.",
    "z": "{this} only passes messages on, so it reduces itself to the small matrix Z (Lemma 1).",
    "pass.send": "{this} passes the question on to {other} through Z, and never works out its own change.",
    "pass.return": "{this} passes the answer back to {other} through Zᵀ.",
}


def sentence(tree: SensitivityTree, step: Step) -> str:
    text = _SENTENCES.get(step.line) or _SENTENCES[step.line.partition(".")[2]]
    if step.other is None:
        return text.format(this=symbol("X", step.node))
    numbers = counted(tree.rank(step.node, step.other), "number")
    return text.format(this=symbol("X", step.node), other=symbol("X", step.other), numbers=numbers)
