/** @import { TimePlot } from "./canvas.js" */
/** @import { Row } from "./types.js" */
import { blank, clipToTime, colour, drawLevels, drawTimeAxis, line } from "./canvas.js";
import { serviceTime } from "./clock.js";
import { drawCues } from "./cues.js";
import { isDecided, rows, shelfLife } from "./decisions.js";
import { find } from "./dom.js";
import { status } from "./status.js";

const SECONDS = 60;
const CUE_OPACITY = 0.16;
const LIMITS = [4, 6, 10, 20, 40, 100, 200, 400, 1000];

const canvas = find("trace", HTMLCanvasElement);

export function drawTrace() {
  const { pen, width, height, em } = blank(canvas);
  const now = Math.max(serviceTime(), rows.at(-1)?.time ?? -Infinity);
  const visible = rows.filter(row => row.time > now - SECONDS - shelfLife());
  const threshold = status?.model?.threshold;
  const peak = Math.max(Math.abs(threshold ?? 0), ...visible.map(row => Math.abs(row.llr)));
  const limit = LIMITS.find(candidate => candidate >= peak) ?? 2 * Math.ceil(peak / 2);
  const [left, right, top, bottom] = [3 * em, width - 1.2 * em, 1.4 * em, height - 1.6 * em];

  /** @type {TimePlot} */
  const plot = { pen, em, now, seconds: SECONDS, top, bottom, x: time => right - ((now - time) / SECONDS) * (right - left) };

  /** @param {number} llr */
  const y = llr => (top + bottom) / 2 - ((llr / limit) * (bottom - top)) / 2;

  drawLevels({ pen, em, left, right }, [-limit, -limit / 2, 0, limit / 2, limit], y);
  drawTimeAxis(plot, 10);
  clipToTime(plot);
  drawCues(plot, CUE_OPACITY);
  drawRows(plot, y, visible);
  if (threshold !== undefined) {
    pen.setLineDash([em / 2, em / 3]);
    line(pen, [[left, y(threshold)], [right, y(threshold)]], "muted", 2);
  }
}

/**
 * The line breaks wherever no decision was made, since the zero in such a row is no measurement.
 * @param {TimePlot} plot
 * @param {(llr: number) => number} y
 * @param {Row[]} visible
 */
function drawRows({ pen, em, x }, y, visible) {
  // One path for all, as a minute holds up to a thousand rows.
  pen.beginPath();
  for (const [index, row] of visible.entries()) {
    if (isDecided(row)) {
      const before = visible[index - 1];
      if (!(before && isDecided(before) && Math.abs(row.time - before.time) < shelfLife())) {
        pen.moveTo(x(row.time), y(row.llr));
      }
      pen.lineTo(x(row.time) + 0.01, y(row.llr));
    }
  }
  pen.save();
  pen.strokeStyle = colour("ink");
  pen.lineWidth = em / 5.5;
  pen.lineCap = "round";
  pen.lineJoin = "round";
  pen.stroke();
  pen.restore();
}
