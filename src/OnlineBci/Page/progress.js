// The plot of accuracy over sessions. The table under it has the same figures as text.

/** @import { Session } from "./types.js" */
import { setList, svg } from "./dom.js";

const [LEFT, RIGHT, TOP, BOTTOM] = [50, 790, 15, 215];
const MOST_LABELS = 20;

/** @param {Session} session */
export const hitsOf = ({ feedback }) =>
  feedback.reduce((sum, run) => ({ hits: sum.hits + run.hits, trials: sum.trials + run.trials }), { hits: 0, trials: 0 });

/** @param {Session[]} sessions */
export function drawProgress(sessions) {
  setList("progress-plot", [sessions], all => svg("g", {}, ...axes(all), ...calibrations(all), ...feedback(all)));
}

/** @type {(index: number, sessions: Session[]) => number} */
const xOf = (index, sessions) => LEFT + ((RIGHT - LEFT) * (index + 0.5)) / sessions.length;

/** @param {number} share */
const yOf = share => BOTTOM - (BOTTOM - TOP) * share;

/** @param {Session[]} sessions */
function axes(sessions) {
  const every = Math.ceil(sessions.length / MOST_LABELS);
  return [
    ...[0, 0.25, 0.5, 0.75, 1].flatMap(share => [
      svg("path", { class: share === 0.5 ? "chance" : "grid", d: `M${LEFT} ${yOf(share)}H${RIGHT}` }),
      svg("text", { x: LEFT - 8, y: yOf(share) + 4, "text-anchor": "end" }, `${share}`),
    ]),
    svg("text", { x: RIGHT, y: yOf(0.5) + 14, "text-anchor": "end" }, "chance"),
    ...sessions.flatMap(({ number }, i) =>
      (i % every ? [] : svg("text", { x: xOf(i, sessions), y: BOTTOM + 18, "text-anchor": "middle" }, `${number}`))),
    svg("text", { x: (LEFT + RIGHT) / 2, y: BOTTOM + 36, "text-anchor": "middle" }, "Session"),
  ];
}

/** @param {Session[]} sessions */
function calibrations(sessions) {
  const points = sessions.flatMap(({ figures }, i) => (figures ? { ...figures, x: xOf(i, sessions) } : []));

  // A suspect figure is no accuracy, so the line passes it by.
  const trusted = points.filter(({ verdict }) => verdict !== "suspect");
  return [
    svg("polyline", { class: "auc", points: trusted.map(({ x, auc }) => `${x},${yOf(auc)}`).join(" ") }),
    ...points.flatMap(({ x, auc, aucLow, aucHigh, verdict }) => (verdict === "suspect"
      ? svg("text", { x, y: yOf(auc) + 4, "text-anchor": "middle" }, "suspect")
      : [
        svg("path", { class: "auc", d: `M${x} ${yOf(aucLow)}V${yOf(aucHigh)}` }),
        svg("circle", { class: "auc point", cx: x, cy: yOf(auc), r: 5 }),
      ])),
  ];
}

/** @param {Session[]} sessions */
function feedback(sessions) {
  const points = sessions.map(hitsOf).flatMap(({ hits, trials }, i) => (trials ? { x: xOf(i, sessions), y: yOf(hits / trials) } : []));
  return [
    svg("polyline", { class: "hits", points: points.map(({ x, y }) => `${x},${y}`).join(" ") }),
    ...points.map(({ x, y }) => svg("rect", { class: "hits point", x: x - 4, y: y - 4, width: 8, height: 8 })),
  ];
}
