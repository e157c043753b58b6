"""What each arrow brought, on the way from one setting to another.

An arc is frozen as Choi and Darwiche (2006) delete one: its child's table is averaged over the parent, so
that the arc keeps saying what it said before. Whatever of a node's change is then missing, the arc brought.
All is done in logarithms, since the rest of a network can favour one state beyond the range of a float.
"""

from typing import NamedTuple

import numpy as np

from sensiviz.analysis.flows.setting import Setting, normalised, onto
from sensiviz.analysis.trails import Trails
from sensiviz.engine.arithmetic import log
from sensiviz.network import Array
from sensiviz.wording import NEGLIGIBLE

_SAME = 1e-13  # entries of a table that differ by a smaller share differ by rounding
_WORTH_KEEPING = 2000  # cells of a frozen family, which both ends of its arc may ask for


class Arc(NamedTuple):
    parent: str
    child: str


class Split:
    """`parts[receiver][sender]` add up to the receiver's change, unless it is one of the `sources`. They are
    zero for an arrow that could have brought news and did not move it. `together` is the share of a node's
    change that no one route accounts for, which the parts include.
    """

    def __init__(self, base: Setting, goal: Setting) -> None:
        self._base, self._goal, self._graph = base, goal, base.network.graph
        self._frozen: dict[Arc, Array] = {}
        old, new = base.marginals, goal.marginals
        seen = {name for name, piece in goal.pieces.items() if base.pieces.get(name) != piece}
        replaced = {name for name, table in goal.tables.items() if table is not base.tables[name]}
        self.sources = seen | replaced
        # A node that is certain of one state throughout is as good as observed.
        self.fixed = {
            name: int(p.argmax()) for name, p in old.items() if np.count_nonzero(p + new[name]) == 1
        }
        self.parts: dict[str, dict[str, Array]] = {}
        self.together: dict[str, Array] = {}
        for name, senders in self._trails(seen, replaced).entrances().items():
            change = new[name] - old[name]
            if name in self.fixed:
                parts = np.zeros((len(senders), len(change)))
            elif name in self.sources:
                if name in goal.cut or (name in seen and goal.pieces[name].fixes):
                    continue
                parts = self._alone(name, senders)
            elif len(senders) == 1:
                parts = change[None]
            else:
                parts = self._alone(name, senders)
                self.together[name] = change - parts.sum(axis=0)
                parts += _shares(parts)[:, None] * self.together[name]
            self.parts[name] = dict(zip(senders, parts, strict=True))

    def brought(self, arc: Arc, node: str) -> Array:
        """What the arc brought to any node of its child's family, leaving all joint effects aside."""
        return self._missing(node, [arc])[0]  # type: ignore[no-any-return]

    def support(self, arc: Arc) -> Array:
        """What the arc was adding to its parent's probabilities before the change."""
        without = onto(self._freeze(arc)[0], self._base.axis(arc.child, arc.parent))
        return self._base.marginals[arc.parent] - normalised(without)

    def _trails(self, seen: set[str], replaced: set[str]) -> Trails:
        """Over the arcs that can carry anything: down if the child heeds the parent, and up only if there is
        also evidence at or below the child.
        """
        base, goal = self._base, self._goal
        informed = base.informed, goal.informed
        children: dict[str, list[str]] = {name: [] for name in base.network}
        parents: dict[str, list[str]] = {}
        for name in base.network:
            before = self._heeded(name, base.tables[name])
            after = self._heeded(name, goal.tables[name]) if name in replaced else before
            for parent in dict.fromkeys(before + after):
                children[parent].append(name)
            upward = before * (name in informed[0]) + after * (name in informed[1])
            parents[name] = list(dict.fromkeys(upward))
        fixed = self.fixed.keys()
        return Trails(children, parents, fixed, base.pieces.keys() | fixed, seen, replaced)

    def _heeded(self, node: str, table: Array) -> list[str]:
        """The parents that make a difference to the table, with every fixed node in its state."""
        parents = self._base.network[node].parents
        table = table[tuple(self.fixed.get(name, slice(None)) for name in (*parents, node))]
        free = [name for name in parents if name not in self.fixed]
        return [name for k, name in enumerate(free) if _varies(table.swapaxes(0, k))]

    def _alone(self, node: str, senders: list[str]) -> Array:
        arcs = [Arc(s, node) if self._graph.has_edge(s, node) else Arc(node, s) for s in senders]
        return self._missing(node, arcs)

    def _missing(self, node: str, arcs: list[Arc]) -> Array:
        """For each arc, what the node's change lacks with that arc frozen."""
        base, old = self._base, self._base.marginals[node]
        sums = [onto(self._freeze(arc), 0, 1 + base.axis(arc.child, node)) for arc in arcs]
        before, after = np.array(sums).swapaxes(0, 1)
        was_possible = before > -np.inf
        # The ratio of the two is the likelihood that still reaches the node.
        without = normalised(base.log_marginal(node) + after - np.where(was_possible, before, 0.0))
        no_ratio = (~was_possible & (after > -np.inf)).any(axis=1) | ~without.any(axis=1)
        for k in np.flatnonzero(no_ratio):
            reached = normalised(after[k])
            without[k] = old + reached - normalised(before[k]) if reached.any() else old
        return self._goal.marginals[node] - without

    def _freeze(self, arc: Arc) -> Array:
        """The logarithm of the family's joint with the arc frozen, before and after, along a first axis."""
        if arc in self._frozen:
            return self._frozen[arc]
        sides, axis = (self._base, self._goal), self._base.axis(arc.child, arc.parent) + 1
        rests = np.array([side.log_rest(arc.child) for side in sides])
        others = tuple(k for k in range(rests.ndim) if k != axis)
        said = np.logaddexp.reduce(rests[:1], axis=others, keepdims=True)
        tables = log(np.array([side.tables[arc.child] for side in sides]))
        frozen: Array = np.logaddexp.reduce(tables + said, axis=axis, keepdims=True) + rests
        if frozen.size <= _WORTH_KEEPING:
            self._frozen[arc] = frozen
        return frozen


def _varies(rows: Array) -> bool:
    return bool((np.abs(rows - rows[0]) > _SAME * rows).any())


def _shares(parts: Array) -> Array:
    """By size, or equally if all are zero."""
    sizes: Array = np.abs(parts).sum(axis=1)
    sizes[sizes < NEGLIGIBLE] = 0.0
    return sizes / sizes.sum() if sizes.any() else np.full(len(sizes), 1 / len(sizes))
