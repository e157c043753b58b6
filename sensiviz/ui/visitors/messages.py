"""What a visitor was last told."""

from collections.abc import Sequence
from typing import NamedTuple
from uuid import uuid4


class Message(NamedTuple):
    """The browser shows each `id` once."""

    id: str = ""
    text: str = ""
    is_refusal: bool = True


class Messages:
    def __init__(self) -> None:
        self.last = Message()

    def tell(self, text: str, refusal: bool = True) -> None:
        self.last = Message(uuid4().hex, text, refusal)

    def tell_faults(self, preface: str, faults: Sequence[str]) -> None:
        """The first few, if there are any."""
        if faults:
            more = f" There are {len(faults) - 3} more faults." * (len(faults) > 3)
            self.tell(f"{preface}{' '.join(faults[:3])}{more}")
