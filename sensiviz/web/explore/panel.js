/** What stands beside the Explore page's picture. */

import { button } from "../base/controls.js";
import { fill, html, set } from "../base/dom.js";
import { direction, percent, points, SLIGHT } from "../base/format.js";
import { Findings } from "../canvas/findings.js";
import { largest } from "../flows/change.js";
import { Legend } from "../flows/legend.js";
import { story } from "../flows/story.js";
import { Inspector } from "./inspector.js";
import { Scenarios } from "./scenarios.js";

/** @typedef {import("../base/types.js").Action} Action */

export class Panel {
  /** @type {import("../flows/change.js").Change | null | undefined} */
  #told;

  /**
   * @param {(action: Action) => void} act
   * @param {HTMLElement} player
   * @param {Record<string, () => void>} downloads By the name of the format.
   */
  constructor(act, player, downloads) {
    this.act = act;
    this.about = html("section", { class: "sv-about" });
    this.findings = new Findings(act);
    this.story = html("div", { class: "sv-story", "aria-live": "polite" });
    this.elsewhere = html("section", { class: "sv-elsewhere" });
    this.inspector = new Inspector((nodes) => act({ type: "select", nodes }));
    this.change = html("section", {}, html("h3", {}, "What changed"), this.story, player);
    this.legend = new Legend();
    this.scenarios = new Scenarios(act);
    const formats = Object.entries(downloads).map(([format, save]) =>
      set(button(format, save), { "aria-label": `Download as ${format}` }),
    );
    const parts = [
      this.about,
      this.findings.element,
      this.change,
      this.elsewhere,
      this.inspector.element,
      this.scenarios.element,
      html("div", { class: "sv-downloads" }, html("h3", {}, "Download"), ...formats),
      this.legend.element,
    ];
    this.element = html("aside", { class: "sv-panel", "aria-label": "Findings and explanations" }, ...parts);
  }

  /** @param {import("../base/types.js").About} about */
  introduce({ name, size, description, source, notices }) {
    fill(
      this.about,
      html("div", {}, html("h2", {}, name || "Unnamed network"), html("span", { class: "sv-quiet" }, size)),
      description !== "" && html("p", { class: "sv-prose" }, description),
      source !== "" &&
        html("details", { class: "sv-quiet" }, html("summary", {}, "Source of the figures"), source),
      notices.length > 0 &&
        html(
          "div",
          { class: "sv-remark" },
          html("b", {}, "How the file was read"),
          ...notices.map((notice) => html("p", {}, notice)),
        ),
    );
  }

  /** @param {import("../flows/change.js").Change | null} change */
  tell(change) {
    if (change === this.#told) return;
    this.#told = change;
    this.elsewhere.hidden = !change?.spread.elsewhere.length;
    if (!change) return void fill(this.story, html("p", { class: "sv-quiet" }, "Nothing yet."));
    const sentences = story(change);
    // The same words again would be read out again.
    if (this.story.textContent !== sentences.join(""))
      fill(this.story, ...sentences.map((sentence) => html("p", {}, sentence)));
    const movers = change.spread.elsewhere.map((k) => {
      const { name, label, states, after } = change.nodes[k];
      const state = largest(change.changes[k].map(Math.abs));
      const moved = change.changes[k][state];
      const tone = direction(Math.abs(moved) < SLIGHT ? 0 : moved);
      return fill(
        button("", () => this.act({ type: "look", node: name }), `sv-mover ${tone}`),
        html("span", {}, `${label} = ${states[state]}`),
        html("b", {}, points(moved)),
        html("span", {}, percent(after[state])),
      );
    });
    fill(this.elsewhere, html("h3", {}, "Largest changes elsewhere"), ...movers);
  }
}
