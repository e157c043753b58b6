"""What follows from likelihoods on numbered variables. It chooses between the quick pass and the general."""

import math

import numpy as np

from sensiviz.engine.arithmetic import LOGARITHMIC, POSSIBLE
from sensiviz.engine.propagate import Changes, State
from sensiviz.engine.sweep import SAFE, Sweep, safe_sweep
from sensiviz.network import Array


class Posterior:
    """`marginals` has every variable's distribution, end to end. It never changes once made."""

    __slots__ = ("_families", "log_probability", "marginals", "state")

    def __init__(self, state: State, before: State | None = None) -> None:
        self.state = state
        self._families: dict[int, Array] | None = None
        if state.probability > SAFE:
            self.log_probability, self.marginals = math.log(state.probability), state.outward(before)
        else:
            sweep = Sweep(state.compiled.tree, state.compiled.tables, state.likelihoods, LOGARITHMIC)
            self.log_probability, self._families = sweep.total, sweep.posteriors()
            sums = [self.joint(v, (v,)) for v in range(len(self._families))]
            self.marginals = np.concatenate([p / p.sum() for p in sums])
        self.marginals.setflags(write=False)

    def updated(self, changes: Changes) -> "Posterior | None":
        """With these changes, or None if the evidence is then impossible."""
        state = self.state.inward(changes)
        return Posterior(state, self.state) if _is_possible(state) else None

    def allows(self, changes: Changes) -> bool:
        """Whether `updated` would succeed, from the inward pass alone."""
        return _is_possible(self.state.inward(changes))

    def joint(self, family: int, variables: tuple[int, ...]) -> Array:
        """The distribution of some of a family's variables, in sorted order. One pass serves all families."""
        compiled = self.state.compiled
        if self._families is None:
            self._families = safe_sweep(compiled.tree, compiled.tables, self.state.likelihoods).posteriors()
        scope = compiled.tree.families[family]
        others = tuple(k for k, v in enumerate(scope) if v not in variables)
        return np.asarray(self._families[family].sum(axis=others))


def _is_possible(state: State) -> bool:
    """A probability of zero may be one that underflowed, so then we ask again in zeros and ones."""
    compiled = state.compiled
    return (
        state.probability > 0 or Sweep(compiled.tree, compiled.tables, state.likelihoods, POSSIBLE).total > 0
    )
