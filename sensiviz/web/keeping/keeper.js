/** This tab's work: in memory, for a server that has lost it, and in the browser's database, for a later visit. */

import { listed } from "../base/format.js";
import { contents, distinct, filesOf, holders, isSound, outworn, VERSION } from "./desks.js";
import { result, transact } from "./store.js";

/** @typedef {import("../base/types.js").Desk} Desk */
/** @typedef {import("./desks.js").Kept} Kept */

const TAB = "sensiviz tab";
const SAVE = "Save what you need from the Edit page before you close this tab.";

/**
 * What this tab was last called. A tab that is duplicated inherits it.
 * @param {string} [name]
 */
function tabName(name) {
  try {
    if (name) sessionStorage.setItem(TAB, name);
    return sessionStorage.getItem(TAB);
  } catch {
    return null;
  }
}

/**
 * The names of the tabs that are open, which this one now joins. Over plain HTTP a browser does not tell, and a new
 * tab then starts from a copy of an open one's work.
 * @param {string} own
 */
async function openTabs(own) {
  if (!navigator.locks) return [];
  navigator.locks.request(own, { mode: "shared" }, () => new Promise(() => {})).catch(() => {});
  const { held } = await navigator.locks.query().catch(() => ({ held: [] }));
  return held?.map(({ name }) => name) ?? [];
}

export class Keeper {
  /** @type {Desk | null} */
  desk = null;
  id = crypto.getRandomValues(new Uint32Array(3)).join("-");
  /** Whether closing the tab now would lose nothing. */
  isSafe = true;
  /** Called when `desk` has changed. */
  onChange = () => {};
  /** @type {Kept["parent"]} */
  #parent = null;
  /** @type {Map<string, ArrayBuffer>} */
  #files = new Map();
  /** The files that there was no room for. */
  #refused = new Set();
  #written = "";
  #hasRow = false;
  #told = new Set();
  #leaving = false;
  #channel = new BroadcastChannel("sensiviz");

  /** @param {(text: string) => void} tell */
  constructor(tell) {
    this.tell = tell;
    this.#channel.onmessage = () => this.#startAfresh(); // another tab has been told to forget everything
    this.ready = this.#load().catch(() => {});
  }

  /** Whether there are edits that are in no file, and that could not be kept. */
  get isAtStake() {
    return !this.#leaving && !this.isSafe && Boolean(this.desk?.networks.some(({ unsaved }) => unsaved));
  }

  /**
   * Null if it is lost.
   * @param {string} id
   */
  async file(id) {
    const stored = () => transact("readonly", (_, files) => result(files.get(id))).catch(() => null);
    const found = this.#files.get(id) ?? (await stored());
    if (!(found instanceof ArrayBuffer)) return null;
    this.#files.set(id, found);
    return found;
  }

  /**
   * @param {string} id
   * @param {ArrayBuffer} bytes
   */
  hold(id, bytes) {
    this.#files.set(id, bytes);
  }

