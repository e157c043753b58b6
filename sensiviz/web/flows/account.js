/** What the tooltips say of the last change: a card's parts and their sum, and what one flow brought. */

import { addsUp, listed, NEGLIGIBLE, points, signed, TOO_SMALL_TO_WRITE } from "../base/format.js";
import { moved, sum } from "./change.js";
import { cutText } from "./story.js";

/** @typedef {import("./change.js").Change} Change */
/** @typedef {import("../base/types.js").Flow} Flow */
/** @typedef {import("../base/tooltip.js").Lines} Lines */

const MOST_PARTS = 6;
const MOST_TERMS = 4;

/**
 * Empty for a card to which nothing came.
 * @param {Change} change
 * @param {number} k
 * @returns {Lines}
 */
export function cardAccount(change, k) {
  const { states, together, edited, role, scale } = change.nodes[k];
  const parts = change.parts(k);
  if (!parts.length) return change.into[k].length ? [passage(change, k)] : [];
  if (change.isEntangled(k)) return [entangled(change, k)];
  const state = change.states[k];
  const total = change.changes[k][state];
  const shown = parts.length > MOST_PARTS ? parts.slice(0, MOST_PARTS - 1) : parts;
  const rows = shown.map((flow) => ({
    text: `from ${change.nodes[flow.from].label}`,
    change: change.amount(flow),
  }));
  const rest = parts.slice(shown.length).map((flow) => change.amount(flow));
  if (rest.length) rows.push({ text: `from ${rest.length} others`, change: sum(rest) });
  if (change.spread.sources.includes(k)) {
    const own = total - sum(rows.map((row) => row.change));
    rows.unshift({
      text: role === "decision" ? "from the new choice" : `from its own ${edited ? "table" : "evidence"}`,
      change: own,
    });
  }

  const isExact = addsUp(
    rows.map((row) => change.written(k, row.change)),
    change.written(k, total),
  );
  const joint = together?.[state] ?? 0;
  return [
    scale ? "What moved its expected utility:" : `What moved “${states[state]}”, in points:`,
    ...rows.map((row) => ({ ...row, scale })),
    rows.length > 1 && { text: isExact ? "Sum" : "Sum, before rounding", change: total, scale, isSum: true },
    ...parts.map((flow) => change.overCut(flow) && cutText(change, flow)),
    parts.length === 1 && product(change, parts[0]),
    change.actTogether(k)
      ? `The routes act together, so this split is rough: their joint effect of ${change.written(k, joint)} is shared among them.`
      : parts.length > 1 &&
        Math.abs(joint) >= 10 * TOO_SMALL_TO_WRITE &&
        `Of the sum, ${change.written(k, joint)} takes the routes together. It is counted in the parts, by their size.`,
  ];
}

/**
 * @param {Change} change
 * @param {Flow} flow
 * @returns {Lines}
 */
export function flowAccount(change, flow) {
  const { label, states } = change.nodes[flow.to];
  if (change.passesThrough(flow)) return [passage(change, flow.to)];
  if (change.isEntangled(flow.to)) return [entangled(change, flow.to)];
  const state = change.states[flow.to];
  const total = change.changes[flow.to][state];
  const whole =
    Math.abs(total - change.amount(flow)) < NEGLIGIBLE
      ? ", all of its change"
      : `. With the other routes, that makes ${change.written(flow.to, total)}`;
  const what = change.nodes[flow.to].scale
    ? `to the expected utility of ${label}`
    : `points to ${label} = ${states[state]}`;
  const way = flow.along ? "Along" : "Against";
  return [
    change.overCut(flow) && cutText(change, flow),
    `${change.overCut(flow) ? "That" : `${way} the arrow, it`} brought ${change.written(flow.to, change.amount(flow))} ${what}${whole}.`,
    product(change, flow),
    change.actTogether(flow.to) && "That share is rough, since the routes act together there.",
  ];
}

/**
 * @param {Change} change
 * @param {number} k A utility.
 */
function entangled(change, k) {
  const senders = listed(change.parts(k).map((flow) => change.nodes[flow.from].label));
  return `${senders} together moved its expected utility by ${change.written(k, change.changes[k][0])}. That cannot be split between them.`;
}

/**
 * @param {Change} change
 * @param {number} k A node that only passes news on.
 */
function passage(change, k) {
  const labels = (/** @type {number[]} */ ends) => listed(ends.map((end) => change.nodes[end].label));
  const from = labels(change.into[k].map((flow) => flow.from));
  const to = labels(change.flows.filter((flow) => flow.from === k).map((flow) => flow.to));
  const { label } = change.nodes[k];
  const stays =
    moved(change.changes[k]) > NEGLIGIBLE ? `This moves nothing in ${label}` : `${label} does not move`;
  return `${stays}, but news from ${from} passes through it${to && ` to ${to}`}.`;
}

/**
 * The paper's Lemma 3, for a flow of which it holds.
 * @param {Change} change
 * @param {Flow} flow
 */
function product(change, flow) {
  if (!flow.product) return null;
  const { label, states, now } = change.nodes[flow.product.source];
  const via = flow.product.source === flow.from ? "" : ` passed on by ${change.nodes[flow.from].label},`;
  const [sent, row] = [change.changes[flow.product.source], flow.product.matrix[change.states[flow.to]]];
  const result = points(change.amount(flow));
  const moving = states.map((_, state) => state).filter((state) => Math.abs(sent[state]) > NEGLIGIBLE);
  if (moving.length === 2) {
    const [first, second] = states[moving[1]] === now?.states[0] ? moving.toReversed() : moving;
    const factors = `${points(sent[first])} × ${signed(row[first] - row[second])}`;
    return `The change in ${label} = ${states[first]},${via} times the sensitivity: ${factors} = ${result}.`;
  }
  const terms = moving.map((state) => `(${points(sent[state])} × ${signed(row[state])})`);
  const written = terms.length > MOST_TERMS ? "" : `${terms.join(" + ")} = `;
  return `The change in each state of ${label},${via} times its sensitivity: ${written}${result}.`;
}
