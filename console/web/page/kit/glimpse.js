// @ts-check
// A small picture of a machine: the end of its console, and its screen.
/** @import { Glimpse } from "./shapes.js" */
import { setText } from "../dom.js";
import { box, element } from "./elements.js";

export class GlimpseView {
  #text = element("pre");
  #screen = element("img", { alt: "The screen", hidden: true, width: 128, height: 128 });
  element = box("glimpse", box("lines", this.#text), this.#screen);

  /** @param {Glimpse} glimpse */
  show({ console: lines, png }) {
    // A prompt on a line of its own would take up half the room.
    setText(this.#text, lines.join("\n").replace(/\n ok$/gm, "  ok"));
    this.#screen.hidden = !png;
    const source = `data:image/png;base64,${png}`;
    if (png && this.#screen.src !== source) this.#screen.src = source;
  }
}
