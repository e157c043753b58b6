/** A utility's table as a column of numbers. It is sent only when every one is sound. */

import { fill, html, set } from "../base/dom.js";
import { payoff } from "../base/typed.js";

export class Payoffs {
  /**
   * @param {import("../base/types.js").NodeForm} node
   * @param {string[]} causes
   * @param {(rows: number[][]) => void} send
   */
  constructor(node, causes, send) {
    this.send = send;
    this.sent = node.rows;
    this.fault = html("p", { class: "sv-fault", role: "alert" });
    /** @type {HTMLInputElement[]} */
    this.cells = node.rows.map(([value], r) =>
      html("input", {
        type: "text",
        value: value ?? "never",
        "aria-label": ["Utility", ...node.keys[r].map((state, k) => `${causes[k]} = ${state}`)].join(", "),
        change: () => this.#check(),
        focus: (event) => event.target.select(),
        keydown: (event) => event.key === "Enter" && this.cells[r + 1]?.focus(),
        paste: (event) => this.#paste(event, r),
      }),
    );
    const keys = (/** @type {string[]} */ texts) =>
      texts.map((text) => html("th", { class: "sv-key" }, text));
    const head = html("thead", {}, html("tr", {}, ...keys(causes), html("th", {}, "Utility")));
    const rows = this.cells.map((cell, r) => html("tr", {}, ...keys(node.keys[r]), html("td", {}, cell)));
    const table = html("div", { class: "sv-table" }, html("table", {}, head, html("tbody", {}, ...rows)));
    this.element = html("div", { class: "sv-grid" }, table, this.fault);
  }

  get isFaulty() {
    return this.fault.textContent !== "";
  }

  /**
   * The last column of what was copied.
   * @param {ClipboardEvent} event
   * @param {number} top
   */
  #paste(event, top) {
    const lines = (event.clipboardData?.getData("text") ?? "")
      .split(/\r\n?|\n/)
      .filter((line) => line.trim());
    if (lines.length < 2) return;
    event.preventDefault();
    const room = this.cells.length - top;
    if (lines.length > room)
      return void fill(
        this.fault,
        `You pasted ${lines.length} rows, and from here there is room for ${room}.`,
      );
    for (const [r, line] of lines.entries()) this.cells[top + r].value = line.trim().split("\t").at(-1) ?? "";
    this.#check();
  }

  #check() {
    const values = this.cells.map(({ value }) => payoff(value));
    for (const [r, cell] of this.cells.entries())
      set(cell, { "aria-invalid": typeof values[r] === "string" });
    fill(
      this.fault,
      values.find((value) => typeof value === "string"),
    );
    if (this.isFaulty) return;
    this.sent = /** @type {number[]} */ (values).map((value) => [value]);
    this.send(this.sent);
  }
}
