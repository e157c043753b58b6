/** What the pulses leave behind them: the width and colour of their arrows, a chevron each, and the larger numbers. */

import { fill, set, svg } from "../base/dom.js";
import { allFitted, widthOf } from "../base/fitting.js";
import { direction, SLIGHT, TOO_SMALL_TO_WRITE, WORTH_TELLING } from "../base/format.js";
import { explain } from "../base/tooltip.js";
import { Room, square } from "../canvas/spots.js";
import { flowAccount } from "./account.js";
import { moved } from "./change.js";

/** @typedef {import("../base/types.js").Flow} Flow */
/** @typedef {import("../base/types.js").Point} Point */
/** @typedef {import("../canvas/edge.js").Edge} Edge */

const MOST_NUMBERS = { full: 18, compact: 8, dot: 0 };
const SMALLEST_NUMBER = 0.001;
const MOST_CHEVRONS = { full: 120, compact: 36, dot: 30 };
/** So many marks are no clutter, however small their flows. */
const FEW = 16;
const HEIGHT = 16;
const WIDEST_STATE = 52;

/**
 * An arrow's width for the probability that it moved.
 * @param {number} size
 */
function flowWidth(size) {
  return Math.max(1, 10 * Math.sqrt(Math.min(size, 1)));
}

export class Wake {
  /** @type {Map<Flow, Edge>} */
  edges = new Map();
  /** @type {Map<Edge, Flow[]>} */
  #flows = new Map();
  /** @type {Set<Flow>} */
  #landed = new Set();
  /** @type {Map<Flow, SVGGElement> | null} */
  #marks = null;

  /**
   * @param {import("../canvas/picture.js").Picture} picture
   * @param {import("./change.js").Change} change
   */
  constructor(picture, change) {
    this.picture = picture;
    this.change = change;
    for (const flow of change.flows.toSorted((a, b) => moved(b.change) - moved(a.change))) {
      if (Math.max(flow.from, flow.to) >= picture.cards.length) continue;
      const { edge } = picture.link(flow.from, flow.to);
      this.edges.set(flow, edge);
      this.#flows.set(edge, [...(this.#flows.get(edge) ?? []), flow]);
    }
  }

  /**
   * How a flow is drawn, on its way and afterwards. Its number is about the receiver's first state, or
   * else names the state. One that is too small to read has no text.
   * @param {Flow} flow
   */
  look(flow) {
    const { change } = this;
    if (change.passesThrough(flow)) return { text: "", classes: "sv-through" };
    if (change.isEntangled(flow.to)) return { text: "", classes: "sv-still" };
    const amount = change.amount(flow);
    const { states } = change.nodes[flow.to];
    const told = change.states[flow.to];
    const state = states.length > 2 || told ? `${allFitted(states, WIDEST_STATE, this.#font)[told]} ` : "";
    const rough = change.actTogether(flow.to) ? "≈" : "";
    const text = Math.abs(amount) < WORTH_TELLING ? "" : `${state}${rough}${change.written(flow.to, amount)}`;
    return { text, classes: direction(amount) };
  }

  /**
   * @param {Flow} flow
   * @returns {import("../base/tooltip.js").Lines}
   */
  explanation(flow) {
    const [from, to] = [flow.from, flow.to].map((k) => this.change.nodes[k].label);
    return [`From ${from} to ${to}`, ...flowAccount(this.change, flow)];
  }

  /**
   * @param {Set<Flow>} left The flows that have set out.
   * @param {Set<Flow>} landed
   * @param {boolean} over Whether it is known that no more will come.
   */
  draw(left, landed, over) {
    for (const edge of this.picture.edges) {
      const flows = this.#flows.get(edge)?.filter((flow) => left.has(flow)) ?? [];
      const [main] = flows;
      const size = main ? moved(main.change) : 0;
      edge.widen(main && this.change.passesThrough(main) ? 1.8 : flowWidth(size));
      if (main) {
        const against = flows.some((flow) => flow.along) ? "" : " sv-against";
        const tone = this.look(main).classes;
        const isFaint = edge.slim < 1 && size < SLIGHT && !this.change.passesThrough(main);
        edge.light(isFaint ? "" : tone + against, isFaint ? 0 : size);
      } else {
        edge.light(edge.slim === 1 && (over || edge.from.reason || edge.to.reason) ? "sv-dim" : "");
      }
      edge.account = () =>
        main
          ? flows.flatMap((flow) => flowAccount(this.change, flow))
          : [over && "It carried none of the last change."];
    }
    this.#landed = landed;
    this.#show();
  }

  /** Find new places for the marks, since a card has moved. */
  rearrange() {
    this.#marks = null;
    fill(this.picture.layers.flows);
    this.#show();
  }

