/** A node's menu: the five kinds of evidence, each with its meaning and its fields. */

import { button } from "../base/controls.js";
import { fill, html } from "../base/dom.js";
import { distribution, forField, likelihoods } from "../base/typed.js";
import { clamp } from "./geometry.js";
import { KINDS } from "./kinds.js";

/** @typedef {import("../base/types.js").Kind} Kind */
/** @typedef {import("./card.js").Card} Card */

export class Menu {
  /**
   * What was last typed for each card and kind, so that a refusal loses nothing.
   * @type {WeakMap<Card, Map<Kind, HTMLInputElement[]>>}
   */
  #fields = new WeakMap();
  /** @type {WeakMap<Card, Kind>} */
  #chosen = new WeakMap();

  /** @param {(action: import("../base/types.js").Action) => void} act */
  constructor(act) {
    this.act = act;
    const pointerdown = (/** @type {Event} */ event) => event.target === this.element && this.element.close();
    /** @type {HTMLDialogElement} */
    this.element = html("dialog", { class: "sv-menu", "aria-labelledby": "sv-menu-title", pointerdown });
  }

  /**
   * @param {Card} card
   * @param {import("../base/types.js").Finding} [finding]
   * @param {boolean} mayPin
   */
  open(card, finding, mayPin = false) {
    let kind = this.#chosen.get(card) ?? finding?.kind ?? "observe";
    const states = html("div", { class: "sv-fields" });
    const fault = html("p", { class: "sv-fault", role: "alert" });
    const choose = (/** @type {Kind} */ chosen) => {
      kind = chosen;
      const labels = this.#inputs(card, kind, finding).map((input, k) =>
        html("label", {}, html("span", {}, card.plan.titles[k]), input),
      );
      fill(
        states,
        kind === "shift" && html("p", { class: "sv-quiet" }, "In percent, or as shares of 1."),
        kind === "weigh" && html("p", { class: "sv-quiet" }, "Only their ratios count. 30% is 0.3."),
        ...labels,
      );
      fill(fault);
    };
    const options = Object.entries(KINDS).map(([value, { mark, name, meaning }]) => {
      const change = () => choose(/** @type {Kind} */ (value));
      const radio = html("input", {
        type: "radio",
        name: "kind",
        value,
        checked: value === kind ? "" : null,
        change,
      });
      const words = html("span", {}, html("b", {}, name), html("span", { class: "sv-quiet" }, meaning));
      return html("label", { class: "sv-kind" }, radio, html("i", { "aria-hidden": true }, mark), words);
    });
    const submit = (/** @type {Event} */ event) => {
      event.preventDefault();
      const action = read(card, kind, this.#inputs(card, kind, finding));
      if (typeof action === "string") return void fill(fault, action);
      this.#chosen.set(card, kind);
      this.#finish(action);
    };
    const buttons = [
      html("button", { class: "sv-button sv-primary" }, "Apply"),
      finding && button("Retract", () => this.#finish({ type: "retract", node: card.plan.name })),
      (mayPin || card.isPinned) &&
        button(card.isPinned ? "Unpin" : "Pin open", () =>
          this.#finish({ type: "pin", node: card.plan.name }),
        ),
      button("Cancel", () => this.element.close()),
    ];
    const title = html("h3", { id: "sv-menu-title" }, card.plan.label);
    choose(kind);
    fill(
      this.element,
      html(
        "form",
        { submit, novalidate: "" },
        title,
        ...options,
        states,
        fault,
        html("footer", {}, ...buttons),
      ),
    );
    this.element.showModal();
    this.#place(card);
  }

  /** @param {import("../base/types.js").Action} action */
  #finish(action) {
    this.element.close();
    this.act(action);
  }

  /** @param {Card} card */
  #place(card) {
    const { left, right, top } = card.body.getBoundingClientRect();
    const { offsetWidth: width, offsetHeight: height, style } = this.element;
    style.left = `${clamp(right + width + 16 < innerWidth ? right + 8 : left - width - 8, 4, innerWidth - width)}px`;
    style.top = `${clamp(top, 4, Math.max(4, innerHeight - height - 50))}px`;
  }

  /**
   * @param {Card} card
   * @param {Kind} kind
   * @param {import("../base/types.js").Finding} [finding]
   */
  #inputs(card, kind, finding) {
    const all = this.#fields.get(card) ?? new Map();
    this.#fields.set(card, all);
    const same = finding?.kind === kind ? finding : null;
    const typed = all.get(kind)?.some((/** @type {HTMLInputElement} */ input) => input.dataset.typed);
    const input = (/** @type {Event} */ event) => {
      /** @type {HTMLInputElement} */ (event.target).dataset.typed = "yes";
    };
    if (!typed) {
      const fields = card.plan.states.map((state, k) => {
        if (kind !== "weigh" && kind !== "shift") {
          const checked = same?.states.includes(state) ? "" : null;
          return html("input", {
            type: kind === "exclude" ? "checkbox" : "radio",
            name: "state",
            checked,
            input,
          });
        }
        const value = kind === "shift" ? forField(card.rows[k].p, 4) : (same?.likelihood[k] ?? 1);
        return html("input", { type: "text", inputmode: "decimal", value, input });
      });
      all.set(kind, fields);
    }
    return /** @type {HTMLInputElement[]} */ (all.get(kind));
  }
}

/**
 * The action that the fields ask for, or what is wrong with them.
 * @param {Card} card
 * @param {Kind} kind
 * @param {HTMLInputElement[]} inputs
 * @returns {import("../base/types.js").Action | string}
 */
function read({ plan: { name: node, states } }, kind, inputs) {
  if (kind === "weigh" || kind === "shift") {
    const numbers = (kind === "weigh" ? likelihoods : distribution)(inputs.map(({ value }) => value));
    if (typeof numbers === "string") return numbers;
    return numbers.some(Boolean)
      ? { type: kind, node, numbers }
      : "At least one state needs a likelihood above zero.";
  }
  const chosen = states.filter((_, k) => inputs[k].checked);
  if (!chosen.length) return "Choose a state.";
  if (kind !== "exclude") return { type: kind, node, state: chosen[0] };
  return chosen.length < states.length
    ? { type: kind, node, states: chosen }
    : "At least one state has to remain.";
}
