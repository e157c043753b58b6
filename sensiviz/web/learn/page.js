/** The Learn page: the shelf of lessons, or one of them on the live canvas. */

import { fill, html, set, write } from "../base/dom.js";
import { save } from "../base/save.js";
import { numbers } from "../base/table.js";
import { Canvas } from "../canvas/canvas.js";
import { Presenter } from "../canvas/present.js";
import { routes, story } from "../flows/story.js";
import { answerSheet, stageOf, turn } from "./course.js";
import { LessonPanel } from "./lesson.js";
import { mark } from "./marks.js";
import { Shelf } from "./shelf.js";

/** @typedef {import("../base/types.js").Stage} Stage */

const MOVES = ["lesson", "file", "quiz", "link", "close", "predict", "forward", "back", "again", "go", "say"];
const HINTS = {
  predict: "Predict first. The dashed outline marks what to watch.",
  act: "Your turn: the flashing outline marks where.",
  explain: "",
  end: "",
};

export default class Learn {
  /** @type {Stage | null} */
  #stage = null;
  /**
   * The last update, with the place that the visitor has gone to since.
   * @type {import("../base/types.js").LearnUpdate | null}
   */
  #latest = null;
  /** Whether the visitor has moved on, so that the focus should follow. */
  #moved = false;
  #paper = "";
  /** Whether a lesson is being opened from the shelf, to which the browser's Back should then return. */
  #leftShelf = false;
  #path = location.pathname;

