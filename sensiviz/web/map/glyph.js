/** A node where there is no room for its card: a compact card or a dot, in pixels around its centre. */

import { fill, set, svg, write } from "../base/dom.js";
import { fitted, widthOf } from "../base/fitting.js";
import { direction, figure, percent, points, SLIGHT, WORTH_TELLING, written } from "../base/format.js";
import { outline } from "../choices/cards.js";
import { largest } from "../flows/change.js";

/** @typedef {import("../base/types.js").Point} Point */

const INSET = 4;
const NUMBER = 31;
const WITH_STATE = 40;

/**
 * How strongly a change stands out, from 0 to 1.
 * @param {number} change
 */
function strength(change) {
  return Math.min(1, Math.sqrt(Math.abs(change) / 0.4));
}

/**
 * A dot's diameter.
 * @param {number} most
 * @param {number} change
 */
export function dotSize(most, change) {
  const least = Math.min(8, Math.max(4, most / 2));
  return least + (Math.max(most, 11) - least) * strength(change);
}

export class Glyph {
  element = svg("g", { class: "sv-glyph" });
  /** @type {(now: number[], state: number, change: number) => void} */
  #paint = () => {};
  #drawn = "";
  #advice = "";

  /**
   * @param {import("../base/types.js").CardPlan} plan
   * @param {string} font
   */
  constructor(plan, font) {
    this.plan = plan;
    this.font = font;
  }

  /**
   * @param {Point} size
   * @param {string} label As much as fits.
   */
  asCard([width, height], label) {
    const [left, top, inner] = [INSET - width / 2, -height / 2, width - 2 * INSET];
    const { role, scale } = this.plan;
    const hasState = height >= WITH_STATE;
    const frame = outline(role, { class: "sv-tile", x: -width / 2, y: top, width, height, rx: 5 }, INSET);
    const y = hasState ? height / 2 - 9.5 : (top + 13 + height / 2) / 2 - 3;
    const parts = this.plan.states.map((_, k) =>
      svg("rect", { class: `sv-share sv-${k % 2 ? "odd" : "even"}`, y, height: 5.5 }),
    );
    const state = svg("text", { x: left, y: top + 26 });
    const share = svg("text", { class: "sv-right", x: -left, y: top + 26 });
    const number = svg("text", { class: "sv-right sv-number", x: -left, y: y + 6.8 });
    const name = svg("text", { class: "sv-tile-name", x: left, y: top + (height < 30 ? 11.5 : 13) }, label);
    this.#become(
      [frame, name, ...parts, number, ...(hasState ? [state, share] : [])],
      (now, told, change) => {
        const text = Math.abs(change) < WORTH_TELLING ? "" : written(change, scale).replace(/100\.0$/, "100");
        const length = inner - (text ? NUMBER + 2 : 0);
        let x = left;
        for (const [k, part] of parts.entries()) {
          set(part, {
            x: x.toFixed(1),
            width: (now[k] * length).toFixed(1),
            "data-told": k === told ? "" : null,
          });
          x += now[k] * length;
        }
        write(number, text);
        if (!hasState) return;
        const value = this.#advice ? "" : figure(now[told], scale);
        const words = this.#advice || (scale ? "" : this.plan.titles[told]);
        write(share, value);
        write(state, fitted(words, inner - widthOf(value, this.font) - 3, this.font));
      },
    );
  }

  /** @param {number} most Its diameter at the largest change. */
  asDot(most) {
    const dot = svg("circle", { class: "sv-dot" });
    const reach = svg("circle", { class: "sv-dot-reach", r: Math.max(most / 2 + 1, 4) });
    this.#become([reach, dot], (_now, _told, change) =>
      set(dot, { r: (dotSize(most, change) / 2).toFixed(1) }),
    );
  }

  /**
   * It tells of the state that moved most, or else of the leading one.
   * @param {number[]} now
   * @param {number[]} old
   * @param {number | null} chosen The state to tell of in any case.
   * @param {string} advice A decision's verdict.
   */
  draw(now, old, chosen, advice) {
    this.#advice = advice;
    const changes = now.map((p, k) => p - old[k]);
    const mover = largest(changes.map(Math.abs));
    const told = this.plan.scale
      ? 0
      : (chosen ?? (Math.abs(changes[mover]) < WORTH_TELLING ? largest(now) : mover));
    const key = `${told} ${advice} ${now.map((p) => Math.round(2000 * p))} ${percent(now[told])} ${points(changes[told])}`;
    if (key === this.#drawn) return;
    this.#drawn = key;
    const change = changes[told];
    const tone = Math.abs(change) < SLIGHT ? "sv-calm" : direction(change);
    const glow = tone === "sv-calm" ? null : `--glow: ${10 * Math.ceil(10 * strength(change))}%`;
    set(this.element, { class: `sv-glyph ${tone}`, style: glow });
    this.#paint(now, told, change);
  }

  /**
   * @param {SVGElement[]} parts
   * @param {(now: number[], state: number, change: number) => void} paint
   */
  #become(parts, paint) {
    fill(this.element, ...parts);
    this.#paint = paint;
    this.#drawn = "";
  }
}
