/**
 * What if? A ghost of where every bar would go, and bars that follow a drag. Python is not asked.
 *
 * A column has P(i | j) for every card i and one node j. That is S(i, j) plus the same vector in each column,
 * so multiplying it by the new P(j) gives exactly the old P(i) plus S(i, j) ΔP(j).
 */

import { set } from "../base/dom.js";
import { draggable } from "../base/drag.js";
import { direction } from "../base/format.js";
import { advise } from "../choices/cards.js";
import { choicesAt, givenAt, turningPoints } from "../choices/strategies.js";
import { clamp } from "./geometry.js";

/** @typedef {import("./card.js").Card} Card */
/** @typedef {import("../base/types.js").Column} Column */

/** So that a pointer on its way elsewhere raises no ghosts, and asks Python for nothing. */
const DWELL = 120;
/** A click that slips a little is still a click, except on the very end of a bar. */
const SLIP = 14;

let lastPress = "";
addEventListener(
  "pointerup",
  ({ clientX, clientY }) => {
    lastPress = `${clientX} ${clientY}`;
  },
  { capture: true },
);

/**
 * A pointer that a closing menu has left over a bar is not pointing at it.
 * @param {PointerEvent} event
 */
function hasMoved({ clientX, clientY }) {
  return `${clientX} ${clientY}` !== lastPress;
}

/**
 * The distribution with state k at p, and the others in their old proportions.
 * @param {number[]} old
 * @param {number[]} base The fallback, if the others are all zero.
 * @param {number} k
 * @param {number} p
 */
function withState(old, base, k, p) {
  const rest = (/** @type {number[]} */ from) => from.map((share, n) => (n === k || !base[n] ? 0 : share));
  const others = rest(old).some(Boolean) ? rest(old) : rest(base);
  const total = others.reduce((sum, share) => sum + share);
  return base[k] && total ? others.map((share, n) => (n === k ? p : ((1 - p) * share) / total)) : null;
}

export class WhatIf {
  /** @type {Map<string, Column>} */
  #columns = new Map();
  /** @type {{card: Card, k: number} | null} */
  #pointed = null;
  /**
   * The bar in hand. It is `released` if it was let go before its column came.
   * @type {{card: Card, k: number, p: number, old: number[][], released: boolean} | null}
   */
  #held = null;
  #haunted = false;
  #isByKey = false;
  /** @type {import("./row.js").Row | null} */
  #marked = null;
  #timer = 0;
  #request = 0;
  /** @type {Set<string>} */
  #asked = new Set();

  /**
   * @param {import("./picture.js").Picture} picture
   * @param {object} page
   * @param {(action: import("../base/types.js").Action) => void} page.act
   * @param {() => void} page.clear Ends the animation and takes away its marks.
   * @param {() => void} page.restore Draws the last frame again.
   * @param {() => import("../base/types.js").Choices | null} page.choices Those of the last frame.
   * @param {() => boolean} page.isStill Whether no answer is awaited and no animation is running.
   */
  constructor(picture, page) {
    this.picture = picture;
    this.page = page;
  }

  get isHolding() {
    return this.#held !== null;
  }

  /** Listen to the picture's present cards. */
  wire() {
    this.forget();
    this.#pointed = null;
    this.#held = null;
    for (const card of this.picture.cards.filter(({ plan }) => !plan.scale))
      for (const k of card.rows.keys()) this.#wireRow(card, k);
  }

