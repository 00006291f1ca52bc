/** @import { RunScore, Target } from "./types.js" */
import { action } from "./actions.js";
import { call, poll } from "./api.js";
import { cursorTrial } from "./cursor.js";
import { byId, find, isShown, make, setFigures, setList, setText } from "./dom.js";
import { chooseRecordings, mayUse } from "./files.js";
import { fit, sourcesOfModel } from "./fit.js";
import { addProtocolFields } from "./protocol.js";
import { runTrials } from "./run.js";
import { onStatus, status } from "./status.js";

/** @typedef {{target: Target, hit: boolean}} Score */

const form = find("feedback-form", HTMLFormElement);
const readProtocol = addProtocolFields(form);

let recording = "";

export function startFeedback() {
  form.addEventListener("submit", action(giveFeedback));
  byId("feedback-add").addEventListener("click", action(addTrials));
  show([]);
  poll(1000, async () => {
    if (isShown("feedback-view") && !status?.run) {
      showRuns(await call("GET", "scores"));
    }
  });

  // The last person's result is not the next one's.
  /** @type {string | undefined} */
  let person;
  onStatus(now => {
    if (now && now.participant?.id !== person) {
      person = now.participant?.id;
      byId("feedback-add").hidden = true;
      setText("feedback-outcome", "");
      show([]);
    }
  });
}

/** @param {RunScore[]} runs */
function showRuns(runs) {
  const best = Math.max(...runs.map(({ hits, trials }) => hits / trials));
  setList("run-scores", runs.map(run => ({ ...run, isBest: runs.length > 1 && run.hits / run.trials === best })).reverse(), run =>
    make("li", "",
      make("span", "note", run.name),
      run.isBest ? make("b", "", "★ Best") : "",
      make("b", "", `${run.hits} of ${run.trials} (${Math.round((100 * run.hits) / run.trials)}%)`)));
}

async function giveFeedback() {
  if (!mayUse(status?.model)) {
    return;
  }

  /** @type {Score[]} */
  const scores = [];
  const protocol = readProtocol();
  /** @type {(target: Target, start: number) => import("./run.js").Trial} */
  const beginTrial = (target, start) => cursorTrial(target, start, protocol.trialSeconds, hit => {
    scores.push({ target, hit });
    setText("stage-score", `Hits: ${tally(scores)} (${rate(scores)})`);
  });
  const { name, trials, summary } = await runTrials("feedback", protocol, { beginTrial });
  recording = name;
  setText("feedback-outcome", summary);
  byId("feedback-add").hidden = trials === 0;
  show(scores);
}

async function addTrials() {
  const earlier = sourcesOfModel();
  if (earlier) {
    await fit([...new Set([...earlier, recording])]);
  } else {
    chooseRecordings([recording]);
  }

  // Guessing which files lie behind an older model could mix two people's EEG.
  setText("calibration-outcome", earlier ? "" : "The feedback run is chosen below. Choose this person's earlier recordings too, and fit.");
  location.hash = "calibration";
}

/** @param {Score[]} scores */
function show(scores) {
  setText("hit-rate", rate(scores));
  setFigures("hit-figures", [
    ["All targets", tally(scores)],
    ["▲ Imagery", tally(scores.filter(({ target }) => target === "mi"))],
    ["▼ Rest", tally(scores.filter(({ target }) => target === "rest"))],
  ]);
  setList("hit-trials", scores, ({ target, hit }) =>
    make("li", hit ? `${target} hit` : target, `${target === "mi" ? "▲" : "▼"} ${hit ? "Hit" : "Miss"}`));
}

/** @param {Score[]} scores */
const hits = scores => scores.filter(({ hit }) => hit).length;

/** @param {Score[]} scores */
const tally = scores => (scores.length ? `${hits(scores)} of ${scores.length}` : "–");

/** @param {Score[]} scores */
const rate = scores => (scores.length ? `${Math.round((100 * hits(scores)) / scores.length)}%` : "–");
