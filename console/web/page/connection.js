// The WebSocket to one machine's console, which comes back by itself.
import { Refusal, explain, get, machinePath } from "./api.js";

const firstDelay = 250;
const longestDelay = 5000;
const handshakePatience = 15_000;
const missedKeepalives = 4;
const normalClosure = 1000;
// Output is acknowledged in steps of this size, well within the daemon's window.
const acknowledgeStep = 16 << 10;

export class Connection {
  #name;
  #view;
  #socket = null;
  #attempt = 0; // numbers the attempts, so that an abandoned one does nothing
  #timer; // for the next attempt, or for giving up on a silent socket
  #delay = firstDelay;
  #size = null;

  /**
   * view has these methods:
   *   attached()            what follows starts with a replay
   *   output(bytes, shown)  calls shown once the bytes are on the screen
   *   event(event)          the machine's state, and perhaps its screen
   *   detached(why, retrying)
   */
  constructor(name, view) {
    this.#name = name;
    this.#view = view;
    this.connect();
  }

  async connect() {
    this.close();
    const attempt = this.#attempt;
    // A refused handshake would not say whether to try again; this does.
    const answer = await get(machinePath(this.#name)).catch((error) => error);
    if (attempt !== this.#attempt) return;
    if (!(answer instanceof Error)) this.#open();
    else if (answer instanceof Refusal && answer.status < 500) this.#end(answer.message);
    else this.#retry(explain(answer));
  }

  /** Keys that are typed while there is no connection are dropped, not run later. */
  send(bytes) {
    if (this.#socket?.readyState === WebSocket.OPEN) this.#socket.send(bytes);
  }

  resize(columns, rows) {
    this.#size = JSON.stringify({ columns, rows });
    this.send(this.#size);
  }

  close() {
    this.#attempt++;
    clearTimeout(this.#timer);
    if (!this.#socket) return;
    this.#socket.onmessage = this.#socket.onclose = null;
    this.#socket.close();
    this.#socket = null;
  }

  #open() {
    const url = new URL(`${machinePath(this.#name)}/console?paced`, location.href);
    url.protocol = url.protocol.replace("http", "ws");
    const socket = (this.#socket = new WebSocket(url));
    socket.binaryType = "arraybuffer";

    let attached = false;
    let patience = handshakePatience;
    let shown = 0;
    const acknowledge = (length) => {
      shown += length;
      if (shown < acknowledgeStep || socket.readyState !== WebSocket.OPEN) return;
      socket.send(JSON.stringify({ shown }));
      shown = 0;
    };

    socket.onmessage = ({ data }) => {
      if (!attached) {
        attached = true;
        this.#delay = firstDelay;
        if (this.#size) this.send(this.#size);
        this.#view.attached();
      }
      if (typeof data === "string") {
        const event = JSON.parse(data);
        patience = Math.max(missedKeepalives * event.keepalive * 1000, longestDelay);
        this.#view.event(event);
      } else {
        this.#view.output(new Uint8Array(data), () => acknowledge(data.byteLength));
      }
      this.#expectWithin(patience);
    };
    socket.onclose = ({ code, reason }) => {
      if (code === normalClosure) this.#end("you have left; the machine runs on");
      else this.#retry(reason || "the connection was lost");
    };
    this.#expectWithin(patience);
  }

  #expectWithin(time) {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#retry("the connection has gone silent"), time);
  }

  #end(why) {
    this.close();
    this.#view.detached(why, false);
  }

  #retry(why) {
    this.close();
    // The jitter keeps a whole class from coming back in the same instant.
    this.#timer = setTimeout(() => this.connect(), this.#delay * (0.5 + Math.random() / 2));
    this.#delay = Math.min(this.#delay * 2, longestDelay);
    this.#view.detached(why, true);
  }
}
