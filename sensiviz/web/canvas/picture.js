/** Cards and arrows on a surface that zooms and pans. What a click on them means is up to the page. */

import { fill, html, set, svg } from "../base/dom.js";
import { draggable } from "../base/drag.js";
import { tooltip } from "../base/tooltip.js";
import { Atlas } from "../map/atlas.js";
import { Lens } from "../map/lens.js";
import { cardsOf } from "./card.js";
import { Edge } from "./edge.js";
import { around, corners, distance } from "./geometry.js";
import { beside, square } from "./spots.js";
import { Viewport } from "./viewport.js";

/** @typedef {import("./card.js").Card} Card */
/** @typedef {import("../base/types.js").Scene} Scene */

export class Picture {
  /** @type {Card[]} */
  cards = [];
  /** @type {Edge[]} */
  edges = [];
  /** @type {Card | null} */
  dragged = null;
  /**
   * The card that is under the pointer or has the keyboard's focus.
   * @type {Card | null}
   */
  pointed = null;
  /** @type {(card: Card | null) => void} */
  onPoint = () => {};
  /**
   * Called when cards or arrows have changed their places.
   * @type {Set<() => void>}
   */
  onMove = new Set();
  /** Called when it has new cards. */
  onShow = () => {};
  font = "";
  #isNew = false;
  /** @type {Card | Edge | undefined} */
  #chosen;
  /** @type {Map<string, Card>} */
  #byName = new Map();
  /** @type {Map<string, Edge>} */
  #byEnds = new Map();
  /** @type {import("./geometry.js").Box[]} */
  #others = [];

