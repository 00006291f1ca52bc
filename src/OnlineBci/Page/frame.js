// What surrounds every view: navigation, badges, troubles and the run in progress.

/** @import { Status, Trouble } from "./types.js" */
import { summarise } from "./accuracy.js";
import { action } from "./actions.js";
import { call } from "./api.js";
import { byId, find, make, setList, setText } from "./dom.js";
import { onStatus, refusal } from "./status.js";

const picker = find("amplifier", HTMLSelectElement);

export function startFrame() {
  addEventListener("hashchange", showView);
  showView();
  picker.addEventListener("change", () => (location.search = `${new URLSearchParams({ amplifier: picker.value })}`));
  byId("refusal-dismiss").addEventListener("click", () => (byId("refusal").hidden = true));
  byId("run-stop").addEventListener("click", action(() => call("POST", "run/stop")));
  onStatus(showHeader);
  onStatus(showTroubles);
  onStatus(showRun);
}

function showView() {
  const links = [...document.querySelectorAll("a")].filter(link => link.matches("nav a"));
  const chosen = links.find(link => link.hash === location.hash) ?? links[0];
  for (const link of links) {
    link.ariaCurrent = `${link === chosen}`;
    byId(`${link.hash.slice(1)}-view`).hidden = link !== chosen;
  }
}

/** @param {Status | null} status */
function showHeader(status) {
  setText("connection", status ? "● Connected" : "○ Not connected");
  setText("recording", `Recording ${status?.recording}`);
  byId("recording").hidden = !status?.recording;
  if (status) {
    byId("simulated").hidden = !status.simulated;
    byId("amplifier-picker").hidden = status.amplifiers.length < 2;
    setList("amplifier", status.amplifiers, name => new Option(name, name, false, name === status.amplifier));
  }
}

/** @param {Status | null} status */
function showTroubles(status) {
  /** @type {Trouble} */
  const gone = {
    severity: "error",
    what: refusal ? "The service refuses this page" : "The service does not answer",
    cure: refusal ?? "Start online-bci again, or look at its log. This page reconnects by itself.",
  };
  setList("troubles", status?.troubles ?? [gone], ({ severity, what, cure }) =>
    make("li", severity, make("strong", "", `${severity === "error" ? "✕" : "⚠"} ${what}`), " ", cure));
}

/** @param {Status | null} status */
function showRun(status) {
  const run = status?.run;
  byId("run-bar").hidden = !run;
  setText("run-progress", run ? `Recording ${run.name}: ${run.imageryTrials} imagery and ${run.restTrials} rest trials so far.` : "");
  setText("run-accuracy", summarise(run?.accuracy));
}
