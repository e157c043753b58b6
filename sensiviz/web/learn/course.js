/** The way through a lesson: predict, act, and then read why. It needs no page, and a host only keeps the place. */

import { NEGLIGIBLE, percent } from "../base/format.js";
import { areSame, KINDS } from "../canvas/kinds.js";

/** @typedef {import("../base/types.js").LearnAction} LearnAction */
/** @typedef {import("../base/types.js").LearnUpdate} LearnUpdate */
/** @typedef {import("../base/types.js").Place} Place */
/** @typedef {import("../base/types.js").Script} Script */

const GIVES_EVIDENCE = [...Object.keys(KINDS), "retract", "clear"];
/** A dragged bar need not land on the very point. */
const NEAR_ENOUGH = 0.03;

/**
 * What to send the host for something that the student did.
 * @param {LearnUpdate} update
 * @param {LearnAction} action
 * @returns {LearnAction}
 */
export function turn({ outline, place, script }, action) {
  if (!place) return action;
  const { step, phase } = place;
  /** @type {(changes: Partial<Place>) => LearnAction} */
  const go = (changes) => ({ type: "go", place: { ...place, ...changes } });
  const begin = (/** @type {number} */ number, more = {}) =>
    go({ step: Math.max(number, 1), phase: "predict", prediction: null, ...more });
  // A quiz acts by itself.
  const onward = phase === "predict" && outline.seed === null ? "act" : "explain";
  const isDone = phase === "explain" || phase === "end";

  if (action.type === "again") return begin(1, { marks: [], answers: [] });
  if (action.type === "back") return begin(phase === "predict" ? step - 1 : step);
  if (action.type === "forward") {
    if (!isDone) return go({ phase: onward });
    return step < outline.steps ? begin(step + 1) : go({ phase: "end" });
  }
  if (action.type === "predict") {
    if (phase !== "predict" || script.number !== step) return go({});
    const marks = Array.from({ length: outline.steps }, (_, k) => place.marks[k] ?? null);
    marks[step - 1] ??= isRight(script, action.answer);
    const answers = marks.map((_, k) => place.answers[k] ?? null);
    answers[step - 1] ??= [script.ask, inWords(script, action.answer)];
    return go({ phase: onward, prediction: action.answer, marks, answers });
  }
  if (isDone || !GIVES_EVIDENCE.includes(action.type)) return action;
  if (phase === "predict") return { type: "say", text: "Make your prediction first." };
  if (isAskedFor(script, action)) return go({ phase: "explain" });
  return { type: "say", text: `This step asks you to ${script.deed}. Afterwards you can try anything.` };
}

/**
 * Null on the shelf.
 * @param {LearnUpdate} update
 * @returns {import("../base/types.js").Stage | null}
 */
export function stageOf({ outline, next, place, script, frame }) {
  if (!place) return null;
  const { phase } = place;
  const { question, watched, watchedTitle, node } = script;
  const strayed = (phase === "explain" || phase === "end") && !areSame(frame.findings, script.end);
  const isTold = phase === "explain" && !strayed;
  return {
    ...outline,
    ...{ next, phase, question, watched, watchedTitle, node, strayed },
    step: place.step - 1,
    state: script.click,
    trail: isTold ? script.trail : null,
    paper: (phase !== "end" && script.papers?.[Number(isTold)]) || null,
    ...words(script, place, outline.seed === null ? "prediction" : "answer"),
  };
}

/**
 * @param {Script} script
 * @param {Place} place
 * @param {string} noun
 */
function words(script, { phase, prediction, marks }, noun) {
  if (phase === "predict") return { lead: script.say, prompt: script.ask, choices: script.choices };
  if (phase === "end") {
    const [made, right] = [marks.filter((mark) => mark !== null).length, marks.filter(Boolean).length];
    const score = ` You got ${right} right, of ${made} ${noun}${made === 1 ? "" : "s"}.`;
    return { prompt: `That is the end.${made ? score : ""}` };
  }
  const said = prediction === null ? "" : inWords(script, prediction);
  if (phase === "act") {
    const lead = said ? `Your prediction for ${script.watchedText}: ${said}.` : "";
    return { lead, prompt: `Now ${script.deed}.`, detail: script.how };
  }
  const told = { prompt: script.result, detail: script.detail };
  if (prediction === null) return told;
  const right = isRight(script, prediction);
  const choice = right ? `Right: “${said}”.` : `Not this time. You said “${said}”.`;
  const guess = `${right ? "Close enough" : "Not this time"}. You said ${said}, and it is ${percent(Number(script.answer))}.`;
  const text = typeof prediction === "number" ? guess : choice;
  return { ...told, verdict: { right, text } };
}

/**
 * @param {Script} script
 * @param {string | number} prediction
 */
function inWords({ choices }, prediction) {
  return typeof prediction === "number" ? percent(prediction) : choices[prediction].toLowerCase();
}

/**
 * The first tries as CSV, in which a spreadsheet takes no text for a formula.
 * @param {LearnUpdate} update
 */
export function answerSheet({ outline, place }) {
  const rows = Array.from({ length: outline.steps }, (_, k) => {
    const [[question, answer], mark] = [place?.answers[k] ?? ["", ""], place?.marks[k] ?? null];
    return [
      outline.title,
      outline.seed ?? "",
      String(k + 1),
      question,
      answer,
      mark === null ? "skipped" : mark ? "right" : "wrong",
    ];
  });
  const cell = (/** @type {string} */ text) =>
    `"${text.replace(/^ *[=+\-@\t\r\n]/, "'$&").replaceAll('"', '""')}"`;
  const all = [["lesson", "seed", "step", "question", "first answer", "result"], ...rows];
  return `\ufeff${all.map((row) => `${row.map(cell).join(",")}\r\n`).join("")}`;
}

/**
 * @param {Script} script
 * @param {string | number} prediction
 */
function isRight({ answer, margin }, prediction) {
  return typeof answer === "number"
    ? Math.abs(Number(prediction) - answer) <= margin + NEGLIGIBLE
    : prediction === answer;
}

/**
 * Whether the student's change is the step's, or as good as.
 * @param {Script} script
 * @param {LearnAction} action
 */
function isAskedFor(script, action) {
  if (script.click !== null)
    return action.type === "observe" && action.node === script.node && action.state === script.click;
  const wanted = script.end.find((piece) => piece.node === script.node);
  if (!("node" in action) || action.node !== script.node || action.type !== (wanted?.kind ?? "retract"))
    return false;
  if (!wanted) return true;
  if (!("numbers" in action)) {
    const states = "states" in action ? action.states : "state" in action ? [action.state] : [];
    return JSON.stringify(states) === JSON.stringify(wanted.states);
  }
  if (action.type === "shift")
    return action.numbers.every((p, k) => Math.abs(p - wanted.wanted[k]) <= NEAR_ENOUGH);
  const [given, asked] = [action.numbers, wanted.likelihood].map((all) =>
    all.map((w) => w / Math.max(...all)),
  );
  return given.every((weight, k) => Math.abs(weight - asked[k]) <= 0.02 * asked[k]);
}
