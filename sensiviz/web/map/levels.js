/** How much of each node there is room for, and which dots get a name. It needs no page. */

import { cheapest, overlap } from "../canvas/spots.js";

/** @typedef {import("../base/types.js").Point} Point */
/** @typedef {import("../canvas/geometry.js").Box} Box */
/** @typedef {{shape: "compact" | "dot", size: Point}} Level A dot's `size` is the most that it may grow to. */

/** The zoom from which all the text of a full card has 11 px. */
export const LEGIBLE = 0.85;
/** @type {Point} */
export const SMALLEST_CARD = [70, 26];
const TALLEST_CARD = 41;
const [GAP, FOR_ARROWS] = [4, 20];
const LARGEST_DOT = 22;

/**
 * The same size for all, so that none stands out by chance. A pair that lies on one spot counts for nothing.
 * @param {Point[]} centres On screen.
 * @param {number} widest
 * @returns {Level}
 */
export function levelFor(centres, widest) {
  const sorted = centres.toSorted((a, b) => a[0] - b[0]);
  /** @type {Point[]} */
  const near = [];
  const nearest = sorted.map(() => 2 * LARGEST_DOT);
  for (const [k, [x, y]] of sorted.entries()) {
    for (let n = k + 1; n < sorted.length && sorted[n][0] - x < widest + FOR_ARROWS; n++) {
      const apart = /** @type {Point} */ ([sorted[n][0] - x, Math.abs(sorted[n][1] - y)]);
      if (apart[1] < TALLEST_CARD + GAP) near.push(apart);
      for (const end of [k, n]) nearest[end] = Math.min(nearest[end], Math.hypot(...apart));
    }
  }
  // One card that was dragged onto another must not turn all the rest into dots.
  const spared = Math.floor(centres.length / 30);
  /** @type {Point | null} */
  let best = null;
  const merit = (/** @type {Point} */ [width, height]) => width * (height >= 40 ? 1.25 : 1);
  const tries = [
    { pairs: 0, gap: FOR_ARROWS, narrowest: 88 },
    { pairs: 0, gap: FOR_ARROWS / 2, narrowest: 78 },
    { pairs: 0, gap: GAP, narrowest: SMALLEST_CARD[0] },
    { pairs: spared, gap: GAP, narrowest: SMALLEST_CARD[0] },
  ];
  const clashes = near.filter((apart) => apart.every((side, k) => side < SMALLEST_CARD[k] + GAP)).length;
  for (const { pairs, gap, narrowest } of clashes > spared ? [] : tries) {
    for (let width = Math.floor(widest); width >= narrowest; width -= 1) {
      const gaps = near.filter(([across]) => across < width + gap).map(([, down]) => down - GAP);
      const height = Math.floor(Math.min(TALLEST_CARD, gaps.sort((a, b) => a - b)[pairs] ?? TALLEST_CARD));
      if (height >= SMALLEST_CARD[1] && (!best || merit([width, height]) > merit(best)))
        best = [width, height];
    }
    if (best) return { shape: "compact", size: best };
  }
  const side = Math.max(5, Math.min(LARGEST_DOT, 0.9 * nearest.sort((a, b) => a - b)[nearest.length >> 2]));
  return { shape: "dot", size: [side, side] };
}

/**
 * A place beside each dot in turn, where its name covers no other name and none of the dots that matter.
 * @param {{centre: Point, size: Point, width: number}[]} wanted The dots, with the widths of their names.
 * @param {Box[]} taken
 * @param {Box} view
 * @param {Box[]} others It covers as little of these as it can.
 * @returns {(Box | null)[]}
 */
export function namePlaces(wanted, taken, view, others = []) {
  const boxes = [...taken];
  return wanted.map(({ centre: [x, y], size, width }) => {
    const [across, down] = [(size[0] + width) / 2 + 2, size[1] / 2 + 8];
    /** @type {Point[]} */
    const spots = [
      [x + across, y],
      [x - across, y],
      [x, y - down],
      [x, y + down],
      ...[-1, 1].flatMap((side) =>
        [-1, 1].map((up) => /** @type {Point} */ ([x + side * (across - size[0]), y + up * down])),
      ),
    ];
    const free = spots
      .map((centre) => /** @type {Box} */ ({ centre, size: [width, 15] }))
      .filter((each) => overlap(each, view) > 15 * width - 1 && !boxes.some((other) => overlap(each, other)));
    const box = cheapest(free, (each) => others.filter((other) => overlap(each, other)).length);
    if (box) boxes.push(box);
    return box ?? null;
  });
}
