/** Cut names to fit, so that those which differ still do. */

/**
 * One for each font, since changing it is slow.
 * @type {Map<string, CanvasRenderingContext2D>}
 */
const rulers = new Map();

/**
 * @param {string} text
 * @param {string} font
 */
export function widthOf(text, font) {
  let ruler = rulers.get(font);
  if (!ruler) {
    ruler = /** @type {CanvasRenderingContext2D} */ (document.createElement("canvas").getContext("2d"));
    ruler.font = font;
    rulers.set(font, ruler);
  }
  return ruler.measureText(text).width;
}

/**
 * With its middle cut out if it does not fit: long names tend to differ at their ends.
 * @param {string} text
 * @param {(text: string) => boolean} fits
 */
function cut(text, fits, most = 80) {
  const letters = [...text];
  let shown = text;
  for (let keep = Math.min(letters.length - 1, most); keep > 1 && !fits(shown); keep--) {
    const tail = Math.floor(keep / 3);
    shown = `${letters.slice(0, keep - tail).join("")}…${letters.slice(letters.length - tail).join("")}`;
  }
  return shown;
}

/**
 * @param {string} text
 * @param {number} width
 * @param {string} font
 */
export function fitted(text, width, font, most = 80) {
  return cut(text, (shown) => widthOf(shown, font) <= width, most);
}

/**
 * The text from the word in which it differs from its rivals, or from that very letter, after as much of its start as fits.
 * @param {string} text
 * @param {string[]} rivals
 * @param {(text: string) => boolean} fits
 */
function atDifference(text, rivals, fits) {
  const letters = [...text];
  const partings = rivals.map((rival) => {
    const theirs = [...rival];
    const k = letters.findIndex((letter, n) => letter !== theirs[n]);
    return k < 0 ? letters.length - 1 : k;
  });
  const [first, last] = [Math.min(...partings), Math.max(...partings)];
  const wordStart = letters.slice(0, first).findLastIndex((letter) => /[\s_]/.test(letter)) + 1;
  const wordEnd = letters.findIndex((letter, k) => k > last && /[\s_]/.test(letter));
  /** @type {(head: number, from: number, to: number) => string} */
  const piece = (head, from, to) =>
    `${letters.slice(0, head).join("")}${head < from ? "…" : ""}${letters.slice(from, to).join("")}${to < letters.length ? "…" : ""}`;
  const end = wordEnd < 0 ? letters.length : wordEnd;
  for (const [from, to] of [
    [wordStart, letters.length],
    [wordStart, end],
    [wordStart, last + 1],
    [first, last + 1],
  ]) {
    if (!fits(piece(0, from, to))) continue;
    let head = 0;
    while (head < from && fits(piece(head + 1, from, to))) head++;
    return piece(head, from, to);
  }
  return cut(text, fits);
}

/**
 * Each text cut until it `fits`. If that makes different ones alike they are cut elsewhere, or at last numbered.
 * @param {string[]} texts
 * @param {(text: string, k: number) => boolean} fits
 */
export function toldApart(texts, fits) {
  let shown = texts.map((text, k) => cut(text, (short) => fits(short, k)));
  const rivals = (/** @type {number} */ k) =>
    shown[k] === texts[k] ? [] : texts.filter((text, n) => shown[n] === shown[k] && text !== texts[k]);
  shown = texts.map((text, k) =>
    rivals(k).length ? atDifference(text, rivals(k), (short) => fits(short, k)) : shown[k],
  );
  return texts.map((text, k) =>
    rivals(k).length ? `${cut(text, (short) => fits(`${short} ${k + 1}`, k))} ${k + 1}` : shown[k],
  );
}

/**
 * @param {string[]} texts
 * @param {number | number[]} widths
 * @param {string} font
 */
export function allFitted(texts, widths, font) {
  return toldApart(texts, (text, k) => widthOf(text, font) <= (Array.isArray(widths) ? widths[k] : widths));
}
