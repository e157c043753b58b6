/** The list of every node that the last change moved, largest first. */

import { button } from "../base/controls.js";
import { fill, html, write } from "../base/dom.js";
import { direction, percent, points, SLIGHT, TOO_SMALL_TO_WRITE } from "../base/format.js";
import { largest } from "../flows/change.js";

/** So that the first pulse does not wait for a long list. */
const [AT_ONCE, LATER] = [10, 400];

export class Movers {
  #title = html("h3");
  /** Scrolling back has the whole page laid out, which most clicks can be spared. */
  #isScrolled = false;
  #list = html("ol", {
    scroll: () => {
      this.#isScrolled = true;
    },
  });
  #timer = 0;

  /**
   * @param {(node: string) => void} find
   * @param {() => void} gather
   */
  constructor(find, gather) {
    this.find = find;
    this.gather = button("Show what moved", gather);
    const header = html("header", {}, this.#title, this.gather);
    this.element = html(
      "section",
      { class: "sv-movers", "aria-label": "What moved", hidden: "" },
      header,
      this.#list,
    );
  }

  /** @param {import("../flows/change.js").Change | null} change */
  show(change) {
    const drawn = change?.spread.movers.map((k) => {
      const { name, label, states, after } = change.nodes[k];
      const state = largest(change.changes[k].map(Math.abs));
      return { name, text: `${label} = ${states[state]}`, change: change.changes[k][state], p: after[state] };
    });
    const all = [...(drawn ?? []), ...(change?.spread.elsewhere ?? [])]
      .filter((mover) => Math.abs(mover.change) >= TOO_SMALL_TO_WRITE)
      .sort((a, b) => Math.abs(b.change) - Math.abs(a.change));
    this.element.hidden = !all.length;
    write(this.#title, `${all.length.toLocaleString("en")} moved`);
    fill(this.#list, ...all.slice(0, AT_ONCE).map(this.#row));
    if (this.#isScrolled) this.#list.scrollTop = 0;
    this.#isScrolled = false;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#list.append(...all.slice(AT_ONCE).map(this.#row)), LATER);
  }

  #row = (/** @type {import("../base/types.js").Mover} */ { name, text, change, p }) => {
    const go = button(
      "",
      () => this.find(name),
      `sv-mover ${direction(Math.abs(change) < SLIGHT ? 0 : change)}`,
    );
    return html(
      "li",
      {},
      fill(go, html("span", {}, text), html("b", {}, points(change)), html("span", {}, percent(p))),
    );
  };
}
