"""A whole network from cases: its arrows by BIC, and then its tables."""

from collections.abc import Hashable, Iterable
from typing import Any

import networkx as nx
import numpy as np
import pandas as pd

from sensiviz.arguments import described, several
from sensiviz.cases.coding import all_known, checked, distinct, weights_of
from sensiviz.cases.fitting import Fit, fitted
from sensiviz.cases.intervals import number
from sensiviz.cases.matching import is_mark, tally
from sensiviz.cases.progress import STOPPED, Progress, Watch
from sensiviz.cases.scores import Scores
from sensiviz.cases.search import Arrows, Search
from sensiviz.cases.sheet import as_text
from sensiviz.engine.batch import Codes
from sensiviz.errors import InvalidArgument, TooLarge
from sensiviz.naming import folded
from sensiviz.network import Array, Network, Node
from sensiviz.wording import listed

CAUTION = "Its arrows were learned from cases. They are associations, and need not be causes."
AT_AN_INTERVENTION = (
    "These arrows were learned from cases. They are associations, and need not be causes, so really "
    "forcing a state "
    "may have other effects than these."
)
_MOST_NODES, _MOST_STATES = 500, 100
_MANY = 8  # numbers
_FILLINGS, _SWEEPS = 3, 4


def learn(
    cases: pd.DataFrame,
    required: Iterable[tuple[str, str]] = (),
    forbidden: Iterable[tuple[str, str]] = (),
    *,
    progress: Progress | None = None,
) -> Network:
    """A node for each column, and the arrows with the best BIC that the search finds. An arrow is (parent,
    child).
    """
    return learned(cases, required, forbidden, progress=progress).network


def is_learned(network: Network) -> bool:
    return CAUTION in network.description


def learned(
    cases: pd.DataFrame, required: Any = (), forbidden: Any = (), *, progress: Progress | None = None
) -> Fit:
    """Gaps are filled by draws from the network so far, and the search goes on: a stochastic structural
    EM."""
    watch, counts = Watch(progress), tally(cases, checked(cases).columns)
    weights = weights_of(cases, counts)
    bare = _without_arrows(cases, [heading for heading in cases if heading != counts])
    codes, sizes = all_known(bare, cases).codes, [len(node.states) for node in bare.values()]
    must, allowed = _arrows(bare, required, "required"), ~_arrows(bare, forbidden, "forbidden")
    if (both := np.argwhere(must & ~allowed)).size:
        raise InvalidArgument(
            "The arrow {} → {} is both required and forbidden.".format(*(bare.nodes[v] for v in both[0]))
        )
    graph: nx.DiGraph[int] = nx.DiGraph(must)
    if not nx.is_directed_acyclic_graph(graph):
        cycle = [bare.nodes[arc[0]] for arc in nx.find_cycle(graph)]
        raise InvalidArgument(f"The required arrows make a cycle: {' → '.join([*cycle, cycle[0]])}.")
    if (np.log10(sizes) @ must).max() > 5:
        raise TooLarge("The required arrows give one node a table of over 100,000 rows.")

    gaps, arrows, rng = codes < 0, must, np.random.default_rng(0)
    for row, own, size in zip(codes, gaps, sizes, strict=True):
        row[own] = rng.choice(row[~own], own.sum()) if not own.all() else rng.integers(size, size=len(own))
    rounds = _FILLINGS if gaps.any() else 1
    for k in range(rounds):
        for _ in range(_SWEEPS * (k > 0 and not watch.is_stopped)):
            _redraw(codes, gaps, arrows, sizes, weights, rng)
        search = Search(Scores(codes, sizes, weights), must, allowed)
        arrows = search.best(arrows, lambda share, k=k: watch("Searching for arrows", (k + share) / rounds))  # type: ignore[misc]

    nodes = []
    for v, node in enumerate(bare.values()):
        parents = arrows[:, v].nonzero()[0]
        table = np.full([*(sizes[p] for p in parents), sizes[v]], 1 / sizes[v])
        nodes.append(Node(node.name, node.states, [bare.nodes[p] for p in parents], table))
    found = fitted(Network(nodes, "Learned network", CAUTION), cases, progress=watch)
    network, notices = found.network, dict.fromkeys([*found.network.notices, *[STOPPED] * watch.is_stopped])
    if many := [
        n.name for n in nodes if len(n.states) > _MANY and all(number(s) is not None for s in n.states)
    ]:
        notices[
            f"Each number became a state of its own in {listed(many)}. Intervals, as read_cases makes, "
            "would do better."
        ] = None
    source = f"Learned from {weights.sum():,.10g} cases by BIC, with 1 added to each cell."
    return found._replace(network=Network(network.values(), network.name, CAUTION, source, notices))


def _without_arrows(cases: pd.DataFrame, headings: list[Hashable]) -> Network:
    if not 0 < len(headings) <= _MOST_NODES:
        raise InvalidArgument(
            f"Learning takes 1 to {_MOST_NODES} columns, and the cases have {len(headings):,}."
        )
    nodes = []
    for heading in headings:
        texts = [as_text(value).strip() for value in distinct(cases[heading])[1]]
        if not isinstance(cases[heading].dtype, pd.CategoricalDtype):
            spellings = {folded(text).casefold(): text for text in texts[::-1] if not is_mark(text, texts)}
            texts = sorted(spellings.values())
        if not 0 < len(states := [*dict.fromkeys(filter(None, texts))]) <= _MOST_STATES:
            raise InvalidArgument(
                f"The column “{heading}” has {len(states):,} different values, and a node takes 1 to "
                f"{_MOST_STATES}. "
                "Leave it out, or cut it into intervals as read_cases does."
            )
        nodes.append(Node(str(heading), states, (), np.full(len(states), 1 / len(states))))
    return Network(nodes)


def _arrows(network: Network, given: Any, name: str) -> Arrows:
    arrows = np.zeros((len(network), len(network)), bool)
    for pair in several(given):
        if len(ends := several(pair)) != 2 or isinstance(pair, set | frozenset):
            raise InvalidArgument(
                f'`{name}` must be a list of pairs such as ("smoke", "lung"), not {described(pair)}.'
            )
        arrows[tuple(network.nodes.index(network[end].name) for end in ends)] = True
    return arrows


def _redraw(
    codes: Codes, gaps: Arrows, arrows: Arrows, sizes: list[int], weights: Array, rng: np.random.Generator
) -> None:
    """One sweep of Gibbs sampling over the gaps, with tables counted from the cases as they are filled
    now."""
    families = [[*arrows[:, v].nonzero()[0].tolist(), v] for v in range(len(sizes))]
    logs = []
    for family in families:
        shape = [sizes[v] for v in family]
        counts = (
            np.bincount(np.ravel_multi_index(tuple(codes[family]), shape), weights, np.prod(shape)).reshape(
                shape
            )
            + 0.5
        )
        logs.append(np.log(counts / counts.sum(axis=-1, keepdims=True)))
    for v, size in enumerate(sizes):
        rows, states = gaps[v].nonzero()[0], np.arange(size)[:, None]
        scores = rng.gumbel(size=(size, len(rows)))
        for child in (v, *arrows[v].nonzero()[0]):
            scores += logs[child][tuple(states if u == v else codes[u, rows] for u in families[child])]
        codes[v, rows] = scores.argmax(axis=0)
