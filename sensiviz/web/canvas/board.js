/** The numbers on a live picture: the last answer, its animation, and what a click shows at once. */

import { afterPaint, fill, html, write } from "../base/dom.js";
import { advise } from "../choices/cards.js";
import { cardAccount } from "../flows/account.js";
import { Change } from "../flows/change.js";
import { Player } from "../flows/player.js";
import { Wave } from "../flows/wave.js";
import { WhatIf } from "./whatif.js";
import { markEvidence } from "./wiring.js";

/** @typedef {import("../base/types.js").Action} Action */
/** @typedef {import("../base/types.js").Frame} Frame */
/** @typedef {"sensitivity" | "flows"} Widths */

const WIDTHS = {
  sensitivity: "Arrow width: sensitivity",
  flows: "Arrow width: how much of the last change it carried",
};

export class Board {
  /** @type {Frame | null} */
  frame = null;
  /**
   * The last change, as `frame` has it.
   * @type {Change | null}
   */
  change = null;
  /**
   * What the arrows show now.
   * @type {Widths}
   */
  widths = "sensitivity";
  /** @type {(widths: Widths) => void} */
  onWidths = () => {};
  /**
   * A node, and the title of its state that the flows are to be about.
   * @type {[string, string] | null}
   */
  watched = null;
  /** @type {Wave | null} */
  #wave = null;
  /** Whether something other than `frame` has been drawn since. */
  #stale = true;
  /** Whether a change of evidence is on its way to Python, and whether a drag has shown its result already. */
  #waiting = false;
  #drawn = false;
  /** Whether the flows have been asked for, and whether they are to be played when they come. */
  #asked = false;
  #due = false;

