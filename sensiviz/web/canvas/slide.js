/** The picture as a slide, in SVG or PNG. */

import { svg } from "../base/dom.js";
import { fitted } from "../base/fitting.js";

const [WIDTH, HEIGHT, MARGIN, LINE] = [1920, 1080, 45, 38];
/**
 * The picture is drawn as for a window of this size and then enlarged, so that its smallest text has 15 px.
 * @type {[number, number]}
 */
const PAGE = [1320, 620];
const PNG_SCALE = 2;
const FONT = '"Source Sans 3", "Source Sans Pro", Calibri, Arial, sans-serif';
const LEFT_OUT =
  "clipPath, .sv-reach, .sv-touch, .sv-dot-reach, .sv-pin, .sv-knob, .sv-ghost, .sv-more, .sv-title rect, .sv-options:not([data-kind])";
const SHAPE = ["d", "x", "y", "r", "rx", "width", "height", "transform"];
const PAINT = [
  "fill-opacity",
  "stroke-width",
  "stroke-dasharray",
  "stroke-linecap",
  "stroke-linejoin",
  "paint-order",
];
const LETTERS = ["font-size", "font-weight", "text-anchor", "text-decoration"];

const easel = /** @type {CanvasRenderingContext2D} */ (
  document.createElement("canvas").getContext("2d", { willReadFrequently: true })
);

/**
 * Any CSS colour as #rrggbb, which is all that presentation programs can be trusted to read.
 * @param {string} colour
 */
function plain(colour) {
  if (colour === "none") return colour;
  easel.clearRect(0, 0, 1, 1);
  easel.fillStyle = colour;
  easel.fillRect(0, 0, 1, 1);
  const [r, g, b, alpha] = easel.getImageData(0, 0, 1, 1).data;
  return alpha ? `#${[r, g, b].map((level) => level.toString(16).padStart(2, "0")).join("")}` : "none";
}

/**
 * A copy that needs no stylesheet. Each text keeps its width in whatever font it gets.
 * @param {Element} element
 * @returns {SVGElement | null}
 */
function standalone(element) {
  const style = getComputedStyle(element);
  const unseen = style.display === "none" || style.visibility === "hidden";
  const isText = element instanceof SVGTextElement;
  if (unseen || element.matches(LEFT_OUT) || (isText && !element.textContent)) return null;
  const isGroup = element.tagName === "g";
  const painted = isGroup ? [] : [...PAINT, ...(isText ? LETTERS : [])];
  const attributes = {
    ...Object.fromEntries(SHAPE.map((name) => [name, element.getAttribute(name)])),
    ...Object.fromEntries(
      painted.map((name) => [
        name,
        style
          .getPropertyValue(name)
          .replaceAll("px", "")
          .replace(/ solid.*/, ""),
      ]),
    ),
    ...(isGroup ? {} : { fill: plain(style.fill), stroke: plain(style.stroke) }),
    ...(isText
      ? { textLength: element.getComputedTextLength().toFixed(1), lengthAdjust: "spacingAndGlyphs" }
      : {}),
    opacity: style.opacity === "1" ? null : style.opacity,
  };
  const children = isText ? [xmlSafe(element.textContent)] : [...element.children].map(standalone);
  return svg(/** @type {"g"} */ (element.tagName), attributes, ...children);
}

/** @param {string} text */
function xmlSafe(text) {
  return text.replace(/\p{Cc}/gu, " ");
}

/** @param {string[]} phrases */
function wrapped(phrases) {
  const cut = (/** @type {string} */ text) => fitted(text, WIDTH - 2 * MARGIN, "30px Arial", 160);
  /** @type {string[]} */
  const lines = [];
  for (const [k, phrase] of phrases.entries()) {
    const joined = `${lines.at(-1)} ${phrase}`;
    if (lines.length && cut(joined) === joined) lines[lines.length - 1] = joined;
    else if (lines.length < 3) lines.push(cut(phrase));
    else return [...lines, `and ${phrases.length - k} more`];
  }
  return lines;
}

/**
 * The whole scene on a 16 : 9 page, with a caption.
 * @param {import("./picture.js").Picture} picture
 * @param {string[]} caption Phrases, each of which stays on one line.
 * @param {string[]} note Lines in smaller type, below it.
 * @returns {Blob}
 */
export function slide(picture, caption, note) {
  const { atlas, viewport, lens } = picture;
  const { wanted } = atlas;
  lens.show(null);
  atlas.wanted = wanted === "full" ? "auto" : wanted;
  return viewport.onPage(PAGE, () => {
    const drawn = drawing(picture, caption, note);
    atlas.wanted = wanted;
    return drawn;
  });
}

/** @type {typeof slide} */
function drawing(picture, caption, note) {
  const { centre, size } = (picture.atlas.level === "full" && picture.bounds()) || picture.viewport.inView();
  const lines = [
    ...wrapped(caption).map((text) => ({ text, size: 30 })),
    ...note.map((text) => ({ text: fitted(text, WIDTH - 2 * MARGIN, "24px Arial", 200), size: 24 })),
  ];
  const below = 20 + LINE * lines.length;
  const scale = Math.min((WIDTH - 2 * MARGIN) / size[0], (HEIGHT - 2 * MARGIN - below) / size[1], 3.5);
  const transform = `translate(${WIDTH / 2},${(HEIGHT - below) / 2}) scale(${scale}) translate(${-centre[0]},${-centre[1]})`;
  const ink = plain(getComputedStyle(picture.element).color);
  const paper = plain(getComputedStyle(picture.element).getPropertyValue("--paper"));
  const words = lines.map(({ text, size }, k) => {
    const y = HEIGHT - MARGIN - LINE * (lines.length - 1 - k);
    return svg(
      "text",
      { x: WIDTH / 2, y, fill: ink, "font-size": size, "text-anchor": "middle" },
      xmlSafe(text),
    );
  });
  const page = svg(
    "svg",
    { width: WIDTH, height: HEIGHT, viewBox: `0 0 ${WIDTH} ${HEIGHT}`, "font-family": FONT },
    svg("rect", { width: WIDTH, height: HEIGHT, fill: paper }),
    svg(
      "g",
      { transform },
      ...[picture.layers.edges, picture.layers.flows, picture.layers.cards, picture.layers.names].map(
        standalone,
      ),
    ),
    ...words,
  );
  return new Blob([new XMLSerializer().serializeToString(page)], { type: "image/svg+xml" });
}

/**
 * @param {Blob} drawing A `slide`.
 * @returns {Promise<Blob>}
 */
export async function asPng(drawing) {
  const image = new Image();
  image.src = URL.createObjectURL(drawing);
  await image.decode();
  const canvas = new OffscreenCanvas(PNG_SCALE * WIDTH, PNG_SCALE * HEIGHT);
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  URL.revokeObjectURL(image.src);
  return canvas.convertToBlob();
}
