// @ts-check
// Questions that the user must answer before something is done.
import { reason } from "./daemon.js";
import { box, button, element } from "./elements.js";

/**
 * @typedef {object} Question
 * @property {string} title
 * @property {string} [text]
 * @property {Record<string, HTMLElement>} [fields] by their labels
 * @property {string} yes the label of the button that agrees
 * @property {boolean} [dangerous]
 * @property {() => unknown} [action] if it fails, the dialog stays and says why
 */

/**
 * @param {Question} question
 * @returns {Promise<boolean>} whether the user agreed, and the action succeeded
 */
export function ask({ title, text, fields = {}, yes, dangerous = false, action }) {
  const problem = element("p", { className: "problem", role: "alert" });
  const no = button("Cancel", () => dialog.close(), { autofocus: dangerous });
  const agree = element("button", { className: dangerous ? "danger" : "primary" }, yes);
  const labels = Object.entries(fields).map(([label, field]) => element("label", {}, label, field));
  const form = element("form", {}, element("h1", {}, title), element("p", {}, text ?? ""), ...labels, problem, box("buttons", no, agree));
  const dialog = element("dialog", { className: "card question", ariaLabel: title }, form);

  let busy = false;
  form.onsubmit = async (event) => {
    event.preventDefault();
    if (busy) return;
    busy = true;
    try {
      await action?.();
      dialog.close("yes");
    } catch (error) {
      problem.textContent = reason(error);
    }
    busy = false;
  };
  document.body.append(dialog);
  dialog.showModal();
  form.querySelector("input")?.select();
  return new Promise((resolve) => {
    dialog.onclose = () => {
      dialog.remove();
      resolve(dialog.returnValue === "yes");
    };
  });
}

/** Withdraws the questions of a view that is going away. */
export function dismissQuestions() {
  for (const dialog of document.querySelectorAll("dialog")) dialog.close();
}

/** @param {string} value */
export const nameField = (value) => element("input", { value, required: true, spellcheck: false, autocapitalize: "off", autocomplete: "off" });
