"""Exact inference on any network.

`plan` finds the cliques and `junction` roots them. `compile` lays out their tables, and `propagate` answers
a click. `sweep` is the general pass, for all that need not be as quick.
"""

from sensiviz.engine.beliefs import Beliefs, infer

__all__ = ["Beliefs", "infer"]
