// @ts-check
// Builds elements. Text reaches the page only as text, never as markup.

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} [properties]
 * @param {...(Node | string)} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/**
 * @param {string} label
 * @param {() => unknown} onclick
 * @param {Partial<HTMLButtonElement>} [properties]
 */
export const button = (label, onclick, properties = {}) => element("button", { type: "button", onclick, ...properties }, label);

/**
 * @param {string} className
 * @param {...(Node | string)} children
 */
export const box = (className, ...children) => element("div", { className }, ...children);

/** @param {string} text */
export const note = (text) => element("p", { className: "quiet" }, text);

/**
 * Returns a part of index.html.
 * @param {string} id
 */
export function part(id) {
  const found = document.getElementById(id);
  if (!found) throw new Error(`the page has no #${id}`);
  return found;
}

/**
 * Returns a button that lets the user choose files, beside the input that does so.
 * @param {string} label
 * @param {(files: File[]) => unknown} chosen
 * @param {Partial<HTMLInputElement>} properties
 */
export function fileChooser(label, chosen, properties) {
  const input = element("input", { type: "file", hidden: true, ...properties });
  input.onchange = () => {
    chosen([...(input.files ?? [])]);
    input.value = ""; // so that the same file can be chosen again
  };
  return element("span", {}, button(label, () => input.click()), input);
}

/**
 * Replaces an element's children. If one of them had the focus, its successor
 * of the same label gets it, or else the element itself.
 * @param {HTMLElement} parent
 * @param {Node[]} children
 */
export function refill(parent, children) {
  const focused = parent.contains(document.activeElement) ? document.activeElement : null;
  parent.replaceChildren(...children);
  if (!focused) return;
  const successor = [...parent.querySelectorAll("a, button, input, [tabindex]")].find((control) => control.ariaLabel === focused.ariaLabel);
  parent.tabIndex = -1;
  (successor instanceof HTMLElement ? successor : parent).focus();
}
