/** Tables as spreadsheets copy them. */

import { forField, typed } from "../base/typed.js";
import { sum } from "../flows/change.js";

/** @param {string} cell */
function isNumber(cell) {
  return typed(cell.replace(/^\s*[-−]/, "")) !== null; // a negative one is no label, and is refused later
}

/** @param {string} text */
function split(text) {
  const lines = text.split(/\r\n?|\n/).filter((line) => line.trim());
  // "90,10" could be ninety and a tenth, but not if every line makes exactly 100.
  const byCommas = lines.every((line) => /^[\d,]+$/.test(line) && sum(line.split(",").map(Number)) === 100);
  return lines.map((line) => {
    if (/[\t;]/.test(line)) return line.trimEnd().split(/[\t;]/);
    const words = line.trim().replace(/\s+%/g, "%").split(/,?\s+/);
    return byCommas || (words.length === 1 && /[^\d,].*,|,.*[,.]/.test(line)) ? line.split(",") : words;
  });
}

/**
 * The cells, without the labels above and to the left of them.
 * @param {string} text
 * @param {string[]} states The grid's columns.
 * @param {string[][]} keys The labels of its rows, from the first that is pasted into.
 */
export function pasted(text, states, keys) {
  let rows = split(text).filter((cells) => cells.some(isNumber));
  // Labels that are themselves numbers are known by being the grid's own.
  if (rows.length > 1 && String(rows[0].slice(-states.length)) === String(states)) rows = rows.slice(1);
  const causes = keys[0].length;
  const keyed =
    causes > 0 &&
    rows.every(
      (row, r) =>
        row.length > causes &&
        String(row.slice(0, causes)) === String(keys[r]).replace(/[\u2068\u2069]/g, ""),
    );
  const labels = keyed ? causes : Math.min(...rows.map((cells) => cells.findIndex(isNumber)));
  const cells = rows.map((row) => row.slice(labels));
  if (cells.every((row) => row.length === states.length)) return cells; // each row's sum will tell its unit
  // Part of a table is in shares of 1 only if nothing in it is above 1.
  const inPercent = cells.flat().some((cell) => (typed(cell)?.value ?? 0) > 1 || cell.includes("%"));
  return cells.map((row) =>
    row.map((cell) => {
      const number = typed(cell);
      return number ? forField(number.value / (inPercent ? 100 : 1), 15) : cell;
    }),
  );
}
