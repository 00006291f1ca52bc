// Which cues start which trials, and how a plot shows them.

/** @import { TimePlot } from "./canvas.js" */
/** @import { HeardCue, Trial } from "./decisions.js" */
import { colour, line } from "./canvas.js";
import { cues, rows, shelfLife } from "./decisions.js";
import { byId, find, make, setList } from "./dom.js";
import { recall, remember } from "./memory.js";

const LONGEST_TRIAL_SECONDS = 60;

// As in a calibration: a cue without a duration, or with that of one sample, starts a trial of 4 s.
const USUAL_TRIAL_SECONDS = 4;
const SHORTEST_TRIAL_SECONDS = 0.5;

const LONGEST_LABEL = 16;
const MOST_LISTED = 40;
const UNDRAWN = ["start", "pause", "end"];
const SIGNS = { imagery: "▲", rest: "▼" };
const CHOICES = [["", "Automatic"], ["imagery", "▲ Imagery"], ["rest", "▼ Rest"]];

/** @type {Map<string, Trial["state"]>} */
const GUIDED = new Map([["mi", "imagery"], ["rest", "rest"]]);

/** The states that the operator has given to labels. */
const named = new Map(recall("cues"));

export function startCues() {
  byId("cues-open").addEventListener("click", () => {
    const labels = [...new Set(cues.map(({ cue }) => cue))].filter(label => !UNDRAWN.includes(label) && !GUIDED.has(label));
    setList("cue-list", labels.slice(-MOST_LISTED).sort(), choice);
    find("cues", HTMLDialogElement).showModal();
  });
}

/**
 * A cue that starts a trial is a band under the sign of its state. Any other is a line under its label.
 * @param {TimePlot} plot
 * @param {number} opacity Of the bands.
 */
export function drawCues({ pen, em, now, seconds, top, bottom, x }, opacity) {
  const first = cues.findLastIndex(({ time }) => time < now - seconds - LONGEST_TRIAL_SECONDS) + 1;
  const marks = cues.slice(first).map((cue, i) => ({ ...cue, trial: trialOf(cue, cues[first + i + 1], now) }));
  let labelEnd = -Infinity;
  pen.textAlign = "left";
  for (const [index, { time, cue, trial }] of marks.entries()) {
    const start = trial?.start ?? time;
    const next = trial && marks.find((later, i) => i > index && later.trial)?.trial;
    const end = Math.min(trial?.end ?? time, next?.start ?? Infinity);
    if ((!trial && UNDRAWN.includes(cue)) || end < now - seconds) {
      continue;
    }
    pen.fillStyle = colour(trial?.state ?? "muted");
    if (trial) {
      pen.globalAlpha = opacity;
      pen.fillRect(x(start), top, x(end) - x(start), bottom - top);
      pen.globalAlpha = 1;
    } else {
      line(pen, [[x(time), top], [x(time), bottom]], "muted");
    }

    // The label of a band stays in sight for as long as there is room for it, so that no band has only its colour.
    const text = GUIDED.has(cue) ? "" : cue.slice(0, LONGEST_LABEL);
    const room = x(end) - x(start);
    const label = trial ? SIGNS[trial.state] + (pen.measureText(text).width + 1.5 * em < room ? text : "") : text;
    const width = pen.measureText(label).width;
    const at = Math.max(x(start), Math.min(x(now - seconds), x(end) - width - em / 3));
    if (at >= labelEnd) {
      pen.fillText(label, at, top - 0.7 * em);
      labelEnd = at + width + em / 4;
    }
  }
}

/**
 * @param {HeardCue} cue
 * @param {HeardCue | undefined} next
 * @param {number} now
 * @returns {Trial | undefined}
 */
function trialOf({ time, cue, duration = 0, trial }, next, now) {
  const [state, guided] = [named.get(cue), GUIDED.get(cue)];
  if (state === "imagery" || state === "rest") {
    return { start: time, end: time + (duration < SHORTEST_TRIAL_SECONDS ? USUAL_TRIAL_SECONDS : duration), ...trial, state };
  }
  if (trial || !guided) {
    return trial;
  }

  // The page's own cues last until the next.
  const heardUntil = Math.min(now, (rows.at(-1)?.time ?? now) + shelfLife());
  return { state: guided, start: time, end: Math.min(next?.time ?? Math.max(time, heardUntil), time + LONGEST_TRIAL_SECONDS) };
}

/** @param {string} label */
function choice(label) {
  const select = make("select", "", ...CHOICES.map(([state, text]) => new Option(text, state, false, state === named.get(label))));
  select.ariaLabel = `Meaning of ${label}`;
  select.addEventListener("change", () => {
    named.set(label, select.value);
    remember("cues", [...named].filter(([, state]) => state));
  });
  return make("li", "", make("strong", "", label), select);
}
