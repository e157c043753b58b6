/** The Edit page's form for one node: its name, states, causes and table. */

import { button, iconButton } from "../base/controls.js";
import { fill, html, set } from "../base/dom.js";
import { Grid } from "./grid.js";
import { Payoffs } from "./payoffs.js";

const HEADINGS = {
  chance: ["States", "Causes", "Probabilities"],
  decision: ["Options", "Known when it is made", ""],
  utility: ["", "Depends on", "Utilities"],
};

/** @typedef {(change: string, place: string, more?: object) => void} Edit */

/**
 * @param {string} label
 * @param {string} value
 * @param {(text: string) => void} changed
 */
export function field(label, value, changed) {
  return html("input", {
    type: "text",
    value,
    "aria-label": label,
    change: (event) => changed(event.target.value),
  });
}

/**
 * A box and a button. The box empties at once, for the next name; a refusal puts the text back.
 * @param {string} label
 * @param {string} placeholder
 * @param {(text: string) => void} add
 */
export function adder(label, placeholder, add) {
  const input = html("input", { type: "text", placeholder, "aria-label": placeholder });
  const submit = (/** @type {Event} */ event) => {
    event.preventDefault();
    input.dataset.last = input.value;
    add(input.value);
    input.value = "";
  };
  return html("form", { class: "sv-line-up", submit }, input, html("button", { class: "sv-button" }, label));
}

/** @param {string} place */
export function faultAt(place) {
  return html("p", { class: "sv-fault", role: "alert", "data-place": place });
}

export class NodeForm {
  element = html("section", { class: "sv-form", "aria-label": "The chosen node" });
  /** @type {Grid | Payoffs | null} */
  grid = null;
  #parts = { name: html("div"), states: html("div"), causes: html("div"), table: html("div") };
  /** @type {Record<string, string>} */
  #shown = {};
  #number = -1;
  #headings = [html("h3"), html("h3"), html("h3")];
  #id = "";

  /** @param {Edit} edit */
  constructor(edit) {
    /** @type {Edit} */
    this.edit = (change, place, more) => edit(change, place, { node: this.#number, ...more });
    this.stateAdder = adder("Add state", "Name of a new state", (text) =>
      this.edit("add state", "states", { text }),
    );
    const { name, states, causes, table } = this.#parts;
    fill(
      this.element,
      ...[name, faultAt("name"), this.#headings[0], states, this.stateAdder, faultAt("states")],
      ...[this.#headings[1], causes, faultAt("causes"), this.#headings[2], table, faultAt("table")],
    );
  }

  /**
   * Only the parts that changed are made anew, so that typing elsewhere is kept.
   * @param {import("../base/types.js").NodeForm} node
   * @param {[string, string][]} index
   * @param {string} subject
   */
  show(node, index, subject) {
    if (`${subject} ${node.number}` !== this.#id) this.#shown = {};
    this.#id = `${subject} ${node.number}`;
    this.#number = node.number;
    const focused =
      this.element.contains(document.activeElement) && (document.activeElement?.ariaLabel ?? "a button");
    const causes = node.parents.map((k) => index[k][1]);
    for (const [k, text] of HEADINGS[node.role].entries()) fill(this.#headings[k], text).hidden = !text;
    this.stateAdder.hidden = node.role === "utility";
    this.#part("name", node.label, () => this.#name(node));
    this.#part("states", node.states, () => this.#states(node));
    this.#part("causes", [node.role, node.parents, index], () => this.#causes(node, index));
    const sent = this.grid?.sent.flat();
    const same = node.rows
      .flat()
      .every((p, k) => p === sent?.[k] || Math.abs((p ?? Number.NaN) - (sent?.[k] ?? Number.NaN)) < 1e-12);
    if (!same) this.#shown.table = "";
    this.#part("table", [node.role, node.states, node.keys, causes], () => this.#table(node, causes));
    if (focused && !this.element.contains(document.activeElement)) {
      const controls = [
        ...this.element.querySelectorAll("input"),
        ...this.element.querySelectorAll("select"),
      ];
      (controls.find((control) => control.ariaLabel === focused) ?? controls[0]).focus();
    }
  }

  /**
   * @param {"name" | "states" | "causes" | "table"} part
   * @param {unknown} content
   * @param {() => Element[]} build
   */
  #part(part, content, build) {
    if (this.#shown[part] === JSON.stringify(content)) return;
    this.#shown[part] = JSON.stringify(content);
    fill(this.#parts[part], ...build()).className = `sv-${part}-part`;
  }

  /** @param {import("../base/types.js").NodeForm} node */
  #name({ label }) {
    const name = field("Name of the node", label, (text) => this.edit("rename node", "name", { text }));
    return [name, button("Remove node", () => this.edit("remove node", "name"))];
  }

  /** @param {import("../base/types.js").NodeForm} node */
  #states({ states }) {
    return states.map((name, state) =>
      html(
        "span",
        { class: `sv-line-up ${name.length > 22 ? "sv-long" : ""}`, title: name },
        field(`State ${state + 1}`, name, (text) => this.edit("rename state", "states", { state, text })),
        iconButton("close", `Remove the state ${name}`, () => this.edit("remove state", "states", { state })),
      ),
    );
  }

  /**
   * @param {import("../base/types.js").NodeForm} node
   * @param {[string, string][]} index
   */
  #causes({ number, parents, role }, index) {
    const chips = parents.map((parent) => {
      const remove = () => this.edit("remove arc", "causes", { parent });
      const label = index[parent][1];
      return html(
        "span",
        { class: "sv-finding" },
        label,
        iconButton("close", `Remove the arrow from ${label}`, remove),
      );
    });
    const others = [...index.keys()].filter((k) => k !== number && !parents.includes(k));
    // With a button of its own, since the arrow keys change a list's value while one only looks through it.
    const add = html("button", { class: "sv-button", disabled: "" }, "Add arrow");
    const change = () => set(add, { disabled: select.value ? null : "" });
    /** @type {HTMLSelectElement} */
    const select = html(
      "select",
      { class: "sv-button", "aria-label": "Add a cause", change },
      html("option", { value: "" }, role === "chance" ? "Choose a cause…" : "Choose a node…"),
      ...others.map((k) => html("option", { value: k }, index[k][1])),
    );
    select.disabled = !others.length;
    const submit = (/** @type {Event} */ event) => {
      event.preventDefault();
      select.focus();
      this.edit("add arc", "causes", { parent: Number(select.value) });
    };
    return [...chips, html("form", { class: "sv-line-up", submit }, select, add)];
  }

  /**
   * @param {import("../base/types.js").NodeForm} node
   * @param {string[]} causes
   */
  #table(node, causes) {
    const send = (/** @type {number[][]} */ rows) => this.edit("table", "table", { rows });
    const [make, note] = /** @type {const} */ ({
      chance: [
        () => new Grid(node, causes, this.#id, send),
        "Type percentages, or paste from a spreadsheet.",
      ],
      utility: [
        () => new Payoffs(node, causes, send),
        "Higher is better, and a cost is negative. Type “never” for what cannot happen.",
      ],
      decision: [() => null, "A decision has no table: its best policy is worked out from the utilities."],
    })[node.role];
    this.grid = node.rows.length ? make() : null;
    if (!this.grid && node.role !== "decision")
      return [html("p", { class: "sv-quiet" }, "This table is too large for the grid.")];
    return [...(this.grid ? [this.grid.element] : []), html("p", { class: "sv-quiet" }, note)];
  }
}
