/** The five kinds of evidence: the mark of each on a card, and what it means. */

/** @type {Record<import("../base/types.js").Kind, {mark: string, name: string, meaning: string}>} */
export const KINDS = {
  observe: { mark: "=", name: "Observe", meaning: "I have seen which state it is in." },
  exclude: { mark: "≠", name: "Rule out", meaning: "I know some states that it is not in." },
  weigh: { mark: "L", name: "Likelihood", meaning: "A clue: how likely would it be under each state?" },
  shift: { mark: "%", name: "Set probability", meaning: "Suppose that its probabilities were these." },
  intervene: { mark: "do", name: "Intervene", meaning: "I force it into a state, whatever its causes." },
};

/** @typedef {import("../base/types.js").Finding} Finding */

/**
 * @param {Finding | undefined} first
 * @param {Finding | undefined} second
 */
export function isSame(first, second) {
  const [mine, theirs] = [first, second].map(
    (piece) => piece && `${piece.kind} ${piece.likelihood} ${piece.wanted}`,
  );
  return mine === theirs;
}

/**
 * In any order.
 * @param {Finding[]} first
 * @param {Finding[]} second
 */
export function areSame(first, second) {
  const byNode = new Map(second.map((piece) => [piece.node, piece]));
  return first.length === second.length && first.every((piece) => isSame(piece, byNode.get(piece.node)));
}
