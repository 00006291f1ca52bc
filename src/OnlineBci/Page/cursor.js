/** @import { Target } from "./types.js" */
/** @import { Trial } from "./run.js" */
import { currentRow, isDecided } from "./decisions.js";
import { byId, setText } from "./dom.js";

/** The share of a trial that steady decisions need to bring the cursor from the centre to an edge. */
const TRAVEL = 0.35;

/** A decision takes about this long to follow a cue. Earlier ones describe the pause, and would count against imagery alone. */
const SETTLING_SECONDS = 1.5;

/** The cursor takes about this long to turn, so that it does not tremble when decisions alternate 16 times a second. */
const TURNING_SECONDS = 0.08;

/**
 * One trial's cursor. Only the decisions move it; the target serves to score it.
 * @param {Target} target
 * @param {number} start
 * @param {number} seconds
 * @param {(hit: boolean) => void} score Called when the trial has run its full length.
 * @returns {Trial}
 */
export function cursorTrial(target, start, seconds, score) {
  const cursor = byId("cursor");
  const settled = start + Math.min(SETTLING_SECONDS, seconds / 2);
  const goal = target === "mi" ? 1 : -1;
  let height = 0;
  let velocity = 0;
  let before = start;
  cursor.style.setProperty("--height", "0");
  cursor.hidden = false;

  return {
    frame(time) {
      const row = currentRow();
      if (Math.abs(height) < 1 && row && isDecided(row) && row.time >= settled) {
        const elapsed = Math.max(0, time - before);
        velocity += ((row.decision ? 1 : -1) - velocity) * (1 - Math.exp(-elapsed / TURNING_SECONDS));
        height = Math.max(-1, Math.min(1, height + (velocity * elapsed) / (TRAVEL * seconds)));
        cursor.style.setProperty("--height", `${height}`);
        if (Math.abs(height) === 1) {
          byId("target").dataset.outcome = height === goal ? "hit" : "miss";
          setText("stage-message", `${height === goal ? "✓ Hit" : "✕ Miss"}. Keep going.`);
        }
      }
      before = time;
    },
    finish() {
      score(height === goal);
      return height === goal;
    },
  };
}
