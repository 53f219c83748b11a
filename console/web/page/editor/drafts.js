// @ts-check
// Keeps edited texts in the browser, from the first key until they are saved to a drive or discarded.
import { Shelf } from "../kit/shelf.js";

/**
 * A text in the editor. Its key is "draft/", "example/NAME" or "file/PATH".
 * @typedef {object} Sheet
 * @property {string} key
 * @property {string} text
 * @property {string} [tag] of the file's content when it was opened
 * @property {string} [lineEnd] as the file had it
 */

/** @param {string} key */
export function parseKey(key) {
  const slash = key.indexOf("/");
  return { kind: key.slice(0, slash), name: key.slice(slash + 1) };
}

/** The drafts that the browser had no room for, by machine. They last as long as the page. @type {Map<string, Map<string, Sheet>>} */
const unstored = new Map();

addEventListener("beforeunload", (event) => {
  if ([...unstored.values()].some((sheets) => sheets.size > 0)) event.preventDefault();
});

export class Drafts {
  /** @type {Shelf<Sheet>} */
  #shelf;
  /** @type {Map<string, Sheet>} */
  #unstored;

  /** @param {string} machine */
  constructor(machine) {
    this.#shelf = new Shelf(machine, "drafts", "localStorage");
    this.#unstored = unstored.get(machine) ?? new Map();
    unstored.set(machine, this.#unstored);
  }

  keys() {
    return [...new Set([...this.#shelf.keys(), ...this.#unstored.keys()])];
  }

  /** @param {string} key */
  get(key) {
    return this.#unstored.get(key) ?? this.#shelf.get(key);
  }

  /**
   * @param {Sheet} sheet
   * @returns {boolean} whether it will outlast the page
   */
  keep(sheet) {
    const stored = this.#shelf.put(sheet.key, sheet);
    if (stored) this.#unstored.delete(sheet.key);
    else this.#unstored.set(sheet.key, sheet);
    return stored;
  }

  /** @param {string} key */
  discard(key) {
    this.#shelf.put(key, undefined);
    this.#unstored.delete(key);
  }

  /**
   * Follows what other tabs do, so that a stale text here cannot replace their work.
   * @param {(key: string) => void} changed
   * @param {AbortSignal} signal
   */
  watch(changed, signal) {
    addEventListener("storage", (event) => {
      const key = this.#shelf.keyOf(event.key);
      if (key !== undefined) changed(key);
    }, { signal });
  }
}
