"""What the canvas shows of an exploration, as the JSON that web/base/types.js describes."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from sensiviz.analysis.spread import Spread
from sensiviz.analysis.weights import arc_weights
from sensiviz.cases.learning import AT_AN_INTERVENTION, is_learned
from sensiviz.decisions import drawn
from sensiviz.drawing.scene import Scene
from sensiviz.engine import Beliefs
from sensiviz.evidence import Evidence, evidence_text, finding_text
from sensiviz.explorer.change import message
from sensiviz.explorer.choices import choices
from sensiviz.explorer.exploration import Exploration
from sensiviz.explorer.update import Part
from sensiviz.network import Network
from sensiviz.wording import counted, isolated


def about(exploration: Exploration) -> dict[str, Any]:
    """An `About`: what stays the same from click to click."""
    network = exploration.network
    return {
        "name": network.name,
        "size": f"{counted(len(network), 'node')}, {counted(network.graph.number_of_edges(), 'arrow')}",
        "description": isolated(network.description),
        "source": network.source,
        "notices": network.notices,
        "caution": AT_AN_INTERVENTION * is_learned(network),
        "index": [(name, network[name].shown) for name in network],
        "drawable": exploration.can_draw_whole,
    }


def live(exploration: Exploration) -> dict[str, Part]:
    """The `scene` and the `frame`, which every live canvas needs."""
    scene, shown = exploration.scene, frame(exploration)
    key = (
        exploration.revision,
        scene.id,
        shown["weights"] is None,
        shown["canUndo"],
        str(shown["scenarios"]),
        *shown["pins"],
    )
    return {
        "scene": Part(scene.id, scene.payload),
        "frame": Part(f"{exploration.id} {hash(key)}", lambda: shown),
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
    if exploration.is_traced:
        numbers = tracing(exploration)()
    else:
        numbers = exploration.memo(
            "bars", (exploration.revision, exploration.scene.nodes), lambda: _bars(exploration)
        )
    return {
        "scenarios": scenarios,
        "revision": exploration.revision,
        "pins": [*exploration.pins],
        **findings(exploration),
        "choices": choices(exploration.beliefs),
        **numbers,
    }


def tracing(exploration: Exploration) -> Callable[[], dict[str, Any]]:
    """The slow part of the present frame, as work that may go on while the exploration changes."""
    work = partial(_traced, exploration.beliefs, exploration.spread, exploration.scene)
    return partial(exploration.memo, "traced", (exploration.revision, exploration.scene.nodes), work)


def _bars(exploration: Exploration) -> dict[str, Any]:
    """What takes no further pass of the engine."""
    spread, scene = exploration.spread, exploration.scene
    return {
        "marginals": _marginals(exploration.beliefs, scene),
        "weights": None,
        "spread": spread and message(spread, scene.nodes, None),
    }


def _traced(beliefs: Beliefs, spread: Spread | None, scene: Scene) -> dict[str, Any]:
    weights = arc_weights(drawn(beliefs), [(scene.nodes[a], scene.nodes[b]) for a, b in scene.arcs])
    return {
        "marginals": _marginals(beliefs, scene),
        "weights": [weight._asdict() for weight in weights],
        "spread": spread and message(spread, scene.nodes, spread.routes()),
    }


def _marginals(beliefs: Beliefs, scene: Scene) -> list[list[float]]:
    marginals = drawn(beliefs).marginals()
    return [marginals[name].tolist() for name in scene.nodes]


def findings(exploration: Exploration) -> dict[str, Any]:
    """What the list of findings shows."""
    return {
        "findings": listed_findings(exploration.network, exploration.beliefs.evidence),
        "canUndo": bool(exploration.history.past),
        "canRedo": bool(exploration.history.future),
    }


def listed_findings(network: Network, evidence: Mapping[str, Evidence]) -> list[dict[str, Any]]:
    """`Finding`s."""
    return [
        {
            "node": node,
            "text": finding_text(network, node, piece),
            "kind": piece.kind,
            "states": piece.states,
            "likelihood": piece.likelihood,
            "wanted": piece.wanted,
        }
        for node, piece in evidence.items()
    ]
