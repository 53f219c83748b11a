import type { Remote } from "../kit/daemon.js";
import type { Machine, Outcome } from "../kit/shapes.js";

/** What the view of a machine lends to the panels beside its terminal. */
export interface Console {
  /** Types text in strict mode, in turn with the user's keys. */
  run(name: string, text: string): Promise<Outcome>;
  /** Stops typing, and stops waiting for the outcome. */
  stop(): void;
  say(message: string, failed?: boolean): void;
  focus(): void;
}

/** What a panel works with. */
export interface Desk {
  readonly remote: Remote;
  readonly console: Console;
  /** The machine as the daemon last described it. */
  readonly machine: Machine;
  /** Aborts when the user leaves the machine. */
  readonly signal: AbortSignal;
  /** Does work, and tells the user if it fails. */
  attempt(work: () => Promise<unknown>): Promise<void>;
  /** Shows a file in the editor. */
  edit(path: string): Promise<void>;
  /** Asks the debugger about the last error. */
  why(): void;
}

export interface Panel {
  readonly element: HTMLElement;
  /** Called when the panel comes into view, and while it is there, when the machine may have changed. */
  refresh(): Promise<void>;
  focus(): void;
  hidden?(): void;
}
