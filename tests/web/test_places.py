"""Where a flow's number and a tooltip go."""

import numpy as np

from tests import node

PLACE = """([cards, lines]) => {
  const room = new js.Room(cards, lines);
  const labels = lines.map((line) => room.place(line, true, 0.5, [[60, 16], [30, 16]])?.label)
    .filter(Boolean);
  const boxes = [...labels, ...cards];
  return [labels.length, labels.some((a) => boxes.some((b) => a !== b && js.overlap(a, b)))];
}"""


def test_numbers_cover_neither_cards_nor_each_other():
    def case(rng):
        cards = [{"centre": rng.uniform(0, 500, 2).tolist(), "size": [120, 60]} for _ in range(6)]
        return cards, [np.linspace(*rng.uniform(0, 500, (2, 2)), 40).tolist() for _ in range(12)]

    counts, overlaps = zip(
        *node.run("canvas/spots.js", PLACE, [case(np.random.default_rng(k)) for k in range(30)]), strict=True
    )
    assert (any(overlaps), np.mean(counts) > 9) == (False, True)


def test_a_tooltip_stays_in_bounds_and_off_what_matters():
    anchor, bounds = {"centre": [50, 50], "size": [80, 40]}, {"centre": [300, 200], "size": [600, 400]}
    others = [{"box": {"centre": [200, 50], "size": [200, 100]}, "weight": 10}]
    ((x, y),) = node.run(
        "canvas/spots.js", "(given) => js.beside(...given)", [[[100, 60], anchor, bounds, others]]
    )
    assert x >= 50
    assert y >= 100
