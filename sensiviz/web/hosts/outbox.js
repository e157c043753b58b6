/** Actions on their way to Python. Each is sent again and again until Python says that it is done. */

import { afterPaint } from "../base/dom.js";

/** @typedef {import("../base/types.js").Envelope} Envelope */

/** @template {{type: string}} A */
export class Outbox {
  /** @type {(A & {number: number, subject: string})[]} */
  pending = [];
  /**
   * The id of the scene that we hold, which Python then need not send again.
   * @type {string | null}
   */
  held = null;
  #client = Math.random().toString(36).slice(2);
  #count = 0;
  #subject = "";
  /** @type {(outbox: object) => void} */
  #post = () => {};

  /** @param {(busy: boolean) => void} onBusy */
  constructor(onBusy) {
    this.onBusy = onBusy;
  }

  /** @param {A} action */
  send(action) {
    this.pending.push({ ...action, number: ++this.#count, subject: this.#subject });
    this.onBusy(true);
    afterPaint(() => this.flush()); // sending sets Streamlit to work, and what the click drew goes first
  }

  flush() {
    this.#post({ client: this.#client, held: this.held, actions: [...this.pending] });
  }

  /**
   * @param {Envelope} envelope
   * @param {(outbox: object) => void} post
   */
  receive(envelope, post) {
    this.#post = post;
    this.#subject = envelope.subject;
    const done = envelope.client === this.#client ? envelope.done : 0;
    this.pending = this.pending.filter(({ number, subject }) => number > done && subject === this.#subject);
    this.onBusy(this.pending.length > 0);
  }
}
