/** The Edit page: the live picture, and beside it the form that changes the network. */

import { button, iconButton, undoKeys } from "../base/controls.js";
import { fill, html, pressable, set, write } from "../base/dom.js";
import { explain } from "../base/tooltip.js";
import { Board } from "../canvas/board.js";
import { Picture } from "../canvas/picture.js";
import { zoomButtons } from "../canvas/toolbar.js";
import { story } from "../flows/story.js";
import { adder, faultAt, field, NodeForm } from "./form.js";

/** @typedef {import("../base/types.js").EditUpdate} EditUpdate */

const FORMATS = {
  json: "Sensiviz file, which keeps everything",
  bif: "BIF",
  xmlbif: "XMLBIF",
  bifxml: "XMLBIF, for pyAgrum",
  net: "Hugin NET",
  xdsl: "GeNIe XDSL",
};

const ROLES = { chance: "Chance", decision: "Decision", utility: "Utility" };

export default class Edit {
  /** @type {EditUpdate | null} */
  #last = null;
  #structure = "";
  #index = "";
  #scene = "";

  /**
   * @param {HTMLElement} root
   * @param {import("../base/types.js").Host<import("../base/types.js").EditAction>} host
   */
  constructor(root, host) {
    this.root = root;
    this.host = host;
    this.picture = new Picture("The network");
    this.board = new Board(this.picture, (action) => action.type === "trace" && host.send(action));
    this.form = new NodeForm(this.#edit);
    this.name = field("Name of the network", "", (text) => this.#edit("rename network", "top", { text }));
    this.mark = html("span", { class: "sv-unsaved" });
    this.undo = iconButton("undo", "Undo", () => host.send({ type: "undo" }));
    this.redo = iconButton("redo", "Redo", () => host.send({ type: "redo" }));
    this.forgetKeys = undoKeys((type) => host.send({ type }));
    const options = Object.entries(FORMATS).map(([value, text]) => html("option", { value }, text));
    const format = html("select", { class: "sv-button", "aria-label": "Format" }, ...options);
    this.save = button(
      "Save",
      () => this.#maySave() && host.send({ type: "save", format: format.value }),
      "sv-button sv-primary",
    );
    const fresh = button("New", () => this.#mayReplace() && host.send({ type: "new" }));
    /** @type {HTMLSelectElement} */
    this.chooser = html("select", {
      class: "sv-button",
      "aria-label": "Node to edit",
      change: () => this.#choose(Number(this.chooser.value)),
    });
    this.hint = html("p", { class: "sv-hint" });
    this.notices = html("p", { class: "sv-remark", hidden: "" });
    this.story = html("p", { "aria-live": "polite" });
    this.change = html("section", { hidden: "" }, this.story, this.board.controls);
    const roles = Object.entries(ROLES).map(([value, text]) => html("option", { value }, text));
    const role = html(
      "select",
      { class: "sv-button sv-role", "aria-label": "Kind of the new node" },
      ...roles,
    );
    const newNode = adder("Add node", "Name of a new node", (text) =>
      this.#edit("add node", "nodes", { text, role: role.value }),
    );
    newNode.lastChild?.before(role);
    const top = html(
      "section",
      {},
      html("div", { class: "sv-line-up" }, this.name, this.mark),
      html("div", { class: "sv-line-up" }, fresh, this.undo, this.redo, format, this.save),
      faultAt("top"),
      this.notices,
      newNode,
      faultAt("nodes"),
    );
    const bar = html("div", { class: "sv-toolbar" }, this.hint, this.chooser, zoomButtons(this.picture));
    const stage = html("div", { class: "sv-stage" }, bar, this.picture.element);
    root.append(
      html(
        "div",
        { class: "sv-explore sv-edit" },
        stage,
        html("aside", { class: "sv-panel" }, top, this.form.element, this.change, host.keptLine?.()),
      ),
    );
  }

  /** @param {EditUpdate} update */
  update(update) {
    const { network, scene, frame } = update;
    this.#last = update;
    if (!network) this.#takeScene({ id: "blank", centre: null, cards: [], arcs: [] });
    else if (scene && scene.id !== this.#scene) this.#takeScene(scene, frame);
    this.#showFault(update.fault);
    if (this.host.pending.length) return;

    this.undo.disabled = !update.canUndo;
    this.redo.disabled = !update.canRedo;
    this.save.disabled = this.name.disabled = this.chooser.hidden = this.form.element.hidden = !network;
    write(this.mark, update.isDraft && update.atStake ? "Not saved" : "");
    if (document.activeElement !== this.name) this.name.value = network?.name ?? "New network";
    const [shown, all] = [this.picture.cards.length, network?.index.length ?? 0];
    const extent =
      shown < all
        ? ` Showing ${shown} of ${all.toLocaleString("en")} nodes; the list has them all.`
        : " Drag its title to move it.";
    const advice = network ? extent : " Name it in the box beside “Add node”.";
    fill(this.hint, html("b", {}, network ? "Click a card to edit it." : "Add your first node."), advice);
    fill(this.notices, network?.notices.join(" ")).hidden = !network?.notices.length;
    this.change.hidden = !frame?.spread;
    if (!network || !frame) return;
    if (JSON.stringify(network.index) !== this.#index) {
      this.#index = JSON.stringify(network.index);
      fill(this.chooser, ...network.index.map(([, label], k) => html("option", { value: k }, label)));
    }
    this.chooser.value = String(network.node.number);
    this.picture.select([network.index[network.node.number][0]]);
    this.picture.lens.hold("needed", [network.index[network.node.number][0]]);
    this.form.show(network.node, network.index, update.subject);
    this.board.show(frame, []);
    write(this.story, this.board.change ? story(this.board.change).join(" ") : "");
  }

  destroy() {
    this.forgetKeys();
    this.board.player.finish();
    this.picture.destroy();
  }

  /** @type {import("./form.js").Edit} */
  #edit = (change, place, more) => {
    if (this.#last && !this.#last.isDraft && this.#last.atStake) {
      if (!this.#mayReplace()) return;
      this.host.send({ type: "discard" });
    }
    this.host.send({ type: "edit", change, place, ...more });
  };

  #mayReplace() {
    const title = this.#last?.atStake;
    return !title || confirm(`There is room for one edited network. Discard the changes in “${title}”?`);
  }

  #maySave() {
    return (
      !this.form.grid?.isFaulty || confirm("The table that you typed does not add up yet. Save without it?")
    );
  }

  /** @param {number} node */
  #choose(node) {
    this.host.send({ type: "choose", node });
  }

  /** @param {EditUpdate["fault"]} fault */
  #showFault(fault) {
    for (const line of this.root.querySelectorAll("[data-place]")) {
      const here = fault && line.getAttribute("data-place") === fault.place;
      const box = line.previousElementSibling?.querySelector("input");
      if (here && box?.dataset.last && !box.value && line.textContent !== fault.text)
        box.value = box.dataset.last;
      write(line, here ? fault.text : "");
    }
  }

