// Puts keys, pastes and files into a machine, in the order in which they came.
import { explain, machinePath, request } from "./api.js";

const ctrlC = 0x03;
const enter = 0x0d;
// A paste of this size goes the way of a file, where it can be watched and stopped.
const largePaste = 4 << 10;

class Paste extends File {
  constructor(bytes) {
    super([bytes], "the paste");
  }
}

export class Typist {
  #name;
  #sendKeys;
  #view;
  #waiting = []; // keys and files that came after the file being typed
  #typing = null; // the AbortController of that file

  /**
   * view has these methods:
   *   progress(name, fraction)  fraction is undefined until the daemon has the file
   *   finished(message, failed)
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

  /** Stops the file being typed, and forgets all that waits behind it. */
  cancel() {
    if (!this.#typing) return;
    this.#typing.abort();
    this.#finish("Stopped. The rest was not typed; Undo takes back what was.", false);
  }

  #add(item) {
    this.#waiting.push(item);
    this.#advance();
  }

  #advance() {
    while (!this.#typing && this.#waiting.length > 0) {
      const next = this.#waiting.shift();
      if (next instanceof File) this.#type(next);
      else this.#sendKeys(next);
    }
  }

  async #type(file) {
    const { signal } = (this.#typing = new AbortController());
    this.#view.progress(file.name);
    const outcome = await this.#upload(file, signal).catch((error) => ({ error: explain(error) }));
    if (signal.aborted) return;
    const { done, reported = false, error = "the connection was lost" } = outcome;
    if (!done) return this.#finish(`Could not type ${file.name}: ${error}.`, true);
    this.#typing = null;
    this.#view.finished(`Typed ${file.name}${reported ? ", and the machine reported an error" : ""}.`, reported);
    this.#advance();
  }

  /** Returns the last line of the daemon's answer. */
  async #upload(file, signal) {
    const readable = await file.slice(0, 1).arrayBuffer().then(() => true, () => false);
    if (!readable) return { error: "it is a folder, or cannot be read" };
    const path = `${machinePath(this.#name)}/input${file instanceof Paste ? "?paste" : ""}`;
    const response = await request("POST", path, { body: file, signal });
    let last = {};
    for await (last of jsonLines(response)) {
      if (!signal.aborted) this.#view.progress(file.name, last.total ? last.typed / last.total : 1);
    }
    return last;
  }

  #finish(message, failed) {
    this.#typing = null;
    this.#waiting = [];
    this.#view.finished(message, failed);
  }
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
