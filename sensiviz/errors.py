"""Every error that Sensiviz raises on purpose. Each message names its cause and can be shown as it is."""

from collections.abc import Mapping, Sequence
from typing import Protocol

from sensiviz.wording import listed


class Piece(Protocol):
    """A piece of evidence, as far as a message needs it."""

    def text(self, label: str) -> str: ...


class SensivizError(Exception):
    """The base of all of them."""


class InvalidNetwork(SensivizError, ValueError):
    """Nodes that do not make a Bayesian network. `node` names the one at fault, if one is."""

    def __init__(self, message: str, node: str | None = None) -> None:
        super().__init__(message)
        self.node = node


class InvalidArgument(SensivizError, ValueError):
    """A value that a function cannot work with, such as groups that do not make a tree."""


class PrecisionLost(SensivizError, ArithmeticError):
    """Probabilities too small for the paper's tree, which adds and subtracts. `infer` has no such limit."""


class FormatError(SensivizError, ValueError):
    """A file that cannot be read as a network. `line` counts from 1, and is None for the whole file."""

    def __init__(self, message: str, line: int | None = None) -> None:
        super().__init__(message if line is None else f"Line {line}: {message}")
        self.line = line


class TooLarge(SensivizError):
    """A file or network past one of the limits."""


class ImpossibleEvidence(SensivizError, ValueError):
    """Evidence of probability zero. `findings` holds a set that clashes, with none to spare.

    Each of its values is an observed state, or else another kind of `Evidence`.
    """

    def __init__(self, findings: Mapping[str, str | Piece]) -> None:
        if not isinstance(findings, Mapping):
            raise InvalidArgument("ImpossibleEvidence takes the findings that clash, as a dict.")
        self.findings = dict(findings)
        super().__init__(self.findings)

    def __str__(self) -> str:
        found = self.findings.items()
        return cannot_be([f"{n}={piece}" if isinstance(piece, str) else piece.text(n) for n, piece in found])


class UnknownName(SensivizError, KeyError):
    """A node, state or sample that does not exist."""

    def __str__(self) -> str:
        return str(self.args[0])  # KeyError would put the message in quotes


def cannot_be(pieces: Sequence[str]) -> str:
    """The sentence for evidence that clashes."""
    if len(pieces) == 1:
        return f"{pieces[0]} is impossible: the network gives it probability zero."
    return f"{listed(pieces, most=12)} cannot {'both' if len(pieces) == 2 else 'all'} be true."
