// The full screen that the person looks at.

/** @import { Target } from "./types.js" */
import { serviceTime } from "./clock.js";
import { byId, find, setText } from "./dom.js";

const WORDS = { mi: "▲ Imagine moving your right hand", rest: "▼ Rest" };

const stage = find("stage", HTMLDialogElement);
/** @type {AudioContext | undefined} */
let sound;

/**
 * @param {(reason: string) => void} stop Called when the person can no longer see the stage.
 * @param {AbortSignal} signal Ends the watch.
 */
export async function openStage(stop, signal) {
  // Where full screen is refused, the stage still fills the window.
  await document.documentElement.requestFullscreen?.().catch(() => {});
  ["stage-count", "stage-score", "stage-accuracy", "stage-message"].forEach(id => setText(id, ""));
  // A browser allows sound only from a click or a key on.
  sound ??= new AudioContext();
  stage.showModal();

  const escape = () => stop("The run was stopped.");
  stage.addEventListener("cancel", escape, { signal });

  // In full screen the browser keeps Escape to itself, and leaves full screen.
  document.addEventListener("fullscreenchange", () => document.fullscreenElement || escape(), { signal });
  document.addEventListener("visibilitychange", () => stop("The tab was hidden, so the run stopped."), { signal });
}

export const showInstructions = () => setText("stage-message", "Target up: imagine moving your right hand.\nTarget down: rest.");

export function beep() {
  if (sound) {
    const tone = new OscillatorNode(sound, { frequency: 660 });
    tone.connect(new GainNode(sound, { gain: 0.2 })).connect(sound.destination);
    tone.start();
    tone.stop(sound.currentTime + 0.4);
  }
}

export async function closeStage() {
  showTarget(null);
  stage.close();
  if (document.fullscreenElement) {
    await document.exitFullscreen().catch(() => {});
  }
}

/** @param {Target | null} target */
export function showTarget(target) {
  const element = byId("target");
  element.hidden = target === null;
  element.dataset.cue = target ?? "";
  element.dataset.outcome = "";
  setText("target", target ? WORDS[target] : "");
  setText("stage-message", "");
  byId("cursor").hidden = true;
}

/**
 * Resolves inside the next animation frame, so that what the caller then changes is drawn in that frame.
 * @param {AbortSignal} signal A hidden tab has no frames, so the wait must end without one.
 * @returns {Promise<number>} The frame's time on the service's clock.
 */
export function nextFrame(signal) {
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    const abort = () => reject(signal.reason);
    signal.addEventListener("abort", abort);
    requestAnimationFrame(() => {
      signal.removeEventListener("abort", abort);
      resolve(serviceTime());
    });
  });
}
