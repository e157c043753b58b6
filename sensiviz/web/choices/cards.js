/** What the cards of decisions and utilities have of their own. */

import { set, svg, write } from "../base/dom.js";
import { fitted } from "../base/fitting.js";
import { percent, utility } from "../base/format.js";
import { best, hasTurned, verdict } from "./verdict.js";

/** @typedef {import("../base/types.js").Choices} Choices */

/** How far a utility's sides stick out, as in drawing/cards.py. */
export const POINT = 12;

/**
 * Round corners for a chance node, square ones for a decision, and six for a utility.
 * @param {import("../base/types.js").Role | undefined} role
 * @param {{class: string, x: number, y: number, width: number, height: number, rx: number}} box
 */
export function outline(role, box, point = POINT) {
  if (role !== "utility") return svg("rect", role === "decision" ? { ...box, rx: 0 } : box);
  const { x, y, width, height } = box;
  const [side, half] = [width - 2 * point, height / 2];
  const d = `M${x},${y + half}l${point},${-half}h${side}l${point},${half}l${-point},${half}h${-side}z`;
  return svg("path", { class: box.class, d });
}

/**
 * Write on each decision's card what its options are worth, and which is best.
 * @param {import("../canvas/picture.js").Picture} picture
 * @param {Choices | null} choices
 * @param {Choices | null} before To say what has changed since.
 */
export function advise(picture, choices, before) {
  if (!choices) return;
  for (const [d, { name, values, taken }] of choices.decisions.entries()) {
    const card = picture.card(name);
    if (!card?.verdict) continue;
    const [winners, text] = [best(choices, d), verdict(choices, d, before)];
    for (const [k, row] of card.rows.entries()) {
      const value = values?.[k] ?? (k === taken ? choices.utility : null);
      const isBest = winners.includes(k);
      row.relabel(value === null ? "–" : `${isBest ? "★ " : ""}${utility(value)}`, taken === null);
      set(row.element, { "data-value": value, "data-best": isBest ? "" : null });
    }
    write(card.verdict, fitted(text, card.plan.size[0] - 16, `700 13px ${picture.font}`));
    set(card.verdict, { "aria-label": text, "data-turned": hasTurned(before, choices, d) ? "" : null });
    card.advice = text;
    card.haunt(null);
  }
  for (const card of picture.cards.filter(({ plan }) => plan.scale))
    card.rows[0].relabel(choices.utility < -1e50 ? "–" : null);
}

/**
 * A tooltip's lines for an option.
 * @param {import("../canvas/row.js").Row} row
 * @param {boolean} isOpen
 */
export function aboutOption(row, isOpen) {
  const value = row.element.getAttribute("data-value");
  return [
    row.name,
    value === null
      ? row.figure && "It cannot be compared, since something is known that followed from the choice."
      : `Taking it now, whatever is seen before, has an expected utility of ${utility(Number(value))}.`,
    isOpen && `The bar shows how often the best policy takes it: ${percent(row.p)}. Click to take it.`,
  ];
}
