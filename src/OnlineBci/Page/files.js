// The recordings and models in the service's data folder.

/** @import { Files } from "./types.js" */
import { useButton } from "./actions.js";
import { call, poll } from "./api.js";
import { find, isShown, make, setList } from "./dom.js";
import { status } from "./status.js";

/** @type {Files} */
let files = { recordings: [], models: [] };

/** @type {Set<string>} */
let chosen = new Set();

export const chosenRecordings = () => files.recordings.filter(({ name }) => chosen.has(name));

/** @param {string[]} names */
export function chooseRecordings(names) {
  chosen = new Set(names);
  show();
}

/** @param {string} name */
export const useModel = name => call("PUT", "model", { name });

export const newestModel = () => files.models.at(0)?.name;

export function startFiles() {
  poll(1000, async () => {
    if (isShown("calibration-view")) {
      files = await call("GET", "files");
      show();
    }
  });
}

function show() {
  const finished = files.recordings.filter(({ name }) => name !== status?.run?.name && name !== status?.recording);
  setList("recordings", finished, ({ name, bytes }) => {
    const box = Object.assign(make("input", ""), { type: "checkbox", value: name });
    box.addEventListener("change", () => chooseRecordings([...chosen].filter(other => other !== name).concat(box.checked ? name : [])));
    return make("li", "", make("label", "", box, name), make("span", "note", `${(bytes / 1e6).toFixed(1)} MB`));
  });
  find("recordings", HTMLElement).querySelectorAll("input").forEach(box => (box.checked = chosen.has(box.value)));
  find("recordings-fit", HTMLButtonElement).disabled = chosenRecordings().length === 0;

  setList("models", files.models.map(model => ({ ...model, inUse: model.name === status?.model?.name })), ({ name, report, inUse }) =>
    make("li", "",
      make("span", "", name),
      report ? Object.assign(make("a", "", "Report"), { href: report, target: "_blank" }) : "",
      useButton(name, inUse, () => useModel(name))));
}
