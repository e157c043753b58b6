"""How much memory a network takes, in cells of about 8 bytes."""

from sensiviz.network import Network

_CELLS_A_NODE = 1500  # what a node's own objects weigh
_COPIES_OF_A_TABLE = 12  # a compiled network holds each in several orders and products


def weight(network: Network) -> int:
    entries = sum(node.table.size for node in network.values())
    return _CELLS_A_NODE * len(network) + _COPIES_OF_A_TABLE * entries
