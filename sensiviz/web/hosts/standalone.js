/** The host of a page that needs no server: the browser itself computes. */

import { button } from "../base/controls.js";
import { afterPaint, fill, html, write } from "../base/dom.js";
import { Refusal } from "../local/evidence.js";
import { Work } from "../local/work.js";
import { Banner } from "./banner.js";

/** @typedef {import("../base/types.js").Host<any>} Host */
/** @typedef {new (root: HTMLElement, host: Host) => {update(data: any): void}} Page */

const NEEDS_PYTHON = ["select", "look", "gather", "posteriors", "export"];
/** Past so many cells, what the click drew is painted first. */
const QUICK = 30_000;
const IS_EMBEDDED = window.top !== window;
const WHOLE_MODEL =
  "Made with Sensiviz. This page holds the whole model, with every table, and sends nothing anywhere.";

/** @implements {Host} */
class StandaloneHost {
  /** @type {import("../base/types.js").LearnAction[]} */
  pending = [];
  #banner = new Banner();

  /**
   * @param {HTMLElement} root
   * @param {Page} Page
   * @param {Work} work
   */
  constructor(root, Page, work) {
    this.root = root;
    this.work = work;
    this.page = new Page(root, this);
    root.append(this.#banner.element, footer(Boolean(work.contents.site)));
    root.addEventListener("click", this.#banner.dismiss, { capture: true });
    this.#answer();
    root.dataset.subject = "page";
  }

  // A sandbox may block downloads without a word.
  can = (/** @type {string} */ type) =>
    type === "save"
      ? !IS_EMBEDDED || origin !== "null"
      : type === "close"
        ? Boolean(this.work.contents.site)
        : !NEEDS_PYTHON.includes(type);

  /** @param {import("../base/types.js").LearnAction} action */
  send(action) {
    if (action.type === "close" || action.type === "lesson")
      return location.assign(`${action.type === "lesson" ? action.name : "index"}.html`);
    this.root.dataset.busy = "true";
    if (this.pending.push(action) === 1)
      (this.work.model.cells > QUICK ? afterPaint : queueMicrotask)(() => this.#answer());
  }

  #answer() {
    for (const action of this.pending.splice(0)) {
      try {
        if (action.type === "say") this.#banner.show(action.text, false);
        else this.work.act(action);
      } catch (error) {
        if (error instanceof Refusal) this.#banner.show(error.message, true);
        else reportError(error);
      }
    }
    this.root.dataset.busy = "false";
    this.page.update(this.work.update());
  }
}

/** @param {boolean} hasIndex */
function footer(hasIndex) {
  const system = matchMedia("(prefers-color-scheme: dark)");
  const { style } = document.documentElement;
  const isDark = () => (style.colorScheme ? style.colorScheme === "dark" : system.matches);
  const name = () => write(theme, isDark() ? "Light theme" : "Dark theme");
  const theme = button(
    "",
    () => {
      style.colorScheme = isDark() ? "light" : "dark";
      name();
    },
    "sv-link",
  );
  system.addEventListener("change", name);
  name();
  return html(
    "footer",
    { class: "sv-imprint" },
    html("span", {}, WHOLE_MODEL),
    hasIndex && html("a", { class: "sv-link", href: "index.html" }, "Contents"),
    theme,
  );
}

/**
 * A sandbox may block a form before it says that it is submitted.
 * @param {MouseEvent} event
 */
function submit(event) {
  const control = /** @type {Element} */ (event.target).closest("button");
  if (control?.type !== "submit" || !control.form) return;
  event.preventDefault();
  control.form.dispatchEvent(new Event("submit", { cancelable: true }));
}

/**
 * @param {HTMLElement} root
 * @param {Page} Page
 * @param {import("../local/work.js").Contents} contents
 */
export async function mount(root, Page, contents) {
  root.addEventListener("click", submit);
  // In a notebook or on a course site the wheel scrolls, and zooms only with Ctrl.
  if (IS_EMBEDDED)
    root.addEventListener("wheel", (event) => event.ctrlKey || event.stopPropagation(), {
      capture: true,
      passive: true,
    });
  // Cards measure their text, so the font has to be there first.
  const { fontFamily } = getComputedStyle(root);
  await Promise.allSettled(
    ["400", "600"].map((weight) => document.fonts.load(`${weight} 13px ${fontFamily}`)),
  );
  return new StandaloneHost(fill(root), Page, new Work(contents));
}
