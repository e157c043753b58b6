/** One visitor's work on a page that has no server: actions in, updates out. */

import { listed } from "../base/format.js";
import { areSame } from "../canvas/kinds.js";
import { moved } from "../flows/change.js";
import { Beliefs } from "./beliefs.js";
import { choices } from "./choices.js";
import { column } from "./column.js";
import { Refusal } from "./evidence.js";
import { plus } from "./logs.js";
import { Model } from "./model.js";
import { spread } from "./spread.js";

/** @typedef {import("../base/types.js").Finding} Finding */
/** @typedef {import("../base/types.js").Scene} Scene */
/** @typedef {import("../base/types.js").LearnAction} Action */

/**
 * What standalone/contents.py writes into the page. A lesson has a scene for each of its `steps`.
 * @typedef {object} Contents
 * @property {import("./model.js").Node[]} nodes
 * @property {import("./model.js").Clique[]} cliques
 * @property {Model["solving"]} solving
 * @property {import("../base/types.js").About} about
 * @property {Scene[]} scenes
 * @property {Finding[]} findings
 * @property {[string, Finding[]][]} scenarios
 * @property {string[]} pins
 * @property {{next: import("../base/types.js").Stage["next"]}} [site] If the page is one of a course's, beside an index.
 * @property {import("../base/types.js").Outline | null} outline
 * @property {(import("../base/types.js").Script & {scene: number})[]} steps
 */

export class Work {
  /** @type {import("../base/types.js").Place} */
  #place = { step: 1, phase: "predict", prediction: null, marks: [], answers: [] };
  /** @type {Beliefs | null} */
  #before = null;
  /** @type {Record<"undo" | "redo", Finding[][]>} */
  #history = { undo: [], redo: [] };
  #revision = 0;
  #nudged = "";
  /** @type {import("../base/types.js").Column[]} */
  #columns = [];
  /** @type {Pick<import("../base/types.js").Frame, "marginals" | "weights" | "spread"> | null} */
  #drawn = null;

