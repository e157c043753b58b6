/** Step through the open cases, beside the picture. */

import { button } from "../base/controls.js";
import { html, write } from "../base/dom.js";

export class CaseStepper {
  #row = -1;
  #title = html("h3");
  #text = html("p", { class: "sv-quiet" });

  /** @param {(action: import("../base/types.js").Action) => void} act */
  constructor(act) {
    const go = (/** @type {number} */ by) => () => {
      this.#row += by;
      act({ type: "case", row: this.#row });
    };
    this.back = button("Previous", go(-1));
    this.next = button("Next", go(1));
    const header = html("header", {}, this.#title, this.back, this.next);
    this.element = html("section", { "aria-label": "Cases", hidden: "" }, header, this.#text);
  }

  /** @param {import("../base/types.js").Cases | null | undefined} cases */
  show(cases) {
    this.element.hidden = !cases;
    if (!cases) return;
    this.#row = cases.row ?? -1;
    const count = cases.count.toLocaleString("en");
    write(
      this.#title,
      cases.row === null ? `${count} cases` : `${(cases.row + 1).toLocaleString("en")} of ${count}`,
    );
    write(this.#text, cases.text);
    this.back.disabled = this.#row < 1;
    this.next.disabled = this.#row + 1 >= cases.count;
  }
}
