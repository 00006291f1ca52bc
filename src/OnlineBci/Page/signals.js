// Asks the service for just the EEG that the monitor shows, and for none while the monitor is out of sight.

import { socketAddress } from "./api.js";
import { channelsToShow, offerChannels, startChannels } from "./channels.js";
import { serviceTime } from "./clock.js";
import { byId, find, isShown, setText } from "./dom.js";
import { drawEeg, joinFlag, traceArea } from "./eeg.js";
import { recall, remember } from "./memory.js";
import { Paper } from "./paper.js";
import { drawSpectrum } from "./spectrum.js";
import { status } from "./status.js";

/** @typedef {{label: string, name: string, kind: string}} Channel */
/** @typedef {{type: "stream", channels: Channel[], shown: number[], unitScale: number, problem: string | null}} Stream */
/** @typedef {{type: "traces", time: number, step: number, afterGap: boolean, values: (number | null)[][]}} Traces */
/** @typedef {{type: "spectrum", frequencies: number[], low: number[], median: number[], high: number[]}} Spectrum */
/** @typedef {{type: "flag", start: number, end: number, quality: number, repaired: number[]}} Flag */
/** @typedef {ReturnType<typeof wantedScreen>} Screen */
/** @typedef {{screen: Screen, stream: Stream, paper: Paper, flags: Flag[], spectrum?: Spectrum}} View */

const CHECK_MS = 150;
const RETRY_MS = 2000;
const FRAME_MS = 30;
const LEAST_LANE_PIXELS = 3.5;
const COLUMNS = { least: 50, most: 4096 };
const STALE_SECONDS = 3;

const controls = ["scale", "seconds", "high-pass", "notch"].map(name => find(`eeg-${name}`, HTMLSelectElement));
const freeze = byId("eeg-freeze");

/** @type {{socket: WebSocket, key: string} | null} */
let link = null;

/** @type {View | null} */
let view = null;
let isRefused = false;
let retryAt = 0;
let animatedAt = 0;
let drawnAt = 0;

const isFrozen = () => freeze.ariaPressed === "true";

export function startSignals() {
  startChannels();
  const remembered = new Map(recall("eeg"));
  for (const control of controls) {
    control.value = [...control.options].find(option => option.value === remembered.get(control.id))?.value ?? control.value;
    control.addEventListener("change", () => remember("eeg", controls.map(({ id, value }) => [id, value])));
  }
  freeze.addEventListener("click", () => (freeze.ariaPressed = `${!isFrozen()}`));
  [...controls, byId("channels-open"), byId("channels-pager")].forEach(control =>
    control.addEventListener(control instanceof HTMLSelectElement ? "change" : "click", () => (freeze.ariaPressed = "false")));
  setInterval(check, CHECK_MS);
}

function wantedScreen() {
  const { left, right, top, bottom } = traceArea();
  const [scale, seconds, highPass, notch] = controls.map(control => Number(control.value));
  const columns = Math.max(COLUMNS.least, Math.round((right - left) * devicePixelRatio));
  const rows = Math.max(1, Math.round((bottom - top) * devicePixelRatio));
  const channels = channelsToShow(Math.max(1, Math.floor((bottom - top) / LEAST_LANE_PIXELS)));
  return { channels, scale, seconds, highPass, notch, columns, rows };
}

function check() {
  const screen = status && isShown("monitor-view") ? wantedScreen() : null;
  if (link?.socket.readyState === WebSocket.CONNECTING) {
    return;
  }
  if (!screen) {
    link?.socket.close();
    link = view = null;
  } else if (JSON.stringify(screen) !== link?.key && performance.now() >= retryAt) {
    connect(screen);
  }
  if (isShown("monitor-view") && !isFrozen()) {
    setText("eeg-note", describe());
    drawSpectrum(isLive() ? view?.spectrum : undefined);
    requestAnimationFrame(animate);
  }
}

/** @param {Screen} screen */
function connect(screen) {
  const { channels, seconds, highPass, notch } = screen;
  const url = socketAddress("signals");
  Object.entries({ channels, seconds, highPass, notch, columns: Math.min(screen.columns, COLUMNS.most) })
    .forEach(([name, value]) => url.searchParams.set(name, `${value}`));
  const [socket, previous] = [new WebSocket(url), link?.socket];
  link = { socket, key: JSON.stringify(screen) };

  // The service keeps its samples while any view is open, so the new one starts with a full screen.
  socket.addEventListener("open", () => {
    previous?.close();
    isRefused = false;
  });
  socket.addEventListener("message", event => link?.socket === socket && receive(JSON.parse(event.data), screen));
  socket.addEventListener("close", () => {
    previous?.close();
    if (link?.socket === socket) {
      link = view = null;
      isRefused = true;
      retryAt = performance.now() + RETRY_MS;
    }
  });
}

/**
 * @param {Stream | Traces | Spectrum | Flag} message
 * @param {Screen} screen
 */
function receive(message, screen) {
  if (message.type === "stream") {
    offerChannels(message.channels);
    view = { screen, stream: message, paper: new Paper(screen), flags: [] };
  } else if (view && message.type === "traces") {
    view.paper.add(message);
  } else if (view && message.type === "spectrum") {
    view.spectrum = message;
  } else if (view && message.type === "flag") {
    joinFlag(view.flags, message);
    view.flags = view.flags.filter(({ end }) => end > message.end - screen.seconds);
  }
}

/**
 * Draws for as long as there is a view. Of several calls in one frame only the first goes on, so `check` can start it at any time.
 * @param {number} frameTime
 */
function animate(frameTime) {
  if (frameTime === animatedAt || isFrozen() || !isShown("monitor-view")) {
    return;
  }
  animatedAt = frameTime;
  if (frameTime - drawnAt >= FRAME_MS) {
    drawnAt = frameTime;
    drawEeg(view);
  }
  if (view) {
    requestAnimationFrame(animate);
  }
}

const isLive = () => serviceTime() - (view?.paper.latest ?? -Infinity) < STALE_SECONDS;

function describe() {
  if (!view) {
    return status && isRefused ? "The service gives this page no traces. Close other tabs that show them." : "Waiting for EEG.";
  }
  const { stream: { channels, shown, unitScale, problem }, flags, screen } = view;
  const recent = flags.filter(({ end }) => end > serviceTime() - screen.seconds);
  const repaired = [...new Set(recent.flatMap(flag => flag.repaired))].map(position => channels[position].name);
  return problem ?? [
    shown.length ? "" : "No channel is chosen.",
    repaired.length ? `Repaired: ${repaired.join(", ")}.` : "",
    unitScale === 1 ? "" : `The stream's unit seems wrong, so the values are multiplied by ${unitScale.toExponential(0)}.`,
  ].join(" ").trim();
}
