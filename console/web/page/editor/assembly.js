// @ts-check
// Turns Z80 source into a program on a cpm machine's drive, and the command that runs it.
/** @import { Remote } from "../kit/daemon.js" */
/** @import { Mistake } from "../kit/shapes.js" */
/** @import { Sheet } from "./drafts.js" */
import { comFile, explanation, hasStatus } from "../kit/daemon.js";
import { Shelf } from "../kit/shelf.js";
import { writeCarefully } from "./careful-write.js";
import { parseKey } from "./drafts.js";

const faultySource = 422;

/** Anything else is taken for commands. @param {Sheet} sheet */
export const isAssembly = ({ key, text }) => /\.(asm|z80)$/i.test(key) || /^\s*org\s/im.test(text);

/**
 * @param {Remote} remote
 * @param {Sheet} sheet
 * @returns {Promise<{command?: string, mistake?: Mistake}>} neither, if the user kept an older program
 */
export async function install(remote, { key, text }) {
  let program;
  try {
    program = await comFile(text);
  } catch (error) {
    if (!hasStatus(error, faultySource)) throw error;
    const [, line = "0", message = explanation(error)] = /^line (\d+): (.*)/.exec(explanation(error)) ?? [];
    return { mistake: { line: Number(line), message, text: "" } };
  }
  const command = parseKey(key).name.replace(/^.*[/:]|\..*$|[^\w-]/g, "").slice(0, 8).toUpperCase() || "DRAFT";
  /** The tags of the programs that were made here. @type {Shelf<string>} */
  const made = new Shelf(remote.name, "programs", "localStorage");
  const tag = await writeCarefully(remote, `${command}.COM`, program, made.get(command));
  if (tag === undefined) return {};
  made.put(command, tag);
  return { command };
}
