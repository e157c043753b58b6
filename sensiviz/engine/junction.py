"""A plan as one rooted tree, which all `Beliefs` about a network share. It has no probabilities.

A pass pays a few NumPy calls for each level of the tree. So the root is its centre, and small neighbouring
cliques are merged. Parts of the network with no arc between them are joined by an empty separator.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from math import prod

from sensiviz.engine.contraction import Contraction, Scope
from sensiviz.engine.plan import Plan

_MERGED_CELLS = 256
_SPARED_CELLS = 5000


@dataclass(frozen=True, eq=False)
class Clique:
    """It multiplies the tables of its `families`, a likelihood for each of its `residents`, and a message
    from each of its `children`: its operands, in that order, with these `scopes`. Summing the residents
    out leaves its own message, over the `separator`.
    """

    variables: Scope
    separator: Scope
    families: tuple[int, ...]
    residents: tuple[int, ...]
    children: tuple[int, ...]
    scopes: tuple[Scope, ...]
    contraction: Contraction

    @property
    def inlets(self) -> range:
        """The operands that evidence can change."""
        return range(len(self.families), len(self.scopes))

    @property
    def messages(self) -> range:
        """The operands that come from children."""
        return range(len(self.scopes) - len(self.children), len(self.scopes))


class JunctionTree:
    """Cliques level by level from the root. `homes` and `above` give the clique and the operand at which a
    variable's likelihood, and a clique's message, enter.
    """

    def __init__(self, plan: Plan, sizes: Sequence[int], families: Sequence[Scope]) -> None:
        self.sizes = tuple(sizes)
        self.families = tuple(families)
        cliques, below = [set(clique) for clique in plan.cliques], _rooted(plan)
        *others, root = below.pop()
        below[root] = others + below[root]
        _spare(cliques, below, sizes)
        members, parents = _merged(cliques, below, root, sizes)
        held = _assigned(members, families)
        children: list[list[int]] = [[] for _ in members]
        self.depths = [0]
        for c in range(1, len(members)):
            children[parents[c]].append(c)
            self.depths.append(self.depths[parents[c]] + 1)

        built: dict[int, Clique] = {}
        for c in reversed(range(len(members))):
            tables, messages = [families[v] for v in held[c]], [built[k].separator for k in children[c]]
            variables = sorted(set[int]().union(*tables, *messages))
            separator = tuple(v for v in variables if c and v in members[parents[c]])
            residents = tuple(v for v in variables if v not in separator)
            scopes = (*tables, *((v,) for v in residents), *messages)
            contraction = Contraction(sizes, scopes, separator)
            built[c] = Clique(
                tuple(variables),
                separator,
                tuple(held[c]),
                residents,
                tuple(children[c]),
                scopes,
                contraction,
            )
        self.cliques = [built[c] for c in range(len(members))]

        self.homes: dict[int, tuple[int, int]] = {}
        self.above: dict[int, tuple[int, int]] = {}
        for c, clique in enumerate(self.cliques):
            self.homes.update((v, (c, k)) for v, k in zip(clique.residents, clique.inlets, strict=False))
            self.above.update((b, (c, k)) for b, k in zip(clique.children, clique.messages, strict=True))

    def shape(self, scope: Scope) -> tuple[int, ...]:
        return tuple(map(self.sizes.__getitem__, scope))


def _rooted(plan: Plan) -> list[list[int]]:
    """Each clique's children, and last the roots: the centres of the plan's trees."""
    around: list[list[int]] = [[] for _ in plan.cliques]
    for a, b in plan.links:
        around[a].append(b)
        around[b].append(a)
    below: list[list[int]] = [[] for _ in range(len(around) + 1)]
    left = [len(neighbours) for neighbours in around]
    leaves = [c for c, count in enumerate(left) if count <= 1]
    gone = set()
    for c in leaves:  # peeling leaves ends at the centre, and puts each clique's tallest child last
        gone.add(c)
        parent = next((other for other in around[c] if other not in gone), -1)
        below[parent].append(c)
        if parent >= 0:
            left[parent] -= 1
            if left[parent] == 1:
                leaves.append(parent)
    return below


def _spare(cliques: list[set[int]], below: list[list[int]], sizes: Sequence[int]) -> None:
    """Spare large cliques some sums: a separator that holds others becomes a clique, and they hang on it."""
    for c, variables in enumerate(cliques):
        if prod(sizes[v] for v in variables) > _SPARED_CELLS:
            separators = {k: frozenset(cliques[k] & variables) for k in below[c]}
            cells = {separator: prod(sizes[v] for v in separator) for separator in separators.values()}
            proper = [s for s in sorted(cells, key=cells.__getitem__) if s != variables]
            widest = [s for s in proper if not any(s < other for other in proper)]
            host = {s: next((wide for wide in widest if s <= wide), s) for s in cells}
            groups: dict[frozenset[int], list[int]] = {}
            for k, separator in separators.items():
                groups.setdefault(host[separator], []).append(k)
            below[c] = []
            for wide, group in groups.items():
                if all(separators[k] == wide for k in group):
                    below[c] += group
                else:
                    below[c].append(len(cliques))
                    cliques.append(set(wide))
                    below.append(group)


def _merged(
    cliques: list[set[int]], below: list[list[int]], root: int, sizes: Sequence[int]
) -> tuple[list[set[int]], list[int]]:
    """The variables and the parent of each clique, breadth first, with small ones merged into the parent."""
    members, parents, tops = [], [-1], [root]
    for c, top in enumerate(tops):
        variables, candidates = set(cliques[top]), below[top][::-1]
        cells = prod(sizes[v] for v in variables)
        for child in candidates:
            grown = cells * prod(max(sizes[v], 2) for v in cliques[child] if v not in variables)
            if grown <= _MERGED_CELLS:
                cells = grown
                variables.update(cliques[child])
                candidates.extend(below[child][::-1])
            else:
                tops.append(child)
                parents.append(c)
        members.append(variables)
    return members, parents


def _assigned(members: list[set[int]], families: Sequence[Scope]) -> list[list[int]]:
    """The families of each clique. Each goes to the deepest that can hold it."""
    holders: dict[int, list[int]] = {}
    for c in reversed(range(len(members))):
        for v in members[c]:
            holders.setdefault(v, []).append(c)
    held: list[list[int]] = [[] for _ in members]
    for v, family in enumerate(families):
        candidates = min((holders[u] for u in family), key=len)
        held[next(c for c in candidates if members[c].issuperset(family))].append(v)
    return held
