"""What a page is to show. The parts that last from one answer to the next are apart, and are sent once."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from sensiviz.arguments import ReadOnly

Json = dict[str, Any]


class Part(NamedTuple):
    """What `make` gives is the same for as long as the `id` is."""

    id: str
    make: Callable[[], object]


class Update(NamedTuple):
    data: Json
    parts: Mapping[str, Part] = ReadOnly()

    def sent(self, held: Mapping[str, str] = ReadOnly()) -> Json:
        """For a browser that holds the parts of these ids."""
        new = {name: part.make() for name, part in self.parts.items() if held.get(name) != part.id}
        return self.data | new | {"parts": {name: part.id for name, part in self.parts.items()}}
