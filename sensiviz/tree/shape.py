"""The tree's compound nodes and links, without any probabilities."""

from bisect import bisect_right
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from sensiviz.network import Array, Network
from sensiviz.tree.groups import Group

Mask = NDArray[np.bool]
Masks = Mapping[int, Mask]
"""The paper's I: for each compound node with findings, which of its states agree with them."""


@dataclass(frozen=True, eq=False, slots=True)
class Compound:
    """A set of nodes taken as one. Row k of `states` has each member's state in the k-th joint state."""

    members: Group
    states: NDArray[np.intp]

    def column(self, member: str) -> NDArray[np.intp]:
        return self.states[:, self.members.index(member)]


class Shape:
    """Compound nodes are numbered depth first from node 0, so those below k run from k + 1 to `last[k]`.

    That numbering tells which way a finding lies without a search. `parent[0]` is −1.
    """

    def __init__(self, network: Network, nodes: Sequence[Compound], parent: Sequence[int]) -> None:
        self.network = network
        self.nodes = nodes
        self.parent = parent
        self.home = {name: k for k, node in enumerate(nodes) for name in node.members}
        self.children: list[list[int]] = [[] for _ in nodes]
        self.last = list(range(len(nodes)))
        for k in range(1, len(nodes)):
            self.children[parent[k]].append(k)
        for k in reversed(range(1, len(nodes))):
            self.last[parent[k]] = max(self.last[parent[k]], self.last[k])

    @cached_property
    def links(self) -> list[tuple[int, int]]:
        return [(self.parent[k], k) for k in range(1, len(self.nodes))]

    def locate(self, name: str) -> int:
        """The compound node that holds a node of the network."""
        return self.home[self.network[name].name]

    def members_of(self, name: str) -> Array:
        """P(member | its compound node): ones and zeros, of shape (|member|, |X|)."""
        column = self.nodes[self.locate(name)].column(self.network[name].name)
        return np.eye(len(self.network[name].states))[:, column]

    def masks(self, findings: Mapping[str, str]) -> Masks:
        masks: dict[int, Mask] = {}
        for name, state in findings.items():
            k = self.locate(name)
            agrees = self.nodes[k].column(name) == self.network[name].index(state)
            masks[k] = masks[k] & agrees if k in masks else agrees
        return masks

    def neighbours(self, this: int, above: int | None = None) -> list[int]:
        """Nb(X_this) − X_above."""
        return [k for k in (self.parent[this], *self.children[this]) if k not in (above, -1)]

    def toward(self, this: int, above: int | None, marked: Sequence[int]) -> list[int]:
        """The `neighbours` at or beyond which lies one of the `marked` nodes, sorted: those not barren."""
        beyond_parent = marked and (marked[0] < this or marked[-1] > self.last[this])
        found = [self.parent[this]] if beyond_parent else []
        children, reached = self.children[this], this
        while (k := bisect_right(marked, reached)) < len(marked) and marked[k] <= self.last[this]:
            found.append(children[bisect_right(children, marked[k]) - 1])
            reached = self.last[found[-1]]
        return [k for k in found if k != above]

    def outward(self, start: int, targets: Iterable[int] | None = None) -> list[tuple[int, int]]:
        """The links (above, below) from `start` to the targets, or to all nodes; nearest first."""
        marked = range(len(self.nodes)) if targets is None else sorted(targets)
        order = [(start, below) for below in self.toward(start, None, marked)]
        for above, this in order:
            order.extend((this, below) for below in self.toward(this, above, marked))
        return order
