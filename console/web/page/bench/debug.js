// @ts-check
// The debugger's panel. The machine stands still while it is open, and runs on when it is closed.
/** @import { Desk, Panel } from "./desk.js" */
/** @import { DebugMessage } from "../kit/shapes.js" */
import { sentence, setText } from "../dom.js";
import { box, button, element, refill } from "../kit/elements.js";
import { insides } from "./insides.js";

const moves = [
  { label: "◀◀", command: "reverse-continue", title: "Run backwards to a breakpoint" },
  { label: "◀ Word", command: "back", title: "Back by one word" },
  { label: "◀ Instr.", command: "backi", title: "Back by one instruction" },
  { label: "Instr. ▶", command: "stepi", title: "Forward by one instruction" },
  { label: "Word ▶", command: "step", title: "Forward by one word" },
  { label: "Over", command: "next", title: "Forward by one word, over a call" },
  { label: "Out", command: "finish", title: "Forward to the end of this word" },
  { label: "▶▶", command: "continue", title: "Run forwards to a breakpoint" },
];
const interrupt = "\x03";
const longestLog = 20_000;
const logMargin = 8;

/** @implements {Panel} */
export class DebugPanel {
  #desk;
  /** @type {WebSocket | undefined} */
  #socket;
  /** Commands that came before the socket was open. @type {string[]} */
  #early = [];
  #inView = false;
  #shown = "";
  #unanswered = 0;
  /** The start of the answer to what the user last asked. @type {HTMLElement | undefined} */
  #readFrom;

  #status = element("span", { id: "debug-status", role: "status" });
  #stop = button("Stop", () => this.#sendLine(interrupt), { id: "debug-stop", hidden: true });
  #insides = box("insides");
  #log = element("pre", { id: "debug-log", role: "log", tabIndex: 0, ariaLabel: "The debugger's answers" });
  #command = element("input", {
    id: "debug-command", placeholder: "break WORD, watch VARIABLE, who VARIABLE, help", ariaLabel: "Debugger command",
    spellcheck: false, autocapitalize: "off", autocomplete: "off",
  });

  /** @param {Desk} desk */
  constructor(desk) {
    this.#desk = desk;
    const buttons = moves.map(({ label, command, title }) => button(label, () => this.#send(command), { id: `debug-${command}`, title, ariaLabel: title }));
    const prompt = element("form", {}, this.#command);
    prompt.onsubmit = (event) => {
      event.preventDefault();
      if (this.#command.value.trim() !== "") this.#send(this.#command.value.trim());
      this.#command.value = "";
    };
    this.element = element("section", { className: "debugger", ariaLabel: "Debugger" },
      box("toolbar moves", ...buttons), box("toolbar", this.#status, this.#stop), this.#insides, this.#log, prompt);
  }

  /** Only opening the panel, or a command, stops the machine: a lost connection does not come back by itself. */
  async refresh() {
    if (!this.#inView) {
      this.#inView = true;
      this.#connect();
    } else if (this.#socket && this.#unanswered === 0) {
      // An undo or a reset changes a stopped machine too.
      this.#unanswered++;
      this.#sendLine("");
    }
  }

  focus() {
    this.#log.focus();
  }

  hidden() {
    this.#inView = false;
    this.#disconnect("");
  }

  /** Explains the last error, and goes back to it, so that the columns show that moment. */
  why() {
    this.#send("why");
    this.#send("there");
    this.focus();
  }

  /** @param {string} command */
  #send(command) {
    this.#readFrom = undefined;
    if (!this.#socket) this.#connect();
    this.#sendLine(command);
    this.#unanswered++;
    this.#showBusy();
  }

  /** @param {string} line */
  #sendLine(line) {
    if (this.#socket?.readyState === WebSocket.OPEN) this.#socket.send(new TextEncoder().encode(`${line}\n`));
    else this.#early.push(line);
  }

  #connect() {
    const socket = (this.#socket = this.#desk.remote.debugger());
    this.#unanswered = 1; // the daemon starts by saying where the machine is
    this.#log.replaceChildren();
    setText(this.#status, "Stopping the machine…");
    socket.onopen = () => this.#early.splice(0).forEach((line) => this.#sendLine(line));
    socket.onmessage = ({ data }) => this.#receive(JSON.parse(data));
    socket.onclose = ({ reason }) => this.#disconnect(`${sentence(reason || "the debugger has ended")} A button starts it again.`);
  }

  /** @param {string} why */
  #disconnect(why) {
    if (this.#socket) this.#socket.onmessage = this.#socket.onclose = null;
    this.#socket?.close();
    this.#socket = undefined;
    this.#early = [];
    this.#shown = "";
    this.#stop.hidden = true;
    this.#insides.replaceChildren();
    setText(this.#status, why);
  }

  /** @param {DebugMessage} message */
  #receive({ started, output, error, stop }) {
    if (started) this.#print(`> ${started}\n`, "quiet");
    if (output) this.#print(output, "");
    if (error) this.#print(`${sentence(error)}\n`, "problem");
    if (!stop) return;
    this.#unanswered--;
    if (this.#shown !== JSON.stringify(stop)) {
      this.#shown = JSON.stringify(stop);
      refill(this.#insides, insides(stop));
      this.#insides.querySelector("[aria-current]")?.scrollIntoView({ block: "nearest" });
    }
    setText(this.#status, `${stop.past ? "Looking at the past" : "Stopped until you close this panel"}: ${stop.where}`);
    this.#showBusy();
  }

  #showBusy() {
    const busy = this.#unanswered > 0 && this.#socket?.readyState === WebSocket.OPEN;
    if (!busy && document.activeElement === this.#stop) this.focus();
    this.#stop.hidden = !busy;
    if (busy) setText(this.#status, "Running…");
  }

  /**
   * @param {string} text
   * @param {string} className
   */
  #print(text, className) {
    const piece = this.#log.appendChild(element("span", { className }, text));
    this.#readFrom ??= piece;
    while (this.#log.childElementCount > 1 && (this.#log.textContent ?? "").length > longestLog) this.#log.firstChild?.remove();
    this.#log.scrollTop = this.#readFrom.isConnected ? this.#readFrom.offsetTop - logMargin : this.#log.scrollHeight;
  }
}
