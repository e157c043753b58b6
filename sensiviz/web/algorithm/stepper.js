/** The Algorithm page's first view: step through Figure 1 or Figure 2. Python works out every step. */

import { button, iconButton } from "../base/controls.js";
import { fill, html, set, write } from "../base/dom.js";
import { numbers } from "../base/table.js";
import { Findings } from "../canvas/findings.js";
import { clamp } from "../canvas/geometry.js";
import { Panes } from "./panes.js";

/** @typedef {import("../base/types.js").StepperAction} StepperAction */
/** @typedef {import("../base/types.js").Moment} Moment */

const ABOUT =
  "This is how the paper passes news on: nodes are grouped into a tree, and each group sends its neighbours a few numbers.";
const SYMBOLS = {
  P: "a group’s distribution, and P⁰ what it was before this finding",
  Y: "a message: the few numbers that sum up a change",
  "R[b]": "packs a change into a message for the neighbour b",
  Q: "unpacks a message into a change",
  Z: "passes a message straight through",
  "Λ, I, E, n": "P on a diagonal; the identity; all ones; the number of states",
};

function symbols() {
  const items = Object.entries(SYMBOLS).map(([symbol, text]) =>
    html("li", {}, html("b", {}, symbol), ` ${text}`),
  );
  return html("section", { class: "sv-quiet", "aria-label": "Symbols" }, html("ul", {}, ...items));
}

/**
 * The method that is running is shown in full. So are the others, if there are few lines in all.
 * @param {Moment} moment
 */
function listing({ code, line }) {
  const short = code.flatMap((method) => method.lines).length <= 8;
  return code.flatMap(({ title, lines }, k) => {
    const open = short || (line ? lines.some(([key]) => key === line) : k === 0);
    const items = lines.map(([key, indent, text]) =>
      html(
        "li",
        { style: `--indent: ${indent}`, "aria-current": line !== "" && key === line ? "step" : null },
        text,
      ),
    );
    return [html("p", { class: open ? "" : "sv-quiet" }, title), open && html("ul", {}, ...items)];
  });
}

export default class Stepper {
  #shown = "";
  #scene = "";

  /**
   * @param {HTMLElement} root
   * @param {import("../base/types.js").Host<StepperAction>} host
   */
  constructor(root, host) {
    this.host = host;
    this.panes = new Panes();
    this.findings = new Findings(this.#act);
    this.example = button("Use an example", () => this.#act({ type: "example" }));
    this.note = html("p", { class: "sv-notice" });
    this.findings.element.append(this.note, this.example);

    const change = () =>
      this.#act({ type: "choose", algorithm: this.algorithm.value, query: this.query.value });
    /** @type {HTMLSelectElement} */
    this.algorithm = html(
      "select",
      { class: "sv-button", "aria-label": "Algorithm", change },
      html("option", { value: "simq" }, "Figure 1: update all nodes"),
      html("option", { value: "misq" }, "Figure 2: ask about"),
    );
    /** @type {HTMLSelectElement} */
    this.query = html("select", { class: "sv-button", "aria-label": "Query node", change });

    const input = () => this.#goTo(this.#step);
    /** @type {HTMLInputElement} */
    this.slider = html("input", { type: "range", min: 0, max: 0, value: 0, "aria-label": "Step", input });
    this.backward = [
      iconButton("first", "First step", () => this.#goTo(0)),
      iconButton("back", "Step back", () => this.#goTo(this.#step - 1)),
    ];
    this.forward = [
      iconButton("forward", "Step forward", () => this.#goTo(this.#step + 1)),
      iconButton("step", "Last step", () => this.#goTo(Number(this.slider.max))),
    ];
    this.count = html("p", { class: "sv-quiet sv-count" });
    this.code = html("section", { class: "sv-code", "aria-label": "Pseudocode" });
    this.detail = html("section", { class: "sv-detail", "aria-live": "polite" });
    const controls = html(
      "section",
      { class: "sv-controls" },
      html("div", { class: "sv-player" }, this.algorithm, this.query),
      html("div", { class: "sv-player" }, ...this.backward, ...this.forward, this.slider),
      this.count,
    );
    const panel = html(
      "aside",
      { class: "sv-panel" },
      html("section", {}, html("p", {}, ABOUT)),
      this.findings.element,
      controls,
      this.code,
      this.detail,
      symbols(),
    );
    root.append(html("div", { class: "sv-stepper" }, this.panes.element, panel));
  }

  /** @param {import("../base/types.js").StepperUpdate} update */
  update(update) {
    const { scene, moment, findings } = update;
    if (scene.id !== this.#scene) {
      this.#scene = scene.id;
      this.panes.show(scene, this.#act);
      fill(this.query, ...scene.index.map(([name, label]) => html("option", { value: name }, label)));
    }
    if (!this.host.pending.length) {
      this.algorithm.value = moment.algorithm;
      this.query.value = moment.query;
      this.query.hidden = moment.algorithm !== "misq";
      set(this.slider, { max: moment.steps });
      this.#setStep(moment.step);
    }
    this.findings.show(update);
    const observed = findings.filter(({ kind }) => kind === "observe");
    this.example.hidden = observed.length > 0;
    fill(this.note, update.note).hidden = !update.note;
    if (`${moment.run} ${moment.step}` === this.#shown) return;
    this.#shown = `${moment.run} ${moment.step}`;
    this.panes.draw(moment, observed);
    write(this.count, moment.steps ? `Step ${moment.step} of ${moment.steps}; ${moment.cost}` : "");
    fill(this.code, ...listing(moment));
    const values = moment.values.map((text) => html("p", { class: "sv-value" }, text));
    fill(this.detail, html("p", {}, moment.sentence), ...values, moment.table && numbers(moment.table));
  }

  destroy() {
    this.panes.destroy();
    this.findings.destroy();
  }

  #act = (/** @type {StepperAction} */ action) => this.host.send(action);

  get #step() {
    return Number(this.slider.value);
  }

  /** @param {number} step */
  #goTo(step) {
    this.#setStep(clamp(step, 0, Number(this.slider.max)));
    this.#act({ type: "step", to: this.#step });
  }

  /** @param {number} step */
  #setStep(step) {
    this.slider.value = String(step);
    this.slider.disabled = this.slider.max === "0";
    const focused = document.activeElement;
    for (const control of this.backward) control.disabled = step === 0;
    for (const control of this.forward) control.disabled = step === Number(this.slider.max);
    if ([...this.backward, ...this.forward].some((control) => control === focused && control.disabled))
      this.slider.focus();
  }
}
