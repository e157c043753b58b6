/** Put flows in order, as in analysis/flows/waves.py: each leaves once the larger ones that feed it have landed. */

import { NEGLIGIBLE, WORTH_TELLING } from "../base/format.js";
import { moved, sum } from "../flows/change.js";

/** @typedef {{from: number, to: number, along: boolean, change: number[], news: number}} Way */
/** @typedef {Way & {wave: number, previous: Flow | null}} Flow */

const [WORTH_WAITING_FOR, MOST_TO_WAIT_FOR] = [0.25, 3];

/**
 * The flows by wave, and within one the largest first.
 * @param {Way[]} all
 * @param {string[]} names They settle ties.
 * @param {number[]} sources
 * @param {Set<number>} informed News can turn at these.
 */
export function inWaves(all, names, sources, informed) {
  const byName = (/** @type {number} */ a, /** @type {number} */ b) =>
    a === b ? 0 : names[a] < names[b] ? -1 : 1;
  const ways = all.toSorted(
    (a, b) =>
      Math.round(1e11 * b.news) - Math.round(1e11 * a.news) || byName(a.from, b.from) || byName(a.to, b.to),
  );
  // From here on a way goes by its rank.
  /** @type {number[][][]} */
  const [into, fed] = [names.map(() => []), ways.map(() => [])];
  for (const [w, { to }] of ways.entries()) into[to].push(w);
  const feeders = ways.map(({ from, to, along }) =>
    (sources.includes(from) ? [] : into[from]).filter(
      (f) => ways[f].from !== to && (along || informed.has(from) || !ways[f].along),
    ),
  );
  const awaited = feeders.map((some) =>
    some
      .slice(0, MOST_TO_WAIT_FOR)
      .filter((f) => ways[f].news > Math.max(WORTH_WAITING_FOR * ways[some[0]].news, NEGLIGIBLE)),
  );
  for (const [w, some] of feeders.entries()) for (const f of some) fed[f].push(w);

  // Flows round a loop may wait for each other. Then the one goes that misses least of its news.
  const queue = new Map(ways.flatMap(({ from }, w) => (sources.includes(from) ? [[w, 0]] : [])));
  /** @type {Map<number, Flow>} */
  const flows = new Map();
  const landed = (/** @type {number[]} */ some) => some.flatMap((f) => flows.get(f) ?? []);
  const news = (/** @type {number[]} */ some) => sum(some.map((f) => ways[f].news));
  while (queue.size) {
    const [w] = [...queue].reduce((best, other) =>
      (other[1] - best[1] || other[0] - best[0]) < 0 ? other : best,
    );
    queue.delete(w);
    const way = ways[w];
    const fedBy = landed(feeders[w]);
    const previous = fedBy.find((flow) => !comesBy(flow, way.to)) ?? fedBy[0] ?? null;
    let wave = previous ? 1 + Math.max(previous.wave, ...landed(awaited[w]).map((flow) => flow.wave)) : 1;
    const opposed = landed(into[way.to]).filter(({ change }) => areOpposed(change, way.change));
    while (opposed.some((flow) => flow.wave === wave)) wave++;
    flows.set(w, { ...way, wave, previous });
    for (const onward of fed[w].filter((f) => !flows.has(f))) {
      const missing = news(awaited[onward].filter((f) => !flows.has(f)));
      queue.set(onward, missing && Math.round((1e9 * missing) / news(awaited[onward])));
    }
  }

  /** @type {Set<Flow | null | undefined>} */
  const kept = new Set();
  for (const [w, flow] of [...flows].reverse()) {
    const isAwaited = fed[w].some((onward) => awaited[onward].includes(w) && kept.has(flows.get(onward)));
    if (kept.has(flow) || isAwaited || moved(flow.change) > NEGLIGIBLE) kept.add(flow).add(flow.previous);
  }
  return landed([...ways.keys()])
    .filter((flow) => kept.has(flow))
    .sort((a, b) => a.wave - b.wave);
}

/**
 * @param {Flow | null} flow
 * @param {number} v
 */
function comesBy(flow, v) {
  while (flow && flow.from !== v) flow = flow.previous;
  return flow !== null;
}

/**
 * @param {number[]} first
 * @param {number[]} second
 */
function areOpposed(first, second) {
  const agreement = sum(first.map((part, k) => part * second[k]));
  return agreement < -NEGLIGIBLE && Math.min(moved(first), moved(second)) > WORTH_TELLING;
}
