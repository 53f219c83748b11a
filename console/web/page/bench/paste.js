// @ts-check
// Keeps pasted text out of the hidden field through which xterm.js reads keys.
// A browser that inserts it there lays out every line, which takes seconds.

/**
 * @param {HTMLElement} terminal
 * @param {(text: string) => void} paste
 */
export function divertPastes(terminal, paste) {
  // xterm.js takes the text from this event, but lets the browser insert it too.
  terminal.addEventListener("paste", (event) => event.preventDefault(), { capture: true });
  // On-screen keyboards and dictation paste by inserting, with no paste event.
  terminal.addEventListener("beforeinput", (event) => {
    if (event.inputType !== "insertText" || !event.cancelable || !event.data || event.data.length === 1) return;
    event.preventDefault();
    paste(event.data);
  });
}
