/** @import { Status } from "./types.js" */
import { call, poll, Refusal } from "./api.js";

/** @type {Set<(status: Status | null) => void>} */
const listeners = new Set();

/** @type {Status | null} The latest status; null while the service does not answer. */
export let status = null;

/** @type {string | null} Why the service refuses to give its status, if it does. */
export let refusal = null;

/**
 * @param {(status: Status | null) => void} listener
 * @param {AbortSignal} [until]
 */
export function onStatus(listener, until) {
  listeners.add(listener);
  until?.addEventListener("abort", () => listeners.delete(listener));
}

export function followStatus() {
  poll(400, async () => {
    try {
      status = await call("GET", "status");
      refusal = null;
    } catch (error) {
      status = null;
      refusal = error instanceof Refusal ? error.message : null;
    }
    listeners.forEach(listener => listener(status));
  });
}
