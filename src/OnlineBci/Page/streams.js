/** @import { Stream } from "./types.js" */
import { useButton } from "./actions.js";
import { call, poll } from "./api.js";
import { byId, find, isShown, make, setList, setText } from "./dom.js";
import { onStatus, status } from "./status.js";

const dialog = find("streams", HTMLDialogElement);

/** @type {Stream[]} */
let visible = [];

export function startStreams() {
  byId("streams-open").addEventListener("click", () => dialog.showModal());
  onStatus(show);
  poll(3000, async () => {
    if (isShown("monitor-view")) {
      visible = await call("GET", "streams");
    }
  });
}

function show() {
  const stream = status?.stream;
  const listed = (status ? visible : [])
    .map(other => ({ ...other, inUse: other.name === stream?.name && other.host === stream.host }))
    .sort((a, b) => Number(b.eeg) - Number(a.eeg) || a.name.localeCompare(b.name));
  const others = listed.filter(other => other.eeg && !other.inUse).map(other => other.name);

  setText("stream-name", stream?.name ?? "None");
  byId("stream-name").title = stream?.name ?? "";
  setText("stream-detail", stream ? describe(stream) : "Not connected");
  setText("stream-others", others.length ? `Also visible: ${others.join(", ")}` : "No other EEG stream is visible");
  setList("stream-list", listed, other =>
    make("li", "",
      make("div", "", make("strong", "", other.name), make("p", "note", `${other.type || "No type"} · ${describe(other)}`)),
      other.eeg ? useButton(other.name, other.inUse, () => switchTo(other)) : ""));
}

/** @param {{channels: number, rate: number, host: string}} stream */
function describe({ channels, rate, host }) {
  return `${channels} ${channels === 1 ? "channel" : "channels"} · ${rate ? `${Number(rate.toFixed(2))} Hz` : "irregular"} · ${host}`;
}

/** @param {Stream} stream */
function switchTo({ name, sourceId }) {
  dialog.close();
  const isAmbiguous = visible.filter(other => other.name === name).length > 1;
  return call("PUT", "stream", { name: isAmbiguous && sourceId ? sourceId : name });
}
