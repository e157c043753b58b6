/** A posterior as it is done by hand, over the page. */

import { iconButton } from "../base/controls.js";
import { html } from "../base/dom.js";
import { numbers } from "../base/table.js";

/**
 * @param {HTMLElement} parent
 * @param {import("../base/types.js").Working} working
 */
export function showWorking(parent, { title, before, table, after }) {
  const paragraphs = (/** @type {import("../base/types.js").Line[]} */ lines) =>
    lines.map(([kind, text]) => html("p", { class: kind === "formula" ? "sv-formula" : null }, text));
  const close = iconButton("close", "Close the working", () => dialog.close());
  /** @type {HTMLDialogElement} */
  const dialog = html(
    "dialog",
    { class: "sv-working", "aria-label": title, close: () => dialog.remove() },
    html("header", {}, html("h3", {}, title), close),
    ...paragraphs(before),
    table && numbers(table),
    ...paragraphs(after),
  );
  parent.appendChild(dialog).showModal();
}
