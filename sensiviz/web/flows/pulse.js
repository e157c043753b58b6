/** The pill that carries a change along an edge. */

import { set, svg } from "../base/dom.js";
import { widthOf } from "../base/fitting.js";
import { explain } from "../base/tooltip.js";

/** @typedef {import("../base/types.js").Point} Point */

export class Pill {
  /** @type {SVGGElement | null} */
  #element = null;

  /**
   * @param {SVGGElement} layer
   * @param {{text: string, classes: string, font: string, data: import("../base/dom.js").Attributes}} look Without text it is a dot.
   * @param {() => import("../base/tooltip.js").Lines} account
   */
  constructor(layer, look, account) {
    this.layer = layer;
    this.look = look;
    this.account = account;
  }

  /** @param {Point | null} point With null it leaves the picture. */
  place(point) {
    if (point) {
      this.#element ??= this.layer.appendChild(this.#draw());
      set(this.#element, { transform: `translate(${point})` });
    } else {
      this.#element?.remove();
      this.#element = null;
    }
  }

  #draw() {
    const { text, classes, font, data } = this.look;
    const [width, height] = text ? [14 + widthOf(text, `700 13px ${font}`), 20] : [11, 11];
    const element = svg(
      "g",
      { class: `sv-pulse ${classes}`, "data-pulse": "", ...data },
      svg("rect", { x: -width / 2, y: -height / 2, width, height, rx: height / 2 }),
      svg("text", { y: 4.6 }, text),
    );
    explain(element, this.account);
    return element;
  }
}
