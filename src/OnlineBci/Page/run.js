// The runs that the page leads: a baseline, and trials for calibration, warm-up or feedback.

/** @import { Protocol, Run, Target } from "./types.js" */
import { summarise } from "./accuracy.js";
import { explain } from "./actions.js";
import { address, call } from "./api.js";
import { serviceTime, synchronise } from "./clock.js";
import { currentRow, Quality } from "./decisions.js";
import { setText } from "./dom.js";
import { randomOrder } from "./protocol.js";
import { beep, closeStage, nextFrame, openStage, showInstructions, showTarget } from "./stage.js";
import { onStatus, status } from "./status.js";

/** @typedef {{frame: (time: number) => void, finish: () => boolean}} Trial What feedback adds to a trial. It ends as a hit, or not. */
/** @typedef {{name: string, baseline?: string, trials: number, complete: boolean, summary: string}} Outcome */

const LEAD_IN_SECONDS = 3;
const BASELINE_PARTS = [
  "Rest, and look at the cross.\nAt the sound, close your eyes.",
  "Rest with closed eyes.\nAt the sound, open them.",
];
const SIGNAL_LOST = "The amplifier was lost, so the run stopped.";

/**
 * @param {"calibration" | "feedback" | "warmup"} kind
 * @param {Protocol} protocol
 * @param {{baselineSeconds?: number, beginTrial?: (target: Target, start: number) => Trial}} [extras]
 * @returns {Promise<Outcome>}
 */
export async function runTrials(kind, protocol, { baselineSeconds = 0, beginTrial } = {}) {
  const ending = new AbortController();
  const { signal } = ending;
  const stop = (/** @type {string} */ reason) => ending.abort(reason);
  try {
    await openStage(stop, signal);
    await synchronise();
    const baseline = baselineSeconds > 0 ? await record("baseline", stop, () => presentBaseline(baselineSeconds, stop, signal)) : undefined;
    if (baseline && signal.aborted) {
      return { name: baseline.name, trials: 0, complete: false, summary: `${signal.reason} No trial was recorded.` };
    }
    const { name, result: trials } = await record(kind, stop, () => present(protocol, beginTrial, stop, signal));
    const complete = trials === 2 * protocol.trials;
    const summary = `${complete ? "Done." : signal.reason} ${trials} ${trials === 1 ? "trial is" : "trials are"} kept in ${name}.`;
    return { name, baseline: baseline?.name, trials, complete, summary };
  } finally {
    ending.abort();
    await closeStage();
  }
}

/**
 * Has the service record a file while something is shown.
 * @template T
 * @param {string} kind
 * @param {(reason: string) => void} stop
 * @param {() => Promise<T>} show
 */
async function record(kind, stop, show) {
  // A closing tab is hidden first, which ends the showing; its beacon must outlive that.
  const closed = new AbortController();
  const shown = new AbortController();
  try {
    /** @type {Run} */
    const { name } = await call("POST", "run/start", { kind });
    addEventListener("pagehide", () => navigator.sendBeacon(address("run/stop")), { signal: closed.signal });
    watchService(name, stop, shown.signal);
    const result = await show();
    shown.abort();
    await call("POST", "run/stop").catch(error => console.debug(error));
    return { name, result };
  } finally {
    shown.abort();
    closed.abort();
  }
}

/**
 * Waits frame by frame until a time on the service's clock, and gives the time of that frame.
 * @param {number} end
 * @param {(reason: string) => void} stop
 * @param {AbortSignal} signal
 * @param {Trial} [trial]
 */
async function waitUntil(end, stop, signal, trial) {
  for (;;) {
    const time = await nextFrame(signal);
    if ((currentRow()?.quality ?? 0) & Quality.noSignal) {
      stop(SIGNAL_LOST);
    }
    signal.throwIfAborted();
    if (time >= end) {
      return time;
    }
    trial?.frame(time);
  }
}

/**
 * Rest with open eyes and then with closed ones. A sound ends each part, as the person cannot see the screen.
 * @param {number} seconds Of each part.
 * @param {(reason: string) => void} stop
 * @param {AbortSignal} signal
 */
async function presentBaseline(seconds, stop, signal) {
  try {
    for (const [part, words] of BASELINE_PARTS.entries()) {
      setText("stage-count", `Baseline ${part + 1} of ${BASELINE_PARTS.length}`);
      setText("stage-message", words);
      await waitUntil(serviceTime() + seconds, stop, signal);
      beep();
      await call("POST", "run/cue", { label: "pause" });
    }
  } catch (error) {
    if (!signal.aborted) {
      stop(explain(error));
    }
  }
}

/**
 * @param {string} name The run's.
 * @param {(reason: string) => void} stop
 * @param {AbortSignal} signal
 */
function watchService(name, stop, signal) {
  const reconnections = status?.reconnections;

  // The first status to arrive may have been asked for before the run began.
  let seen = false;
  onStatus(now => {
    if (!now) {
      stop("The service did not answer, so the run stopped.");
    } else if (!now.stream || now.reconnections !== reconnections) {
      stop(SIGNAL_LOST);
    } else if (seen && now.run?.name !== name) {
      stop("The service ended the run.");
    }
    seen = true;
  }, signal);
}

/**
 * Shows the trials until they are done or stopped. An interrupted trial gets no "pause", and so does not count.
 * @param {Protocol} protocol
 * @param {((target: Target, start: number) => Trial) | undefined} beginTrial
 * @param {(reason: string) => void} stop
 * @param {AbortSignal} signal
 * @returns {Promise<number>} The trials whose cues the service took.
 */
async function present({ trials, trialSeconds, pauseSeconds }, beginTrial, stop, signal) {
  let kept = 0;

  // Cues are sent in order, and drawing never waits for them. After a failure, none follows.
  let sent = Promise.resolve();
  /** @type {(label: Target | "pause", time: number, hit?: boolean) => void} */
  const cue = (label, time, hit) => {
    sent = sent.then(async () => {
      await call("POST", "run/cue", { label, time, hit });
      kept += label === "pause" ? 1 : 0;
    });
    sent.catch(error => stop(explain(error)));
  };

  const until = (/** @type {number} */ end, /** @type {Trial | undefined} */ trial = undefined) => waitUntil(end, stop, signal, trial);

  try {
    showInstructions();
    let time = await until(serviceTime() + LEAD_IN_SECONDS);
    showTarget(null);
    for (const [index, target] of randomOrder(trials).entries()) {
      time = await until(time + pauseSeconds);
      showTarget(target);
      cue(target, time);
      setText("stage-count", `Trial ${index + 1} of ${2 * trials}`);
      const trial = beginTrial?.(target, time);

      time = await until(time + trialSeconds, trial);
      showTarget(null);
      cue("pause", time, trial?.finish());

      // Only as a pause begins: a change during a trial would draw the eyes, and show in the EEG.
      setText("stage-accuracy", summarise(status?.run?.accuracy));
    }

    // The last trial's EEG is still on its way to the file.
    await until(time + 1);
  } catch (error) {
    if (!signal.aborted) {
      stop(explain(error));
    }
  }
  await sent.catch(() => {});
  return kept;
}
