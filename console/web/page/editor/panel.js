// @ts-check
// The editor's panel: which text is shown, and what its buttons do.
/** @import { Desk, Panel } from "../bench/desk.js" */
/** @import { Mistake, Word } from "../kit/shapes.js" */
/** @import { Sheet } from "./drafts.js" */
/** @import { Surface, SurfaceEvents } from "./surface.js" */
import { hasStatus, notFound, offer, words } from "../kit/daemon.js";
import { ask } from "../kit/dialog.js";
import { box, button, element } from "../kit/elements.js";
import { Shelf } from "../kit/shelf.js";
import { dialectOf } from "./dialects.js";
import { parseKey } from "./drafts.js";
import { Language } from "./language.js";
import { Library, draftKey, titleOf } from "./library.js";
import { Listing } from "./listing.js";
import { mistakeNote, wordNote } from "./notes.js";
import { PlainSurface } from "./plain-surface.js";
import { Runner } from "./runner.js";

/** @implements {Panel} */
export class EditorPanel {
  #desk;
  #library;
  #runner;
  #listing;
  /** @type {Shelf<string>} */
  #memory;
  /** @type {Promise<Surface> | undefined} */
  #loading;
  /** @type {Sheet} */
  #sheet = { key: draftKey, text: "" };
  /** @type {Language | undefined} */
  #language;
  /** @type {Map<string, Word[]>} */
  #books = new Map();

  #menu = element("select", { id: "sheet", ariaLabel: "The text to edit" });
  #revert = button("Revert…", () => this.#desk.attempt(() => this.#discardChanges()), { id: "revert", hidden: true });
  #source = box("source");
  #mistake = element("div", { id: "mistake", role: "alert" });
  #help = element("p", { id: "word-help" });

