/** What a decision network adds to a frame and a column, as in explorer/choices.py. */

import { sum } from "../flows/change.js";
import { fixed, shifted } from "./evidence.js";
import { plus } from "./logs.js";
import { Setting } from "./setting.js";
import { below, expectedUtility, solved } from "./solve.js";

/** @typedef {import("./beliefs.js").Beliefs} Beliefs */
/** @typedef {import("./setting.js").Evidence} Evidence */
/** @typedef {{values: number[], given: (number[][] | null)[]}} Strategy */

const NARROWEST = 1e-9;

/** @type {WeakMap<Beliefs, import("../base/types.js").Choices>} */
const known = new WeakMap();

/** @param {Beliefs} beliefs */
export function choices(beliefs) {
  const { model, evidence } = beliefs;
  if (!model.nodes.some(({ scale }) => scale)) return null;
  const found = known.get(beliefs) ?? {
    utility: expectedUtility(beliefs),
    tolerance: model.solving.tolerance,
    decisions: model.solving.decisions.map((v) => {
      const { name, label, titles } = model.nodes[v];
      const values = canCompare(beliefs, v) ? byOption(beliefs, v).map(expectedUtility) : null;
      return { name, label, titles, values, taken: evidence.get(v)?.likelihood.indexOf(1) ?? null };
    }),
  };
  known.set(beliefs, found);
  return found;
}

/**
 * @param {Beliefs} beliefs
 * @param {number} v
 */
export function byOption(beliefs, v) {
  return takingEach(beliefs, v).map((evidence) => new Setting(...solved(beliefs.model, evidence)));
}

/**
 * The `strategies` and `options` of a column, the first with each node's distribution given each state.
 * @param {Beliefs} base
 * @param {number} source
 * @param {number[]} now
 */
export function lines(base, source, now) {
  const along = (/** @type {Evidence} */ evidence) => alongBars(base, evidence, source, now);
  const options = base.model.solving.decisions.map((v) =>
    canCompare(base, v, source)
      ? takingEach(base, v).map((evidence) => along(evidence).map(({ values }) => values))
      : null,
  );
  return { strategies: along(base.evidence), options };
}

/**
 * @param {Beliefs} beliefs
 * @param {number} v
 * @returns {Evidence[]}
 */
function takingEach({ model, evidence }, v) {
  return model.nodes[v].states.map(
    (state) => new Map([...evidence, [v, fixed("intervene", model.nodes[v], state)]]),
  );
}

/**
 * @param {Beliefs} beliefs
 * @param {number} v
 * @param {number[]} also
 */
function canCompare({ model, evidence }, v, ...also) {
  const affected = below(model, v, evidence);
  return ![...evidence.keys(), ...also].some((u) => affected.has(u));
}

/**
 * The strategies that are best somewhere along a node's bars. decisions/turning.py explains the search.
 * @param {Beliefs} base
 * @param {Evidence} evidence
 * @param {number} source
 * @param {number[]} now
 */
function alongBars({ model, marginals }, evidence, source, now) {
  const [node, p] = [model.nodes[source], marginals[source]];
  const at = (/** @type {Strategy} */ { values }, /** @type {number[]} */ w) =>
    sum(values.map((value, k) => value * w[k]));
  /** @type {(wanted: number[]) => Strategy} */
  const bestFor = (wanted) => {
    const [, cut, pieces, tables] = solved(model, new Map([...evidence, [source, shifted(node, wanted, p)]]));
    const each = node.states.map(
      (state) =>
        new Setting(model, cut, new Map([...pieces, [source, fixed("observe", node, state)]]), tables),
    );
    return {
      values: each.map((setting) => (setting.isPossible ? expectedUtility(setting) : 0)),
      given: each.map((setting) => (setting.isPossible ? setting.marginals : null)),
    };
  };
  /** @type {(left: Strategy, right: Strategy, from: number[], to: number[]) => Strategy[]} */
  const between = (left, right, from, to) => {
    const [lead, lag] = [at(left, from) - at(right, from), at(right, to) - at(left, to)];
    if (
      Math.min(lead, lag) <= model.solving.tolerance ||
      from.every((a, k) => Math.abs(a - to[k]) < NARROWEST)
    )
      return [];
    const crossing = plus(from, plus(to, from, -1), lead / (lead + lag));
    const middle = bestFor(crossing);
    if (at(middle, crossing) <= at(left, crossing) + model.solving.tolerance) return [];
    return [...between(left, middle, from, crossing), middle, ...between(middle, right, crossing, to)];
  };
  const possible = [...p.keys()].filter((k) => p[k]);
  return possible.slice(0, possible.length === 2 ? 1 : undefined).flatMap((k) => {
    const one = p.map((_, n) => Number(n === k));
    const others = [now, p].map((each) => each.map((share, n) => (n === k || !p[n] ? 0 : share)));
    const rest = others.find((each) => each.some(Boolean)) ?? one;
    const from = rest.map((share) => share / sum(rest));
    const [left, right] = [from, one].map(bestFor);
    return [left, ...between(left, right, from, one), right];
  });
}
