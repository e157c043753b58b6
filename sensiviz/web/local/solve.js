/**
 * Backward induction, as in decisions/diagram.py. A decision's rest is the weight of each thing known and each option.
 * With a utility's first state observed, it is that weight times how far up its scale the utility then is.
 */

import { listed } from "../base/format.js";
import { sum } from "../flows/change.js";
import { fixed, Refusal } from "./evidence.js";
import { loose, Setting } from "./setting.js";

/** @typedef {import("./model.js").Model} Model */
/** @typedef {import("./setting.js").Evidence} Evidence */

const NEVER = -1e100;

/**
 * The evidence as a setting in which each open decision follows its best policy.
 * @param {Model} model Its own tables have the policies that are best without evidence.
 * @param {Evidence} evidence
 * @returns {ConstructorParameters<typeof Setting>}
 */
export function solved(model, evidence) {
  const forced = [...evidence].filter(([, { kind }]) => kind === "intervene");
  const cut = new Map(forced.map(([v, { likelihood }]) => [v, loose(model, v, likelihood)]));
  const pieces = new Map([...evidence].filter(([v]) => !cut.has(v)));
  const open = model.solving.decisions.filter((v) => !cut.has(v));
  const tables = model.tables.map((table, v) => (open.includes(v) ? loose(model, v) : table));
  for (const v of open.toReversed()) {
    const plain = new Setting(model, cut, pieces, tables);
    if (!plain.isPossible) break;
    const values = new Float64Array(tables[v].length);
    for (const u of below(model, v, new Map())) {
      const node = model.nodes[u];
      if (!node.scale || !plain.marginals[u][0]) continue;
      const seen = new Map([...pieces, [u, fixed("observe", node, node.states[0])]]);
      const weight = node.scale[1] * plain.marginals[u][0];
      for (const [cell, log] of new Setting(model, cut, seen, tables).rests[v].entries())
        values[cell] += weight * Math.exp(log - plain.rests[v][cell]);
    }
    tables[v] = model.tables[v].slice();
    for (let start = 0; start < values.length; start += model.sizes[v]) {
      if (plain.rests[v][start] === -Infinity) continue;
      const row = [...values.subarray(start, start + model.sizes[v])];
      const best = row.map((value) => Number(value >= Math.max(...row) - model.solving.tolerance));
      tables[v].set(
        best.map((one) => one / sum(best)),
        start,
      );
    }
  }
  return [model, cut, pieces, tables];
}

/**
 * Throws a `Refusal` if something is known that an open decision affects.
 * @param {Model} model
 * @param {Evidence} evidence
 */
export function refuseIfEarly(model, evidence) {
  for (const v of model.solving.decisions.filter((each) => !evidence.has(each))) {
    const affected = below(model, v, evidence);
    const early = [...evidence.keys()].filter((u) => affected.has(u)).slice(0, 1);
    const [first, later] = [model.nodes[v].label, listed(early.map((u) => model.nodes[u].label))];
    if (later)
      throw new Refusal(
        `${later} is affected by the decision ${first}, so nothing can be known of it while that is open. Take an option of ${first} first, or remove the finding on ${later}.`,
      );
  }
}

/**
 * All that a node affects, short of what is forced.
 * @param {Model} model
 * @param {number} v
 * @param {Evidence} evidence
 */
export function below(model, v, evidence) {
  const found = new Set([v]);
  for (const u of found)
    for (const child of model.children[u]) if (evidence.get(child)?.kind !== "intervene") found.add(child);
  found.delete(v);
  return found;
}

/** @param {Setting} setting */
export function expectedUtility(setting) {
  if (!setting.isPossible) return NEVER;
  return sum(
    setting.model.nodes.map(({ scale }, v) => (scale ? scale[0] + scale[1] * setting.marginals[v][0] : 0)),
  );
}
