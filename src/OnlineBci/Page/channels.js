// Which channels the traces show: the operator's choice, a page at a time.

/** @import { Channel } from "./signals.js" */
import { byId, find, make, setText } from "./dom.js";

export const TEN_TWENTY = /^(Fp[12]|F[3478z]|C[34z]|T[3-8]|P[3478z]|O[12])$/;
const SENSORIMOTOR = /^(FC|C|CP)[1-6z]$/;
const ROWS = ["N", "Fp", "AF", "F", "FC FT", "C T", "CP TP", "P", "PO", "O", "I"].map(row => row.split(" "));
const OVERVIEW_CHANNELS = 20;
const MOST_IN_A_REQUEST = 256;

const list = byId("channel-list");
const perPage = find("channels-per-page", HTMLSelectElement);

/** @type {Channel[]} */
let channels = [];

/** @type {number[]} Positions in the stream. */
let chosen = [];
let page = 0;
let isTenTen = false;

/** @type {Record<string, (all: Channel[]) => Channel[]>} */
const PRESETS = {
  overview,
  sensorimotor: all => all.filter(({ name }) => isTenTen && SENSORIMOTOR.test(name)),
  eeg: all => all.filter(({ kind }) => kind === "eeg"),
  none: () => [],
};

export function startChannels() {
  byId("channels-open").addEventListener("click", () => find("channels", HTMLDialogElement).showModal());
  byId("channels-previous").addEventListener("click", () => page--);
  byId("channels-next").addEventListener("click", () => page++);
  list.addEventListener("change", () => {
    chosen = [...list.querySelectorAll("input")].flatMap((box, position) => (box.checked ? [position] : [])).sort(byPlace);
  });
  for (const [name, preset] of Object.entries(PRESETS)) {
    byId(`channels-${name}`).addEventListener("click", () => choose(preset(channels)));
  }
}

/**
 * Takes a stream's channels. The choice is kept for as long as they stay the same.
 * @param {Channel[]} offered
 */
export function offerChannels(offered) {
  if (JSON.stringify(offered) !== JSON.stringify(channels)) {
    channels = offered;

    // On a cap that is numbered A1 to H32, C3 and F4 are no places.
    isTenTen = !channels.some(({ name }) => /^[BD]\d+$/.test(name));
    list.replaceChildren(...channels.map(checkbox));
    find("channels-sensorimotor", HTMLButtonElement).disabled = PRESETS.sensorimotor(channels).length === 0;
    choose(overview(channels));
  }
}

/**
 * The positions of the channels on the present page.
 * @param {number} room How many traces fit on the screen.
 */
export function channelsToShow(room) {
  const pages = Math.max(1, Math.ceil(chosen.length / Math.min(room, Number(perPage.value) || MOST_IN_A_REQUEST, MOST_IN_A_REQUEST)));
  page = ((page % pages) + pages) % pages;
  setText("channels-open", `Channels: ${chosen.length} of ${channels.length}`);
  setText("channels-page", `${page + 1}/${pages}`);
  byId("channels-pager").hidden = pages === 1;
  return chosen.slice(Math.ceil((page * chosen.length) / pages), Math.ceil(((page + 1) * chosen.length) / pages));
}

/** @param {Channel} channel */
function checkbox({ label, name }) {
  const item = make("li", "", make("label", "line", Object.assign(make("input", ""), { type: "checkbox" }), name));
  item.title = label;
  return item;
}

/**
 * Front to back and left to right, so that a blink or a muscle shows in neighbouring traces. Other names follow in the stream's order.
 * @param {number} first
 * @param {number} second
 */
function byPlace(first, second) {
  const [a, b] = [first, second].map(position => placeOf(channels[position].name));
  return a.row - b.row || a.side - b.side || first - second;
}

/** @param {string} name */
function placeOf(name) {
  const [, letters, digits] = /^([A-Zp]+)(z|\d\d?)$/.exec(name) ?? [];
  const [row, number] = [ROWS.findIndex(prefixes => prefixes.includes(letters)), Number(digits) || 0];
  return row >= 0 && isTenTen ? { row, side: number % 2 ? -number : number } : { row: ROWS.length, side: 0 };
}

/** @param {Channel[]} wanted */
function choose(wanted) {
  chosen = wanted.map(channel => channels.indexOf(channel)).sort(byPlace);
  page = 0;
  list.querySelectorAll("input").forEach((box, position) => (box.checked = chosen.includes(position)));
}

/**
 * All the EEG of a small cap. Of a large one, the 10-20 electrodes or else an even spread.
 * @param {Channel[]} all
 */
function overview(all) {
  const eeg = all.some(({ kind }) => kind === "eeg") ? PRESETS.eeg(all) : all;
  const standard = eeg.filter(({ name }) => isTenTen && TEN_TWENTY.test(name));
  const step = Math.ceil(eeg.length / OVERVIEW_CHANNELS);
  return step > 1 && standard.length >= OVERVIEW_CHANNELS / 2 ? standard : eeg.filter((_, i) => i % step === 0);
}
