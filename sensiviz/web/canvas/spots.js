/** Find room on the picture for a flow's number and its mark of direction, and for a tooltip. */

import { distance } from "./geometry.js";

/** @typedef {import("../base/types.js").Point} Point */
/** @typedef {import("./geometry.js").Box} Box */

/** @typedef {{point: Point, angle: number}} Chevron */

const CHEVRON = 11;
const GAP = 1.5;

/**
 * The area that two boxes share.
 * @param {Box} a
 * @param {Box} b
 */
export function overlap(a, b) {
  const along = (/** @type {number} */ k) =>
    Math.min(a.size[k], b.size[k], (a.size[k] + b.size[k]) / 2 - Math.abs(a.centre[k] - b.centre[k]));
  const width = along(0);
  return width > 0 ? width * Math.max(0, along(1)) : 0;
}

/**
 * @param {Point} centre
 * @param {number} side
 * @returns {Box}
 */
export function square(centre, side) {
  return { centre, size: [side, side] };
}

/**
 * @template T
 * @param {T[]} choices
 * @param {(choice: T) => number} cost
 * @returns {T | undefined} The first of the cheapest, unless every cost is infinite.
 */
export function cheapest(choices, cost) {
  let [best, least] = [/** @type {T | undefined} */ (undefined), Number.POSITIVE_INFINITY];
  for (const choice of choices) {
    const own = cost(choice);
    if (own < least) [best, least] = [choice, own];
  }
  return best;
}

/** Marks that are placed one at a time, each clear of the cards and of those before it. */
export class Room {
  /**
   * @param {Box[]} cards
   * @param {Point[][]} lines Evenly spaced points along every line that a number had better not cover.
   */
  constructor(cards, lines) {
    this.taken = [...cards];
    this.lines = lines;
  }

  /**
   * A number on its line with the chevron just ahead of it, or failing that beside the chevron.
   * @param {Point[]} line One of the `lines`.
   * @param {boolean} forward Whether the flow runs from its first point to its last.
   * @param {number} share How far along its way it would best stand.
   * @param {Point[]} sizes The number's, in full and then shorter. Without any, or without room, there is only the chevron.
   * @returns {{chevron: Chevron, label: Box | null} | null} Null if there is no room even for that.
   */
  place(line, forward, share, sizes) {
    const way = forward ? line : [...line].reverse();
    const best = share * (way.length - 1);
    const places = [...way.keys()].slice(1, -1).sort((a, b) => Math.abs(a - best) - Math.abs(b - best));
    const near = this.taken.filter((box) => way.some((point) => overlap(square(point, 220), box)));
    const isFree = (/** @type {Box} */ box) => near.every((other) => !overlap(box, other));
    const step = distance(way[0], way[1]);
    /** @type {{at: number, box: Box, size: Point, cost: number}[]} */
    const choices = [];
    for (const { k, size } of sizes.flatMap((size) => places.map((k) => ({ k, size })))) {
      const [width, height] = size.map((side) => side + 2 * GAP);
      const [x, y] = way[k];
      const cost = Math.min(30, (Math.abs(k - best) * step) / 4) + 500 * sizes.indexOf(size);
      /** @type {(centre: Point) => Box} */
      const boxAt = (centre) => ({ centre, size: [width, height] });
      const ahead = way.findIndex((point, n) => n > k && !overlap(square(point, CHEVRON), boxAt(way[k])));
      if (ahead > 0 && ahead < way.length - 1) choices.push({ at: ahead, box: boxAt(way[k]), size, cost });
      const upright = Math.abs(way[k + 1][1] - y) > Math.abs(way[k + 1][0] - x);
      for (const side of [0.5, -0.5]) {
        const beside = boxAt(
          upright ? [x + side * (width + CHEVRON), y] : [x, y + side * (height + CHEVRON)],
        );
        choices.push({ at: k, box: beside, size, cost: cost + 40 });
      }
    }
    const free = choices.filter(({ at, box }) => isFree(box) && isFree(square(way[at], CHEVRON - 2)));
    const others = free.length ? this.lines.filter((other) => other !== line) : [];
    const covered = (/** @type {Box} */ box) =>
      others.filter((other) => other.some((point) => overlap(square(point, 2), box))).length;
    const chosen = cheapest(free, ({ box, cost }) => cost + 50 * covered(box));
    const at = chosen?.at ?? places.find((k) => isFree(square(way[k], CHEVRON - 4)));
    if (at === undefined) return null;
    this.taken.push(square(way[at], CHEVRON), ...(chosen ? [chosen.box] : []));
    const [[x0, y0], [x1, y1]] = [way[at - 1], way[at + 1]];
    const angle = (Math.atan2(y1 - y0, x1 - x0) * 180) / Math.PI;
    return {
      chevron: { point: way[at], angle },
      label: chosen ? { centre: chosen.box.centre, size: chosen.size } : null,
    };
  }
}

/**
 * The centre for a box near an anchor, within the bounds, where it hides least.
 * @param {Point} size
 * @param {Box} anchor It is never hidden, if there is any room beside it.
 * @param {Box} bounds
 * @param {{box: Box, weight: number}[]} others
 * @returns {Point}
 */
export function beside(size, anchor, bounds, others) {
  const [xs, ys] = [0, 1].map((k) => {
    const [clear, slack] = [(anchor.size[k] + size[k]) / 2 + 8, Math.max(0, bounds.size[k] - size[k]) / 2];
    const steps = [0, 1, -1, 1.5, -1.5, 2, -2, 3, -3].map((step) => anchor.centre[k] + step * clear);
    return steps.map((at) => Math.min(bounds.centre[k] + slack, Math.max(bounds.centre[k] - slack, at)));
  });
  const centres = xs.flatMap((x) => ys.map((y) => /** @type {Point} */ ([x, y])));
  const hidden = [{ box: anchor, weight: 1000 }, ...others];
  const cost = (/** @type {Point} */ centre) =>
    hidden.reduce((all, { box, weight }) => all + weight * overlap({ centre, size }, box), 0) +
    25 * distance(centre, anchor.centre);
  return cheapest(centres, cost) ?? anchor.centre;
}
