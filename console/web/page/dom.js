// What the views share. All text reaches the page as textContent, never as markup.

export const byId = (id) => document.getElementById(id);

/** Leaves equal text alone, so that a refresh disturbs no selection or screen reader. */
export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

export function showState(element, state) {
  setText(element, state);
  element.dataset.state = state;
}

export const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

export const sentence = (text) => `${text[0].toUpperCase()}${text.slice(1)}.`;
