// An earlier day's model, adapted on a minute of trials in place of a new calibration.
/** @import { Status } from "./types.js" */
import { action } from "./actions.js";
import { call } from "./api.js";
import { byId, find, setText } from "./dom.js";
import { mayUse, newestModel, useModel } from "./files.js";
import { runTrials } from "./run.js";
import { onStatus, status } from "./status.js";

const SECONDS = 60;
const LEAST_TRIALS = 2;
const MOST_TRIALS = 4;

const start = find("warmup-start", HTMLButtonElement);

export function startWarmup() {
  start.addEventListener("click", action(warmUp));
  byId("adapted-save").addEventListener("click", action(async () => {
    setText("warmup-outcome", `Saved as ${(await call("POST", "model/save")).name}.`);
  }));
  onStatus(show);
}

/** @param {Status | null} now */
function show(now) {
  const name = modelToAdapt(now);
  start.disabled = name === undefined;
  setText("warmup-model", name === undefined
    ? "There is no earlier model yet."
    : `A minute of trials adapts ${name} to today's signal. Choose another under Saved models.`);
  byId("adapted-save").hidden = !now?.adaptedTrials;
}

/**
 * The model in use, unless the last person left it there and this one has their own.
 * @param {Status | null} now
 */
function modelToAdapt(now) {
  const isOthers = now?.model?.participant && now.model.participant !== now.participant?.id;
  return (isOthers ? now.participant?.lastModel : null) ?? now?.model?.name ?? newestModel();
}

async function warmUp() {
  const model = modelToAdapt(status);
  if (!status || (model === status.model?.name && !mayUse(status.model))) {
    return;
  }
  const { trialSeconds, pauseSeconds } = status.protocol;
  const trials = Math.max(LEAST_TRIALS, Math.min(MOST_TRIALS, Math.floor(SECONDS / 2 / (trialSeconds + pauseSeconds))));
  if (model !== status.model?.name) {
    await useModel(model ?? "");
  }
  const { name, complete, summary } = await runTrials("warmup", { trials, trialSeconds, pauseSeconds });
  setText("warmup-outcome", summary);
  if (complete) {
    await call("POST", "fit", { recordings: [name], adapt: true });
  }
}
