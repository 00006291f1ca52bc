/** @import { Protocol, Target } from "./types.js" */
import { find } from "./dom.js";
import { onStatus } from "./status.js";

/**
 * Gives a form the protocol's fields, filled with the service's defaults.
 * @param {HTMLFormElement} form
 * @returns {() => Protocol} Reads the fields.
 */
export function addProtocolFields(form) {
  const fields = /** @type {HTMLElement} */ (form.querySelector(".protocol"));
  fields.append(find("protocol-fields", HTMLTemplateElement).content.cloneNode(true));
  const [trials, trialSeconds, pauseSeconds] = fields.querySelectorAll("input");
  const [length] = fields.querySelectorAll("p");
  const read = () => ({ trials: +trials.value, trialSeconds: +trialSeconds.value, pauseSeconds: +pauseSeconds.value });

  const showLength = () => {
    const protocol = read();
    const seconds = Math.round(2 * protocol.trials * (protocol.trialSeconds + protocol.pauseSeconds));
    const duration = seconds < 120 ? `${seconds} s` : `${Math.round(seconds / 60)} min`;
    length.textContent = `${2 * protocol.trials} trials in random order take about ${duration}.`;
  };
  fields.addEventListener("input", showLength);

  // A default value gives way to whatever the operator has typed.
  onStatus(status => {
    if (status && !trials.defaultValue) {
      trials.defaultValue = `${status.protocol.trials}`;
      trialSeconds.defaultValue = `${status.protocol.trialSeconds}`;
      pauseSeconds.defaultValue = `${status.protocol.pauseSeconds}`;
      showLength();
    }
  });
  return read;
}

/**
 * Shuffles in blocks that hold three targets of each kind. So a run that stops early is still balanced,
 * and a slow drift of the signal cannot pass for imagery.
 * @param {number} trials Of each state.
 */
export function randomOrder(trials) {
  /** @type {Target[]} */
  const order = [];
  for (let index = 0; index < 2 * trials; index++) {
    const inBlock = index % 6;
    order.splice(index - Math.floor(Math.random() * (inBlock + 1)), 0, index % 2 ? "mi" : "rest");
  }
  return order;
}
