/** Zoom and pan, by wheel, drag and pinch. */

import { afterPaint, set } from "../base/dom.js";
import { FOR_A_FINGER } from "../map/lens.js";
import { LEGIBLE } from "../map/levels.js";
import { around, between, clamp, distance } from "./geometry.js";

/** @typedef {import("../base/types.js").Point} Point */
/** @typedef {import("./geometry.js").Box} Box */

const MARGIN = 18;
const LARGEST_FIT = 2;
const PAN_AFTER = 5;
const MOST_STRETCH = 3;
/** So few cards are always shown in full when they fit the window. */
const FEW = 10;
/** A picture of more cards is moved as an image, and drawn again only after this pause. */
const [MANY, PAUSE] = [30, 140];

/**
 * What a viewport needs of its picture.
 * @typedef {object} Subject
 * @property {() => Box | null} bounds Of the layout, with full cards.
 * @property {() => Point[]} homes The cards' places, if it can be drawn as a map.
 * @property {() => void} project Draws it for the present zoom, and sets the `unit`.
 */

export class Viewport {
  /** A point of the layout is on screen at its `stretch` times the `scale`, plus an offset. */
  scale = 1;
  /** @type {Point} */
  stretch = [1, 1];
  /** The pixels in one unit of the picture. */
  unit = 1;
  /** The scale from which cards are full. */
  legible = 0;
  /** Whether the whole is too large for full cards. */
  isMap = false;
  #least = 0.2;
  #drawn = { scale: 1, offset: [0, 0] };
  #timer = 0;
  /** @type {Point} */
  #room = [0, 0];
  /** @type {Point | null} */
  #page = null;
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
   * @param {Subject} subject
   */
  constructor(holder, frame, world, subject) {
    this.holder = holder;
    this.frame = frame;
    this.world = world;
    this.subject = subject;
    holder.addEventListener("wheel", (event) => this.#wheel(event), { passive: false });
    frame.addEventListener("pointerdown", (event) => {
      if (event.button === 0) this.#pointers.set(event.pointerId, this.#local(event));
    });
    frame.addEventListener("pointermove", (event) => this.#move(event));
    for (const type of /** @type {const} */ (["pointerup", "pointercancel", "pointerleave"])) {
      frame.addEventListener(type, (event) => {
        this.#pointers.delete(event.pointerId);
        if (this.#panning && !this.#pointers.size) this.#draw();
        this.#panning &&= this.#pointers.size > 0;
      });
    }
    this.observer = new ResizeObserver(() => (this.#fitted ? this.fit() : this.#fillHolder()));
    this.observer.observe(holder);
  }

  /** With a size in percent, Chromium would lay out every text in the picture whenever the page changes. */
  #fillHolder() {
    this.#room = [this.holder.clientWidth, this.holder.clientHeight];
    set(this.frame, { width: this.#room[0], height: this.#room[1] });
  }

  /** @returns {Point} */
  get #size() {
    return this.#page ?? this.#room;
  }

  get isFitted() {
    return this.#fitted;
  }

  /** On a map, the room between the outermost nodes and the sides. */
  get rim() {
    return clamp(this.#size[0] / 10, 38, 66);
  }

  fit() {
    this.#fillHolder();
    const [box, homes] = [this.subject.bounds(), this.subject.homes()];
    this.#fitted = true;
    if (!box) return;
    const whole = this.#scaleToFit(box);
    this.isMap = homes.length > FEW ? whole < LEGIBLE : homes.length > 0 && whole < LEGIBLE / 2;
    const forMap = matchMedia("(pointer: coarse)").matches ? FOR_A_FINGER : LEGIBLE;
    this.legible = !homes.length ? 0 : this.isMap ? forMap : Math.min(LEGIBLE, whole);
    const { centre, size } = this.isMap ? around(homes) : box;
    const scales = [2 * this.rim, 78].map(
      (rim, k) => Math.max(40, this.#size[k] - rim) / Math.max(size[k], 1),
    );
    const scale = this.isMap ? Math.min(...scales, 0.99 * LEGIBLE) : whole;
    this.stretch = /** @type {Point} */ (
      scales.map((own) => (this.isMap ? Math.min(own / scale, MOST_STRETCH) : 1))
    );
    this.#least = this.isMap ? scale / 1.5 : Math.min(0.2, scale);
    this.#centre(centre, scale);
    this.#draw();
  }

  /**
   * Do something with the whole drawn for a page of this size, and then go back.
   * @template T
   * @param {Point} size
   * @param {() => T} work
   */
  onPage(size, work) {
    const [offset, scale, stretch, fitted] = [this.#offset, this.scale, this.stretch, this.#fitted];
    this.#page = size;
    this.fit();
    const found = work();
    this.#page = null;
    this.fit();
    [this.#offset, this.scale, this.stretch, this.#fitted] = [offset, scale, stretch, fitted];
    this.#draw();
    return found;
  }

  /**
   * @param {number} factor
   * @param {Point} [about] A point on screen, which stays where it is. With one it is part of a gesture.
   */
  zoom(factor, about) {
    const scale = clamp(this.scale * factor, this.#least, 5);
    this.#offset = between(about ?? between([0, 0], this.#size, 0.5), this.#offset, scale / this.scale);
    this.scale = scale;
    this.#fitted = false;
    if (about) this.#follow();
    else this.#draw();
  }

  /**
   * Pan and zoom as little as it takes for a box of the picture to be in view, at a scale of `least` or more.
   * @param {Box} box
   */
  reveal({ centre, size }, least = 0) {
    const seen = [0, 1].every((k) => {
      const [middle, half] = [centre[k] * this.unit + this.#offset[k], (size[k] * this.unit) / 2];
      return middle - half >= 0 && middle + half <= this.#size[k];
    });
    if (seen && this.scale >= least) return;
    const home = /** @type {Point} */ (
      centre.map((at, k) => (at * this.unit) / this.scale / this.stretch[k])
    );
    const wanted = this.scale < least ? 1.25 * least : this.scale;
    this.#fitted = false;
    this.#centre(home, least ? Math.min(wanted, this.#scaleToFit({ centre, size })) : wanted);
    this.#draw();
  }

  /**
   * A box of the picture, in the window's coordinates.
   * @param {Box} box
   * @returns {Box}
   */
  onScreen({ centre, size }) {
    const { left, top } = this.holder.getBoundingClientRect();
    const [x, y] = [0, 1].map((k) => centre[k] * this.unit + this.#offset[k]);
    return { centre: [left + x, top + y], size: [size[0] * this.unit, size[1] * this.unit] };
  }

  /** The part of the picture that can be seen. */
  inView() {
    const [size, unit] = [this.#size, this.unit];
    const centre = [0, 1].map((k) => (size[k] / 2 - this.#offset[k]) / unit);
    return /** @type {Box} */ ({ centre, size: size.map((side) => side / unit) });
  }

  /** Draw it again where it is. */
  refresh() {
    this.#draw();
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
    this.scale = scale;
    this.#offset = /** @type {Point} */ (
      [0, 1].map((k) => this.#size[k] / 2 - point[k] * this.stretch[k] * scale)
    );
  }

  #draw() {
    clearTimeout(this.#timer);
    this.#drawn = { scale: this.scale, offset: this.#offset };
    this.frame.classList.remove("sv-moving");
    this.frame.style.transform = "";
    this.subject.project();
    this.world.setAttribute("transform", `translate(${this.#offset}) scale(${this.unit})`);
  }

  /** Keep up with a gesture. */
  #follow() {
    if (this.subject.homes().length <= MANY) return this.#draw();
    const factor = this.scale / this.#drawn.scale;
    const [x, y] = [0, 1].map((k) => this.#offset[k] - factor * this.#drawn.offset[k]);
    this.frame.classList.add("sv-moving");
    this.frame.style.transform = `translate(${x}px, ${y}px) scale(${factor})`;
    clearTimeout(this.#timer);
    // A gesture's events come with the frames, so one slow frame is no pause.
    const timer = setTimeout(() => afterPaint(() => timer === this.#timer && this.#draw()), PAUSE);
    this.#timer = timer;
  }

  /**
   * @param {MouseEvent} event
   * @returns {Point}
   */
  #local(event) {
    const { left, top } = this.holder.getBoundingClientRect();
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
    if (other) return this.zoom(distance(to, other) / (distance(from, other) || 1), other);
    this.#offset = [this.#offset[0] + to[0] - from[0], this.#offset[1] + to[1] - from[1]];
    this.#fitted = false;
    this.#follow();
  }
}
