/** The Explore page: send what the visitor does, and show what the host answers. */

import { button } from "../base/controls.js";
import { fill, html } from "../base/dom.js";
import { save } from "../base/save.js";
import { Canvas } from "../canvas/canvas.js";
import { Presenter } from "../canvas/present.js";
import { asPng, slide } from "../canvas/slide.js";
import { story } from "../flows/story.js";
import { Panel } from "./panel.js";
import { Search } from "./search.js";

/** @typedef {import("../base/types.js").Action} Action */
/** @typedef {import("../base/types.js").Frame} Frame */
/** @typedef {import("../base/types.js").Scene} Scene */

export default class Explore {
  #subject = "";
  /** @type {Scene | null} */
  #scene = null;
  #name = "";
  #isWhole = true;
  /** @type {string[]} */
  #selected = [];
  /** The node to go back to from the whole network. */
  #centre = "";
  /**
   * A node that was searched for, whose card is yet to come.
   * @type {string | null}
   */
  #sought = null;

  /**
   * @param {HTMLElement} root
   * @param {import("../base/types.js").Host<Action>} host
   */
  constructor(root, host) {
    this.host = host;
    this.canvas = new Canvas(host, {
      changes: ["case"],
      inspects: host.can("select"),
      onChange: () => this.panel.findings.allowUndo(),
    });
    this.picture = this.canvas.picture;
    this.board = this.canvas.board;
    this.panel = new Panel(
      this.#act,
      this.board.controls,
      {
        ...(host.can("save") && {
          SVG: () => save(this.#slide(), `${this.#name}.svg`),
          PNG: async () => save(await asPng(this.#slide()), `${this.#name}.png`),
        }),
        ...(host.can("posteriors") && { CSV: () => this.#act({ type: "posteriors" }) }),
        ...(host.can("export") && { HTML: () => this.#act({ type: "export" }) }),
      },
      (node) => this.#find(node),
    );
    this.panel.movers.gather.hidden = !host.can("gather");
    this.panel.movers.gather.addEventListener("click", () =>
      this.canvas.element.scrollIntoView({ block: "nearest" }),
    );
    if (host.keptLine) this.panel.element.append(host.keptLine());
    this.board.onWidths = (widths) => this.panel.legend.show(widths);
    this.search = new Search((node) => this.#find(node));
    this.hint = html("p", { class: "sv-hint" });
    this.extent = button("", () => this.#act({ type: "look", node: this.#isWhole ? this.#centre : null }));
    this.canvas.toolbar.prepend(this.hint, this.panel.legend.element, this.extent, this.search.element);
    this.presenter = new Presenter(root, this.canvas);
    root.append(html("div", { class: "sv-explore" }, this.canvas.element, this.panel.element));
  }

  /** @param {import("../base/types.js").Update} update */
  update({ subject, scene, about, frame, inspection, columns, cases }) {
    if (scene.id !== this.#scene?.id) this.#takeScene(subject, scene, about, frame);
    if (this.canvas.isCurrent) {
      this.board.show(frame, columns);
      this.panel.legend.explainChoices(Boolean(frame.choices));
      this.panel.cases.show(cases);
      this.panel.caution.hidden = !about.caution || frame.findings.every(({ kind }) => kind !== "intervene");
      this.panel.scenarios.show(frame.scenarios);
      this.panel.findings.show(frame);
      const { change } = this.board;
      this.panel.tell(change);
      this.panel.retell.hidden = frame.findings.length < 2 || Boolean(change?.nodes.every(({ was }) => !was));
      this.presenter.say(change ? story(change)[0] : `${this.#name}: click a state to observe it.`);
    }
    if (!this.host.pending.some(({ type }) => type === "select")) {
      if (String(inspection?.nodes ?? []) !== String(this.#selected)) this.picture.hideTooltip();
      this.panel.inspector.show(inspection);
      this.#selected = inspection?.nodes ?? [];
      this.#centre = this.#selected[0] ?? frame.findings.at(-1)?.node ?? this.#centre;
      this.picture.select(this.#selected);
    }
    if (this.#sought !== null && !this.host.pending.length) this.#reveal(this.#sought);
  }

  destroy() {
    this.canvas.destroy();
    this.presenter.destroy();
    this.panel.findings.destroy();
  }

  #act = (/** @type {Action} */ action) => this.canvas.act(action);

  #slide() {
    const findings =
      this.board.frame?.findings.map(({ text }, k, all) => (k + 1 < all.length ? `${text};` : text)) ?? [];
    const caption = findings.length ? [`${this.#name}, given`, ...findings] : [this.#name];
    this.board.settle();
    const { change, widths } = this.board;
    const marks =
      "Changes of probability are in percentage points. An arrow is wider the more it moved, and › shows which way the news went.";
    const note = change && widths === "flows" ? [story(change)[0], marks] : [];
    this.picture.select([]);
    const drawn = slide(this.picture, caption, note);
    this.picture.select(this.#selected);
    return drawn;
  }

  /**
   * @param {string} subject
   * @param {Scene} scene
   * @param {import("../base/types.js").About} about
   * @param {Frame} frame
   */
  #takeScene(subject, scene, about, frame) {
    this.canvas.take(subject, scene, frame);
    if (subject !== this.#subject) {
      this.panel.introduce(about);
      this.search.index = about.index;
      this.#name = about.name || "Network";
      this.#centre = about.index[0][0];
    }
    this.#subject = subject;
    this.#scene = scene;
    this.#centre = scene.centre ?? this.#centre;

    const centre = scene.centre !== null && this.picture.card(scene.centre)?.plan.label;
    const count = `${scene.cards.length} of ${about.index.length.toLocaleString("en")} nodes`;
    this.#isWhole = !centre && scene.cards.length === about.index.length;
    const isMap = this.picture.viewport.isMap;
    const more = isMap
      ? `${matchMedia("(hover: none)").matches ? "Tap" : "Point at"} a node to open it.`
      : frame.choices?.decisions.length
        ? "Click an option to take it, or drag a bar until the choice flips."
        : "Drag a bar to ask “what if”, or use ⋯ for other evidence.";
    const part = centre
      ? `Showing ${count}, around ${centre}.`
      : `Showing the ${count} that moved most or carried the change.`;
    const advice = this.#isWhole
      ? more
      : `${about.drawable ? "" : "This network is too large to draw whole. "}${part}`;
    fill(this.hint, html("b", {}, "Click a state to observe it."), ` ${advice}`);
    this.extent.hidden = !this.host.can("look") || !about.drawable || (this.#isWhole && !isMap);
    this.extent.textContent = this.#isWhole ? "Neighbourhood" : "Whole network";
  }

  /** @param {string} node */
  #find(node) {
    if (this.#scene?.centre || !this.picture.card(node)) {
      this.#sought = node;
      this.#act({ type: "look", node });
    } else {
      this.#centre = node;
      this.#reveal(node);
    }
    // Where the panel is below the picture, the node's table would take the visitor away from it.
    const isStacked = this.panel.element.offsetTop > this.canvas.element.offsetTop + 10;
    if (isStacked) this.canvas.element.scrollIntoView({ block: "nearest" });
    else this.#act({ type: "select", nodes: [node] });
  }

  /** @param {string} node */
  #reveal(node) {
    this.#sought = null;
    const card = this.picture.card(node);
    if (!card) return;
    this.picture.viewport.reveal(card);
    this.picture.lens.show(card);
    card.rows[0].element.focus({ preventScroll: true });
  }
}