  /** @param {Contents} contents */
  constructor(contents) {
    this.contents = contents;
    this.model = new Model(contents.nodes, contents.cliques, contents.solving);
    this.beliefs = new Beliefs(this.model, this.#script?.start ?? contents.findings);
    this.scenarios = new Map(contents.scenarios);
  }

  /**
   * One that throws a `Refusal` leaves everything as it was.
   * @param {Action} action
   */
  act(action) {
    const { beliefs, contents, scenarios } = this;
    if (action.type === "undo" || action.type === "redo") {
      const then = this.#history[action.type].pop();
      if (!then) return;
      this.#history[action.type === "undo" ? "redo" : "undo"].push(beliefs.findings);
      this.#goTo(new Beliefs(this.model, then));
    } else if (action.type === "approach") {
      if (this.#script && this.#place.phase === "predict") return;
      this.#columns = [
        ...this.#columns.slice(-2),
        column(beliefs, this.model.number.get(action.node) ?? 0, this.#cards),
      ];
    } else if (action.type === "pin") {
      const others = contents.pins.filter((name) => name !== action.node);
      contents.pins = contents.pins.includes(action.node) ? others : [...others, action.node];
    } else if (action.type === "move") this.#move(action.node, action.to);
    else if (action.type === "go") this.#go(action.place);
    else if (action.type === "keep") this.#keep(action.name.trim());
    else if (action.type === "retell") this.#retell();
    else if (action.type === "forget") scenarios.delete(action.name);
    else if (action.type === "switch")
      this.#change(new Beliefs(this.model, scenarios.get(action.name) ?? beliefs.findings));
    else if (action.type === "shift" && action.byKey) this.#nudge(action);
    else this.#change(beliefs.after(/** @type {import("../base/types.js").Action} */ (action)) ?? beliefs);
  }

  /** For the Explore page, or with a lesson for the Learn page. */
  update() {
    const { about, outline, pins } = this.contents;
    const { findings } = this.beliefs;
    this.#drawn ??= this.#draw();
    const frame = {
      ...{ revision: this.#revision, pins, findings, choices: choices(this.beliefs), ...this.#drawn },
      canUndo: this.#history.undo.length > 0,
      canRedo: this.#history.redo.length > 0,
      scenarios: [...this.scenarios].map(([name, kept]) => ({
        name,
        text:
          listed(
            kept.map(({ text }) => text),
            12,
          ) || "No findings",
        current: areSame(kept, findings),
      })),
    };
    const shown = { subject: "page", scene: this.#scene, frame, columns: this.#columns };
    if (!outline) return { ...shown, about, inspection: null };
    return {
      ...shown,
      owner: "page",
      outline,
      next: this.contents.site?.next ?? null,
      place: this.#place,
      script: this.#script,
    };
  }

  get #script() {
    return this.contents.steps.at(this.#place.step - 1);
  }

  get #scene() {
    return this.contents.scenes[this.#script?.scene ?? 0];
  }

  get #cards() {
    return this.#scene.cards.map(({ name }) => this.model.number.get(name) ?? 0);
  }

  /** @param {Beliefs} after */
  #change(after) {
    if (areSame(after.findings, this.beliefs.findings)) return;
    this.#history = { undo: [...this.#history.undo, this.beliefs.findings], redo: [] };
    this.#goTo(after);
  }

  /**
   * Taps of an arrow key on one node are one step of undo.
   * @param {import("../base/types.js").Action & {node: string}} action
   */
  #nudge(action) {
    const after = this.beliefs.after(action) ?? this.beliefs;
    if (this.#nudged === `${action.node} ${this.#revision}`) this.#goTo(after);
    else this.#change(after);
    this.#nudged = `${action.node} ${this.#revision}`;
  }

  #retell() {
    if (!this.beliefs.findings.length) return;
    this.#goTo(this.beliefs);
    this.#before = new Beliefs(this.model, []);
  }

  /** @param {Beliefs} after */
  #goTo(after) {
    [this.#before, this.beliefs, this.#drawn, this.#columns] = [this.beliefs, after, null, []];
    this.#revision++;
  }

  /** @param {import("../base/types.js").Place} place */
  #go(place) {
    const was = this.#place.phase;
    this.#place = place;
    if (place.phase === "predict") {
      this.#goTo(new Beliefs(this.model, this.#script?.start ?? []));
      this.#before = null;
    } else if (place.phase === "explain" && was !== "explain")
      this.#change(new Beliefs(this.model, this.#script?.end ?? []));
  }

  /** @param {string} name */
  #keep(name) {
    const { findings } = this.beliefs;
    let number = 1;
    while (this.scenarios.has(`Scenario ${number}`)) number++;
    if (!areSame(this.scenarios.get(name) ?? findings, findings))
      throw new Refusal(
        `There is a scenario called “${name}” already. Choose another name, or forget that one first.`,
      );
    this.scenarios.set(name || `Scenario ${number}`, findings);
  }

  /**
   * Its arrows become straight.
   * @param {string} node
   * @param {import("../base/types.js").Point} centre
   */
  #move(node, centre) {
    const { cards, arcs, id } = this.#scene;
    const k = cards.findIndex(({ name }) => name === node);
    this.contents.scenes[this.#script?.scene ?? 0] = {
      ...this.#scene,
      id: `${id}+`,
      cards: cards.with(k, { ...cards[k], centre }),
      arcs: arcs.map((arc) => (arc.from === k || arc.to === k ? { ...arc, route: [] } : arc)),
    };
  }

  #draw() {
    const { beliefs } = this;
    const cards = this.#cards;
    const weights = this.#scene.arcs.map(({ from, to }) => {
      const matrix = beliefs.sensitivity(cards[to], cards[from], cards[to]);
      const columns = matrix[0].map((_, j) => matrix.map((row) => row[j]));
      const strength = Math.max(
        ...columns.map((one) => Math.max(...columns.map((other) => moved(plus(one, other, -1))))),
      );
      return {
        strength,
        binary: matrix.length === 2 && columns.length === 2 ? matrix[0][0] - matrix[0][1] : null,
      };
    });
    const marginals = cards.map((v) => beliefs.marginals[v]);
    return { marginals, weights, spread: this.#before && spread(this.#before, beliefs, cards) };
  }
}
