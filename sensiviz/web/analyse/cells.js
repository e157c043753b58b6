/** Report clicks on the heat map's cells. Streamlit passes on a chart's selections, but a heat map has none. */

export default class Cells {
  /** @type {WeakSet<Element>} */
  #heard = new WeakSet();

  /**
   * @param {HTMLElement} _root
   * @param {import("../hosts/outbox.js").Outbox<{type: "cell", x: number, y: number}>} outbox
   */
  constructor(_root, outbox) {
    this.outbox = outbox;
    document.addEventListener("pointerover", this.#listen);
  }

  update() {}

  destroy() {
    document.removeEventListener("pointerover", this.#listen);
  }

  /** The chart comes and goes without notice, so it is found when the pointer reaches it. */
  #listen = (/** @type {Event} */ event) => {
    /** @type {any} */
    const plot = /** @type {Element} */ (event.target).closest(".st-key-heat_map .js-plotly-plot");
    if (!plot?.on || this.#heard.has(plot)) return;
    this.#heard.add(plot);
    plot.on("plotly_click", (/** @type {{points: {x: number, y: number}[]}} */ { points: [{ x, y }] }) =>
      this.outbox.send({ type: "cell", x, y }),
    );
  };
}
