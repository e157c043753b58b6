/** Which option is best, and what a change did to that. It needs no page. */

import { listed, utility } from "../base/format.js";

/** @typedef {import("../base/types.js").Choices} Choices */

/**
 * The options that lose nothing if they are taken now. There is none if it pays to wait and see.
 * @param {Choices} choices
 * @param {number} d
 */
export function best({ utility: most, tolerance, decisions }, d) {
  const { values, taken } = decisions[d];
  if (!values) return [];
  const bar = Math.max(...values, taken === null ? most : -Infinity) - tolerance;
  return [...values.keys()].filter((k) => values[k] >= bar);
}

/**
 * A card's last line.
 * @param {Choices} choices
 * @param {number} d
 * @param {Choices | null} before
 */
export function verdict(choices, d, before) {
  const { titles, taken } = choices.decisions[d];
  if (taken !== null) return `Chosen: ${titles[taken]}`;
  const names = best(choices, d).map((k) => titles[k]);
  const now = hasTurned(before, choices, d);
  if (!names.length) return `★ Wait and see: ${utility(choices.utility)}`;
  if (names.length > 1) return `${now ? "Now a" : "A"} tie: ${names.join(", ")}`;
  return `${now ? "Now best" : "Best"}: ${names[0]}`;
}

/**
 * Whether a decision that was open, and is, has other best options.
 * @param {Choices | null} before
 * @param {Choices} after
 * @param {number} d
 */
export function hasTurned(before, after, d) {
  const isOpen = [before, after].every((side) => side?.decisions[d].taken === null);
  return before !== null && isOpen && String(best(before, d)) !== String(best(after, d));
}

/**
 * What follows the cause of a change that has turned some decisions, or null.
 * @param {(Choices | null)[]} sides
 */
export function turn([before, after]) {
  if (!before || !after) return null;
  const count = after.decisions.filter((_, d) => hasTurned(before, after, d)).length;
  const clauses = after.decisions.flatMap(({ label, titles, values }, d) => {
    if (!values || !hasTurned(before, after, d)) return [];
    const [was, now] = [before, after].map((side) => best(side, d));
    const quoted = (/** @type {number[]} */ some) => listed(some.map((k) => `“${titles[k]}”`));
    if (!now.length) return `the best option for ${label} depend on what will be known by then`;
    if (now.length > 1) return `${quoted(now)} tie for ${label}`;
    const next = Math.max(...values.filter((_, k) => k !== now[0]));
    const margin = next < -1e50 ? "" : ` (${utility(values[now[0]])} against ${utility(next)})`;
    const old = was.length === 1 && count === 1 ? `, in place of ${quoted(was)}` : "";
    return `${quoted(now)} the best option for ${label}${margin}${old}`;
  });
  return clauses.length ? `made ${listed(clauses, 3)}` : null;
}

/**
 * What follows "the expected utility", or null for a network that has none.
 * @param {(Choices | null)[]} sides
 */
export function worth([before, after]) {
  if (!before || !after) return null;
  const change = after.utility - before.utility;
  const [old, now] = [before.utility, after.utility].map(utility);
  if (Math.abs(change) <= after.tolerance) return `stayed at ${now}`;
  if (Math.abs(change) > 1e50)
    return change < 0 ? "has no value, as that choice can lead to what cannot happen" : `is ${now} again`;
  const verb = change > 0 ? "rose" : "fell";
  return old === now ? `${verb} by ${utility(Math.abs(change))}, to ${now}` : `${verb} from ${old} to ${now}`;
}
