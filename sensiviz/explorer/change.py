"""The last change, as the `Spread` of web/base/types.js. The browser puts it into words."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any

from sensiviz.analysis.flows.waves import Flow
from sensiviz.analysis.spread import Routes, Spread
from sensiviz.analysis.trails import Blocker
from sensiviz.evidence import Evidence, finding_text
from sensiviz.explorer.choices import choices
from sensiviz.network import Array, Node
from sensiviz.wording import NEGLIGIBLE

_MOST_NAMED = 3
_TOO_SMALL_TO_WRITE = 5e-5


def message(spread: Spread, cards: Sequence[str], routes: Routes | None) -> dict[str, Any]:
    """It tells all of the cards and the largest mover, and of other nodes only what lies on their routes."""
    movers, shown, after = spread.movers(), set(cards), spread.after.marginals()
    elsewhere = (n for n in movers if n not in shown and abs(spread.change[n]).max() >= _TOO_SMALL_TO_WRITE)
    number = {name: k for k, name in enumerate(dict.fromkeys([*cards, *movers[:1]]))}
    told = len(number)
    flows = _with_routes(routes.flows, number.keys()) if routes else {}
    for name in (*spread.sources, *(end for flow in flows for end in (flow.sender, flow.receiver))):
        number.setdefault(name, len(number))

    def described(flow: Flow, routes: Routes, alone: bool) -> dict[str, Any]:
        matters = number[flow.receiver] < told and flow.size > NEGLIGIBLE
        is_plain = all(spread.after.network[end].role == "chance" for end in (flow.sender, flow.receiver))
        product = routes.product(flow) if matters and alone and is_plain and flow.receiver in shown else None
        turns = matters and flow.turns and flow.size >= _TOO_SMALL_TO_WRITE
        return {
            "from": number[flow.sender],
            "to": number[flow.receiver],
            "along": flow.along,
            "change": flow.change.tolist(),
            "wave": flow.wave,
            "previous": flows[flow.previous] if flow.previous else None,
            "product": product and {"source": number[product.source], "matrix": product.matrix.tolist()},
            "rivalry": {k: v.tolist() for k, v in routes.rivalry(flow)._asdict().items()} if turns else None,
        }

    ways_in = Counter(flow.receiver for flow in flows if flow.size > NEGLIGIBLE)
    return {
        "nodes": _nodes(spread, number, routes),
        "told": told,
        "sources": [number[name] for name in spread.sources],
        "movers": [number[name] for name in movers if number.get(name, told) < told],
        "elsewhere": [
            _mover(spread, name, after[name]) for name in elsewhere if number.get(name, told) >= told
        ],
        "flows": routes and [described(flow, routes, ways_in[flow.receiver] == 1) for flow in flows],
        "choices": [*map(choices, spread.given)],
        **_out_of_reach(spread, cards),
    }


def _mover(spread: Spread, name: str, after: Array) -> dict[str, Any]:
    node, change = spread.after.network[name], spread.change[name]
    k = int(abs(change).round(12).argmax())
    text = finding_text(spread.after.network, name, node.states[k])
    return {"name": name, "text": text, "change": float(change[k]), "p": float(after[k])}


def _with_routes(flows: list[Flow], receivers: Iterable[str]) -> dict[Flow, int]:
    """Those into the receivers and those that lead to them, numbered in order."""
    ends = set(receivers)
    wanted: set[Flow | None] = set()
    for flow in reversed(flows):
        if flow in wanted or flow.receiver in ends:
            wanted.update((flow, flow.previous))
    return {flow: k for k, flow in enumerate(flow for flow in flows if flow in wanted)}


def _nodes(spread: Spread, names: Iterable[str], routes: Routes | None) -> list[dict[str, Any]]:
    before, after = spread.before.marginals(), spread.after.marginals()
    together = routes.together if routes else {}
    return [
        {
            "name": name,
            "label": spread.after.network[name].shown,
            "states": spread.after.network[name].shown_states,
            "role": spread.after.network[name].role,
            "scale": spread.after.network[name].scale,
            "before": before[name].tolist(),
            "after": after[name].tolist(),
            "was": _piece(spread.after.network[name], spread.before.evidence.get(name)),
            "now": _piece(spread.after.network[name], spread.after.evidence.get(name)),
            "edited": name in spread.edited,
            "together": together[name].tolist() if name in together else None,
        }
        for name in names
    ]


def _piece(node: Node, piece: Evidence | None) -> dict[str, Any] | None:
    return {"kind": piece.kind, "states": [*map(node.shown_state, piece.states)]} if piece else None


def _out_of_reach(spread: Spread, cards: Sequence[str]) -> dict[str, Any]:
    network = spread.after.network
    # The options of a decision can change their worth, though no arrow brings it anything.
    separated = {name: rim for name, rim in spread.separated().items() if network[name].role != "decision"}
    order = {name: k for k, name in enumerate(network)}
    forced = (spread.before.cut | spread.after.cut).intersection(spread.sources)

    def described(rim: Iterable[Blocker]) -> list[dict[str, Any]]:
        """The first few of each kind are all that a sentence names."""
        labels: dict[str, list[str]] = {}
        for name, observed in sorted(set(rim), key=lambda blocker: order[blocker.node]):
            unseen = "edited" if name in spread.edited and network[name].role == "chance" else "effect"
            kind = "forced" if name in forced else "observed" if observed else unseen
            labels.setdefault(kind, []).append(network[name].shown)
        return [{"kind": kind, **_some(found)} for kind, found in labels.items()]

    rims = {rim: described(rim) for rim in set(separated.values())}
    return {
        "separated": [(k, rims[separated[name]]) for k, name in enumerate(cards) if name in separated],
        "unreached": {
            **_some([network[name].shown for name in separated]),
            "blockers": described(blocker for rim in rims for blocker in rim),
        },
        "isCut": bool(spread.before.cut | spread.after.cut),
        "hasOthers": len(spread.after.fixed.union(spread.sources)) < len(network),
    }


def _some(labels: list[str]) -> dict[str, Any]:
    return {"labels": labels[:_MOST_NAMED], "count": len(labels)}
