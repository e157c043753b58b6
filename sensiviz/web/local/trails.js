/** Where a change can go: open trails, and what blocks the others. analysis/trails.py explains it. */

import { fixes } from "./evidence.js";

/** @typedef {{children: number[][], parents: number[][]}} Graph */
/** @typedef {{has(v: number): boolean}} Nodes */

export class Trails {
  /**
   * For each exit that news reaches, one bit for each node that all ways to it have passed. Exit 2v leads
   * up from node v, and 2v + 1 down.
   * @type {Map<number, bigint>}
   */
  #passed = new Map();

  /**
   * From the nodes where something new was `seen`, and those whose table was `replaced`.
   * @param {Graph} graph
   * @param {Nodes} fixed Nothing passes through these.
   * @param {Nodes} known These have evidence that stays.
   * @param {number[]} seen
   * @param {number[]} replaced
   */
  constructor(graph, fixed, known, seen, replaced = []) {
    this.graph = graph;
    this.fixed = fixed;
    this.sources = [...seen, ...replaced];
    const exits = (/** @type {number} */ v, /** @type {boolean} */ fromAbove) => [
      ...((fromAbove ? known.has(v) : !fixed.has(v)) ? [2 * v] : []),
      ...(fixed.has(v) ? [] : [2 * v + 1]),
    ];
    const pending = [...seen.flatMap((v) => exits(v, false)), ...replaced.flatMap((v) => exits(v, true))];
    for (const exit of pending) this.#passed.set(exit, bit(exit >> 1));
    for (const exit of pending) {
      for (const v of this.#beyond(exit)) {
        const passed = (this.#passed.get(exit) ?? 0n) | bit(v);
        for (const onward of exits(v, exit % 2 === 1)) {
          const old = this.#passed.get(onward) ?? -1n;
          if ((old & passed) === old) continue;
          this.#passed.set(onward, old & passed);
          pending.push(onward);
        }
      }
    }
  }

  /**
   * Given the evidence that is `kept`, once the arcs into the `cut` nodes are gone.
   * @param {import("./model.js").Model} model
   * @param {import("./setting.js").Evidence} kept
   * @param {Nodes} cut
   * @param {number[]} seen
   * @param {number[]} replaced
   */
  static within(model, kept, cut, seen, replaced = []) {
    const parents = model.nodes.map((node, v) => (cut.has(v) ? [] : node.parents));
    const children = model.children.map((below) => below.filter((v) => !cut.has(v)));
    return new Trails({ children, parents }, { has: (v) => fixes(kept.get(v)) }, kept, seen, replaced);
  }

  /** For each node, the neighbours from which news can enter it without having passed it before. */
  entrances() {
    /** @type {Map<number, number[]>} */
    const found = new Map();
    for (const [exit, passed] of this.#passed)
      for (const v of this.#beyond(exit))
        if (!(passed & bit(v)) && (exit % 2 || !this.fixed.has(v)))
          found.set(v, [...(found.get(v) ?? []), exit >> 1]);
    return found;
  }

  /** Each d-separated node that is not fixed, with the nodes at which the news stops. */
  separated() {
    const { children, parents } = this.graph;
    const touched = new Set([
      ...this.sources,
      ...[...this.#passed.keys()].flatMap((exit) => this.#beyond(exit)),
    ]);
    const done = new Set(touched);
    /** @type {Map<number, Set<number>>} */
    const found = new Map();
    for (const start of children.keys()) {
      if (done.has(start)) continue;
      const [part, rim] = [new Set([start]), new Set()];
      for (const v of part) {
        done.add(v);
        for (const other of [...parents[v], ...children[v]]) (touched.has(other) ? rim : part).add(other);
        if (!this.fixed.has(v)) found.set(v, rim);
      }
    }
    return found;
  }

  /** @param {number} exit */
  #beyond(exit) {
    return (exit % 2 ? this.graph.children : this.graph.parents)[exit >> 1];
  }
}

/** @param {number} v */
function bit(v) {
  return 1n << BigInt(v);
}
