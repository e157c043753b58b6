/** The flows of one change, as in analysis/spread.py: those from the shared ground to the new side, less those to the old. */

import { isSame } from "../canvas/kinds.js";
import { moved, sum } from "../flows/change.js";
import { fixes } from "./evidence.js";
import { plus } from "./logs.js";
import { loose, Setting } from "./setting.js";
import { Split } from "./split.js";
import { inWaves } from "./waves.js";

/** @typedef {import("./beliefs.js").Beliefs} Beliefs */
/** @typedef {import("./waves.js").Flow} Flow */

const EXACT = 1e-10;

export class Routes {
  /** @type {Map<number, number[]>} */
  together = new Map();

  /**
   * @param {Beliefs} before
   * @param {Beliefs} after
   */
  constructor(before, after) {
    const { nodes } = after.model;
    this.kept = new Map([...before.evidence].filter(([v, piece]) => isSame(piece, after.evidence.get(v))));
    /** The decisions whose policies differ. */
    this.edited = [...nodes.keys()].filter(
      (v) => before.uncut[v] !== after.uncut[v] && String(before.uncut[v]) !== String(after.uncut[v]),
    );
    const changed = [...before.evidence.keys(), ...after.evidence.keys()].filter((v) => !this.kept.has(v));
    this.sources = [...new Set([...changed, ...this.edited])];
    this.changes = after.marginals.map((p, v) => plus(p, before.marginals[v], -1));
    const base = shared(before, after, this.kept, this.edited);
    this.base = base;
    this.splits = [after, before].flatMap((side) =>
      side === base ? [] : { sign: side === after ? 1 : -1, split: new Split(base, side) },
    );

    /** @type {Map<string, {from: number, to: number, change: number[]}>} */
    const parts = new Map();
    const add = (
      /** @type {number[] | undefined} */ old,
      /** @type {number[]} */ part,
      /** @type {number} */ sign,
    ) => plus(old ?? part.map(() => 0), part, sign);
    for (const { sign, split } of this.splits) {
      for (const { from, to, change } of split.parts)
        parts.set(`${from} ${to}`, {
          from,
          to,
          change: add(parts.get(`${from} ${to}`)?.change, change, sign),
        });
      for (const [v, part] of split.together) this.together.set(v, add(this.together.get(v), part, sign));
    }
    const ways = [...parts.values()].map(({ from, to, change }) => {
      const along = nodes[to].parents.includes(from);
      // An arc into a node that did not move has as much news as it told another of that node's causes.
      const rivals = along ? nodes[to].parents.filter((v) => v !== from && parts.has(`${to} ${v}`)) : [];
      const news = moved(change) || Math.max(0, ...rivals.map((v) => moved(this.#brought([from, to], v))));
      return { from, to, along, change, news };
    });
    const informed = new Set([
      ...base.informed,
      ...this.splits.flatMap(({ split }) => [...split.fixed.keys()]),
    ]);
    this.flows = inWaves(
      ways,
      nodes.map(({ name }) => name),
      this.sources,
      informed,
    );
  }

  /**
   * The flow as S ΔP, if that is exact. Past a common effect, ΔP may be that of the rival cause.
   * @param {Flow} flow
   */
  product(flow) {
    for (const source of [flow.from, ...(flow.previous && turns(flow) ? [flow.previous.from] : [])]) {
      const matrix = this.base.sensitivity(flow.to, source, flow.along ? flow.to : flow.from);
      const sent = matrix.map((row) => sum(row.map((entry, j) => entry * this.changes[source][j])));
      if (moved(plus(sent, flow.change, -1)) < Math.min(EXACT, moved(flow.change) / 1000))
        return { source, matrix };
    }
    return null;
  }

  /** @param {Flow} flow One that `turns`. */
  rivalry({ from, to, previous }) {
    const [rival, { split }] = [previous?.from ?? from, this.splits[0]];
    return {
      brought: this.#brought([rival, from], to),
      support: split.support([to, from]),
      rival_support: split.support([rival, from]),
    };
  }

  /**
   * @param {import("./split.js").Arc} arc
   * @param {number} v
   */
  #brought(arc, v) {
    const none = this.changes[v].map(() => 0);
    return this.splits.reduce((all, { sign, split }) => plus(all, split.brought(arc, v), sign), none);
  }
}

/**
 * Whether it leaves a common effect for another of its causes.
 * @param {Flow} flow
 */
export function turns(flow) {
  return !flow.along && Boolean(flow.previous?.along);
}

/**
 * What the two sides share. That is one of them, if the other only adds to it.
 * @param {Beliefs} before
 * @param {Beliefs} after
 * @param {import("./setting.js").Evidence} kept
 * @param {number[]} edited These have the mean of their two tables.
 * @returns {Setting}
 */
function shared(before, after, kept, edited) {
  const within = [before, after].find((side) => side.evidence.size === kept.size);
  if (within && !edited.length) return within;
  const tables = after.uncut.map((table, v) =>
    edited.includes(v) ? table.map((p, cell) => (p + before.uncut[v][cell]) / 2) : table,
  );
  const either = [...new Set([...before.cut.keys(), ...after.cut.keys()])];
  // Seen in a state on one side, and forced into it on the other: it has no news for its children.
  const isHeld = (/** @type {number} */ v) => {
    const [was, now] = [before.evidence.get(v), after.evidence.get(v)];
    return fixes(was) && fixes(now) && was?.states[0] === now?.states[0];
  };
  const withCut = (/** @type {number[]} */ cut) =>
    new Setting(
      after.model,
      new Map(
        cut.map((v) => [v, loose(after.model, v, isHeld(v) ? after.evidence.get(v)?.likelihood : undefined)]),
      ),
      new Map([...kept].filter(([v]) => !cut.includes(v))),
      tables,
    );
  const base = withCut(either.filter((v) => isHeld(v) || (before.cut.has(v) && after.cut.has(v))));
  // The findings that stay may be possible only thanks to one intervention or the other.
  return base.isPossible ? base : withCut(either);
}
