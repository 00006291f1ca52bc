// The held-out accuracy of a calibration run while it goes on.

/** @import { Accuracy, Figures, LearningPoint } from "./types.js" */
import { byId, make, setList, setText } from "./dom.js";
import { onStatus } from "./status.js";

const ENOUGH = "More trials would add little.";

export function startAccuracy() {
  onStatus(status => show(status?.run?.accuracy));
}

/**
 * The latest figure in a line, or nothing before the first.
 * @param {Accuracy | null | undefined} accuracy
 */
export function summarise(accuracy) {
  const latest = accuracy?.points.at(-1);
  if (!latest) {
    return "";
  }
  const note = accuracy?.isEnough ? ` ${ENOUGH}` : latest.figures.verdict === "suspect" ? " It is suspect." : "";
  return `Held-out AUC ${figure(latest.figures)} with ${latest.trials} of each.${note}`;
}

/** @param {Accuracy | null | undefined} accuracy */
function show(accuracy) {
  byId("accuracy").hidden = !accuracy;
  setText("accuracy-advice", accuracy ? advise(accuracy) : "");
  setList("accuracy-points", accuracy?.points ?? [], draw);
  byId("accuracy-scale").hidden = !accuracy?.points.length;
}

/** @param {Accuracy} accuracy */
function advise({ points, problem, isEnough }) {
  const latest = points.at(-1)?.figures;
  if (problem) {
    return `The trials so far could not be fitted. ${problem}`;
  }
  if (!latest) {
    return "The first figure comes after five trials of each state.";
  }
  if (isEnough) {
    return `${ENOUGH} You can stop the run, and fit it.`;
  }
  return latest.verdict === "suspect" ? `Suspect. ${latest.advice}` : "Keep going: more trials may still help.";
}

/**
 * An AUC with its 95% interval.
 * @param {Figures} figures
 */
export function figure(figures) {
  return `${figures.auc.toFixed(2)} (${figures.aucLow.toFixed(2)} to ${figures.aucHigh.toFixed(2)})`;
}

/** @param {LearningPoint} point */
function draw(point) {
  const interval = make("span", "interval");
  interval.style.setProperty("--low", `${point.figures.aucLow}`);
  interval.style.setProperty("--auc", `${point.figures.auc}`);
  interval.style.setProperty("--high", `${point.figures.aucHigh}`);
  return make("li", "", make("span", "", `${point.trials} of each`), interval, make("span", "", figure(point.figures)));
}
