"""Collect what a reader finds, in any order, and make a checked network of it.

Each piece comes with its position in the file, so that a fault found later can still name its line.
"""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from math import prod
from typing import NamedTuple

from sensiviz.choices import Decision, Utility
from sensiviz.errors import FormatError, InvalidNetwork, TooLarge
from sensiviz.formats.report import Report
from sensiviz.formats.splitting import Names, groupings, readings
from sensiviz.formats.tables import Laid, Table, TableMaker, are_turned
from sensiviz.limits import HOW_TO_RAISE_CELLS, MAX_NODES, MAX_PARENTS, TOO_MANY_NODES
from sensiviz.naming import suggestion
from sensiviz.network import Network, Node


@dataclass
class Variable:
    """`titles` has one for each state, or fewer. If the file gives a count of states that its list does not
    plainly have, `miscounted` has that count and the list as written. `is_bare` says that only spaces
    part them.
    """

    name: str
    position: int
    states: list[str] = field(default_factory=list)
    label: str = ""
    description: str = ""
    place: tuple[float, float] | None = None
    titles: list[str] = field(default_factory=list)
    miscounted: tuple[int, str] | None = None
    is_bare: bool = False
    role: str = "chance"


class Limits(NamedTuple):
    """Where the network is wanted for inference, `vet` may refuse it by its nodes' sizes and parents, and by
    `max_cells`, before any table is made.
    """

    max_cells: int
    vet: Callable[[Mapping[str, int], Mapping[str, Sequence[str]], int], None] | None = None


