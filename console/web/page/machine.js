// The view of one machine: its terminal, screen and buttons.
import { explain, machinePath, request } from "./api.js";
import { Bench } from "./bench/bench.js";
import { Connection } from "./connection.js";
import { byId, counted, sentence, setText, showState } from "./dom.js";
import { openTerminal } from "./terminal.js";
import { Typist } from "./typist.js";

const downloadScale = 4;
const controls = ["menu", "choose", "break", "undo", "reset"].map(byId);
const resetDialog = byId("confirm-reset");

let shown = null; // the machine on show, and what serves it

export function open(name) {
  close();
  document.title = `${name} · forthbay`;
  byId("machine").hidden = false;
  byId("name").textContent = name;
  byId("reset-question").textContent = `Reset ${name}?`;
  byId("download").href = `${machinePath(name)}/screen.png?scale=${downloadScale}`;
  byId("download").download = `${name}.png`;

  const terminal = openTerminal((bytes) => typist.keys(bytes));
  const typist = new Typist(name, (bytes) => connection.send(bytes), { progress, finished, store });
  const connection = new Connection(name, { attached, output, event: showEvent, detached });
  shown = { name, terminal, typist, connection, bench: null, mayUse: false, menuKey: 0 };
  terminal.watchSize((columns, rows) => connection.resize(columns, rows));
  allowUse(false);
  terminal.focus();
}

export function close() {
  shown?.typist.cancel();
  shown?.bench?.close();
  shown?.connection.close();
  shown?.terminal.dispose();
  shown = null;
  resetDialog.close();
  document.title = "forthbay";
  for (const id of ["machine", "screen", "link", "menu"]) byId(id).hidden = true;
  for (const id of ["state", "facts", "message"]) byId(id).textContent = "";
}

function say(message, failed = false) {
  byId("message").textContent = message;
  byId("message").classList.toggle("problem", failed);
}

// This only spares the user a refusal; the daemon makes the check.
function allowUse(allowed) {
  shown.mayUse = allowed;
  for (const control of controls) control.disabled = !allowed;
}

/** Hides a banner, and keeps the focus from going with it. */
function dismiss(banner) {
  if (banner.contains(document.activeElement)) shown.terminal.focus();
  banner.hidden = true;
}

function attached() {
  shown.terminal.clear();
  dismiss(byId("link"));
}

function output(bytes, done) {
  shown.terminal.write(bytes, done);
  shown.bench?.stir();
}

function detached(why, retrying) {
  allowUse(false);
  showState(byId("state"), "");
  setText(byId("facts"), "");
  setText(byId("link-text"), sentence(why) + (retrying ? " Reconnecting…" : ""));
  byId("link").hidden = false;
}

function showEvent({ machine, menuKey, png }) {
  const watching = machine.role === "view";
  allowUse(!watching);
  shown.terminal.allowTyping(!watching);
  showState(byId("state"), machine.state);
  setText(byId("facts"), `${machine.person ? `${machine.person} · ` : ""}${machine.type} · ${counted(machine.viewers, "viewer")}${watching ? " · watch only" : ""}`);
  shown.menuKey = menuKey;
  setText(byId("menu"), `Ctrl-${String.fromCharCode(menuKey + 0x40)}`);
  byId("menu").hidden = !menuKey;
  if (png) byId("picture").src = `data:image/png;base64,${png}`;
  byId("screen").hidden = !machine.screen;
  if (shown.bench) shown.bench.update(machine);
  else shown.bench = new Bench(machine, lendConsole(shown));
  if (!png) shown.bench.stir();
}

function lendConsole(target) {
  return {
    run: (name, text) => target.typist.run(name, text),
    stop: () => target.typist.cancel(),
    say(message, failed) {
      if (shown === target) say(message, failed);
    },
    focus: target.terminal.focus,
  };
}

function progress(name, fraction) {
  say("");
  byId("typing").hidden = false;
  if (fraction === undefined) {
    setText(byId("typing-text"), `Sending ${name}`);
    byId("progress").removeAttribute("value");
  } else {
    setText(byId("typing-text"), `Typing ${name}: ${Math.floor(fraction * 100)}%`);
    byId("progress").value = fraction;
  }
}

function finished(message, failed) {
  dismiss(byId("typing"));
  say(message, failed);
}

async function control(command) {
  const target = shown;
  say("");
  target.typist.cancel();
  target.terminal.focus();
  try {
    await request("POST", `${machinePath(target.name)}/${command}`);
  } catch (error) {
    if (shown === target) say(sentence(explain(error)), true);
  }
}

function typeFiles(files) {
  if (!shown.mayUse) return say("You cannot type at this machine now.", true);
  // A program for CP/M need hold no byte that shows it to be binary.
  const programs = shown.bench.machine.drives ? files.filter(({ name }) => /\.com$/i.test(name)) : [];
  if (programs.length > 0) shown.bench.store(programs);
  shown.typist.files(files.filter((file) => !programs.includes(file)));
  shown.terminal.focus();
}

function store(file) {
  if (shown.bench.machine.drives) shown.bench.store([file]);
  return shown.bench.machine.drives;
}

const clicks = {
  break: () => control("break"),
  undo: () => control("undo"),
  reset: () => resetDialog.showModal(),
  keep: () => resetDialog.close(),
  "really-reset"() {
    resetDialog.close();
    control("reset");
  },
  menu() {
    shown.typist.keys(Uint8Array.of(shown.menuKey));
    shown.terminal.focus();
  },
  choose: () => byId("file").click(),
  cancel: () => shown.typist.cancel(),
  connect: () => shown.connection.connect(),
};
for (const [id, click] of Object.entries(clicks)) byId(id).addEventListener("click", click);

// The screen's keys come through the terminal.
byId("picture").addEventListener("mousedown", (event) => {
  event.preventDefault();
  shown.terminal.focus();
});

byId("file").addEventListener("change", ({ target }) => {
  typeFiles([...target.files]);
  target.value = ""; // so that the same file can be chosen again
});

// The whole window takes a drop: the browser would leave the page for a near miss.
for (const type of ["dragover", "dragleave", "drop"]) {
  addEventListener(type, (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    byId("machine").classList.toggle("dropping", type === "dragover" && Boolean(shown?.mayUse));
    if (type !== "drop" || !shown) return;
    event.stopPropagation(); // or the editor would insert the file too
    if (!(shown.mayUse && shown.bench.takeDrop(event.dataTransfer))) typeFiles([...event.dataTransfer.files]);
  }, { capture: true });
}
