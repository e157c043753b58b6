/** Let the visitor see what this browser keeps, and forget it. */

import { button } from "../base/controls.js";
import { fill, html, set } from "../base/dom.js";
import { contents } from "./desks.js";

/** @typedef {import("./keeper.js").Keeper} Keeper */

/** @param {import("../base/types.js").Desk | null} desk */
function list(desk) {
  const lines = desk ? contents(desk) : [];
  return html("ul", {}, ...(lines.length ? lines : ["Nothing yet."]).map((line) => html("li", {}, line)));
}

/**
 * A line for a page's panel. It shows only while there is something to see.
 * @param {Keeper} keeper
 */
export function keptLine(keeper) {
  const dialog = html("dialog", { class: "sv-kept", "aria-label": "Kept in this browser" });
  const open = async () => {
    const others = (await keeper.others()).flatMap(({ id, time, desk }) => {
      const when = new Date(time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
      const go = set(
        button("Open", () => keeper.switchTo(id)),
        { "aria-label": `Open the work of ${when}` },
      );
      return [html("header", {}, html("b", {}, `Another tab, ${when}`), go), list(desk)];
    });
    const forget = () =>
      confirm("Forget all of this, in every tab? Files on your disk stay as they are.") && keeper.forget();
    const lead = keeper.isSafe
      ? "Your work comes back when you return. It is stored here, and not on the server. On a shared computer, forget it before you leave."
      : "This browser could not keep all of this. What it could not lasts only while this tab is open.";
    fill(
      dialog,
      html("h3", {}, "Kept in this browser"),
      html("p", { class: "sv-quiet" }, lead),
      html("b", {}, "This tab"),
      list(keeper.desk),
      ...others,
      html(
        "footer",
        {},
        button("Close", () => dialog.close(), "sv-button sv-primary"),
        button("Forget everything", forget),
      ),
    ).showModal();
  };
  const line = html(
    "div",
    { class: "sv-kept-line", hidden: "" },
    html("h3", {}, "Kept in this browser"),
    button("See or forget", open),
    dialog,
  );
  keeper.onChange = async () => {
    line.hidden = !(keeper.desk && contents(keeper.desk).length) && !(await keeper.others()).length;
  };
  keeper.ready.then(keeper.onChange);
  return line;
}
