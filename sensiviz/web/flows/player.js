/** Run a wave in time, with replay, pause, single step and speed. */

import { iconButton, relabel } from "../base/controls.js";
import { html, reducedMotion, set, write } from "../base/dom.js";
import { clamp } from "../canvas/geometry.js";

/** @typedef {Pick<import("./wave.js").Wave, "length" | "start" | "draw">} Wave */

const SPEEDS = [0.25, 0.5, 1, 2, 4];

export class Player {
  /** @type {Wave | null} */
  #wave = null;
  #time = 0;
  #request = 0;

  /** @param {() => void} onRest Called when an animation comes to a stop. */
  constructor(onRest) {
    this.onRest = onRest;
    this.replay = iconButton("replay", "Replay", () => this.#restart(this.#length));
    this.toggle = iconButton("pause", "Pause", () => this.#toggle());
    this.step = iconButton("step", "One wave forward", () => this.#step());
    const options = SPEEDS.map((speed) => html("option", { value: speed }, `${speed}×`));
    this.speed = html("select", { class: "sv-button", "aria-label": "Speed", title: "Speed" }, ...options);
    this.speed.value = "1";
    this.status = html("span", { class: "sv-quiet" });
    const controls = [this.replay, this.toggle, this.step, this.speed, this.status];
    this.element = html("div", { class: "sv-player", role: "group", "aria-label": "Animation" }, ...controls);
    this.#show();
  }

  /**
   * @param {Wave | null} wave
   * @param {boolean} play Otherwise it is shown at its end.
   */
  load(wave, play) {
    this.finish();
    this.#wave = wave;
    this.#time = play && !reducedMotion.matches ? 0 : this.#length;
    this.#runTo(this.#length);
  }

  finish() {
    this.#time = this.#length;
    this.#runTo(this.#time);
  }

  get isPlaying() {
    return this.#request !== 0;
  }

  get isOver() {
    return this.#time >= this.#length;
  }

  get #length() {
    return this.#wave?.length ?? 0;
  }

  #toggle() {
    if (this.#request) this.#runTo(this.#time);
    else if (this.#time < this.#length) this.#runTo(this.#length);
    else this.#restart(this.#length);
  }

  #step() {
    if (this.#time >= this.#length) this.#restart(1);
    else this.#runTo(Math.max(1, Math.floor(this.#time) + 1));
  }

  /** @param {number} goal */
  #restart(goal) {
    this.#time = this.#wave?.start ?? 0;
    this.#runTo(goal);
  }

  /** @param {number} goal */
  #runTo(goal) {
    cancelAnimationFrame(this.#request);
    // A long run of waves goes faster, so that none takes much over six seconds.
    const milliseconds = clamp(6000 / this.#length, 220, 950);
    let last = performance.now();
    const moves = this.#time < goal;
    const tick = (/** @type {number} */ now) => {
      const passed = clamp(now - last, 1, 100) * Number(this.speed.value);
      this.#time = Math.min(goal, this.#time + passed / milliseconds);
      last = now;
      this.#request = this.#time < goal ? requestAnimationFrame(tick) : 0;
      this.#show();
      if (moves && !this.#request) this.onRest();
    };
    tick(last);
  }

  #show() {
    this.#wave?.draw(reducedMotion.matches ? Math.floor(this.#time) : this.#time);
    for (const control of [this.replay, this.toggle, this.step]) control.disabled = !this.#length;
    relabel(this.toggle, this.#request ? "pause" : "play", this.#request ? "Pause" : "Play");
    write(this.status, this.#length ? `Wave ${Math.max(1, Math.ceil(this.#time))} of ${this.#length}` : "");
    set(this.element, { "data-playing": Boolean(this.#request) });
  }
}
