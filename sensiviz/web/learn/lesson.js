/** What stands beside the picture in a lesson: the step's words, and the student's answer. */

import { button } from "../base/controls.js";
import { fill, html, set, write } from "../base/dom.js";
import { unbroken } from "../base/format.js";
import { asUnderstood, probability } from "../base/typed.js";
import { findingChips } from "../canvas/findings.js";

/** @typedef {import("../base/types.js").Stage} Stage */

/**
 * Without a class they are the author's own, in whichever direction they were written.
 * @param {string} [text]
 */
function paragraphs(text, className = "") {
  return text
    ? text
        .split("\n")
        .map((part) =>
          html(
            "p",
            { class: className, dir: className ? null : "auto" },
            className ? unbroken(part) : new Text(unbroken(part)),
          ),
        )
    : [];
}

export class LessonPanel {
  #shown = "";

  /**
   * @param {(action: import("../base/types.js").LearnAction) => void} act
   * @param {HTMLElement} player
   * @param {(type: string) => boolean} can
   */
  constructor(act, player, can) {
    this.act = act;
    this.can = can;
    this.title = html("h2");
    this.summary = html("p", { class: "sv-quiet" });
    this.place = html("span", { class: "sv-quiet" });
    this.dots = html("span", { class: "sv-dots", "aria-hidden": true });
    this.known = html("ul", { class: "sv-findings", "aria-label": "Findings" });
    this.words = html("div", { class: "sv-words", tabindex: -1 });
    this.answers = html("div", { class: "sv-answers" });
    // The second half of a double click would land on the next phase's buttons.
    this.answers.addEventListener("click", (event) => event.detail > 1 && event.stopPropagation(), {
      capture: true,
    });
    this.story = html("div", { class: "sv-story sv-quiet" });
    this.change = html("section", {}, html("h3", {}, "What changed"), this.story, player);
    const heading = [
      can("close") && button("‹ All lessons", () => act({ type: "close" }), "sv-link"),
      this.title,
      this.summary,
      html("div", { class: "sv-place" }, this.place, this.dots),
    ];
    this.element = html(
      "aside",
      { class: "sv-panel sv-lesson", "aria-label": "The lesson" },
      html("section", {}, ...heading),
      html("section", {}, this.known, this.words, this.answers),
      this.change,
      can("export") &&
        html(
          "div",
          { class: "sv-downloads sv-last" },
          html("span", { class: "sv-quiet" }, "For a course site: one file that needs no server."),
          button("Download", () => act({ type: "export" })),
        ),
    );
  }

  /**
   * @param {Stage} stage
   * @param {import("../base/types.js").Finding[]} findings
   * @param {string[]} told What to say of the last change.
   * @param {string} owner Tells this opening of a lesson from any other.
   */
  show(stage, findings, told, owner) {
    const chips = findingChips(findings);
    fill(
      this.known,
      html("li", { class: "sv-quiet" }, chips.length ? "Findings:" : "No findings yet."),
      ...chips,
    );
    fill(this.story, ...told.map((sentence) => html("p", {}, sentence)));
    this.change.hidden = stage.phase !== "explain" && !stage.strayed;

    const key = JSON.stringify([owner, stage.step, stage.phase, stage.prompt, stage.detail]);
    if (key === this.#shown) return;
    this.#shown = key;
    const unit = stage.seed === null ? "Step" : `Seed ${stage.seed} · Question`;
    write(this.title, stage.title);
    write(this.summary, stage.summary);
    write(this.place, `${unit} ${stage.step + 1} of ${stage.steps}`);
    const done = stage.phase === "end" ? stage.steps : stage.step;
    fill(
      this.dots,
      ...Array.from({ length: stage.steps }, (_, k) => html("i", { "data-at": Math.sign(k - done) })),
    );
    const { verdict } = stage;
    fill(
      this.words,
      verdict && html("p", { class: "sv-verdict", "data-right": verdict.right }, verdict.text),
      ...paragraphs(stage.lead),
      ...paragraphs(stage.prompt, "sv-prompt"),
      ...paragraphs(stage.detail),
    );
    fill(this.answers, ...this.#controls(stage));
    set(this.element, { "data-phase": stage.phase, "data-step": stage.step + 1 });
  }

  /** @param {Stage} stage */
  #controls({ phase, question, choices, step, steps, seed, next }) {
    const act = this.act;
    const primary = (/** @type {string} */ text, /** @type {() => void} */ press) =>
      button(text, press, "sv-button sv-primary");
    const forward = () => act({ type: "forward" });
    const back = button(
      phase === "predict" || phase === "end" ? "Back" : "Try it again",
      () => act({ type: "back" }),
      "sv-link",
    );
    if (phase === "predict") {
      const answers = Object.entries(choices ?? {}).map(([answer, text]) =>
        button(text, () => act({ type: "predict", answer }), `sv-button sv-choice sv-${answer}`),
      );
      const links = html("footer", {}, step > 0 && back, button("Skip the prediction", forward, "sv-link"));
      return [...(question === "number" ? [this.#numberForm()] : answers), links];
    }
    if (phase === "act") return [button("Do it for me", forward), html("footer", {}, back)];
    if (phase === "explain") {
      const onward = step + 1 === steps ? "Finish" : seed === null ? "Next step" : "Next question";
      return [primary(onward, forward), html("footer", {}, back)];
    }
    return [
      next && primary("Next lesson", () => act({ type: "lesson", name: next.name })),
      this.can("save") && button("Download my answers", () => act({ type: "answers" })),
      button("Start again", () => act({ type: "again" })),
      html("footer", {}, back, next && html("span", { class: "sv-quiet" }, `Next: ${next.title}`)),
    ];
  }

  #numberForm() {
    const input = html("input", {
      type: "text",
      inputmode: "decimal",
      "aria-label": "Your prediction, in percent",
    });
    const fault = html("p", { class: "sv-fault", role: "alert" });
    const understood = html("p", { class: "sv-quiet", "aria-live": "polite" });
    input.addEventListener("input", () => {
      const answer = probability(input.value);
      write(understood, typeof answer === "string" ? "" : asUnderstood(input.value, answer));
    });
    const submit = (/** @type {Event} */ event) => {
      event.preventDefault();
      const answer = probability(input.value);
      if (typeof answer === "string") write(fault, answer);
      else this.act({ type: "predict", answer });
    };
    return html(
      "form",
      { submit },
      input,
      "%",
      html("button", { class: "sv-button sv-primary" }, "Predict"),
      understood,
      fault,
    );
  }
}
