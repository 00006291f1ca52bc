import { action } from "./actions.js";
import { call } from "./api.js";
import { byId, find, setText } from "./dom.js";
import { chooseRecordings, chosenRecordings } from "./files.js";
import { fit } from "./fit.js";
import { addProtocolFields } from "./protocol.js";
import { runTrials } from "./run.js";
import { onStatus } from "./status.js";

const guided = find("calibration-form", HTMLFormElement);
const markers = find("markers-form", HTMLFormElement);
const readProtocol = addProtocolFields(guided);
const baselineSeconds = find("baseline-seconds", HTMLInputElement);

export function startCalibration() {
  guided.addEventListener("submit", action(calibrate));
  baselineSeconds.addEventListener("input", () => baselineSeconds.setCustomValidity(
    baselineSeconds.valueAsNumber > 0 && baselineSeconds.valueAsNumber < 5 ? "Give 5 s or more, or 0 for no baseline." : ""));
  onStatus(status => (baselineSeconds.defaultValue ||= `${status?.protocol.baselineSeconds ?? ""}`));
  markers.addEventListener("submit", action(recordMarkers));
  byId("recordings-form").addEventListener("submit", action(fitChosen));
  onStatus(status => setText("markers-stream", status?.markers
    ? `Markers come from ${status.markers}. After the last trial, the service fits by itself.`
    : "No marker stream is connected. Start your stimulus program, and name its stream with --markers."));
}

async function calibrate() {
  setText("calibration-outcome", "");
  const { name, baseline, trials, complete, summary } =
    await runTrials("calibration", readProtocol(), { baselineSeconds: baselineSeconds.valueAsNumber });
  const recordings = baseline ? [name, baseline] : [name];
  const canGoOn = !complete && trials > 0;
  setText("calibration-outcome", canGoOn ? `${summary} Fit them now, or together with another run.` : summary);
  if (complete) {
    await fit(recordings);
  } else if (canGoOn) {
    chooseRecordings(recordings);
  }
}

function recordMarkers() {
  return call("POST", "run/start", { kind: "markers", trials: Number(new FormData(markers).get("trials")), ...ownCues() });
}

function fitChosen() {
  return fit(chosenRecordings().map(({ name }) => name), markers.checkValidity() ? ownCues() : undefined);
}

function ownCues() {
  const fields = new FormData(markers);
  return { mi: fields.get("mi"), rest: fields.get("rest"), trialSeconds: Number(fields.get("trialSeconds")) };
}