  /**
   * @param {HTMLElement} root
   * @param {import("../base/types.js").Host<import("../base/types.js").LearnAction>} host
   */
  constructor(root, host) {
    this.host = host;
    const { can } = host;
    const tutor = {
      send: this.#send,
      can,
      get pending() {
        return host.pending;
      },
    };
    this.canvas = new Canvas(tutor, { changes: MOVES, inspects: false });
    this.shelf = new Shelf(this.#act);
    if (host.keptLine) this.shelf.element.append(host.keptLine());
    this.panel = new LessonPanel(this.#act, this.canvas.board.controls, can);
    this.hint = html("p", { class: "sv-hint" });
    this.paper = html("div", { class: "sv-paper" });
    this.canvas.toolbar.prepend(this.hint);
    this.canvas.element.append(this.paper);
    this.presenter = new Presenter(root, this.canvas, {
      back: () => this.#act({ type: "back" }),
      forward: () => this.#act({ type: "forward" }),
    });
    // The panel comes first for the keyboard, since each step starts there.
    this.course = html(
      "div",
      { class: "sv-explore sv-course", hidden: "" },
      this.panel.element,
      this.canvas.element,
    );
    root.append(set(this.shelf.element, { hidden: "" }), this.course);
    for (const type of ["pointerdown", "click", "contextmenu", "keydown"])
      this.canvas.picture.frame.addEventListener(type, this.#guard, { capture: true });
    this.canvas.picture.onMove.add(() => this.#stage?.trail && mark(this.canvas.picture, this.#stage));
    addEventListener("popstate", this.#follow);
  }

  /** @param {import("../base/types.js").LearnUpdate} update */
  update(update) {
    if (!this.canvas.isCurrent) return;
    const { lessons, network, owner, scene, frame, columns } = update;
    const stage = stageOf(update);
    this.#latest = update;
    if (stage && this.#leftShelf) history.pushState(history.state, "", location.href);
    this.#leftShelf = false;
    this.shelf.element.hidden = Boolean(stage);
    this.course.hidden = !stage;
    if (!stage) {
      this.#stage = null;
      this.presenter.show(false);
      this.shelf.show(lessons, network);
      if (this.#moved) this.shelf.list.querySelector("a")?.focus();
    } else {
      if (scene) this.canvas.take(owner, scene, frame);
      const turned = this.#moved || (this.#stage !== null && stage.phase !== this.#stage.phase);
      const byKeyboard = document.activeElement?.matches(":focus-visible");
      this.#stage = stage;
      this.canvas.board.watched = stage.strayed ? null : [stage.watched[0], stage.watchedTitle];
      this.canvas.board.show(frame, columns);
      this.panel.show(stage, frame.findings, this.#told(stage), owner);
      this.#point(stage);
      /** @type {SVGElement | null} */
      const wanted = byKeyboard ? this.course.querySelector("[data-wanted]") : null;
      // The words are read out, and Tab leads from them to the answers.
      if (turned && !this.presenter.isOn) {
        (wanted ?? this.panel.words).focus({ preventScroll: true });
        if (getComputedStyle(this.canvas.element).position === "sticky")
          this.panel.words.scrollIntoView({ block: "nearest" });
      }
    }
    this.#moved = false;
  }

  destroy() {
    this.canvas.destroy();
    this.presenter.destroy();
    removeEventListener("popstate", this.#follow);
  }

  #follow = () =>
    location.pathname === this.#path && this.#act({ type: "link", query: location.search.slice(1) });

  #send = (/** @type {import("../base/types.js").LearnAction} */ action) => {
    const sent = this.#latest ? turn(this.#latest, action) : action;
    if (this.#latest && sent.type === "go") this.#latest = { ...this.#latest, place: sent.place };
    this.host.send(sent);
  };

  #act = (/** @type {import("../base/types.js").LearnAction} */ action) => {
    if (action.type === "answers" && this.#latest)
      return save(
        new Blob([answerSheet(this.#latest)], { type: "text/csv" }),
        `${this.#latest.outline.title}, my answers.csv`,
      );
    this.#leftShelf = !this.#stage && ["lesson", "file", "quiz"].includes(action.type);
    this.#moved = MOVES.includes(action.type);
    this.canvas.act(/** @type {any} */ (action));
  };

  /**
   * The story of the student's own change, or else the routes of the step's to the watched node.
   * @param {Stage} stage
   */
  #told({ strayed, watched }) {
    const { change } = this.canvas.board;
    if (!change) return [];
    if (strayed) return story(change);
    const k = change.nodes.findIndex(({ name }) => name === watched[0]);
    const sentence = k >= 0 && routes(change, k);
    const onward = change.flows.length ? "Replay it here, or try" : "Try";
    return [sentence || story(change)[0], `${onward} anything else on the picture.`];
  }

  /** @param {Stage} stage */
  #point(stage) {
    mark(this.canvas.picture, stage);
    set(this.course, { "data-phase": stage.phase, "data-quiz": stage.seed === null ? null : "" });
    const band = stage.trail?.open
      ? "The band follows an open trail."
      : "The dotted band follows a blocked trail.";
    const shown = this.canvas.picture.cards.length;
    const extent = shown < stage.nodes && `Showing ${shown} of ${stage.nodes.toLocaleString("en")} nodes.`;
    write(
      this.hint,
      [stage.trail?.trail.length ? band : HINTS[stage.phase], extent].filter(Boolean).join(" "),
    );
    const words = [
      stage.phase === "predict" && stage.lead,
      stage.prompt,
      stage.phase === "explain" && stage.detail,
    ];
    this.presenter.say(stage.strayed ? (this.#told(stage)[0] ?? "") : words.filter(Boolean).join(" "));
    if (JSON.stringify(stage.paper) === this.#paper) return;
    this.#paper = JSON.stringify(stage.paper);
    const { table, note } = stage.paper ?? {};
    fill(
      this.paper,
      table && numbers(table),
      note && html("p", { class: stage.paper?.symbols.length ? "sv-quiet" : null }, note),
    );
  }

  /** Before a prediction, the bars do not answer: a drag or a ghost would give the result away. */
  #guard = (/** @type {Event} */ event) => {
    const onCard = /** @type {Element} */ (event.target).closest(".sv-row, .sv-options");
    const passes =
      event instanceof KeyboardEvent && !["Enter", " ", "ArrowLeft", "ArrowRight"].includes(event.key);
    if (this.#stage?.phase !== "predict" || !onCard || passes) return;
    event.stopPropagation();
    event.preventDefault();
    if (event.type !== "pointerdown") this.#send({ type: "clear" }); // which is answered with what to do first
  };
}
