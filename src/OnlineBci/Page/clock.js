import { call } from "./api.js";

const ROUND_TRIPS = 7;

let offset = 0;

/** The service's LSL clock, in seconds. */
export const serviceTime = () => performance.now() / 1000 + offset;

/** Keeps the quickest of several round trips, whose error is at most half its length. */
export async function synchronise() {
  let best = { delay: Infinity, offset };
  for (let trip = 0; trip < ROUND_TRIPS; trip++) {
    const sent = performance.now() / 1000;
    const { now } = await call("GET", "clock");
    const delay = performance.now() / 1000 - sent;
    if (delay < best.delay) {
      best = { delay, offset: now - (sent + delay / 2) };
    }
  }
  offset = best.offset;
}
