/** The numbers behind the selected node or arc. */

import { button, iconButton } from "../base/controls.js";
import { fill, html } from "../base/dom.js";
import { numbers } from "../base/table.js";
import { showWorking } from "./working.js";

/** @typedef {import("../base/types.js").Inspection} Inspection */

export class Inspector {
  element = html("section", { class: "sv-inspector", "aria-label": "Selection", hidden: "" });
  /** @type {Inspection | null} */
  #shown = null;

  /** @param {(nodes: string[]) => void} select */
  constructor(select) {
    this.select = select;
  }

  /** @param {Inspection | null} inspection */
  show(inspection) {
    if (JSON.stringify(inspection) === JSON.stringify(this.#shown)) return;
    const isNew = String(inspection?.nodes) !== String(this.#shown?.nodes);
    const hadFocus = this.element.contains(document.activeElement);
    this.#shown = inspection;
    this.element.hidden = !inspection;
    if (!inspection) return;
    const { working } = inspection;
    const close = iconButton("close", "Close the table", () => this.select([]));
    const links = inspection.links.map(({ nodes, text }) =>
      button(text, () => this.select(nodes), "sv-link"),
    );
    fill(
      this.element,
      html("header", {}, html("h3", {}, inspection.title), close),
      working &&
        html(
          "div",
          {},
          button("Show the working", () => showWorking(this.element, working)),
        ),
      inspection.lead !== "" && html("p", {}, inspection.lead),
      numbers(inspection.table),
      ...inspection.notes.map((note) => html("p", { class: "sv-quiet" }, note)),
      html("div", { class: "sv-links" }, ...links),
    );
    if (hadFocus) close.focus();
    if (isNew) this.element.scrollIntoView({ block: "nearest" });
  }
}
