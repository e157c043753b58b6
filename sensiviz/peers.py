"""Networks to and from pgmpy and pyAgrum. Neither is loaded, or needed, until one of these is called."""

import importlib
from collections.abc import Sequence
from typing import Any

import numpy as np

from sensiviz.arguments import described, expect
from sensiviz.errors import InvalidArgument, InvalidNetwork, SensivizError
from sensiviz.network import Network, Node
from sensiviz.wording import listed

_LONGEST_LABEL = 60


class _NotInstalled(SensivizError, ImportError):
    pass


def from_pgmpy(model: Any) -> Network:
    """From a `DiscreteBayesianNetwork`. Names and states that are not text become text."""
    models, factors = _library("pgmpy.models"), _library("pgmpy.factors.discrete")
    if not isinstance(model, models.DiscreteBayesianNetwork):
        raise InvalidArgument(f"`model` must be pgmpy's DiscreteBayesianNetwork, not {described(model)}.")
    cpds = {cpd.variable: cpd for cpd in model.get_cpds() if isinstance(cpd, factors.TabularCPD)}
    if bare := [repr(name) for name in model.nodes if name not in cpds]:
        raise InvalidNetwork(f"The model has no TabularCPD for {listed(bare)}. Fit it, or use add_cpds.")
    nodes = []
    for name in model.nodes:
        cpd = cpds[name]
        parents, table = cpd.variables[1:], np.moveaxis(np.array(cpd.values, dtype=float), 0, -1)
        if set(parents) != set(model.predecessors(name)):
            raise InvalidNetwork(
                f"The table of {name!r} does not have the parents that its arrows give it.", str(name)
            )
        for axis, parent in enumerate(parents):
            # Each table has its own list of a parent's states, which need not be in that parent's order.
            own, here = cpds[parent].state_names[parent], list(cpd.state_names[parent])
            if set(own) != set(here):
                raise InvalidNetwork(
                    f"The table of {name!r} gives {parent!r} the states {listed(_texts(here), 8)}, but "
                    "its own has "
                    f"{listed(_texts(own), 8)}. Give both the same state_names.",
                    str(name),
                )
            table = table.take([here.index(state) for state in own], axis)
        nodes.append(Node(str(name), _texts(cpd.state_names[name]), _texts(parents), table))
    return Network(nodes, str(model.name or ""))


def to_pgmpy(network: Network) -> Any:
    """A `DiscreteBayesianNetwork`. It has names, states and tables, and no labels or positions."""
    expect(network, Network, "network").without_choices("to_pgmpy")
    model, factors = _library("pgmpy.models").DiscreteBayesianNetwork(), _library("pgmpy.factors.discrete")
    model.name = network.name
    model.add_nodes_from(network.nodes)
    model.add_edges_from(list(network.graph.edges))
    for node in network.values():
        states = {name: list(network[name].states) for name in (node.name, *node.parents)}
        *sizes, size = node.table.shape
        columns = node.table.reshape(-1, size).T.copy()
        model.add_cpds(
            factors.TabularCPD(node.name, size, columns, [*node.parents] or None, sizes or None, states)
        )
    return model


def from_pyagrum(bn: Any) -> Network:
    """From a `BayesNet`. A variable's description becomes the node's label, if it is short."""
    if not isinstance(bn, _library("pyagrum").BayesNet):
        raise InvalidArgument(f"`bn` must be pyAgrum's BayesNet, not {described(bn)}.")
    nodes = []
    for number in sorted(bn.nodes()):
        variable, cpt = bn.variable(number), bn.cpt(number)
        name, about = variable.name(), variable.description()
        axes = cpt.names[::-1]  # its first variable runs fastest
        parents = [other for other in cpt.names if other != name]
        table = cpt.toarray().reshape([bn.variable(other).domainSize() for other in axes])
        table = table.transpose([axes.index(other) for other in (*parents, name)])
        words = (about, "") if len(about) <= _LONGEST_LABEL else ("", about)
        nodes.append(Node(name, variable.labels(), parents, table, *words))
    return Network(nodes, bn.propertyWithDefault("name", ""))


def to_pyagrum(network: Network) -> Any:
    """A `BayesNet`, with each node's label as its variable's description."""
    bn = (gum := _library("pyagrum")).BayesNet(
        expect(network, Network, "network").without_choices("to_pyagrum").name
    )
    for node in network.values():
        bn.add(gum.LabelizedVariable(node.name, node.label, list(node.states)))
    for node in network.values():
        for parent in node.parents:
            bn.addArc(parent, node.name)
        cpt, axes = bn.cpt(node.name), (*node.parents, node.name)
        cpt.fillWith(node.table.transpose([axes.index(name) for name in cpt.names[::-1]]).ravel().tolist())
    return bn


def _library(module: str) -> Any:
    try:
        return importlib.import_module(module)
    except ModuleNotFoundError as error:
        if (name := module.partition(".")[0]) != (error.name or "").partition(".")[0]:
            raise
        raise _NotInstalled(f"This needs {name}, which is not installed. Run: pip install {name}") from None


def _texts(values: Sequence[object]) -> list[str]:
    return [str(value) for value in values]
