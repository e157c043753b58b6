/** Buttons, with icons drawn on a grid of 20. */

import { fill, html, set, svg } from "./dom.js";

const ICONS = {
  undo: "M7 4 3 8l4 4M3 8h9a4.5 4.5 0 0 1 0 9H8",
  redo: "m13 4 4 4-4 4M17 8H8a4.5 4.5 0 0 0 0 9h4",
  close: "m5 5 10 10M15 5 5 15",
  plus: "M10 4v12M4 10h12",
  minus: "M4 10h12",
  fit: "M3 7V3h4M13 3h4v4M17 13v4h-4M7 17H3v-4",
  replay: "M3.5 3v4.5H8M4 7.5a6.5 6.5 0 1 1-.3 4",
  play: "M6 4v12l10-6z",
  pause: "M7 4v12M13 4v12",
  first: "M16 4v12l-8-6zM4 4v12",
  back: "m12.5 4-6 6 6 6",
  forward: "m7.5 4 6 6-6 6",
  step: "M4 4v12l8-6zM16 4v12",
};

/** @param {keyof typeof ICONS} name */
function icon(name) {
  return svg(
    "svg",
    { class: "sv-icon", viewBox: "0 0 20 20", "aria-hidden": true },
    svg("path", { d: ICONS[name] }),
  );
}

/**
 * @param {string} text
 * @param {() => void} click
 */
export function button(text, click, className = "sv-button") {
  return html("button", { type: "button", class: className, click }, text);
}

/**
 * @param {keyof typeof ICONS} name
 * @param {string} label
 * @param {() => void} click
 */
export function iconButton(name, label, click) {
  return relabel(button("", click, "sv-button sv-square"), name, label);
}

/**
 * @param {HTMLButtonElement} control
 * @param {keyof typeof ICONS} name
 * @param {string} label
 */
export function relabel(control, name, label) {
  if (control.title === label) return control;
  return fill(set(control, { "aria-label": label, title: label }), icon(name));
}

/**
 * Listen for Ctrl+Z, and Ctrl+Y or Ctrl+Shift+Z, except in a text box. Returns the way to stop.
 * @param {(way: "undo" | "redo") => void} go
 */
export function undoKeys(go) {
  const keydown = (/** @type {KeyboardEvent} */ event) => {
    const key = event.key?.toLowerCase();
    if (!(event.ctrlKey || event.metaKey) || (key !== "z" && key !== "y")) return;
    if (event.target instanceof HTMLInputElement) return;
    event.preventDefault();
    go(key === "y" || event.shiftKey ? "redo" : "undo");
  };
  document.addEventListener("keydown", keydown);
  return () => document.removeEventListener("keydown", keydown);
}
