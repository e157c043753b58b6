/** The five kinds of evidence, each as a likelihood, as in evidence.py. */

import { listed, percent } from "../base/format.js";
import { sum } from "../flows/change.js";

/** @typedef {import("../base/types.js").Finding} Finding */
/** @typedef {import("./model.js").Node} Node */

const MOST_SHOWN = 5;

/** Its message names the cause, and can be shown as it is. */
export class Refusal extends Error {}

/**
 * Whether it holds its node in one state, so that no change passes through.
 * @param {Finding | undefined} piece
 */
export function fixes(piece) {
  return piece?.kind === "observe" || piece?.kind === "intervene";
}

/**
 * @param {"observe" | "intervene"} kind
 * @param {Node} node
 * @param {string} state
 */
export function fixed(kind, node, state) {
  const likelihood = node.states.map((each) => Number(each === state));
  return finding(node, { kind, likelihood, states: [state], wanted: [] });
}

/**
 * @param {Node} node
 * @param {string[]} states
 */
export function excluded(node, states) {
  const likelihood = node.states.map((each) => Number(!states.includes(each)));
  return finding(node, {
    kind: "exclude",
    likelihood,
    states: node.states.filter((_, k) => !likelihood[k]),
    wanted: [],
  });
}

/**
 * @param {Node} node
 * @param {number[]} likelihood
 */
export function weighed(node, likelihood) {
  if (likelihood.some((weight) => weight && !(weight / Math.max(...likelihood))))
    throw new Refusal(
      `The likelihoods for ${node.label} are too far apart for a number to hold their ratio.`,
    );
  return finding(node, { kind: "weigh", likelihood, states: [], wanted: [] });
}

/**
 * Jeffrey's rule, as the likelihood that turns the `present` distribution into the wanted one.
 * @param {Node} node
 * @param {number[]} numbers Zero wherever `present` is.
 * @param {number[]} present
 */
export function shifted(node, numbers, present) {
  const wanted = numbers.map((p) => p / sum(numbers));
  const logs = wanted.map((p, k) => (p ? Math.log(p) - Math.log(present[k]) : -Infinity));
  const likelihood = logs.map((log) => Math.exp(log - Math.max(...logs)));
  return finding(node, {
    kind: "shift",
    likelihood,
    states: [node.states[wanted.indexOf(Math.max(...wanted))]],
    wanted,
  });
}

/**
 * @param {Node} node
 * @param {string[]} states
 */
export function titlesOf(node, states) {
  return states.map((state) => node.titles[node.states.indexOf(state)]);
}

/**
 * @param {Node} node
 * @param {Omit<Finding, "node" | "text">} piece
 * @returns {Finding}
 */
function finding(node, piece) {
  const [{ label }, titles] = [node, titlesOf(node, piece.states)];
  const some = (/** @type {string[]} */ items) =>
    items.length > MOST_SHOWN ? [...items.slice(0, 4), "…"] : items;
  const text = {
    observe: `${label} = ${titles[0]}`,
    intervene: node.role === "decision" ? `${label} = ${titles[0]} (chosen)` : `do(${label} = ${titles[0]})`,
    exclude: `${label} ≠ ${listed(titles, 4, titles.length, "or")}`,
    weigh: `${label} (likelihood ${some(piece.likelihood.map(threeDigits)).join(" : ")})`,
    shift:
      piece.wanted.length > MOST_SHOWN
        ? `${label} (was set, with ${percent(Math.max(...piece.wanted))} on ${titles[0]})`
        : `${label} (was set to ${piece.wanted.map(percent).join(" / ")})`,
  }[piece.kind];
  return { node: node.name, text, ...piece };
}

/** @param {number} weight */
function threeDigits(weight) {
  const rounded = Number(weight.toPrecision(3));
  const isPlain = !rounded || (rounded >= 1e-4 && rounded < 1000);
  return isPlain ? String(rounded) : rounded.toExponential().replace(/e([+-])(\d)$/, "e$10$2");
}