class NetworkBuilder(Report):
    """A reader sets `is_whole` if it knows that the file was not cut short. A node may then lack a table."""

    def __init__(self, line: Callable[[int], int], limits: Limits, name: str, notices: list[str]) -> None:
        self.name, self.description, self.source = name, "", ""
        super().__init__(line, notices)
        self._max_cells, self._vet = limits
        self._variables: dict[str, Variable] = {}
        self._found: list[Table] = []
        self.is_whole = False

    def declares_any(self) -> bool:
        return bool(self._variables)

    def lacks_only_early_tables(self) -> bool:
        """Whether the tables that are missing would have come before others, both in the order of the nodes
        and with parents first. Then no cut took them.
        """
        place = {name: k for k, name in enumerate(self._variables)}
        given = [place.get(table.node, -1) for table in self._found]
        parents = {parent for table in self._found for parent in table.parents}
        missing = place.keys() - {table.node for table in self._found}
        return given == sorted(given) and all(name in parents and place[name] < given[-1] for name in missing)

    def add_variable(self, variable: Variable) -> None:
        if variable.role == "utility":  # its table is read as that of a node with one state
            variable.states, variable.titles = ["utility"], []
        if not variable.name or not all(variable.states):
            what = f"A state of {variable.name!r}" if variable.name else "A node"
            raise self.error(f"{what} has no name.", variable.position)
        if variable.name in self._variables:
            raise self.error(f"Node {variable.name!r} is declared twice.", variable.position)
        if not variable.states:
            raise self.error(f"Node {variable.name!r} has no states.", variable.position)
        if len(self._variables) == MAX_NODES:
            raise TooLarge(TOO_MANY_NODES)
        self._variables[variable.name] = variable

    def add_table(self, table: Table) -> None:
        self._found.append(table)

    def build(self) -> Network:
        if not self._variables:
            raise FormatError("The file declares no nodes.")
        tables = self._tables()
        for variable in self._variables.values():
            self._settle_states(variable, tables)
        shapes = {name: self._shape(table.node, table.parents) for name, table in tables.items()}
        if (cells := sum(map(prod, shapes.values()))) > self._max_cells:
            largest = max(shapes, key=lambda name: prod(shapes[name]))
            raise TooLarge(
                f"The file's tables have {cells:,} cells, most of all that of {largest!r}, and the limit is "
                f"{self._max_cells:,}. {HOW_TO_RAISE_CELLS}"
            )
        if self._vet and all(variable.role == "chance" for variable in self._variables.values()):
            sizes = {name: shape[-1] for name, shape in shapes.items()}
            self._vet(sizes, {name: table.parents for name, table in tables.items()}, self._max_cells)
        self._settle_order(
            [
                table
                for table in tables.values()
                if table.order_in_doubt and table.parents and self._variables[table.node].role == "chance"
            ]
        )
        try:
            maker, nodes = (
                TableMaker({name: v.states for name, v in self._variables.items()}, self),
                list[Node](),
            )
            for name, v in self._variables.items():
                table, about = tables[name], (v.label, v.description)
                if v.role == "decision":
                    nodes.append(Decision(name, v.states, table.parents, *about, _titles(v)))
                elif v.role == "utility":
                    nodes.append(Utility(name, table.parents, maker.utilities(table, shapes[name]), *about))
                else:
                    nodes.append(
                        Node(
                            name,
                            v.states,
                            table.parents,
                            maker.array(table, shapes[name]),
                            *about,
                            _titles(v),
                        )
                    )
            places = {name: v.place for name, v in self._variables.items() if v.place}
            placed = (
                len(set(places.values())) > 1 or len(places) == 1
            )  # some writers put every node at (0, 0)
            return Network(
                nodes, self.name, self.description, self.source, self.notices, places if placed else {}
            )
        except InvalidNetwork as error:
            line = self.line(tables[error.node].position) if error.node else None
            raise FormatError(str(error), line) from None

    def _shape(self, node: str, parents: list[str]) -> tuple[int, ...]:
        return tuple(len(self._variables[name].states) for name in (*parents, node))

    def _tables(self) -> dict[str, Table]:
        """One for each node, with its names as they were declared."""
        known, tables = Names(self._variables), dict[str, Table]()
        may_join = any(" " in name or "," in name for name in self._variables)
        for table in self._found:
            if may_join or not all(map(known.place.__contains__, (table.node, *table.parents))):
                self._settle_family(table, known)
            earlier = tables.get(table.node)
            if earlier and not (earlier.is_empty and table.is_empty and earlier.parents == table.parents):
                raise self.error(f"Node {table.node!r} has a second table.", table.position)
            if len(table.parents) > MAX_PARENTS:
                raise TooLarge(f"Node {table.node!r} has more than the limit of {MAX_PARENTS} parents.")
            tables[table.node] = table
        for name, variable in self._variables.items():
            if name not in tables and not self.is_whole:
                raise self.error(
                    f"Node {name!r} has no table. Was the file cut short? If not, give it one.",
                    variable.position,
                )
            tables.setdefault(name, Table(name, [], variable.position))
        return tables

    def _settle_family(self, table: Table, known: Names) -> None:
        """Of several ways to cut the list of parents, the table's size picks one."""
        written = [table.node, *table.parents]
        found = [written] if all(name in known.place for name in written) else []
        if table.is_loose or not found:
            node = known.one(table.node)
            found += [[node, *rest] for rest in readings(table.parents, known) if node]
            found += readings(written, known) if table.is_loose else []
        found = [list(names) for names in dict.fromkeys(map(tuple, found)) if 0 < len({*names}) == len(names)]
        if not found:
            if (name := next((name for name in written if known.one(name) is None), None)) is None:
                return
            role = "There is a table for" if name == table.node else f"Node {table.node!r} has the parent"
            raise self.error(
                f"{role} {name[:80]!r}, which is not declared. {suggestion(name, self._variables)}",
                table.position,
            )
        if len(found) > 1:
            size = sum(len(n.values) for n in (table.whole, *(row for _, row in table.rows)) if n)
            found = [names for names in found if prod(self._shape(names[0], names[1:])) == size] or found[:1]
        table.node, *table.parents = found[0]
        if len(found) > 1:
            self.mention(
                "Where a list of parents can be read in two ways, the shortest names were used", table.node
            )

    def _settle_states(self, variable: Variable, tables: dict[str, Table]) -> None:
        """If the node's own table bears its count out, the labels of its children's rows tell the split."""
        name, own = variable.name, tables[variable.name]
        if variable.miscounted:
            count, written = variable.miscounted
            row = own.rows[0][1] if own.rows else own.default or (None if own.parents else own.whole)
            if row and len(row.values) == count and 0 < count < len(variable.states):
                variable.states = self._by_row_labels(variable, written, count, tables)
            else:
                self.mention(
                    "Where a node declares one number of states and lists another, the list was used", name
                )
        if (
            variable.is_bare
            and own.whole
            and not own.parents
            and 0 < len(own.whole.values) < len(variable.states)
        ):
            raise self.error(
                f"Node {name!r} lists {len(variable.states)} words as states, and its table has "
                f"{len(own.whole.values)} numbers. Put any state that has a space in quotes.",
                variable.position,
            )
        if len(set(variable.states)) < len(variable.states):
            twice = Counter(variable.states).most_common(1)[0][0]
            raise self.error(f"Node {name!r} lists the state {twice!r} twice.", variable.position)

    def _by_row_labels(
        self, variable: Variable, written: str, count: int, tables: dict[str, Table]
    ) -> list[str]:
        children = [table for table in tables.values() if variable.name in table.parents and table.rows]

        def fits(states: list[str], table: Table) -> bool:
            known = [
                Names(states if p == variable.name else self._variables[p].states) for p in table.parents
            ]
            return all(readings(key, known) for key, _ in table.rows[:50])

        found = [states for states in groupings(written, count) if all(fits(states, t) for t in children[:3])]
        if len(found) != 1 or not all(found[0]):
            raise self.error(
                f"Node {variable.name!r} has {count} states, but nothing tells which of the commas and "
                "spaces "
                "in its list stand between them. Put each state in quotes.",
                variable.position,
            )
        return found[0]

    def _settle_order(self, tables: list[Table]) -> None:
        laid = (
            Laid(table.whole.values, len(self._variables[table.node].states), table.node_slowest)
            for table in tables
            if table.whole
        )
        if are_turned(laid):
            self.note(
                "The tables in this file are transposed: only their columns sum to 1. It was read that way, "
                "with the parents in the order given."
            )
            for table in tables:
                table.node_slowest = not table.node_slowest


def _titles(variable: Variable) -> dict[str, str] | None:
    """None unless they tell the states apart."""
    if not any(variable.titles):
        return None
    titles = {state: title for state, title in zip(variable.states, variable.titles, strict=False) if title}
    return titles if len({titles.get(s, s) for s in variable.states}) == len(variable.states) else None