  /**
   * @param {string} label
   * @param {boolean} mayBeMap Otherwise its cards are full at any zoom.
   */
  constructor(label, mayBeMap = true) {
    this.layers = {
      back: svg("g"),
      edges: svg("g"),
      flows: svg("g"),
      cards: svg("g"),
      names: svg("g", { "aria-hidden": true }),
      pulses: svg("g"),
    };
    const world = svg("g", { class: "sv-world" }, ...Object.values(this.layers));
    this.frame = svg("svg", { role: "group", "aria-label": label }, world);
    const tip = tooltip(this.frame, (element, size) => this.#clearSpot(element, size));
    const hover = (/** @type {PointerEvent} */ event, /** @type {Card | null} */ card) => {
      if (this.frame.classList.contains("sv-moving")) return; // it is the picture that moves, under the pointer
      this.#point(card);
      if (event.pointerType !== "touch" && !event.buttons) this.lens.hover(card);
    };
    this.frame.addEventListener("pointerover", (event) => hover(event, this.cardOf(event.target)));
    this.frame.addEventListener(
      "pointerleave",
      (event) => event.pointerType !== "touch" && hover(event, null),
    );
    const focusin = (/** @type {FocusEvent} */ event) => {
      const target = /** @type {Element} */ (event.target);
      const card = this.cardOf(target);
      if (card && target.matches(":focus-visible")) {
        this.viewport.reveal(card);
        this.lens.show(card);
        this.#point(card);
      }
      tip.focused(event);
    };
    const focusout = () => {
      tip.hide();
      if (this.pointed?.element.matches(":hover")) return;
      this.#point(null);
      this.lens.hover(null);
    };
    const keydown = (/** @type {KeyboardEvent} */ event) => this.#stepFocus(event);
    this.element = html("div", { class: "sv-picture", focusin, focusout, keydown }, this.frame, tip.box);
    /** @type {Atlas} */
    this.atlas = new Atlas(this);
    /** @type {Lens} */
    this.lens = new Lens(this);
    /** @type {Viewport} */
    this.viewport = new Viewport(this.element, this.frame, world, {
      bounds: () => this.bounds(),
      homes: () => (mayBeMap ? this.cards.map(({ home }) => home) : []),
      project: () => this.atlas.project(),
    });
    this.hideTooltip = tip.hide;
  }

  /** @param {Pick<Scene, "cards" | "arcs">} scene */
  show(scene) {
    this.font = getComputedStyle(this.element).fontFamily;
    this.#point(null);
    this.cards = cardsOf(scene.cards, this.font);
    this.edges = scene.arcs.map(({ from, to, route }) => new Edge(this.cards[from], this.cards[to], route));
    this.#byName = new Map(this.cards.map((card) => [card.plan.name, card]));
    this.#byEnds = new Map(scene.arcs.map(({ from, to }, k) => [`${from} ${to}`, this.edges[k]]));
    fill(this.layers.cards, ...this.cards.map((card) => card.element));
    fill(this.layers.edges, ...this.edges.map((edge) => edge.element));
    fill(this.layers.flows);
    fill(this.layers.pulses);
    fill(this.layers.back);
    this.#others = [];
    this.hideTooltip();
    this.#isNew = true;
    this.atlas.reset();
    this.viewport.fit();
    this.#isNew = false;
    this.onShow();
  }

  /**
   * Take new places for the same cards and arrows. A card that is being dragged stays in the hand.
   * @param {Scene} scene
   */
  rearrange(scene) {
    for (const [k, card] of this.cards.entries())
      if (card !== this.dragged) card.home = scene.cards[k].centre;
    for (const [k, edge] of this.edges.entries())
      edge.planned = edge.from === this.dragged || edge.to === this.dragged ? [] : scene.arcs[k].route;
    this.redraw();
  }

  /** Since the cards' places, or the detail that is wanted, have changed. */
  redraw() {
    this.atlas.reset();
    this.viewport.refresh();
  }

  moved() {
    if (this.#isNew && this.atlas.level === "full") this.#spaceSigns();
    if (!this.#isNew) for (const listener of this.onMove) listener();
  }

  /** What the marks of a change have to keep clear of. */
  obstacles() {
    const boxes = this.cards.map((card) =>
      card === this.lens.card && !card.isPinned ? card : (card.opened ?? card),
    );
    return [...boxes.filter((box) => box.size[0] > 16), ...this.atlas.names];
  }

  /**
   * Fit the view to some more boxes, which the page has drawn behind the cards.
   * @param {import("./geometry.js").Box[]} boxes
   */
  include(boxes) {
    this.#others = boxes;
    this.viewport.fit();
  }

  /** @param {string} name */
  card(name) {
    return this.#byName.get(name);
  }

  /**
   * The edge between two cards, and whether its arrow points from the first to the second.
   * @param {number} from
   * @param {number} to
   */
  link(from, to) {
    const along = this.#byEnds.get(`${from} ${to}`);
    return { edge: /** @type {Edge} */ (along ?? this.#byEnds.get(`${to} ${from}`)), along: Boolean(along) };
  }

  /**
   * Outline one node's card, or the arrow between two.
   * @param {string[]} nodes
   */
  select(nodes) {
    const [first, second] = nodes.map((name) => this.card(name));
    const chosen =
      nodes.length === 1 ? first : this.edges.find((edge) => edge.from === first && edge.to === second);
    for (const old of this.frame.querySelectorAll("[data-selected]")) set(old, { "data-selected": null });
    if (chosen) set(chosen.element, { "data-selected": "" });
    if (chosen !== this.#chosen) this.atlas.name();
    this.#chosen = chosen;
  }

  /**
   * Let a card be dragged by its title. Its arrows are straight until `dropped` brings new routes.
   * @param {Card} card
   * @param {() => void} dropped
   */
  allowDrag(card, dropped) {
    let origin = card.home;
    draggable(card.title, {
      start: () => {
        origin = card.home;
        this.dragged = card;
        this.viewport.hold();
      },
      move: (by) => {
        const { scale, stretch } = this.viewport;
        card.home = [origin[0] + by[0] / scale / stretch[0], origin[1] + by[1] / scale / stretch[1]];
        for (const edge of card.edges) edge.planned = [];
        this.redraw();
      },
      end: () => {
        this.dragged = null;
        dropped();
      },
    });
  }

  destroy() {
    this.viewport.observer.disconnect();
  }

  /** @param {EventTarget | null} target */
  cardOf(target) {
    const name = /** @type {Element} */ (target).closest("[data-card]")?.getAttribute("data-card");
    return this.card(name ?? "") ?? null;
  }

  /** @param {Card | null} card */
  #point(card) {
    if (card === this.pointed) return;
    for (const [each, mark] of /** @type {const} */ ([
      [this.pointed, null],
      [card, ""],
    ]))
      if (each?.shape !== "full")
        for (const edge of each?.edges ?? []) set(edge.element, { "data-own": mark });
    this.pointed = card;
    this.onPoint(card);
  }

  /**
   * Where a card's account hides least of the picture, and above all not the routes that it is about.
   * @param {Element} element
   * @param {import("../base/types.js").Point} size
   */
  #clearSpot(element, size) {
    const card = this.cardOf(element);
    if (!card || (card.shape === "full" && !card.account().length)) return null;
    const lit = this.edges.filter((edge) => edge.element.hasAttribute("data-lit"));
    const ends = new Set(lit.flatMap(({ from, to }) => [from, to]));
    const others = [
      ...(this.atlas.level === "dot" ? [...ends] : this.cards).map((other) => ({
        box: this.viewport.onScreen(other),
        weight: ends.has(other) ? 6 : 1,
      })),
      ...lit.flatMap((edge) =>
        [0.2, 0.4, 0.6, 0.8].map((share) => ({
          box: this.viewport.onScreen(square(edge.at(share), 24)),
          weight: 12,
        })),
      ),
    ];
    const { left, top, right, bottom } = this.element.getBoundingClientRect();
    const bounds = around([
      [left + 4, Math.max(top, 0) + 4],
      [right - 4, Math.min(bottom, innerHeight) - 4],
    ]);
    return beside(
      size,
      this.viewport.onScreen(card.shape === "full" ? card : (card.opened ?? this.lens.place(card, []))),
      bounds,
      others,
    );
  }

  /** Where arrows run close together, slide their signs apart. */
  #spaceSigns() {
    /** @type {import("../base/types.js").Point[]} */
    const taken = [];
    for (const edge of this.edges.filter(({ from, to }) => from.rows.length === 2 && to.rows.length === 2)) {
      const free = (/** @type {number} */ share) =>
        taken.every((point) => distance(point, edge.at(share)) > 14);
      edge.signAt = [0.4, 0.6, 0.25, 0.72].find(free) ?? 0.4;
      taken.push(edge.at(edge.signAt));
    }
  }

  bounds() {
    if (!this.cards.length) return null;
    return around([
      ...[
        ...this.cards.map(({ home, plan }) => ({ centre: home, size: plan.size })),
        ...this.#others,
      ].flatMap(corners),
      ...this.edges.flatMap((edge) => edge.planned),
    ]);
  }

  /**
   * Up and down go from state to state.
   * @param {KeyboardEvent} event
   */
  #stepFocus(event) {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    const rows = this.cards.flatMap((card) => (card.plan.scale ? [] : card.rows.map((row) => row.element)));
    const target = /** @type {SVGGElement} */ (event.target);
    const first = target.matches(".sv-glyph") && this.cardOf(target)?.rows[0]?.element;
    const at = rows.indexOf(first || target);
    if (!step || at < 0) return;
    event.preventDefault();
    const next = rows[at + (first && step > 0 ? 0 : step)];
    if (next) this.lens.show(this.cardOf(next));
    next?.focus();
  }
}
