/** A change in a few plain sentences: what moved most, by which routes, and what was blocked. It needs no page. */

import { addsUp, listed, movement, NEGLIGIBLE, points, SLIGHT, WORTH_TELLING } from "../base/format.js";
import { turn, worth } from "../choices/verdict.js";
import { largest, moved, sum } from "./change.js";

/** @typedef {import("./change.js").Change} Change */
/** @typedef {import("../base/types.js").Blockers} Blockers */
/** @typedef {import("../base/types.js").Flow} Flow */

const MOST_SENTENCES = 4;
const MOST_ROUTES = 3;

/**
 * The first sentence can stand alone.
 * @param {Change} change
 * @returns {string[]}
 */
export function story(change) {
  const { choices, movers } = change.spread;
  const [turned, value] = [turn(choices), worth(choices)];
  if (!value) return ofChances(change, cause(change));
  const first = turned
    ? [`${cause(change)} ${turned}.`, `The expected utility ${value}.`]
    : [
        `After ${cause(change)
          .replace(/^./, (letter) => letter.toLowerCase())
          .replace(/,?$/, ",")} the expected utility ${value}.`,
      ];
  return [...first, ...(movers.length ? ofChances(change, "The change") : [])].slice(0, MOST_SENTENCES);
}

/**
 * @param {Change} change
 * @param {string} subject
 * @returns {string[]}
 */
function ofChances(change, subject) {
  const [top] = change.spread.movers;
  if (top === undefined) return [`${subject} moved no other node.`, whyNothing(change)];
  const { label, states } = change.nodes[top];
  const state = largest(change.changes[top].map(Math.abs));
  const first = `${subject} moved ${label} most: “${states[state]}” ${move(change, top, state)}.`;
  if (!change.spread.flows) return [first];

  // A flow on a cut arrow needs its explanation more than any other meeting of routes does.
  const cutting = overCut(change);
  const meeting = cutting ? undefined : mainMeeting(change, top);
  const way = routes(change, top, true);
  const others = [
    way,
    meeting !== undefined && routes(change, meeting),
    betweenCauses(change, meeting === undefined ? [top] : [top, meeting]),
    cutting && !way?.startsWith(cutting) && cutting,
    blocked(change),
  ];
  return [first, ...others.filter((sentence) => typeof sentence === "string")].slice(0, MOST_SENTENCES);
}

/**
 * What was done, to begin a sentence.
 * @param {Change} change
 */
export function cause({ nodes, spread }) {
  // A new policy is no cause: it follows from the rest.
  const sources = spread.sources
    .map((k) => nodes[k])
    .filter(({ role, was, now }) => role !== "decision" || was?.states[0] !== now?.states[0]);
  const edited = sources.filter((node) => node.edited && node.role !== "decision").map(({ label }) => label);
  if (edited.length === sources.length)
    return `The new ${edited.length > 1 ? "tables" : "table"} of ${listed(edited, 3)}`;
  if (edited.length) return "The edit";
  if (sources.length > 1) {
    const [made, gone] = [sources.some(({ now }) => now), sources.some(({ was }) => was)];
    return `${!made ? "Retracting" : gone ? "Changing" : "Adding"} ${sources.length.toLocaleString("en")} findings`;
  }
  const [{ label, was, now, role }] = sources;
  if (role === "decision") return now ? `Choosing “${now.states[0]}” for ${label}` : `Reopening ${label}`;
  if (!now) {
    const finding = `${label} = ${was?.states[0]}`;
    if (was?.kind === "intervene") return `Retracting do(${finding})`;
    return was?.kind === "observe" ? `Retracting ${finding}` : `Retracting the evidence on ${label}`;
  }
  const states = listed(now.states);
  if (was?.kind === "observe" && now.kind === "observe")
    return `Switching ${label} from ${was.states[0]} to ${states}`;
  const deed = {
    observe: `Observing ${label} = ${states}`,
    intervene: `Forcing ${label} = ${states}`,
    exclude: `Ruling out ${label} = ${states}`,
    weigh: `The likelihood on ${label}`,
    shift: `Setting the probabilities of ${label}`,
  }[now.kind];
  if (!was) return deed;
  const same = was.states[0] === now.states[0] && ["observe", "intervene"].includes(now.kind);
  const old = same ? "it" : `${label} = ${was.states[0]}`;
  if (was.kind === "observe") return `${deed}, instead of observing ${old},`;
  return `${deed}, instead of ${was.kind === "intervene" ? `forcing ${old}` : "its earlier evidence"},`;
}

