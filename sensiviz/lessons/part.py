"""Which nodes to draw for a step, where a network is too large to read whole."""

from collections.abc import Iterable
from itertools import islice

import networkx as nx

from sensiviz.analysis.connection import connection
from sensiviz.network import Network

_ENOUGH = 10


def nodes_to_draw(network: Network, source: str, target: str, observed: Iterable[str]) -> tuple[str, ...]:
    """The two, a trail between them and the findings; then their neighbours, while there is room."""
    others = [name for name in observed if name not in (source, target)]
    trail = connection(network.graph, source, target, set(others)).trail if source != target else ()
    needed = dict.fromkeys([source, target, *trail, *others])
    around = (other for name in needed for other in nx.all_neighbors(network.graph, name))
    return tuple(islice(dict.fromkeys([*needed, *around]), max(_ENOUGH, len(needed))))
