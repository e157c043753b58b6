/** The most probable explanation, marked on the network. */

import { html, set } from "../base/dom.js";
import { Picture } from "../canvas/picture.js";
import { zoomButtons } from "../canvas/toolbar.js";
import { markEvidence, moreButton } from "../canvas/wiring.js";

export default class Explanation {
  picture = new Picture("The network, with the most probable explanation marked");
  hint = html("p", { class: "sv-hint sv-quiet" });

  /**
   * @param {HTMLElement} root
   * @param {import("../hosts/outbox.js").Outbox<import("../base/types.js").Action>} outbox
   */
  constructor(root, outbox) {
    this.outbox = outbox;
    const bar = html("div", { class: "sv-toolbar" }, this.hint, zoomButtons(this.picture.viewport));
    root.append(html("div", { class: "sv-stage sv-explanation" }, bar, this.picture.element));
  }

  /** @param {import("../base/types.js").ExplanationUpdate} update */
  update({ scene, sceneId, marginals, states, findings }) {
    if (scene && scene.id !== this.outbox.held) {
      this.outbox.held = scene.id;
      this.picture.show(scene);
      this.hint.textContent =
        scene.centre === null ? "" : "This is one neighbourhood. The download has every node.";
      for (const card of this.picture.cards.filter(({ plan }) => plan.hidden && plan.name !== scene.centre)) {
        card.element.append(moreButton(card, (action) => this.outbox.send(action)));
      }
      for (const edge of this.picture.edges) edge.weigh({ strength: 0.1, binary: null });
    }
    if (sceneId !== this.outbox.held) return this.outbox.flush();
    markEvidence(this.picture, findings);
    for (const [k, card] of this.picture.cards.entries()) {
      card.draw(marginals[k]);
      for (const [n, row] of card.rows.entries()) set(row.element, { "data-chosen": n === states[k] });
    }
  }

  destroy() {
    this.picture.destroy();
  }
}
