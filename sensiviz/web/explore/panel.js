/** What stands beside the Explore page's picture. */

import { button } from "../base/controls.js";
import { fill, html, set } from "../base/dom.js";
import { Findings } from "../canvas/findings.js";
import { CaseStepper } from "../cases/stepper.js";
import { Legend } from "../flows/legend.js";
import { story } from "../flows/story.js";
import { FEW } from "../map/atlas.js";
import { Inspector } from "./inspector.js";
import { Movers } from "./movers.js";
import { Scenarios } from "./scenarios.js";

/** @typedef {import("../base/types.js").Action} Action */

/** @type {Record<string, string>} */
const FORMATS = {
  SVG: "The picture as a slide, which can be edited",
  PNG: "The picture as a slide",
  CSV: "Every node's probabilities",
  HTML: "This explorer as one file that needs no server. It holds the whole model.",
};

export class Panel {
  /** @type {import("../flows/change.js").Change | null | undefined} */
  #told;
  #isLarge = false;

  /**
   * @param {(action: Action) => void} act
   * @param {HTMLElement} player
   * @param {Record<string, () => void>} downloads By the name of the format.
   * @param {(node: string) => void} find
   */
  constructor(act, player, downloads, find) {
    this.act = act;
    this.about = html("section", { class: "sv-about" });
    this.findings = new Findings(act);
    this.cases = new CaseStepper(act);
    this.caution = html("p", { class: "sv-notice", hidden: "" });
    this.retell = button("Show what all the findings did together", () => act({ type: "retell" }), "sv-link");
    this.story = html("div", { class: "sv-story", "aria-live": "polite" });
    this.movers = new Movers(find, () => act({ type: "gather" }));
    this.inspector = new Inspector((nodes) => act({ type: "select", nodes }));
    this.change = html(
      "section",
      {},
      html("h3", {}, "What changed"),
      this.caution,
      this.story,
      this.retell,
      player,
    );
    this.legend = new Legend();
    this.scenarios = new Scenarios(act);
    const formats = Object.entries(downloads).map(([format, save]) =>
      set(button(format, save), { "aria-label": `Download as ${format}`, title: FORMATS[format] }),
    );
    const parts = [
      this.about,
      this.cases.element,
      this.findings.element,
      this.change,
      this.movers.element,
      this.inspector.element,
      this.scenarios.element,
      formats.length > 0 && html("div", { class: "sv-downloads" }, html("h3", {}, "Download"), ...formats),
    ];
    this.element = html("aside", { class: "sv-panel", "aria-label": "Findings and explanations" }, ...parts);
  }

  /** @param {import("../base/types.js").About} about */
  introduce({ name, size, description, source, notices, index, caution }) {
    fill(this.caution, caution);
    this.#isLarge = index.length > FEW;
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
          html("b", {}, "What was assumed"),
          ...notices.map((notice) => html("p", {}, notice)),
        ),
    );
  }

  /** @param {import("../flows/change.js").Change | null} change */
  tell(change) {
    if (change === this.#told) return;
    this.#told = change;
    this.movers.show(this.#isLarge ? change : null);
    if (!change) return void fill(this.story, html("p", { class: "sv-quiet" }, "Nothing yet."));
    const sentences = story(change);
    // The same words again would be read out again.
    if (this.story.textContent !== sentences.join(""))
      fill(this.story, ...sentences.map((sentence) => html("p", {}, sentence)));
  }
}
