/** The five kinds of evidence: the mark of each on a card, and what it means. */

/** @type {Record<import("../base/types.js").Kind, {mark: string, name: string, meaning: string}>} */
export const KINDS = {
  observe: { mark: "=", name: "Observe", meaning: "I have seen which state it is in." },
  exclude: { mark: "≠", name: "Rule out", meaning: "I know some states that it is not in." },
  weigh: { mark: "L", name: "Likelihood", meaning: "A clue: how likely would it be under each state?" },
  shift: { mark: "%", name: "Set probability", meaning: "Suppose that its probabilities were these." },
  intervene: { mark: "do", name: "Intervene", meaning: "I force it into a state, whatever its causes." },
};