/**
 * How a node's change came, or null if no arrow brought it any.
 * @param {Change} change
 * @param {number} k
 * @param {boolean} named Whether the sentence before has just named the node.
 */
export function routes(change, k, named = false) {
  const parts = change.mainParts(k);
  const { label, states } = change.nodes[k];
  if (!parts.length || change.spread.sources.includes(k)) return null;
  if (parts.length === 1) return oneRoute(change, parts[0], named ? "got there" : `reached ${label}`);

  const amounts = parts.map((flow) => change.amount(flow));
  const pulls = amounts.some((amount) => amount * amounts[0] < 0);
  const where = named ? "there" : `at ${label}`;
  if (change.actTogether(k)) {
    const senders = listed(parts.map((flow) => change.nodes[flow.from].label));
    return `The routes from ${senders} act together ${where}, so its change cannot be split cleanly between them.`;
  }
  const state = change.states[k];
  const total = change.changes[k][state];
  const each = parts
    .slice(0, MOST_ROUTES)
    .map((flow, n) => `${points(amounts[n])}${n ? "" : " points"} from ${change.nodes[flow.from].label}`);
  const rest = total - sum(amounts.slice(0, MOST_ROUTES));
  const hasRest = Math.abs(rest) >= WORTH_TELLING;
  if (hasRest) each.push(`${points(rest)} from elsewhere`);
  const count = parts.length === 2 && !hasRest ? "Two routes" : "Routes";
  const verb = Math.abs(total) < NEGLIGIBLE ? "cancel" : pulls ? "pull against each other" : "add up";
  const isExact = addsUp(
    [...amounts.slice(0, MOST_ROUTES), ...(hasRest ? [rest] : [])].map(points),
    points(total),
  );
  const result = `${named || verb === "cancel" ? "" : `, ${points(total)} in all`}${isExact ? "" : ", before rounding"}`;
  return `${count} ${verb} ${where}: “${states[state]}” gets ${listed(each)}${result}.`;
}

/**
 * What keeps a change from a d-separated node, to follow "because".
 * @param {Change} change
 * @param {Blockers[]} blockers
 * @returns {string}
 */
export function whySeparated(change, blockers) {
  if (!blockers.length)
    return `no path leads there${change.spread.isCut ? " once the arrows into a forced node are cut" : ""}`;
  const [forced, edited, seen, unseen] = ["forced", "edited", "observed", "effect"].map((wanted) =>
    blockers.find(({ kind }) => kind === wanted),
  );
  const own = forced ?? edited;
  if (own) {
    const rest = blockers.filter((some) => some !== own);
    const others = rest.length ? `, and ${whySeparated(change, rest)}` : "";
    const deed = forced ? `forcing ${few(own)}` : `with no finding at or below it, the table of ${few(own)}`;
    return `${deed} says nothing about ${own.count > 1 ? "their" : "its"} causes${others}`;
  }
  if (sum(blockers.map(({ count }) => count)) > 3) {
    const kinds = [
      seen && `an observed node, such as ${seen.labels[0]}`,
      unseen && `an unobserved common effect, such as ${unseen.labels[0]}`,
    ];
    return `every way there is blocked by ${kinds.filter(Boolean).join(", or ")}`;
  }
  const reasons = [
    seen && `${few(seen)} ${seen.count > 1 ? "are observed and block" : "is observed and blocks"} the way`,
    unseen &&
      `${few(unseen)} ${unseen.count > 1 ? "are common effects that are" : "is a common effect that is"} not observed`,
  ];
  return reasons.filter(Boolean).join(", and ");
}

