// @ts-check
// The panel that shows a machine's past. Looking changes nothing.
/** @import { Desk, Panel } from "./desk.js" */
/** @import { Step } from "../kit/shapes.js" */
import { setText } from "../dom.js";
import { offer, reason } from "../kit/daemon.js";
import { box, button, element, note, refill } from "../kit/elements.js";
import { moment } from "../kit/format.js";
import { GlimpseView } from "../kit/glimpse.js";
import { paced } from "../kit/pacing.js";
import { fork } from "./fork.js";

const previewRest = 30;

/** @implements {Panel} */
export class HistoryPanel {
  #desk;
  /** @type {Step[]} oldest first */
  #steps = [];
  /** @type {Step | undefined} */
  #chosen;
  /** @type {boolean | undefined} */
  #mayCreate;

  #glimpse = new GlimpseView();
  #caption = element("p", { id: "moment", role: "status" });
  #slider = element("input", { id: "scrubber", type: "range", min: "0", ariaLabel: "Step" });
  #list = element("div", { id: "steps", className: "steps", role: "radiogroup", ariaLabel: "Steps, the newest first" });
  #rewind = button("Rewind to here", () => this.#goBack(), { id: "rewind", className: "primary" });
  #fork = button("Fork from here…", () => fork(this.#desk.remote, this.#chosen?.step), { id: "fork-at", hidden: true });
  #none = note("Each line, paste or file that is typed becomes a step that you can return to. There is none yet.");
  #past = box("past", this.#glimpse.element, this.#slider, this.#caption);

  /** @param {Desk} desk */
  constructor(desk) {
    this.#desk = desk;
    this.#slider.oninput = () => this.#choose(this.#steps[this.#slider.valueAsNumber]);
    const redo = button("Redo", () => desk.attempt(() => desk.remote.redo()), { id: "redo", title: "Take back the last undo or rewind" });
    this.element = element("section", { ariaLabel: "History" },
      box("toolbar", element("span"), redo, this.#fork, this.#rewind), this.#past, this.#none, box("scroller", this.#list));
  }

  focus() {
    this.#slider.focus();
  }

  async refresh() {
    this.#mayCreate ??= (await offer()).mayCreate;
    const steps = await this.#desk.remote.history();
    this.#fork.hidden = !this.#mayCreate;
    this.#past.hidden = this.#rewind.disabled = this.#fork.disabled = steps.length === 0;
    this.#none.hidden = steps.length > 0;
    if (JSON.stringify(steps) === JSON.stringify(this.#steps)) return;

    // The choice follows the newest step, until the user has moved it.
    const kept = this.#chosen === this.#steps.at(-1) ? undefined : steps.find(({ step }) => step === this.#chosen?.step);
    this.#steps = steps;
    this.#slider.max = String(steps.length - 1);
    refill(this.#list, steps.map((step) => this.#row(step)).reverse());
    this.#choose(kept ?? steps.at(-1));
  }

  /** @param {Step} step */
  #row(step) {
    const radio = element("input", { type: "radio", name: "step", value: String(step.step), ariaLabel: `Step ${step.step}: ${step.text}` });
    radio.onchange = () => this.#choose(step);
    return element("label", {}, radio,
      element("span", { className: "quiet number" }, String(step.step)),
      element("code", { title: step.text, className: step.kind === "line" ? "" : "event" }, step.text),
      element("span", { className: "quiet" }, [step.user, moment(step.time)].filter(Boolean).join(" · ")));
  }

  /** @param {Step | undefined} step */
  #choose(step) {
    this.#chosen = step;
    if (!step) return;
    this.#slider.valueAsNumber = this.#steps.indexOf(step);
    this.#slider.ariaValueText = `Before step ${step.step}`;
    const radio = this.#list.querySelector(`input[value="${step.step}"]`);
    if (radio instanceof HTMLInputElement) radio.checked = true;
    radio?.parentElement?.scrollIntoView({ block: "nearest" });
    this.#preview();
  }

  #preview = paced(async () => {
    if (!this.#chosen) return;
    const { step, text } = this.#chosen;
    try {
      this.#glimpse.show(await this.#desk.remote.before(step));
      setText(this.#caption, `Just before step ${step}: ${text}`);
    } catch (error) {
      this.#glimpse.show({ console: [] });
      setText(this.#caption, reason(error));
    }
  }, previewRest);

  #goBack() {
    const desk = this.#desk;
    const step = this.#chosen?.step;
    if (step === undefined) return;
    desk.attempt(async () => {
      await desk.remote.rewind(step);
      desk.console.say(`Back to just before step ${step}. Undo takes that back.`);
    });
  }
}
