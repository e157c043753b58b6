"""The numbers behind a selected node or arc, labelled."""

from collections.abc import Mapping
from itertools import compress, islice, product
from math import inf
from typing import Any

from sensiviz.arguments import ReadOnly
from sensiviz.decisions import DecisionBeliefs, drawn
from sensiviz.decisions.policies import essence
from sensiviz.engine import Beliefs
from sensiviz.explorer.update import Json
from sensiviz.explorer.working import working
from sensiviz.network import Array, Network, Node
from sensiviz.wording import isolated, listed, precise_percent, signed

_MOST_CELLS, _MOST_RULES = 2000, 500


def inspection(
    beliefs: Beliefs, selected: tuple[str, ...], support: Mapping[str, Array] = ReadOnly()
) -> dict[str, Any] | None:
    """An `Inspection` of web/base/types.js."""
    if not selected:
        return None
    is_matrix = len(selected) == 2 and all(beliefs.network[name].role == "chance" for name in selected)
    details = matrix_inspection(beliefs, *selected) if is_matrix else _node(beliefs, selected[-1])
    if not is_matrix and (cases := support.get(selected[-1])) is not None:
        for row, count in zip(details["table"]["rows"], cases.flat, strict=False):
            row.append(f"{round(count, 1):,.10g}")
        details["table"]["columns"] = [*details["table"]["columns"], "Cases"]
        details["notes"].insert(
            1, "The last column counts the cases behind each row. One with gaps may be shared among rows."
        )
    return {"nodes": selected, **details}


def _node(beliefs: Beliefs, name: str) -> dict[str, Any]:
    network = beliefs.network
    node = network[name]
    table, notes = _policy(beliefs, node) if node.role == "decision" else _table(network, node)
    if node.label != name:
        notes.append(f"In files and lessons it is called {name}.")
    arcs = [*network.graph.in_edges(name), *network.graph.out_edges(name)][:100]
    return {
        "title": node.shown,
        "lead": isolated(node.description),
        "table": table,
        "notes": notes,
        "working": working(beliefs, name),
        "links": [{"nodes": (a, b), "text": f"{network[a].shown} → {network[b].shown}"} for a, b in arcs],
    }


def _table(network: Network, node: Node) -> tuple[Json, list[str]]:
    parents, columns = [network[parent] for parent in node.parents], node.shown_states or ("Utility",)
    numbers, written = node.table.reshape(-1, len(columns)), precise_percent if node.states else _exactly
    keys = islice(product(*(parent.shown_states for parent in parents)), max(1, _MOST_CELLS // len(columns)))
    rows = [[*key, *map(written, row)] for key, row in zip(keys, numbers, strict=False)]
    note = "Its probabilities for each combination of its causes." if parents else "Its prior probabilities."
    notes = [note if node.states else "What each outcome is worth. A network’s utilities add up."]
    table = {"keys": [p.shown for p in parents], "of": node.shown * bool(node.states), "columns": columns}
    return table | {"rows": rows}, notes + _if_cut(len(rows), len(numbers))


def _exactly(value: float) -> str:
    return "cannot happen" if value == -inf else f"{value:,.12g}".replace("-", "−")


def _policy(beliefs: Beliefs, node: Node) -> tuple[Json, list[str]]:
    assert isinstance(beliefs, DecisionBeliefs)
    if node.name in beliefs.cut:
        rows = [[node.shown_state(beliefs.evidence[node.name].states[0])]]
        note = "It has been taken. Click the option again to reopen it, and see its policy."
        return {"keys": [], "of": "", "columns": ["Chosen"], "rows": rows}, [note]
    axes, best = essence(beliefs.policies[node.name])
    known = [beliefs.network[beliefs.diagram.parents[node.name][axis]] for axis in axes]
    rows = [
        [*key, " or ".join(compress(node.shown_states, row)) + " (a tie)" * (sum(row) > 1)]
        for key, row in zip(
            product(*(n.shown_states for n in known)),
            best.reshape(-1, len(node.states)).tolist(),
            strict=True,
        )
        if any(row)
    ]
    note = (
        "The best option for each thing that may be known by then, given the findings."
        if known
        else "This is with the findings as they are. Nothing more that will be known by then changes it."
    )
    table = {
        "keys": [n.shown for n in known],
        "of": "",
        "columns": ["Best option"],
        "rows": rows[:_MOST_RULES],
    }
    return table, [note, *_if_cut(_MOST_RULES, len(rows))]


def _if_cut(shown: int, count: int) -> list[str]:
    return [f"These are the first {shown:,} of {count:,} rows."] * (shown < count)


def matrix_inspection(beliefs: Beliefs, parent: str, child: str) -> dict[str, Any]:
    """The sensitivity of one node with respect to another, whether or not an arc joins them."""
    source, target = beliefs.network[parent], beliefs.network[child]
    observed = [node.shown for node in (source, target) if node.name in beliefs.findings]
    others = {
        n: piece
        for n, piece in beliefs.evidence.items()
        if n not in {parent, child} & beliefs.findings.keys()
    }
    s = drawn(beliefs).given(others).sensitivity(child, parent)
    notes = [
        f"The sensitivity matrix S, of rank {s.rank}: ΔP({target.shown}) = S · ΔP({source.shown}).",
        "It counts every open route between the two nodes, not this arrow alone.",
    ]
    if s.binary is None:
        lead = f"Switching {source.shown} can move up to {100 * s.strength:.1f} points in {target.shown}."
    else:
        lead = (
            f"For each point that {source.shown} = {source.shown_states[0]} rises, "
            f"{target.shown} = {target.shown_states[0]} moves by {signed(s.binary)} points."
        )
        notes[0] += " Both states move, so each entry is half the figure above."
    if observed:
        lead = f"An observed node cannot move, so this is with {listed(observed)} unobserved. {lead}"
    if forced := [node.shown for node in (source, target) if node.name in beliefs.cut]:
        lead = f"An intervention holds {listed(forced)} in one state, so the sensitivity is zero."
        notes = ["Retract the intervention to see the matrix that it sets aside."]
    rows = [[state, *map(signed, row)] for state, row in zip(target.shown_states, s.matrix, strict=True)]
    return {
        "title": f"{source.shown} → {target.shown}",
        "lead": lead,
        "table": {"keys": [target.shown], "of": source.shown, "columns": source.shown_states, "rows": rows},
        "notes": notes,
        "links": [{"nodes": (node.name,), "text": f"Table of {node.shown}"} for node in (source, target)],
    }