/** @param {import("../base/types.js").Some} some */
function few({ labels, count }) {
  return listed(labels, 3, count);
}

/**
 * @param {Change} change
 * @param {number} k
 * @param {number} state
 */
function move({ nodes }, k, state) {
  return movement(nodes[k].before[state], nodes[k].after[state]);
}

/**
 * @param {Change} change
 * @param {Flow} flow
 * @param {string} arrived
 */
function oneRoute(change, flow, arrived) {
  const route = change.route(flow);
  const label = (/** @type {number} */ k) => change.nodes[k].label;
  const via = route.slice(1).map(({ from }) => label(from));
  const mostly =
    Math.abs(change.changes[flow.to][change.states[flow.to]] - change.amount(flow)) >= WORTH_TELLING;
  const origin = change.spread.sources.length > 1 ? ` from ${label(route[0].from)}` : "";
  const direct = mostly ? ` mostly from ${label(flow.from)}` : ` directly${origin}`;
  const path = via.length ? `${mostly ? " mostly" : ""}${origin} through ${listed(via)}` : direct;
  const together = change.actTogether(flow.to) ? " Other routes act together with that one." : "";
  if (change.overCut(route[0]))
    return `${cutText(change, route[0])}${via.length ? ` That ${arrived}${path}.` : ""}${together}`;

  const arrows = route.length > 1 ? "the arrows" : "the arrow";
  const bends = route.filter((step, n) => n && step.along !== route[n - 1].along).length;
  const ways = route[0].along
    ? [`along ${arrows}, from cause to effect`, "first along the arrows, then against"]
    : [`against ${arrows}, from effect to cause`, "first against the arrows, then along"];
  return `The change ${arrived}${path}, ${ways[bends] ?? "both along the arrows and against them"}.${together}`;
}

/**
 * The other node whose second route matters most. One that pulls the other way matters more.
 * @param {Change} change
 * @param {number} top
 */
function mainMeeting(change, top) {
  const weights = change.nodes.slice(0, change.spread.told).map(({ role }, k) => {
    if (k === top || role !== "chance" || change.spread.sources.includes(k)) return 0;
    const [first, ...others] = change.mainParts(k).map((flow) => change.amount(flow));
    const seen = others.filter((amount) => Math.abs(amount) >= SLIGHT);
    const size = Math.max(0, ...seen.map((amount) => Math.abs(amount) * (amount * first < 0 ? 4 : 1)));
    return change.actTogether(k) ? size / 4 : size;
  });
  return Math.max(...weights) > 0 ? largest(weights) : undefined;
}

/**
 * What passed from one cause of a known effect to another, if anything worth telling did.
 * @param {Change} change
 * @param {number[]} told The nodes whose figures have been given, the largest mover first.
 */
function betweenCauses(change, told) {
  const least = Math.max(WORTH_TELLING, Math.min(SLIGHT, moved(change.changes[told[0]]) / 20));
  const turns = change.flows
    .filter(
      (flow) =>
        flow.rivalry && moved(flow.rivalry.brought) >= Math.max(WORTH_TELLING, moved(flow.change) / 2),
    )
    .filter((flow) => change.nodes[flow.to].role === "chance")
    .filter((flow) => change.mainParts(flow.to).includes(flow) && moved(flow.change) >= least)
    .sort((a, b) => moved(b.change) - moved(a.change));
  // A lesser flow that explains away is told only if it is of the same order as the largest.
  const rivals = turns.filter((flow) => moved(flow.change) >= moved(turns[0].change) / 4);
  const explained = rivals.map((flow) => explainedAway(change, flow, told)).find(Boolean);
  if (explained || !turns.length) return explained;
  const [{ from, to }] = turns;
  const [effect, rival, cause] = [from, change.previous(turns[0])?.from ?? from, to].map(
    (k) => change.nodes[k].label,
  );
  const share = isMost(change, turns[0])
    ? ""
    : ` That is a lesser route there, of ${points(change.amount(turns[0]))} points.`;
  return `What is known of ${effect} links its causes, so news passed from ${rival} to ${cause}.${share}`;
}

