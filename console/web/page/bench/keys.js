// @ts-check
// The keys that a phone's keyboard lacks.
import { button, part } from "../kit/elements.js";

const escape = "\x1b";
const arrows = [
  { label: "←", name: "Left", code: "D" },
  { label: "↓", name: "Down", code: "B" },
  { label: "↑", name: "Up", code: "A" },
  { label: "→", name: "Right", code: "C" },
];

/**
 * @typedef {object} Keyboard
 * @property {(text: string) => void} press types, as a key would
 * @property {() => boolean} hasApplicationArrows whether the guest has asked for those codes
 * @property {() => void} focus
 */

export class KeyRow {
  #ctrl;

  /** @param {Keyboard} keyboard */
  constructor(keyboard) {
    this.#ctrl = button("Ctrl", () => {
      this.#ctrl.ariaPressed = String(this.#ctrl.ariaPressed !== "true");
      keyboard.focus(); // the letter comes from the phone's own keyboard
    }, { ariaLabel: "Ctrl", ariaPressed: "false" });
    const arrow = (/** @type {string} */ code) => keyboard.press(escape + (keyboard.hasApplicationArrows() ? "O" : "[") + code);
    part("keys").replaceChildren(
      button("Esc", () => keyboard.press(escape), { ariaLabel: "Escape" }),
      button("Tab", () => keyboard.press("\t"), { ariaLabel: "Tab" }),
      this.#ctrl,
      ...arrows.map(({ label, name, code }) => button(label, () => arrow(code), { ariaLabel: name })),
    );
    // Taking the focus would put the phone's keyboard away.
    part("keys").onmousedown = (event) => event.preventDefault();
  }

  /**
   * Applies Ctrl to the key that follows it.
   * @param {string} typed
   */
  modify(typed) {
    if (this.#ctrl.ariaPressed !== "true") return typed;
    this.#ctrl.ariaPressed = "false";
    return /^[ @-_a-z]$/.test(typed) ? String.fromCharCode(typed.charCodeAt(0) & 0x1f) : typed;
  }
}
