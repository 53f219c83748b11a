// @ts-check
// Shows the first screen or the wall, where no single machine is chosen.
import { dismissQuestions } from "../kit/dialog.js";
import { part } from "../kit/elements.js";
import { showHome } from "./home.js";
import { showWall } from "./wall.js";

const view = part("overview");
let showing = new AbortController();

/** @param {string} place what follows "#": nothing, "/wall" or "/wall/MATCH" */
export function open(place) {
  close();
  showing = new AbortController();
  const [, name, match = ""] = place.split("/");
  part("back").setAttribute("href", `#${name === "wall" ? place : ""}`); // where a machine's view leads back to
  view.hidden = false;
  view.className = name === "wall" ? "wall" : "home";
  if (name === "wall") showWall(view, showing.signal, new URLSearchParams(`match=${match}`).get("match") ?? "");
  else showHome(view, showing.signal);
}

export function close() {
  showing.abort();
  dismissQuestions();
  view.hidden = true;
  view.className = "";
  view.replaceChildren();
}
