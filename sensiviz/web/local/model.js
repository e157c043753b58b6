/** A network over the junction tree that Python planned, and the pass of engine/sweep.py. Nodes go by number. */

import { logAdd } from "./logs.js";

/** @typedef {{name: string, label: string, states: string[], titles: string[], parents: number[], table: number[],
 *   role: import("../base/types.js").Role, scale: import("../base/types.js").Scale | null}} Node */
/** @typedef {Record<"variables" | "separator" | "families" | "residents" | "children", number[]>} Clique */

/**
 * How numbers are held, and the two loops of a pass. `places` has an operand's cell for each cell of a clique.
 * @typedef {object} Arithmetic
 * @property {(p: number) => number} encode
 * @property {(cells: Float64Array, operand: Float64Array, places: Int32Array) => void} multiply
 * @property {(sums: Float64Array, left: Float64Array, right: Float64Array, places: Int32Array) => void} gather
 */

/** @type {Arithmetic} */
const LINEAR = {
  encode: (p) => p,
  multiply(cells, operand, places) {
    for (let k = 0; k < cells.length; k++) cells[k] *= operand[places[k]];
  },
  gather(sums, left, right, places) {
    for (let k = 0; k < left.length; k++) sums[places[k]] += left[k] * right[k];
  },
};

/** @type {Arithmetic} */
const LOGARITHMIC = {
  encode: Math.log,
  multiply(cells, operand, places) {
    for (let k = 0; k < cells.length; k++) cells[k] += operand[places[k]];
  },
  gather(sums, left, right, places) {
    for (let k = 0; k < left.length; k++) sums[places[k]] = logAdd(sums[places[k]], left[k] + right[k]);
  },
};

/** No number in a pass exceeds 1, so underflow cannot matter to a total above this. */
const SAFE = 1e-200;

export class Model {
  /** @type {Map<string, Int32Array>} */
  #places = new Map();

  /**
   * @param {Node[]} nodes
   * @param {Clique[]} cliques Level by level from the root.
   * @param {{decisions: number[], tolerance: number}} solving The decisions in their order, and what is a tie.
   */
  constructor(nodes, cliques, solving) {
    this.solving = solving;
    this.nodes = nodes;
    this.cliques = cliques;
    this.number = new Map(nodes.map(({ name }, v) => [name, v]));
    this.tables = nodes.map(({ table }) => Float64Array.from(table));
    this.sizes = nodes.map(({ states }) => states.length);
    this.families = nodes.map(({ parents }, v) => [...parents, v]);
    /** @type {number[][]} */
    this.children = nodes.map(() => []);
    for (const [v, { parents }] of nodes.entries())
      for (const parent of parents) this.children[parent].push(v);
    /** What a pass costs. */
    this.cells = cliques.reduce((all, { variables }) => all + this.count(variables), 0);
  }

  /** @param {number[]} scope */
  count(scope) {
    return scope.reduce((cells, v) => cells * this.sizes[v], 1);
  }

  /**
   * For each cell of a table over the `whole`, its cell in one over the `part`.
   * @param {number[]} whole
   * @param {number[]} part
   */
  places(whole, part) {
    const key = `${whole} ${part}`;
    let places = this.#places.get(key);
    if (places) return places;
    places = new Int32Array(this.count(whole));
    let filled = 1;
    for (const v of whole.toReversed()) {
      const stride = part.includes(v) ? this.count(part.slice(part.indexOf(v) + 1)) : 0;
      for (let cell = filled; cell < filled * this.sizes[v]; cell++)
        places[cell] = places[cell - filled] + stride;
      filled *= this.sizes[v];
    }
    this.#places.set(key, places);
    return places;
  }

  /**
   * For each table, log ∂P(evidence) / ∂entry, less log P(evidence). Null if the evidence is impossible.
   * @param {Float64Array[]} tables
   * @param {Map<number, number[]>} likelihoods With no entry above 1.
   */
  logRests(tables, likelihoods) {
    return this.#sweep(tables, likelihoods, LINEAR) ?? this.#sweep(tables, likelihoods, LOGARITHMIC);
  }

  /**
   * In to the root and out again. It never divides, so each operand gets the product of all the others.
   * @param {Float64Array[]} tables
   * @param {Map<number, number[]>} likelihoods
   * @param {Arithmetic} arithmetic
   */
  #sweep(tables, likelihoods, { encode, multiply, gather }) {
    const { cliques, families, sizes } = this;
    const full = (/** @type {number} */ count, /** @type {number} */ p) =>
      new Float64Array(count).fill(encode(p));
    const logOf = (/** @type {number} */ value) => (encode === Math.log ? value : Math.log(value));
    const messages = cliques.map(({ separator }) => full(this.count(separator), 0));
    const outside = cliques.map(({ separator }, c) => full(this.count(separator), c ? 0 : 1));
    const rests = tables.map((table) => full(table.length, 0));
    const operands = cliques.map((clique) =>
      [
        // A node with one state neither affects nor tells anything.
        ...clique.families
          .filter((v) => sizes[v] > 1)
          .map((v) => ({ scope: families[v], values: tables[v].map(encode), others: rests[v] })),
        ...clique.residents
          .filter((v) => likelihoods.has(v))
          .map((v) => ({
            scope: [v],
            values: Float64Array.from(likelihoods.get(v) ?? [], encode),
            others: null,
          })),
        ...clique.children.map((c) => ({
          scope: cliques[c].separator,
          values: messages[c],
          others: outside[c],
        })),
      ].map((operand) => ({ ...operand, places: this.places(clique.variables, operand.scope) })),
    );

    for (const [c, { variables, separator }] of [...cliques.entries()].reverse()) {
      const [product, ones] = [1, 1].map((p) => full(this.count(variables), p));
      for (const { values, places } of operands[c]) multiply(product, values, places);
      gather(messages[c], product, ones, this.places(variables, separator));
    }
    const total = logOf(messages[0][0]);
    if (total <= (encode === Math.log ? -Infinity : Math.log(SAFE))) return null;

    for (const [c, { variables, separator }] of cliques.entries()) {
      const [earlier, later] = [1, 1].map((p) => full(this.count(variables), p));
      multiply(earlier, outside[c], this.places(variables, separator));
      const before = operands[c].map(({ values, places, others }) => {
        const product = others && earlier.slice();
        multiply(earlier, values, places);
        return product;
      });
      for (const { values, places, others } of operands[c].toReversed()) {
        const product = before.pop();
        if (others && product) gather(others, product, later, places);
        multiply(later, values, places);
      }
    }
    return rests.map((rest, v) =>
      rest.map((value) => (sizes[v] > 1 ? logOf(value) - total : -Math.log(rest.length))),
    );
  }
}
