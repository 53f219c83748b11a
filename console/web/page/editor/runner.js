// @ts-check
// Runs a text on the machine, and can first take back the last run of that text.
/** @import { Desk } from "../bench/desk.js" */
/** @import { Outcome } from "../kit/shapes.js" */
/** @import { Sheet } from "./drafts.js" */
import { objection } from "../kit/daemon.js";
import { box, element } from "../kit/elements.js";
import { Shelf } from "../kit/shelf.js";
import { install, isAssembly } from "./assembly.js";
import { titleOf } from "./library.js";

const goBackHint = "So that definitions do not pile up. What was typed since is undone too; files stay as they are.";

export class Runner {
  #desk;
  /** For each text, the step that was the newest when it was last run. @type {Shelf<number>} */
  #lastRuns;
  /** The text that was run last. @type {Shelf<string>} */
  #lastKey;
  /** @type {"idle" | "preparing" | "running"} */
  #phase = "idle";
  #runs = 0;
  #goBack = element("input", { id: "go-back", type: "checkbox" });
  #arguments = element("input", { id: "arguments", placeholder: "Arguments", ariaLabel: "The program's arguments", spellcheck: false });
  options = box("options", element("label", { title: goBackHint }, this.#goBack, "Undo the last run first"));

  /** @param {Desk} desk */
  constructor(desk) {
    this.#desk = desk;
    this.#lastRuns = new Shelf(desk.machine.name, "runs", "sessionStorage");
    this.#lastKey = new Shelf(desk.machine.name, "last text", "sessionStorage");
    /** @type {Shelf<boolean>} */
    const settings = new Shelf(desk.machine.name, "settings", "localStorage");
    this.#goBack.checked = settings.get("go back") ?? false;
    this.#goBack.onchange = () => settings.put("go back", this.#goBack.checked);
    if (desk.machine.type === "cpm") this.options.prepend(this.#arguments);
  }

  /** @param {string} suggestion for the command line of an assembled program */
  suggestArguments(suggestion) {
    this.#arguments.value = suggestion;
  }

  /**
   * @param {Sheet} sheet
   * @returns {Promise<Outcome>}
   */
  async run(sheet) {
    if (sheet.text.trim() === "") throw objection("there is nothing to run yet");
    if (this.#phase === "preparing") return {};
    // Another text may be meant for the program that the last one started, as BASIC is for its interpreter.
    const replacesAnother = this.#phase === "running" || this.#lastKey.get("") === sheet.key;
    const turn = ++this.#runs;
    try {
      this.#phase = "preparing";
      if (replacesAnother) await this.#interrupt();
      this.#lastKey.put("", sheet.key);
      if (this.#goBack.checked) await this.#undoLastRun(sheet.key);
      this.#lastRuns.put(sheet.key, (await this.#desk.remote.history()).at(-1)?.step ?? 0);
      const assembles = this.#desk.machine.type === "cpm" && isAssembly(sheet);
      return await (assembles ? this.#assembleAndRun(sheet) : this.#type(sheet.key, sheet.text));
    } finally {
      if (turn === this.#runs) this.#phase = "idle";
    }
  }

  /**
   * @param {string} key
   * @param {string} text
   */
  #type(key, text) {
    this.#phase = "running";
    return this.#desk.console.run(titleOf(key), text);
  }

  /**
   * @param {Sheet} sheet
   * @returns {Promise<Outcome>}
   */
  async #assembleAndRun(sheet) {
    const { command, mistake } = await install(this.#desk.remote, sheet);
    if (!command) return { mistakes: mistake && [mistake] };
    const outcome = await this.#type(sheet.key, `${command} ${this.#arguments.value}`.trim());
    // The line of the command is no line of the source.
    return { ...outcome, mistakes: outcome.mistakes?.map((mistake) => ({ ...mistake, line: 0 })) };
  }

  /** Ends a run that is still going, since the next would wait behind it or be read by it. */
  #interrupt() {
    this.#desk.console.stop();
    return this.#desk.remote.stop();
  }

  /** @param {string} key */
  async #undoLastRun(key) {
    const before = this.#lastRuns.get(key);
    if (before === undefined) return;
    const steps = await this.#desk.remote.history();
    if ((steps[0]?.step ?? 0) > before + 1) {
      this.#lastRuns.put(key, undefined);
      throw objection("the last run is too old to be undone, so nothing was run; Run again to run without undoing it");
    }
    const run = steps.find(({ step, kind }) => step > before && kind === "line");
    if (run) await this.#desk.remote.rewind(run.step, { keepFiles: true });
  }
}
