/** One state of a card: its name, bar and percentage, its last change, and its ghost. */

import { set, svg, write } from "../base/dom.js";
import { allFitted } from "../base/fitting.js";
import { direction, figure, percent, SLIGHT, TOO_SMALL_TO_WRITE, written } from "../base/format.js";
import { POINT } from "../choices/cards.js";

export const TITLE = 22;
const ROW = 21;
const INSET = 8;
const PERCENTAGE = 41;
const CHANGE = 31;

/**
 * @param {import("../base/types.js").CardPlan} plan
 * @param {string} fontFamily
 */
export function rowNames({ titles, size, scale }, fontFamily) {
  if (scale) return ["expected", ""];
  return allFitted(titles, size[0] - 2 * INSET - PERCENTAGE - CHANGE, `13px ${fontFamily}`);
}

export class Row {
  p = Number.NaN;
  old = Number.NaN;
  /**
   * What stands in place of its percentage and change.
   * @type {string | null}
   */
  figure = null;
  /** @type {SVGGElement | null} */
  #ghost = null;
  #isShown = false;
  #keepsShare = false;
  /** @type {Record<string, SVGElement> | null} */
  #parts = null;
  #words = "";
  #shape = "";

  /**
   * @param {import("../base/types.js").CardPlan} plan
   * @param {number} k
   * @param {string} label As much of the state's title as fits.
   */
  constructor(plan, k, label) {
    this.label = label;
    this.scale = plan.scale;
    this.isCut = !plan.scale && label !== plan.titles[k];
    this.name = `${plan.label}${plan.scale ? "," : " ="} ${plan.titles[k]}`;
    const inset = INSET + (plan.scale ? POINT : 0);
    this.width = plan.size[0] - 2 * inset;
    const transform = `translate(${inset},${TITLE + k * ROW})`;
    this.element = svg("g", {
      class: "sv-row",
      transform,
      "data-node": plan.name,
      "data-state": plan.states[k],
    });
  }

  /** @param {boolean} isShown One that is not keeps only its numbers, so that a thousand cards cost little. */
  show(isShown) {
    this.#isShown = isShown;
    if (isShown) this.#paint();
  }

  #build() {
    const { width } = this;
    const shape = { y: 14.5, height: 5, rx: 1.5 };
    const parts = {
      bar: svg("rect", { class: "sv-bar", ...shape }),
      moved: svg("rect", { class: "sv-moved", ...shape, rx: 0 }),
      mark: svg("path", { class: "sv-mark", d: "M0,13.2v7.6" }),
      name: svg("text", { class: "sv-name", y: 11.5 }, this.label),
      change: svg("text", { class: "sv-change", y: 11.5 }),
      percentage: svg("text", { class: "sv-percentage", x: width, y: 11.5 }),
      knob: svg("circle", { class: "sv-knob", cy: 17, r: 3.8 }),
    };
    const hit = svg("rect", { class: "sv-hit", x: -4.5, width: width + 9, height: ROW, rx: 4 });
    this.element.append(hit, svg("rect", { class: "sv-track", width, ...shape }), ...Object.values(parts));
    return parts;
  }

  /** Where its bar's track is on screen. */
  track() {
    return (this.element.querySelector(".sv-track") ?? this.element).getBoundingClientRect();
  }

  /** @param {number | null} p Where the bar would go, or null for no ghost. */
  haunt(p) {
    this.#ghost?.remove();
    set(this.element, { "data-ghost": p });
    if (p === null || !this.#isShown || !this.#parts || Math.abs(p - this.p) < TOO_SMALL_TO_WRITE) return;
    const outline = svg("rect", { y: 13.7, height: 6.6, width: Math.max(p * this.width, 0.5), rx: 1.5 });
    const end = svg("path", { d: `M${p * this.width},12.2v9` });
    const text = svg(
      "text",
      { x: this.#parts.change.getAttribute("x"), y: 11.5 },
      this.figure ? "" : figure(p, this.scale),
    );
    this.#ghost = this.element.insertBefore(
      svg("g", { class: "sv-ghost" }, outline, end, text),
      this.#parts.knob,
    );
  }

  /**
   * @param {number} p
   * @param {number} old
   */
  draw(p, old) {
    if (p === this.p && old === this.old) return;
    this.p = p;
    this.old = old;
    if (this.scale) this.element.setAttribute("data-value", String(this.scale[0] + p * this.scale[1]));
    else this.element.setAttribute("data-p", String(p));
    if (this.#isShown) this.#paint();
  }

  /**
   * @param {string | null} text
   * @param {boolean} keepsShare Whether its percentage still stands beside that.
   */
  relabel(text, keepsShare = false) {
    this.#keepsShare = keepsShare;
    this.figure = text;
    if (this.#isShown) this.#paint();
  }

  /** @param {number[]} shares Where on its bar the best choice changes. */
  markTurns(shares) {
    for (const old of this.element.querySelectorAll(".sv-turn")) old.remove();
    for (const t of shares) {
      const d = `M${t * this.width},12l4,5l-4,5l-4,-5z`;
      this.#parts?.knob.before(svg("path", { class: "sv-turn", d, "data-turn": t }));
    }
  }

  #paint() {
    const { p, old } = this;
    this.#parts ??= this.#build();
    if (Number.isNaN(p)) return;
    const parts = this.#parts;
    const change = p - old;
    const [text, moved] = [
      this.figure ?? figure(p, this.scale),
      this.#keepsShare
        ? percent(p)
        : this.figure || Math.abs(change) < TOO_SMALL_TO_WRITE
          ? ""
          : written(change, this.scale).replace(/100\.0$/, "100"),
    ];
    // The colour goes on the three parts alone: on the row, it would have all its text laid out again.
    const tone = `${direction(change)} ${Math.abs(change) < SLIGHT ? "sv-slight" : ""}`;
    // Most bars barely move in a frame, and under a quarter of a pixel they are left alone.
    const [end, oldEnd] = [p, old].map((share) => Math.round(4 * share * this.width) / 4);
    if (this.#words !== text + moved + tone) {
      this.#words = text + moved + tone;
      const x = this.width - PERCENTAGE - 7 * Math.max(0, text.length - 5);
      set(this.element, { "aria-label": `${this.name}, ${text}` });
      set(parts.change, { class: `sv-change ${this.#keepsShare ? "sv-slight" : tone}`, x });
      write(parts.percentage, text);
      write(parts.change, moved);
    }
    if (this.#shape !== `${end} ${oldEnd} ${tone}`) {
      this.#shape = `${end} ${oldEnd} ${tone}`;
      set(parts.bar, { width: end });
      set(parts.knob, { cx: end });
      set(parts.moved, {
        class: `sv-moved ${tone}`,
        x: Math.min(end, oldEnd),
        width: Math.abs(end - oldEnd),
      });
      set(parts.mark, { class: `sv-mark ${tone}`, transform: `translate(${oldEnd})` });
    }
  }
}
