/** Zoom buttons for a picture. */

import { iconButton } from "../base/controls.js";
import { html } from "../base/dom.js";

/** @param {import("./viewport.js").Viewport} viewport */
export function zoomButtons(viewport) {
  return html(
    "div",
    { class: "sv-zoom" },
    iconButton("minus", "Zoom out", () => viewport.zoom(1 / 1.3)),
    iconButton("plus", "Zoom in", () => viewport.zoom(1.3)),
    iconButton("fit", "Fit to the window", () => viewport.fit()),
  );
}
