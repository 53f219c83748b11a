// @ts-check
// A grid of machines with live previews. The first screen and the wall are made of it.
/** @import { Preview, Previews } from "../kit/shapes.js" */
import { setText, showState } from "../dom.js";
import { previews } from "../kit/daemon.js";
import { element } from "../kit/elements.js";
import { GlimpseView } from "../kit/glimpse.js";
import { repeat } from "../kit/pacing.js";

const refreshPeriod = 1000;

class Card {
  #name;
  #state = element("span", { className: "state" });
  #mark = element("span", { className: "mark" });
  #glimpse = new GlimpseView();

  /**
   * @param {string} name
   * @param {Node[]} extras
   */
  constructor(name, extras) {
    this.#glimpse.element.ariaHidden = "true"; // or it would be read out as the link's name
    this.#name = element("b", { title: name, dir: "auto" });
    const title = element("header", {}, this.#name, this.#mark, this.#state);
    this.element = element("li", { className: "tile" }, element("a", { href: `#${name}` }, title, this.#glimpse.element), ...extras);
  }

  /** @param {Preview} machine */
  show(machine) {
    setText(this.#name, machine.person ?? machine.name);
    showState(this.#state, machine.state);
    setText(this.#mark, machine.failed ? "✕ failed" : "");
    this.element.classList.toggle("failed", machine.failed);
    this.#glimpse.show(machine);
  }
}

export class Cards {
  element = element("ul", { className: "tiles" });
  /** @type {Map<string, Card>} */
  #cards = new Map();
  #extras;

  /** @param {(machine: Preview) => Node[]} extras makes what stands below a preview */
  constructor(extras) {
    this.#extras = extras;
  }

  /**
   * Keeps the cards fresh until the signal aborts.
   * @param {() => {match: string, limit: number}} query
   * @param {(answer: Previews) => void} shown
   * @param {AbortSignal} signal
   * @returns {() => Promise<void>} refreshes them at once
   */
  follow(query, shown, signal) {
    let latest = 0;
    const refresh = async () => {
      const turn = ++latest;
      const { match, limit } = query();
      // The list of machines says when the daemon does not answer.
      const answer = await previews(match, limit).catch(() => null);
      if (turn !== latest || signal.aborted) return;
      this.element.classList.toggle("stale", !answer);
      if (!answer) return;
      this.#show(answer.machines);
      shown(answer);
    };
    repeat(refresh, refreshPeriod, signal);
    return refresh;
  }

  /** Cards are kept from one refresh to the next, and with them the focus. @param {Preview[]} machines */
  #show(machines) {
    const before = this.#cards;
    this.#cards = new Map();
    const names = new Set(machines.map(({ name }) => name));
    for (const [name, card] of before) if (!names.has(name)) card.element.remove();
    machines.forEach((machine, index) => {
      const card = before.get(machine.name) ?? new Card(machine.name, this.#extras(machine));
      const occupant = this.element.children.item(index);
      if (occupant !== card.element) this.element.insertBefore(card.element, occupant);
      card.show(machine);
      this.#cards.set(machine.name, card);
    });
  }
}
