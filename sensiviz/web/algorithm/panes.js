/** The Algorithm page's two pictures: the network with its compound nodes shaded, and the tree. */

import { fill, html, reducedMotion, set, svg } from "../base/dom.js";
import { explain } from "../base/tooltip.js";
import { around, corners, distance } from "../canvas/geometry.js";
import { Picture } from "../canvas/picture.js";
import { zoomButtons } from "../canvas/toolbar.js";
import { markEvidence, wireRow } from "../canvas/wiring.js";
import { Pill } from "../flows/pulse.js";

/** @typedef {import("../base/types.js").Moment} Moment */

const BARREN = "Barren: no finding lies this way, so no message comes here.";
const READABLE = 0.65;
const TOOLBAR = 50;
const TRAVEL = 700;
/** A message stops short of its target, where it can be read until the next step. */
const REST = 0.6;

/**
 * @param {string} title
 * @param {Picture} picture
 */
function pane(title, picture) {
  const bar = html(
    "div",
    { class: "sv-toolbar" },
    html("h3", { class: "sv-hint" }, title),
    zoomButtons(picture),
  );
  return html("div", { class: "sv-stage" }, bar, picture.element);
}

export class Panes {
  graph = new Picture("The network, with its compound nodes shaded", false);
  tree = new Picture("The tree of compound nodes", false);
  element = html("div", { class: "sv-panes" }, pane("The network", this.graph), pane("Its tree", this.tree));
  #observer = new ResizeObserver(() => this.#arrange());
  /** @type {{shade: SVGGElement, box: import("../canvas/geometry.js").Box, cards: number[]}[]} */
  #groups = [];
  /** @type {Pill | null} */
  #pill = null;
  #request = 0;

  /**
   * @param {import("../base/types.js").TreeScene} scene
   * @param {(action: import("../base/types.js").Action) => void} act
   */
  show(scene, act) {
    this.graph.show(scene.graph);
    this.tree.show(scene.tree);
    this.#groups = scene.groups.map((group) => this.#shade(group));
    fill(this.graph.layers.back, ...this.#groups.map(({ shade }) => shade));
    this.graph.include(this.#groups.map(({ box }) => box));
    for (const card of this.graph.cards) for (const k of card.rows.keys()) wireRow(card, k, act);
    for (const card of [...this.graph.cards, ...this.tree.cards]) {
      explain(card.element, () => [card.plan.label, card.reason]);
    }
    for (const [k, edge] of this.tree.edges.entries()) {
      edge.weigh({ strength: scene.ranks[k] ? 0.35 : 0, binary: null });
      explain(edge.element, () => [
        `${edge.from.plan.name} — ${edge.to.plan.name}`,
        `Rank ${scene.ranks[k]}`,
      ]);
    }
    for (const edge of this.graph.edges) edge.weigh({ strength: 0.1, binary: null });
    this.#observer.observe(this.element);
    this.#arrange();
  }

  /** Side by side, or one above the other where that makes the smaller picture clearly larger. */
  #arrange() {
    const { clientWidth: width, clientHeight: height } = this.element;
    const sizes = [this.graph, this.tree].map((picture) => picture.bounds()?.size ?? [1, 1]);
    const scale = (/** @type {number} */ x, /** @type {number} */ y) =>
      Math.min(...sizes.flatMap((size) => [x / size[0], (y - TOOLBAR) / size[1]]));
    this.element.classList.toggle("sv-stacked", scale(width, height / 2) > 1.1 * scale(width / 2, height));
  }

  /**
   * @param {Moment} moment
   * @param {import("../base/types.js").Finding[]} findings
   */
  draw({ bars, barren, node, message }, findings) {
    markEvidence(this.graph, findings);
    for (const [k, card] of this.graph.cards.entries()) card.draw(bars.graph[k][0], bars.graph[k][1]);
    for (const [k, card] of this.tree.cards.entries()) {
      const { shade, cards } = this.#groups[k];
      const members = cards.map((n) => this.graph.cards[n]);
      card.draw(bars.tree[k][0], bars.tree[k][1]);
      card.element.classList.toggle(
        "sv-instantiated",
        members.some((member) => member.observed !== null),
      );
      for (const each of [card, ...members]) each.fade(barren.includes(k) ? BARREN : null);
      set(shade, {
        class: `sv-group ${k === node ? "sv-active" : ""} ${barren.includes(k) ? "sv-barren" : ""}`,
      });
    }
    this.tree.select(node === null ? [] : [this.tree.cards[node].plan.name]);
    if (node !== null) {
      const involved = [node, message?.to ?? node].flatMap((k) => corners(this.tree.cards[k]));
      this.tree.viewport.reveal(around(involved), READABLE);
      this.graph.viewport.reveal(this.#groups[node].box, 0.5);
    }
    this.#send(message);
  }

  destroy() {
    cancelAnimationFrame(this.#request);
    this.#observer.disconnect();
    this.graph.destroy();
    this.tree.destroy();
  }

  /** @param {{name: string, cards: number[]}} group */
  #shade({ name, cards }) {
    const { centre, size } = around(cards.flatMap((k) => corners(this.graph.cards[k])));
    /** @type {import("../canvas/geometry.js").Box} */
    const box = { centre: [centre[0], centre[1] - 7], size: [size[0] + 14, size[1] + 28] };
    const [[x, y]] = corners(box);
    const arrows = this.graph.edges.flatMap((edge) => Array.from({ length: 21 }, (_, n) => edge.at(n / 20)));
    const spots = [18, box.size[0] - 18, box.size[0] / 2].map((offset) => x + offset);
    const spot = spots.find((at) => arrows.every((point) => distance(point, [at, y + 11]) > 17)) ?? spots[0];
    const rectangle = svg("rect", { x, y, width: box.size[0], height: box.size[1], rx: 10 });
    return { shade: svg("g", {}, rectangle, svg("text", { x: spot, y: y + 15 }, name)), box, cards };
  }

  /** @param {Moment["message"]} message */
  #send(message) {
    cancelAnimationFrame(this.#request);
    this.#pill?.place(null);
    for (const edge of this.tree.edges) edge.light(edge.from.reason || edge.to.reason ? "sv-dim" : "");
    if (!message) return;
    const { edge, along } = this.tree.link(message.from, message.to);
    const [from, to] = [message.from, message.to].map((k) => this.tree.cards[k].plan.name);
    const look = {
      text: message.text,
      classes: "sv-through",
      font: this.tree.font,
      data: { "data-from": from, "data-to": to },
    };
    const pill = new Pill(this.tree.layers.pulses, look, () => [`From ${from} to ${to}`, message.text]);
    this.#pill = pill;
    edge.light("sv-through");
    const start = performance.now();
    const move = () => {
      const time = reducedMotion.matches ? 1 : Math.min(1, (performance.now() - start) / TRAVEL);
      const share = REST * time * (2 - time);
      pill.place(edge.at(along ? share : 1 - share));
      if (time < 1) this.#request = requestAnimationFrame(move);
    };
    move();
  }
}
