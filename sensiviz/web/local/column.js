/** Every card on show, given each state of one node, as in explorer/columns.py. */

import { byOption, lines } from "./choices.js";
import { fixed, Refusal } from "./evidence.js";
import { Setting } from "./setting.js";
import { below } from "./solve.js";
import { Trails } from "./trails.js";

/**
 * New evidence on the source would replace what it has, so the column is taken without that.
 * @param {import("./beliefs.js").Beliefs} beliefs
 * @param {number} source
 * @param {number[]} cards
 * @returns {import("../base/types.js").Column}
 */
export function column(beliefs, source, cards) {
  const { model } = beliefs;
  const node = model.nodes[source];
  const none = { node: node.name, base: [], given: [], ways: [] };
  let base;
  try {
    base = beliefs.without(source);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return none; // the other findings depend on what was done here
  }
  const { evidence, cut, pieces, uncut, marginals } = base;
  const byCard = (/** @type {(number[][] | null)[]} */ byState) =>
    cards.map((v) => marginals[v].map((_, k) => byState.map((all) => all?.[v][k] ?? 0)));
  if (node.role === "decision")
    return {
      ...none,
      base: node.states.map(() => 1),
      given: byCard(byOption(base, source).map((each) => each.marginals)),
    };
  const isEarly = model.solving.decisions.some(
    (v) => !evidence.has(v) && below(model, v, evidence).has(source),
  );
  if (node.scale || isEarly) return none;

  const conditionals = node.states.map((state, k) => {
    const seen = new Map([...pieces, [source, fixed("observe", node, state)]]);
    return marginals[source][k] ? new Setting(model, cut, seen, uncut).marginals : null;
  });
  const ways = [...Trails.within(model, evidence, cut, [source]).entrances()]
    .flatMap(([v, senders]) =>
      senders.map((sender) => ({
        from: cards.indexOf(sender),
        to: cards.indexOf(v),
        alone: senders.length === 1,
      })),
    )
    .filter(({ from, to }) => from >= 0 && to >= 0);
  const plain = { ...none, base: marginals[source], given: byCard(conditionals), ways };
  if (model.nodes.every(({ role }) => role === "chance")) return plain;
  const { strategies, options } = lines(base, source, beliefs.marginals[source]);
  return {
    ...plain,
    options,
    strategies: strategies.map(({ values, given }) => ({ values, given: byCard(given) })),
  };
}
