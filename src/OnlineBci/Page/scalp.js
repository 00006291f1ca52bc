/** @import { Electrode, Scalp } from "./types.js" */
import { call, poll } from "./api.js";
import { TEN_TWENTY } from "./channels.js";
import { isShown, make, setList, setText, svg } from "./dom.js";
import { placeLabels } from "./labels.js";

const HEAD_RADIUS = 100;
const LABEL_SIZE = 7.4;

/** Each state has a shape of its own, about one unit in radius. */
const STATES = {
  good: { name: "Good", shape: "M-1 0a1 1 0 1 0 2 0a1 1 0 1 0-2 0", cure: "" },
  flat: { name: "Flat", shape: "M-1.5-.55h3v1.1h-3z", cure: "Check the lead and its plug." },
  noisy: { name: "Noisy", shape: "M0-1.6 1.5 1.1h-3z", cure: "Add gel, and fix the cable." },
  mains: { name: "Mains", shape: "M0-1.5 1.5 0 0 1.5-1.5 0z", cure: "Add gel; move power cables away." },
};

/** @type {Scalp} */
const EMPTY = { electrodes: [], links: [] };

export function startScalp() {
  setList("scalp-legend", Object.entries(STATES), ([state, { name, shape }]) =>
    make("li", "", svg("svg", { viewBox: "-1.8 -1.8 3.6 3.6" }, svg("path", { class: `electrode ${state}`, d: shape })), name));
  poll(500, async () => {
    if (isShown("monitor-view")) {
      draw(await call("GET", "scalp").catch(() => EMPTY));
    }
  });
}

/** @param {Scalp} scalp */
function draw({ electrodes, links }) {
  // Electrodes below the equator lie outside the head's circle, and must still be inside the picture.
  const reach = HEAD_RADIUS * Math.max(1.18, ...electrodes.map(({ x, y }) => Math.max(Math.abs(x), Math.abs(y)) + 0.16));
  document.getElementById("scalp")?.setAttribute("viewBox", `${-reach} ${-reach} ${2 * reach} ${2 * reach}`);

  const placed = electrodes.map(one => ({ name: nameOf(one), state: one.state, x: HEAD_RADIUS * one.x, y: -HEAD_RADIUS * one.y }));
  const size = Math.min(4.2, 24 / Math.sqrt(electrodes.length));
  setList("scalp-links", links, ({ from, to, weight }) => {
    const [a, b] = [placed[from], placed[to]];
    return svg("line", { x1: a.x, y1: a.y, x2: b.x, y2: b.y, "stroke-width": 0.6 + 1.8 * weight, opacity: 0.25 + 0.5 * weight });
  });
  setList("scalp-electrodes", placed, ({ name, state, x, y }) =>
    svg("path", { class: `electrode ${state}`, d: STATES[state].shape, transform: `translate(${x} ${y}) scale(${size})` },
      svg("title", {}, `${name}: ${state}`)));

  // Faulty electrodes get their names first, and then those by which people find their way on a cap.
  const labels = placeLabels(placed, ({ name, state }) => (state !== "good" ? 0 : TEN_TWENTY.test(name) ? 1 : 2), size, LABEL_SIZE);
  setList("scalp-labels", [...labels], ([{ name }, { x, y }]) => svg("text", { x, y, "font-size": LABEL_SIZE }, name));
  setText("scalp-summary", summarise(electrodes));
}

/** @param {Electrode & {name?: string}} electrode */
const nameOf = ({ name, label }) => name ?? label;

/** @param {Electrode[]} electrodes */
function summarise(electrodes) {
  const faults = Object.entries(STATES).flatMap(([state, { name, cure }]) => {
    const labels = electrodes.filter(electrode => electrode.state === state).map(nameOf);
    return cure && labels.length ? [`${name}: ${labels.join(", ")}. ${cure}`] : [];
  });
  return faults.join("\n") || (electrodes.length ? `All ${electrodes.length} electrodes are good.` : "Waiting for EEG.");
}
