// @ts-check
// Keeps the page above an on-screen keyboard, in browsers that lay it over the page.

/** @param {VisualViewport} viewport */
function fit(viewport) {
  const covered = viewport.scale === 1 && viewport.height < innerHeight - 1;
  document.body.style.height = covered ? `${viewport.height}px` : "";
  if (covered) scrollTo(0, 0);
}

export function followKeyboard() {
  const viewport = visualViewport;
  viewport?.addEventListener("resize", () => fit(viewport));
}