  /**
   * New evidence outdates every column but that of its own node, which never took its evidence in.
   * @param {string | null} node
   */
  forget(node = null) {
    const kept = this.#columns.get(node ?? "");
    this.#columns = new Map(kept && !kept.strategies ? [[kept.node, kept]] : []); // those are for its old bars
    this.#asked.clear();
    this.#pointed = null;
    clearTimeout(this.#timer);
  }

  /** @param {Column[]} columns */
  learn(columns) {
    for (const column of columns) this.#columns.set(column.node, column);
    for (const card of this.picture.cards) {
      // A state that the node's own evidence holds at zero may yet be clicked.
      const base = card.kind ? this.#columns.get(card.plan.name)?.base : null;
      if (base?.length) card.allow(base.map((p, k) => (k === card.observed ? 1 : p)));
    }
    if (this.#held?.released) this.#release();
    else if (this.#held) this.#follow();
    else this.preview();
  }

  /** Show the ghosts for the state that is pointed at, if any. */
  preview() {
    const { card, k } = this.#pointed ?? { card: null, k: 0 };
    const wanted = card && card.observed !== k && !this.#held && this.page.isStill();
    const column = wanted ? this.#column(card) : null;
    const show = Boolean(column?.base[k]);
    if (!this.#held) this.#markTurns(show ? card : null, k, column);
    if (!show && !this.#haunted) return;
    const given =
      show &&
      column &&
      givenAt(
        column,
        column.base.map((_, state) => Number(state === k)),
      );
    this.#haunted = show;
    this.picture.frame.classList.toggle("sv-haunted", show);
    for (const [n, each] of this.picture.cards.entries())
      each.haunt(given ? given[n].map((row) => row[k]) : null);
  }

  /**
   * On one bar, or with no card on none, show where the best choice changes.
   * @param {Card | null} card
   * @param {number} k
   * @param {Column | null} column
   * @param {number[]} [old] The card's distribution before the drag.
   */
  #markTurns(card, k, column, old = card?.rows.map((row) => row.p)) {
    this.#marked?.markTurns([]);
    this.#marked = column?.strategies && card ? card.rows[k] : null;
    if (!this.#marked || !column || !old) return;
    const [from, to] = [0, 1].map((p) => withState(old, column.base, k, p));
    if (from && to)
      this.#marked.markTurns(turningPoints(column, from, to, this.page.choices()?.tolerance ?? 0));
  }

  /** @param {Card} card */
  #column(card) {
    const node = card.plan.name;
    if (!this.#columns.has(node) && !this.#asked.has(node)) {
      this.#asked.add(node);
      this.page.act({ type: "approach", node });
    }
    return this.#columns.get(node) ?? null;
  }

  /**
   * @param {Card} card
   * @param {number} k
   */
  #wireRow(card, k) {
    const row = card.rows[k];
    const point = (/** @type {boolean} */ on) => {
      this.#pointed = on ? { card, k } : null;
      clearTimeout(this.#timer);
      this.#timer = setTimeout(() => this.preview(), DWELL);
    };
    let start = 0;
    const length = () => row.track().width;
    if (!card.verdict)
      draggable(row.element, {
        slack: (event) => {
          const end = row.track().left + row.p * length();
          return Math.abs(event.clientX - end) < 8 ? 4 : SLIP;
        },
        start: () => {
          this.#isByKey = false;
          start = this.#take(card, k).p;
        },
        move: ([by]) => this.#moveTo(start + by / length()),
        end: () => this.#release(),
      });
    const keydown = (/** @type {KeyboardEvent} */ event) => {
      const step = { ArrowRight: 0.01, ArrowLeft: -0.01 }[event.key];
      if (event.key === "Escape" && this.#held) this.#drop();
      if (!step || card.verdict || event.altKey || event.metaKey || event.ctrlKey) return;
      event.preventDefault();
      this.#isByKey = true;
      this.#moveTo(this.#take(card, k).p + step * (event.shiftKey ? 10 : 1));
    };
    set(row.element, {
      pointerenter: (event) => event.pointerType !== "touch" && hasMoved(event) && point(true),
      pointerleave: () => point(false),
      focus: () => row.element.matches(":focus-visible") && point(true),
      blur: () => {
        point(false);
        if (this.#held?.card === card && this.#held.k === k) this.#release();
      },
      keydown,
      keyup: (event) => /^Arrow(Left|Right)$/.test(event.key) && this.#release(),
    });
  }

  /**
   * @param {Card} card
   * @param {number} k
   */
  #take(card, k) {
    if (this.#held?.card !== card || this.#held.k !== k) {
      this.page.clear();
      const old = this.picture.cards.map((each) => each.rows.map((row) => row.p));
      this.#held = { card, k, p: card.rows[k].p, old, released: false };
      this.preview();
      this.#column(card);
    }
    this.#held.released = false;
    return this.#held;
  }

  /** @param {number} p */
  #moveTo(p) {
    if (!this.#held) return;
    this.#held.p = clamp(Math.round(p * 1000) / 1000, 0, 1);
    this.#request ||= requestAnimationFrame(() => this.#follow());
  }

  /** Draw every bar for the one in hand, and return its node's new distribution. */
  #follow() {
    cancelAnimationFrame(this.#request);
    this.#request = 0;
    const column = this.#held && this.#columns.get(this.#held.card.plan.name);
    if (!this.#held || !column) return null;
    const { card, k, p, old } = this.#held;
    const { cards } = this.picture;
    const wanted = withState(old[cards.indexOf(card)], column.base, k, p);
    if (!wanted) return null;
    const given = givenAt(column, wanted);
    this.#markTurns(card, k, column, old[cards.indexOf(card)]);
    advise(this.picture, choicesAt(column, wanted, this.page.choices()), this.page.choices());
    const changes = cards.map((each, n) => {
      const product = given[n].map((row) =>
        row.reduce((sum, entry, state) => sum + entry * wanted[state], 0),
      );
      // The column has ten digits, and a bar that does not move should not seem to.
      const now = product.map((value, state) =>
        Math.abs(value - old[n][state]) < 1e-9 ? old[n][state] : value,
      );
      each.draw(now, old[n]);
      const moves = now.map((value, state) => value - old[n][state]);
      return moves.reduce((most, move) => (Math.abs(move) > Math.abs(most) + 1e-9 ? move : most));
    });
    // Where routes meet, the split has to wait for the release. Until then their arrows only show that news passes.
    const lit = new Map();
    for (const { from, to, alone } of column.ways) {
      const { edge } = this.picture.link(from, to);
      if (alone && changes[to]) lit.set(edge, changes[to]);
      else if (!lit.has(edge) && (changes[to] || (changes[from] && cards[to].kind))) lit.set(edge, 0);
    }
    for (const edge of this.picture.edges) {
      const change = lit.get(edge);
      edge.light(change ? direction(change) : lit.has(edge) ? "sv-open" : "", change);
    }
    return wanted;
  }

  #release() {
    const held = this.#held;
    if (!held) return;
    const node = held.card.plan.name;
    held.released = true;
    if (!this.#column(held.card)) return;
    const numbers = this.#follow();
    const moved = Math.abs(held.p - held.old[this.picture.cards.indexOf(held.card)][held.k]) > 1e-9;
    if (!moved) return this.#drop();
    this.#held = null;
    // A bar that cannot move goes to Python all the same, which will say why.
    const refused = held.card.rows.map((_, n) =>
      n === held.k ? held.p : (1 - held.p) / (held.card.rows.length - 1),
    );
    this.page.act({ type: "shift", node, numbers: numbers ?? refused, drawn: true, byKey: this.#isByKey });
  }

  #drop() {
    this.#held = null;
    this.page.restore();
  }
}
