"""Beliefs about a decision network, in which every open decision follows its best policy.

>>> from sensiviz import Decision, Network, Node, Utility
>>> fault = Node("fault", ("yes", "no"), (), [0.2, 0.8])
>>> cost = Utility("cost", ("act", "fault"), [[-30, -30], [-100, 0]])
>>> infer(Network([fault, Decision("act", ("repair", "leave")), cost])).options("act").round(9).to_dict()
{'repair': -30.0, 'leave': -20.0}
"""

from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from sensiviz import engine
from sensiviz.arguments import ReadOnly, expect, limit
from sensiviz.choices import Decision, Utility
from sensiviz.decisions.diagram import Diagram, Policy
from sensiviz.decisions.policies import as_frame
from sensiviz.engine import Beliefs
from sensiviz.errors import InvalidArgument
from sensiviz.evidence import Evidence, Numbers, forced, gathered
from sensiviz.limits import MAX_CELLS
from sensiviz.network import Array, Network, Node

EXPECTED = "expected utility"


def infer(network: Network, *, max_cells: int = MAX_CELLS) -> Beliefs:
    """Compile a network and return its prior. Raises `TooLarge` before allocating more than `max_cells`."""
    if not (expect(network, Network, "network").decisions or network.utilities):
        return engine.infer(network, max_cells=max_cells)
    return DecisionBeliefs(Diagram(network, limit(max_cells, "max_cells")), {}, None)


def drawn(beliefs: Beliefs) -> Beliefs:
    """Ordinary beliefs for a picture, in which a utility is a `Gauge`. Any other beliefs are their own."""
    return beliefs.with_gauges if isinstance(beliefs, DecisionBeliefs) else beliefs


class TooEarly(InvalidArgument):
    """A finding on a `node` that an open decision affects."""

    def __init__(self, message: str, node: str = "") -> None:
        super().__init__(message)
        self.node = node


class Follower(Node):
    """A decision as an ordinary node, whose table is its policy."""

    role = "decision"


class Gauge(Node):
    """A utility as an ordinary node (Cooper 1988): its first state's probability is how far up its `scale` it
    is.
    """

    role = "utility"


