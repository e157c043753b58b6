"""The tree as its users see it."""

import operator
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import reduce
from numbers import Integral, Real
from typing import NoReturn

import numpy as np
import pandas as pd

from sensiviz.arguments import UNSET, ReadOnly, described, expect, limit
from sensiviz.errors import InvalidArgument, PrecisionLost
from sensiviz.evidence import gathered
from sensiviz.labelled import vector
from sensiviz.limits import MAX_LINK_CELLS
from sensiviz.network import Array, Network
from sensiviz.sensitivity import Sensitivity, centred, q_from_r
from sensiviz.tree import misq, precision, recover, simq, support
from sensiviz.tree.approximate import Approximation, certify, theorem_radius
from sensiviz.tree.build import build
from sensiviz.tree.groups import Group
from sensiviz.tree.links import Values
from sensiviz.tree.prior import Prior
from sensiviz.tree.run import NothingLeft, Run, call
from sensiviz.tree.shape import Shape
from sensiviz.tree.trace import Trace
from sensiviz.tree.truncate import truncate

_NONE: Mapping[str, str] = ReadOnly({})


@dataclass(frozen=True, eq=False, repr=False)
class SensitivityTree:
    """A network as distributions and R matrices, given `findings`. It never changes.

    Compound nodes go by their numbers, which index `groups`. A new finding on a node replaces an old one.
    An answer that rounding may have moved by 1e-9 is not given: `PrecisionLost` is raised instead.
    """

    findings: Mapping[str, str]
    _log_evidence: float = 0.0
    _values: Values = UNSET
    _prior: Prior = UNSET
    _exact: Prior = UNSET

    def __post_init__(self) -> None:
        if not isinstance(self._prior, Prior):
            raise InvalidArgument("A tree is not made directly. Use SensitivityTree.from_network(network).")

    @classmethod
    def from_network(
        cls,
        network: Network,
        groups: Iterable[Sequence[str]] | None = None,
        *,
        max_link_cells: int = MAX_LINK_CELLS,
    ) -> "SensitivityTree":
        """Group the nodes automatically, or as given, with each node that is not named on its own."""
        prior = build(
            expect(network, Network, "network").without_choices("The paper’s tree"),
            groups,
            limit(max_link_cells, "max_link_cells"),
        )
        return cls(_NONE, 0.0, prior.values, prior, prior)

    @property
    def network(self) -> Network:
        return self._shape.network

    @property
    def groups(self) -> list[Group]:
        """Each compound node's members."""
        return [node.members for node in self._shape.nodes]

    @property
    def links(self) -> list[tuple[int, int]]:
        return list(self._shape.links)

    def group(self, k: int) -> Group:
        return self._shape.nodes[self._known(k)].members

    def locate(self, node: str) -> int:
        """The compound node that a node belongs to."""
        return self._shape.locate(node)

    def path(self, start: int, end: int) -> list[int]:
        """The compound nodes from one to another."""
        return [self._known(start), *(k for _, k in self._shape.outward(start, [self._known(end)]))]

    def states(self, k: int) -> list[tuple[str, ...]]:
        """A compound node's states, as those of its members. The impossible are left out."""
        node = self._shape.nodes[self._known(k)]
        names = [self.network[member].states for member in node.members]
        return [tuple(map(operator.getitem, names, row)) for row in node.states.tolist()]

    def distribution(self, k: int) -> Array:
        """P_k, over `states(k)`."""
        return self._values.p[self._known(k)]

    def marginal(self, node: str) -> Array:
        return self.member(node, self._values.p[self.locate(node)])

    def member(self, node: str, p: Array) -> Array:
        """A node's distribution, from any distribution of its compound node."""
        members = self._shape.members_of(node)
        needs = f"Expected a distribution over the {members.shape[1]} states of its compound node"
        if isinstance(p, pd.Series) and not isinstance(p.index, pd.RangeIndex):
            raise InvalidArgument(f"{needs}, in their order and without labels.")
        p = vector(p, None, needs)
        if p.shape != members.shape[1:] or not (np.isfinite(p).all() and p.sum() > 0):
            raise InvalidArgument(f"{needs}.")
        marginal = members @ p
        return marginal / float(marginal.sum())

    def rank(self, i: int, j: int) -> int:
        """How many numbers a message between two neighbours has."""
        if (self._known(i), self._known(j)) not in self._values.r:
            raise InvalidArgument(f"Compound nodes {i!r} and {j!r} are not neighbours.")
        return len(self._values.r[i, j])

    def link(self, i: int, j: int) -> Sensitivity:
        """S_ij between neighbours, given the findings."""
        self.rank(i, j)
        p, r = self._values.p, self._values.r
        return Sensitivity.from_factors(q_from_r(r[j, i], p[i]), centred(r[i, j], p[j]))

    def chain(self, target: str, source: str) -> list[Sensitivity]:
        """The factors of `sensitivity`: out of the target's compound node, each link, into the source's."""
        path = self.path(self.locate(target), self.locate(source))
        out_of, into = (
            Sensitivity.from_conditional(self._shape.members_of(name) * (self._values.p[k] > 0))
            for name, k in [(target, path[0]), (source, path[-1])]
        )
        p = self._values.p[path[-1]]
        return [
            out_of.between(self.network[target].axis, None),
            *map(self.link, path, path[1:]),
            into.reversed(self.marginal(source), p).between(None, self.network[source].axis),
        ]

    def sensitivity(self, target: str, source: str) -> Sensitivity:
        """Lemma 1 along the path between any two nodes, given the findings."""
        return reduce(operator.matmul, self.chain(target, source))

    def table(self, node: str) -> Array:
        """A node's conditional table, recovered from the prior distributions and R matrices."""
        return recover.table(self._prior, self.network[node].name)

    def instantiate(self, node: str, state: str, *, trace: Trace | None = None) -> "SensitivityTree":
        """Figure 1: a new tree, with every distribution and R matrix given one more finding."""
        node, state, trace = self.network[node].name, self.network[node].state(state), _traced(trace)
        ((this, mask),) = self._shape.masks({node: state}).items()
        if self.findings.get(node, state) != state:
            others = {name: kept for name, kept in self.findings.items() if name != node}
            return self._bare(self._prior).given(others).instantiate(node, state, trace=trace)
        findings, run = {**self.findings, node: state}, Run(self._shape, self._values, trace)
        try:
            call(simq.instantiate(run, this, mask))
        except NothingLeft:
            self._refuse(findings)
        log_evidence = self._checked(run, findings, run.new_p)
        return replace(self, findings=ReadOnly(findings), _log_evidence=log_evidence, _values=run.result())

    def given(self, findings: Mapping[str, str], *, trace: Trace | None = None) -> "SensitivityTree":
        """Incremental instantiation: Figure 1 for each of these further findings in turn."""
        findings, trace = self._observations(findings), _traced(trace)
        try:
            return reduce(lambda tree, pair: tree.instantiate(*pair, trace=trace), findings.items(), self)
        except PrecisionLost:  # a later finding may make them impossible, which is the more useful news
            self._refuse({**self.findings, **findings})

    def query(self, node: str, findings: Mapping[str, str] = _NONE, *, trace: Trace | None = None) -> Array:
        """Figure 2: one node's distribution, given these findings as well as the tree's own."""
        findings, trace = self._observations(findings), _traced(trace)
        this, masks, merged = self.locate(node), self._shape.masks(findings), {**self.findings, **findings}
        if not self.findings.items() <= merged.items():
            return self._bare(self._prior).query(node, merged, trace=trace)
        run = Run(self._shape, self._values, trace)
        try:
            call(misq.query(run, this, masks))
        except NothingLeft:
            self._refuse(merged)
        self._checked(run, merged, {this: run.p(this)})
        return self.member(node, run.p(this))

    def approximate(
        self, node: str, findings: Mapping[str, str] = _NONE, epsilon: float = 0.01
    ) -> Approximation:
        """Theorem 1: `query` to a relative error under exp(ε) − 1, from the nearest findings alone."""
        if not (isinstance(epsilon, Real) and 1e-9 <= epsilon < 1):
            raise InvalidArgument(f"Epsilon must be at least 1e-9 and less than 1, not {described(epsilon)}.")
        node, epsilon = self.network[node].name, float(epsilon)
        prior, shape, findings = self._prior, self._shape, {**self.findings, **self._observations(findings)}
        masks = shape.masks(findings)
        visited = set()
        if prior.has_zeros or not all(mask.any() for mask in masks.values()):
            # Findings could clash however far away they are.
            support.refuse_if_impossible(shape, findings)
            visited = {k for link in shape.outward(min(masks, default=0), masks) for k in link}
        found = certify(prior, node, masks, epsilon)
        heard = {name: state for name, state in findings.items() if shape.home[name] in found.nodes}
        estimate = self._bare(prior).query(node, heard).clip(found.lower, found.upper)
        for k in np.flatnonzero(~found.narrow(epsilon)):  # only a true zero may stay unresolved
            state = self.network[node].states[k]
            if findings.get(node, state) == state and support.possible(shape, {**findings, node: state}):
                raise PrecisionLost(
                    f"{node}={state} is too unlikely for the tree to keep the relative error."
                )
            estimate[k] = 0.0
        radius = theorem_radius(prior, epsilon, len(findings))
        return Approximation(
            estimate,
            found.lower,
            found.upper,
            visited=len(visited | found.nodes),
            reach=found.reach,
            alpha=prior.alpha,
            eta=prior.eta,
            radius=radius,
            conditions_hold=prior.binary and radius is not None,
        )

    def truncated(self, rank: int) -> "SensitivityTree":
        """BN(r): the same priors and findings, with no link of a higher rank. See `error`."""
        if not isinstance(rank, Integral) or rank < 0:
            raise InvalidArgument(f"A rank must be a whole number, 0 or more, not {described(rank)}.")
        return self._bare(truncate(self._prior, min(int(rank), 2**31))).given(self.findings)

    def error(self, findings: Mapping[str, str] = _NONE) -> float:
        """The most that a probability, given these findings too, differs from the untruncated tree's."""
        findings = self._observations(findings)
        exact, ours = self._bare(self._exact).given({**self.findings, **findings}), self.given(findings)
        return max(float(np.abs(ours.marginal(name) - exact.marginal(name)).max()) for name in self.network)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, SensitivityTree):
            return NotImplemented
        mine, theirs = self._prior.values.r, other._prior.values.r
        return (
            (self.network, self.groups, self.findings) == (other.network, other.groups, other.findings)
            and mine.keys() == theirs.keys()
            and all(np.array_equal(mine[link], theirs[link]) for link in mine)
        )

    def __hash__(self) -> int:
        return hash((self.network, frozenset(self.findings)))

    def __repr__(self) -> str:
        return f"<SensitivityTree of {len(self._shape.nodes)} compound nodes given {dict(self.findings)!r}>"

    @property
    def _shape(self) -> Shape:
        return self._prior.shape

    def _bare(self, prior: Prior) -> "SensitivityTree":
        return SensitivityTree(_NONE, 0.0, prior.values, prior, self._exact)

    def _known(self, k: int) -> int:
        if not isinstance(k, Integral) or not 0 <= k < len(self._shape.nodes):
            raise InvalidArgument(
                f"Compound nodes go from 0 to {len(self._shape.nodes) - 1}, not to {described(k)}."
            )
        return int(k)

    def _observations(self, findings: object) -> dict[str, str]:
        pieces = gathered(self.network, findings, "findings")
        if others := [piece.text(name) for name, piece in pieces.items() if piece.kind != "observe"]:
            raise InvalidArgument(f"The tree takes observations only, and {others[0]} is not one. Use infer.")
        return {name: piece.states[0] for name, piece in pieces.items()}

    def _checked(self, run: Run, findings: Mapping[str, str], answers: Mapping[int, Array]) -> float:
        """log P(findings), if the run can be trusted."""
        log_evidence, masks = self._log_evidence + run.log_probability, self._shape.masks(findings)
        if not precision.agrees(self._prior, masks, answers, log_evidence):
            self._refuse(findings)
        return min(log_evidence, 0.0)

    def _refuse(self, findings: Mapping[str, str]) -> NoReturn:
        support.refuse_if_impossible(self._shape, findings)
        raise PrecisionLost(
            "The tree has lost precision: these findings are so unlikely that rounding in its additions "
            "could change the answer. The engine behind infer() and the Explore page multiplies instead, and "
            "stays exact."
        ) from None


def _traced(trace: Trace | None) -> Trace | None:
    return trace if trace is None else expect(trace, Trace, "trace")
