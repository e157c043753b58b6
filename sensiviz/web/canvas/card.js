/** A node's card: its title, and a bar for each state. The measures are those of drawing/cards.py. */

import { set, svg, write } from "../base/dom.js";
import { allFitted } from "../base/fitting.js";
import { outline, POINT } from "../choices/cards.js";
import { Glyph } from "../map/glyph.js";
import { KINDS } from "./kinds.js";
import { Row, rowNames, TITLE } from "./row.js";
import { square } from "./spots.js";

/** @typedef {import("../base/types.js").Point} Point */
/** @typedef {import("./geometry.js").Box} Box */

const BADGE = 48;
const MENU = 20;

let clips = 0;

/**
 * @param {import("../base/types.js").CardPlan[]} plans
 * @param {string} fontFamily
 */
export function cardsOf(plans, fontFamily) {
  const widths = plans.map(
    ({ size, hidden, scale }) => size[0] - 11 - (scale ? 2 * POINT : MENU) - (hidden ? BADGE : 0),
  );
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
  /** @type {"full" | "compact" | "dot" | null} */
  shape = null;
  /**
   * Where its full card lies, while it is open on a map.
   * @type {Box | null}
   */
  opened = null;
  isPinned = false;
  /** A decision's verdict, in words. */
  advice = "";
  /**
   * The state that a glyph tells of, whatever moved.
   * @type {number | null}
   */
  chosen = null;
  /** @type {import("./edge.js").Edge[]} */
  edges = [];
  /** @type {Glyph | null} */
  #glyph = null;
  #form = "";
  #isMarked = false;

  /**
   * @param {import("../base/types.js").CardPlan} plan
   * @param {string} label As much of the plan's as fits.
   * @param {string} fontFamily
   */
  constructor(plan, label, fontFamily) {
    this.plan = plan;
    /** Its place in the layout. `centre` and `size` are those of what is drawn for it, in the picture's units. */
    this.home = plan.centre;
    this.size = plan.size;
    this.centre = plan.centre;
    const [width, height] = plan.size;
    const point = plan.scale ? POINT : 0;
    this.title = svg(
      "g",
      { class: "sv-title" },
      svg("rect", { x: 1 + point, y: 1, width: width - 2 - 2 * point, height: TITLE - 2, rx: 6 }),
      svg("text", { x: 8 + point, y: 16.5 }, label),
    );
    this.symbol = svg("text", { x: 9, y: 11.5 }, "⋯");
    const corner = { class: "sv-options", transform: `translate(${width - MENU - 3},4)` };
    this.options = svg(
      "g",
      corner,
      svg("path", { class: "sv-touch", d: "M-4,-4h25v21h-25z" }),
      svg("rect", { width: 18, height: 15, rx: 4.5 }),
      this.symbol,
    );
    this.rows = rowNames(plan, fontFamily).map((name, k) => new Row(plan, k, name));
    const frame = outline(plan.role, { class: "sv-frame", x: 0, y: 0, width, height, rx: 7 });
    this.verdict = plan.role === "decision" ? svg("text", { class: "sv-advice", x: 8, y: height - 7 }) : null;
    this.body = svg(
      "g",
      { class: "sv-full" },
      frame,
      this.title,
      this.options,
      ...this.rows.slice(0, plan.scale ? 1 : undefined).map((row) => row.element),
      this.verdict,
    );
    this.element = svg(
      "g",
      {
        class: "sv-card",
        "data-card": plan.name,
        "data-role": plan.role ?? null,
        role: "group",
        "aria-label": plan.label,
      },
      this.body,
    );
  }

  /**
   * @param {"full" | "compact" | "dot"} shape
   * @param {Point} centre
   * @param {Point} size A glyph's.
   * @param {string} label As much as fits on a compact card.
   * @param {string} font
   */
  take(shape, centre, size, label, font) {
    this.shape = shape;
    this.centre = centre;
    this.size =
      shape === "full" ? this.plan.size : shape === "dot" ? square(centre, 0.6 * size[0]).size : size;
    set(this.element, { transform: `translate(${centre})`, "data-shape": shape });
    if (shape !== "full" && this.#form !== `${shape} ${size}`) {
      this.#form = `${shape} ${size}`;
      this.#glyph ??= new Glyph(this.plan, font);
      const attributes = { tabindex: 0, role: "img", "aria-label": this.plan.label };
      if (!this.#glyph.element.parentNode) this.body.before(set(this.#glyph.element, attributes));
      if (shape === "dot") this.#glyph.asDot(size[0]);
      else this.#glyph.asCard(size, label);
    }
    this.haunt(null);
    this.open(this.opened);
  }

  /** @param {Box | null} box Where to show the full card, or null to close it. */
  open(box) {
    this.opened = box;
    const { centre, size } = box ?? { centre: this.centre, size: this.plan.size };
    const corner = [0, 1].map((k) => centre[k] - this.centre[k] - size[k] / 2);
    set(this.body, {
      transform: `translate(${corner})${box ? ` scale(${size[0] / this.plan.size[0]})` : ""}`,
    });
    set(this.element, { "data-open": box && "" });
    for (const row of this.rows) row.show(Boolean(box) || this.shape === "full");
  }

  /** @param {Box[]} boxes Open cards that should seem to lie on top, though they come earlier for the keyboard. */
  cutOut(boxes) {
    this.element.querySelector("clipPath")?.remove();
    const id = `sv-clip-${++clips}`;
    set(this.element, { "clip-path": boxes.length ? `url(#${id})` : null });
    const holes = boxes.map(({ centre, size: [width, height] }) => {
      const [x, y] = [centre[0] - this.centre[0] - width / 2, centre[1] - this.centre[1] - height / 2];
      return `M${x - 1},${y - 1}h${width + 2}v${height + 2}h${-width - 2}z`;
    });
    const d = `M-2000,-2000h4000v4000h-4000z${holes.join("")}`;
    if (boxes.length)
      this.element.append(svg("clipPath", { id }, svg("path", { d, "clip-rule": "evenodd" })));
  }

  /** @param {boolean} isPinned */
  pin(isPinned) {
    this.isPinned = isPinned;
    this.body.querySelector(".sv-pin")?.remove();
    if (isPinned) this.body.append(svg("path", { class: "sv-pin", d: "M5,5l-5,-2.5a5,5 0 1 1 2.5,-2.5z" }));
  }

  /** @param {number[] | null} would Where a click would take its bars, or null for no ghosts. */
  haunt(would) {
    for (const [k, row] of this.rows.entries()) row.haunt(would?.[k] ?? null);
    const [now, old] = [this.rows.map((row) => row.p), this.rows.map((row) => row.old)];
    if (this.shape !== "full" && !Number.isNaN(now[0]))
      this.#glyph?.draw(would ?? now, would ? now : old, this.chosen ?? this.observed, this.advice);
  }

  /**
   * @param {number[]} now
   * @param {number[] | null} old What to mark as the old values.
   */
  draw(now, old = null) {
    for (const [k, row] of this.rows.entries()) row.draw(now[k], old ? old[k] : now[k]);
    if (this.shape !== "full") this.#glyph?.draw(now, old ?? now, this.chosen ?? this.observed, this.advice);
  }

  /** @param {Pick<import("../base/types.js").Finding, "kind" | "states"> | null} finding */
  mark(finding) {
    const kind = finding?.kind ?? null;
    if (!kind && !this.kind && this.#isMarked) return;
    this.#isMarked = true;
    const named = this.plan.states.map((state) => Boolean(finding?.states.includes(state)));
    this.kind = kind;
    this.observed = kind === "observe" || kind === "intervene" ? named.indexOf(true) : null;
    this.element.classList.toggle("sv-observed", kind !== null);
    set(this.options, { "data-kind": kind });
    write(this.symbol, kind ? (this.verdict ? "✓" : KINDS[kind].mark) : "⋯");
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
      set(row.element, { "data-impossible": chances[k] || this.verdict || this.plan.scale ? null : "" });
  }

  /** @param {string | null} reason */
  fade(reason) {
    this.reason = reason;
    this.element.classList.toggle("sv-faded", reason !== null);
  }
}
