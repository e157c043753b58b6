/** A node's card: its title, and a bar for each state. The measures are those of drawing/cards.py. */

import { set, svg, write } from "../base/dom.js";
import { allFitted } from "../base/fitting.js";
import { KINDS } from "./kinds.js";
import { Row, rowNames, TITLE } from "./row.js";

/** @typedef {import("../base/types.js").Point} Point */

const BADGE = 48;
const MENU = 20;

/**
 * @param {import("../base/types.js").CardPlan[]} plans
 * @param {string} fontFamily
 */
export function cardsOf(plans, fontFamily) {
  const widths = plans.map(({ size, hidden }) => size[0] - 11 - MENU - (hidden ? BADGE : 0));
  const labels = allFitted(
    plans.map(({ label }) => label),
    widths,
    `600 14.5px ${fontFamily}`,
  );
  return plans.map((plan, k) => new Card(plan, labels[k], fontFamily));
}

export class Card {
  /**
   * Why no change reached it, if it is faded.
   * @type {string | null}
   */
  reason = null;
  /** @type {number | null} */
  observed = null;
  /** @type {import("../base/types.js").Kind | null} */
  kind = null;
  /**
   * The parts of its last change.
   * @type {() => import("../base/tooltip.js").Lines}
   */
  account = () => [];

  /**
   * @param {import("../base/types.js").CardPlan} plan
   * @param {string} label As much of the plan's as fits.
   * @param {string} fontFamily
   */
  constructor(plan, label, fontFamily) {
    this.plan = plan;
    this.size = plan.size;
    this.centre = plan.centre;
    const [width, height] = plan.size;
    this.title = svg(
      "g",
      { class: "sv-title" },
      svg("rect", { x: 1, y: 1, width: width - 2, height: TITLE - 2, rx: 6 }),
      svg("text", { x: 8, y: 16.5 }, label),
    );
    this.glyph = svg("text", { x: 9, y: 11.5 }, "⋯");
    const corner = { class: "sv-options", transform: `translate(${width - MENU - 3},4)` };
    this.options = svg("g", corner, svg("rect", { width: 18, height: 15, rx: 4.5 }), this.glyph);
    this.rows = rowNames(plan, fontFamily).map((name, k) => new Row(plan, k, name));
    this.element = svg(
      "g",
      { class: "sv-card", "data-card": plan.name, role: "group", "aria-label": plan.label },
      svg("rect", { class: "sv-frame", width, height, rx: 7 }),
      this.title,
      this.options,
      ...this.rows.map((row) => row.element),
    );
    this.moveTo(plan.centre);
  }

  /** @param {Point} centre */
  moveTo(centre) {
    this.centre = centre;
    set(this.element, {
      transform: `translate(${centre[0] - this.size[0] / 2},${centre[1] - this.size[1] / 2})`,
    });
  }

  /**
   * @param {number[]} now
   * @param {number[] | null} old What to mark as the old values.
   */
  draw(now, old = null) {
    for (const [k, row] of this.rows.entries()) row.draw(now[k], old ? old[k] : now[k]);
  }

  /** @param {Pick<import("../base/types.js").Finding, "kind" | "states"> | null} finding */
  mark(finding) {
    const kind = finding?.kind ?? null;
    const named = this.plan.states.map((state) => Boolean(finding?.states.includes(state)));
    this.kind = kind;
    this.observed = kind === "observe" || kind === "intervene" ? named.indexOf(true) : null;
    this.element.classList.toggle("sv-observed", kind !== null);
    set(this.options, { "data-kind": kind });
    write(this.glyph, kind ? KINDS[kind].mark : "⋯");
    for (const [k, row] of this.rows.entries()) {
      const pressed = row.element.hasAttribute("role") ? k === this.observed : null;
      set(row.element, {
        "aria-pressed": pressed,
        "data-excluded": kind === "exclude" && named[k] ? "" : null,
      });
    }
  }

  /** @param {number[]} chances States with none are drawn as impossible. */
  allow(chances) {
    for (const [k, row] of this.rows.entries())
      set(row.element, { "data-impossible": chances[k] ? null : "" });
  }

  /** @param {string | null} reason */
  fade(reason) {
    this.reason = reason;
    this.element.classList.toggle("sv-faded", reason !== null);
  }
}
