/** A node's table as a grid of percentages, typed or pasted. It is sent only when every row is sound. */

import { fill, html, set, write } from "../base/dom.js";
import { asUnderstood, distribution, forField, probability } from "../base/typed.js";
import { sum } from "../flows/change.js";
import { pasted } from "./paste.js";

/**
 * Typing that does not add up yet, by node, with the table that it started from. It outlives the grid and the page.
 * @type {Map<string, {from: string, texts: string[][]}>}
 */
const unfinished = new Map();

export class Grid {
  /**
   * @param {import("../base/types.js").NodeForm} node
   * @param {string[]} causes
   * @param {string} id Tells this node from all others, in any network.
   * @param {(rows: number[][]) => void} send
   */
  constructor(node, causes, id, send) {
    this.id = id;
    this.node = node;
    this.send = send;
    /** @type {number[][]} */
    this.sent = node.rows;
    this.fault = html("p", { class: "sv-fault", role: "alert" });
    this.understood = html("p", { class: "sv-quiet", "aria-live": "polite" });
    this.names = node.keys.map((key) => key.map((state, k) => `${causes[k]} = ${state}`).join(", "));
    this.cells = node.rows.map((row, r) => row.map((p, c) => this.#cell(r, c, p)));
    const head = [
      ...causes.map((cause) => html("th", { class: "sv-key" }, cause)),
      ...node.states.map((state) => html("th", {}, state, " (%)")),
    ];
    const rows = this.cells.map((cells, r) =>
      html(
        "tr",
        {},
        ...node.keys[r].map((state) => html("th", { class: "sv-key" }, state)),
        ...cells.map((cell) => html("td", {}, cell)),
      ),
    );
    const table = html("table", {}, html("thead", {}, html("tr", {}, ...head)), html("tbody", {}, ...rows));
    this.element = html(
      "div",
      { class: "sv-grid" },
      html("div", { class: "sv-table" }, table),
      this.fault,
      this.understood,
    );
    const typed = unfinished.get(id);
    if (typed?.from === JSON.stringify(this.sent.flat().map((p) => forField(p)))) {
      for (const [r, cells] of this.cells.entries())
        for (const [c, cell] of cells.entries()) cell.value = typed.texts[r]?.[c] ?? cell.value;
      this.#check();
    }
  }

  /** Whether it holds typing that could not be sent. */
  get isFaulty() {
    return this.fault.textContent !== "";
  }

  /**
   * @param {number} r
   * @param {number} c
   * @param {number} p
   * @returns {HTMLInputElement}
   */
  #cell(r, c, p) {
    const change = () => {
      write(this.understood, "");
      this.#complete(r, c);
      this.#check();
    };
    return html("input", {
      type: "text",
      inputmode: "decimal",
      value: forField(p),
      "aria-label": `${this.node.states[c]}${this.names[r] && ` given ${this.names[r]}`}`,
      change,
      focus: (event) => event.target.select(),
      keydown: (event) => event.key === "Enter" && this.cells[r + 1]?.[c].focus(),
      paste: (event) => this.#paste(event, r, c),
    });
  }

  /**
   * Of two states, one decides the other.
   * @param {number} r
   * @param {number} c
   */
  #complete(r, c) {
    const p = probability(this.cells[r][c].value);
    if (this.node.states.length === 2 && typeof p === "number")
      this.cells[r][1 - c].value = forField(Number((1 - p).toFixed(14)), 12);
  }

  /**
   * @param {ClipboardEvent} event
   * @param {number} top
   * @param {number} left
   */
  #paste(event, top, left) {
    const width = this.node.states.length;
    const rows = pasted(
      event.clipboardData?.getData("text") ?? "",
      this.node.states,
      this.node.keys.slice(top),
    );
    if (rows.flat().length < 2) return;
    event.preventDefault();
    write(this.understood, "");
    const widest = Math.max(...rows.map((row) => row.length));
    if (top + rows.length > this.cells.length || left + widest > width) {
      const room = `${this.cells.length - top} × ${width - left}`;
      return void fill(
        this.fault,
        `You pasted ${rows.length} × ${widest} cells, and from here there is room for ${room}.`,
      );
    }
    for (const [r, row] of rows.entries()) {
      for (const [c, text] of row.entries()) this.cells[top + r][left + c].value = text;
      if (row.length === 1) this.#complete(top + r, left);
    }
    this.#check();
  }

  #check() {
    const rows = this.cells.map((cells) => distribution(cells.map((cell) => cell.value)));
    const faults = rows.map((row, r) => {
      for (const [c, cell] of this.cells[r].entries()) {
        set(cell, { "aria-invalid": typeof row === "string" });
        if (typeof row !== "string") this.#tidy(cell, row[c]);
      }
      return typeof row === "string" && `${this.names[r] && `For ${this.names[r]}: `}${row}`;
    });
    fill(this.fault, faults.find(Boolean));
    const from = JSON.stringify(this.sent.flat().map((p) => forField(p)));
    if (this.isFaulty)
      return void unfinished.set(this.id, {
        from,
        texts: this.cells.map((row) => row.map(({ value }) => value)),
      });
    unfinished.delete(this.id);
    // A row that was not touched keeps all its digits.
    const before = this.sent;
    this.sent = /** @type {number[][]} */ (rows).map((row, r) => {
      const same = this.sent[r].every((p, c) => forField(p) === this.cells[r][c].value);
      return same ? this.sent[r] : row.map((p) => Number((p / sum(row)).toPrecision(15)));
    });
    if (this.sent.some((row, r) => row !== before[r])) this.send(this.sent);
  }

  /**
   * Show a cell as it was understood.
   * @param {HTMLInputElement} cell
   * @param {number} p
   */
  #tidy(cell, p) {
    const [remark, text] = [asUnderstood(cell.value, p), forField(p, 12)];
    if (remark && !this.understood.textContent) write(this.understood, remark);
    if (cell.value === text) return;
    cell.value = text;
    if (cell === document.activeElement) cell.select();
  }
}
