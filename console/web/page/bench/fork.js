// @ts-check
// Copies a machine under a new name, and goes there.
/** @import { Remote } from "../kit/daemon.js" */
import { ask, nameField } from "../kit/dialog.js";

/**
 * @param {Remote} remote
 * @param {number} [step] to copy the machine as it was before that
 */
export async function fork(remote, step) {
  const name = nameField(`${remote.name}-copy`);
  const forked = await ask({
    title: `Fork ${remote.name}`,
    text: `The copy starts as this machine ${step === undefined ? "is now" : `was before step ${step}`}.`,
    fields: { "Name of the copy": name },
    yes: "Fork",
    action: () => remote.fork(name.value.trim(), step),
  });
  if (forked) location.hash = name.value.trim();
}
