/** The host that Streamlit is: it runs a page's module in a component, and carries letters and envelopes. */

import { afterPaint, html } from "../base/dom.js";
import { keptLine } from "../keeping/view.js";
import { Banner } from "./banner.js";
import { Outbox } from "./outbox.js";
import { Parts } from "./parts.js";
import { Session } from "./session.js";

/** @typedef {import("../base/types.js").Envelope} Envelope */
/** @typedef {import("../base/types.js").Letter} Letter */
/** @typedef {import("../base/types.js").Host<any>} Host */

const SHEETS = [
  "base/theme.css",
  "canvas/picture.css",
  "base/layout.css",
  "algorithm/stepper.css",
  "canvas/whatif.css",
  "map/map.css",
  "edit/edit.css",
  "learn/learn.css",
  "canvas/present.css",
  "keeping/keeping.css",
  "choices/choices.css",
];
const CONNECTION = "data-test-connection-state";
const DOWN =
  "The server cannot be reached. What you click on the picture waits, and is done when it is back.";

const session = new Session();
addEventListener("beforeunload", (event) => session.keeper.isAtStake && event.preventDefault());

/** @param {string} name */
function stylesheet(name) {
  const href = new URL(`../${name}`, import.meta.url).href;
  if (document.querySelector(`link[href="${href}"]`)) return null;
  return new Promise((load) =>
    document.head.append(html("link", { rel: "stylesheet", href, load, error: load })),
  );
}

/**
 * Streamlit's own way would add an entry to the history at each click, and so disable the Back button.
 * @param {string} query
 */
function keepAddress(query) {
  const url = Object.assign(new URL(location.href), { search: query });
  if (url.href !== location.href) history.replaceState(history.state, "", url);
}

/** @implements {Host} */
class StreamlitHost {
  #outbox = new Outbox();
  #banner = new Banner();
  /** @type {(letter: Letter) => void} */
  #post = () => {};
  #parts = new Parts();
  #subject = "";
  #letters = 0;
  /** Envelopes that have come, and are not yet shown and kept. */
  #inHand = 0;
  #shown = Promise.resolve();
  #kept = Promise.resolve();
  #greeted = "";
  #isGone = false;
  #outage = 0;
  #down = 0;

  /**
   * @param {HTMLElement} root
   * @param {new (root: HTMLElement, host: Host) => {update(data: any): void, destroy(): void}} Page
   */
  constructor(root, Page) {
    this.root = root;
    this.keptLine = () => keptLine(session.keeper);
    this.page = new Page(root, this);
    root.append(
      this.#banner.element,
      html("div", { class: "sv-progress", role: "progressbar", "aria-label": "Working" }),
    );
    root.addEventListener("click", this.#banner.dismiss, { capture: true });
    const app = document.querySelector(`[${CONNECTION}]`) ?? root;
    this.watcher = new MutationObserver(() => this.#connected(app.getAttribute(CONNECTION) === "CONNECTED"));
    this.watcher.observe(app, { attributeFilter: [CONNECTION] });
  }

  can = () => true;

  get pending() {
    return this.#outbox.pending;
  }

  /** @param {{type: string}} action */
  send(action) {
    this.#outbox.add(action);
    this.#showBusy();
    afterPaint(() => this.#flush()); // sending sets Streamlit to work, and what the click drew goes first
  }

  /**
   * @param {Envelope} envelope
   * @param {(letter: Letter) => void} post
   */
  receive(envelope, post) {
    this.#post = post;
    this.#inHand++;
    this.#shown = this.#shown.then(() => this.#show(envelope)).catch(reportError);
  }

  destroy() {
    this.#isGone = true;
    this.watcher.disconnect();
    clearInterval(this.#outage);
    this.page.destroy();
    this.root.remove();
  }

  /**
   * Streamlit drops what is sent while it is not connected, and a new session knows no fragment of the old.
   * @param {boolean} isUp
   */
  #connected(isUp) {
    if (!isUp) {
      this.#outage ||= setInterval(() => this.#sayItIsDown(), 250);
      return;
    }
    clearInterval(this.#outage);
    if (this.#banner.element.textContent === DOWN) this.#banner.dismiss();
    this.#outage = this.#down = 0;
    /** @type {HTMLElement | null} */ (document.querySelector(".st-key-wake button"))?.click();
    this.#flush();
  }

  /** In place of Streamlit's own dialog, which would swallow every click. */
  #sayItIsDown() {
    /** @type {HTMLElement | null} */ (
      document.querySelector('[data-testid="stDialog"] button[aria-label="Close"]')
    )?.click();
    if (++this.#down > 4 && !this.#banner.element.textContent) this.#banner.show(DOWN, false);
  }

  #flush() {
    if (this.#isGone) return;
    const { client, pending } = this.#outbox;
    const { visitor, isKnown, received, enclosed } = session;
    const actions = isKnown ? [...pending] : [];
    this.#post({
      serial: ++this.#letters,
      visitor,
      client,
      held: this.#parts.ids,
      screen: innerWidth,
      received,
      actions,
      ...enclosed,
    });
  }

  /** @param {Envelope} envelope */
  async #show(envelope) {
    if (envelope.visitor !== session.visitor) await this.#kept;
    if (!(await session.admit(envelope)) || this.#isGone) {
      this.#inHand--;
      if (this.#greeted !== envelope.visitor) this.#flush();
      this.#greeted = envelope.visitor;
      return;
    }
    const { subject, message } = envelope;
    if (subject !== this.#subject) this.#banner.dismiss();
    this.#subject = subject;
    this.#outbox.settle(envelope);
    if (message.text && message.id !== session.told) this.#banner.show(message.text, message.is_refusal);
    session.told = message.id;
    const update = this.#parts.whole(envelope);
    // What waited while the server was given our work can go now.
    if (!update || (this.#greeted && this.pending.length)) this.#flush();
    this.#greeted = "";
    this.#kept = this.#kept.then(() => this.#keep(envelope, Boolean(update))).catch(reportError);
    if (update) this.page.update(update);
  }

  /**
   * @param {Envelope} envelope
   * @param {boolean} isShown
   */
  async #keep(envelope, isShown) {
    if (await session.take(envelope)) this.#flush();
    if (!this.pending.length && !this.#isGone && this.#inHand === 1) keepAddress(envelope.address);
    if (session.notices.length) this.#banner.show(session.notices.splice(0).join(" "), false);
    this.#inHand--;
    this.#showBusy();
    if (isShown) this.root.dataset.subject = envelope.subject;
  }

  #showBusy() {
    this.root.dataset.busy = String(this.pending.length > 0 || this.#inHand > 0);
  }
}

/**
 * @param {HTMLElement} element
 * @param {string} name A module whose default export is the page's class.
 */
export async function mount(element, name) {
  const root = element.appendChild(html("div", { class: "sv" }));
  const [module] = await Promise.all([import(`../${name}.js`), ...SHEETS.map(stylesheet)]);
  // Cards measure their text, so the font has to be there first.
  await document.fonts.load(`13px ${getComputedStyle(root).fontFamily}`).catch(() => {});
  return new StreamlitHost(root, module.default);
}
