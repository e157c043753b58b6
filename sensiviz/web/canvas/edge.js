/** An arrow between two cards. */

import { set, svg } from "../base/dom.js";
import { NEGLIGIBLE } from "../base/format.js";
import { clamp, distance, headPath, linePath, refitted, straight, track } from "./geometry.js";

/** @typedef {import("../base/types.js").Point} Point */
/** @typedef {import("./card.js").Card} Card */

export class Edge {
  /** @type {import("../base/types.js").Weight} */
  weight = { strength: 0, binary: null };
  /**
   * What it carried of the last change.
   * @type {() => import("../base/tooltip.js").Lines}
   */
  account = () => [];
  /** @type {Point[]} */
  route = [];
  /** @type {((share: number) => Point) | null} */
  #track = null;
  #cut = false;
  /**
   * Null while its width is its sensitivity.
   * @type {number | null}
   */
  #width = null;
  /** How far along its sign sits. */
  signAt = 0.4;
  /** How much thinner than between full cards it is drawn. */
  slim = 1;

  /**
   * @param {Card} from
   * @param {Card} to
   * @param {Point[]} route
   */
  constructor(from, to, route) {
    this.from = from;
    this.to = to;
    this.hit = svg("path", { class: "sv-reach" });
    this.line = svg("path", { class: "sv-line" });
    this.head = svg("path", { class: "sv-head" });
    this.glyph = svg("path");
    this.sign = svg("g", { class: "sv-sign" }, svg("circle", { r: 5.5 }), this.glyph);
    const names = {
      "data-from": from.plan.name,
      "data-to": to.plan.name,
      "data-informs": to.plan.role === "decision" ? "" : null,
    };
    this.element = svg("g", { class: "sv-edge", ...names }, this.hit, this.line, this.head, this.sign);
    /** Its route in the layout. Empty for a straight line. */
    this.planned = route;
    for (const end of [from, to]) end.edges.push(this);
  }

  /**
   * Draw it between its cards as they are now.
   * @param {Point | null} factors What the layout is stretched by, or null if the cards are as it had them.
   * @param {number} slim
   */
  project(factors, slim) {
    const { from, to, planned } = this;
    const stretched =
      factors && planned.map(([x, y]) => /** @type {Point} */ ([x * factors[0], y * factors[1]]));
    this.slim = slim;
    if (!planned.length) this.route = straight(from, to, 0.5, 10 * Math.max(slim, 0.55));
    else this.route = stretched ? refitted(stretched, from, to) : planned;
    this.#track = null;
    for (const path of [this.hit, this.line]) set(path, { d: linePath(this.route) });
    this.#draw();
  }

  /** @param {import("../base/types.js").Weight} weight */
  weigh(weight) {
    this.weight = weight;
    // On a map its sign is not drawn, so a width that shows a flow has nothing to gain from a new weight.
    if (this.#width !== null && this.slim < 1) set(this.element, { "data-strength": weight.strength });
    else this.#draw();
  }

  #draw() {
    const { weight } = this;
    const width = Math.max(0.6, this.slim * (this.#width ?? 1 + 5 * this.slim ** 2 * weight.strength));
    const sign = Math.abs(weight.binary ?? 0) < NEGLIGIBLE ? 0 : Math.sign(weight.binary ?? 0);
    const shows = this.#width === null ? "sensitivity" : "flows";
    set(this.element, { "data-strength": weight.strength, "data-sign": sign, "data-shows": shows });
    set(this.line, { "stroke-width": width });
    set(this.head, { d: headPath(this.route, 6 * this.slim + 1.3 * width) });
    if (!this.#cut && (!sign || this.#width !== null || this.slim < 1)) return;
    set(this.sign, { transform: `translate(${this.at(this.signAt)})` });
    set(this.glyph, {
      d: this.#cut ? "M-2.6,-2.6l5.2,5.2m0,-5.2l-5.2,5.2" : sign > 0 ? "M-3,0h6M0,-3v6" : "M-3,0h6",
    });
  }

  /** @param {number | null} width The width for what it carried, or null to show its sensitivity again. */
  widen(width) {
    if (width === this.#width) return;
    this.#width = width;
    this.#draw();
  }

  get isCut() {
    return this.#cut;
  }

  /** Whether its width is its sensitivity. */
  get isWeighed() {
    return this.#width === null;
  }

  /** @param {boolean} cut Whether an intervention has cut it. */
  sever(cut) {
    if (cut === this.#cut) return;
    this.#cut = cut;
    set(this.element, { "data-cut": cut ? "" : null });
    this.#draw();
  }

  /**
   * The point at a share of the way from tail to tip.
   * @param {number} share
   */
  at(share) {
    this.#track ??= track(this.route);
    return this.#track(share);
  }

  /** Points a few units apart, from its tail to the base of its head. */
  points() {
    const length = 8 * distance(this.at(0), this.at(1 / 8)) || 1;
    const count = clamp(Math.round(length / 3), 6, 60);
    const end = Math.max(0.5, 1 - 8 / length);
    return Array.from({ length: count + 1 }, (_, k) => this.at((end * k) / count));
  }

  /**
   * Colour it as a pulse left it, or with "" not at all. The larger the change, the stronger the colour.
   * @param {string} classes
   */
  light(classes, change = 0) {
    const glow = Math.min(100, 20 + 300 * Math.sqrt(Math.abs(change)));
    set(this.element, {
      class: `sv-edge ${classes}`,
      style: change ? `--glow: ${5 * Math.round(glow / 5)}%` : null,
    });
  }
}
