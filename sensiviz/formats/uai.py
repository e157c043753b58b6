"""The UAI competition's format: counts, then each table's scope with the node last, then the tables.

Three writers depart from it. bn-pp puts the node first in the scope. pgmpy writes the whole table in reverse
order, so that its rows do not sum to 1. aGrUM reverses the parents, which only its comments give away.
"""

import re
from itertools import islice
from math import prod

from sensiviz.errors import FormatError, TooLarge
from sensiviz.formats.builder import NetworkBuilder, Variable
from sensiviz.formats.scanner import Span, quoted
from sensiviz.formats.tables import Laid, Table, are_turned
from sensiviz.limits import MAX_NODES, TOO_MANY_NODES

_COMMENT = re.compile(r"#[^\n]*")
_WORD = re.compile(r"\S+")
_NAMED_AHEAD = re.compile(r"^#[^\S\n]*([0-9]{1,6})[^\S\n]++([^{\n]++)\{([^}\n]*+)\}", re.MULTILINE)
_NAMED_BEHIND = re.compile(r"([^\S\n]*#[^\S\n]*)([^\n]*+)")
_AGRUM_GAP = "   # "


class _Words:
    def __init__(self, text: str, builder: NetworkBuilder) -> None:
        self.text = _COMMENT.sub(lambda comment: " " * len(comment[0]), text)
        self.builder = builder
        self.start = self.end = 0
        self._words = _WORD.finditer(self.text)

    def span(self, count: int, what: str) -> Span:
        words = list(islice(self._words, count))
        if len(words) < count:
            raise self.builder.error(
                f"Expected {what}, but the file ends. Was it cut short?", len(self.text.rstrip())
            )
        self.start, self.end = words[0].start(), words[-1].end()
        return Span(self.text[self.start : self.end], self.start)

    def count(self, what: str, least: int = 1, most: int = 10**9) -> int:
        word = self.span(1, what).text
        if not (word.isascii() and word.isdecimal() and len(word) < 11 and least <= int(word) <= most):
            limits = f", from {least} to {most:,}" * (most < 10**9)
            raise self.builder.error(f"Expected {what}{limits}, but found {quoted(word[:30])}.", self.start)
        return int(word)


def read_uai(text: str, builder: NetworkBuilder) -> None:
    words = _Words(text, builder)
    if words.span(1, "'BAYES'").text.upper() != "BAYES":
        raise builder.error(
            "This is a MARKOV network, which has no arrows. Sensiviz reads BAYES.", words.start
        )
    count = words.count("the number of nodes")
    if count > MAX_NODES:
        raise TooLarge(TOO_MANY_NODES)
    sizes = [words.count(f"the number of states of node {k}") for k in range(count)]
    if sum(sizes) > len(text):
        raise builder.error("These nodes need more numbers than the file has. Was it cut short?", words.start)
    scopes, positions, behind, agrum_gaps = [], [], [], True
    for k in range(words.count("the number of tables, one for each node", count, count)):
        length = words.count(f"the number of nodes in table {k}", most=count)
        positions.append(words.start)
        scopes.append([words.count(f"a node of table {k}", 0, count - 1) for _ in range(length)])
        match = _NAMED_BEHIND.match(text, words.end) if scopes[-1][-1] == k else None
        behind.append(match[2].strip() if match else "")
        agrum_gaps = agrum_gaps and bool(match and match[1] == _AGRUM_GAP)
    numbers = []
    for k, scope in enumerate(scopes):
        cells = prod(sizes[v] for v in scope[:64])
        if cells > len(text):
            raise builder.error(
                f"The table of node {scope[-1]} needs more numbers than the file has. Was it cut short?",
                positions[k],
            )
        words.count(f"the size of the table of node {scope[-1]}", cells, cells)
        numbers.append(
            builder.numbers(words.span(cells, f"{cells:,} numbers for node {scope[-1]}"), str(scope[-1]))
        )
        values = builder.exactly(cells, numbers[-1], f"The table of node {scope[-1]}", str(scope[-1]))
        numbers[-1] = numbers[-1]._replace(values=values)
    if extra := _WORD.search(words.text, words.end):
        raise builder.error(
            f"Expected the end of the file after the last table, but found {extra[0][:30]!r}.", extra.start()
        )

    named = all(behind) and len(set(behind)) == count and not any("|" in name for name in behind)
    by_agrum = named and (agrum_gaps or not any(re.search(r"[\s(]", name) for name in behind))
    variables = [
        Variable(behind[k] if by_agrum else str(k), positions[k], [str(s) for s in range(n)])
        for k, n in enumerate(sizes)
    ]
    for index, name, listed in _NAMED_AHEAD.findall(text):
        states = [state.strip() for state in listed.split(",")]
        if int(index) < count and len(states) == sizes[int(index)]:
            variables[int(index)].name, variables[int(index)].states = name.strip(), states
    for variable in variables:
        builder.add_variable(variable)

    node_first = len({scope[-1] for scope in scopes}) < count == len({scope[0] for scope in scopes})
    laid = [Laid(whole.values, sizes[scope[-1]], False) for scope, whole in zip(scopes, numbers, strict=True)]
    by_pgmpy = False if node_first else are_turned(laid)
    if not node_first and any(t.width == 1 and any(abs(p - 1) > 0.02 for p in t.values) for t in laid):
        raise FormatError(
            "This file has findings folded into its tables, as for a competition, so they are not "
            "probabilities. Open the network as it was before that."
        )
    if node_first:
        builder.note(
            "This file puts each node before its parents, as bn-pp does and UAI does not. It was read that "
            "way."
        )
    elif by_pgmpy:
        builder.note("This file has its tables in pgmpy's order, not UAI's, so it was read in pgmpy's.")
    elif by_agrum and max(map(len, scopes)) > 2:
        builder.note(
            "The comments in this file are aGrUM's, which writes the parents in the reverse of UAI's "
            "order. It was read that way."
        )
    elif named and not by_agrum and max(map(len, scopes)) > 2:
        builder.note(
            "The comments in this file may be aGrUM's, which writes the parents in reverse. Nothing decides "
            "that, so UAI's own order was used."
        )
    elif by_pgmpy is None and not by_agrum:
        builder.note(
            "These tables fit both UAI's order and pgmpy's. Nothing decides that, so UAI's was used."
        )
    for scope, position, whole in zip(scopes, positions, numbers, strict=True):
        node, *parents = (variables[v].name for v in (scope if node_first else [scope[-1], *scope[:-1]]))
        table = Table(node, parents, position, whole, node_slowest=bool(node_first or by_pgmpy))
        table.parents_reversed = by_pgmpy or by_agrum
        builder.add_table(table)
