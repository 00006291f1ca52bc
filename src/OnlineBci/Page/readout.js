/** @import { Status } from "./types.js" */
import { currentRow, isDecided, Quality } from "./decisions.js";
import { byId, setFigures, setText } from "./dom.js";
import { status } from "./status.js";

/** @type {[number, string, string][]} Why a row holds no decision, the most basic reason first. */
const REASONS = [
  [Quality.noSignal, "No signal", "No EEG is arriving. Check the amplifier and its LSL program."],
  [Quality.noModel, "No model", "Calibrate, or choose a saved model that fits this stream."],
  [Quality.artifact, "Artifact", "Ask the person to keep still, and check the electrodes."],
  [Quality.gap, "Warming up", "Decisions begin once a window of unbroken signal has come."],
];

export function showReadout() {
  const row = currentRow();
  const decided = row && isDecided(row) ? row : undefined;
  const [state, note] = describe();
  setText("state", state);
  setText("state-note", note);
  setText("probability", decided?.probability.toFixed(2) ?? "–");
  byId("readout").dataset.state = decided ? (decided.decision ? "imagery" : "rest") : "none";
  byId("gauge-fill").style.width = `${100 * (decided?.probability ?? 0)}%`;
}

function describe() {
  const row = currentRow();
  if (!row) {
    return status ? ["Waiting", "No decision has come in the last seconds."] : ["No service", "Reconnecting."];
  }
  if (isDecided(row)) {
    return [row.decision ? "▲ Imagery" : "▼ Rest", row.quality & Quality.repaired ? "Decided with repaired channels." : ""];
  }
  const [, state, note] = REASONS.find(([flag]) => row.quality & flag) ?? [0, "No decision", ""];
  return [state, note];
}

/** @param {Status | null} status */
export function showFigures(status) {
  const figures = status?.model?.figures;
  setText("model-name", status?.model?.name ?? (status ? "none" : ""));
  byId("model-name").title = status?.model?.name ?? "";
  setFigures("model-figures", [
    ["J", figures?.j.toFixed(2)],
    ["AUC", figures?.auc.toFixed(2)],
    ["95% interval", figures && `${figures.aucLow.toFixed(2)}–${figures.aucHigh.toFixed(2)}`],
  ]);
  setFigures("timing", [
    ["Latency, ms", status?.latencyMs?.toFixed(1)],
    ["Gaps", status?.gaps],
    ["Reconnections", status?.reconnections],
    ["Overloads", status?.overloads],
  ]);
}
