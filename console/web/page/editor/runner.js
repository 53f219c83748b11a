// @ts-check
// Runs a text on the machine, and can first take back the last run of that text.
/** @import { Desk } from "../bench/desk.js" */
/** @import { Outcome } from "../kit/shapes.js" */
/** @import { Sheet } from "./drafts.js" */
import { explanation, objection } from "../kit/daemon.js";
import { box, element } from "../kit/elements.js";
import { Shelf } from "../kit/shelf.js";
import { install, isAssembly } from "./assembly.js";
import { titleOf } from "./library.js";

const goBackHint = "So that definitions do not pile up. What was typed since is undone too; files stay as they are.";

export class Runner {
  #desk;
  /** The step that each text's last run was. @type {Shelf<number>} */
  #lastRuns;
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
    const { key } = sheet;
    let { text } = sheet;
    if (text.trim() === "") throw objection("there is nothing to run yet");
    if (this.#phase === "preparing") return {};
    const replaces = this.#phase === "running";
    const turn = ++this.#runs;
    try {
      this.#phase = "preparing";
      if (replaces) await this.#interrupt();
      if (this.#goBack.checked) await this.#undoLastRun(key);
      if (this.#desk.machine.type === "cpm" && isAssembly(sheet)) {
        const { command, mistake } = await install(this.#desk.remote, sheet);
        if (!command) return { mistakes: mistake && [mistake] };
        text = `${command} ${this.#arguments.value}`.trim();
      }
      this.#phase = "running";
      const outcome = await this.#desk.console.run(titleOf(key), text, (step) => this.#lastRuns.put(key, step));
      // The line of a command is no line of the source.
      return text === sheet.text ? outcome : { ...outcome, mistakes: outcome.mistakes?.map((mistake) => ({ ...mistake, line: 0 })) };
    } finally {
      if (turn === this.#runs) this.#phase = "idle";
    }
  }

  /** Ends a run that is still going, since the next would wait behind it. */
  #interrupt() {
    this.#desk.console.stop();
    return this.#desk.remote.break();
  }

  /** @param {string} key */
  async #undoLastRun(key) {
    const step = this.#lastRuns.get(key);
    if (step === undefined) return;
    try {
      await this.#desk.remote.rewind(step, { keepFiles: true });
    } catch (error) {
      throw objection(`nothing was run, since the last run could not be undone: ${explanation(error)}`);
    }
  }
}
