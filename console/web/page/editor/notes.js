// @ts-check
// What the editor says below the text: the last run's error, and the help for a word.
/** @import { Mistake, Word } from "../kit/shapes.js" */
import { box, button, element } from "../kit/elements.js";

/**
 * @param {Mistake} mistake
 * @param {{line: () => void, file: (path: string, line: number) => void, why: () => void}} go
 * @returns {Node[]}
 */
export function mistakeNote({ line, message, text, files = [] }, go) {
  const places = files.map(({ path, line }) => button(`${path}:${line}`, () => go.file(path, line)));
  if (line > 0) places.push(button(`Line ${line}`, go.line));
  // The first line of the text repeats the place and the message.
  const details = text.trimEnd().split("\n").slice(1).map((detail) => detail.trim()).join("\n");
  return [box("words", element("b", {}, message), element("pre", {}, details)), box("buttons", ...places, button("Why?", go.why, { id: "ask-why" }))];
}

/**
 * @param {Word | undefined} word
 * @returns {(Node | string)[]}
 */
export function wordNote(word) {
  if (!word) return [element("span", { className: "quiet" }, "Help for the word at the cursor appears here.")];
  const [step] = word.example;
  const example = step ? `${step.typed.join(" ")}  →  ${(step.answer ?? []).join(" ")}` : "";
  return [element("code", {}, element("b", {}, word.name), ` ${word.effect} `), word.summary, element("code", { className: "quiet example" }, example)];
}
