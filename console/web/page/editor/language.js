// @ts-check
// Reads a dialect's text: which kind each word is, which words it defines, and their help.
/** @import { StringStream } from "@codemirror/language" */
/** @import { Word } from "../kit/shapes.js" */
/** @import { Dialect } from "./dialects.js" */

/**
 * What the next word is, given those before it.
 * @typedef {{expecting: "anything" | "name" | "quoted word" | "end of comment"}} Reading
 */

export class Language {
  /** @type {Map<string, Word>} */
  #help;

  /**
   * @param {Dialect} dialect
   * @param {Word[]} words
   */
  constructor(dialect, words) {
    this.dialect = dialect;
    this.words = words;
    this.#help = new Map(words.map((word) => [this.#fold(word.name), word]));
  }

  /** @param {string} word */
  #fold(word) {
    return this.dialect.ignoresCase ? word.toUpperCase() : word;
  }

  /** @param {string} word */
  help(word) {
    return this.#help.get(this.#fold(word));
  }

  /** Lists the names that a text defines, as they are used. @param {string} text */
  definedIn(text) {
    const { definers, tag, reference } = this.dialect;
    const words = text.split(/\s+/);
    const names = words.flatMap((word, index) => {
      const tagged = tag?.exec(word)?.[1];
      if (tagged) return (reference ? "&" : "") + tagged;
      return word && definers.includes(this.#fold(words[index - 1] ?? "")) ? word : [];
    });
    return [...new Set(names)];
  }

  /**
   * Takes one token from the stream, and names its style as CodeMirror does.
   * @param {StringStream} stream
   * @param {Reading} reading
   * @returns {string | null}
   */
  token(stream, reading) {
    const { comments, bracket, strings, word } = this.dialect;
    if (stream.eatSpace()) return null;
    const { expecting } = reading;
    reading.expecting = "anything";
    if (expecting === "end of comment" || (expecting === "anything" && bracket && stream.match(bracket))) {
      stream.match(/^[^)]*/);
      if (!stream.eat(")")) reading.expecting = "end of comment";
      return "comment";
    }
    if (expecting === "anything" && stream.match(comments)) return "comment";
    if (expecting === "anything" && stream.match(strings)) return "string";
    if (!stream.match(word)) stream.next();
    if (expecting === "name") return "variableName.definition";
    if (expecting === "quoted word") return "labelName";
    return this.#style(this.#fold(stream.current()), reading);
  }

  /**
   * @param {string} word
   * @param {Reading} reading
   */
  #style(word, reading) {
    const { definers, quoters, keywords, number, tag, reference } = this.dialect;
    if (definers.includes(word)) reading.expecting = "name";
    if (quoters.includes(word)) reading.expecting = "quoted word";
    if (reading.expecting !== "anything" || keywords.includes(word)) return "keyword";
    if (number.test(word)) return "number";
    if (tag?.test(word)) return "variableName.definition";
    if (reference?.test(word)) return "labelName";
    return this.#help.has(word) ? "atom" : null;
  }
}
