// @ts-check
// Links that sign a browser in: using one, making one, and giving up what one gave.
import { Refusal, explain, request } from "./api.js";
import { sentence } from "./dom.js";
import { ask, nameField } from "./kit/dialog.js";

const linkStart = "#/join/";
const otherUser = 409;

export const isLink = () => location.hash.startsWith(linkStart);

/**
 * Uses the link that the page was opened with. It throws if the daemon does not answer.
 * @param {string} present is who is signed in now
 * @returns {Promise<string>} what went wrong, or ""
 */
export async function useLink(present) {
  const body = location.hash.slice(linkStart.length);
  try {
    await request("POST", "join", { body });
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    if (error.status !== otherUser) return sentence(explain(error));
    await ask({
      title: "Use this link?",
      text: `This browser is signed in as ${present}. The link is for someone else, and works only once.`,
      yes: "Sign in with it",
      dangerous: true,
      action: () => request("POST", "join?replace", { body }),
    });
  }
  return "";
}

export const confirmSignOut = () =>
  ask({ title: "Sign out?", text: "You will need a new link to sign in again. Your machine keeps its work.", yes: "Sign out", dangerous: true });

export async function offerLink() {
  /** @type {{code: string, ssh?: string}} */
  const made = await (await request("POST", "link")).json();
  /** @param {string} value */
  const shown = (value) => Object.assign(nameField(value), { readOnly: true });
  const fields = { "In another browser": shown(new URL(linkStart + made.code, location.href).href) };
  if (made.ssh) Object.assign(fields, { "Or over SSH": shown(made.ssh) });
  await ask({ title: "Add a device", text: "This signs one more device in as you. It works once, within an hour.", fields, yes: "Done" });
}
