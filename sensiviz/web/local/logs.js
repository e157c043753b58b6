/** Tables of logarithms. A table is flat, and its last axis runs fastest. */

/**
 * log(eᵃ + eᵇ).
 * @param {number} a
 * @param {number} b
 */
export function logAdd(a, b) {
  if (a === -Infinity || b === -Infinity) return Math.max(a, b);
  return Math.max(a, b) + Math.log1p(Math.exp(-Math.abs(a - b)));
}

/**
 * Sum each cell into its place among so many.
 * @param {ArrayLike<number>} logs
 * @param {ArrayLike<number>} places
 * @param {number} count
 * @returns {number[]}
 */
export function onto(logs, places, count) {
  const sums = new Array(count).fill(-Infinity);
  for (let cell = 0; cell < logs.length; cell++) sums[places[cell]] = logAdd(sums[places[cell]], logs[cell]);
  return sums;
}

/**
 * A distribution, from its logarithms. One that has no weight is all zeros.
 * @param {number[]} logs
 */
export function normalised(logs) {
  const total = logs.reduce(logAdd);
  return logs.map((log) => (total === -Infinity ? 0 : Math.exp(log - total)));
}

/**
 * @param {number[]} first
 * @param {number[]} second
 */
export function plus(first, second, times = 1) {
  return first.map((number, k) => number + times * second[k]);
}