  /** @param {Desk} desk Its new files have been given to `hold`. */
  async keep(desk) {
    const [text, old] = [JSON.stringify(desk), this.desk ? filesOf(this.desk) : []];
    if (text === this.#written || this.#leaving) return;
    this.#written = text;
    this.desk = desk;
    this.onChange();
    const dropped = old.filter((id) => !filesOf(desk).includes(id));
    for (const id of dropped) this.#files.delete(id);
    if (!this.#hasRow && !contents(desk).length) return;
    this.isSafe = false;
    try {
      await this.#write(desk, dropped.length > 0).catch((error) => this.#writeWithoutFiles(desk, error));
      this.#hasRow = true;
      this.isSafe = desk === this.desk && !filesOf(desk).some((id) => this.#refused.has(id));
    } catch (error) {
      const cause = error instanceof Error && error.name === "QuotaExceededError" ? "has no room" : "refuses";
      this.#tellOnce(
        "all",
        `This browser ${cause} to keep your work, so it lasts only while this tab is open. ${SAVE}`,
      );
    }
  }

  /** What other tabs have kept, and this one lacks. */
  async others() {
    const rows = await transact("readonly", (desks) => result(desks.getAll())).catch(() => []);
    return distinct(rows.filter(isSound)).filter(({ id, desk }) => id !== this.id && contents(desk).length);
  }

  /** @param {string} id One of the `others`, to go on from. This tab's desk is then one of those. */
  switchTo(id) {
    tabName(id);
    this.#startAfresh();
  }

  /** Every desk and file, in every tab. */
  async forget() {
    this.#leaving = true;
    this.#channel.postMessage("forget");
    await transact("readwrite", (desks, files) => [desks.clear(), files.clear()]).catch(() => {});
    this.#startAfresh();
  }

  #startAfresh() {
    this.#leaving = true;
    history.replaceState(null, "", location.pathname);
    location.replace(location.pathname);
  }

  async #load() {
    const [visit] = /** @type {PerformanceNavigationTiming[]} */ (performance.getEntriesByType("navigation"));
    const before = tabName();
    const isReload = Boolean(before) && visit?.type === "reload";
    if (isReload) this.id = String(before);
    else tabName(this.id);
    const all = await transact("readwrite", async (desks) => {
      const rows = await result(desks.getAll());
      for (const row of rows) if (!isSound(row) && !(row.version > VERSION)) desks.delete(row.id);
      return rows;
    });
    const rows = all.filter(isSound);
    if (all.some((row) => !isSound(row) && !(row.version > VERSION)))
      this.#tellOnce(
        "damaged",
        "Some of the work that this browser kept is damaged, and could not be restored.",
      );
    else if (all.length > rows.length && !isReload)
      this.#tellOnce(
        "later",
        "This browser has work from a later Sensiviz. It is left as it is, and not opened.",
      );
    const open = await openTabs(this.id);
    const left = isReload ? undefined : distinct(rows).find(({ id }) => !open.includes(id));
    const start = rows.find(({ id }) => id === before) ?? left;
    this.desk = start?.desk ?? null;
    this.#hasRow = Boolean(start);
    this.#parent = start?.id === this.id ? start.parent : start ? { id: start.id, time: start.time } : null;
    await transact("readwrite", (desks, files) => this.#tidy(desks, files, start?.id));
  }

  /**
   * @param {Desk} desk
   * @param {boolean} tidy
   */
  #write(desk, tidy) {
    return transact("readwrite", async (desks, files) => {
      desks.put({ version: VERSION, id: this.id, time: Date.now(), parent: this.#parent, desk });
      if (tidy) await this.#tidy(desks, files, this.id);
      for (const id of filesOf(desk).filter((each) => this.#files.has(each) && !this.#refused.has(each)))
        if (!(await result(files.count(id)))) files.put(this.#files.get(id), id);
    });
  }

  /**
   * @param {Desk} desk
   * @param {unknown} error Why it could not be written with them.
   */
  async #writeWithoutFiles(desk, error) {
    const stored = await transact("readonly", (_, files) => result(files.getAllKeys()));
    const lacking = holders(desk).filter(
      ({ file }) => file && !stored.includes(file.id) && !this.#refused.has(file.id),
    );
    if (!lacking.length) throw error;
    for (const { file } of lacking) this.#refused.add(file?.id);
    await this.#write(desk, false);
    const names = listed(lacking.map(({ title }) => title));
    this.#tellOnce(
      lacking[0].title,
      `This browser has no room to keep ${names}, which lasts only while this tab is open. ${SAVE}`,
    );
  }

  /**
   * @param {IDBObjectStore} desks
   * @param {IDBObjectStore} files
   * @param {string} [spared]
   */
  async #tidy(desks, files, spared) {
    const all = await result(desks.getAll());
    const gone = outworn(all.filter(isSound), Date.now()).filter(({ id }) => id !== spared);
    for (const { id } of gone) desks.delete(id);
    if (!all.every(isSound)) return; // a later release's desk may need any of the files
    const needed = new Set(all.filter((row) => !gone.includes(row)).flatMap(({ desk }) => filesOf(desk)));
    for (const id of await result(files.getAllKeys())) if (!needed.has(String(id))) files.delete(id);
  }

  /**
   * @param {string} topic
   * @param {string} text
   */
  #tellOnce(topic, text) {
    if (!this.#told.has(topic)) this.tell(text);
    this.#told.add(topic);
  }
}
