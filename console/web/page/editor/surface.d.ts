import type { Language } from "./language.js";

/** Where text is edited: CodeMirror, or a plain field in a daemon built without it. */
export interface Surface {
  readonly element: HTMLElement;
  /** Starts on another text, with nothing to undo. */
  open(text: string, language: Language): void;
  /** Replaces the text, and does not count as an edit. */
  replace(text: string): void;
  /** Marks the line of an error and goes to it; 0 removes the mark. */
  mark(line: number): void;
  focus(): void;
}

export interface SurfaceEvents {
  edited(text: string): void;
  /** The cursor has come to this word, which may be empty. */
  atWord(word: string): void;
}
