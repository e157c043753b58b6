/** The list of findings, with undo, redo and clear. */

import { button, iconButton, undoKeys } from "../base/controls.js";
import { fill, html } from "../base/dom.js";

/** @typedef {import("../base/types.js").Action} Action */

export class Findings {
  #shown = "";

  /** @param {(action: Action) => void} act */
  constructor(act) {
    this.act = act;
    this.undo = iconButton("undo", "Undo", () => act({ type: "undo" }));
    this.redo = iconButton("redo", "Redo", () => act({ type: "redo" }));
    this.clear = button("Clear", () => act({ type: "clear" }));
    this.list = html("ul", { class: "sv-findings" });
    const header = html("header", {}, html("h3", {}, "Findings"), this.undo, this.redo, this.clear);
    this.element = html("section", { "aria-label": "Findings" }, header, this.list);
    this.destroy = undoKeys((type) => act({ type }));
  }

  /** @param {Pick<import("../base/types.js").Frame, "findings" | "canUndo" | "canRedo">} frame */
  show({ findings, canUndo, canRedo }) {
    this.undo.disabled = !canUndo;
    this.redo.disabled = !canRedo;
    this.clear.disabled = !findings.length;
    if (JSON.stringify(findings) === this.#shown) return;
    this.#shown = JSON.stringify(findings);
    const hadFocus = this.list.contains(document.activeElement);
    const items = findings.map(({ node, text }) => {
      const remove = iconButton("close", `Retract ${text}`, () => this.act({ type: "retract", node }));
      return html("li", { class: "sv-finding" }, html("span", {}, text), remove);
    });
    fill(this.list, ...items, !items.length && html("li", { class: "sv-quiet" }, "None yet."));
    if (hadFocus) (this.list.querySelector("button") ?? this.undo).focus();
  }

  /** Before Python has answered the change that makes it possible. */
  allowUndo() {
    this.undo.disabled = false;
  }
}
