// @ts-check
// Writes a file, and asks before it replaces content that the user has not seen.
/** @import { Remote } from "../kit/daemon.js" */
import { explanation, hasStatus, objection, preconditionFailed, reason } from "../kit/daemon.js";
import { ask } from "../kit/dialog.js";

/**
 * @param {Remote} remote
 * @param {string} path
 * @param {BodyInit} content
 * @param {string | undefined} seen the tag of the content that may be replaced
 * @returns {Promise<string | undefined>} the new tag, unless the user said no
 */
export async function writeCarefully(remote, path, content, seen) {
  /** @type {Record<string, string>[]} */
  const harmless = [{ "If-None-Match": "*" }];
  if (seen) harmless.push({ "If-Match": seen });
  let obstacle = "";
  for (const conditions of harmless) {
    try {
      return await remote.writeFile(path, content, conditions);
    } catch (error) {
      if (!hasStatus(error, preconditionFailed)) throw objection(`could not write ${path}: ${explanation(error)}`);
      obstacle = reason(error);
    }
  }
  const agreed = await ask({ title: `Replace ${path}?`, text: obstacle, yes: "Replace", dangerous: true });
  return agreed ? remote.writeFile(path, content, {}) : undefined;
}
