"""The state whose probability a question is about."""

from sensiviz.arguments import expect
from sensiviz.engine import Beliefs


def aim(beliefs: Beliefs, target: str, state: str | None) -> tuple[str, int]:
    """The target's name, and the state's place among its states: by default the first."""
    node = expect(beliefs, Beliefs, "beliefs").network[target].with_states
    return node.name, 0 if state is None else node.index(state)
