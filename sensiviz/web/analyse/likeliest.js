/** The most probable explanation, marked on the network. */

import { html, set } from "../base/dom.js";
import { Findings } from "../canvas/findings.js";
import { Picture } from "../canvas/picture.js";
import { zoomButtons } from "../canvas/toolbar.js";
import { markEvidence, moreButton } from "../canvas/wiring.js";

export default class Likeliest {
  picture = new Picture("The network, with the most probable explanation marked");
  hint = html("p", { class: "sv-hint sv-quiet" });
  #scene = "";

  /**
   * @param {HTMLElement} root
   * @param {import("../base/types.js").Host<import("../base/types.js").Action>} host
   */
  constructor(root, host) {
    this.host = host;
    this.findings = new Findings((action) => host.send(action), true);
    root.append(this.findings.element);
    const bar = html("div", { class: "sv-toolbar" }, this.hint, zoomButtons(this.picture));
    root.append(html("div", { class: "sv-stage sv-explanation" }, bar, this.picture.element));
  }

  /** @param {import("../base/types.js").ExplanationUpdate} update */
  update(update) {
    const { scene, marginals, states, findings } = update;
    this.findings.show(update);
    if (scene.id !== this.#scene) {
      this.#scene = scene.id;
      this.picture.show(scene);
      this.hint.textContent =
        scene.centre === null ? "" : "This is one neighbourhood. The download has every node.";
      for (const card of this.picture.cards.filter(({ plan }) => plan.hidden && plan.name !== scene.centre)) {
        card.body.append(moreButton(card, (action) => this.host.send(action)));
      }
      for (const edge of this.picture.edges) edge.weigh({ strength: 0.1, binary: null });
    }
    markEvidence(this.picture, findings);
    for (const [k, card] of this.picture.cards.entries()) {
      card.chosen = states[k];
      card.draw(marginals[k]);
      for (const [n, row] of card.rows.entries()) set(row.element, { "data-chosen": n === states[k] });
    }
  }

  destroy() {
    this.findings.destroy();
    this.picture.destroy();
  }
}