/**
 * Whether no other flow into its receiver is larger.
 * @param {Change} change
 * @param {Flow} flow
 */
function isMost(change, flow) {
  return change.parts(flow.to)[0] === flow;
}

/**
 * A known effect spoke for a state of each of two causes. The rival's has risen, and so this one's has fallen.
 * @param {Change} change
 * @param {Flow} flow
 * @param {number[]} told
 */
function explainedAway(change, flow, told) {
  const { nodes, changes, spread } = change;
  const rival = change.previous(flow)?.from;
  if (!flow.rivalry || rival === undefined || spread.sources.length > 1 || !nodes[spread.sources[0]].now)
    return null;
  const { brought, support, rival_support } = flow.rivalry;
  const [mine, theirs] = [support, rival_support].map(largest);
  const fell = [flow.change, brought, changes[flow.to]].every((part) => part[mine] <= -WORTH_TELLING);
  if (!fell || Math.min(support[mine], rival_support[theirs], changes[rival][theirs]) <= NEGLIGIBLE)
    return null;

  const text = (/** @type {number} */ k, /** @type {number} */ state) =>
    `${nodes[k].label} = ${nodes[k].states[state]}`;
  const { label, now } = nodes[flow.from];
  const known = now?.kind === "observe" ? `${label} = ${now.states[0]}` : `what is known of ${label}`;
  const isTold = told.includes(flow.to);
  const alone = change.mainParts(flow.to).length === 1;
  const what =
    (isTold && isMost(change, flow)) || alone
      ? "is explained away"
      : `is explained away by ${points(-flow.change[mine]).slice(1)} points`;
  const figures = isTold || !alone ? "" : ` ${move(change, flow.to, mine)}: it`;
  return `${text(flow.to, mine)}${figures} ${what}, as ${text(rival, theirs)} now accounts better for ${known}.`;
}

/** @param {Change} change */
function overCut(change) {
  const flows = change.flows.filter((flow) => change.overCut(flow) && moved(flow.change) >= WORTH_TELLING);
  return flows.length ? cutText(change, flows[largest(flows.map((flow) => moved(flow.change)))]) : null;
}

/**
 * @param {Change} change
 * @param {Flow} flow One that is `overCut`.
 */
export function cutText(change, flow) {
  const [child, parent] = [flow.from, flow.to].map((k) => change.nodes[k].label);
  return change.overCut(flow) === "withdrawn"
    ? `Cutting the arrow into ${child} withdrew the news that had gone up it to ${parent}.`
    : `The arrow into ${child} is no longer cut, so news goes up it to ${parent}.`;
}

/** @param {Change} change */
function blocked(change) {
  const { unreached } = change.spread;
  if (!unreached.count) return null;
  return `The change could not reach ${few(unreached)}, because ${whySeparated(change, unreached.blockers)}.`;
}

/** @param {Change} change */
function whyNothing(change) {
  const { sources, hasOthers } = change.spread;
  if (sources.some((k) => moved(change.changes[k]) > NEGLIGIBLE)) {
    if (!hasOthers) return "Every node has evidence of its own, or had.";
    const apart = new Set(change.spread.separated.map(([k]) => k));
    const certain = change.nodes
      .filter(
        ({ before, now, was }, k) => !now && !was && !apart.has(k) && before.filter(Boolean).length === 1,
      )
      .map(({ label }) => label);
    const sure =
      certain.length && `${listed(certain, 3)} ${certain.length > 1 ? "were" : "was"} certain already.`;
    const reasons = [sure, blocked(change)].filter(Boolean).join(" ");
    return reasons || "The way is open, but with these numbers it makes no difference to any one of them.";
  }
  const pieces = sources.flatMap((k) => [change.nodes[k].was ?? [], change.nodes[k].now ?? []].flat());
  const fixed = pieces.length && pieces.every(({ kind }) => kind === "observe" || kind === "intervene");
  return fixed && !sources.some((k) => change.nodes[k].edited)
    ? "It was certain either way."
    : "It told nothing new.";
}
