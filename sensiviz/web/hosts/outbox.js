/** Actions on their way to Python. Each is repeated until Python says that it is done. It needs no page. */

/** @template {{type: string}} A */
export class Outbox {
  /** @type {(A & {number: number, subject: string})[]} */
  pending = [];
  client = Math.random().toString(36).slice(2);
  #count = 0;
  #subject = "";

  /** @param {A} action */
  add(action) {
    this.pending.push({ ...action, number: ++this.#count, subject: this.#subject });
  }

  /**
   * Drop what has been done, and what was meant for another network than the one now open.
   * @param {Pick<import("../base/types.js").Envelope, "client" | "done" | "subject">} envelope
   */
  settle({ client, done, subject }) {
    this.#subject = subject;
    const last = client === this.client ? done : 0;
    this.pending = this.pending.filter((action) => action.number > last && action.subject === subject);
  }
}
