// @ts-check
// Keeps the page from asking the daemon more often than is of use.

/** @param {number} milliseconds */
const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

/**
 * Returns a function that runs work soon: never twice at once, with a rest
 * after each run, and always once more after the last call.
 * @param {() => Promise<unknown>} work
 * @param {number} rest in milliseconds
 */
export function paced(work, rest) {
  let wanted = false;
  let working = false;
  return async () => {
    wanted = true;
    if (working) return;
    working = true;
    try {
      while (wanted) {
        wanted = false;
        await work();
        await pause(rest);
      }
    } finally {
      working = false;
    }
  };
}

/**
 * Runs work again and again while the page is in sight, until the signal aborts.
 * @param {() => Promise<unknown>} work
 * @param {number} rest in milliseconds
 * @param {AbortSignal} signal
 */
export async function repeat(work, rest, signal) {
  do {
    await work();
    do await pause(rest);
    while (document.hidden && !signal.aborted);
  } while (!signal.aborted);
}
