/** Find a node by part of its label or name. */

import { fill, html, set } from "../base/dom.js";

const MOST = 8;

/** @param {string} text */
function plain(text) {
  return text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
}

export class Search {
  /** @type {[string, string][]} */
  index = [];
  /** @type {[string, string][]} */
  #matches = [];
  #active = 0;

  /** @param {(name: string) => void} found */
  constructor(found) {
    this.found = found;
    this.list = html("ul", { id: "sv-matches", role: "listbox", "aria-label": "Nodes", hidden: "" });
    this.input = html("input", {
      type: "search",
      placeholder: "Find a node",
      autocomplete: "off",
      role: "combobox",
      "aria-label": "Find a node",
      "aria-controls": "sv-matches",
      "aria-expanded": false,
      input: () => this.#match(),
      blur: () => this.#open(false),
      keydown: (event) => this.#key(event),
    });
    this.element = html("div", { class: "sv-search" }, this.input, this.list);
  }

  #match() {
    const query = plain(this.input.value.trim());
    const rank = (/** @type {string} */ text) =>
      text === query ? 3 : +text.includes(query) + +text.startsWith(query);
    this.#matches = this.index
      .map((entry) => ({ entry, rank: Math.max(...entry.map(plain).map(rank)) }))
      .filter((match) => match.rank)
      .sort((a, b) => b.rank - a.rank)
      .slice(0, MOST)
      .map((match) => match.entry);
    this.#active = 0;
    this.#open(query !== "");
  }

  /** @param {boolean} open */
  #open(open) {
    const options = this.#matches.map(([name, label], k) => {
      const mousedown = (/** @type {Event} */ event) => {
        event.preventDefault();
        this.#choose(name);
      };
      const attributes = {
        id: `sv-match-${k}`,
        role: "option",
        "aria-selected": k === this.#active,
        mousedown,
      };
      return html("li", attributes, label, label !== name && html("span", { class: "sv-quiet" }, name));
    });
    fill(this.list, ...options, !options.length && html("li", { role: "option" }, "No node has that name."));
    this.list.hidden = !open;
    const active = open && options.length ? `sv-match-${this.#active}` : null;
    set(this.input, { "aria-expanded": open, "aria-activedescendant": active });
  }

  /** @param {KeyboardEvent} event */
  #key(event) {
    if (this.list.hidden || !this.#matches.length) return;
    const step = { ArrowDown: 1, ArrowUp: this.#matches.length - 1 }[event.key];
    if (event.key !== "Enter" && !step) return;
    event.preventDefault();
    if (!step) return this.#choose(this.#matches[this.#active][0]);
    this.#active = (this.#active + step) % this.#matches.length;
    this.#open(true);
  }

  /** @param {string} name */
  #choose(name) {
    this.input.value = "";
    this.#open(false);
    this.found(name);
  }
}
