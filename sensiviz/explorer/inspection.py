"""The numbers behind a selected node or arc, labelled."""

from itertools import islice, product
from typing import Any

from sensiviz.engine import Beliefs
from sensiviz.wording import isolated, listed, precise_percent, signed

_MOST_CELLS = 2000


def inspection(beliefs: Beliefs, selected: tuple[str, ...]) -> dict[str, Any] | None:
    """An `Inspection` of web/base/types.js."""
    if not selected:
        return None
    details = _node(beliefs, *selected) if len(selected) == 1 else matrix_inspection(beliefs, *selected)
    return {"nodes": selected, **details}


def _node(beliefs: Beliefs, name: str) -> dict[str, Any]:
    network = beliefs.network
    node = network[name]
    parents = [network[parent] for parent in node.parents]
    numbers = node.table.reshape(-1, len(node.states))
    keys = islice(
        product(*(parent.shown_states for parent in parents)), max(1, _MOST_CELLS // len(node.states))
    )
    rows = [[*key, *map(precise_percent, row)] for key, row in zip(keys, numbers, strict=False)]
    notes = [
        "Its probabilities for each combination of its causes." if parents else "Its prior probabilities."
    ]
    if node.label != name:
        notes.append(f"In files and lessons it is called {name}.")
    if len(rows) < len(numbers):
        notes.append(f"These are the first {len(rows):,} of {len(numbers):,} rows.")
    arcs = [*network.graph.in_edges(name), *network.graph.out_edges(name)][:100]
    return {
        "title": node.shown,
        "lead": isolated(node.description),
        "table": {
            "keys": [p.shown for p in parents],
            "of": node.shown,
            "columns": node.shown_states,
            "rows": rows,
        },
        "notes": notes,
        "links": [{"nodes": (a, b), "text": f"{network[a].shown} → {network[b].shown}"} for a, b in arcs],
    }


def matrix_inspection(beliefs: Beliefs, parent: str, child: str) -> dict[str, Any]:
    """The sensitivity of one node with respect to another, whether or not an arc joins them."""
    source, target = beliefs.network[parent], beliefs.network[child]
    observed = [node.shown for node in (source, target) if node.name in beliefs.findings]
    others = {
        n: piece
        for n, piece in beliefs.evidence.items()
        if n not in {parent, child} & beliefs.findings.keys()
    }
    s = beliefs.given(others).sensitivity(child, parent)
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
