/** What stands beside the Explore page's picture. */

import { button } from "./controls.js";
import { fill, html, set } from "./dom.js";
import { Findings } from "./findings.js";
import { direction, percent, points, SLIGHT } from "./format.js";
import { Inspector } from "./inspector.js";
import { legend } from "./legend.js";
import { Scenarios } from "./scenarios.js";

/** @typedef {import("./types.js").Action} Action */

export class Panel {
  #told = "";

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
      legend(),
    ];
    this.element = html("aside", { class: "sv-panel", "aria-label": "Findings and explanations" }, ...parts);
  }

  /** @param {import("./types.js").About} about */
  introduce({ name, size, description, source, notices }) {
    fill(
      this.about,
      html("div", {}, html("h2", {}, name || "Unnamed network"), html("span", { class: "sv-quiet" }, size)),
      description !== "" && html("p", {}, description),
      source !== "" &&
        html("details", { class: "sv-quiet" }, html("summary", {}, "Source of the figures"), source),
      ...notices.map((notice) => html("p", { class: "sv-notice" }, notice)),
    );
  }

  /** @param {import("./types.js").Spread | null} spread */
  tell(spread) {
    this.elsewhere.hidden = !spread?.elsewhere.length;
    const told = JSON.stringify([spread?.story, spread?.elsewhere]);
    if (told === this.#told) return;
    this.#told = told;
    if (!spread) return void fill(this.story, html("p", { class: "sv-quiet" }, "Nothing yet."));
    fill(this.story, ...spread.story.map((sentence) => html("p", {}, sentence)));
    const movers = spread.elsewhere.map(({ node, text, change, p }) =>
      fill(
        button(
          "",
          () => this.act({ type: "look", node }),
          `sv-mover ${direction(Math.abs(change) < SLIGHT ? 0 : change)}`,
        ),
        html("span", {}, text),
        html("b", {}, points(change)),
        html("span", {}, percent(p)),
      ),
    );
    fill(this.elsewhere, html("h3", {}, "Largest changes elsewhere"), ...movers);
  }
}
