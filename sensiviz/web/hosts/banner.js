/** The one message on show. */

import { iconButton } from "../base/controls.js";
import { fill, html, set } from "../base/dom.js";

export class Banner {
  element = html("div", { class: "sv-banner", role: "alert" });

  dismiss = () => void fill(this.element);

  /**
   * @param {string} text
   * @param {boolean} isRefusal
   */
  show(text, isRefusal) {
    set(this.element, { "data-refusal": isRefusal, role: isRefusal ? "alert" : "status" });
    fill(this.element, html("span", {}, text), iconButton("close", "Dismiss", this.dismiss));
  }
}