  /**
   * Bring some flows forward, or with null none.
   * @param {Set<Flow> | null} flows
   */
  single(flows) {
    this.picture.frame.classList.toggle("sv-singled", flows !== null);
    for (const [edge, own] of this.#flows)
      set(edge.element, { "data-lit": own.some((flow) => flows?.has(flow)) ? "" : null });
    for (const [flow, mark] of this.#marks ?? []) set(mark, { "data-lit": flows?.has(flow) ? "" : null });
  }

  get #font() {
    return `700 11.5px ${this.picture.font}`;
  }

  #show() {
    if (this.#landed.size) this.#marks ??= this.#arranged();
    for (const [flow, mark] of this.#marks ?? []) {
      if (!this.#landed.has(flow)) mark.remove();
      else if (!mark.parentNode) this.picture.layers.flows.append(mark);
    }
  }

  /** The flows that get a mark, largest first. Small ones get none where they would only be clutter. */
  #worthMarking() {
    const { change } = this;
    const size = (/** @type {Flow} */ flow) => moved(flow.change);
    const all = [...this.edges];
    const visible = all.filter(([flow, edge], rank) => {
      const onItsArrow = size(this.#flows.get(edge)?.[0] ?? flow);
      if (edge.slim < 1 && size(flow) < SLIGHT) return false;
      if (rank < FEW) return size(flow) >= (size(flow) === onItsArrow ? TOO_SMALL_TO_WRITE : WORTH_TELLING);
      const least = Math.min(2 * SLIGHT, Math.max(size(all[0][0]) / 100, onItsArrow / 5));
      return size(flow) >= Math.max(WORTH_TELLING, least);
    });
    visible.splice(MOST_CHEVRONS[this.picture.atlas.level]);
    const leading = new Set(visible.flatMap(([flow]) => change.route(flow)));
    return [...visible, ...all.filter(([flow]) => change.passesThrough(flow) && leading.has(flow))];
  }

  /** The largest flows choose their places first. */
  #arranged() {
    const marked = this.#worthMarking();
    const amounts = marked.map(([flow]) => Math.abs(this.change.amount(flow)));
    const ranked = amounts.toSorted((a, b) => b - a);
    const most = MOST_NUMBERS[this.picture.atlas.level]; // a dot has its number beside its name
    const least = Math.max(
      SMALLEST_NUMBER,
      amounts.length > FEW ? ranked[0] / 150 : 0,
      most ? (ranked[most - 1] ?? 0) : 2,
    );
    const lines = new Map(marked.map(([, edge]) => [edge, edge.points()]));
    const crosses = this.picture.edges
      .filter((edge) => edge.isCut)
      .map((edge) => square(edge.at(edge.signAt), 14));
    const room = new Room([...this.picture.obstacles(), ...crosses], [...lines.values()]);
    /** @type {Map<Flow, SVGGElement>} */
    const marks = new Map();
    for (const [k, [flow, edge]] of marked.entries()) {
      // Where a flow is all of a change, its card shows which state the bare number is about.
      const { text } = this.look(flow);
      const texts = [text, ...(this.change.parts(flow.to).length === 1 ? text.split(" ").slice(-1) : [])];
      const sizes = texts.map((each) => /** @type {Point} */ ([9 + widthOf(each, this.#font), HEIGHT]));
      const numbered = amounts[k] >= least && text !== "";
      const isShared = marked.some(([other, its]) => its === edge && other !== flow);
      const share = isShared ? 0.68 : numbered ? 0.42 : 0.5;
      const spot = room.place(lines.get(edge) ?? [], flow.along, share, numbered ? sizes : []);
      if (!spot) continue;
      const label = spot.label && { ...spot.label, text: texts[sizes.indexOf(spot.label.size)] };
      marks.set(flow, this.#mark(flow, spot.chevron, label));
    }
    return marks;
  }

  /**
   * @param {Flow} flow
   * @param {import("../canvas/spots.js").Chevron} chevron
   * @param {(import("../canvas/geometry.js").Box & {text: string}) | null} label
   */
  #mark(flow, { point, angle }, label) {
    const { classes } = this.look(flow);
    const reach = 3.2 + ((this.edges.get(flow)?.slim ?? 1) * flowWidth(moved(flow.change))) / 2.4;
    const d = `M${-0.6 * reach},${-reach}L${0.5 * reach},0L${-0.6 * reach},${reach}`;
    const transform = `translate(${point}) rotate(${angle})`;
    const [sender, receiver] = [flow.from, flow.to].map((k) => this.picture.cards[k].plan.name);
    const mark = svg(
      "g",
      { class: `sv-flow ${classes}`, "data-sender": sender, "data-receiver": receiver },
      svg("path", { class: "sv-halo", d, transform }),
      svg("path", { class: "sv-chevron", d, transform }),
    );
    if (label) {
      const [[x, y], [width, height]] = [label.centre, label.size];
      const frame = svg("rect", { x: x - width / 2, y: y - height / 2, width, height, rx: height / 2 });
      mark.append(frame, svg("text", { x, y: y + 4 }, label.text));
    }
    explain(mark, () => this.explanation(flow));
    return mark;
  }
}
