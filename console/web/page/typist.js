// Puts keys, pastes and files into a machine, in the order in which they came.
import { explain, machinePath, request } from "./api.js";

const ctrlC = 0x03;
const enter = 0x0d;
const notText = 415;
// A paste of this size goes the way of a file, where it can be watched and stopped.
const largePaste = 4 << 10;

class Paste extends File {
  constructor(bytes) {
    super([bytes], "the paste");
  }
}

/** A text from the editor, which is typed in strict mode. */
class Program extends File {
  constructor(name, text, settle) {
    super([text], name);
    this.settle = settle;
  }
}

export class Typist {
  #name;
  #sendKeys;
  #view;
  #waiting = []; // keys and files that came after the file being typed
  #typing = null; // the AbortController of that file
  #running = false; // it is a program that has been read, so keys are for that program

  /**
   * view has these methods:
   *   progress(name, fraction)  fraction is undefined until the daemon has the file
   *   finished(message, failed)
   *   store(file)               puts a file that is no text on a drive; false if there is none
   */
  constructor(name, sendKeys, view) {
    this.#name = name;
    this.#sendKeys = sendKeys;
    this.#view = view;
  }

  keys(bytes) {
    if (bytes.length === 1 && bytes[0] === ctrlC) this.cancel();
    // A file always ends in Enter, so a paste's open last line goes as keys.
    const lines = bytes.length >= largePaste ? bytes.lastIndexOf(enter) + 1 : 0;
    if (lines > 0) this.#add(new Paste(bytes.subarray(0, lines)));
    if (lines < bytes.length) this.#add(bytes.subarray(lines));
  }

  files(files) {
    for (const file of files) this.#add(file);
  }

  /** Returns the last line of the daemon's answer, which is empty if the text was never sent. */
  run(name, text) {
    return new Promise((settle) => this.#add(new Program(name, text, settle)));
  }

  /** Stops the file being typed, and forgets all that waits behind it. */
  cancel() {
    if (!this.#typing) return;
    this.#typing.abort();
    this.#finish(this.#running ? "" : "Stopped. The rest was not typed; Undo takes back what was.", false);
  }

  #add(item) {
    this.#waiting.push(item);
    this.#advance();
  }

  #advance() {
    while (this.#waiting.length > 0 && (!this.#typing || (this.#running && !(this.#waiting[0] instanceof File)))) {
      const next = this.#waiting.shift();
      if (next instanceof File) this.#type(next);
      else this.#sendKeys(next);
    }
  }

  async #type(file) {
    const { signal } = (this.#typing = new AbortController());
    this.#running = false;
    this.#view.progress(file.name);
    const outcome = await this.#upload(file, signal).catch((error) => ({ error: explain(error), status: error.status }));
    file.settle?.(outcome);
    if (signal.aborted) return;
    const { done, reported = false, error = "the connection was lost", status } = outcome;
    const stored = status === notText && file.constructor === File && this.#view.store(file);
    if (!done && !stored) return this.#finish(`Could not type ${file.name}: ${error}.`, true);
    this.#typing = null;
    this.#view.finished(stored ? "" : summary(file, outcome), reported);
    this.#advance();
  }

  /** Returns the last line of the daemon's answer. */
  async #upload(file, signal) {
    const readable = await file.slice(0, 1).arrayBuffer().then(() => true, () => false);
    if (!readable) return { error: "it is a folder, or cannot be read" };
    const mode = file instanceof Paste ? "&paste" : file instanceof Program ? "&strict&attended" : "";
    const path = `${machinePath(this.#name)}/input?name=${encodeURIComponent(file.name)}${mode}`;
    const response = await request("POST", path, { body: file, signal });
    let last = {};
    for await (last of jsonLines(response)) {
      if (signal.aborted) break;
      this.#running = file instanceof Program && last.typed === last.total;
      if (this.#running) this.#view.finished(`Running ${file.name}…`, false);
      else this.#view.progress(file.name, last.total ? last.typed / last.total : 1);
      this.#advance();
    }
    return last;
  }

  #finish(message, failed) {
    this.#typing = null;
    for (const item of this.#waiting) item.settle?.({});
    this.#waiting = [];
    this.#view.finished(message, failed);
  }
}

function summary(file, { reported, mistakes: [first] = [] }) {
  const where = first ? `${first.line ? ` on line ${first.line}` : ""}: ${first.message}` : "";
  if (file instanceof Program) return reported ? `${file.name} stopped at an error${where}.` : `Ran ${file.name}.`;
  return `Typed ${file.name}${reported ? `, and the machine reported an error${where}` : ""}.`;
}

async function* jsonLines(response) {
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (let piece = await reader.read(); !piece.done; piece = await reader.read()) {
    const lines = (rest + piece.value).split("\n");
    rest = lines.pop();
    yield* lines.map((line) => JSON.parse(line));
  }
}
