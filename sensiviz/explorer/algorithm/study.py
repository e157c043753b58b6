"""One visitor's tree for one network, and where they are in an algorithm."""

from collections.abc import Hashable, Mapping, Sequence
from uuid import uuid4

from sensiviz.errors import InvalidArgument, PrecisionLost, TooLarge
from sensiviz.explorer.memo import Memo
from sensiviz.network import Network
from sensiviz.samples import sample
from sensiviz.tree import SensitivityTree

PAPER_GROUPS = (("asia",), ("tub",), ("either", "lung", "bronc"), ("xray",), ("smoke",), ("dysp",))


class Study:
    """`tree` is None if the network has none that fits, and then `refusal` says why."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self.is_asia = network is sample("asia")
        self.id = uuid4().hex
        self.tree: SensitivityTree | None = None
        self.refusal = ""
        self.algorithm = "simq"
        self.query = network.nodes[-1]
        self.source = network.nodes[0]
        self.epsilon = 0.01
        self.run: Hashable = None
        self.step = 0
        self.remember = Memo()
        try:
            self.regroup(PAPER_GROUPS if self.is_asia else None)
        except (TooLarge, PrecisionLost, InvalidArgument) as error:
            self.refusal = str(error).replace(" (max_link_cells= in Python)", "")

    def regroup(self, groups: Sequence[Sequence[str]] | None) -> None:
        """Build the tree anew. If that raises, the old one stays."""
        self.tree = SensitivityTree.from_network(self.network, groups)
        self.id = uuid4().hex
        self.remember = Memo()

    def example(self) -> Mapping[str, str]:
        """For a visitor with no findings: the paper's Example 2, or an unlikely state of the first node."""
        if self.is_asia:
            return {"asia": "yes", "xray": "yes"}
        assert self.tree is not None
        node = self.network[self.network.nodes[0]]
        p = self.tree.marginal(node.name)
        return {node.name: node.states[min(range(len(p)), key=lambda k: (p[k] < 1e-3, p[k]))]}
