/** The Learn page's first view: the lessons, the quiz, and a lesson of one's own. */

import { button } from "../base/controls.js";
import { fill, html, write } from "../base/dom.js";

/** Enough of a file for Python to see that it is too large. */
const MOST_BYTES = 200_000;

export class Shelf {
  #shown = "";

  /** @param {(action: import("../base/types.js").LearnAction) => void} act */
  constructor(act) {
    this.act = act;
    this.list = html("div", { class: "sv-lessons" });
    this.subject = html("b");
    const seed = html("input", { type: "text", maxlength: 40, value: 100 + Math.floor(900 * Math.random()) });
    const submit = (/** @type {Event} */ event) => {
      event.preventDefault();
      act({ type: "quiz", seed: seed.value });
    };
    const quiz = html(
      "section",
      {},
      html("h3", {}, "Quiz"),
      html("p", {}, "Questions on open trails and on which way a bar moves, made up for ", this.subject, "."),
      html(
        "p",
        { class: "sv-quiet" },
        "Choose another network at the top. The same seed gives a whole class the same questions, and so does the page that you can download from a quiz.",
      ),
      html(
        "form",
        { submit },
        html("label", {}, "Seed ", seed),
        html("button", { class: "sv-button sv-primary" }, "Start the quiz"),
      ),
    );
    const file = html("input", {
      type: "file",
      hidden: "",
      "data-lesson-file": "",
      change: () => this.#read(file),
    });
    const own = html(
      "section",
      {},
      html("h3", {}, "A lesson of your own"),
      html("p", {}, "A lesson is one plain text file, and the numbers in it are worked out for you."),
      html(
        "p",
        { class: "sv-quiet" },
        "Start from the example. Once yours is open, its address is a link for your class.",
      ),
      html(
        "div",
        {},
        button("Open a lesson", () => file.click()),
        button("Download an example", () => act({ type: "example" })),
        file,
      ),
    );
    const lead = html(
      "p",
      {},
      "In each step you predict what will move, try it on the network, and see why.",
    );
    this.element = html(
      "div",
      { class: "sv-shelf" },
      html("section", {}, html("h2", {}, "A first course"), lead, this.list),
      html("div", {}, quiz, own),
    );
  }

  /**
   * @param {import("../base/types.js").LessonEntry[]} lessons
   * @param {string} network
   */
  show(lessons, network) {
    write(this.subject, network);
    if (JSON.stringify(lessons) === this.#shown) return;
    this.#shown = JSON.stringify(lessons);
    const items = lessons.map(({ name, title, summary, steps, finished, link }, k) => {
      const click = (/** @type {MouseEvent} */ event) => {
        if (event.ctrlKey || event.metaKey || event.shiftKey) return;
        event.preventDefault();
        this.act({ type: "lesson", name });
      };
      const parts = [
        html(
          "i",
          { "aria-hidden": true, "data-finished": finished ? "" : null },
          finished ? "✓" : String(k + 1),
        ),
        html("span", {}, html("b", {}, title), html("span", {}, summary)),
        html("span", { class: "sv-quiet" }, finished ? "Finished" : `${steps} steps`),
      ];
      return html("li", {}, html("a", { href: link, click }, ...parts));
    });
    const parts = [...new Set(lessons.map(({ part }) => part))].flatMap((part) => [
      html("h3", {}, part),
      html("ol", {}, ...items.filter((_, k) => lessons[k].part === part)),
    ]);
    fill(this.list, ...parts);
  }

  /** @param {HTMLInputElement} input */
  async #read(input) {
    const file = input.files?.[0];
    if (!file) return;
    const bytes = new Uint8Array(await file.slice(0, MOST_BYTES).arrayBuffer());
    input.value = ""; // so that the same file can be chosen again, once it is mended
    const text = Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
    this.act({ type: "file", name: file.name, bytes: btoa(text) });
  }
}
