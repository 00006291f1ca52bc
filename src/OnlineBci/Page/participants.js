// Who sits at the amplifier, and how their sessions went.

/** @import { Participant, Session, Status } from "./types.js" */
import { figure } from "./accuracy.js";
import { action } from "./actions.js";
import { call, poll } from "./api.js";
import { byId, find, isShown, make, setList, setText } from "./dom.js";
import { useModel } from "./files.js";
import { drawProgress, hitsOf } from "./progress.js";
import { onStatus, status } from "./status.js";

const picker = find("participant", HTMLSelectElement);
const code = find("participant-code", HTMLInputElement);
const useLast = find("last-model-use", HTMLButtonElement);

/** @type {string[]} */
let codes = [];

/** @type {string | undefined} */
let shownId;

export function startParticipants() {
  picker.addEventListener("change", action(async () => {
    // Arrow keys change the choice faster than the service answers, and the last one counts.
    try {
      for (let sent; sent !== picker.value;) {
        sent = picker.value;
        await (sent ? call("POST", "participants", { id: sent }) : call("DELETE", "participant"));
      }
    } catch (error) {
      picker.value = status?.participant?.id ?? "";
      throw error;
    }
  }));
  byId("participant-form").addEventListener("submit", action(async () => {
    await call("POST", "participants", { id: code.value });
    code.value = "";
    await listCodes();
  }));
  byId("session-new").addEventListener("click", action(() => call("POST", "participants", { id: shownId, newSession: true })));
  useLast.addEventListener("click", action(() => useModel(status?.participant?.lastModel ?? "")));
  onStatus(now => now && show(now));
  poll(5000, async () => void (document.hidden || await listCodes()));
  poll(1000, async () => {
    if (isShown("participants-view")) {
      showSessions(shownId ? await call("GET", `participants/${shownId}/sessions`) : []);
    }
  });
}

async function listCodes() {
  codes = (await call("GET", "participants")).map((/** @type {Participant} */ { id }) => id);
}

/** @param {Status} now */
function show({ participant, model, fit }) {
  const id = participant?.id ?? "";
  setList("participant", [...new Set(["", ...codes, id])], one => new Option(one || "None", one, false, one === id));
  if (shownId !== id) {
    shownId = id;
    picker.value = id;
  }

  setText("participant-title", participant ? `${id}, session ${participant.session}` : "No participant");
  setText("participant-folder", participant
    ? `Runs, models and reports go to sub-${id}/ses-${participant.session} in the data folder.`
    : "Files go to the data folder itself. Add a participant, or choose one at the top.");
  byId("session-new").hidden = !participant;

  const last = participant?.lastModel;
  byId("last-model").hidden = !last || last === model?.name || last === fit?.model || model?.participant === id;
  setText("last-model-text", `${id} has an earlier model, ${last}. Use it, or adapt it with a warm-up under Calibration.`);
}

/** @param {Session[]} sessions */
function showSessions(sessions) {
  byId("progress").hidden = sessions.length === 0;
  byId("progress-none").hidden = sessions.length > 0;
  drawProgress(sessions);
  setList("session-rows", sessions, session => {
    const { number, date, model, figures } = session;
    const { hits, trials } = hitsOf(session);
    const href = `/reports/${encodeURIComponent(model?.replace(/json$/, "html") ?? "")}`;
    return make("tr", "", ...[
      `${number}`,
      date,
      figures ? figure(figures) : "–",
      figures?.verdict ?? "–",
      trials ? `${hits} of ${trials}` : "–",
      model ? Object.assign(make("a", "", "Report"), { href, target: "_blank", ariaLabel: `Report of session ${number}` }) : "",
    ].map(cell => make("td", "", cell)));
  });
}
