// The recordings and models in the service's data folder.

/** @import { File, Files } from "./types.js" */
import { useButton } from "./actions.js";
import { call, poll } from "./api.js";
import { find, isShown, make, setList } from "./dom.js";
import { status } from "./status.js";

/** @type {Files} */
let files = { recordings: [], models: [] };

/** @type {Set<string>} */
let chosen = new Set();

export const chosenRecordings = () => files.recordings.filter(isOwn).filter(({ name }) => chosen.has(name));

/** @param {string[]} names */
export function chooseRecordings(names) {
  chosen = new Set(names);
  show();
}

/**
 * Whether a file is the chosen participant's, or nobody's.
 * @param {File} file
 */
const isOwn = ({ participant }) => !participant || participant.toUpperCase() === status?.participant?.id.toUpperCase();

/**
 * Asks the operator before another person's model is used.
 * @param {File | null | undefined} model
 */
export function mayUse(model) {
  const person = status?.participant?.id ?? "anyone else";
  return !model || isOwn(model) ||
    confirm(`${model.name} is the model of ${model.participant}. It will probably decide badly for ${person}. Use it anyway?`);
}

/** @param {string} name */
export async function useModel(name) {
  if (mayUse(files.models.find(model => model.name === name))) {
    await call("PUT", "model", { name });
  }
}

export const newestModel = () => status?.participant?.lastModel ?? files.models.find(isOwn)?.name;

export function startFiles() {
  poll(1000, async () => {
    if (isShown("calibration-view")) {
      files = await call("GET", "files");
      show();
    }
  });
}

function show() {
  const finished = files.recordings.filter(isOwn).filter(({ name }) => name !== status?.run?.name && name !== status?.recording);
  setList("recordings", finished, ({ name, bytes }) => {
    const box = Object.assign(make("input", ""), { type: "checkbox", value: name });
    box.addEventListener("change", () => chooseRecordings([...chosen].filter(other => other !== name).concat(box.checked ? name : [])));
    return make("li", "", make("label", "", box, name), make("span", "note", `${(bytes / 1e6).toFixed(1)} MB`));
  });
  find("recordings", HTMLElement).querySelectorAll("input").forEach(box => (box.checked = chosen.has(box.value)));
  find("recordings-fit", HTMLButtonElement).disabled = chosenRecordings().length === 0;

  const models = [...files.models.filter(isOwn), ...files.models.filter(model => !isOwn(model))];
  setList("models", models.map(model => ({ ...model, inUse: model.name === status?.model?.name })), ({ name, report, inUse }) =>
    make("li", "",
      make("span", "", name),
      report ? Object.assign(make("a", "", "Report"), { href: report, target: "_blank" }) : "",
      useButton(name, inUse, () => useModel(name))));
}
