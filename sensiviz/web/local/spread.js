/** A change as the `Spread` that the canvas reads, as in explorer/change.py. */

import { NEGLIGIBLE, TOO_SMALL_TO_WRITE } from "../base/format.js";
import { largest, moved } from "../flows/change.js";
import { choices } from "./choices.js";
import { titlesOf } from "./evidence.js";
import { Routes, turns } from "./routes.js";
import { Trails } from "./trails.js";

/** @typedef {import("./beliefs.js").Beliefs} Beliefs */
/** @typedef {import("./waves.js").Flow} Flow */
/** @typedef {import("../base/types.js").Blockers} Blockers */

/**
 * It tells all of the cards and the largest mover, and of other nodes only what lies on their routes.
 * @param {Beliefs} before
 * @param {Beliefs} after
 * @param {number[]} cards
 * @returns {import("../base/types.js").Spread}
 */
export function spread(before, after, cards) {
  const [{ nodes }, routes] = [after.model, new Routes(before, after)];
  const { sources, changes } = routes;
  const sizes = changes.map((change) => Math.max(...change.map(Math.abs)));
  const movers = [...nodes.keys()]
    .filter((v) => sizes[v] > NEGLIGIBLE && !sources.includes(v) && nodes[v].role === "chance")
    .sort((a, b) => Math.round(1e11 * sizes[b]) - Math.round(1e11 * sizes[a]));
  const told = new Set([...cards, ...movers.slice(0, 1)]);

  /** @type {Set<Flow | null>} */
  const wanted = new Set();
  for (const flow of routes.flows.toReversed())
    if (wanted.has(flow) || told.has(flow.to)) wanted.add(flow).add(flow.previous);
  const flows = routes.flows.filter((flow) => wanted.has(flow));
  const named = [...new Set([...told, ...sources, ...flows.flatMap(({ from, to }) => [from, to])])];
  const places = new Map(named.map((v, k) => [v, k]));
  const number = (/** @type {number} */ v) => places.get(v) ?? -1;
  const waysIn = nodes.map(() => 0);
  for (const { to, change } of flows) waysIn[to] += Number(moved(change) > NEGLIGIBLE);

  const piece = (/** @type {Beliefs} */ side, /** @type {number} */ v) => {
    const found = side.evidence.get(v);
    return found ? { kind: found.kind, states: titlesOf(nodes[v], found.states) } : null;
  };
  return {
    nodes: named.map((v) => ({
      name: nodes[v].name,
      label: nodes[v].label,
      states: nodes[v].titles,
      role: nodes[v].role,
      scale: nodes[v].scale,
      before: before.marginals[v],
      after: after.marginals[v],
      was: piece(before, v),
      now: piece(after, v),
      edited: routes.edited.includes(v),
      together: routes.together.get(v) ?? null,
    })),
    told: told.size,
    sources: sources.map(number),
    movers: movers.filter((v) => told.has(v)).map(number),
    elsewhere: movers
      .filter((v) => !told.has(v) && sizes[v] >= TOO_SMALL_TO_WRITE)
      .map((v) => {
        const [{ name, label, titles }, k] = [nodes[v], largest(changes[v].map(Math.abs))];
        return { name, text: `${label} = ${titles[k]}`, change: changes[v][k], p: after.marginals[v][k] };
      }),
    flows: flows.map((flow) => {
      const { along, change, wave, to } = flow;
      const size = told.has(to) ? moved(change) : 0;
      const product =
        size > NEGLIGIBLE &&
        [flow.from, to].every((v) => nodes[v].role === "chance") &&
        waysIn[to] === 1 &&
        number(to) < cards.length
          ? routes.product(flow)
          : null;
      return {
        ...{ from: number(flow.from), to: number(to), along, change, wave },
        previous: flow.previous && flows.indexOf(flow.previous),
        product: product && { ...product, source: number(product.source) },
        rivalry: turns(flow) && size >= TOO_SMALL_TO_WRITE ? routes.rivalry(flow) : null,
      };
    }),
    choices: [before, after].map(choices),
    ...outOfReach(before, after, routes, cards),
  };
}

/**
 * @param {Beliefs} before
 * @param {Beliefs} after
 * @param {Routes} routes
 * @param {number[]} cards
 */
function outOfReach(before, after, { sources, kept }, cards) {
  const { model } = after;
  const seen = sources.filter((v) => before.pieces.has(v) || after.pieces.has(v));
  const cut = { has: (/** @type {number} */ v) => before.cut.has(v) && after.cut.has(v) };
  const trails = Trails.within(
    model,
    kept,
    cut,
    seen,
    sources.filter((v) => !seen.includes(v)),
  );
  const separated = new Map([...trails.separated()].filter(([v]) => model.nodes[v].role !== "decision"));
  const some = (/** @type {number[]} */ all) => ({
    labels: all.slice(0, 3).map((v) => model.nodes[v].label),
    count: all.length,
  });
  /** @type {(v: number) => Blockers["kind"]} */
  const kindOf = (v) =>
    sources.includes(v) && (before.cut.has(v) || after.cut.has(v))
      ? "forced"
      : trails.fixed.has(v)
        ? "observed"
        : "effect";
  const described = (/** @type {Iterable<number>} */ rim) => {
    const all = [...new Set(rim)].sort((a, b) => a - b);
    return [...new Set(all.map(kindOf))].map((kind) => ({
      kind,
      ...some(all.filter((v) => kindOf(v) === kind)),
    }));
  };
  const rims = new Map([...new Set(separated.values())].map((rim) => [rim, described(rim)]));
  return {
    separated: cards.flatMap((v, k) => {
      const blockers = rims.get(separated.get(v) ?? new Set());
      return blockers ? [/** @type {[number, Blockers[]]} */ ([k, blockers])] : [];
    }),
    unreached: {
      ...some([...separated.keys()]),
      blockers: described([...rims.keys()].flatMap((rim) => [...rim])),
    },
    isCut: before.cut.size + after.cut.size > 0,
    hasOthers: model.nodes.some((_, v) => !sources.includes(v) && !trails.fixed.has(v)),
  };
}
