// @ts-check
// Shows the listing that RFO source assembles to, while it is written.
import { setText } from "../dom.js";
import { reason, rfoListing } from "../kit/daemon.js";
import { element } from "../kit/elements.js";
import { paced } from "../kit/pacing.js";

const assemblyRest = 250;

export class Listing {
  #source = "";
  #text = element("pre", { id: "listing", tabIndex: 0, ariaLabel: "Listing" });
  element = element("details", { className: "listing", open: true }, element("summary", {}, "The listing, to paste into any rfo machine"), this.#text);

  /** @param {string} source */
  show(source) {
    this.#source = source;
    this.#assemble();
  }

  #assemble = paced(async () => {
    try {
      setText(this.#text, this.#source.trim() === "" ? "" : await rfoListing(this.#source));
      this.#text.className = "";
    } catch (error) {
      setText(this.#text, reason(error));
      this.#text.className = "problem";
    }
  }, assemblyRest);
}
