"""Divide a network's nodes into groups that make a tree (section 3.1).

Two groups are neighbours if the moral graph joins a member of one to a member of the other. If that leaves
no loop, every group separates its neighbours from each other, which is what the three lemmas ask.
"""

from collections.abc import Iterable, Sequence
from itertools import combinations, pairwise
from math import prod

import networkx as nx
from networkx.utils import UnionFind

from sensiviz.arguments import described, several
from sensiviz.errors import InvalidArgument
from sensiviz.network import Network

Group = tuple[str, ...]
Moral = dict[str, dict[str, None]]  # each node's neighbours, in a fixed order

_SEARCH_EFFORT = 30_000  # nodes visited, over all the roots that are tried


def moral_graph(network: Network) -> Moral:
    """Each node joined to its parents, and those to each other."""
    moral: Moral = {name: {} for name in network}
    for name in network:
        for a, b in combinations((*network[name].parents, name), 2):
            moral[a][b] = moral[b][a] = None
    return moral


def given_groups(network: Network, groups: Iterable[Sequence[str]]) -> list[Group]:
    """The user's groups, and one of its own for each node that they leave out."""
    found: dict[str, Group] = {}
    for group in sorted(groups, key=repr) if isinstance(groups, set | frozenset) else several(groups):
        if isinstance(group, str) or not isinstance(group, Iterable):
            raise InvalidArgument(f"Each group must be a sequence of node names, not {described(group)}.")
        members = tuple(network[name].name for name in several(group))
        if isinstance(group, set | frozenset):
            members = tuple(sorted(members, key=network.nodes.index))
        for name in members:
            if name in found:
                raise InvalidArgument(
                    f"{network[name].label} is in the groups twice, but they may not overlap."
                )
            found[name] = members
    return [*dict.fromkeys(found.values()), *((name,) for name in network if name not in found)]


def automatic_groups(network: Network, moral: Moral) -> list[Group]:
    """For each connected part, the breadth-first layers from the root that keeps them smallest."""
    size = {name: len(network[name].states) for name in network}
    place = {name: k for k, name in enumerate(network)}

    def cost(groups: list[list[str]]) -> tuple[int, int]:
        states = [prod(size[name] for name in group) for group in groups]
        return max(states), sum(states)

    groups: list[Group] = []
    seen: set[str] = set()
    for start in network:
        if start in seen:
            continue
        part = [name for layer in _layers(moral, start) for name in layer]
        seen.update(part)
        if sum(len(moral[name]) for name in part) == 2 * (len(part) - 1):  # a tree already
            groups += [(name,) for name in part]
            continue
        roots = part[:: 1 + len(part) * max(len(part), len(network) // 10) // _SEARCH_EFFORT]
        best = min((_split_layers(moral, root) for root in roots), key=cost)
        groups += [tuple(sorted(group, key=place.__getitem__)) for group in best]
    return sorted(groups, key=lambda group: place[group[0]])


def _layers(moral: Moral, root: str) -> list[list[str]]:
    layers, seen = [[root]], {root}
    while layer := list(dict.fromkeys(b for a in layers[-1] for b in moral[a] if b not in seen)):
        layers.append(layer)
        seen.update(layer)
    return layers


def _split_layers(moral: Moral, root: str) -> list[list[str]]:
    """Nodes of one layer stay together only if a path joins them without coming nearer to the root."""
    joined: UnionFind[str] = UnionFind()
    deep: set[str] = set()
    groups: list[list[str]] = []
    for layer in reversed(_layers(moral, root)):
        deep.update(layer)
        for name in layer:
            joined.union(name, *(other for other in moral[name] if other in deep))
        parts: dict[str, list[str]] = {}
        for name in layer:
            parts.setdefault(joined[name], []).append(name)
        groups += parts.values()
    return groups


def tree_of(network: Network, moral: Moral, groups: Sequence[Group]) -> "nx.Graph[int]":
    """The tree over the groups' numbers. Unconnected parts are joined by links that will have rank zero."""
    home = {name: k for k, group in enumerate(groups) for name in group}
    tree: nx.Graph[int] = nx.empty_graph(len(groups))
    tree.add_edges_from((home[a], home[b]) for a in moral for b in moral[a] if home[a] < home[b])
    tree.add_edges_from(list(pairwise(sorted(map(min, nx.connected_components(tree))))))
    if tree.number_of_edges() >= len(groups):
        loop = min(nx.cycle_basis(tree), key=len)
        names = [group_label(network, groups[k]) for k in [*loop, loop[0]]]
        raise InvalidArgument(
            f"These groups do not make a tree. They leave the loop {' – '.join(names)}, where a dash is an "
            "arc or a shared child. Put some of its nodes in one group."
        )
    return tree


def group_label(network: Network, group: Group) -> str:
    labels = [network[name].label for name in group]
    return labels[0] if len(group) == 1 else f"{{{', '.join(labels)}}}"
