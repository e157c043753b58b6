/** What each arrow brought, on the way from one setting to another. analysis/flows/split.py explains it. */

import { NEGLIGIBLE } from "../base/format.js";
import { isSame } from "../canvas/kinds.js";
import { moved, sum } from "../flows/change.js";
import { fixes } from "./evidence.js";
import { normalised, plus } from "./logs.js";
import { Trails } from "./trails.js";

/** @typedef {import("./setting.js").Setting} Setting */
/** @typedef {[parent: number, child: number]} Arc */

/** Entries of a table that differ by a smaller share differ by rounding. */
const SAME = 1e-13;

export class Split {
  /** @type {{from: number, to: number, change: number[]}[]} */
  parts = [];
  /**
   * The share of a node's change that no one route accounts for, which the parts include.
   * @type {Map<number, number[]>}
   */
  together = new Map();
  /**
   * The state of each node that is certain of it throughout, and so as good as observed.
   * @type {Map<number, number>}
   */
  fixed = new Map();

  /**
   * @param {Setting} base
   * @param {Setting} goal
   */
  constructor(base, goal) {
    this.base = base;
    this.goal = goal;
    const [old, now, { nodes }] = [base.marginals, goal.marginals, base.model];
    const seen = [...goal.pieces.keys()].filter((v) => !isSame(base.pieces.get(v), goal.pieces.get(v)));
    const replaced = [...nodes.keys()].filter(
      (v) => base.tables[v] !== goal.tables[v] && String(base.tables[v]) !== String(goal.tables[v]),
    );
    for (const [v, p] of old.entries())
      if (plus(p, now[v]).filter(Boolean).length === 1) this.fixed.set(v, p.findIndex(Boolean));

    for (const [to, senders] of this.#trails(seen, replaced).entrances()) {
      const change = plus(now[to], old[to], -1);
      const alone = () =>
        senders.map((from) => this.brought(nodes[to].parents.includes(from) ? [from, to] : [to, from], to));
      let parts = [change];
      if (this.fixed.has(to)) parts = senders.map(() => change.map(() => 0));
      else if (seen.includes(to) || replaced.includes(to)) {
        if (goal.cut.has(to) || fixes(goal.pieces.get(to))) continue;
        parts = alone();
      } else if (senders.length > 1) {
        parts = alone();
        const together = parts.reduce((left, part) => plus(left, part, -1), change);
        const sizes = parts.map((part) => (2 * moved(part) < NEGLIGIBLE ? 0 : moved(part)));
        parts = parts.map((part, k) =>
          plus(part, together, sum(sizes) ? sizes[k] / sum(sizes) : 1 / sizes.length),
        );
        this.together.set(to, together);
      }
      this.parts.push(...senders.map((from, k) => ({ from, to, change: parts[k] })));
    }
  }

  /**
   * What the change of any node of the child's family lacks, with the arc frozen.
   * @param {Arc} arc
   * @param {number} v
   */
  brought(arc, v) {
    const { base, goal } = this;
    const [before, after] = [base, goal].map((side) => base.onto(this.#frozen(arc, side), arc[1], [v]));
    // The ratio of the two is the likelihood that still reaches the node.
    let without = normalised(
      base.logMarginal(v).map((log, k) => log + after[k] - (before[k] > -Infinity ? before[k] : 0)),
    );
    if (!without.some(Boolean) || after.some((log, k) => log > -Infinity && before[k] === -Infinity)) {
      const [old, reached] = [base.marginals[v], normalised(after)];
      without = reached.some(Boolean) ? plus(plus(old, reached), normalised(before), -1) : old;
    }
    return plus(goal.marginals[v], without, -1);
  }

  /**
   * What the arc was adding to its parent's probabilities before the change.
   * @param {Arc} arc
   */
  support(arc) {
    const { base } = this;
    return plus(base.marginals[arc[0]], normalised(base.onto(this.#frozen(arc, base), arc[1], [arc[0]])), -1);
  }

  /**
   * The logarithm of the family's joint, with the arc saying what it said before.
   * @param {Arc} arc
   * @param {Setting} side
   */
  #frozen([parent, child], side) {
    const { base } = this;
    const family = base.model.families[child];
    const others = family.filter((v) => v !== parent);
    const [own, rest] = [[parent], others].map((scope) => base.model.places(family, scope));
    const said = base.onto(base.rests[child], child, [parent]);
    const weighed = side.tables[child].map((p, cell) => Math.log(p) + said[own[cell]]);
    const averaged = base.onto(weighed, child, others);
    return side.rests[child].map((log, cell) => log + averaged[rest[cell]]);
  }

  /**
   * Over the arcs that can carry anything: down if the child heeds the parent, and up only if there is also
   * evidence at or below the child.
   * @param {number[]} seen
   * @param {number[]} replaced
   */
  #trails(seen, replaced) {
    const { base, goal, fixed } = this;
    const informed = [base.informed, goal.informed];
    /** @type {number[][]} */
    const children = base.tables.map(() => []);
    const parents = base.tables.map((table, v) => {
      const before = this.#heeded(v, table);
      const heeded = [before, replaced.includes(v) ? this.#heeded(v, goal.tables[v]) : before];
      for (const parent of new Set(heeded.flat())) children[parent].push(v);
      return [...new Set(heeded.filter((_, side) => informed[side].has(v)).flat())];
    });
    return new Trails(
      { children, parents },
      fixed,
      new Set([...base.pieces.keys(), ...fixed.keys()]),
      seen,
      replaced,
    );
  }

  /**
   * The parents that make a difference to the table, with every fixed node in its state.
   * @param {number} child
   * @param {Float64Array} table
   */
  #heeded(child, table) {
    const { model } = this.base;
    const family = model.families[child];
    const states = family.map((v) => model.places(family, [v]));
    const held = family.map((v) => this.fixed.get(v));
    const isLeft = (/** @type {number} */ cell) =>
      held.every((state, k) => (state ?? states[k][cell]) === states[k][cell]);
    return model.nodes[child].parents.filter((parent, k) => {
      const stride = model.count(family.slice(k + 1));
      const differs = (/** @type {number} */ p, /** @type {number} */ cell) =>
        Math.abs(p - table[cell - stride * states[k][cell]]) > SAME * p && isLeft(cell);
      return !this.fixed.has(parent) && table.some(differs);
    });
  }
}
