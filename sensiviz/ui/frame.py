"""What the canvas shows of an exploration, as the JSON that static/types.js describes."""

from collections import Counter
from dataclasses import asdict
from typing import Any

from sensiviz.analysis.spread import Spread, Step
from sensiviz.analysis.story import evidence_text, finding_text, story, why_separated
from sensiviz.network import Array
from sensiviz.ui.exploration import Exploration
from sensiviz.ui.scene import Scene
from sensiviz.wording import counted

_MOST_ELSEWHERE = 6
_TOO_SMALL_TO_WRITE = 5e-5


def about(exploration: Exploration) -> dict[str, Any]:
    """An `About`: what stays the same from click to click."""
    network = exploration.network
    return {
        "name": network.name,
        "size": f"{counted(len(network), 'node')}, {counted(network.graph.number_of_edges(), 'arrow')}",
        "description": network.description,
        "source": network.source,
        "notices": network.notices,
        "index": [(name, network[name].label) for name in network],
        "large": not exploration.opened_whole,
        "drawable": exploration.can_draw_whole,
    }


def frame(exploration: Exploration) -> dict[str, Any]:
    """A `Frame`."""
    scenarios = [
        {
            "name": name,
            "text": evidence_text(exploration.network, kept, 12) or "No findings",
            "current": kept == exploration.beliefs.evidence,
        }
        for name, kept in exploration.scenarios.items()
    ]
    key = exploration.revision, exploration.scene.centre
    return {"scenarios": scenarios, **exploration.memo("frame", key, lambda: _numbers(exploration))}


def _numbers(exploration: Exploration) -> dict[str, Any]:
    beliefs, scene, spread = exploration.beliefs, exploration.scene, exploration.spread
    marginals = beliefs.marginals()
    sensitivities = (beliefs.sensitivity(scene.nodes[b], scene.nodes[a]) for a, b in scene.arcs)
    return {
        "revision": exploration.revision,
        **findings(exploration),
        "marginals": [marginals[name].tolist() for name in scene.nodes],
        "weights": [{"strength": round(s.strength, 12), "binary": s.binary} for s in sensitivities],
        "spread": None if spread is None else _spread(spread, scene),
    }


def findings(exploration: Exploration) -> dict[str, Any]:
    """What the list of findings shows."""
    return {
        "findings": [
            {"node": node, "text": piece.text(exploration.network[node].label), **asdict(piece)}
            for node, piece in exploration.beliefs.evidence.items()
        ],
        "canUndo": bool(exploration.history.past),
        "canRedo": bool(exploration.history.future),
    }


def _spread(spread: Spread, scene: Scene) -> dict[str, Any]:
    place = {name: k for k, name in enumerate(scene.nodes)}
    before = spread.before.marginals()
    arrival = dict.fromkeys(spread.sources, 0)
    steps = () if spread.idle else spread.steps
    for step in steps:
        arrival.setdefault(step.hop.target, step.hop.wave)
    first = Counter(s.hop.target for s in steps if s.hop.wave == arrival[s.hop.target])
    pulses = [
        _pulse(spread, s, place, alone=s.hop.wave == arrival[s.hop.target] and first[s.hop.target] == 1)
        for s in steps
        if s.hop.source in place and s.hop.target in place
    ]
    visible = (name for name in spread.movers() if abs(spread.change[name]).max() >= _TOO_SMALL_TO_WRITE)
    elsewhere = [name for name in visible if name not in place][:_MOST_ELSEWHERE]
    reasons = {
        place[name]: why_separated(spread, blockers)
        for name, blockers in spread.separated.items()
        if name in place
    }
    return {
        "before": [before[name].tolist() for name in scene.nodes],
        "arrivals": [arrival.get(name) for name in scene.nodes],
        "pulses": pulses,
        "separated": list(reasons.items()),
        "story": story(spread),
        "elsewhere": [_mover(spread, name, before[name]) for name in elsewhere],
    }


def _pulse(spread: Spread, step: Step, place: dict[str, int], alone: bool) -> dict[str, Any]:
    hop = step.hop
    state = spread.leading_state(hop.target)
    return {
        "wave": hop.wave,
        "from": place[hop.source],
        "to": place[hop.target],
        "state": state,
        "carried": float(step.carried[state]),
        "remainder": float(step.remainder[state]),
        "exact": step.exact,
        "alone": alone,
        "binary": step.sensitivity.binary,
        "through": hop.target in spread.after.findings and hop.target not in spread.sources,
    }


def _mover(spread: Spread, name: str, before: Array) -> dict[str, Any]:
    node, state = spread.after.network[name], spread.leading_state(name)
    return {
        "node": name,
        "text": finding_text(spread.after.network, name, node.states[state]),
        "change": float(spread.change[name][state]),
        "p": float(before[state] + spread.change[name][state]),
    }