  /** @param {Desk} desk */
  constructor(desk) {
    this.#desk = desk;
    this.#library = new Library(desk);
    this.#runner = new Runner(desk);
    this.#listing = desk.machine.type === "rfo" ? new Listing() : undefined;
    this.#memory = new Shelf(desk.machine.name, "editor", "localStorage");

    const run = () => desk.attempt(() => this.#run());
    const save = () => desk.attempt(() => (desk.machine.drives ? this.#save() : this.#download()));
    this.#menu.onchange = () => desk.attempt(() => this.#open(this.#menu.value).finally(() => this.#showMenu()));
    const toolbar = box("toolbar", this.#menu, this.#revert,
      button(desk.machine.drives ? "Save" : "Download", save, { id: "save", title: "Ctrl+S" }),
      button("▶ Run", run, { id: "run", className: "primary", title: "Ctrl+Enter" }));
    this.element = element("section", { className: "editor", ariaLabel: "Editor" },
      toolbar, this.#source, this.#mistake, this.#listing?.element ?? "", element("footer", {}, this.#help, this.#runner.options));
    this.element.onkeydown = (event) => {
      const action = { Enter: run, s: save }[event.key];
      if (!action || !(event.ctrlKey || event.metaKey) || event.altKey) return;
      event.preventDefault();
      action();
    };
    this.#library.drafts.watch((key) => this.#follow(key), desk.signal);
  }

  async refresh() {
    await this.#surface();
    if (this.#library.examples.length === 0) await this.#fetchExamples();
  }

  async focus() {
    (await this.#surface()).focus();
  }

  /** @param {string} path */
  openFile(path) {
    return this.#open(`file/${path}`);
  }

  /** Leaves the keys with the machine, since the example may be a game. @param {string} name */
  async runExample(name) {
    await this.#open(`example/${name}`);
    this.#desk.console.focus();
    await this.#run();
  }

  /** Loads CodeMirror when it is first needed. */
  #surface() {
    return (this.#loading ??= this.#load());
  }

  /** A draft must open with no daemon too, so nothing here may fail. */
  async #load() {
    /** @type {SurfaceEvents} */
    const events = {
      edited: (text) => this.#keep({ ...this.#sheet, text }),
      atWord: (word) => this.#help.replaceChildren(...wordNote(this.#language?.help(word))),
    };
    const [code] = await Promise.all([import("./code-surface.js").catch(() => null), this.#fetchExamples().catch(() => {})]);
    const surface = code ? new code.CodeSurface(events, this.#desk.signal) : new PlainSurface(events);
    const key = this.#memory.get("open") ?? draftKey;
    await this.#show(surface, await this.#library.open(key).catch(() => this.#library.open(draftKey)));
    this.#source.append(surface.element);
    return surface;
  }

  async #fetchExamples() {
    this.#library.examples = (await offer()).types.find(({ name }) => name === this.#desk.machine.type)?.examples ?? [];
    this.#showMenu();
  }

  /** @param {string} key */
  async #open(key) {
    await this.#show(await this.#surface(), await this.#library.open(key));
  }

  /**
   * @param {Surface} surface
   * @param {Sheet} sheet
   */
  async #show(surface, sheet) {
    const dialect = dialectOf(this.#desk.machine.type, sheet.key);
    if (!this.#books.get(dialect.book)?.length) this.#books.set(dialect.book, await words(dialect.book).catch(() => []));
    this.#language = new Language(dialect, this.#books.get(dialect.book) ?? []);
    this.#sheet = sheet;
    this.#memory.put("open", sheet.key);
    this.#runner.suggestArguments(this.#library.example(sheet.key)?.arguments ?? "");
    surface.open(sheet.text, this.#language);
    this.#mistake.replaceChildren();
    this.#help.replaceChildren(...(surface instanceof PlainSurface ? ["Highlighting and help need a daemon built with make."] : wordNote(undefined)));
    this.#listing?.show(sheet.text);
    this.#showMenu();
  }

  #showMenu() {
    const { key } = this.#sheet;
    this.#menu.replaceChildren(...this.#library.menu());
    this.#menu.value = key;
    this.#revert.hidden = key === draftKey || !this.#library.drafts.keys().includes(key);
  }

  /** @param {Sheet} sheet */
  #keep(sheet) {
    this.#sheet = sheet;
    if (!this.#library.drafts.keep(sheet)) this.#desk.console.say("This browser cannot store the draft. Save it before you close the page.", true);
    this.#listing?.show(sheet.text);
    this.#showMenu();
  }

  /** Takes over what another tab has done to a text. @param {string} key */
  async #follow(key) {
    const sheet = this.#library.drafts.get(key);
    if (sheet && key === this.#sheet.key) await this.#replace(sheet);
    else this.#showMenu();
  }

  /** @param {Sheet} sheet */
  async #replace(sheet) {
    this.#sheet = sheet;
    (await this.#loading)?.replace(sheet.text);
    this.#listing?.show(sheet.text);
    this.#showMenu();
  }

  async #discardChanges() {
    const { key } = this.#sheet;
    if (!await ask({ title: `Discard your changes to ${titleOf(key)}?`, yes: "Discard", dangerous: true })) return;
    const original = await this.#library.original(key).catch((error) => {
      if (!hasStatus(error, notFound)) throw error;
    });
    this.#library.drafts.discard(key);
    await (original ? this.#replace(original) : this.#open(draftKey));
    this.focus();
  }

  async #save() {
    const sheet = this.#sheet;
    const saved = await this.#library.save(sheet);
    if (!saved) return;
    this.#desk.console.say(`Saved ${titleOf(saved.key)}.`);
    // Keys that came while it was on its way are still a draft.
    const latest = this.#library.drafts.get(sheet.key)?.text ?? sheet.text;
    const file = { ...saved, text: latest };
    if (latest === saved.text) this.#library.drafts.discard(saved.key);
    else this.#library.drafts.keep(file);
    if (this.#sheet.key === saved.key) this.#sheet = file;
    else if (this.#sheet.key === sheet.key) await this.#show(await this.#surface(), file);
    this.#showMenu();
  }

  async #download() {
    const href = URL.createObjectURL(new Blob([this.#sheet.text]));
    element("a", { href, download: parseKey(this.#sheet.key).name || `${this.#desk.machine.name}.txt` }).click();
    URL.revokeObjectURL(href);
  }

  async #run() {
    const surface = await this.#surface();
    const sheet = this.#sheet;
    surface.mark(0);
    this.#mistake.replaceChildren();
    const mistake = (await this.#runner.run(sheet)).mistakes?.[0];
    if (mistake) this.#point(surface, sheet.key, mistake);
    const [unsaved] = this.#library.unsavedFilesNamedIn(sheet);
    if (unsaved) this.#desk.console.say(`${unsaved} has changes that are not saved, so the machine still has its older text.`, true);
  }

  /**
   * @param {Surface} surface
   * @param {string} key of the text that was run
   * @param {Mistake} mistake
   */
  #point(surface, key, mistake) {
    /** @type {(key: string, line: number) => Promise<void>} */
    const goTo = (key, line) => this.#desk.attempt(async () => {
      if (key !== this.#sheet.key) await this.#open(key);
      this.#mistake.replaceChildren(...note);
      surface.mark(line);
      surface.focus();
    });
    const note = mistakeNote(mistake, {
      line: () => goTo(key, mistake.line),
      file: (path, line) => goTo(`file/${path}`, line),
      why: () => this.#desk.why(),
    });
    this.#mistake.replaceChildren(...note);
    if (key === this.#sheet.key) surface.mark(mistake.line);
  }
}
