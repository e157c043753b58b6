/** What a network believes, given some evidence, as in engine/beliefs.py. It never changes. */

import { listed } from "../base/format.js";
import { excluded, fixed, Refusal, shifted, weighed } from "./evidence.js";
import { loose, Setting } from "./setting.js";
import { refuseIfEarly, solved } from "./solve.js";

/** @typedef {import("../base/types.js").Finding} Finding */
/** @typedef {import("./setting.js").Evidence} Evidence */

export class Beliefs extends Setting {
  /**
   * Throws a `Refusal` that names the findings that clash, if some do.
   * @param {import("./model.js").Model} model
   * @param {Finding[]} findings Of two on one node, the later takes the place of the earlier.
   */
  constructor(model, findings) {
    /** @type {Evidence} */
    const evidence = new Map(findings.map((piece) => [model.number.get(piece.node) ?? -1, piece]));
    refuseIfEarly(model, evidence);
    super(...solved(model, evidence));
    this.evidence = evidence;
    this.findings = [...evidence.values()];
    if (!this.isPossible) throw new Refusal(cannotBe(this.#clashing()));
  }

  /**
   * What an action that gives or takes evidence leads to. Null for any other.
   * @param {import("../base/types.js").Action} action
   */
  after(action) {
    if (action.type === "clear") return new Beliefs(this.model, []);
    const v = "node" in action ? this.model.number.get(action.node ?? "") : undefined;
    if (v === undefined) return null;
    const node = this.model.nodes[v];
    if (action.type === "retract") return this.without(v);
    if (action.type === "observe" || action.type === "intervene")
      return this.#with(fixed(node.role === "decision" ? "intervene" : action.type, node, action.state));
    if (action.type === "exclude") return this.#with(excluded(node, action.states));
    if (action.type === "weigh") return this.#with(weighed(node, action.numbers));
    if (action.type !== "shift") return null;
    const base = this.without(v);
    refuseIfEarly(this.model, new Map([...base.evidence, [v, weighed(node, action.numbers)]]));
    const impossible = node.states.find((_, k) => action.numbers[k] && !base.marginals[v][k]);
    if (impossible === undefined) return base.#with(shifted(node, action.numbers, base.marginals[v]));
    base.#with(fixed("observe", node, impossible)); // throws, and names all that rules the state out
    throw new Refusal(cannotBe([fixed("observe", node, impossible)]));
  }

  /**
   * @param {number} v
   * @returns {Beliefs}
   */
  without(v) {
    const others = this.findings.filter((piece) => piece !== this.evidence.get(v));
    return this.evidence.has(v) ? new Beliefs(this.model, others) : this;
  }

  /** @param {Finding} piece */
  #with(piece) {
    return new Beliefs(this.model, [...this.findings, piece]);
  }

  /** The findings, cut down until every one is needed for the clash. */
  #clashing() {
    const cut = new Map([...this.cut.keys()].map((v) => [v, loose(this.model, v)]));
    /** @type {[number, Finding][]} */
    const needed = [];
    // The last of the shortest run that clashes is needed, and nothing after it is.
    for (let rest = [...this.evidence]; ; ) {
      let [low, high] = [0, rest.length];
      while (low < high) {
        const middle = (low + high) >> 1;
        if (new Setting(this.model, cut, new Map([...needed, ...rest.slice(0, middle)])).isPossible)
          low = middle + 1;
        else high = middle;
      }
      if (!low) return needed.map(([, piece]) => piece);
      needed.unshift(rest[low - 1]);
      rest = rest.slice(0, low - 1);
    }
  }
}

/** @param {Finding[]} pieces */
function cannotBe(pieces) {
  const texts = pieces.map(({ text }) => text);
  if (texts.length === 1) return `${texts[0]} is impossible: the network gives it probability zero.`;
  return `${listed(texts, 12)} cannot ${texts.length === 2 ? "both" : "all"} be true.`;
}
