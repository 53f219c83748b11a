// @ts-check
// The wall: many consoles at once, for someone who looks after a class.
import { counted, setText } from "../dom.js";
import { box, element, part } from "../kit/elements.js";
import { Cards } from "./cards.js";

const mostCards = 200;

/**
 * @param {HTMLElement} parent
 * @param {AbortSignal} signal ends the view
 * @param {string} match is part of the names to show
 */
export function showWall(parent, signal, match) {
  const cards = new Cards(() => []);
  const tally = element("p", { id: "tally", className: "quiet", role: "status" });
  const filter = element("input", {
    type: "search", value: match, placeholder: "Name or type, such as cs101", ariaLabel: "Show machines by name or type", spellcheck: false,
  });
  const onlyFailed = element("input", { id: "only-failed", type: "checkbox" });
  onlyFailed.onchange = () => cards.element.classList.toggle("only-failed", onlyFailed.checked);

  const refresh = cards.follow(() => ({ match: filter.value.trim(), limit: mostCards }), ({ total, machines }) => {
    const part = machines.length < total ? `The first ${machines.length} of ` : "";
    const failed = machines.filter((machine) => machine.failed).length;
    setText(tally, `${part}${counted(total, "machine")} · the last line failed on ${failed || "none"}`);
  }, signal);
  filter.oninput = () => {
    // Coming back from a machine then shows the same class.
    history.replaceState(null, "", `#/wall/${encodeURIComponent(filter.value.trim())}`);
    part("back").setAttribute("href", location.hash);
    refresh();
  };

  const title = box("title", element("h1", {}, "Wall"), tally);
  parent.replaceChildren(element("header", {}, title, element("label", {}, onlyFailed, "Only failed"), filter), cards.element);
}
