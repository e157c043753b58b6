/** Start a page's module inside its Streamlit component, with what all pages share. */

import { iconButton } from "../base/controls.js";
import { fill, html, set } from "../base/dom.js";
import { save } from "../canvas/slide.js";
import { Outbox } from "./outbox.js";

/** @typedef {import("../base/types.js").Envelope} Envelope */

/** The serial number of the last message shown. It outlives a page, so that none is shown twice. */
let told = 0;

/** The id of the last file that Python handed over. */
let saved = "";

/** An edited network lives on through other pages, but not through closing or reloading the tab. */
let unsaved = false;
addEventListener("beforeunload", (event) => unsaved && event.preventDefault());

/** @param {string} name */
function stylesheet(name) {
  const href = new URL(`../${name}`, import.meta.url).href;
  if (document.querySelector(`link[href="${href}"]`)) return null;
  return new Promise((load) =>
    document.head.append(html("link", { rel: "stylesheet", href, load, error: load })),
  );
}

/**
 * Streamlit's own way would add an entry to the history at each click, and so disable the Back button.
 * @param {string} query
 */
function keepAddress(query) {
  const url = Object.assign(new URL(location.href), { search: query });
  if (url.href !== location.href) history.replaceState(history.state, "", url);
}

/**
 * @param {HTMLElement} host
 * @param {string} name A module whose default export is the page's class.
 */
export async function mount(host, name) {
  const root = host.appendChild(html("div", { class: "sv" }));
  const [module] = await Promise.all([
    import(`../${name}.js`),
    ...[
      "base/theme.css",
      "canvas/picture.css",
      "base/layout.css",
      "algorithm/stepper.css",
      "canvas/whatif.css",
      "edit/edit.css",
      "learn/learn.css",
      "canvas/present.css",
    ].map(stylesheet),
  ]);
  // Cards measure their text, so the font has to be there first.
  await document.fonts.load(`13px ${getComputedStyle(root).fontFamily}`).catch(() => {});

  const banner = html("div", { class: "sv-banner", role: "alert" });
  const progress = html("div", { class: "sv-progress", role: "progressbar", "aria-label": "Working" });
  const outbox = new Outbox((busy) => {
    root.dataset.busy = String(busy);
  });
  const page = new module.default(root, outbox);
  root.append(banner, progress);
  let subject = "";
  const dismiss = () => fill(banner);
  root.addEventListener("click", dismiss, { capture: true });

  return {
    /**
     * @param {Envelope} data
     * @param {(outbox: object) => void} post
     */
    receive(data, post) {
      if (data.subject !== subject) dismiss();
      subject = data.subject;
      outbox.receive(data, post);
      const [serial, text, refusal] = data.message;
      if (serial !== told && text)
        fill(
          set(banner, { "data-refusal": refusal, role: refusal ? "alert" : "status" }),
          html("span", {}, text),
          iconButton("close", "Dismiss", dismiss),
        );
      told = serial;
      if (data.download && data.download.id !== saved) {
        saved = data.download.id;
        save(new Blob([data.download.text]), data.download.name);
        outbox.send({ type: "saved" });
      }
      unsaved = data.unsaved;
      page.update(data);
      if (!outbox.pending.length) keepAddress(data.address);
      if (outbox.held === data.sceneId) root.dataset.subject = data.subject;
    },
    destroy() {
      page.destroy();
      root.remove();
    },
  };
}
