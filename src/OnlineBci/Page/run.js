// One run of trials, for calibration or feedback.

/** @import { Protocol, Run, Target } from "./types.js" */
import { explain } from "./actions.js";
import { address, call } from "./api.js";
import { serviceTime, synchronise } from "./clock.js";
import { currentRow, Quality } from "./decisions.js";
import { setText } from "./dom.js";
import { randomOrder } from "./protocol.js";
import { closeStage, nextFrame, openStage, showTarget } from "./stage.js";
import { onStatus, status } from "./status.js";

/** @typedef {{frame: (time: number) => void, finish: () => void}} Trial What a kind of run adds to a trial. */
/** @typedef {{name: string, trials: number, complete: boolean, summary: string}} Outcome */

const LEAD_IN_SECONDS = 3;
const SIGNAL_LOST = "The amplifier was lost, so the run stopped.";

/**
 * @param {"calibration" | "feedback"} kind
 * @param {Protocol} protocol
 * @param {(target: Target, start: number) => Trial} [beginTrial]
 * @returns {Promise<Outcome>}
 */
export async function runTrials(kind, protocol, beginTrial) {
  const ending = new AbortController();
  const { signal } = ending;

  // A closing tab is hidden first, which ends the trials; its beacon must outlive that.
  const closed = new AbortController();
  const stop = (/** @type {string} */ reason) => ending.abort(reason);
  try {
    await openStage(stop, signal);
    await synchronise();

    /** @type {Run} */
    const { name } = await call("POST", "run/start", { kind });
    addEventListener("pagehide", () => navigator.sendBeacon(address("run/stop")), { signal: closed.signal });
    watchService(name, stop, signal);
    const trials = await present(protocol, beginTrial, stop, signal);

    const complete = trials === 2 * protocol.trials;
    const cause = complete ? "Done." : signal.reason;
    await call("POST", "run/stop").catch(error => console.debug(error));
    return { name, trials, complete, summary: `${cause} ${trials} ${trials === 1 ? "trial is" : "trials are"} kept in ${name}.` };
  } finally {
    ending.abort();
    closed.abort();
    await closeStage();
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
  const cue = (/** @type {Target | "pause"} */ label, /** @type {number} */ time) => {
    sent = sent.then(async () => {
      await call("POST", "run/cue", { label, time });
      kept += label === "pause" ? 1 : 0;
    });
    sent.catch(error => stop(explain(error)));
  };

  const until = async (/** @type {number} */ end, /** @type {Trial | undefined} */ trial = undefined) => {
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
  };

  try {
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
      cue("pause", time);
      trial?.finish();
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
