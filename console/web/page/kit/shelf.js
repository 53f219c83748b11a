// @ts-check
// What the browser keeps for one user at one machine.

let user = "";

/** People who share a browser get shelves of their own. @param {string} name */
export function setUser(name) {
  user = name;
}

/** @template Value */
export class Shelf {
  #prefix;
  #kind;

  /**
   * @param {string} machine
   * @param {string} topic
   * @param {"localStorage" | "sessionStorage"} kind the second lasts as long as the tab
   */
  constructor(machine, topic, kind) {
    this.#prefix = JSON.stringify(["forthbay", location.pathname, user, machine, topic]);
    this.#kind = kind;
  }

  /**
   * @param {string} key
   * @returns {Value | undefined}
   */
  get(key) {
    try {
      return JSON.parse(window[this.#kind].getItem(this.#prefix + key) ?? "null") ?? undefined;
    } catch {
      return undefined; // storage is forbidden, or holds something else
    }
  }

  /**
   * @param {string} key
   * @param {Value | undefined} value
   * @returns {boolean} false if the browser has no room, or forbids storage
   */
  put(key, value) {
    try {
      if (value === undefined) window[this.#kind].removeItem(this.#prefix + key);
      else window[this.#kind].setItem(this.#prefix + key, JSON.stringify(value));
      return true;
    } catch {
      return false;
    }
  }

  keys() {
    try {
      return Object.keys(window[this.#kind]).flatMap((name) => this.keyOf(name) ?? []);
    } catch {
      return [];
    }
  }

  /** Returns the key for a name in the storage, if that is on this shelf. @param {string | null} name */
  keyOf(name) {
    return name?.startsWith(this.#prefix) ? name.slice(this.#prefix.length) : undefined;
  }
}
