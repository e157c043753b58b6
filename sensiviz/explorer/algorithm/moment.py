"""One step of an algorithm, as the JSON that web/base/types.js describes."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from sensiviz.errors import ImpossibleEvidence, PrecisionLost
from sensiviz.explorer.algorithm import panes as scenes
from sensiviz.explorer.algorithm.names import likeliest, members, shown_states, state_names, symbol
from sensiviz.explorer.algorithm.pseudocode import CODE, sentence
from sensiviz.network import Array
from sensiviz.tree import SensitivityTree, Trace
from sensiviz.tree.trace import Step
from sensiviz.wording import counted, listed, percent, signed

_MOST_STATES, _MOST_ROWS = 12, 2
_MOST_OF_A_MESSAGE = 6
_MOST_MEMBERS = 3  # with a column each
_SINCE = {"send": " from P⁰", "ask": " from P⁰", "return": " from P¹"}


@dataclass(frozen=True)
class Recording:
    """The steps, and the sentences for before the first and after the last."""

    steps: list[Step]
    opening: str
    closing: str


def record(tree: SensitivityTree, findings: Mapping[str, str], algorithm: str, query: str) -> Recording:
    if not findings:
        where = "Click a state in the network" if scenes.has_bars(tree) else "Make some on the Explore page"
        return Recording([], f"Both algorithms start from findings. {where}, or use an example.", "")
    trace, node = Trace(), tree.network[query]
    try:
        if algorithm == "simq":
            opening = "Figure 1 takes one finding at a time, and brings every node up to date."
            tree.given(findings, trace=trace)
            closing = "Every node now has its exact posterior."
        else:
            opening = f"Figure 2 takes all the findings at once, and brings {node.shown} up to date."
            p = tree.query(query, findings, trace=trace)
            answer = listed(
                [f"{state} {percent(share)}" for state, share in zip(node.shown_states, p, strict=True)], 6
            )
            closing = (
                f"The answer for {node.shown} is {answer}. Other nodes have heard only part of the news."
            )
    except (PrecisionLost, ImpossibleEvidence) as error:
        return Recording([], str(error), "")
    return Recording(trace.steps, opening, closing)


def moment(tree: SensitivityTree, recording: Recording, algorithm: str, number: int) -> dict[str, Any]:
    """Most of a `Moment`, after so many steps."""
    done, steps = recording.steps[:number], recording.steps
    step = done[-1] if done else None
    now = {k: tree.distribution(k) for k in range(len(tree.links) + 1)}
    before = dict(now)
    for past in done:
        if past.line == "instantiate.fix":  # each finding starts from the result of the last
            before = dict(now)
        if "P" in past.values:
            now[past.node] = past.values["P"]
    reached = {past.node for past in steps}
    text = sentence(tree, step) if step else recording.opening
    total = sum(past.multiplications for past in steps)
    return {
        "step": number,
        "steps": len(steps),
        "code": [{"title": title, "lines": lines} for title, lines in CODE[algorithm].items()],
        "line": step.line if step else "",
        "sentence": f"{text} {recording.closing}" if step and number == len(steps) else text,
        "cost": f"{sum(past.multiplications for past in done):,} of {counted(total, 'multiplication')}"
        * bool(steps),
        "table": _table(tree, step, _q_faces(done), now[step.node]) if step else None,
        "values": _values(tree, step) if step else [],
        "node": step.node if step else None,
        "message": _message(step) if step and step.sends else None,
        "barren": [k for k in now if k not in reached] if steps else [],
        "bars": {
            "graph": [_member_bars(tree, name, now, before) for name in tree.network],
            "tree": [[scenes.rows(tree, k, p[k]) for p in (now, before)] for k in now],
        },
    }


def _member_bars(tree: SensitivityTree, name: str, *states: Mapping[int, Array]) -> list[list[float]]:
    if not scenes.has_bars(tree):
        return [[], []]
    return [tree.member(name, p[tree.locate(name)]).tolist() for p in states]


def _message(step: Step) -> dict[str, Any]:
    y = step.values["Y"]
    return {
        "from": step.node,
        "to": step.other,
        "text": f"Y = {signed(y[0])}" if len(y) == 1 else f"Y: {len(y)} numbers",
    }


def _q_faces(done: list[Step]) -> int:
    """Z is the one line about two links, and its Q is that of the line before."""
    return (done[-2] if done[-1].line == "pass.z" else done[-1]).other or 0


def _table(tree: SensitivityTree, step: Step, q_faces: int, p: Array) -> dict[str, Any] | None:
    """It has a row for each state, so Q and R stand on end."""
    this, values = step.node, step.values
    other = this if step.other is None else step.other
    names = {"R": symbol("R", other, this), "Q": symbol("Q", this, q_faces)}
    columns: dict[str, list[str]] = {}
    shown = likeliest(p + tree.distribution(this), _MOST_STATES)
    if len(shown) < len(p):
        shown.sort(key=lambda state: -p[state])
    left_out = [f"{len(shown)} of {len(p):,} states"] if len(shown) < len(p) else []
    for key, value in values.items():
        if key in names:
            for n, row in enumerate(value[:_MOST_ROWS], 1):
                columns[names[key] + f" row {n}" * (len(value) > 1)] = [signed(row[s]) for s in shown]
            left_out += [f"{_MOST_ROWS} of {len(value)} rows"] * (len(value) > _MOST_ROWS)
        elif key in ("P", "ΔP"):
            since = _SINCE.get(step.line.partition(".")[2], "") if key == "ΔP" else ""
            columns[symbol(key, this) + since] = [
                signed(value[s]) if key == "ΔP" else f"{value[s]:.4f}" for s in shown
            ]
    if not columns:
        return None
    if _has_member_columns(tree, step):
        keys, states = [tree.network[name].shown for name in tree.group(this)], shown_states(tree, this)
    else:
        keys, states = ["State"], [(name,) for name in state_names(tree, this)]
    rows = [[*states[s], *cells] for s, *cells in zip(shown, *columns.values(), strict=True)]
    heading = "; ".join(dict.fromkeys(left_out)) or f"At {symbol('X', this)}"
    return {"keys": keys, "of": heading, "columns": list(columns), "rows": rows}


def _has_member_columns(tree: SensitivityTree, step: Step) -> bool:
    """Whether there is room for a column for each member of the compound node."""
    narrow = step.other is None or tree.rank(step.node, step.other) <= 1
    return len(tree.group(step.node)) <= (_MOST_MEMBERS if narrow else 1)


def _values(tree: SensitivityTree, step: Step) -> list[str]:
    lines = []
    for name in sorted({"Y", "Z"} & step.values.keys()):
        value = step.values[name]
        numbers = ", ".join(map(signed, value.ravel()[:_MOST_OF_A_MESSAGE]))
        more = f", … {' × '.join(map(str, value.shape))} in all" * (value.size > _MOST_OF_A_MESSAGE)
        lines.append(f"{name} = {numbers}" if value.size == 1 else f"{name} = ({numbers}{more})")
    if not _has_member_columns(tree, step):
        lines.append(f"A state of {symbol('X', step.node)} lists {members(tree, step.node)}.")
    return lines