  /**
   * @param {import("../base/types.js").Scene} scene
   * @param {import("../base/types.js").Frame} [frame]
   */
  #takeScene(scene, frame) {
    const structure = JSON.stringify([
      this.#last?.subject,
      scene.cards.map(({ name, label, titles, role, scale }) => [name, label, titles, role, scale]),
      scene.arcs.map(({ from, to }) => [from, to]),
    ]);
    this.#scene = scene.id;
    if (structure === this.#structure) return this.picture.rearrange(scene);
    this.#structure = structure;
    this.board.player.load(null, false);
    this.picture.show(scene);
    if (frame) this.board.reset(frame);
    for (const card of this.picture.cards) {
      const node = card.plan.name;
      const choose = () => this.#choose(this.#last?.network?.index.findIndex(([name]) => name === node) ?? 0);
      this.picture.allowDrag(card, () => this.host.send({ type: "move", node, to: card.home }));
      card.element.querySelector(".sv-glyph")?.removeAttribute("tabindex");
      pressable(set(card.element, { "aria-label": `Edit ${card.plan.label}` }), choose);
      explain(card.element, () => (card.account().length ? [card.plan.label, ...card.account()] : []));
    }
    for (const edge of this.picture.edges) {
      const name = `${edge.from.plan.label} → ${edge.to.plan.label}`;
      explain(edge.element, () => (edge.account().some(Boolean) ? [name, ...edge.account()] : []));
    }
  }
}
