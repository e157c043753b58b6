/**
 * Choices under a drag. Under one strategy the expected utility is linear in the dragged node's distribution, so the
 * best is the highest of a few lines, which a column brings.
 */

/** @typedef {import("../base/types.js").Column} Column */
/** @typedef {import("../base/types.js").Choices} Choices */

const EDGE = 1e-9;

/**
 * @param {number[]} values
 * @param {number[]} p
 */
function expected(values, p) {
  return values.reduce((all, value, k) => all + value * p[k], 0);
}

/**
 * What follows from each state, under the strategy that is best for this distribution.
 * @param {Column} column
 * @param {number[]} p
 */
export function givenAt({ given, strategies }, p) {
  const best = strategies?.reduce((a, b) => (expected(b.values, p) > expected(a.values, p) ? b : a));
  return best?.given ?? given;
}

/**
 * @param {Column} column
 * @param {number[]} p
 * @param {Choices | null} now
 * @returns {Choices | null}
 */
export function choicesAt({ strategies, options }, p, now) {
  if (!now || !strategies || !options) return now;
  const most = (/** @type {number[][]} */ lines) => Math.max(...lines.map((values) => expected(values, p)));
  const decisions = now.decisions.map((each, d) => ({ ...each, values: options[d]?.map(most) ?? null }));
  return { ...now, utility: most(strategies.map(({ values }) => values)), decisions };
}

/**
 * The shares of the way from one distribution to another at which the best strategy changes.
 * @param {Column} column
 * @param {number[]} from
 * @param {number[]} to
 * @param {number} tolerance
 */
export function turningPoints({ strategies = [] }, from, to, tolerance) {
  const lines = strategies.map(({ values }) => [expected(values, from), expected(values, to)]);
  const at = (/** @type {number[]} */ [left, right], /** @type {number} */ t) => left + t * (right - left);
  const crossings = lines.flatMap((one) =>
    lines.flatMap((other) => {
      const [lead, lag] = [one[0] - other[0], other[1] - one[1]];
      const t = lead / (lead + lag);
      const isOnTop = () => lines.every((line) => at(line, t) <= at(one, t) + 10 * tolerance);
      return Math.min(lead, lag) > tolerance && t > EDGE && t < 1 - EDGE && isOnTop() ? [t] : [];
    }),
  );
  return crossings.sort((a, b) => a - b).filter((t, k, all) => !k || t - all[k - 1] > EDGE);
}
