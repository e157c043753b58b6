/** How to read the picture. The entries on arrows follow what the arrows show. */

import { html, svg } from "../base/dom.js";
import { outline } from "../choices/cards.js";

/**
 * @param {string} text
 * @param {SVGElement[]} parts
 */
function entry(text, ...parts) {
  return html("li", {}, svg("svg", { viewBox: "0 0 44 20", "aria-hidden": true }, ...parts), text);
}

/**
 * @param {number} width
 * @param {number} y
 */
function line(width, y = 10) {
  return svg("path", { class: "sv-line", d: `M2,${y}H42`, "stroke-width": width });
}

/**
 * @param {number} x
 * @param {string} d
 */
function sign(x, d) {
  const parts = [svg("circle", { r: 6.5 }), svg("path", { d })];
  return svg("g", { class: "sv-sign", transform: `translate(${x},10)` }, ...parts);
}

/**
 * @param {string} tone
 * @param {number} width
 */
function flow(tone, width) {
  const chevron = ["sv-halo", "sv-chevron"].map((name) => svg("path", { class: name, d: "M19,4l6,6l-6,6" }));
  const stroke = svg("g", { class: `sv-edge ${tone}`, style: "--glow: 100%" }, line(width));
  return svg("g", {}, stroke, svg("g", { class: `sv-flow ${tone}` }, ...chevron));
}

export class Legend {
  constructor() {
    const bar = { y: 7, height: 6 };
    const row = svg(
      "g",
      { class: "sv-up" },
      svg("rect", { class: "sv-track", width: 44, ...bar }),
      svg("rect", { class: "sv-bar", width: 32, ...bar }),
      svg("rect", { class: "sv-moved", x: 14, width: 18, ...bar }),
      svg("path", { class: "sv-mark", d: "M14,5v10" }),
    );
    const ghost = svg(
      "g",
      { class: "sv-ghost" },
      svg("rect", { x: 1, width: 32, ...bar }),
      svg("path", { d: "M33,5v10" }),
    );
    this.entries = {
      sensitivity: [
        entry("Width shows sensitivity. Click an arrow or a title for its numbers.", line(1, 5), line(5, 14)),
        entry(
          "Two-state nodes: their first states move together (+) or apart (−).",
          sign(12, "M-3,0h6M0,-3v6"),
          sign(32, "M-3,0h6"),
        ),
      ],
      flows: [
        entry(
          "A wider arrow carried more of the last change, the way its chevron points. Point at a card for the parts.",
          flow("sv-up", 5),
        ),
        entry(
          "Violet passes through a node without moving it. What is faded got little or no news.",
          flow("sv-through", 1.8),
        ),
        entry("A tick marks the old value. Changes are in percentage points.", row),
      ],
    };
    const shape = (/** @type {"decision" | "utility"} */ role) =>
      svg(
        "g",
        { "data-role": role },
        outline(role, { class: "sv-frame", x: 2, y: 2, width: 40, height: 16, rx: 0 }, 6),
      );
    const turn = svg("path", { class: "sv-turn", d: "M22,5l4,5l-4,5l-4,-5z" });
    this.ofChoices = [
      entry(
        "A decision. Each option has its expected utility, and ★ marks the best. Its bar is how often it is taken.",
        shape("decision"),
      ),
      entry("A utility, with what can be expected of it.", shape("utility")),
      entry(
        "This will be known when the decision is made.",
        svg("g", { class: "sv-edge", "data-informs": "" }, line(2)),
      ),
      entry(
        "Drag a bar past this mark, and the best choice changes.",
        svg("rect", { class: "sv-track", width: 44, ...bar }),
        turn,
      ),
    ];
    this.always = entry("Point at a state, and ghosts show where every bar would go.", ghost);
    this.list = html("ul");
    this.choices = html("ul");
    this.element = html(
      "details",
      { class: "sv-legend" },
      html("summary", { title: "How to read the picture" }, "Key"),
      html("div", {}, this.choices, this.list),
    );
    this.show("sensitivity");
  }

  /** @param {boolean} hasChoices */
  explainChoices(hasChoices) {
    if (hasChoices !== this.choices.hasChildNodes())
      this.choices.replaceChildren(...(hasChoices ? this.ofChoices : []));
  }

  /** @param {import("../canvas/board.js").Widths} widths */
  show(widths) {
    const entries = this.entries[widths];
    if (this.list.firstChild !== entries[0]) this.list.replaceChildren(...entries, this.always);
  }
}
