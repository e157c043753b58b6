"""Search for the arrows with the best score: climb, then shake up one node at a time and climb again.

Hill climbing alone stops where early arrows point the wrong way. All choices go by the nodes' numbers, so the
result is the same in every run.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from sensiviz.cases.scores import Scores

Arrows = NDArray[np.bool_]
"""[parent, child]."""

_GAIN = 1e-6
_HUB = 4  # neighbours


class Search:
    """`required` arrows stay, and only `allowed` ones are added."""

    def __init__(self, scores: Scores, required: Arrows, allowed: Arrows) -> None:
        self._scores, self._required, self._allowed = scores, required, allowed

    def best(self, start: Arrows, stops: Callable[[float], bool]) -> Arrows:
        self._stops, self._share = stops, 0.0
        arrows, score = self._climb(start, self._allowed)
        for v in range(len(arrows)):
            self._share = (v + 1) / (len(arrows) + 1)
            for shaken, barred in self._shakes(arrows, v):
                found, better = self._climb(shaken, self._allowed & ~barred)
                if better > score + _GAIN:
                    arrows, score = self._climb(found, self._allowed)
                    break
        return arrows

    def _shakes(self, arrows: Arrows, v: int) -> list[tuple[Arrows, Arrows]]:
        """The node without its parents; without its children; and for a hub, with all its arrows leaving it.

        Each comes with the arrows that may not be added.
        """
        above, below = np.zeros_like(arrows), np.zeros_like(arrows)
        above[:, v], below[v] = arrows[:, v], arrows[v]
        shakes = [(arrows & ~gone, gone) for each in (above, below) if (gone := each & ~self._required).any()]
        if (near := arrows[v] | arrows[:, v]).sum() >= _HUB:
            above[:, v] = True
            shakes.append((arrows & ~(above | near) | self._required, above))
        return shakes

    def _climb(self, start: Arrows, allowed: Arrows) -> tuple[Arrows, float]:
        """By the best single addition, removal or reversal, until none gains."""
        arrows, count = start.copy(), len(start)
        own, gains, reach = np.zeros(count), np.zeros((count, count)), _reach(arrows)
        changed = list(range(count))
        while True:
            for v in changed:
                own[v], gains[:, v] = self._scores.around(v, tuple(arrows[:, v].nonzero()[0].tolist()))
            loose = arrows & ~self._required
            toggles = np.where(loose | (allowed & ~arrows & (reach.T == 0)), gains, -np.inf).round(7)
            turns = np.where(loose & allowed.T & (arrows @ reach == 0), gains + gains.T, -np.inf).round(7)
            is_turn = turns.max() > toggles.max()
            parent, child = divmod(int((moves := turns if is_turn else toggles).argmax()), count)
            if moves[parent, child] <= _GAIN or self._stops(self._share):
                return arrows, float(own.sum())
            arrows[parent, child] ^= True
            arrows[child, parent], changed = is_turn, [child, parent] if is_turn else [child]
            reach = _reach(arrows)


def _reach(arrows: Arrows) -> NDArray[np.float32]:
    """1 where a directed path leads from the row to the column."""
    reach, size = arrows.astype(np.float32), -1
    while size < (size := int(np.count_nonzero(reach))):
        reach = np.sign(reach + reach @ reach)
    return reach
