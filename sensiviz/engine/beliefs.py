"""What a network believes, given some evidence."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from sensiviz import evidence as kinds
from sensiviz.arguments import UNSET, ReadOnly, expect, limit, several
from sensiviz.clash import clashing
from sensiviz.displays import MOST_STATES, html_table
from sensiviz.engine.maximum import most_probable
from sensiviz.engine.model import Model
from sensiviz.engine.posterior import Posterior
from sensiviz.engine.propagate import Changes
from sensiviz.engine.sweep import safe_sweep
from sensiviz.errors import ImpossibleEvidence, InvalidArgument, TooLarge
from sensiviz.evidence import Evidence, Numbers
from sensiviz.limits import MAX_CELLS
from sensiviz.network import Array, Network, Node
from sensiviz.sensitivity import Sensitivity
from sensiviz.wording import large, listed, percent

_RAREST = 1e-100  # given a rarer state, a joint distribution may have lost its precision
_MOST_JOINT = 100_000
_LOG_OF_HUGE = 300.0  # a zero entry can have a derivative beyond any float; this one can still be squared


def infer(network: Network, *, max_cells: int = MAX_CELLS) -> "Beliefs":
    """The prior of a network without decisions or utilities. `decisions.infer` takes any."""
    return _prior(Model(expect(network, Network, "network"), limit(max_cells, "max_cells")), frozenset())


def _rebuilt(network: Network, cells: int, evidence: Mapping[str, Evidence]) -> "Beliefs":
    """Beliefs travel to another process as their network and evidence, and are compiled again there."""
    return infer(network, max_cells=max(cells, MAX_CELLS)).given(evidence)


def _prior(model: Model, cut: frozenset[str]) -> "Beliefs":
    return Beliefs(ReadOnly({}), cut, model, model.prior(cut))


@dataclass(frozen=True, eq=False, repr=False)
class Beliefs:
    """Every node's distribution given the `evidence`. Interventions have `cut` some from their parents.

    It never changes: each method that adds or removes evidence returns new beliefs, or raises
    `ImpossibleEvidence`. A node has at most one piece, and a new one replaces it. Get the first from `infer`.
    """

    evidence: ReadOnly[str, Evidence]
    cut: frozenset[str] = frozenset()
    _model: Model = UNSET
    _posterior: Posterior = UNSET

    def __post_init__(self) -> None:
        if not isinstance(self._posterior, Posterior):
            raise InvalidArgument("Beliefs are not made directly. Get the first from infer(network).")

    @property
    def network(self) -> Network:
        return self._model.network

    @cached_property
    def findings(self) -> Mapping[str, str]:
        """The nodes that are plainly observed, and their states."""
        return ReadOnly({n: e.states[0] for n, e in self.evidence.items() if e.kind == "observe"})

    @cached_property
    def fixed(self) -> frozenset[str]:
        """The nodes that are held in one state: observed or forced."""
        return frozenset(name for name, piece in self.evidence.items() if piece.fixes)

    @property
    def log_evidence(self) -> float:
        """The logarithm of the evidence's probability."""
        # A cut node is compiled as a fair die and then observed. Being forced, its state costs nothing.
        refund = sum(math.log(len(self.network[name].states)) for name in self.cut)
        return min(self._posterior.log_probability + refund, 0.0) + _log_scale(self.evidence.values())

    @property
    def cells(self) -> int:
        """The size of the compiled tables, which is what a pass costs."""
        return self._model.cells

    @property
    def expected_utility(self) -> float:
        """The sum of the utilities that the best strategy can expect."""
        raise InvalidArgument("This network has no Utility node, so there is no expected utility.")

    def options(self, decision: str) -> "pd.Series[float]":
        """The expected utility of taking each option now, with every other open decision made at its best."""
        raise self._no_decision(decision)

    def policy(self, decision: str) -> pd.DataFrame:
        """The `best` option for each thing that may be known by then, and whether it is a `tie` of
        several.
        """
        raise self._no_decision(decision)

    def _no_decision(self, name: str) -> InvalidArgument:
        others = listed([*map(repr, self.network.decisions)])
        advice = f"The decisions are {others}." if others else "This network has none."
        return InvalidArgument(f"{self.network[name].name!r} is not a decision. {advice}")

    def __getitem__(self, node: str) -> "pd.Series[float]":
        """The node's distribution, indexed by state."""
        states = list(self.network[node].states)
        return pd.Series(self._marginal(node), index=states, name=self.network[node].name, copy=True)

    def marginals(self) -> dict[str, Array]:
        """Every node's distribution, as a read-only array in the order of its states."""
        return self._by_node(self._posterior.marginals)

    def observe(self, node: str, state: str) -> "Beliefs":
        """The node is seen to be in this state."""
        return self._with(node, kinds.observed(self.network[node], state))

    def exclude(self, node: str, states: Iterable[str]) -> "Beliefs":
        """These states are ruled out."""
        return self._with(node, kinds.excluded(self.network[node], states))

    def weigh(self, node: str, likelihood: Numbers) -> "Beliefs":
        """Something was seen that has this likelihood under each state. Only the ratios move anything."""
        return self._with(node, kinds.weighed(self.network[node], likelihood))

    def shift(self, node: str, probabilities: Numbers) -> "Beliefs":
        """What if the node's probabilities were these? It is kept as a likelihood, so it can move later."""
        base = self.retract(node)
        try:
            piece = kinds.shifted(self.network[node], probabilities, base._marginal(node))
        except ImpossibleEvidence as error:
            base.given({**base.evidence, **error.findings})  # raises, and names all that rules the state out
            raise
        return base._with(node, piece)

    def intervene(self, node: str, state: str) -> "Beliefs":
        """do(node = state): the arcs into the node are cut, and then all other evidence is applied."""
        return self._with(node, kinds.forced(self.network[node], state))

    def retract(self, node: str) -> "Beliefs":
        """These beliefs without the evidence on a node, if it has any."""
        name = self.network[node].name
        return self.given({other: piece for other, piece in self.evidence.items() if other != name})

    def given(self, evidence: "Mapping[str, object] | pd.Series[Any]") -> "Beliefs":
        """The same network's beliefs with exactly this evidence, in one pass however much there is.

        It is a dict or a row of a DataFrame. Each value is an observed state, a piece from the `evidence` of
        other beliefs, or missing.
        """
        pieces = kinds.gathered(self.network, evidence)
        cut = frozenset(name for name, piece in pieces.items() if piece.kind == "intervene")
        start = self if cut == self.cut and (pieces or not self.evidence) else _prior(self._model, cut)
        changes = {name: pieces.get(name) for name in {**start.evidence, **pieces}}
        return start._changed(
            pieces, self._numbered({n: e for n, e in changes.items() if e != start.evidence.get(n)})
        )

    def sensitivity(self, target: str, source: str) -> Sensitivity:
        """The sensitivity of `target` with respect to `source`, given the evidence.

        A state of the source that has probability zero gets a column of zeros.
        """
        ends = self.network[target], self.network[source]
        return self._sensitivity(ends[0].name, ends[1].name).between(ends[0].axis, ends[1].axis)

    def _sensitivity(self, target: str, source: str) -> Sensitivity:
        i, j = self._number(target), self._number(source)
        families = self._model.tree.families
        family = next((v for v in (i, j) if {i, j}.issubset(families[v])), None)
        p = self._marginal(source)
        if i == j or family is None or p[p > 0].min() < _RAREST:
            return Sensitivity.from_conditional(self._column(source)[self._model.spans[target]])
        joint = self._posterior.joint(family, (i, j))
        joint = joint if i < j else joint.T
        return Sensitivity.from_conditional(
            np.divide(joint, joint.sum(0), out=np.zeros(joint.shape), where=p > 0)
        )

    def conditionals(self, source: str) -> dict[str, Array]:
        """P(node | source) for every node: a column for each state of the source, zero if impossible."""
        return self._by_node(self._column(source))

    def joint(self, *nodes: str) -> "pd.Series[float]":
        """The joint distribution of these nodes, with one level of the index for each."""
        chosen = [self.network[name].with_states for given in nodes for name in several(given)]
        names, sizes = [node.name for node in chosen], [len(node.states) for node in chosen]
        if not names or len(set(names)) < len(names):
            raise InvalidArgument("A joint distribution needs one or more nodes, each named once.")
        if (count := math.prod(sizes)) > _MOST_JOINT:
            raise TooLarge(
                f"These nodes have {large(count)} combinations of states, and the limit is {_MOST_JOINT:,}."
            )

        def table(posterior: Posterior | None, k: int) -> Array:
            """By the chain rule, with a pass for each possible state of all but the last."""
            if posterior is None:
                return np.zeros(math.prod(sizes[k:]))
            p, v = posterior.marginals[self._model.spans[names[k]]], self._model.number[names[k]]
            if k + 1 == len(names):
                return p
            given = (posterior.updated({v: row}) if p @ row else None for row in np.eye(len(p)))
            return np.concatenate([share * table(each, k + 1) for share, each in zip(p, given, strict=True)])

        index = pd.MultiIndex.from_product([list(node.states) for node in chosen], names=names)
        flat = index if len(names) > 1 else index.get_level_values(0)
        return pd.Series(table(self._posterior, 0), index=flat, name="probability", copy=True)

    def most_probable(self) -> tuple[dict[str, str], float]:
        """The likeliest state of all nodes together, and the logarithm of its posterior probability."""
        posterior = self._posterior
        states, log_joint = most_probable(
            self._model.tree, posterior.state.compiled.tables, posterior.state.likelihoods
        )
        named = {node.name: node.states[states[v]] for v, node in enumerate(self._model.network.values())}
        return named, min(log_joint - posterior.log_probability, 0.0)

    def derivatives(self, event: Mapping[str, str] | None = None) -> dict[str, Array]:
        """∂P(event, evidence) / ∂entry for each table in use, over P(evidence). Rows are not rescaled."""
        model, posterior = self._model, self._posterior
        likelihoods = posterior.state.likelihoods
        for name, piece in kinds.gathered(self.network, {} if event is None else event, "event").items():
            v = self._number(name)
            likelihoods[v] = _scaled(piece) * likelihoods.get(v, 1.0)
        logs = safe_sweep(model.tree, posterior.state.compiled.tables, likelihoods).log_derivatives()
        return {
            node.name: np.exp(
                np.minimum(model.unsorted(node, logs[v]) - posterior.log_probability, _LOG_OF_HUGE)
            )
            for v, node in enumerate(model.network.values())
            if node.name not in self.cut and node.role == "chance" and len(node.states) > 1
        }

    def log_rests(
        self, tables: Mapping[str, Array], pieces: Mapping[str, Evidence]
    ) -> dict[str, Array] | None:
        """The rest of the network as each table sees it, with these tables and likelihoods in place of ours.

        A table times its rest is the joint distribution of its family. None if the pieces are impossible.
        """
        return self._model.log_rests(tables, {self._number(n): _scaled(e) for n, e in pieces.items()})

    @property
    def rests(self) -> dict[str, Array] | None:
        """`log_rests` for our own tables and evidence, worked out once."""
        # Not a `cached_property`, which in Python 3.11 would hold up all other beliefs meanwhile.
        if "_rests" not in vars(self):
            tables = {node.name: node.table for node in self.network.values()}
            pieces = {name: piece for name, piece in self.evidence.items() if name not in self.cut}
            vars(self)["_rests"] = self.log_rests(tables | self.forced_tables(tables), pieces)
        return vars(self)["_rests"]  # type: ignore[no-any-return]

    def forced_tables(self, tables: Mapping[str, Array]) -> dict[str, Array]:
        """Each intervention as a table that ignores its parents, in the shape of the one given."""
        return {n: np.broadcast_to(self.evidence[n].likelihood, tables[n].shape) for n in self.cut}

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Beliefs):
            return NotImplemented
        return self.network == other.network and self.evidence == other.evidence

    def __hash__(self) -> int:
        return hash((self.network, frozenset(self.evidence)))

    def __reduce__(self) -> tuple[object, tuple[object, ...]]:
        return _rebuilt, (self.network, self.cells, self.evidence)

    def __copy__(self) -> "Beliefs":
        return self

    def __deepcopy__(self, _: object) -> "Beliefs":
        return self

    def __iter__(self) -> Iterator[str]:
        return iter(self.network)

    def __repr__(self) -> str:
        return f"<Beliefs about {self.network!r} given {[e.text(n) for n, e in self.evidence.items()]}>"

    def _repr_html_(self) -> str:
        def row(node: Node) -> list[str]:
            shares = [
                f"{s} {percent(p)}" for s, p in zip(node.shown_states, self._marginal(node.name), strict=True)
            ]
            return [node.name, " · ".join(shares[:MOST_STATES] + ["…"] * (len(shares) > MOST_STATES))]

        network = self._model.network
        given = (
            f"given {kinds.evidence_text(network, self.evidence, 8)}" if self.evidence else "with no findings"
        )
        rows = map(row, network.values())
        return html_table(
            f"{network.name or 'A network'}, {given}", ["Node", "Probabilities"], rows, len(network)
        )

    def _number(self, node: str) -> int:
        return self._model.number[self.network[node].with_states.name]

    def _marginal(self, node: str) -> Array:
        return self._posterior.marginals[self._model.spans[self.network[node].with_states.name]]

    def _by_node(self, by_state: Array) -> dict[str, Array]:
        return {name: by_state[span] for name, span in self._model.spans.items()}

    def _column(self, source: str) -> Array:
        p = self._marginal(source)
        column = np.zeros((len(self._posterior.marginals), len(p)))
        for k in np.flatnonzero(p):
            after = self._posterior.updated({self._number(source): (np.arange(len(p)) == k) * 1.0})
            assert after is not None, "the state is possible"
            column[:, k] = after.marginals
        return column

    def _with(self, node: str, piece: Evidence) -> "Beliefs":
        node, pieces = self.network[node].name, self.evidence.copy()
        pieces[node] = piece
        if piece.kind == "intervene" or node in self.evidence:
            return self.given(pieces)
        return self._changed(pieces, {self._model.number[node]: _scaled(piece)})

    def _changed(self, pieces: dict[str, Evidence], changes: Changes) -> "Beliefs":
        """Beliefs with the same nodes cut, given `pieces`, which differ from our evidence by `changes`."""
        if not changes:
            return self
        posterior = self._posterior.updated(changes)
        if posterior is None:
            prior = self._model.prior(self.cut)
            clash = clashing(pieces, lambda some: prior.allows(self._numbered(some)))
            raise ImpossibleEvidence({n: e.states[0] if e.kind == "observe" else e for n, e in clash.items()})
        return Beliefs(ReadOnly(pieces), self.cut, self._model, posterior)

    def _numbered(self, pieces: Mapping[str, Evidence | None]) -> dict[int, Array | None]:
        return {self._model.number[name]: _scaled(piece) if piece else None for name, piece in pieces.items()}


def _scaled(piece: Evidence) -> Array:
    """The likelihood, with 1 as its largest entry."""
    largest = max(piece.likelihood)
    return np.array(piece.likelihood) if largest in (0, 1) else np.array(piece.likelihood) / largest


def _log_scale(pieces: Iterable[Evidence]) -> float:
    return sum(math.log(max(piece.likelihood)) for piece in pieces)
