/** Tell a drag from a click. */

/** @typedef {import("./types.js").Point} Point */

const SLACK = 4;

/**
 * After a drag the element gets no click. `move` is given the way travelled on screen since the start.
 * @param {SVGElement} element
 * @param {{slack?: (down: PointerEvent) => number, start: () => void, move: (by: Point) => void, end: () => void}} drag
 */
export function draggable(element, drag) {
  /** @type {PointerEvent | null} */
  let down = null;
  let dragged = false;
  element.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    event.stopPropagation();
    element.setPointerCapture(event.pointerId);
    down = event;
    dragged = false;
  });
  element.addEventListener("pointermove", (event) => {
    if (down?.pointerId !== event.pointerId) return;
    const by = /** @type {Point} */ ([event.clientX - down.clientX, event.clientY - down.clientY]);
    if (!dragged && Math.hypot(...by) < (drag.slack?.(down) ?? SLACK)) return;
    if (!dragged) drag.start();
    dragged = true;
    drag.move(by);
  });
  element.addEventListener("lostpointercapture", () => {
    if (down && dragged) drag.end();
    down = null;
  });
  const swallow = (/** @type {Event} */ event) => {
    if (dragged) event.stopImmediatePropagation();
    dragged = false;
  };
  element.addEventListener("click", swallow, { capture: true });
}
