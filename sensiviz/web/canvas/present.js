/** Presentation mode: the picture and its sentence, in large type, and nothing else. */

import { button, iconButton } from "../base/controls.js";
import { html, set, write } from "../base/dom.js";
import { unbroken } from "../base/format.js";

export class Presenter {
  /**
   * @param {HTMLElement} root
   * @param {import("./canvas.js").Canvas} canvas
   * @param {{back: () => void, forward: () => void}} [turn] What the page keys and a clicker do.
   */
  constructor(root, canvas, turn) {
    this.root = root;
    this.canvas = canvas;
    this.turn = turn;
    this.start = set(
      button("Present", () => this.show(true)),
      { title: "Only the picture and its sentence" },
    );
    this.sentence = html("p", { "aria-live": "polite" });
    this.stop = iconButton("close", "Stop presenting (Esc)", () => this.show(false));
    const pages = turn
      ? [iconButton("back", "Back", turn.back), iconButton("forward", "Forward", turn.forward)]
      : [];
    canvas.toolbar.append(this.start);
    canvas.element.append(
      html("div", { class: "sv-caption" }, this.sentence, html("div", {}, ...pages, this.stop)),
    );
    document.addEventListener("keydown", this.#key);
  }

  get isOn() {
    return this.root.classList.contains("sv-presenting");
  }

  /** @param {string} text */
  say(text) {
    write(this.sentence, unbroken(text));
    set(this.sentence, { "data-long": text.length > 210 ? "" : null });
  }

  /** @param {boolean} on */
  show(on) {
    if (on === this.isOn) return;
    this.root.classList.toggle("sv-presenting", on);
    this.canvas.picture.viewport.fit();
    (on ? set(this.sentence, { tabindex: -1 }) : this.start).focus();
  }

  destroy() {
    document.removeEventListener("keydown", this.#key);
  }

  #key = (/** @type {KeyboardEvent} */ event) => {
    if (!this.isOn || event.defaultPrevented || this.canvas.menu.element.open) return;
    const { back, forward } = this.turn ?? {};
    const keys = { PageUp: back, ArrowLeft: back, PageDown: forward, ArrowRight: forward };
    const press = { ...keys, Escape: () => this.show(false) }[event.key];
    if (!press || event.repeat) return;
    event.preventDefault();
    press();
  };
}
