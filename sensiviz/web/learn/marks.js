/** What a lesson points out on the picture: the state to watch, the one to click, a trail, and compound nodes. */

import { fill, set, svg } from "../base/dom.js";
import { linePath } from "../canvas/geometry.js";

/**
 * @param {import("../canvas/picture.js").Picture} picture
 * @param {import("../base/types.js").Stage} stage
 */
export function mark(picture, { phase, question, watched, node, state, trail, strayed, paper }) {
  const live = phase !== "end" && !strayed;
  for (const card of picture.cards) {
    const { name, states } = card.plan;
    const asked = live && question === "trail" && (name === node || name === watched[0]);
    set(card.element, { "data-asked": asked ? "" : null });
    set(card.options, { "data-wanted": phase === "act" && name === node && state === null ? "" : null });
    for (const [k, row] of card.rows.entries()) {
      set(row.element, {
        "data-watched":
          live && question !== "trail" && name === watched[0] && states[k] === watched[1] ? "" : null,
        "data-wanted": phase === "act" && name === node && states[k] === state ? "" : null,
      });
    }
  }
  picture.lens.hold("needed", live ? [watched[0], node] : []);
  fill(picture.layers.back, trail && band(picture, trail));
  for (const old of picture.frame.querySelectorAll(".sv-tag")) old.remove();
  for (const name of trail?.blockers ?? []) tag(picture.card(name), "blocks", { "data-blocker": name });
  for (const [name, symbol] of paper?.symbols ?? []) tag(picture.card(name), symbol, {});
}

/**
 * @param {import("../canvas/card.js").Card | undefined} card
 * @param {string} text
 * @param {import("../base/dom.js").Attributes} data
 */
function tag(card, text, data) {
  const width = 8 + 6.2 * text.length;
  const parts = [svg("rect", { width, height: 14.5, rx: 4 }), svg("text", { x: width / 2, y: 11.2 }, text)];
  card?.body.append(svg("g", { class: "sv-tag", transform: "translate(-5,-9)", ...data }, ...parts));
}

/**
 * It lies under the trail's arrows and cards, and is dotted if the trail is blocked.
 * @param {import("../canvas/picture.js").Picture} picture
 * @param {NonNullable<import("../base/types.js").Stage["trail"]>} trail
 */
function band(picture, { open, trail }) {
  const places = trail.map((name) => picture.cards.findIndex(({ plan }) => plan.name === name));
  const lines = places
    .slice(1)
    .map((to, k) => svg("path", { d: linePath(picture.link(places[k], to).edge.route) }));
  const rims = places.map((k) => {
    const { centre, size } = picture.cards[k];
    const [x, y] = [centre[0] - size[0] / 2 - 5, centre[1] - size[1] / 2 - 5];
    return svg("rect", { x, y, width: size[0] + 10, height: size[1] + 10, rx: 11 });
  });
  return svg("g", { class: "sv-trail", "data-trail": open ? "open" : "blocked" }, ...lines, ...rims);
}
