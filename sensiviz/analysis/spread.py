"""How a change of findings spreads, as one list of steps. The animation and the sentences both read it.

On a graph with loops a change does not split exactly by arc. So each step from j to i says

    ΔP(i) = S(i, j) ΔP(j) + remainder

where the remainder is zero if j is the only way in (Lemma 3). S is taken under the findings that did not
change. For a new finding that is S from before it; for one retracted or switched, it is S from before the
finding was made, since an observed node has no sensitivities.
"""

from collections.abc import Mapping, Sequence, Set
from dataclasses import dataclass

import networkx as nx
import numpy as np

from sensiviz.analysis.trails import Blocker, Hop, Trails, follow
from sensiviz.engine import Beliefs
from sensiviz.errors import ImpossibleEvidence
from sensiviz.evidence import Evidence
from sensiviz.network import Array, Network
from sensiviz.sensitivity import Sensitivity
from sensiviz.wording import NEGLIGIBLE


@dataclass(frozen=True, eq=False)
class Step:
    """A hop, with the change in its target as `carried`, which is S ΔP, and the `remainder`."""

    hop: Hop
    sensitivity: Sensitivity
    carried: Array
    remainder: Array

    @property
    def exact(self) -> bool:
        """Whether the sensitivity accounts for the whole change."""
        return bool(np.abs(self.remainder).max() < NEGLIGIBLE)


@dataclass(frozen=True, eq=False)
class Spread:
    """`sources` are the nodes whose findings changed, `change` is every node's ΔP, `steps` are by wave."""

    before: Beliefs
    after: Beliefs
    sources: tuple[str, ...]
    change: Mapping[str, Array]
    steps: tuple[Step, ...]
    separated: Mapping[str, tuple[Blocker, ...]]

    @property
    def idle(self) -> bool:
        """Whether the findings that changed were certain either way, so that there is nothing to pass on."""
        return all(np.abs(change).max() < NEGLIGIBLE for change in self.change.values())

    def leading_state(self, node: str) -> int:
        """The state that tells a node's change: the one that moved most, and of equals the first."""
        size = np.abs(self.change[node])
        return int(np.argmax(size > size.max() - NEGLIGIBLE))

    def movers(self) -> list[str]:
        """The nodes that moved, other than the sources, largest change first and of equals the nearest."""
        reached = dict.fromkeys(step.hop.target for step in self.steps)
        size = {name: round(float(np.abs(self.change[name]).max()), 12) for name in reached}
        return sorted((name for name in reached if size[name]), key=lambda name: -size[name])


def open_trails(
    network: Network,
    cut: Set[str],
    evidence: Mapping[str, Evidence],
    sources: Sequence[str],
    forced: Set[str] = frozenset(),
) -> Trails:
    """Where a change at the sources can go, given other evidence, once the arcs into `cut` nodes are gone."""
    graph = network.graph
    if cut:
        graph = nx.DiGraph(graph)
        graph.remove_edges_from(list(graph.in_edges(cut)))
    fixed = {node for node, piece in evidence.items() if piece.fixes}
    return follow(graph, sources, fixed, evidence.keys() - fixed, forced)


def spread(before: Beliefs, after: Beliefs, edited: str | None = None) -> Spread:
    """Trace the difference in evidence, or in the `edited` node's table, which acts as a virtual parent."""
    was, now = before.evidence, after.evidence
    kept = {node: piece for node, piece in was.items() if now.get(node) == piece}
    sources = (edited,) if edited else tuple(node for node in {**was, **now} if node not in kept)
    try:
        base = (after if now == kept else before).given(kept)
    except ImpossibleEvidence:  # it is possible only under one of the interventions that changed
        base = before
    old = before.marginals()
    change = {name: p - old[name] for name, p in after.marginals().items()}

    forced = {n for n in sources if edited or all(e[n].kind == "intervene" for e in (was, now) if n in e)}
    trails = open_trails(before.network, before.cut & after.cut, kept, sources, forced)
    steps = []
    for hop in trails.hops:
        s = base.sensitivity(hop.target, hop.source)
        carried = s.matrix @ change[hop.source]
        steps.append(Step(hop, s, carried, change[hop.target] - carried))
    return Spread(before, after, sources, change, tuple(steps), trails.separated)
