/**
 * A picture as a map: the whole is always there, and the detail follows the zoom. Below full cards, one unit of the
 * picture is one pixel, so that text keeps its size while the nodes draw apart.
 */

import { fill, set, svg } from "../base/dom.js";
import { allFitted, widthOf } from "../base/fitting.js";
import { SLIGHT, written } from "../base/format.js";
import { overlap, square } from "../canvas/spots.js";
import { largest } from "../flows/change.js";
import { dotSize } from "./glyph.js";
import { levelFor, namePlaces, SMALLEST_CARD } from "./levels.js";

/** @typedef {import("../base/types.js").Point} Point */
/** @typedef {import("../canvas/card.js").Card} Card */
/** @typedef {import("../canvas/geometry.js").Box} Box */

/** With no more cards than these, there is no choice of them. */
export const FEW = 12;
const WIDEST_CARD = 150;
const WIDEST_NAME = 110;
const ALL_NAMED = 80;
const [MOST_MOVERS, MOST_HUBS] = [28, 22];

export class Atlas {
  /** @type {"auto" | "full" | "compact"} */
  wanted = "auto";
  /** @type {"full" | "compact" | "dot"} */
  level = "full";
  /** Whether there is room for dots only. */
  isCrowded = false;
  /**
   * Where the names of dots stand.
   * @type {(Box & {element: SVGElement})[]}
   */
  names = [];
  /**
   * Each card's ΔP in the last change.
   * @type {number[][] | null}
   */
  #changes = null;
  #most = 0;
  #key = "";

  /** @param {import("../canvas/picture.js").Picture} picture */
  constructor(picture) {
    this.picture = picture;
  }

  /** For new cards, or new places. */
  reset() {
    this.#key = "";
  }

  /** Give each card its shape and place for the present zoom. */
  project() {
    const { cards, edges, viewport, frame, font } = this.picture;
    const { scale, stretch } = viewport;
    const isFull =
      this.wanted === "auto" || cards.length <= FEW ? scale >= viewport.legible : this.wanted === "full";
    const unit = isFull ? scale : 1;
    viewport.unit = unit;
    const factors = /** @type {Point} */ (stretch.map((each) => (each * scale) / unit));
    const isPlain = isFull && stretch.every((each) => each === 1);
    const isSmall = isFull && scale < viewport.legible;
    set(frame, { "data-wordless": isSmall ? "" : null, "data-tight": isFull && scale < 0.957 ? "" : null });
    const key = `${isFull} ${factors.map((factor) => factor.toFixed(6))}`;
    if (key === this.#key) {
      this.name();
      return this.picture.lens.draw();
    }
    this.#key = key;

    const centres = cards.map(
      ({ home }) => /** @type {Point} */ ([home[0] * factors[0], home[1] * factors[1]]),
    );
    const level = isFull ? null : levelFor(centres, viewport.isFitted ? 2 * viewport.rim - 6 : WIDEST_CARD);
    this.level = level?.shape === "dot" && this.wanted === "compact" ? "compact" : (level?.shape ?? "full");
    this.isCrowded = level?.shape === "dot";
    const size = !level ? [WIDEST_CARD, 44] : level.shape === this.level ? level.size : SMALLEST_CARD;
    this.#most = size[0];
    const boxes = cards.map(({ plan }, k) => ({ centre: centres[k], size: plan.size }));
    const isUnrouted = edges.every((edge) => !edge.planned.length);
    const shapes = boxes.map((box) =>
      isFull && isUnrouted && isOutsize(box, boxes) ? "compact" : this.level,
    );
    const titles = shapes.includes("compact") ? cards.map(({ plan }) => plan.label) : [];
    const labels = allFitted(titles, size[0] - 8, `600 11px ${font}`);
    for (const [k, card] of cards.entries())
      card.take(shapes[k], centres[k], /** @type {Point} */ (size), labels[k], `11px ${font}`);
    set(frame, { "data-level": this.level });
    const slim = { full: 1, compact: 0.7, dot: 0.45 }[this.level];
    for (const edge of edges) edge.project(isPlain ? null : factors, slim);
    this.name();
    this.picture.lens.draw();
    this.picture.moved();
  }

  /** @param {number[][] | null} changes Of the cards, in their order. */
  tell(changes) {
    this.#changes = changes;
    this.picture.frame.classList.toggle("sv-changed", changes !== null);
    this.name();
  }

  /** Names go to the selected node, findings, the largest movers and hubs, as many as fit. */
  name() {
    const { cards, font, viewport } = this.picture;
    this.names = [];
    fill(this.picture.layers.names);
    if (this.level !== "dot") return;
    const view = viewport.inView();
    const all = cards.map((card, k) => {
      const own = this.#changes?.[k] ?? [0];
      const change = own[largest(own.map(Math.abs))];
      const isChosen = card.element.hasAttribute("data-selected");
      return { card, change, isChosen, ...square(card.centre, dotSize(this.#most, change)) };
    });
    const seen = all.filter((dot) => overlap(dot, view));
    const movers = seen
      .filter(({ change }) => Math.abs(change) >= SLIGHT)
      .sort((a, b) => Math.abs(b.change) - Math.abs(a.change));
    const hubs = seen.toSorted((a, b) => b.card.edges.length - a.card.edges.length);
    const order = new Set([
      ...seen.filter(({ isChosen }) => isChosen),
      ...seen.filter(({ card }) => card.kind).slice(0, MOST_MOVERS),
      ...movers.slice(0, MOST_MOVERS),
      ...(seen.length <= ALL_NAMED ? [...movers, ...hubs] : this.#changes ? [] : hubs.slice(0, MOST_HUBS)),
    ]);
    const named = [...order];
    const labels = allFitted(
      named.map(({ card }) => card.plan.label),
      WIDEST_NAME,
      `600 11px ${font}`,
    );
    const texts = named.map(({ card, change }, k) =>
      Math.abs(change) < SLIGHT || card.kind ? labels[k] : `${labels[k]} ${written(change, card.plan.scale)}`,
    );
    const wanted = named.map((dot, k) => ({ ...dot, width: widthOf(texts[k], `600 11px ${font}`) + 3 }));
    const places = namePlaces(wanted, [...named, ...movers.slice(MOST_MOVERS, 2 * MOST_MOVERS)], view, seen);
    this.names = places.flatMap((box, k) => {
      if (!box) return [];
      const where = { x: box.centre[0].toFixed(1), y: (box.centre[1] + 4).toFixed(1) };
      return {
        ...box,
        element: svg(
          "text",
          { class: "sv-dot-name", "data-name": named[k].card.plan.name, ...where },
          texts[k],
        ),
      };
    });
    fill(this.picture.layers.names, ...this.names.map(({ element }) => element));
    this.picture.lens.clearNames();
  }
}

/**
 * Whether a full card would cover a smaller one.
 * @param {Box} box
 * @param {Box[]} all
 */
function isOutsize(box, all) {
  return box.size[1] > 130 && all.some((other) => other.size[1] < box.size[1] && overlap(box, other));
}