  /**
   * @param {import("./picture.js").Picture} picture
   * @param {(action: Action) => void} act
   */
  constructor(picture, act) {
    this.picture = picture;
    this.act = act;
    this.player = new Player(() => {
      this.#rest();
      this.whatIf.preview();
    });
    /** @type {WhatIf} */
    this.whatIf = new WhatIf(picture, {
      act,
      clear: () => {
        this.#interrupt();
        this.#wipe("sensitivity");
      },
      restore: () => this.#redraw(),
      choices: () => this.frame?.choices ?? null,
      isStill: () => !this.#waiting && !this.player.isPlaying,
    });
    this.keep = html("input", { type: "checkbox", checked: "", change: () => this.#redraw() });
    this.keeping = html(
      "label",
      { class: "sv-keep", hidden: "" },
      this.keep,
      "Leave its marks on the picture",
    );
    this.controls = html("div", {}, this.player.element, this.keeping);
    this.note = picture.element.appendChild(html("p", { class: "sv-widths" }, WIDTHS.sensitivity));
    picture.onMove.add(() => this.widths === "flows" && this.#wave?.wake.rearrange());
    picture.onPoint = (card) => this.#single(card);
  }

  /**
   * Start on the picture's new cards, without an animation.
   * @param {Frame} frame
   */
  reset(frame) {
    this.frame = frame;
    this.#wave = null;
    this.#stale = true;
    this.#asked = false;
    for (const [k, card] of this.picture.cards.entries()) card.draw(frame.marginals[k]);
  }

  /**
   * End the running animation, and show on the clicked card what needs no inference.
   * @param {Action} action
   */
  anticipate(action) {
    const node = "node" in action ? action.node : null;
    const card = this.picture.card(node ?? "");
    this.#interrupt();
    this.whatIf.forget(node);
    this.#waiting = true;
    this.#drawn = "drawn" in action;
    if (this.#drawn) return;
    // The clicked bar goes first.
    afterPaint(() => {
      if (!this.#waiting || this.whatIf.isHolding) return;
      // A map is slow to restyle, so it recedes now, while Python works.
      const isMap = this.picture.atlas.level !== "full";
      this.#wipe(isMap ? "flows" : this.widths, card);
      if (isMap) this.picture.atlas.tell([]);
    });
    if (card && "state" in action) {
      const certain = card.plan.states.map((state) => Number(state === action.state));
      card.draw(
        certain,
        card.rows.map((row) => row.p),
      );
      card.mark({ kind: action.type, states: [action.state] });
    } else if (action.type === "retract") {
      card?.mark(null);
    }
  }

  /**
   * Show an answer that takes in every change sent so far.
   * @param {Frame} frame
   * @param {import("../base/types.js").Column[]} columns
   */
  show(frame, columns) {
    const isNew = frame.revision !== this.frame?.revision;
    const isTraced = !isNew && !this.frame?.weights && Boolean(frame.weights);
    if (isNew) [this.#asked, this.#due] = [false, !this.#drawn];
    if (isNew || isTraced || this.#stale)
      this.change = frame.spread && new Change(frame.spread, this.watched);
    this.frame = frame;
    this.#waiting = false;
    this.picture.lens.hold("pinned", frame.pins);
    if (this.whatIf.isHolding) {
      markEvidence(this.picture, frame.findings);
      this.#due = false;
    } else if (this.#stale || isNew || isTraced) {
      this.#draw(frame, isTraced);
    }
    if (!frame.weights && !this.#asked) this.act({ type: "trace", revision: frame.revision });
    this.#asked = true;
    this.whatIf.learn(columns);
  }

  /** Go to the end of the animation, with nothing pointed at. */
  settle() {
    this.#single(null);
    this.#redraw();
  }

  #redraw() {
    this.#stale = true;
    if (this.frame && !this.#waiting) this.show(this.frame, []);
  }

  #interrupt() {
    this.#single(null);
    this.player.load(null, false);
    this.#wave = null;
    this.#stale = true;
  }

  /**
   * Take away the marks of the last change.
   * @param {Widths} widths With "flows" the arrows are left thin, for the next pulses to widen.
   * @param {import("./card.js").Card} [spared]
   */
  #wipe(widths, spared) {
    for (const card of this.picture.cards) {
      if (card !== spared) card.draw(card.rows.map((row) => row.p));
      card.fade(null);
      card.account = () => [];
    }
    for (const edge of this.picture.edges) {
      edge.light("");
      edge.widen(widths === "flows" ? 1 : null);
      edge.account = () => [];
    }
    fill(this.picture.layers.flows);
    if (widths !== "flows") this.picture.atlas.tell(null);
    this.#say(widths);
    this.whatIf.preview();
  }

  /** @param {Widths} widths */
  #say(widths) {
    this.widths = widths;
    write(this.note, WIDTHS[widths]);
    this.onWidths(widths);
  }

  /**
   * @param {Frame} frame
   * @param {boolean} barsAhead Whether the bars have been drawn already, without the flows.
   */
  #draw(frame, barsAhead) {
    const { cards, edges } = this.picture;
    const { change } = this;
    this.#interrupt();
    this.#wipe(change ? "flows" : "sensitivity");
    markEvidence(this.picture, frame.findings);
    advise(this.picture, frame.choices, change?.spread.choices[0] ?? null);
    for (const [k, card] of cards.entries()) {
      card.allow(frame.marginals[k].map((p) => (card.kind ? 1 : p)));
      if (!change) card.draw(frame.marginals[k]);
    }
    for (const [k, weight] of frame.weights?.entries() ?? []) edges[k].weigh(weight);
    this.keeping.hidden = !change;
    this.#stale = false;
    if (!change) return;

    this.picture.atlas.tell(change.changes);
    const wave = new Wave(this.picture, change);
    wave.barsAhead = barsAhead;
    this.#wave = wave;
    const draw = (/** @type {number} */ time) => {
      if (this.widths !== "flows") {
        this.#say("flows");
        this.picture.atlas.tell(change.changes);
      }
      wave.draw(time);
    };
    this.player.load({ length: wave.length, start: wave.start, draw }, this.#due);
    this.#due &&= !frame.weights;
    if (!this.player.isPlaying) this.#rest();
  }

  /** Once the last wave has landed, the cards can give an account of themselves, or the marks can go. */
  #rest() {
    const { change } = this;
    if (!change || !this.player.isOver || !this.frame?.weights) return;
    if (!this.keep.checked) {
      this.#wipe("sensitivity");
      this.#wave?.forget();
    }
    for (const [k, card] of this.picture.cards.entries())
      card.account = () => (this.#isMarked ? cardAccount(change, k) : []);
    this.#single(this.picture.pointed);
  }

  get #isMarked() {
    return this.widths === "flows" && this.player.isOver;
  }

  /**
   * Light the routes that brought a card's change.
   * @param {import("./card.js").Card | null} card
   */
  #single(card) {
    const flows = card && this.#isMarked ? this.change?.routesTo(this.picture.cards.indexOf(card)) : null;
    this.#wave?.wake.single(flows?.size ? flows : null);
  }
}
