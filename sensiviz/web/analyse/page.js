/** What is ours on a page of Streamlit's charts: the list of findings, and clicks on the heat map's cells. */

import { Findings } from "../canvas/findings.js";

export default class Analyse {
  /** @type {WeakSet<Element>} */
  #heard = new WeakSet();

  /**
   * @param {HTMLElement} root
   * @param {import("../base/types.js").Host<import("../base/types.js").Action | {type: "cell", x: number, y: number}>} host
   */
  constructor(root, host) {
    this.host = host;
    this.findings = new Findings((action) => host.send(action), true);
    root.append(this.findings.element);
    document.addEventListener("pointerover", this.#listen);
  }

  /** @param {Parameters<Findings["show"]>[0]} update */
  update(update) {
    this.findings.show(update);
  }

  destroy() {
    this.findings.destroy();
    document.removeEventListener("pointerover", this.#listen);
  }

  /** Streamlit passes on a chart's selections, but a heat map has none. It comes and goes without notice. */
  #listen = (/** @type {Event} */ event) => {
    /** @type {any} */
    const plot = /** @type {Element} */ (event.target).closest(".st-key-heat_map .js-plotly-plot");
    if (!plot?.on || this.#heard.has(plot)) return;
    this.#heard.add(plot);
    plot.on("plotly_click", (/** @type {{points: {x: number, y: number}[]}} */ { points: [{ x, y }] }) =>
      this.host.send({ type: "cell", x, y }),
    );
  };
}
