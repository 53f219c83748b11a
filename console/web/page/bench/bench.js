// @ts-check
// The panels beside a machine's terminal. One is open at a time, and only when asked for.
/** @import { Console, Desk, Panel } from "./desk.js" */
/** @import { Machine } from "../kit/shapes.js" */
import { EditorPanel } from "../editor/panel.js";
import { Remote, reason } from "../kit/daemon.js";
import { dismissQuestions } from "../kit/dialog.js";
import { button, part } from "../kit/elements.js";
import { paced } from "../kit/pacing.js";
import { Shelf } from "../kit/shelf.js";
import { DebugPanel } from "./debug.js";
import { FilesPanel } from "./files.js";
import { HistoryPanel } from "./history.js";
import { ManagePanel } from "./manage.js";
import { droppedFiles, storeFiles } from "./uploads.js";

/** @typedef {"editor" | "files" | "history" | "debug" | "manage"} PanelName */

/** @param {Machine} machine */
const mayUse = ({ role }) => role !== "view";

/** @type {{name: PanelName, label: string, offered: (machine: Machine) => boolean}[]} */
const tabs = [
  { name: "editor", label: "Editor", offered: mayUse },
  { name: "files", label: "Files", offered: (machine) => mayUse(machine) && machine.drives },
  { name: "history", label: "History", offered: mayUse },
  { name: "debug", label: "Debug", offered: mayUse },
  { name: "manage", label: "Manage", offered: mayUse },
];

const refreshRest = 400;
const hasRoomForBoth = matchMedia("(width >= 800px)");

/** @type {{machine: string, example: string} | undefined} */
let requested;

/**
 * Goes to a machine and runs an example there. This is no link, since a link must not run code.
 * @param {string} machine
 * @param {string} example
 */
export function openWithExample(machine, example) {
  requested = { machine, example };
  location.hash = machine;
}

/** @implements {Desk} */
export class Bench {
  #leaving = new AbortController();
  signal = this.#leaving.signal;
  #panels;
  /** @type {Map<PanelName, HTMLButtonElement>} */
  #tabs = new Map();
  /** @type {PanelName | undefined} */
  #open;
  /** @type {Shelf<PanelName>} */
  #memory;

  /**
   * @param {Machine} machine
   * @param {Console} console
   */
  constructor(machine, console) {
    this.machine = machine;
    this.console = console;
    this.remote = new Remote(machine.name);
    this.#memory = new Shelf(machine.name, "panel", "sessionStorage");
    this.#panels = {
      editor: new EditorPanel(this), files: new FilesPanel(this), history: new HistoryPanel(this),
      debug: new DebugPanel(this), manage: new ManagePanel(this),
    };
    for (const { name, label } of tabs) {
      this.#tabs.set(name, button(label, () => this.#toggle(name), { id: `show-${name}`, ariaExpanded: "false" }));
    }
    part("tabs").replaceChildren(...this.#tabs.values());
    part("why").addEventListener("click", () => this.why(), { signal: this.signal });
    this.update(machine);
    this.#resume();
  }

  /** Runs the example that the user came for, or opens the panel that they left open. */
  #resume() {
    const example = requested?.machine === this.machine.name ? requested.example : undefined;
    requested = undefined;
    const remembered = this.#memory.get("open");
    if (example) {
      if (hasRoomForBoth.matches) this.#show("editor");
      this.attempt(() => this.#panels.editor.runExample(example));
    } else if (remembered && remembered !== "debug" && this.#tabs.get(remembered)?.hidden === false) {
      this.#show(remembered); // but not the debugger, which would stop the machine
    }
  }

  /** @param {Machine} machine */
  update(machine) {
    this.machine = machine;
    for (const { name, offered } of tabs) {
      const tab = this.#tabs.get(name);
      if (tab) tab.hidden = tab.disabled = !offered(machine);
      // The editor stays, so that its text can still be copied.
      if (name === this.#open && name !== "editor" && !offered(machine)) this.#show(undefined);
    }
    part("why").toggleAttribute("disabled", !mayUse(machine));
    part("why").hidden = !mayUse(machine) || !(machine.failed || machine.state === "wrecked");
  }

  /** Notes that the machine may have changed. A lost connection has its own banner, so a failure is not told. */
  stir = paced(async () => this.#panel()?.refresh().catch(() => {}), refreshRest);

  close() {
    this.#leaving.abort();
    this.#panel()?.hidden?.();
    this.#open = undefined;
    dismissQuestions();
    for (const id of ["tabs", "panel"]) part(id).replaceChildren();
    for (const id of ["why", "panel"]) part(id).hidden = true;
  }

  /** @param {() => Promise<unknown>} work */
  async attempt(work) {
    try {
      await work();
    } catch (error) {
      if (!this.signal.aborted) this.console.say(reason(error), true);
    }
    this.stir();
  }

  /** @param {string} path */
  async edit(path) {
    await this.#panels.editor.openFile(path);
    this.#show("editor");
    this.#panels.editor.focus();
  }

  why() {
    this.console.say("");
    this.#show("debug");
    this.#panels.debug.why();
  }

  /** Puts files on drive A. @param {File[]} files */
  store(files) {
    return this.attempt(() => storeFiles(this, files.map((file) => ({ path: file.name, file }))));
  }

  /**
   * Takes a drop that is meant for the drives.
   * @param {DataTransfer} transfer
   * @returns {boolean} false if it is to be typed
   */
  takeDrop(transfer) {
    const hasFolder = [...transfer.items].some((item) => item.webkitGetAsEntry()?.isDirectory);
    if (!this.machine.drives || (this.#open !== "files" && !hasFolder)) return false;
    this.attempt(async () => storeFiles(this, await droppedFiles(transfer)));
    return true;
  }

  /** @returns {Panel | undefined} */
  #panel() {
    return this.#open && this.#panels[this.#open];
  }

  /** @param {PanelName} name */
  #toggle(name) {
    this.console.say("");
    this.#show(name === this.#open ? undefined : name);
    (this.#panel() ?? this.console).focus();
  }

  /** @param {PanelName | undefined} name */
  #show(name) {
    if (name === this.#open || this.signal.aborted) return;
    this.#panel()?.hidden?.();
    this.#open = name;
    this.#memory.put("open", name);
    for (const [tabName, tab] of this.#tabs) tab.ariaExpanded = String(tabName === name);
    const panel = this.#panel();
    part("panel").hidden = !panel;
    part("panel").replaceChildren(...(panel ? [panel.element] : []));
    if (panel) this.attempt(() => panel.refresh());
  }
}
