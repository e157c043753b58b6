/** A labelled table of numbers. */

import { html } from "./dom.js";
import { allFitted } from "./fitting.js";

/**
 * Names that may be cut to fit. Pointing at one shows all of it.
 * @param {string[]} texts
 * @param {number} width
 */
function shortener(texts, width) {
  const all = [...new Set(texts)];
  const shown = new Map(allFitted(all, width, "600 14px sans-serif").map((short, k) => [all[k], short]));
  return (/** @type {string} */ text) => html("span", { title: text }, shown.get(text));
}

/** @param {import("./types.js").Table} table */
export function numbers({ keys, of, columns, rows }) {
  const names = [of, ...keys, ...columns, ...rows.flatMap((row) => row.slice(0, keys.length))];
  const short = shortener(names, of ? 200 : 400);
  const top = [
    ...keys.map((key) => html("th", { rowspan: of ? 2 : 1, scope: "col", class: "sv-key" }, short(key))),
    html("th", { colspan: columns.length, scope: "colgroup", class: "sv-of" }, short(of)),
  ];
  const cell = (/** @type {string} */ text, /** @type {number} */ k) =>
    k < keys.length ? html("th", { scope: "row", class: "sv-key" }, short(text)) : html("td", {}, text);
  const heads = columns.map((column) => html("th", { scope: "col" }, short(column)));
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
