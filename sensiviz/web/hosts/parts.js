/** The lasting parts of updates, such as the scene, which are sent only to a browser that lacks them. It needs no page. */

export class Parts {
  /** @type {Record<string, string>} */
  ids = {};
  /** @type {Record<string, unknown>} */
  #values = {};

  /**
   * The update with all of its parts, or null if one has to be asked for.
   * @template {{parts: Record<string, string>}} T
   * @param {T} update
   */
  whole(update) {
    const names = Object.keys(update.parts);
    for (const [name, value] of Object.entries(update).filter(([key]) => names.includes(key))) {
      this.ids = { ...this.ids, [name]: update.parts[name] };
      this.#values[name] = value;
    }
    if (names.some((name) => this.ids[name] !== update.parts[name])) return null;
    return { ...update, ...Object.fromEntries(names.map((name) => [name, this.#values[name]])) };
  }
}
