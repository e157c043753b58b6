/** Numbers as people read them, rounded as in sensiviz/wording.py. */

const HALF_UP = 1e-9;

/** A change smaller than this is rounding. */
export const NEGLIGIBLE = 1e-12;
/** One smaller than this is drawn in grey. */
export const SLIGHT = 0.005;

/** @param {number} p */
export function percent(p) {
  if (p <= 0 || p >= 1) return p <= 0 ? "0%" : "100%";
  const value = 100 * p + HALF_UP;
  if (value < 0.005) return "<0.01%";
  if (value >= 99.95) return ">99.9%";
  return `${value.toFixed(value < 0.095 ? 2 : 1)}%`;
}

/** @param {number} change */
export function points(change) {
  const value = 100 * Math.abs(change) + HALF_UP;
  const sign = change < 0 ? "−" : "+";
  if (value < 0.005) return Math.abs(change) < NEGLIGIBLE ? "0.0" : `${sign}<0.01`;
  return sign + value.toFixed(value < 0.095 ? 2 : 1);
}

/** @param {number} value */
export function signed(value) {
  const size = Math.abs(value);
  if (size < NEGLIGIBLE) return "0";
  const sign = value < 0 ? "−" : "+";
  if (size < 0.000995) return sign + size.toExponential(1);
  return sign + (size + NEGLIGIBLE).toFixed(size < 0.00995 ? 4 : 3);
}

/**
 * The class that colours a change.
 * @param {number} change
 */
export function direction(change) {
  if (Math.abs(change) < NEGLIGIBLE) return "sv-still";
  return change > 0 ? "sv-up" : "sv-down";
}

/**
 * The text, with no break around an equals or times sign.
 * @param {string} text
 */
export function unbroken(text) {
  return text.replaceAll(/ ([=×]) /g, "\u00a0$1\u00a0").replaceAll(" points)", "\u00a0points)");
}

const ruler = /** @type {CanvasRenderingContext2D} */ (document.createElement("canvas").getContext("2d"));

/**
 * The text, with its middle cut out if it is too wide: long names tend to differ at their ends.
 * @param {string} text
 * @param {number} width
 * @param {string} font
 */
export function fitted(text, width, font, most = 80) {
  ruler.font = font;
  const letters = [...text];
  let shown = text;
  for (
    let keep = Math.min(letters.length - 1, most);
    keep > 1 && ruler.measureText(shown).width > width;
    keep--
  ) {
    const tail = Math.floor(keep / 3);
    shown = `${letters.slice(0, keep - tail).join("")}…${letters.slice(letters.length - tail).join("")}`;
  }
  return shown;
}
