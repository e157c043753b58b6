/** Numbers as people type them, by the rule of sensiviz/typed.py. What is wrong comes back as a sentence. */

const NUMBER = /^(%?) ?\+?((?:\d+[.,]?\d*|[.,]\d+)(?:e[-+]?\d{1,3})?) ?(%?)$/i;
const THOUSANDS = /^[1-9]\d{0,2},\d{3}$/;
const DIGIT = /\p{Nd}/u;

/** @typedef {{value: number, isPercent: boolean}} Typed */

/**
 * Unicode keeps the digits of each script together, in order from zero.
 * @param {string} digit
 */
function ascii(digit) {
  const code = digit.codePointAt(0) ?? 0;
  let zero = code;
  while (DIGIT.test(String.fromCodePoint(zero - 1))) zero--;
  return String((code - zero) % 10);
}

/** @param {string} text */
function plain(text) {
  const folded = text.normalize("NFKC").replace(/\p{Cf}/gu, "");
  const signs = folded.replace(/[٫。]/g, ".").replaceAll("٪", "%");
  return signs
    .replace(/\p{Nd}/gu, ascii)
    .replace(/\s+/g, " ")
    .trim();
}

/**
 * @param {string} text
 * @returns {Typed | null}
 */
export function typed(text) {
  const [, before, digits, after] = NUMBER.exec(plain(text)) ?? [];
  const value = digits && !(before && after) ? Number(digits.replace(",", ".")) : Number.NaN;
  return Number.isFinite(value) ? { value, isPercent: Boolean(before || after) } : null;
}

/** @param {string} text */
function notANumber(text) {
  const odd = /[^ -~]/u.exec(plain(text))?.[0].codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0");
  const what = text.trim() ? `“${text.slice(0, 30)}” is not` : "An empty field is not";
  return `${what} a number of zero or more. Write it like 30% or 0.3.${odd ? ` It has the character U+${odd}.` : ""}`;
}

/**
 * @param {Typed} number
 * @param {boolean} asPercent
 */
function share({ value, isPercent }, asPercent) {
  return isPercent || asPercent ? Number((value / 100).toPrecision(15)) : value;
}

/**
 * @template T
 * @param {string[]} texts
 * @param {(numbers: Typed[]) => T} use
 */
function withAll(texts, use) {
  const bad = texts.find((text) => !typed(text));
  return bad === undefined ? use(/** @type {Typed[]} */ (texts.map(typed))) : notANumber(bad);
}

/** @param {string} text */
export function probability(text) {
  return withAll([text], ([number]) => {
    const p = share(number, number.value >= 1);
    return p > 1 ? `“${text.slice(0, 30)}” is more than 100%.` : p;
  });
}

/**
 * By the reading that comes nearest to 100%, which it must make but for rounding.
 * @param {string[]} texts
 */
export function distribution(texts) {
  return withAll(texts, (numbers) => {
    const total = (/** @type {number[]} */ shares) => shares.reduce((all, p) => all + p, 0);
    const off = (/** @type {number[]} */ shares) => Math.abs(total(shares) - 1);
    const [best] = [
      numbers.map((number) => share(number, number.value >= 1)),
      numbers.map((number) => share(number, true)),
      numbers.map((number) => share(number, number.value > 1)),
    ].sort((a, b) => Math.round(1e12 * off(a)) - Math.round(1e12 * off(b)));
    const isRounded = (/** @type {number} */ unit) =>
      best.every((p) => Math.abs(p / unit - Math.round(p / unit)) < 1e-6) &&
      off(best) < Math.min((best.filter(Boolean).length * unit) / 2 - 1e-9, 0.0201);
    if (off(best) <= 0.001000001 || isRounded(0.01) || isRounded(0.001)) return best;
    return `These add up to ${Number((100 * total(best)).toPrecision(6))}%, and must make 100%.`;
  });
}

/**
 * Only their ratios count, so they are taken as they stand.
 * @param {string[]} texts
 */
export function likelihoods(texts) {
  return withAll(texts, (numbers) => {
    for (const [k, { value, isPercent }] of numbers.entries()) {
      if (THOUSANDS.test(plain(texts[k])))
        return `“${texts[k]}” could be ${value} or ${Math.round(value * 1000)}. Write one of those.`;
      if (!isPercent && value > 1 && numbers.some((other) => other.isPercent))
        return `“${texts[k].slice(0, 30)}” has no % sign, and others have. Give it to all, or to none.`;
    }
    return numbers.map((number) => share(number, false));
  });
}

/**
 * A utility, of either sign. Null is for what can never happen.
 * @param {string} text
 */
export function payoff(text) {
  if (/^never$/i.test(text.trim())) return null;
  const digits = plain(text).replace(/^[-−–] ?/, "");
  if (typed(digits)?.isPercent !== false)
    return `“${text.slice(0, 30)}” is not a number. Write it like 70 or -2.5.`;
  const read = likelihoods([digits]);
  return typeof read === "string" ? read : read[0] * (digits === plain(text) ? 1 : -1);
}

/**
 * A probability for a field that is in percent. Below 1% it has the sign, without which it would be a share of 1.
 * @param {number} p
 */
export function forField(p, digits = 6) {
  const value = Number((100 * p).toPrecision(digits));
  return value > 0 && value < 1 ? `${value}%` : String(value);
}

/**
 * What to say of a text that stood in a field for percentages, and was read as a share of 1.
 * @param {string} text
 * @param {number} p
 */
export function asUnderstood(text, p) {
  const number = typed(text);
  if (!number || number.isPercent || !p || number.value !== p) return "";
  return `“${text.trim()}” was read as ${Number((100 * p).toPrecision(6))}%. For ${number.value}%, add the % sign.`;
}
