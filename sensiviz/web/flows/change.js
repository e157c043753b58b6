/** Read a `Spread`: the arithmetic that the wave, the tooltips and the sentences share. */

import { NEGLIGIBLE, SLIGHT, WORTH_TELLING, written } from "../base/format.js";

/** @typedef {import("../base/types.js").Flow} Flow */
/** @typedef {import("../base/types.js").Spread} Spread */

/** A joint effect of this share of a node's flows makes their split rough. */
const LARGE_JOINT_EFFECT = 0.25;
/** A flow under this share of those beside it is no route worth following. */
const MINOR = 0.05;

/** @param {number[]} numbers */
export function sum(numbers) {
  return numbers.reduce((total, number) => total + number, 0);
}

/**
 * The probability that a change moves from some states to others.
 * @param {number[]} change
 */
export function moved(change) {
  return sum(change.map(Math.abs)) / 2;
}

/**
 * The place of the largest, and of equals the first.
 * @param {number[]} numbers
 */
export function largest(numbers) {
  const most = Math.max(...numbers);
  return numbers.findIndex((number) => number >= most - Math.min(NEGLIGIBLE, Math.abs(most) / 100));
}

export class Change {
  /**
   * @param {Spread} spread
   * @param {[string, string] | null} watched A node, and the title of the state that is to tell its change.
   */
  constructor(spread, watched = null) {
    this.spread = spread;
    this.nodes = spread.nodes;
    this.flows = spread.flows ?? [];
    /** Each node's ΔP. */
    this.changes = this.nodes.map(({ before, after }) => after.map((p, state) => p - before[state]));
    /**
     * The flows into each node, those that change nothing included.
     * @type {Flow[][]}
     */
    this.into = this.nodes.map(() => []);
    for (const flow of this.flows) this.into[flow.to].push(flow);
    /** The state that tells each node's change: the one that moved most or, where routes cancel, was pulled most. */
    this.states = this.changes.map((change, k) => {
      if (this.nodes[k].scale) return 0;
      if (this.nodes[k].name === watched?.[0]) return this.nodes[k].states.indexOf(watched[1]);
      const pulls = change.map((_, state) => sum(this.into[k].map((flow) => Math.abs(flow.change[state]))));
      const cancel = moved(change) < SLIGHT && Math.max(...pulls) > Math.max(SLIGHT, 4 * moved(change));
      return largest(cancel ? pulls : change.map(Math.abs));
    });
  }

  /**
   * What a flow brought to the state that tells its receiver's change.
   * @param {Flow} flow
   */
  amount(flow) {
    return flow.change[this.states[flow.to]];
  }

  /**
   * An amount of a node's change, in its own units.
   * @param {number} k
   * @param {number} amount
   */
  written(k, amount) {
    return written(amount, this.nodes[k].scale);
  }

  /** @param {Flow} flow */
  passesThrough(flow) {
    return moved(flow.change) <= NEGLIGIBLE;
  }

  /**
   * The flows that moved a node, largest first.
   * @param {number} k
   */
  parts(k) {
    const size = (/** @type {Flow} */ flow) => Math.round(Math.abs(this.amount(flow)) / NEGLIGIBLE);
    return this.into[k].filter((flow) => !this.passesThrough(flow)).sort((a, b) => size(b) - size(a));
  }

  /**
   * The largest of the `parts`, and any others that are neither too small to see nor minor.
   * @param {number} k
   */
  mainParts(k) {
    const parts = this.parts(k);
    const least = Math.max(WORTH_TELLING, MINOR * sum(parts.map((flow) => Math.abs(this.amount(flow)))));
    return parts.filter((flow, n) => !n || Math.abs(this.amount(flow)) >= least);
  }

  /**
   * Whether a node's routes act together so much that the split between them says little.
   * @param {number} k
   */
  actTogether(k) {
    const all = sum(this.into[k].map((flow) => moved(flow.change)));
    return moved(this.nodes[k].together ?? []) >= Math.max(WORTH_TELLING, LARGE_JOINT_EFFECT * all);
  }

  /**
   * Whether a utility's change cannot be split: a better choice is better only given the chances that came with it.
   * @param {number} k
   */
  isEntangled(k) {
    const hasNewChoice = this.spread.sources.some((source) => this.nodes[source].role === "decision");
    return this.nodes[k].scale !== null && this.parts(k).length > 1 && (hasNewChoice || this.actTogether(k));
  }

  /** @param {Flow} flow */
  previous(flow) {
    return flow.previous === null ? null : this.flows[flow.previous];
  }

  /**
   * The flows from the changed node to this one.
   * @param {Flow} flow
   */
  route(flow) {
    const route = [flow];
    for (let step = this.previous(flow); step; step = this.previous(step)) route.push(step);
    return route.reverse();
  }

  /**
   * All the flows by which a node's change came: its `mainParts`, and what fed each of those.
   * @param {number} k
   */
  routesTo(k) {
    const found = new Set(this.parts(k).length ? this.mainParts(k) : this.into[k]);
    for (const flow of found) {
      const previous = this.previous(flow);
      if (!previous) continue;
      found.add(previous);
      for (const other of this.mainParts(flow.from)) {
        const mayFeed = other.wave < flow.wave && (flow.along || previous.along || !other.along);
        if (mayFeed && this.route(other).every(({ from }) => from !== k && from !== flow.to))
          found.add(other);
      }
    }
    return found;
  }

  /**
   * Whether a flow is there because an intervention has just cut its arrow, or has just given it back.
   * @param {Flow} flow
   * @returns {"withdrawn" | "restored" | null}
   */
  overCut(flow) {
    const { was, now } = this.nodes[flow.from];
    const [wasCut, isCut] = [was, now].map((piece) => piece?.kind === "intervene");
    return flow.along || wasCut === isCut ? null : isCut ? "withdrawn" : "restored";
  }

  /**
   * A node's distribution part of the way. A flow that lands before its opposite could carry a bar past
   * either end, so the bar then stops just short of that end.
   * @param {number} k
   * @param {(flow: Flow) => number} landed From 0 to 1.
   */
  partWay(k, landed) {
    const { after } = this.nodes[k];
    const shares = this.into[k].map(landed);
    if (shares.every((share) => share === 1)) return after;
    if (!this.spread.sources.includes(k) && shares.every((share) => share === 0)) return this.nodes[k].before;
    const due = after.map((_, state) =>
      sum(this.into[k].map((flow, n) => (1 - shares[n]) * flow.change[state])),
    );
    const fits = after.map((p, state) => (due[state] > p + NEGLIGIBLE ? (0.99 * p) / due[state] : 1));
    return after.map((p, state) => Math.max(0, p - Math.min(...fits) * due[state]));
  }
}
