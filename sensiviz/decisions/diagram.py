"""Solve a decision network by backward induction, with no forgetting (Howard and Matheson 1984).

The last decision is solved first: for each thing that may be known by then, the option of the highest
expected utility. It then becomes an ordinary node, and the one before is next. A decision remembers only what
can matter to it (Lauritzen and Nilsson 2001), which keeps its policy small.
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from sensiviz.engine.sums import Scope, Sum
from sensiviz.errors import TooLarge
from sensiviz.evidence import Evidence
from sensiviz.limits import HOW_TO_RAISE_CELLS
from sensiviz.network import Array, Network
from sensiviz.wording import large

Pieces = Mapping[str, Evidence]

_CHANNEL = ""  # no node has this name. Along it lie the probability, and that times each utility.
_ROUNDING = 1e-12  # of the size of the utilities
_MOST_PLANS = 200


class Policy(NamedTuple):
    """`table` shares each row equally among its best options. `possible` says which rows can come about."""

    table: Array
    possible: "np.typing.NDArray[np.bool_]"


class Diagram:
    """`parents` has each node's, and for a decision also what it remembers. `learnt` adds a last arrow."""

    def __init__(self, network: Network, max_cells: int, learnt: tuple[str, str] | None = None) -> None:
        self.network, self.max_cells, self._nodes = (
            network,
            max_cells,
            {node.name: node for node in network.values()},
        )
        self.parents = {name: node.parents for name, node in self._nodes.items()}
        if learnt:
            self.parents[learnt[1]] += learnt[:1]
        self._sizes = {name: len(node.states) for name, node in self._nodes.items()}
        self._plans: dict[object, Sum] = {}
        self._channels: dict[Scope, tuple[list[Array], int]] = {}
        tables = [self._nodes[name].table for name in network.utilities]
        self.tolerance = _ROUNDING * sum(float(np.abs(table[table > -np.inf]).max()) for table in tables)
        self._at_stake: dict[str, Scope] = {}
        for k in reversed(range(len(network.decisions))):
            self._remember(network.decisions[k], network.decisions[:k])

    def solve(self, pieces: Pieces, otherwise: Mapping[str, Policy] | None = None) -> dict[str, Policy]:
        """For the decisions that are open. A row that cannot come about is as it was `otherwise`."""
        policies: dict[str, Policy] = {}
        for name in reversed(self.network.decisions):
            if name not in pieces:
                p, values = self.expect(pieces, policies, (*self.parents[name], name), self._at_stake[name])
                best = values >= values.max(axis=-1, keepdims=True) - self.tolerance
                table, possible = best / best.sum(axis=-1, keepdims=True), np.asarray(p.any(axis=-1))
                if otherwise:
                    table = np.where(possible[..., None], table, otherwise[name].table)
                policies[name] = Policy(table, possible)
        return policies

    def expect(
        self, pieces: Pieces, policies: Mapping[str, Policy], keep: Scope = (), utilities: Scope | None = None
    ) -> tuple[Array, Array]:
        """For each combination of the nodes to keep, its weight and its expected utility.

        An open decision that has no policy takes every option.
        """
        utilities = self.network.utilities if utilities is None else utilities
        tables, count = self._along_channel(utilities)
        scopes = [(_CHANNEL,), *((*self.parents[name], _CHANNEL) for name in utilities)]
        tables, needed = (
            [*tables],
            [*dict.fromkeys([*keep, *pieces, *(p for u in utilities for p in self.parents[u])])],
        )
        seen = set(needed)
        for name in needed:
            node, piece = self._nodes[name], pieces.get(name)
            if piece:
                scopes.append((name,))
                tables.append(np.divide(piece.likelihood, max(piece.likelihood)))
                if piece.kind == "intervene":
                    continue
            if node.role == "decision" and name not in policies:
                scopes.append((name,))
                tables.append(np.ones(len(node.states)))
                continue
            scopes.append((*self.parents[name], name))
            tables.append(policies[name].table if name in policies else node.table)
            needed += (parent for parent in self.parents[name] if parent not in seen)
            seen.update(self.parents[name])
        sums = self._plan(scopes, (_CHANNEL, *keep), len(tables[0])).of(tables)
        p = sums[0]
        values = sums[1:count].sum(axis=0) / np.where(p > 0, p, 1.0)
        return p, np.where(sums[count:].any(axis=0), -np.inf, values) if count < len(sums) else values

    def below(self, names: Iterable[str], cut: Iterable[str] = ()) -> set[str]:
        """All that these nodes affect, once the arrows into the `cut` ones are gone."""
        found, pending, closed = set[str](), list(names), set(cut)
        while pending:
            new = [
                child
                for child in self.network.graph.successors(pending.pop())
                if child not in found and child not in closed
            ]
            found.update(new)
            pending += new
        return found

    def _remember(self, decision: str, earlier: Sequence[str]) -> None:
        """Something known can matter if the moral graph joins it to a utility at stake by way of unknown
        nodes.

        The whole graph is used, so this holds whatever findings are made.
        """
        below = self.below([decision])
        self._at_stake[decision] = tuple(name for name in self.network.utilities if name in below)
        if not earlier:
            return
        known = dict.fromkeys(name for each in earlier for name in (*self.parents[each], each))
        stop = {*known, *self.parents[decision], decision}
        families: dict[str, list[Scope]] = {name: [] for name in self.parents}
        for name, parents in self.parents.items():
            if name not in (*earlier, decision):
                for member in (family := (*parents, name)):
                    families[member].append(family)
        reached = set(pending := list(self._at_stake[decision]))
        while pending:
            new = {member for family in families[pending.pop()] for member in family} - reached
            reached |= new
            pending += new - stop
        self.parents[decision] += tuple(n for n in known if n in reached and n not in self.parents[decision])

    def _along_channel(self, utilities: Scope) -> tuple[list[Array], int]:
        """Ones, and each utility's table. After so many channels come those for what cannot happen."""
        if utilities not in self._channels:
            own = [self._nodes[name].table for name in utilities]
            gaps = [k for k, table in enumerate(own) if table.min() == -np.inf]
            tables = [np.ones((*table.shape, 1 + len(own) + len(gaps))) for table in (np.ones(()), *own)]
            for k, table in enumerate(own):
                tables[1 + k][..., 1 + k] = np.where(table > -np.inf, table, 0.0)
            for n, k in enumerate(gaps):
                tables[1 + k][..., 1 + len(own) + n] = own[k] == -np.inf
            self._channels[utilities] = tables, 1 + len(own)
        return self._channels[utilities]

    def _plan(self, scopes: list[Scope], keep: Scope, channels: int) -> Sum:
        if (plan := self._plans.get(key := (*scopes, keep))) is None:
            if len(self._plans) > _MOST_PLANS:
                self._plans.clear()
            plan = self._plans[key] = Sum(scopes, keep, self._sizes | {_CHANNEL: channels})
        if plan.cells > self.max_cells:
            raise TooLarge(
                f"Solving this decision network needs a table of {large(plan.cells)} cells, and the limit is "
                f"{self.max_cells:,}. Let its decisions know less. {HOW_TO_RAISE_CELLS}"
            )
        return plan
