import { Refusal } from "./api.js";
import { byId, make, setText } from "./dom.js";

/** @param {unknown} error */
export function explain(error) {
  if (error instanceof Refusal) {
    return error.message;
  }
  console.warn(error);
  return "The service did not answer. Check that it is running, and try again.";
}

/**
 * Makes a listener of something that the operator asks for. It runs once at a time, and a failure is shown.
 * @param {() => Promise<unknown>} job
 * @returns {(event: Event) => Promise<void>}
 */
export function action(job) {
  let busy = false;
  return async event => {
    event.preventDefault();
    if (busy) {
      return;
    }
    busy = true;
    byId("refusal").hidden = true;
    try {
      await job();
    } catch (error) {
      setText("refusal-text", explain(error));
      byId("refusal").hidden = false;
    } finally {
      busy = false;
    }
  };
}

/**
 * The button that puts an item of a list in use.
 * @param {string} name
 * @param {boolean} inUse
 * @param {() => Promise<unknown>} use
 */
export function useButton(name, inUse, use) {
  const button = make("button", "quiet", inUse ? "In use" : "Use");
  button.ariaLabel = `${button.textContent}: ${name}`;
  button.disabled = inUse;
  button.addEventListener("click", action(use));
  return button;
}
