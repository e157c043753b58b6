/** What clicks, drags and hovering do on the Explore page's cards and arrows. */

import { pressable, set, svg } from "../base/dom.js";
import { figure, NEGLIGIBLE, signed, TOO_SMALL_TO_WRITE } from "../base/format.js";
import { explain } from "../base/tooltip.js";
import { aboutOption } from "../choices/cards.js";

/** @typedef {import("./card.js").Card} Card */
/** @typedef {(action: import("../base/types.js").Action) => void} Act */

/**
 * @param {import("./picture.js").Picture} picture
 * @param {string | null} centre
 * @param {Act} act
 * @param {(card: Card) => void} openMenu
 * @param {boolean} inspects Whether a title or an arrow can be selected, to show its numbers.
 */
export function wire(picture, centre, act, openMenu, inspects) {
  for (const card of picture.cards) {
    const node = card.plan.name;
    picture.allowDrag(card, () => act({ type: "move", node, to: card.home }));
    wireCard(card, act, inspects);
    if (!card.verdict && !card.plan.scale) wireMenu(card, openMenu);
    if (card.plan.hidden && node !== centre) card.body.append(moreButton(card, act));
    card.element.classList.toggle("sv-centre", node === centre);
  }
  for (const edge of picture.edges) {
    const [from, to] = [edge.from.plan, edge.to.plan];
    if (inspects) set(edge.element, { click: () => act({ type: "select", nodes: [from.name, to.name] }) });
    explain(edge.element, () => {
      if (to.role === "decision")
        return [
          `${from.label} → ${to.label}`,
          ...edge.account(),
          `${from.label} is known when ${to.label} is decided.`,
        ];
      if (to.role === "utility" || from.role === "decision")
        return [`${from.label} → ${to.label}`, ...edge.account()];
      const { strength, binary } = edge.weight;
      const size = binary === null ? `up to ${strength.toFixed(3)}` : signed(binary);
      const now =
        edge.from.observed === null && edge.to.observed === null
          ? `Sensitivity now, over every open route between the two: ${size}.`
          : edge.isWeighed && "It is thin now because a node that is held in one state cannot move.";
      const more =
        edge.to.kind === "intervene"
          ? [`Cut, since ${to.label} is forced.`]
          : [now, inspects && "Click for its matrix."];
      return [`${from.label} → ${to.label}`, ...edge.account(), ...more];
    });
  }
}

/**
 * @param {Card} card
 * @param {(card: Card) => void} openMenu
 */
function wireMenu(card, openMenu) {
  const name = `Evidence on ${card.plan.label}`;
  pressable(set(card.options, { "aria-label": name, "aria-haspopup": "dialog" }), () => openMenu(card));
  explain(card.options, () => [
    name,
    "Observe, rule out, give a likelihood, set probabilities or intervene.",
  ]);
  const contextmenu = (/** @type {PointerEvent} */ event) => {
    event.preventDefault();
    if (event.pointerType !== "touch") openMenu(card); // a finger that rests on a bar may yet drag it
  };
  set(card.element, { contextmenu });
}

/**
 * @param {Card} card
 * @param {Act} act
 * @param {boolean} inspects
 */
function wireCard(card, act, inspects) {
  const { name: node, label, description } = card.plan;
  const blocked = () => card.reason !== null && `The last change could not reach it, because ${card.reason}.`;
  const select = () => act({ type: "select", nodes: [node] });
  const what = card.verdict ? "Policy" : "Table";
  if (inspects) pressable(set(card.title, { "aria-label": `${what} of ${label}` }), select);
  explain(card.element, () => [
    label,
    description,
    Boolean(card.plan.scale) &&
      `The bar runs from its worst outcome, ${figure(0, card.plan.scale)}, to its best, ${figure(1, card.plan.scale)}.`,
    blocked(),
    ...card.account(),
    inspects &&
      `Click the title for its ${card.plan.role === "chance" ? "table and the working" : what.toLowerCase()}, or drag it.`,
  ]);
  for (const [k, row] of card.plan.scale ? [] : card.rows.entries()) {
    wireRow(card, k, act);
    explain(row.element, () => {
      if (card.verdict) return aboutOption(row, card.observed === null);
      // Only what the card cannot show, since a tooltip may hide some ghosts.
      const change = row.p - row.old;
      const tiny =
        Math.abs(change) >= NEGLIGIBLE &&
        Math.abs(change) < TOO_SMALL_TO_WRITE &&
        `It moved by ${signed(100 * change)} points.`;
      const impossible =
        row.element.hasAttribute("data-impossible") && "Impossible, given the other findings.";
      const account = card.account();
      const own = tiny || impossible || row.isCut;
      return own || blocked() || account.length
        ? [own ? row.name : label, impossible, blocked(), tiny, ...account]
        : [];
    });
  }
}

/**
 * A click on a state observes it, or retracts it if it is observed.
 * @param {Card} card
 * @param {number} k
 * @param {Act} act
 */
export function wireRow(card, k, act) {
  const { name: node, states } = card.plan;
  pressable(card.rows[k].element, () =>
    act(card.observed === k ? { type: "retract", node } : { type: "observe", node, state: states[k] }),
  );
}

/**
 * Give each card the mark of its evidence, and cut the arrows into those that are forced.
 * @param {import("./picture.js").Picture} picture
 * @param {import("../base/types.js").Finding[]} findings
 */
export function markEvidence(picture, findings) {
  const byNode = new Map(findings.map((finding) => [finding.node, finding]));
  for (const card of picture.cards) card.mark(byNode.get(card.plan.name) ?? null);
  for (const edge of picture.edges) edge.sever(edge.to.kind === "intervene");
}

/**
 * The badge that counts a card's neighbours outside the scene, and goes to them.
 * @param {Card} card
 * @param {Act} act
 */
export function moreButton({ plan }, act) {
  const label = `${plan.hidden} more linked to ${plan.label}`;
  const text = `${plan.hidden} more`;
  const width = 6 + 5.5 * text.length;
  const badge = svg(
    "g",
    { class: "sv-more", transform: `translate(${plan.size[0] - width - 25},4.5)`, "aria-label": label },
    svg("rect", { width, height: 14, rx: 7 }),
    svg("text", { x: width / 2, y: 11 }, text),
  );
  explain(badge, () => [label, "Click to see its neighbourhood."]);
  return pressable(badge, () => act({ type: "look", node: plan.name }));
}
