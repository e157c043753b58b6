/**
 * What lasts for as long as the tab does, through its pages and through the server's sessions. A session that is
 * new to us is first given the desk, and only then is anything shown, or any action sent.
 */

import { save } from "../base/save.js";
import { contents } from "../keeping/desks.js";
import { Keeper } from "../keeping/keeper.js";

/** @typedef {import("../base/types.js").Envelope} Envelope */
/** @typedef {import("../base/types.js").Letter} Letter */

/**
 * @param {ArrayBuffer} bytes
 * @returns {Promise<string>}
 */
function base64(bytes) {
  return new Promise((resolve) => {
    const reader = new FileReader();
    reader.onload = () => resolve(String(reader.result).replace(/^.*?base64,?|^data:$/, ""));
    reader.readAsDataURL(new Blob([bytes]));
  });
}

export class Session {
  /** The server's name for us. */
  visitor = "";
  /** Whether that visitor has our work. */
  isKnown = false;
  /**
   * What the next letters have to carry, until it has arrived.
   * @type {Pick<Letter, "resume" | "files">}
   */
  enclosed = {};
  /** @type {string[]} */
  received = [];
  /** @type {string[]} */
  notices = [];
  /** The id of the last message shown. */
  told = "";
  keeper = new Keeper((text) => this.notices.push(text));
  #link = location.search.slice(1);
  #hasRun = false;

  /**
   * Whether the envelope can be shown. If not, a letter has to go.
   * @param {Envelope} envelope
   */
  async admit(envelope) {
    if (envelope.visitor !== this.visitor) {
      await this.keeper.ready;
      const { desk } = this.keeper;
      // Streamlit passes on nothing of a link that it finds too long.
      const isNeeded = this.#hasRun || (desk && contents(desk).length) || (this.#link && !envelope.linked);
      const open = desk?.networks.find(({ key }) => key === desk.current)?.file;
      const resume = { desk, link: this.#hasRun ? "" : this.#link };
      this.enclosed = isNeeded
        ? { resume, files: await this.#files([open, desk?.cases?.file].flatMap((file) => file?.id ?? [])) }
        : {};
      this.visitor = envelope.visitor;
      this.received = [];
    }
    if (envelope.resumed && this.enclosed.resume) this.enclosed = {};
    this.isKnown = !this.enclosed.resume;
    this.#hasRun ||= this.isKnown;
    return this.isKnown;
  }

  /**
   * Fetch and keep what came with an envelope. Whether the server has to hear of it now.
   * @param {Envelope} envelope
   */
  async take({ parcels, desk, lacking }) {
    const fresh = parcels.filter(({ id }) => !this.received.includes(id));
    this.received = this.received.filter((id) => parcels.some((parcel) => parcel.id === id));
    for (const { id, name, url } of fresh) {
      const answer = await fetch(new URL(url, document.baseURI)).catch(() => null);
      const bytes = answer?.ok ? await answer.arrayBuffer().catch(() => null) : null;
      if (!bytes) return false; // the next envelope offers it again, or what has taken its place
      if (name) save(new Blob([bytes]), name);
      else this.keeper.hold(id, bytes);
      this.received.push(id);
    }
    await this.keeper.keep(desk);
    const isAsked = lacking !== null && !(lacking in (this.enclosed.files ?? {}));
    const wasSent = !lacking && Boolean(this.enclosed.files);
    if (isAsked) this.enclosed = { files: await this.#files([lacking]) };
    if (wasSent) this.enclosed = {};
    return fresh.length > 0 || isAsked || wasSent;
  }

  /** @param {string[]} ids */
  async #files(ids) {
    const texts = ids.map(async (id) => {
      const bytes = await this.keeper.file(id);
      return [id, bytes && (await base64(bytes))];
    });
    return /** @type {Record<string, string | null>} */ (Object.fromEntries(await Promise.all(texts)));
  }
}
