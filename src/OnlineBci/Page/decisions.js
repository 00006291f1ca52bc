/** @import { Cue, Row } from "./types.js" */
import { poll, socketAddress } from "./api.js";
import { synchronise } from "./clock.js";
import { status } from "./status.js";

/** @typedef {{state: "imagery" | "rest", start: number, end: number}} Trial */
/** @typedef {Cue & {duration?: number, trial?: Trial}} HeardCue */

export const Quality = { repaired: 1, gap: 2, artifact: 4, noSignal: 8, noModel: 16 };

/** Four minutes of rows at the shortest hop. */
const KEPT = 4000;

/** @type {Row[]} */
export const rows = [];

/** @type {HeardCue[]} */
export const cues = [];

let lastArrival = -Infinity;

/** @param {Row} row */
export const isDecided = row => row.quality < Quality.gap;

/** How long a row stands for the present, in seconds. */
export const shelfLife = () => Math.max(2, 3 * (status?.model?.hopSeconds ?? 0));

/** The latest row, unless it is too old to be believed. */
export const currentRow = () => (status && performance.now() - lastArrival < 1000 * shelfLife() ? rows.at(-1) : undefined);

export function followDecisions() {
  poll(1000, async () => {
    await synchronise();
    const url = socketAddress("decisions");
    url.searchParams.set("cues", "true");
    const socket = new WebSocket(url);
    socket.addEventListener("message", event => receive(JSON.parse(event.data)));
    await new Promise(resolve => socket.addEventListener("close", resolve));
    lastArrival = -Infinity;
  });
}

/** @param {Row | HeardCue} message */
function receive(message) {
  if ("cue" in message) {
    cues.push(message);
  } else {
    rows.push(message);
    lastArrival = performance.now();
  }
  [rows, cues].forEach(list => list.splice(0, list.length - KEPT));
}
