// @ts-check
// The daemon's routes, with their types.
/** @import { Book, Directory, Glimpse, Offer, Previews, Snapshot, Step, Word } from "./shapes.js" */
import { Refusal, explain, get, machinePath, request } from "../api.js";
import { sentence } from "../dom.js";

/**
 * Returns what to tell the user of a failure. The page's own errors are Refusals with no status.
 * @param {unknown} error
 * @returns {string}
 */
export const explanation = (error) => explain(error);

/**
 * Is the explanation as a sentence of its own.
 * @param {unknown} error
 * @returns {string}
 */
export const reason = (error) => sentence(explanation(error));

/** @param {string} message */
export const objection = (message) => new Refusal(0, message);

/**
 * @param {unknown} error
 * @param {number} status
 */
export const hasStatus = (error, status) => error instanceof Refusal && error.status === status;

export const notFound = 404;
export const preconditionFailed = 412;

/** @returns {Promise<Offer>} */
export const offer = () => get("types");

/**
 * @param {string} match
 * @param {number} limit
 * @returns {Promise<Previews>}
 */
export const previews = (match, limit) => get(`previews?${new URLSearchParams({ match, limit: String(limit) })}`);

/**
 * @param {string} type
 * @returns {Promise<Word[]>}
 */
export async function words(type) {
  /** @type {Book} */
  const book = await get(`types/${type}/help`);
  return (book.topics ?? []).flatMap((topic) => topic.words ?? []);
}

/** @param {string} source */
export const rfoListing = async (source) => (await request("POST", "types/rfo/listing", { body: source })).text();

/** @param {string} source */
export const comFile = async (source) => (await request("POST", "types/cpm/program", { body: source })).blob();

/** The routes of one machine, which need not exist yet. */
export class Remote {
  #path;

  /** @param {string} name */
  constructor(name) {
    this.name = name;
    this.#path = machinePath(name);
    this.exportLink = `${this.#path}/export`;
  }

  /** @param {string} type */
  create(type) {
    return request("PUT", `${this.#path}?${new URLSearchParams({ type })}`);
  }

  delete() {
    return request("DELETE", this.#path);
  }

  /** @param {Blob} body */
  import(body) {
    return request("POST", `${this.#path}/import`, { body });
  }

  /**
   * @param {string} name
   * @param {number} [step] to copy the machine as it was before that
   */
  fork(name, step) {
    const from = step === undefined ? this.#path : `${this.#path}/history/${step}`;
    return request("POST", `${from}/fork?${new URLSearchParams({ new: name })}`);
  }

  /** @returns {Promise<Directory>} */
  files() {
    return get(`${this.#path}/files`);
  }

  /** The whole path is one segment, so that a browser resolves no dots in it. @param {string} path */
  fileLink(path) {
    return `${this.#path}/files/${encodeURIComponent(path)}`;
  }

  /** @param {string} path */
  async readFile(path) {
    const response = await request("GET", this.fileLink(path));
    return { bytes: new Uint8Array(await response.arrayBuffer()), tag: response.headers.get("ETag") ?? "" };
  }

  /**
   * @param {string} path
   * @param {BodyInit} body
   * @param {Record<string, string>} conditions headers that say what may be replaced
   * @returns {Promise<string>} the tag of the new content
   */
  async writeFile(path, body, conditions) {
    return (await request("PUT", this.fileLink(path), { body, headers: conditions })).headers.get("ETag") ?? "";
  }

  /** @param {string} path */
  removeFile(path) {
    return request("DELETE", this.fileLink(path));
  }

  /** @returns {Promise<Snapshot[]>} */
  snapshots() {
    return get(`${this.#path}/snapshots`);
  }

  /** @param {string} tag */
  takeSnapshot(tag) {
    return request("PUT", this.#snapshot(tag));
  }

  /** @param {string} tag */
  restoreSnapshot(tag) {
    return request("POST", `${this.#snapshot(tag)}/restore`);
  }

  /** @param {string} tag */
  removeSnapshot(tag) {
    return request("DELETE", this.#snapshot(tag));
  }

  /** @param {string} tag */
  #snapshot(tag) {
    return `${this.#path}/snapshots/${encodeURIComponent(tag)}`;
  }

  /** @returns {Promise<Step[]>} */
  history() {
    return get(`${this.#path}/history`);
  }

  /**
   * @param {number} step
   * @returns {Promise<Glimpse>}
   */
  before(step) {
    return get(`${this.#path}/history/${step}`);
  }

  /**
   * @param {number} step
   * @param {{keepFiles?: boolean}} [options]
   */
  rewind(step, { keepFiles = false } = {}) {
    return request("POST", `${this.#path}/history/${step}/rewind${keepFiles ? "?keep-files" : ""}`);
  }

  /** Breaks a program, but leaves a prompt alone. */
  stop() {
    return request("POST", `${this.#path}/stop`);
  }

  redo() {
    return request("POST", `${this.#path}/redo`);
  }

  debugger() {
    const url = new URL(`${this.#path}/debug`, location.href);
    url.protocol = url.protocol.replace("http", "ws");
    return new WebSocket(url);
  }
}
