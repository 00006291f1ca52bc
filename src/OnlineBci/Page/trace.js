/** @import { Row } from "./types.js" */
import { serviceTime } from "./clock.js";
import { cues, isDecided, rows, shelfLife } from "./decisions.js";
import { find } from "./dom.js";
import { status } from "./status.js";

/**
 * @typedef {object} Plot
 * @property {number} now
 * @property {number} limit The LLR at the top edge.
 * @property {number} em
 * @property {(time: number) => number} x
 * @property {(llr: number) => number} y
 */

const SECONDS = 60;
const LONGEST_TRIAL_SECONDS = 60;
const UNDRAWN_CUES = ["start", "pause", "end"];
const LIMITS = [4, 6, 10, 20, 40, 100, 200, 400, 1000];

const canvas = find("trace", HTMLCanvasElement);
const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
const style = getComputedStyle(canvas);

/** @param {string} name */
const colour = name => style.getPropertyValue(`--${name}`);

export function drawTrace() {
  const { clientWidth: width, clientHeight: height } = canvas;
  canvas.width = width * devicePixelRatio;
  canvas.height = height * devicePixelRatio;
  pen.scale(devicePixelRatio, devicePixelRatio);

  const em = 0.9 * parseFloat(style.fontSize);
  const now = Math.max(serviceTime(), rows.at(-1)?.time ?? -Infinity);
  const visible = rows.filter(row => row.time > now - SECONDS - shelfLife());
  const threshold = status?.model?.threshold;
  const peak = Math.max(Math.abs(threshold ?? 0), ...visible.map(row => Math.abs(row.llr)));
  const limit = LIMITS.find(candidate => candidate >= peak) ?? 2 * Math.ceil(peak / 2);
  const [left, right, top, bottom] = [3 * em, width - 1.2 * em, 1.6 * em, height - 1.8 * em];

  /** @type {Plot} */
  const plot = {
    now,
    limit,
    em,
    x: time => right - ((now - time) / SECONDS) * (right - left),
    y: llr => (top + bottom) / 2 - ((llr / limit) * (bottom - top)) / 2,
  };

  pen.font = `${em}px ${style.fontFamily}`;
  pen.textBaseline = "middle";
  drawAxes(plot);
  pen.beginPath();
  pen.rect(left, 0, right - left, height);
  pen.clip();
  drawCues(plot);
  drawRows(plot, visible);
  if (threshold !== undefined) {
    pen.setLineDash([em / 2, em / 3]);
    line(left, plot.y(threshold), right, plot.y(threshold), "muted", 2);
  }
}

/** @param {Plot} plot */
function drawAxes({ now, limit, em, x, y }) {
  pen.fillStyle = colour("muted");
  pen.textAlign = "right";
  for (const llr of [-limit, -limit / 2, 0, limit / 2, limit]) {
    line(x(now - SECONDS), y(llr), x(now), y(llr), "rule", 1);
    pen.fillText(`${llr}`.replace("-", "−"), x(now - SECONDS) - em / 2, y(llr));
  }
  pen.textAlign = "center";
  for (let ago = 0; ago <= SECONDS; ago += 10) {
    pen.fillText(ago ? `−${ago} s` : "now", x(now - ago), y(-limit) + 1.2 * em);
  }
}

/**
 * The page's own cues are bands that last until the next cue. Other markers have no known length, and are lines.
 * @param {Plot} plot
 */
function drawCues({ now, limit, em, x, y }) {
  pen.textAlign = "left";
  const heardUntil = Math.min(now, (rows.at(-1)?.time ?? now) + shelfLife());
  let labelEnd = -Infinity;
  for (const [index, { time, cue }] of cues.entries()) {
    const end = Math.min(cues[index + 1]?.time ?? Math.max(time, heardUntil), time + LONGEST_TRIAL_SECONDS);
    if (UNDRAWN_CUES.includes(cue) || end < now - SECONDS) {
      continue;
    }
    const band = cue === "mi" ? { name: "imagery", sign: "▲" } : cue === "rest" ? { name: "rest", sign: "▼" } : undefined;
    pen.fillStyle = colour(band?.name ?? "muted");
    if (band) {
      pen.globalAlpha = 0.16;
      pen.fillRect(x(time), y(limit), x(end) - x(time), y(-limit) - y(limit));
      pen.globalAlpha = 1;
    } else {
      line(x(time), y(limit), x(time), y(-limit), "muted", 1);
    }
    if (x(time) >= labelEnd) {
      const label = band?.sign ?? cue.slice(0, 16);
      pen.fillText(label, x(time), y(limit) - 0.7 * em);
      labelEnd = x(time) + pen.measureText(label).width + em / 3;
    }
  }
}

/**
 * The line breaks wherever no decision was made, since the zero in such a row is no measurement.
 * @param {Plot} plot
 * @param {Row[]} visible
 */
function drawRows({ em, x, y }, visible) {
  pen.lineCap = "round";
  for (const [index, row] of visible.entries()) {
    if (isDecided(row)) {
      const before = visible[index - 1];
      const from = before && isDecided(before) && Math.abs(row.time - before.time) < shelfLife() ? before : row;
      line(x(from.time), y(from.llr), x(row.time) + 0.01, y(row.llr), "ink", em / 5.5);
    }
  }
  pen.lineCap = "butt";
}

/**
 * @param {number} fromX
 * @param {number} fromY
 * @param {number} toX
 * @param {number} toY
 * @param {string} colourName
 * @param {number} width
 */
function line(fromX, fromY, toX, toY, colourName, width) {
  pen.strokeStyle = colour(colourName);
  pen.lineWidth = width;
  pen.beginPath();
  pen.moveTo(fromX, fromY);
  pen.lineTo(toX, toY);
  pen.stroke();
}
