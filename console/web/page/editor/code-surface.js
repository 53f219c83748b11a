// @ts-check
// CodeMirror, set up for a language.
/** @import { Completion, CompletionContext } from "@codemirror/autocomplete" */
/** @import { StateEffectType } from "@codemirror/state" */
/** @import { ViewUpdate } from "@codemirror/view" */
/** @import { Language, Reading } from "./language.js" */
/** @import { Surface, SurfaceEvents } from "./surface.js" */
import * as cm from "../codemirror/index.js";

const shortestPrefix = 2;

/** Its value is where the marked line starts. @type {StateEffectType<number | null>} */
const setMark = cm.StateEffect.define();
const failedLine = cm.Decoration.line({ class: "failed-line" });
const markField = cm.StateField.define({
  create: () => cm.Decoration.none,
  update(marks, { effects, changes }) {
    const effect = effects.findLast((effect) => effect.is(setMark));
    if (!effect) return marks.map(changes);
    return effect.value === null ? cm.Decoration.none : cm.Decoration.set(failedLine.range(effect.value));
  },
  provide: (field) => cm.EditorView.decorations.from(field),
});

/** @implements {Surface} */
export class CodeSurface {
  #view = new cm.EditorView();
  #events;
  element = this.#view.dom;

  /**
   * @param {SurfaceEvents} events
   * @param {AbortSignal} signal ends its use
   */
  constructor(events, signal) {
    this.#events = events;
    signal.addEventListener("abort", () => this.#view.destroy());
  }

  /**
   * @param {string} text
   * @param {Language} language
   */
  open(text, language) {
    const extensions = [
      cm.lineNumbers(), cm.highlightActiveLineGutter(), cm.highlightSpecialChars(), cm.history(), cm.search({ top: true }),
      cm.placeholder("Write a program here, or choose an example above."),
      highlighting(language), completion(language), markField,
      // The panel has Ctrl+Enter.
      cm.keymap.of([{ key: "Mod-Enter", run: () => true }, { key: "Ctrl-Enter", run: () => true }, { key: "Tab", run: complete }]),
      cm.keymap.of([...cm.defaultKeymap, ...cm.historyKeymap, ...cm.searchKeymap]),
      cm.EditorView.contentAttributes.of({ "aria-label": "Source" }),
      cm.EditorView.updateListener.of((update) => this.#report(update)),
    ];
    this.#view.setState(cm.EditorState.create({ doc: text, extensions }));
  }

  /** @param {ViewUpdate} update */
  #report({ state, transactions, docChanged, selectionSet }) {
    if (transactions.some((change) => change.docChanged && !change.isUserEvent("outside"))) this.#events.edited(state.doc.toString());
    if (!docChanged && !selectionSet) return;
    const { head } = state.selection.main;
    const { text, from } = state.doc.lineAt(head);
    const before = text.slice(0, head - from).split(/\s/).at(-1) ?? "";
    this.#events.atWord(before + (text.slice(head - from).split(/\s/)[0] ?? ""));
  }

  /** @param {string} text */
  replace(text) {
    this.#view.dispatch({ changes: { from: 0, to: this.#view.state.doc.length, insert: text }, userEvent: "outside" });
  }

  /** @param {number} line */
  mark(line) {
    if (line === 0) {
      this.#view.dispatch({ effects: setMark.of(null) });
      return;
    }
    const { doc } = this.#view.state;
    const { from } = doc.line(Math.min(line, doc.lines));
    this.#view.dispatch({ selection: { anchor: from }, effects: [setMark.of(from), cm.EditorView.scrollIntoView(from, { y: "center" })] });
  }

  focus() {
    this.#view.focus();
  }
}

/** @param {Language} language */
function highlighting(language) {
  const { lineComment, bracket } = language.dialect;
  const mode = cm.StreamLanguage.define({
    startState: () => /** @type {Reading} */ ({ expecting: "anything" }),
    token: (stream, reading) => language.token(stream, reading),
    languageData: { commentTokens: { line: lineComment, block: bracket && { open: "(", close: ")" } } },
  });
  return [mode, cm.syntaxHighlighting(cm.classHighlighter)];
}

/** @param {Language} language */
function completion(language) {
  /** @type {Completion[]} */
  const builtIn = language.words.map(({ name, effect, summary }) => ({ label: name, detail: effect, info: summary }));
  /** @param {CompletionContext} context */
  const source = (context) => {
    const typed = context.matchBefore(/\S*/);
    if (!typed) return null;
    const inProse = context.tokenBefore(["comment", "string"]);
    if (!context.explicit && (typed.text.length < shortestPrefix || inProse)) return null;
    const own = language.definedIn(context.state.doc.toString()).map((label) => ({ label }));
    const prefix = typed.text.toLowerCase();
    const options = [...own.filter(({ label }) => label !== typed.text), ...builtIn].filter(({ label }) => label.toLowerCase().startsWith(prefix));
    return { from: typed.from, options };
  };
  // Nothing is selected at first, so that Enter after a whole word still ends the line.
  return cm.autocompletion({ override: [source], selectOnOpen: false, icons: false, interactionDelay: 0 });
}

/** Takes the first or the selected completion. With none on offer, Tab leaves the editor. @param {cm.EditorView} view */
function complete(view) {
  if (cm.completionStatus(view.state) !== "active") return false;
  if (!cm.selectedCompletion(view.state)) cm.moveCompletionSelection(true)(view);
  return cm.acceptCompletion(view);
}
