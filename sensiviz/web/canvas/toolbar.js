/** Zoom buttons for a picture, and the choice of its cards. */

import { iconButton } from "../base/controls.js";
import { html } from "../base/dom.js";
import { FEW } from "../map/atlas.js";

const DETAIL = { auto: "Cards: by zoom", full: "Full cards", compact: "Compact cards" };

/**
 * The choice of cards shows only for a picture that has many.
 * @param {import("./picture.js").Picture} picture
 */
export function zoomButtons(picture) {
  const { viewport, atlas } = picture;
  const change = () => {
    atlas.wanted = /** @type {keyof DETAIL} */ (detail.value);
    if (atlas.wanted === "full" && viewport.scale < viewport.legible)
      viewport.zoom((1.001 * viewport.legible) / viewport.scale);
    else if (atlas.wanted === "auto" && viewport.isMap) viewport.fit();
    picture.redraw();
    for (let k = 0; k < 8 && atlas.wanted === "compact" && atlas.isCrowded; k++) viewport.zoom(1.3);
  };
  const options = Object.entries(DETAIL).map(([value, text]) => html("option", { value }, text));
  const detail = html(
    "select",
    { class: "sv-button", "aria-label": "Cards", hidden: "", change },
    ...options,
  );
  picture.onShow = () => {
    detail.hidden = picture.cards.length <= FEW || !viewport.legible;
  };
  return html(
    "div",
    { class: "sv-zoom" },
    detail,
    iconButton("minus", "Zoom out", () => viewport.zoom(1 / 1.3)),
    iconButton("plus", "Zoom in", () => viewport.zoom(1.3)),
    iconButton("fit", "Fit to the window", () => viewport.fit()),
  );
}
