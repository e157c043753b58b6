/** A labelled table of numbers. */

import { html } from "./dom.js";
import { fitted } from "./format.js";

/**
 * A name that may be cut to fit. Pointing at it shows all of it.
 * @param {string} text
 */
function short(text, width = 200) {
  return html("span", { title: text }, fitted(text, width, "600 14px sans-serif"));
}

/** @param {import("./types.js").Table} table */
export function numbers({ keys, of, columns, rows }) {
  const top = [
    ...keys.map((key) => html("th", { rowspan: of ? 2 : 1, scope: "col", class: "sv-key" }, short(key))),
    html("th", { colspan: columns.length, scope: "colgroup", class: "sv-of" }, short(of)),
  ];
  const cell = (/** @type {string} */ text, /** @type {number} */ k) =>
    k < keys.length
      ? html("th", { scope: "row", class: "sv-key" }, short(text, of ? 200 : 400))
      : html("td", {}, text);
  const heads = columns.map((column) => html("th", { scope: "col" }, short(column, of ? 200 : 400)));
  return html(
    "div",
    { class: "sv-table", tabindex: 0, role: "group", "aria-label": "Table" },
    html(
      "table",
      {},
      html(
        "thead",
        {},
        ...(of ? [top, heads] : [[...top.slice(0, -1), ...heads]]).map((row) => html("tr", {}, ...row)),
      ),
      html("tbody", {}, ...rows.map((row) => html("tr", {}, ...row.map(cell)))),
    ),
  );
}
