/** @import { Fit, Status } from "./types.js" */
import { figure } from "./accuracy.js";
import { action } from "./actions.js";
import { call } from "./api.js";
import { byId, find, make, setList, setText } from "./dom.js";
import { chooseRecordings, useModel } from "./files.js";
import { onStatus, status } from "./status.js";

const SMOOTH_HOP_SECONDS = 0.0625;

const cancel = byId("fit-cancel");
const smooth = find("smooth", HTMLInputElement);
const use = find("fit-use", HTMLButtonElement);
const selfPaced = find("self-paced", HTMLInputElement);
const progress = find("fit-progress", HTMLProgressElement);
const link = find("report-link", HTMLAnchorElement);

/** @type {Map<string, string[]>} The recordings behind each model whose fit this page has seen. */
const sources = new Map();

/** The recordings that the model in use was fitted to, where they are known. */
export const sourcesOfModel = () => sources.get(status?.model?.name ?? "");

/**
 * @param {string[]} recordings
 * @param {object} [ownCues] The markers and trial length, for runs with a lab's own cues.
 */
export function fit(recordings, ownCues) {
  chooseRecordings(recordings);
  const hopSeconds = smooth.checked ? SMOOTH_HOP_SECONDS : undefined;
  return call("POST", "fit", { recordings, selfPaced: selfPaced.checked || undefined, hopSeconds, ...ownCues });
}

export function startFit() {
  use.addEventListener("click", action(() => useModel(status?.fit?.model ?? "")));
  cancel.addEventListener("click", action(cancelFit));
  onStatus(now => now && show(now));
}

function cancelFit() {
  // The button is about to go, and would take the keyboard's place with it.
  byId("fit-verdict").focus();
  return call("POST", "fit/cancel");
}

/** @param {Status} status */
function show({ fit, model }) {
  const done = fit?.state === "done" ? fit : undefined;
  // An adapted model has no report, and its recordings are not all that it was fitted to.
  if (done?.model && done.report) {
    sources.set(done.model, done.recordings);
  }

  const [verdict, advice] = describe(fit);
  setText("fit-verdict", verdict);
  setText("fit-advice", advice);
  setList("fit-remarks", fit?.remarks ?? [], remark => make("li", "", remark));
  cancel.hidden = fit?.state !== "fitting";
  progress.hidden = fit?.state !== "fitting";
  progress.value = fit?.progress ?? 0;

  // Until the operator chooses, the next model is as smooth as the one in use.
  smooth.defaultChecked = model?.hopSeconds === SMOOTH_HOP_SECONDS;

  use.hidden = !done?.model;
  use.disabled = done?.model === model?.name;
  use.classList.toggle("primary", done?.figures?.isSound ?? false);
  setText("fit-use", use.disabled ? "✓ In use" : "Use this model");

  link.hidden = !done?.report;
  link.href = done?.report ?? "";
  byId("report").hidden = !done?.report;
  setList("report", done?.report ? [done.report] : [], src => Object.assign(make("iframe", ""), { src, title: "Calibration report" }));
}

/** @param {Fit | null} fit */
function describe(fit) {
  if (!fit) {
    return ["Nothing fitted yet", "Run a calibration, or choose earlier recordings. The verdict and the report appear here."];
  }
  if (fit.state === "fitting") {
    return [`Fitting, ${Math.round(100 * fit.progress)}%`, `${fit.recordings.join(", ")}. Decisions go on meanwhile.`];
  }
  if (fit.state === "cancelled") {
    return ["The fit was cancelled", `The recordings are kept: ${fit.recordings.join(", ")}. You can fit them again.`];
  }
  return fit.state === "done" && fit.figures
    ? [`${fit.figures.verdict}: held-out AUC ${figure(fit.figures)}`, fit.figures.advice]
    : ["The fit failed", `${fit.error} The recordings are kept.`];
}
