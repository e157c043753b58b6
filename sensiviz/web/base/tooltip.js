/** One tooltip, for whatever in a picture is under the pointer or has the keyboard's focus. */

import { clamp } from "../canvas/geometry.js";
import { fill, html } from "./dom.js";
import { unbroken, written } from "./format.js";

/** @typedef {import("./types.js").Point} Point */
/** @typedef {{text: string, change: number, scale?: import("./types.js").Scale | null, isSum?: boolean}} Part A row of a sum. */
/** @typedef {(string | Part | null | false)[]} Lines The first is the heading. With none, there is no tooltip. */

/** @type {WeakMap<Element, () => Lines>} */
const explanations = new WeakMap();

/**
 * @param {Element} element
 * @param {() => Lines} lines
 */
export function explain(element, lines) {
  explanations.set(element, lines);
}

/**
 * @param {string | Part} line
 * @param {number} k
 */
function drawn(line, k) {
  if (typeof line === "string") return html(k ? "div" : "strong", {}, unbroken(line));
  const number = html("b", {}, written(line.change, line.scale));
  return html("div", { class: `sv-part ${line.isSum ? "sv-sum" : ""}` }, html("span", {}, line.text), number);
}

/**
 * @param {SVGSVGElement} frame
 * @param {(element: Element, size: Point) => Point | null} spot Its centre, if it is not to follow the pointer.
 */
export function tooltip(frame, spot) {
  const box = html("div", { class: "sv-tooltip", role: "tooltip", hidden: "" });
  let said = "";
  /** @type {Point | null} */
  let centre = null;
  const hide = () => {
    box.hidden = true;
    said = "";
  };

  /**
   * @param {Element | null} element
   * @param {number} x
   * @param {number} y
   */
  function show(element, x, y) {
    while (element && !explanations.has(element)) element = element.parentElement;
    const lines = ((element && explanations.get(element)?.()) ?? []).flatMap((line) => line || []);
    if (!element || !lines.length) return hide();
    box.hidden = false;
    if (said !== JSON.stringify(lines)) {
      said = JSON.stringify(lines);
      fill(box, ...lines.map(drawn));
      centre = spot(element, [box.offsetWidth, box.offsetHeight]);
    }
    const [width, height] = [box.offsetWidth, box.offsetHeight];
    const top = y + 18 + height > innerHeight ? y - height - 12 : y + 18;
    box.style.left = `${clamp(centre ? centre[0] - width / 2 : x + 14, 4, innerWidth - width - 4)}px`;
    box.style.top = `${Math.max(4, centre ? centre[1] - height / 2 : top)}px`;
  }

  const pointed = (/** @type {PointerEvent} */ event) =>
    show(/** @type {Element} */ (event.target), event.clientX, event.clientY);
  frame.addEventListener("pointermove", (event) => (event.buttons ? hide() : pointed(event)));
  frame.addEventListener("pointerleave", (event) => event.pointerType !== "touch" && hide());
  // A finger cannot point, so it taps: anywhere but on a state or the menu, where a tap gives evidence.
  frame.addEventListener("click", (event) => {
    const acts = /** @type {Element} */ (event.target).closest(".sv-row, .sv-options, .sv-more");
    if (event.pointerType === "touch" && !acts) pointed(event);
  });
  for (const type of ["pointerdown", "wheel", "keydown"])
    frame.addEventListener(type, hide, { passive: true, capture: true });
  // On an ancestor, because Chromium makes an SVG element focusable if it listens for focus.
  const focused = (/** @type {FocusEvent} */ event) => {
    const target = /** @type {Element} */ (event.target);
    const { right, bottom } = target.getBoundingClientRect();
    if (target.matches(":focus-visible")) show(target, right, bottom - 18);
  };
  return { box, focused, hide };
}
