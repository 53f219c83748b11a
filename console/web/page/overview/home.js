// @ts-check
// The first screen: what each machine is, what it shows, and something to try on it.
/** @import { MachineType, Preview } from "../kit/shapes.js" */
import { openWithExample } from "../bench/bench.js";
import { counted, setText } from "../dom.js";
import { offer } from "../kit/daemon.js";
import { box, button, element, note } from "../kit/elements.js";
import { repeat } from "../kit/pacing.js";
import { Cards } from "./cards.js";
import { createMachine } from "./create.js";

const mostCards = 12;
const retryDelay = 2000;

/**
 * @param {HTMLElement} parent
 * @param {AbortSignal} signal ends the view
 */
export function showHome(parent, signal) {
  const loading = new AbortController();
  const load = async () => {
    const offered = await offer().catch(() => null);
    if (!offered || signal.aborted) return;
    loading.abort();
    const create = button("New machine…", () => createMachine(offered.types), { id: "create", hidden: !offered.mayCreate });
    parent.replaceChildren(heading(create), ...machines(offered.types, signal));
  };
  repeat(load, retryDelay, AbortSignal.any([signal, loading.signal]));
}

/** @param {HTMLElement} create */
function heading(create) {
  const text = "Each is a small computer that keeps running when you leave. Whatever you type can be undone.";
  const wall = element("a", { id: "to-wall", className: "button", href: "#/wall" }, "Watch all on the wall");
  return element("header", {}, box("title", element("h1", {}, "Choose a machine"), note(text)), box("buttons", wall, create));
}

/**
 * @param {MachineType[]} types
 * @param {AbortSignal} signal
 */
function machines(types, signal) {
  const cards = new Cards((machine) => introduction(machine, types.find(({ name }) => name === machine.type)));
  const empty = element("p", { className: "quiet", hidden: true }, "No machine is open to you yet.");
  const rest = element("a", { href: "#/wall", hidden: true });
  cards.follow(() => ({ match: "", limit: mostCards }), ({ total }) => {
    empty.hidden = total > 0;
    rest.hidden = total <= mostCards;
    setText(rest, `See all ${counted(total, "machine")} on the wall`);
  }, signal);
  return [cards.element, empty, rest];
}

/**
 * @param {Preview} machine
 * @param {MachineType | undefined} type
 */
function introduction({ name, role }, type) {
  const summary = type?.summary ?? "";
  const parts = [element("p", {}, `${summary.replace(/^the /, "The ")}.`)];
  const example = type?.examples[0];
  if (!example || role === "view") return parts;
  const run = button(`▶ Run ${example.name}`, () => openWithExample(name, example.file), { ariaLabel: `Run ${example.name} on ${name}` });
  return [...parts, element("footer", {}, run, element("span", { className: "quiet", title: example.summary }, example.summary))];
}
