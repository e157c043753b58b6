/** The list of findings, with undo, redo and clear. */

import { button, iconButton, undoKeys } from "../base/controls.js";
import { fill, html } from "../base/dom.js";

/** @typedef {import("../base/types.js").Action} Action */

/**
 * @param {import("../base/types.js").Finding[]} findings
 * @param {(action: Action) => void} [act] Without it they cannot be retracted.
 */
export function findingChips(findings, act) {
  return findings.map(({ node, text }) => {
    const remove = act && iconButton("close", `Retract ${text}`, () => act({ type: "retract", node }));
    return html("li", { class: "sv-finding" }, html("span", {}, text), remove);
  });
}

export class Findings {
  #shown = "";

  /**
   * @param {(action: Action) => void} act
   * @param {boolean} isLine Whether it is one line, on a page where no findings can be made.
   */
  constructor(act, isLine = false) {
    this.isLine = isLine;
    this.act = act;
    this.undo = iconButton("undo", "Undo", () => act({ type: "undo" }));
    this.redo = iconButton("redo", "Redo", () => act({ type: "redo" }));
    this.clear = button("Clear", () => act({ type: "clear" }));
    this.list = html("ul", { class: "sv-findings" });
    const header = html("header", {}, html("h3", {}, "Findings"), this.undo, this.redo, this.clear);
    this.element = html(
      "section",
      { "aria-label": "Findings", class: isLine ? "sv-findings-line" : null },
      header,
      this.list,
    );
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
    const none = this.isLine ? "None yet. Make some on the Explore page." : "None yet.";
    fill(
      this.list,
      ...findingChips(findings, this.act),
      !findings.length && html("li", { class: "sv-quiet" }, none),
    );
    if (hadFocus) (this.list.querySelector("button") ?? this.undo).focus();
  }

  /** Before Python has answered the change that makes it possible. */
  allowUndo() {
    this.undo.disabled = false;
  }
}
