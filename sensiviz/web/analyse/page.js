/** What is ours on a page of Streamlit's charts: the list of findings, and clicks on the heat map and the network. */

import { Findings } from "../canvas/findings.js";

export default class Analyse {
  /** @type {WeakSet<Element>} */
  #heard = new WeakSet();

  /**
   * @param {HTMLElement} root
   * @param {import("../base/types.js").Host<import("../base/types.js").Action | {type: "cell", x: number, y: number} | {type: "aim", node: string}>} host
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

  /** Streamlit passes on a chart's selections, but a heat map has none. A chart comes and goes without notice. */
  #listen = (/** @type {Event} */ event) => {
    /** @type {any} */
    const plot = /** @type {Element} */ (event.target).closest(
      ":is(.st-key-heat_map, .st-key-overview) .js-plotly-plot",
    );
    if (!plot?.on || this.#heard.has(plot)) return;
    this.#heard.add(plot);
    plot.on(
      "plotly_click",
      (/** @type {{points: {x: number, y: number, customdata?: string}[]}} */ { points }) => {
        const [{ x, y, customdata: node }] = points;
        this.host.send(node === undefined ? { type: "cell", x, y } : { type: "aim", node });
      },
    );
  };
}
