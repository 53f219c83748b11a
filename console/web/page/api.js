// Requests to the daemon.

/** A Refusal is an answer that says no, in the daemon's words. */
export class Refusal extends Error {
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

/** Fires "unauthorized" when the daemon no longer knows this browser. */
export const access = new EventTarget();

export async function request(method, path, options = {}) {
  const response = await fetch(path, { method, ...options });
  if (response.ok) return response;
  if (response.status === 401 && path !== "session") access.dispatchEvent(new Event("unauthorized"));
  throw new Refusal(response.status, (await response.text()).trim());
}

const patience = 15_000;

export async function get(path) {
  return (await request("GET", path, { signal: AbortSignal.timeout(patience) })).json();
}

export const machinePath = (name) => `machines/${encodeURIComponent(name)}`;

/** Returns what to tell the user of a failed request. */
export const explain = (error) => (error instanceof Refusal && error.message) || "the daemon does not answer";
