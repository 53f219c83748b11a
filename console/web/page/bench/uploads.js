// @ts-check
// Puts files on a machine's drives, and asks before it replaces one.
/** @import { Desk } from "./desk.js" */
import { counted } from "../dom.js";
import { hasStatus, objection, preconditionFailed, reason } from "../kit/daemon.js";
import { ask } from "../kit/dialog.js";

/** @typedef {{path: string, file: File}} Upload */

/**
 * @param {Desk} desk
 * @param {Upload[]} uploads
 */
export async function storeFiles({ remote, console }, uploads) {
  /** @type {string[]} */
  const stored = [];
  /** @type {Upload[]} */
  const existing = [];
  /** @type {string[]} */
  const failures = [];
  /** @type {(upload: Upload, conditions: Record<string, string>) => Promise<void>} */
  const store = async (upload, conditions) => {
    console.say(`Sending ${upload.path}…`);
    try {
      await remote.writeFile(upload.path, upload.file, conditions);
      stored.push(upload.path);
    } catch (error) {
      if (hasStatus(error, preconditionFailed)) existing.push(upload);
      else failures.push(`${upload.path}: ${reason(error)}`);
    }
  };

  for (const upload of uploads) await store(upload, { "If-None-Match": "*" });
  const paths = existing.map(({ path }) => path);
  if (paths.length > 0 && await ask({ title: `Replace ${named(paths)}?`, text: "The machine has that name already.", yes: "Replace" })) {
    for (const upload of existing) await store(upload, {});
  }
  const summary = stored.length > 0 ? `Put ${named(stored)} on the drive.` : "No file was put on the drive.";
  console.say(failures.length > 0 ? `${summary} ${counted(failures.length, "file")} failed. ${failures[0]}` : summary, failures.length > 0);
}

/** @param {string[]} paths */
const named = (paths) => (paths.length === 1 ? paths[0] : counted(paths.length, "file"));

/**
 * Lists what was dropped, with the files in its folders.
 * @param {DataTransfer} transfer which can be read only during the drop
 * @returns {Promise<Upload[]>}
 */
export async function droppedFiles(transfer) {
  const found = [...transfer.items].map((item) => {
    const entry = item.webkitGetAsEntry();
    const file = item.getAsFile();
    if (entry?.isDirectory) return filesIn(entry);
    return file ? [{ path: file.name, file }] : [];
  });
  try {
    return (await Promise.all(found)).flat();
  } catch {
    throw objection("the browser cannot read that folder");
  }
}

/**
 * @param {FileSystemEntry} entry
 * @returns {Promise<Upload[]>}
 */
async function filesIn(entry) {
  if (entry.isFile) {
    const source = /** @type {FileSystemFileEntry} */ (entry);
    return [{ path: entry.fullPath.slice(1), file: await new Promise((resolve, reject) => source.file(resolve, reject)) }];
  }
  const reader = /** @type {FileSystemDirectoryEntry} */ (entry).createReader();
  const uploads = [];
  for (;;) {
    /** @type {FileSystemEntry[]} */
    const batch = await new Promise((resolve, reject) => reader.readEntries(resolve, reject));
    if (batch.length === 0) return uploads;
    // Hidden entries, such as .git, are no part of a program.
    for (const inner of batch) if (!inner.name.startsWith(".")) uploads.push(...await filesIn(inner));
  }
}
