/** The live picture of the Explore and Learn pages: its toolbar, and what is done on its cards. */

import { html } from "../base/dom.js";
import { FEW } from "../map/atlas.js";
import { Board } from "./board.js";
import { KINDS } from "./kinds.js";
import { Menu } from "./menu.js";
import { Picture } from "./picture.js";
import { zoomButtons } from "./toolbar.js";
import { wire } from "./wiring.js";

/** @typedef {import("../base/types.js").Action} Action */
/** @typedef {import("../base/types.js").Frame} Frame */
/** @typedef {import("../base/types.js").Scene} Scene */

const CHANGES_FINDINGS = [...Object.keys(KINDS), "retract", "clear", "undo", "redo", "switch", "retell"];

export class Canvas {
  /** What the cards on show belong to. */
  #key = "";
  #scene = "";

  /**
   * @param {import("../base/types.js").Host<any>} host
   * @param {object} options
   * @param {string[]} [options.changes] The page's own actions that can change the findings.
   * @param {boolean} options.inspects Whether the page shows the numbers of a selected node or arrow.
   * @param {() => void} [options.onChange] Called when a change of findings is sent.
   */
  constructor(host, { changes = [], inspects, onChange }) {
    this.onChange = onChange;
    this.host = host;
    this.changes = [...CHANGES_FINDINGS, ...changes];
    this.inspects = inspects;
    this.picture = new Picture("The network");
    this.board = new Board(this.picture, this.act);
    this.menu = new Menu(this.act);
    this.toolbar = html("div", { class: "sv-toolbar" }, zoomButtons(this.picture));
    this.element = html("div", { class: "sv-stage" }, this.toolbar, this.picture.element, this.menu.element);
  }

  /** Whether the last answer takes in every change of findings that has been sent. */
  get isCurrent() {
    return !this.host.pending.some(({ type }) => this.changes.includes(type));
  }

  act = (/** @type {Action} */ action) => {
    if (this.changes.includes(action.type)) {
      this.board.anticipate(action);
      this.onChange?.();
    }
    if (action.type === "select") this.picture.select(action.nodes);
    this.host.send(action);
  };

  /**
   * @param {string} owner Names the work that the scene belongs to.
   * @param {Scene} scene
   * @param {Frame} frame
   */
  take(owner, scene, frame) {
    if (scene.id === this.#scene) return;
    const { picture, board } = this;
    const key = JSON.stringify([owner, scene.centre, scene.cards.map(({ name }) => name)]);
    if (key !== this.#key) {
      board.player.load(null, false);
      picture.show(scene);
      const openMenu = (/** @type {import("./card.js").Card} */ card) =>
        this.menu.open(
          card,
          board.frame?.findings.find(({ node }) => node === card.plan.name),
          picture.cards.length > FEW,
        );
      wire(picture, scene.centre, this.act, openMenu, this.inspects);
      board.reset(frame);
      board.whatIf.wire();
    } else if (!this.host.pending.some(({ type }) => type === "move")) {
      picture.rearrange(scene);
    }
    this.#key = key;
    this.#scene = scene.id;
  }

  destroy() {
    this.board.player.finish();
    this.picture.destroy();
  }
}
