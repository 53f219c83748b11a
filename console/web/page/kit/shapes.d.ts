// The JSON that the daemon sends. docs/http.md describes it.

export interface Machine {
  name: string;
  type: string;
  state: string;
  cycles: number;
  viewers: number;
  screen: boolean;
  role: "view" | "use" | "admin";
  drives: boolean;
  failed: boolean;
  person?: string;
}

export interface Glimpse {
  console: string[];
  png?: string;
}

export type Preview = Machine & Glimpse;

export interface Previews {
  total: number;
  machines: Preview[];
}

export interface Example {
  name: string;
  file: string;
  summary: string;
  source: string;
  arguments?: string;
}

export interface MachineType {
  name: string;
  summary: string;
  examples: Example[];
}

export interface Offer {
  types: MachineType[];
  mayCreate: boolean;
}

export interface Word {
  name: string;
  effect: string;
  summary: string;
  example: { typed: string[]; answer?: string[] }[];
}

export interface Book {
  topics: { words: Word[] | null }[] | null;
}

export interface Directory {
  files: { path: string; size: number }[];
  folders: string[];
}

export interface Snapshot {
  tag: string;
  taken: string;
  kept: boolean;
  size: number;
}

export interface Step {
  step: number;
  time: string;
  user: string;
  kind: string;
  text: string;
}

export interface Mistake {
  line: number;
  message: string;
  text: string;
  files?: { path: string; line: number }[];
}

/** The last line of the answer to typed text. */
export interface Outcome {
  done?: boolean;
  reported?: boolean;
  error?: string;
  mistakes?: Mistake[];
}

/** What is inside a machine that the debugger has stopped. */
export interface Stop {
  past: boolean;
  where: string;
  registers: { name: string; bits: number; value: number }[];
  stacks: { name: string; items: number[] }[];
  frames: { name: string; address: number }[];
  code: { address: number; label?: string; text: string; current?: boolean; break?: boolean }[];
}

export interface DebugMessage {
  started?: string;
  output?: string;
  error?: string;
  stop?: Stop;
}
