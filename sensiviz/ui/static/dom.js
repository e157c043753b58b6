/** Build elements. Strings become text nodes, so a user's text is never read as markup. */

/** @typedef {Record<string, string | number | boolean | null | undefined | ((event: any) => void)>} Attributes */
/** @typedef {Node | string | null | undefined | false} Child */

export const reducedMotion = matchMedia("(prefers-reduced-motion: reduce)");

const LETTER = "[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]";
const WORDS = `${LETTER}+(?:[ \u200c\u200d_-]${LETTER}+)*`;
const RIGHT_TO_LEFT = new RegExp(`${WORDS}(?: ?\\(${WORDS}\\))?`, "g");

/**
 * Keep a name in Arabic or Hebrew from turning the sentence around it, as ui/bidi.py does.
 * @param {string} text
 */
function inOrder(text) {
  return text.replace(RIGHT_TO_LEFT, "$&\u200e");
}

/**
 * A function is added as a listener, and null removes the attribute.
 * @template {Element} T
 * @param {T} element
 * @param {Attributes} attributes
 */
export function set(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name, value);
    else if (value === null || value === undefined) element.removeAttribute(name);
    else if (element.getAttribute(name) !== String(value)) element.setAttribute(name, String(value));
  }
  return element;
}

/**
 * @template {Element} T
 * @param {T} element
 * @param {Child[]} children
 */
export function fill(element, ...children) {
  element.replaceChildren(
    ...children
      .filter((child) => typeof child === "string" || child instanceof Node)
      .map((child) => (typeof child === "string" ? inOrder(child) : child)),
  );
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
export function html(tag, attributes = {}, ...children) {
  return fill(set(document.createElement(tag), attributes), ...children);
}

/**
 * @template {keyof SVGElementTagNameMap} K
 * @param {K} tag
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
export function svg(tag, attributes = {}, ...children) {
  return fill(set(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes), ...children);
}

/**
 * Change an element's text only if it differs, since laying out text is the slow part of a frame.
 * @param {Element} element
 * @param {string} text
 */
export function write(element, text) {
  const shown = inOrder(text);
  if (element.textContent !== shown) element.textContent = shown;
}

/** @param {() => void} task */
export function afterPaint(task) {
  requestAnimationFrame(() => setTimeout(task));
}

/**
 * Make part of a drawing behave as a button.
 * @template {Element} T
 * @param {T} element
 * @param {() => void} press
 */
export function pressable(element, press) {
  const keydown = (/** @type {KeyboardEvent} */ event) => {
    if (event.key !== "Enter" && event.key !== " ") return;
    event.preventDefault();
    if (!event.repeat) press();
  };
  return set(element, { role: "button", tabindex: 0, click: press, keydown });
}
