/** Open a compact card or a dot to its full card: the one that is pointed at, focused or tapped, and those that are pinned. */

import { set } from "../base/dom.js";
import { clamp } from "../canvas/geometry.js";
import { TITLE } from "../canvas/row.js";
import { cheapest, overlap } from "../canvas/spots.js";

/** @typedef {import("../canvas/card.js").Card} Card */
/** @typedef {import("../canvas/geometry.js").Box} Box */

/** A pointer that only passes by opens nothing, and one that slips off a card has time to come back. */
const [DWELL, GRACE] = [70, 220];
/** At this size a row is 24 px high. */
export const FOR_A_FINGER = 1.15;
const FINGER = 24;

export class Lens {
  /** @type {Card | null} */
  card = null;
  /**
   * Names of nodes: those that the visitor has pinned, and those that the page needs to be open.
   * @type {{pinned: string[], needed: string[]}}
   */
  #held = { pinned: [], needed: [] };
  /** @type {Set<Card>} */
  #open = new Set();
  /** @type {Card[]} */
  #covered = [];
  #timer = 0;
  #isTouch = matchMedia("(pointer: coarse)").matches;

  /** @param {import("../canvas/picture.js").Picture} picture */
  constructor(picture) {
    this.picture = picture;
    picture.frame.addEventListener("pointerdown", (event) => this.#pressed(event), { capture: true });
    picture.frame.addEventListener("click", (event) => this.#tapped(event), { capture: true });
  }

  /**
   * @param {"pinned" | "needed"} why
   * @param {string[]} names
   */
  hold(why, names) {
    if (String(names) === String(this.#held[why])) return;
    this.#held[why] = names;
    this.draw();
    this.picture.moved();
  }

  /** @param {string} name */
  isPinned(name) {
    return this.#held.pinned.includes(name);
  }

  /** @param {Card | null} card What the mouse is over. */
  hover(card) {
    clearTimeout(this.#timer);
    if (card === this.card) return;
    // The pointer may be on its way to the card's menu, or the keyboard be in it.
    const isInUse = () =>
      this.card?.element.matches(":has(:focus-visible), :focus-visible") ||
      document.querySelector(".sv-menu[open]");
    this.#timer = setTimeout(
      () => (card || !isInUse()) && this.show(card),
      card && !this.card ? DWELL : card ? 2 * DWELL : GRACE,
    );
  }

  /** @param {Card | null} card */
  show(card) {
    clearTimeout(this.#timer);
    if (card === this.card) return;
    this.card = card;
    this.draw();
  }

  /** Again, since the cards or the view have changed. */
  draw() {
    const { cards, viewport, layers } = this.picture;
    if (this.card && !cards.includes(this.card)) this.card = null;
    const held = [...this.#held.needed, ...this.#held.pinned].flatMap(
      (name) => this.picture.card(name) ?? [],
    );
    const isSmall = (/** @type {Card} */ card) => card.shape !== "full" || viewport.scale < viewport.legible;
    const wanted = new Set([...held, ...(this.card ? [this.card] : [])].filter(isSmall));
    for (const card of this.#open) if (!wanted.has(card)) card.open(null);
    this.#open = wanted;
    /** @type {Box[]} */
    const taken = [];
    for (const card of wanted) {
      const box = this.place(card, held.includes(card) ? taken : []);
      card.open(box);
      taken.push(box);
      // What stays open goes on top. The other has to stay where it is in the order of the keyboard.
      const isBelow =
        held.includes(card) && [...layers.cards.children].indexOf(card.element) < cards.length - held.length;
      if (isBelow && !card.element.contains(document.activeElement)) layers.cards.append(card.element);
    }
    for (const card of cards) if (card.isPinned !== this.isPinned(card.plan.name)) card.pin(!card.isPinned);
    for (const card of this.#covered) card.cutOut([]);
    const covers = (/** @type {Card} */ top, /** @type {Card} */ card) =>
      top !== card &&
      card !== this.card &&
      top.element.compareDocumentPosition(card.element) & Node.DOCUMENT_POSITION_FOLLOWING &&
      top.opened &&
      overlap(card.opened ?? card, top.opened);
    this.#covered = wanted.size ? cards.filter((card) => [...wanted].some((top) => covers(top, card))) : [];
    for (const card of this.#covered)
      card.cutOut([...wanted].flatMap((top) => (covers(top, card) && top.opened) || []));
    this.clearNames();
  }

  /** The names of dots lie above all cards, so those that are over an open one have to go. */
  clearNames() {
    for (const name of this.picture.atlas.names) {
      const isOver = [...this.#open].some(({ opened }) => opened && overlap(name, opened));
      set(name.element, { visibility: isOver ? "hidden" : null });
    }
  }

  /**
   * With its title over the node, so that no state is under the pointer; and in view, if the node is.
   * @param {Card} card
   * @param {Box[]} taken
   * @returns {Box}
   */
  place(card, taken) {
    const { viewport } = this.picture;
    const zoom = (this.#isTouch ? FOR_A_FINGER : 1) / viewport.unit;
    const [[x, y], view] = [card.centre, viewport.inView()];
    const size = /** @type {[number, number]} */ (card.plan.size.map((side) => side * zoom));
    const down =
      size[1] / 2 - TITLE * zoom + Math.max(TITLE * zoom, card.shape === "compact" ? card.size[1] : 0) / 2;
    const across = (size[0] - card.size[0]) / 2;
    const boxes = [
      [0, down],
      [0, -down],
      [across, down],
      [-across, down],
      [across, -down],
      [-across, -down],
    ].map(([dx, dy]) => {
      const centre = [x + dx, y + dy].map((at, k) => {
        const slack = (view.size[k] - size[k]) / 2 - 2;
        return overlap(card, view) ? clamp(at, view.centre[k] - slack, view.centre[k] + Math.abs(slack)) : at;
      });
      return /** @type {Box} */ ({ centre, size });
    });
    return cheapest(boxes, (box) => taken.reduce((all, other) => all + overlap(box, other), 0)) ?? boxes[0];
  }

  /** @param {PointerEvent} event */
  #pressed(event) {
    this.#isTouch = event.pointerType === "touch";
    clearTimeout(this.#timer);
  }

  /**
   * A finger need not hit a dot: the nearest within its reach opens.
   * @param {MouseEvent} event
   */
  #tapped(event) {
    const target = /** @type {Element} */ (event.target);
    const own = this.picture.cardOf(target);
    if (
      own?.opened ||
      (own?.shape === "full" && this.picture.viewport.scale >= this.picture.viewport.legible)
    )
      return;
    const away = (/** @type {Card} */ card) => {
      const { centre, size } = this.picture.viewport.onScreen(card);
      const far = Math.hypot(
        ...[event.clientX, event.clientY].map((at, k) => Math.max(0, Math.abs(at - centre[k]) - size[k] / 2)),
      );
      return far < FINGER / 2 && card.shape !== "full" ? far : Number.POSITIVE_INFINITY;
    };
    const card = own ?? (this.#isTouch ? cheapest(this.picture.cards, away) : null) ?? null;
    this.show(card);
    if (card && (!own || target.closest(".sv-row"))) event.stopPropagation();
  }
}
