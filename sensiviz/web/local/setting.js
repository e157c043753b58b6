/** Tables and likelihoods, and what follows from them, as in analysis/flows/setting.py. */

import { sum } from "../flows/change.js";
import { normalised, onto } from "./logs.js";

/** @typedef {import("../base/types.js").Finding} Finding */
/** @typedef {Map<number, Finding>} Evidence */

export class Setting {
  /** @type {Float64Array[]} */
  #families = [];
  /** @type {number[][] | undefined} */
  #marginals;

  /**
   * @param {import("./model.js").Model} model
   * @param {Map<number, Float64Array>} cut The nodes whose tables ignore their parents, with those tables.
   * @param {Evidence} pieces
   * @param {Float64Array[]} uncut Every node's table otherwise, which for a decision is its policy.
   */
  constructor(model, cut, pieces, uncut = model.tables) {
    this.uncut = uncut;
    this.model = model;
    this.cut = cut;
    this.pieces = pieces;
    this.tables = uncut.map((table, v) => cut.get(v) ?? table);
    const likelihoods = [...pieces].map(([v, { likelihood }]) => {
      const most = Math.max(...likelihood) || 1;
      return /** @type {const} */ ([v, likelihood.map((weight) => weight / most)]);
    });
    const rests = model.logRests(this.tables, new Map(likelihoods));
    this.isPossible = rests !== null;
    /** log C, the rest of the network as each table sees it. */
    this.rests = rests ?? [];
  }

  get marginals() {
    this.#marginals ??= this.tables.map((_, v) => normalised(this.logMarginal(v)));
    return this.#marginals;
  }

  /** The nodes that have evidence at or below them. */
  get informed() {
    const found = new Set(this.pieces.keys());
    for (const v of found)
      if (!this.cut.has(v)) for (const parent of this.model.nodes[v].parents) found.add(parent);
    return found;
  }

  /** @param {number} v */
  logMarginal(v) {
    return this.onto(this.#logFamily(v), v, [v]);
  }

  /**
   * Sum a table over a node's family onto some of its members.
   * @param {ArrayLike<number>} logs
   * @param {number} family
   * @param {number[]} scope
   */
  onto(logs, family, scope) {
    const { model } = this;
    return onto(logs, model.places(model.families[family], scope), model.count(scope));
  }

  /**
   * The matrix S between two of the nodes that the table of `family` is about.
   * @param {number} target
   * @param {number} source
   * @param {number} family
   */
  sensitivity(target, source, family) {
    const { states } = this.model.nodes[target];
    const joint = this.onto(this.#logFamily(family), family, [source, target]);
    const columns = this.model.nodes[source].states.map((_, j) =>
      normalised(joint.slice(j * states.length, (j + 1) * states.length)),
    );
    const possible = columns.map((column) => column.some(Boolean));
    return states.map((_, i) => {
      const mean = sum(columns.map((column) => column[i])) / possible.filter(Boolean).length;
      return columns.map((column, j) => (possible[j] ? column[i] - mean : 0));
    });
  }

  /** @param {number} v */
  #logFamily(v) {
    this.#families[v] ??= this.rests[v].map((rest, cell) => rest + Math.log(this.tables[v][cell]));
    return this.#families[v];
  }
}

/**
 * A table for a node that ignores its parents: with this row, or else with equally likely states.
 * @param {import("./model.js").Model} model
 * @param {number} v
 * @param {number[]} [row]
 */
export function loose(model, v, row) {
  return model.tables[v].map((_, cell) => (row ? row[cell % row.length] : 1 / model.sizes[v]));
}
