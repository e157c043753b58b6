/**
 * A change, drawn at any moment. Time counts waves: in each, pulses travel, and then each moves its bar by what it
 * brought. The drawing depends on the time alone, so replaying, stepping and skipping to the end need nothing more.
 */

import { TOO_SMALL_TO_WRITE } from "../base/format.js";
import { clamp } from "../canvas/geometry.js";
import { moved } from "./change.js";
import { Pill } from "./pulse.js";
import { whySeparated } from "./story.js";
import { Wake } from "./wake.js";

/** @typedef {import("../base/types.js").Flow} Flow */

const ARRIVAL = 0.68;
/** Among many cards only the main flows travel, and on any map fewer have their numbers. */
const [MOST_ON_A_MAP, MOST_NUMBERED] = [70, 14];

/** @param {number} t */
function eased(t) {
  return t * t * (3 - 2 * t);
}

export class Wave {
  /** Before time 0 the bars of the clicked card move. A live click has done that already. */
  start = ARRIVAL - 1;
  /** Whether the bars are at their end already, as they are when the flows came later. A replay moves them. */
  barsAhead = false;
  /** @type {Map<Flow, number>} */
  #turns = new Map();
  /** @type {Map<Flow, Pill>} */
  #pills = new Map();
  #stage = "";
  /**
   * How far each card had got when it was last drawn.
   * @type {number[]}
   */
  #moments = [];

  /**
   * @param {import("../canvas/picture.js").Picture} picture
   * @param {import("./change.js").Change} change
   */
  constructor(picture, change) {
    this.picture = picture;
    this.change = change;
    this.wake = new Wake(picture, change);
    this.reasons = change.spread.separated.map(([k, rim]) => ({ k, text: whySeparated(change, rim) }));
    // A flow too small to write travels only if it is the main one into its card, or leads to one that travels.
    const seen = new Set(picture.cards.flatMap((_, k) => change.parts(k).slice(0, 1)));
    const sizes = change.flows.map((flow) => moved(flow.change)).sort((a, b) => b - a);
    const isMap = picture.cards.length > MOST_ON_A_MAP;
    const least = Math.max(
      TOO_SMALL_TO_WRITE,
      isMap ? Math.max(sizes[MOST_ON_A_MAP] ?? 0, sizes[0] / 300) : 0,
    );
    this.numbered = isMap || picture.atlas.level !== "full" ? (sizes[MOST_NUMBERED] ?? 0) : 0;
    if (isMap) seen.clear();
    for (const flow of change.flows.toReversed()) {
      if (flow.to < picture.cards.length && moved(flow.change) >= Math.min(least, sizes[0])) seen.add(flow);
      if (change.passesThrough(flow) && !isMap) seen.add(flow);
      if (seen.has(flow)) seen.add(change.previous(flow) ?? flow);
    }
    this.travellers = change.flows.filter((flow) => seen.has(flow) && this.wake.edges.has(flow));
    // Waves in which nothing can be seen take no time.
    const waves = new Set([...seen].filter(({ to }) => to < picture.cards.length).map(({ wave }) => wave));
    this.length = waves.size;
    let [wave, turn] = [0, 0];
    for (const flow of change.flows) {
      if (flow.wave > wave && waves.has(flow.wave)) turn++;
      wave = flow.wave;
      this.#turns.set(flow, Math.min(this.length, Math.max(1, turn)));
    }
  }

  /** @param {number} time */
  draw(time) {
    const { change, picture } = this;
    if (time < 0) this.barsAhead = false;
    const settled = (/** @type {number} */ turn) =>
      time >= turn || this.barsAhead ? 1 : eased(clamp((time - turn) / (1 - ARRIVAL) + 1, 0, 1));
    for (const [k, card] of picture.cards.entries()) {
      const { before } = change.nodes[k];
      // A glyph moves in a few steps, since each has much of the picture painted again.
      const steps = card.opened || card.shape === "full" ? 1000 : card.shape === "dot" ? 1 : 3;
      const landed = (/** @type {Flow} */ flow) =>
        Math.ceil(steps * settled(this.#turns.get(flow) ?? 0)) / steps;
      const own = settled(0);
      const moment = change.into[k].reduce((all, flow) => all + landed(flow), own);
      if (moment === this.#moments[k]) continue;
      this.#moments[k] = moment;
      const now = change.partWay(k, landed);
      card.draw(own === 1 ? now : before.map((p, state) => p + own * (now[state] - p)), before);
    }

    const progress = (/** @type {Flow} */ flow) => (time - (this.#turns.get(flow) ?? 0) + 1) / ARRIVAL;
    for (const flow of this.travellers) {
      const share = progress(flow);
      const edge = share > 0 && share < 1 && this.wake.edges.get(flow);
      if (edge) this.#pill(flow).place(edge.at(flow.along ? eased(share) : 1 - eased(share)));
      else this.#pills.get(flow)?.place(null);
    }

    const stage = `${time >= 0} ${Math.ceil(time)} ${Math.floor(time + 1 - ARRIVAL)} ${time >= this.length}`;
    if (stage === this.#stage) return;
    this.#stage = stage;
    // A dot does not show that it is faded, and the first pulse should not wait for a thousand to be restyled.
    const isFaded = time >= (picture.atlas.level === "dot" ? this.length : 0);
    for (const { k, text } of this.reasons) picture.cards[k].fade(isFaded ? text : null);
    const [left, landed] = [Number.MIN_VALUE, 1].map(
      (least) => new Set(change.flows.filter((flow) => progress(flow) >= least)),
    );
    this.wake.draw(left, landed, time >= this.length && change.spread.flows !== null);
  }

  /** Draw everything at the next call, since the picture has been wiped. */
  forget() {
    this.#moments = [];
    this.#stage = "";
  }

  /** @param {Flow} flow */
  #pill(flow) {
    let pill = this.#pills.get(flow);
    if (!pill) {
      const [from, to] = [flow.from, flow.to].map((k) => this.picture.cards[k].plan.name);
      const data = { "data-from": from, "data-to": to, "data-wave": this.#turns.get(flow) };
      const look = { ...this.wake.look(flow), data, font: this.picture.font };
      if (moved(flow.change) < this.numbered) look.text = "";
      pill = new Pill(this.picture.layers.pulses, look, () => this.wake.explanation(flow));
      this.#pills.set(flow, pill);
    }
    return pill;
  }
}
