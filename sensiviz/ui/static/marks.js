/** What a lesson points out on the picture: the state to watch, the one to click, and a trail. */

import { fill, set, svg } from "./dom.js";
import { linePath } from "./geometry.js";

/**
 * @param {import("./picture.js").Picture} picture
 * @param {import("./types.js").Stage} stage
 */
export function mark(picture, { phase, question, watched, node, state, trail, strayed }) {
  const live = phase !== "end" && !strayed;
  for (const card of picture.cards) {
    const { name, states } = card.plan;
    const asked = live && question === "trail" && (name === node || name === watched[0]);
    set(card.element, { "data-asked": asked || (phase === "predict" && name === node) ? "" : null });
    set(card.options, { "data-wanted": phase === "act" && name === node && state === null ? "" : null });
    for (const [k, row] of card.rows.entries()) {
      set(row.element, {
        "data-watched":
          live && question !== "trail" && name === watched[0] && states[k] === watched[1] ? "" : null,
        "data-wanted": phase === "act" && name === node && states[k] === state ? "" : null,
      });
    }
  }
  fill(picture.layers.back, ...(trail ? drawTrail(picture, trail) : []));
}

/**
 * A band under its arrows and cards. A blocked one is dotted, and the cards that block it have a tag.
 * @param {import("./picture.js").Picture} picture
 * @param {NonNullable<import("./types.js").Stage["trail"]>} trail
 */
function drawTrail(picture, { open, trail, blockers }) {
  const places = trail.map((name) => picture.cards.findIndex(({ plan }) => plan.name === name));
  const bands = places
    .slice(1)
    .map((to, k) => svg("path", { d: linePath(picture.link(places[k], to).edge.route) }));
  const cards = places.map((k) => {
    const { centre, size, plan } = picture.cards[k];
    const [x, y] = [centre[0] - size[0] / 2, centre[1] - size[1] / 2];
    const tag = svg(
      "g",
      { class: "sv-blocker", transform: `translate(${x - 5},${y - 19})`, "data-blocker": plan.name },
      svg("rect", { width: 54, height: 24, rx: 5 }),
      svg("text", { x: 27, y: 13 }, "blocks"),
    );
    return svg(
      "g",
      {},
      svg("rect", { x: x - 5, y: y - 5, width: size[0] + 10, height: size[1] + 10, rx: 11 }),
      blockers.includes(plan.name) && tag,
    );
  });
  return [svg("g", { class: "sv-trail", "data-trail": open ? "open" : "blocked" }, ...bands, ...cards)];
}
