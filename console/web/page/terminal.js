// xterm.js, or a stand-in where the daemon was built without it.
import { KeyRow } from "./bench/keys.js";
import { divertPastes } from "./bench/paste.js";
import { byId } from "./dom.js";

const fullReset = "\x1bc";
const hyperlinkCommand = 8;

async function loadXterm() {
  const style = Object.assign(document.createElement("link"), { rel: "stylesheet", href: "page/xterm/xterm.css" });
  const styled = new Promise((resolve, reject) => Object.assign(style, { onload: resolve, onerror: reject }));
  document.head.prepend(style);
  const [{ Terminal }, { FitAddon }] = await Promise.all([import("./xterm/xterm.js"), import("./xterm/addon-fit.js"), styled]);
  return { Terminal, FitAddon };
}

const xterm = await loadXterm().catch(() => null);
byId("no-terminal").hidden = Boolean(xterm);
byId("way-out").hidden = byId("keys").hidden = !xterm;

const standIn = {
  write: (_, shown) => shown(),
  clear() {},
  allowTyping() {},
  watchSize() {},
  focus: () => byId("name").focus(),
  dispose() {},
};

/** Puts a terminal on the page. onKeys gets what is typed or pasted, as bytes. */
export function openTerminal(onKeys) {
  if (!xterm) return standIn;
  const box = byId("terminal").appendChild(document.createElement("div"));
  const style = (name) => getComputedStyle(box).getPropertyValue(name);
  const terminal = new xterm.Terminal({
    fontFamily: style("--mono"),
    scrollback: 10_000,
    theme: { background: style("--console"), foreground: style("--console-text"), selectionBackground: "#63c7d155" },
  });
  const fit = new xterm.FitAddon();
  terminal.loadAddon(fit);
  terminal.open(box);
  const resize = () => {
    terminal.options.fontSize = box.clientWidth < 500 ? 12 : 14;
    fit.fit();
  };
  const resizes = new ResizeObserver(resize);
  resizes.observe(box);
  resize();

  terminal.parser.registerOscHandler(hyperlinkCommand, () => true); // a guest's output stays text
  terminal.attachCustomKeyEventHandler((event) => !isForBrowser(event, terminal));
  const keyRow = new KeyRow({
    press: (text) => terminal.input(text),
    hasApplicationArrows: () => terminal.modes.applicationCursorKeysMode,
    focus: () => terminal.focus(),
  });
  terminal.onData((text) => onKeys(new TextEncoder().encode(keyRow.modify(text))));
  divertPastes(box, (text) => terminal.paste(text));
  terminal.onBinary((text) => onKeys(Uint8Array.from(text, (character) => character.charCodeAt(0))));
  box.addEventListener("copy", () => terminal.clearSelection()); // so that the next Ctrl-C is a break

  return {
    write: (bytes, shown) => terminal.write(bytes, shown),
    // Sent as output, it also wipes what is still waiting to be drawn.
    clear: () => terminal.write(fullReset),
    allowTyping: (allowed) => (terminal.options.disableStdin = !allowed),
    watchSize(resized) {
      resized(terminal.cols, terminal.rows);
      terminal.onResize(({ cols, rows }) => resized(cols, rows));
    },
    focus: () => terminal.focus(),
    dispose() {
      resizes.disconnect();
      terminal.dispose();
      box.remove();
    },
  };
}

function isForBrowser({ key, shiftKey, ctrlKey }, terminal) {
  const leaves = key === "Tab" && shiftKey;
  const copies = key === "c" && ctrlKey && terminal.hasSelection();
  return leaves || copies;
}
