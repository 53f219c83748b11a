// @ts-check
// The texts that the editor can show for one machine: its draft, its files and its type's examples.
/** @import { Desk } from "../bench/desk.js" */
/** @import { Example } from "../kit/shapes.js" */
/** @import { Sheet } from "./drafts.js" */
import { ask, nameField } from "../kit/dialog.js";
import { element } from "../kit/elements.js";
import { writeCarefully } from "./careful-write.js";
import { Drafts, parseKey } from "./drafts.js";
import { decode, encode } from "./encoding.js";

export const draftKey = "draft/";

/** @param {string} key */
export const titleOf = (key) => parseKey(key).name || "Draft";

export class Library {
  #desk;
  /** @type {Example[]} */
  examples = [];
  /** The files that have been opened on this visit. @type {Set<string>} */
  #opened = new Set();

  /** @param {Desk} desk */
  constructor(desk) {
    this.#desk = desk;
    this.drafts = new Drafts(desk.machine.name);
  }

  /** @param {string} key */
  example(key) {
    return this.examples.find(({ file }) => key === `example/${file}`);
  }

  /** Finds the files that a text may include, and whose changes the machine has not got. @param {Sheet} sheet */
  unsavedFilesNamedIn({ key, text }) {
    const paths = this.drafts.keys().filter((other) => other !== key).map(parseKey).flatMap(({ kind, name }) => (kind === "file" ? name : []));
    return paths.filter((path) => text.toUpperCase().includes(path.replace(/^.*[/:]/, "").toUpperCase()));
  }

  /** Returns the entries of a menu of all texts, in which a dot marks unsaved changes. */
  menu() {
    const changed = this.drafts.keys();
    const option = (/** @type {string} */ key) => new Option(titleOf(key) + (changed.includes(key) ? " •" : ""), key);
    const keys = [...new Set([...this.examples.map(({ file }) => `example/${file}`), ...this.#opened, ...changed])];
    const groups = Object.entries({ file: "Files", example: "Examples" }).map(([kind, label]) =>
      element("optgroup", { label }, ...keys.filter((key) => parseKey(key).kind === kind).map(option)));
    return [new Option(titleOf(draftKey), draftKey), ...groups.filter((group) => group.hasChildNodes())];
  }

  /**
   * Returns a text with any changes that the user has made to it.
   * @param {string} key
   * @returns {Promise<Sheet>}
   */
  async open(key) {
    // Drives ignore case, so one file may be asked for in several spellings.
    const same = (/** @type {string} */ other) => other.toUpperCase() === key.toUpperCase();
    const known = [...this.drafts.keys(), ...this.#opened].find(same) ?? key;
    return this.drafts.get(known) ?? this.original(known);
  }

  /**
   * @param {string} key
   * @returns {Promise<Sheet>}
   */
  async original(key) {
    const { kind, name } = parseKey(key);
    if (kind !== "file") return { key, text: this.example(key)?.source ?? "" };
    const { bytes, tag } = await this.#desk.remote.readFile(name);
    const { text, lineEnd, encoding } = decode(name, bytes);
    if (encoding !== "UTF-8") this.#desk.console.say(`${name} was read as ${encoding}. Saving will write it as UTF-8.`);
    this.#opened.add(key);
    return { key, text, tag, lineEnd };
  }

  /**
   * Writes a text to the drives. One that is no file yet is given a name.
   * @param {Sheet} sheet
   * @returns {Promise<Sheet | undefined>} the file, unless the user thought better of it
   */
  async save({ key, text, tag, lineEnd }) {
    const { kind, name } = parseKey(key);
    const path = kind === "file" ? name : await choosePath(name || "main.fth");
    if (!path) return undefined;
    const newTag = await writeCarefully(this.#desk.remote, path, encode(text, lineEnd), tag);
    if (newTag === undefined) return undefined;
    this.#opened.add(`file/${path}`);
    return { key: `file/${path}`, text, tag: newTag, lineEnd };
  }
}

/** @param {string} suggestion */
async function choosePath(suggestion) {
  const path = nameField(suggestion);
  const agreed = await ask({ title: "Save to the machine", fields: { "Name, such as main.fth or lib/sort.fth": path }, yes: "Save" });
  return agreed ? path.value.trim() : "";
}
