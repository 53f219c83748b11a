// @ts-check
// Lays out what is inside a stopped machine.
/** @import { Stop } from "../kit/shapes.js" */
import { box, element } from "../kit/elements.js";

/**
 * @param {number} value
 * @param {number} [bits]
 */
const hex = (value, bits = 16) => value.toString(16).toUpperCase().padStart(Math.ceil(bits / 4), "0");

/** @param {string} text */
const quiet = (text) => element("span", { className: "quiet" }, text);

/**
 * @param {string} id
 * @param {string} title
 * @param {HTMLElement[]} items
 */
function list(id, title, items) {
  const rows = items.length > 0 ? items : [element("li", {}, quiet("empty"))];
  return element("div", { id }, element("h2", {}, title), element("ol", { tabIndex: 0, ariaLabel: title }, ...rows));
}

/** @param {Stop} stop */
export function insides({ code, frames, stacks, registers }) {
  const instructions = code.flatMap(({ address, label, text, current, break: breaks }) => [
    ...(label ? [element("li", {}, element("b", {}, `${label}:`))] : []),
    element("li", { ariaCurrent: current ? "step" : null }, quiet(hex(address)), breaks ? " ● " : "   ", text),
  ]);
  const callers = frames.map(({ name, address }) => element("li", {}, name || quiet(hex(address))));
  const columns = stacks.map(({ name, items }, index) =>
    list(`stack-${index}`, `${name.charAt(0).toUpperCase()}${name.slice(1)}`, items.map((item) => element("li", {}, String(item))).reverse()));
  const values = registers.map(({ name, value, bits }) => element("span", {}, quiet(`${name} `), hex(value, bits)));
  return [list("code", "Code", instructions), list("callers", "Callers", callers), ...columns, box("registers", ...values)];
}
