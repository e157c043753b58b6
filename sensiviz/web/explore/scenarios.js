/** Named sets of evidence: keep one, switch to one, forget one. */

import { button, iconButton } from "../base/controls.js";
import { fill, html, set } from "../base/dom.js";

export class Scenarios {
  #shown = "";

  /** @param {(action: import("../base/types.js").Action) => void} act */
  constructor(act) {
    this.act = act;
    const label = "Name for these findings";
    this.name = html("input", { type: "text", maxlength: 60, placeholder: "A name", "aria-label": label });
    const submit = (/** @type {Event} */ event) => {
      event.preventDefault();
      act({ type: "keep", name: this.name.value });
    };
    const form = html(
      "form",
      { submit },
      html("h3", {}, "Scenarios"),
      this.name,
      html("button", { class: "sv-button" }, "Keep"),
    );
    this.list = html("ul", { class: "sv-findings" });
    this.element = html("section", { class: "sv-scenarios", "aria-label": "Scenarios" }, form, this.list);
  }

  /** @param {import("../base/types.js").Frame["scenarios"]} scenarios */
  show(scenarios) {
    if (JSON.stringify(scenarios) === this.#shown) return;
    this.#shown = JSON.stringify(scenarios);
    if (scenarios.some(({ name, current }) => current && name === this.name.value.trim()))
      this.name.value = "";
    const focused = [...this.list.querySelectorAll("button")].indexOf(
      /** @type {HTMLButtonElement} */ (document.activeElement),
    );
    const items = scenarios.map(({ name, text, current }) => {
      const open = button(name, () => this.act({ type: "switch", name }), "sv-link");
      const forget = iconButton("close", `Forget ${name}`, () => this.act({ type: "forget", name }));
      return html(
        "li",
        { class: "sv-scenario" },
        set(open, { title: text, "aria-pressed": current }),
        forget,
      );
    });
    fill(this.list, ...items).hidden = !items.length;
    if (focused >= 0) (this.list.querySelectorAll("button")[focused] ?? this.name).focus();
  }
}
