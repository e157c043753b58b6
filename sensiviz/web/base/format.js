/** Numbers and lists as people read them, rounded as in sensiviz/wording.py. */

const HALF_UP = 1e-9;

/** A change smaller than this is rounding. */
export const NEGLIGIBLE = 1e-12;
/** One smaller than this is drawn in grey. */
export const SLIGHT = 0.005;
/** One smaller than this does not show in a percentage. */
export const WORTH_TELLING = 5e-4;
/** One smaller than this does not show in points either. */
export const TOO_SMALL_TO_WRITE = 5e-5;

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
 * To four digits, but with two decimals at most unless it is small.
 * @param {number} value
 */
export function utility(value) {
  if (value < -1e50) return "impossible";
  const size = Math.abs(value);
  const decimals =
    size >= 1000 || size < 1e-9 ? 0 : Math.min(3 - Math.floor(Math.log10(size)), size >= 1 ? 2 : 9);
  const text = (size * (1 + NEGLIGIBLE)).toLocaleString("en", { maximumFractionDigits: decimals });
  return value < 0 && text !== "0" ? `−${text}` : text;
}

/**
 * A change of a node: in points, or for a utility in its own units.
 * @param {number} change
 * @param {import("./types.js").Scale | null} [scale]
 */
export function written(change, scale) {
  return scale ? `${change > 0 ? "+" : ""}${utility(change * scale[1])}` : points(change);
}

/**
 * A node's bar: a percentage, or an expected utility.
 * @param {number} p
 * @param {import("./types.js").Scale | null} [scale]
 */
export function figure(p, scale) {
  return scale ? utility(scale[0] + p * scale[1]) : percent(p);
}

/**
 * With so many digits of p, or of 1 − p if that is smaller.
 * @param {number} p
 * @param {number} digits
 */
function precisePercent(p, digits) {
  const nearest = Math.min(p, 1 - p);
  if (nearest <= 0) return percent(p);
  if (p < 1e-8) return `${Number((100 * p).toPrecision(digits)).toExponential()}%`;
  const decimals = Math.min(Math.max(digits - 3 - Math.floor(Math.log10(nearest)), 1), 13);
  return `${(100 * p).toFixed(decimals).replace(/\.?0*$/, "")}%`;
}

/**
 * Whether figures still make their total as they are written.
 * @param {string[]} parts
 * @param {string} total
 */
export function addsUp(parts, total) {
  const read = (/** @type {string} */ text) => Number(text.replace(/[<>%,]/g, "").replace("−", "-"));
  return Math.abs(parts.reduce((rest, part) => rest - read(part), read(total))) <= 0.095;
}

/**
 * `rose from 5.5% to 48.9% (+43.4 points)`, with more digits where rounding would hide the change.
 * @param {number} old
 * @param {number} now
 */
export function movement(old, now) {
  const change = now - old;
  if (Math.abs(change) < NEGLIGIBLE) return `stayed at ${percent(old)}`;
  const verb = change > 0 ? "rose" : "fell";
  const rounding = addsUp([percent(old), points(change)], percent(now)) ? "" : " before rounding";
  if (Math.abs(change) >= WORTH_TELLING)
    return `${verb} from ${percent(old)} to ${percent(now)} (${points(change)} points${rounding})`;
  let digits = 3;
  while (digits < 13 && precisePercent(old, digits) === precisePercent(now, digits)) digits++;
  return `${verb} from ${precisePercent(old, digits)} to ${precisePercent(now, digits)}`;
}

/**
 * `a, b and c`. A list longer than `most` ends in a count of the rest.
 * @param {string[]} items
 * @param {number} count How many there are, if `items` has only the first.
 */
export function listed(items, most = 4, count = items.length, last = "and") {
  const rest = `${(count - most + 1).toLocaleString("en")} others`;
  const all = count > most ? [...items.slice(0, most - 1), rest] : items;
  return all.length < 3 ? all.join(` ${last} `) : `${all.slice(0, -1).join(", ")} ${last} ${all.at(-1)}`;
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
