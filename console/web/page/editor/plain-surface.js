// @ts-check
// A plain text field, for a daemon that was built without CodeMirror.
/** @import { Surface, SurfaceEvents } from "./surface.js" */
import { element } from "../kit/elements.js";

/** @implements {Surface} */
export class PlainSurface {
  element = element("textarea", { className: "plain", ariaLabel: "Source", spellcheck: false, autocapitalize: "off", wrap: "off" });

  /** @param {SurfaceEvents} events */
  constructor(events) {
    this.element.oninput = () => events.edited(this.element.value);
  }

  /** @param {string} text */
  open(text) {
    this.replace(text);
  }

  /** @param {string} text */
  replace(text) {
    this.element.value = text;
  }

  /** @param {number} line */
  mark(line) {
    if (line === 0) return;
    const above = this.element.value.split("\n").slice(0, line - 1);
    const start = above.reduce((length, text) => length + text.length + 1, 0);
    this.element.setSelectionRange(start, start);
  }

  focus() {
    this.element.focus();
  }
}
