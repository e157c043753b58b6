/** Which of the desks in this browser a tab starts from, and which can go. It needs no page. */

/** @typedef {import("../base/types.js").Desk} Desk */

/**
 * One tab's desk. A tab writes only its own, which began as a copy of its `parent` at that one's `time`.
 * @typedef {{version: number, id: string, time: number, parent: {id: string, time: number} | null, desk: Desk}} Kept
 */

export const VERSION = 1;
const MOST = 30;
const MOST_COPIED = 8;
const DAY = 24 * 60 * 60 * 1000;

/**
 * @param {any} row
 * @returns {row is Kept}
 */
export function isSound(row) {
  const isRecord = (/** @type {any} */ record) => typeof record?.key === "string";
  const networks = row?.desk?.networks;
  return (
    row?.version === VERSION &&
    Number.isFinite(row.time) &&
    Array.isArray(networks) &&
    networks.every(isRecord)
  );
}

/**
 * What a desk holds, in words. Empty if it has nothing worth keeping.
 * @param {Desk} desk
 */
export function contents(desk) {
  return [...desk.networks, desk.cases, desk.lessons].flatMap((part) =>
    part?.about ? [String(part.about)] : [],
  );
}

/**
 * The parts of a desk that may have a file.
 * @param {Desk} desk
 */
export function holders(desk) {
  return desk.cases ? [...desk.networks, desk.cases] : desk.networks;
}

/** @param {Desk} desk */
export function filesOf(desk) {
  return holders(desk).flatMap(({ file }) => (file ? [file.id] : []));
}

/**
 * Those that have work of their own, newest first. A desk that has not changed since it was copied has none.
 * @param {Kept[]} rows
 */
export function distinct(rows) {
  const isCopied = (/** @type {Kept} */ row) =>
    rows.some(({ parent }) => parent?.id === row.id && parent.time === row.time);
  return rows.filter((row) => !isCopied(row)).sort((a, b) => b.time - a.time);
}

/**
 * A copied desk stays for a while, since its own tab may still be open, and be reloaded.
 * @param {Kept[]} rows
 * @param {number} now
 */
export function outworn(rows, now) {
  const own = distinct(rows);
  const [full, empty] = [true, false].map((wanted) =>
    own.filter(({ desk }) => contents(desk).length > 0 === wanted),
  );
  const others = [...rows.filter((row) => !own.includes(row)), ...empty].sort((a, b) => b.time - a.time);
  const gone = [...full.slice(MOST), ...others.filter((row, k) => k >= MOST_COPIED || now - row.time > DAY)];
  // A desk that loses its copy would seem to be distinct again.
  for (const { parent } of gone)
    gone.push(...others.filter((row) => row.id === parent?.id && !gone.includes(row)));
  return gone;
}
