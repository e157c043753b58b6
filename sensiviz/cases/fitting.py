"""A network's tables from cases: by counting, or with gaps and hidden nodes by EM (Lauritzen 1995)."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import networkx as nx
import numpy as np
import pandas as pd

from sensiviz.arguments import described, expect, limit
from sensiviz.cases.coding import all_known, checked, each_once, weights_of
from sensiviz.cases.matching import tally
from sensiviz.cases.progress import STOPPED, Progress, Watch
from sensiviz.engine.arithmetic import log
from sensiviz.engine.batch import Batch, Codes
from sensiviz.errors import InvalidArgument
from sensiviz.evidence import finding_text
from sensiviz.network import Array, Network, Node, with_ancestors
from sensiviz.wording import counted, listed

_BLOCK = 100_000  # cases, within which equal ones are taken once
_FEW = 2000  # distinct cases with gaps. So few are run to the last digits.
_NO_GAIN, _NO_GAIN_TO_SPEAK_OF = 1e-13, 0.01  # in the log likelihood
_UNSEEN = 1e-9


class Fit(NamedTuple):
    """`support` has the cases behind each row of each table, and `climb` the log likelihood with its prior,
    by round.
    """

    network: Network
    support: dict[str, Array]
    climb: list[float]


def fit(
    network: Network,
    cases: pd.DataFrame,
    prior: float = 1.0,
    weights: Any = None,
    iterations: int = 100,
    *,
    progress: Progress | None = None,
) -> Network:
    """The same arrows, with tables from the cases. `prior` is added to each cell's count.

    `weights` is a number for each row, or a column's heading. The network's `notices` flag the rows that no
    case informs.
    """
    return fitted(network, cases, prior, weights, iterations, progress=progress).network


def fitted(
    network: Network,
    cases: pd.DataFrame,
    prior: Any = 1.0,
    weights: Any = None,
    iterations: Any = 100,
    *,
    progress: Progress | None = None,
) -> Fit:
    expect(network, Network, "network").without_choices("Fitting")
    if (
        isinstance(prior, bool)
        or not isinstance(prior, int | float | np.integer | np.floating)
        or not 0 <= prior < 1e15
    ):
        raise InvalidArgument(f"`prior` must be a number, zero or more, not {described(prior)}.")
    prior = float(prior)
    watch, rounds = Watch(progress), limit(iterations, "iterations")
    read = all_known(network, checked(cases))
    if weights is None:
        weights = tally(cases, [heading for heading in cases if heading not in network])
    notices = read.unused(cases, weights if isinstance(weights, str) else None)
    codes, weights = read.codes, weights_of(cases, weights)
    seen = [name for name, row in zip(network, codes, strict=True) if row.max() >= 0]
    informed = with_ancestors(network.graph, seen)
    nodes = [node for node in network.values() if node.name in informed]
    if len(nodes) < len(network):
        codes = codes[[name in informed for name in network]]

    counter = _Counter(nodes, codes, weights)
    counts, climb = counter.available, list[float]()
    tables = {name: _shares(each + prior) for name, each in counts.items()}
    if counter.gappy:
        tables, hidden = _start(nodes, counts, set(seen)), [n.shown for n in nodes if n.name not in seen]
        notices += [
            f"The cases never show {listed(hidden)}, so the fit is one of several that may be as good."
        ] * bool(hidden)
        for k in range(rounds):
            if (
                found := counter.expected(tables, lambda share, k=k: watch(f"Fitting, round {k + 1}", share))
            ) is None:
                notices.append(STOPPED)
                break
            counts = found[0]
            climb.append(found[1] + (prior and prior * sum(float(log(t).sum()) for t in tables.values())))
            tables = {name: _shares(each + prior) for name, each in counts.items()}
            if k and climb[-1] - climb[-2] <= counter.no_gain:
                break
        else:
            if len(climb) < 2 or climb[-1] - climb[-2] > _NO_GAIN_TO_SPEAK_OF:
                notices.append(f"The fit was still improving after {counted(rounds, 'round')}.")

    support = {
        n.name: counts[n.name].sum(axis=-1) if n.name in informed else np.zeros(n.table.shape[:-1])
        for n in network.values()
    }
    if kept := [node.shown for node in network.values() if node.name not in informed]:
        notices.append(f"No case informs {listed(kept)}, so the old probabilities stay there.")
    unseen = {n.name: np.argwhere(support[n.name] < _UNSEEN) for n in nodes}
    if count := sum(map(len, unseen.values())):
        some = [_row(network, name, row) for name, rows in unseen.items() for row in rows[:3]][:3]
        notices.append(
            f"No case informs {counted(count, 'row')}, left even: {'; '.join(some)}{'; …' * (count > 3)}."
        )
    source = f"Fitted to {weights.sum():,.10g} cases, with {prior:g} added to each cell."
    new = (
        replace(node, table=tables[node.name]) if node.name in informed else node for node in network.values()
    )
    return Fit(
        Network(new, network.name, network.description, source, notices, network.positions), support, climb
    )


def _row(network: Network, name: str, row: Any) -> str:
    given = [
        finding_text(network, p, network[p].states[k])
        for p, k in zip(network[name].parents, row, strict=True)
    ]
    return network[name].shown + f" given {', '.join(given)}" * bool(given)


def _shares(counts: Array) -> Array:
    totals = counts.sum(axis=-1, keepdims=True)
    shares = np.full(counts.shape, 1 / counts.shape[-1])
    np.divide(counts, totals, out=shares, where=totals > _UNSEEN)
    return shares


def _start(nodes: list[Node], counts: Mapping[str, Array], seen: set[str]) -> dict[str, Array]:
    """Nothing is impossible at first. Around a hidden node the old tables give its states their meaning, and
    a little seeded noise tells them apart if those are even.
    """
    rng = np.random.default_rng(0)
    return {
        node.name: _shares(counts[node.name] + 1)
        if seen >= {node.name, *node.parents}
        else _shares(node.table + 0.01 + 0.2 * rng.random(node.table.shape) / len(node.states))
        for node in nodes
    }


class _Counter:
    """The whole cases are counted once. `available` counts each family wherever all of it is seen."""

    def __init__(self, nodes: list[Node], codes: Codes, weights: Array) -> None:
        self._nodes, self._number = nodes, {node.name: v for v, node in enumerate(nodes)}
        self.available, self._whole = (
            {node.name: np.zeros(node.table.shape) for node in nodes} for _ in "ab"
        )
        self.gappy: list[tuple[Codes, Array]] = []
        for start in range(0, len(weights) * bool(nodes), _BLOCK):
            block, own = codes[:, start : start + _BLOCK], weights[start : start + _BLOCK]
            is_whole = (block >= 0).all(axis=0)
            self._count(block, own, self.available)
            if not is_whole.all():
                self._count(block[:, ~is_whole], -own[~is_whole], self._whole)
            if (wanted := ~is_whole & (own > 0)).any():
                cases, places = each_once(block[:, wanted])
                self.gappy.append((cases, np.bincount(places, own[wanted]).astype(float)))
        self._whole = {name: (each + self.available[name]).clip(0) for name, each in self._whole.items()}
        self._size = sum(len(own) for _, own in self.gappy)
        self.no_gain = _NO_GAIN if self._size <= _FEW else _NO_GAIN_TO_SPEAK_OF
        if self.gappy:
            self._batch = Batch(nodes)
            graph = nx.DiGraph((self._number[p], v) for v, node in enumerate(nodes) for p in node.parents)
            self._arcs = [
                arc for v in reversed(list(nx.topological_sort(graph))) for arc in graph.in_edges(v)
            ]

    def _count(self, codes: Codes, weights: Array, counts: dict[str, Array]) -> None:
        for node in self._nodes:
            family = codes[[self._number[name] for name in (*node.parents, node.name)]]
            cells = np.ravel_multi_index(tuple(family), node.table.shape, mode="clip")
            found = np.bincount(cells, weights * (family.min(axis=0) >= 0), node.table.size)
            counts[node.name] += found.reshape(node.table.shape)

    def _chunks(self) -> Iterator[tuple[Codes, Array]]:
        for codes, weights in self.gappy:
            for start in range(0, len(weights), self._batch.chunk):
                yield codes[:, start : start + self._batch.chunk], weights[start : start + self._batch.chunk]

    def expected(self, tables: Mapping[str, Array], stops: Any) -> tuple[dict[str, Array], float] | None:
        """The expected counts and the log likelihood, or None if it `stops` at some share of the way."""
        counts, done = {name: each.copy() for name, each in self._whole.items()}, 0
        total = sum(
            float(each[each > _UNSEEN] @ log(tables[name][each > _UNSEEN])) for name, each in counts.items()
        )
        for codes, weights in self._chunks():
            if stops(done / self._size):
                return None
            # A case says nothing of a node unless it shows that node or something below it.
            informs = codes >= 0
            for parent, child in self._arcs:
                informs[parent] |= informs[child]
            found, part = self._batch.counts(tables, codes, weights, informs)
            for node, each in zip(self._nodes, found, strict=True):
                counts[node.name] += each
            total, done = total + part, done + len(weights)
        return counts, total