class DecisionBeliefs(Beliefs):
    """What it inherits is about the network in which the open decisions follow their present policies."""

    diagram: Diagram
    policies: Mapping[str, Policy]
    _prior: "DecisionBeliefs"
    _compiled: dict[bool, Beliefs]
    _options: dict[str, list[float]]

    def __init__(
        self, diagram: Diagram, pieces: Mapping[str, Evidence], prior: "DecisionBeliefs | None"
    ) -> None:
        vars(self).update(
            evidence=ReadOnly(pieces),
            cut=frozenset(name for name, piece in pieces.items() if piece.kind == "intervene"),
            diagram=diagram,
            policies=diagram.solve(pieces, None if prior is None else prior.policies),
            _prior=prior or self,
            _compiled={},
            _options={},
        )

    @property
    def network(self) -> Network:
        return self.diagram.network

    @cached_property
    def expected_utility(self) -> float:
        if not self.network.utilities:
            return super().expected_utility
        return float(self.diagram.expect(self.evidence, self.policies)[1])

    def options(self, decision: str) -> "pd.Series[float]":
        node = self.decision(decision)
        if not self.network.utilities:
            raise InvalidArgument(
                "This network has no Utility node, so its options have no expected utility."
            )
        return pd.Series(self.option_values(node.name), index=list(node.states), name=node.name)

    def option_values(self, decision: str) -> list[float]:
        if decision not in self._options:
            taken = (self.taking(decision, state) for state in self.network[decision].states)
            found = [self.diagram.expect(each.evidence, each.policies) for each in taken]
            # Without weight, the findings rule the option out.
            self._options[decision] = [float(value) if weight else -np.inf for weight, value in found]
        return self._options[decision]

    def policy(self, decision: str) -> pd.DataFrame:
        node = self.decision(decision)
        if node.name in self.cut:
            raise InvalidArgument(f"{node.shown} has been taken, so it follows no policy. Retract it first.")
        known = [self.network[name] for name in self.diagram.parents[node.name]]
        return as_frame(self.policies[node.name], known, node)

    def decision(self, name: str) -> Node:
        if not isinstance(node := self.network[name], Decision):
            super().options(name)
        return node

    def taking(self, decision: str, option: str) -> "DecisionBeliefs":
        """Unlike `intervene`, it does not ask whether the findings are still possible."""
        return self.supposing({**self.evidence, decision: forced(self.network[decision], option)})

    def supposing(self, pieces: Mapping[str, Evidence]) -> "DecisionBeliefs":
        """`given`, for pieces that are known to be sound."""
        return DecisionBeliefs(self.diagram, pieces, self._prior)

    def given(self, evidence: "Mapping[str, object] | pd.Series[Any]") -> "DecisionBeliefs":
        pieces = gathered(self.network, evidence)
        for name in pieces.keys() & set(self.network.decisions):
            if not pieces[name].fixes:
                raise InvalidArgument(
                    f"{self.network[name].shown} is a decision. Take one of its options, or leave it open."
                )
            pieces[name] = replace(pieces[name], kind="intervene")
        self._refuse_if_affected(pieces)
        if not pieces:
            return self._prior
        self._prior.following.given(pieces)  # raises if they are impossible, which no policy can change
        return self.supposing(pieces)

    def shift(self, node: str, probabilities: Numbers) -> Beliefs:
        self.weigh(node, np.ones(len(self.network[node].states)))  # raises if it can take no such evidence
        return super().shift(node, probabilities)

    def __getitem__(self, node: str) -> "pd.Series[float]":
        if not isinstance(own := self.network[node], Utility):
            return super().__getitem__(node)
        value = self.diagram.expect(self.evidence, self.policies, (), (own.name,))[1]
        return pd.Series([float(value)], index=[EXPECTED], name=own.name)

    @cached_property
    def following(self) -> Beliefs:
        """Ordinary beliefs, about all but the utilities."""
        return self.compiled(False).given(self.evidence)

    @cached_property
    def with_gauges(self) -> Beliefs:
        return self.compiled(True).given(self.evidence)

    def compiled(self, has_gauges: bool) -> Beliefs:
        """The prior of the ordinary network that has the present policies."""
        prior = self._prior
        if prior is not self and all(
            np.array_equal(p.table, prior.policies[n].table) for n, p in self.policies.items()
        ):
            return prior.compiled(has_gauges)
        if has_gauges not in self._compiled:
            old, policies = self.network, {**prior.policies, **self.policies}
            nodes = [
                _gauge(n)
                if isinstance(n, Utility)
                else Follower(
                    n.name,
                    n.states,
                    self.diagram.parents[n.name],
                    policies[n.name].table,
                    n.label,
                    n.description,
                    n.titles,
                )
                if n.name in policies
                else n
                for n in old.values()
                if has_gauges or not isinstance(n, Utility)
            ]
            network = Network(nodes, old.name, old.description, old.source, old.notices, old.positions)
            self._compiled[has_gauges] = engine.infer(network, max_cells=self.diagram.max_cells)
        return self._compiled[has_gauges]

    @property
    def _model(self) -> Any:
        return self.following._model

    @property
    def _posterior(self) -> Any:
        return self.following._posterior

    def _with(self, node: str, piece: Evidence) -> Beliefs:
        return self.given({**self.evidence, self.network[node].name: piece})

    def _refuse_if_affected(self, pieces: Mapping[str, Evidence]) -> None:
        network, cut = self.network, {name for name, piece in pieces.items() if piece.kind == "intervene"}
        for decision in (name for name in network.decisions if name not in cut):
            below = self.diagram.below([decision], cut)
            if affected := [name for name in pieces if name in below]:
                first, later = network[decision].shown, network[affected[0]].shown
                raise TooEarly(
                    f"{later} is affected by the decision {first}, so nothing can be known of it while "
                    f"that is open. Take an option of {first} first, or remove the finding on {later}.",
                    affected[0],
                )

    def __reduce__(self) -> tuple[object, tuple[object, ...]]:
        return _rebuilt, (self.network, self.diagram.max_cells, self.evidence)


def _rebuilt(network: Network, max_cells: int, evidence: Mapping[str, Evidence]) -> Beliefs:
    return infer(network, max_cells=max_cells).given(evidence)


def _gauge(node: Utility) -> Gauge:
    low, high = node.bounds
    share: Array = ((node.table - low) / (high - low or 1)).clip(0, 1)
    gauge = Gauge(
        node.name,
        (EXPECTED, "rest"),
        node.parents,
        np.stack([share, 1 - share], -1),
        node.label,
        node.description,
    )
    vars(gauge)["scale"] = low, high - low
    return gauge
