/** Zoom and pan, by wheel, drag and pinch. */

import { set } from "../base/dom.js";
import { between, clamp, distance } from "./geometry.js";

/** @typedef {import("../base/types.js").Point} Point */
/** @typedef {import("./geometry.js").Box} Box */

const MARGIN = 18;
const LARGEST_FIT = 2;
const PAN_AFTER = 5;

export class Viewport {
  scale = 1;
  /** @type {Point} */
  #offset = [0, 0];
  /** Until someone zooms or pans, the picture follows the size of the window. */
  #fitted = true;
  /** @type {Map<number, Point>} */
  #pointers = new Map();
  #panning = false;

  /**
   * @param {HTMLElement} holder
   * @param {SVGSVGElement} frame
   * @param {SVGGElement} world
   * @param {() => Box | null} bounds
   */
  constructor(holder, frame, world, bounds) {
    this.holder = holder;
    this.frame = frame;
    this.world = world;
    this.bounds = bounds;
    frame.addEventListener("wheel", (event) => this.#wheel(event), { passive: false });
    frame.addEventListener("pointerdown", (event) => {
      if (event.button === 0) this.#pointers.set(event.pointerId, this.#local(event));
    });
    frame.addEventListener("pointermove", (event) => this.#move(event));
    for (const type of /** @type {const} */ (["pointerup", "pointercancel", "pointerleave"])) {
      frame.addEventListener(type, (event) => {
        this.#pointers.delete(event.pointerId);
        this.#panning &&= this.#pointers.size > 0;
      });
    }
    this.observer = new ResizeObserver(() => (this.#fitted ? this.fit() : this.#fillHolder()));
    this.observer.observe(holder);
  }

  /** With a size in percent, Chromium would lay out every text in the picture whenever the page changes. */
  #fillHolder() {
    set(this.frame, { width: this.#size[0], height: this.#size[1] });
  }

  /** @returns {Point} */
  get #size() {
    return [this.holder.clientWidth, this.holder.clientHeight];
  }

  fit() {
    this.#fillHolder();
    const box = this.bounds();
    if (box) this.#centre(box.centre, this.#scaleToFit(box));
    this.#fitted = true;
  }

  /**
   * @param {number} factor
   * @param {Point} about A point on screen, which stays where it is.
   */
  zoom(factor, about = between([0, 0], this.#size, 0.5)) {
    const box = this.bounds();
    const scale = clamp(this.scale * factor, Math.min(0.2, box ? this.#scaleToFit(box) : 1), 5);
    this.#place(between(about, this.#offset, scale / this.scale), scale);
  }

  /**
   * Pan and zoom as little as it takes for a box to be in view at a scale of `least` or more.
   * @param {Box} box
   */
  reveal(box, least = 0) {
    const seen = [0, 1].every((k) => {
      const [middle, half] = [box.centre[k] * this.scale + this.#offset[k], (box.size[k] * this.scale) / 2];
      return middle - half >= 0 && middle + half <= this.#size[k];
    });
    const wanted = this.scale < least ? 1.25 * least : this.scale;
    if (!seen || wanted > this.scale) this.#centre(box.centre, Math.min(wanted, this.#scaleToFit(box)));
  }

  /**
   * A box of the picture, in the window's coordinates.
   * @param {Box} box
   * @returns {Box}
   */
  onScreen({ centre, size }) {
    const { left, top } = this.holder.getBoundingClientRect();
    const [x, y] = [0, 1].map((k) => centre[k] * this.scale + this.#offset[k]);
    return { centre: [left + x, top + y], size: [size[0] * this.scale, size[1] * this.scale] };
  }

  /** Keep the view as it is, even if the window or the picture changes size. */
  hold() {
    this.#fitted = false;
  }

  /** @param {Box} box */
  #scaleToFit(box) {
    const room = [0, 1].map((k) => Math.max(40, this.#size[k] - 2 * MARGIN) / box.size[k]);
    return Math.min(LARGEST_FIT, ...room);
  }

  /**
   * @param {Point} point
   * @param {number} scale
   */
  #centre(point, scale) {
    this.#place([this.#size[0] / 2 - point[0] * scale, this.#size[1] / 2 - point[1] * scale], scale);
  }

  /**
   * @param {Point} offset
   * @param {number} scale
   */
  #place(offset, scale) {
    this.#offset = offset;
    this.scale = scale;
    this.#fitted = false;
    this.world.setAttribute("transform", `translate(${offset}) scale(${scale})`);
  }

  /**
   * @param {MouseEvent} event
   * @returns {Point}
   */
  #local(event) {
    const { left, top } = this.frame.getBoundingClientRect();
    return [event.clientX - left, event.clientY - top];
  }

  /** @param {WheelEvent} event */
  #wheel(event) {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode ? 30 : 1);
    const pinch = event.ctrlKey ? 5 : 1; // how a touchpad's pinch arrives
    this.zoom(Math.exp(-clamp(pixels * pinch, -150, 150) / 600), this.#local(event));
  }

  /** @param {PointerEvent} event */
  #move(event) {
    const from = this.#pointers.get(event.pointerId);
    if (!from) return;
    const to = this.#local(event);
    if (!this.#panning && distance(from, to) < PAN_AFTER) return;
    this.#panning = true;
    this.frame.setPointerCapture(event.pointerId); // so that no click lands where the drag ends
    this.#pointers.set(event.pointerId, to);
    const other = [...this.#pointers].find(([id]) => id !== event.pointerId)?.[1];
    if (other) this.zoom(distance(to, other) / (distance(from, other) || 1), other);
    else this.#place([this.#offset[0] + to[0] - from[0], this.#offset[1] + to[1] - from[1]], this.scale);
  }
}
