// Draws the scrolling EEG, with its cues and flags.

/** @import { TimePlot } from "./canvas.js" */
/** @import { Flag, View } from "./signals.js" */
import { blank, clipToTime, colour, drawTimeAxis, line, textSize } from "./canvas.js";
import { serviceTime } from "./clock.js";
import { drawCues } from "./cues.js";
import { Quality } from "./decisions.js";
import { find } from "./dom.js";
import { SPARE_SECONDS } from "./paper.js";

// Samples come in batches. The right edge stays this far behind the clock, so that they slide in evenly.
const DELAY_SECONDS = 0.2;
const CUE_OPACITY = 0.1;
const MOST_TIME_LABELS = 10;

// Flags that are closer than this are one span.
const SLACK_SECONDS = 0.1;

/** @type {[number, string][]} */
const FLAG_NAMES = [[Quality.noSignal, "No signal"], [Quality.artifact, "Artifact"], [Quality.gap, "Gap"]];

const canvas = find("eeg", HTMLCanvasElement);

/** Where the traces go, in CSS pixels. */
export function traceArea() {
  const em = textSize();
  return { left: 4 * em, right: canvas.clientWidth - 2.2 * em, top: 1.4 * em, bottom: canvas.clientHeight - 1.6 * em };
}

/** @param {View | null} view */
export function drawEeg(view) {
  const { pen, em } = blank(canvas);
  const { left, right, top, bottom } = traceArea();
  if (!view?.stream.shown.length || bottom <= top) {
    return;
  }
  const { paper, screen: { seconds, scale } } = view;

  // A replay at high speed is stamped in the future.
  const now = Math.max(serviceTime() - DELAY_SECONDS, paper.latest - SPARE_SECONDS);

  /** @type {TimePlot} */
  const plot = { pen, em, now, seconds, top, bottom, x: time => right - ((now - time) / seconds) * (right - left) };
  const lane = (bottom - top) / view.stream.shown.length;
  const step = seconds > MOST_TIME_LABELS ? 5 : 1;
  for (let ago = 0; ago <= seconds; ago += step) {
    line(pen, [[plot.x(now - ago), top], [plot.x(now - ago), bottom]], "rule");
  }
  drawTimeAxis(plot, step);
  drawNames(plot, view, lane);
  drawScaleBar(plot, lane, scale);
  clipToTime(plot);
  drawCues(plot, CUE_OPACITY);
  paper.show(pen, now, right, top);
  drawFlags(plot, view, lane);
}

/**
 * Where the lanes are narrower than the type, only every few have their name.
 * @param {TimePlot} plot
 * @param {View} view
 * @param {number} lane
 */
function drawNames({ pen, em, now, seconds, top, x }, { stream }, lane) {
  const [every, left] = [Math.ceil(em / lane), x(now - seconds)];
  pen.fillStyle = colour("ink");
  pen.textAlign = "right";
  for (let row = 0; row < stream.shown.length; row += every) {
    const y = top + (row + 0.5) * lane;
    pen.fillText(stream.channels[stream.shown[row]].name, left - 0.6 * em, y, left - 0.6 * em);
    line(pen, [[left - 0.4 * em, y], [left, y]], "muted");
  }
}

/**
 * @param {TimePlot} plot
 * @param {number} lane
 * @param {number} microvolts
 */
function drawScaleBar({ pen, em, now, bottom, x }, lane, microvolts) {
  const at = x(now) + 0.5 * em;
  line(pen, [[at, bottom - lane], [at, bottom]], "ink", 2);
  pen.save();
  pen.translate(at + em, bottom);
  pen.rotate(-Math.PI / 2);
  pen.textAlign = "left";
  pen.fillText(`${microvolts} µV`, 0, 0);
  pen.restore();
}

/**
 * A span without decisions is greyed under a bar with its name. A repaired channel has a dashed frame.
 * @param {TimePlot} plot
 * @param {View} view
 * @param {number} lane
 */
function drawFlags({ pen, em, now, seconds, top, bottom, x }, { flags, stream }, lane) {
  pen.textAlign = "left";
  for (const { start, end, quality, repaired } of flags) {
    const from = Math.max(x(start), x(now - seconds) - 1);
    const width = x(end) - from;
    const name = FLAG_NAMES.find(([flag]) => quality & flag)?.[1];
    if (name && width > 0) {
      pen.fillStyle = colour("muted");
      pen.globalAlpha = 0.2;
      pen.fillRect(from, top, width, bottom - top);
      pen.globalAlpha = 1;
      pen.fillRect(from, bottom - 1.3 * em, width, 1.3 * em);
      pen.fillStyle = "#fff";
      pen.fillText(name, from + em / 4, bottom - 0.6 * em, Math.max(1, width - em / 2));
    }
    pen.strokeStyle = colour("repaired");
    pen.lineWidth = 2;
    pen.setLineDash([em / 2, em / 4]);
    for (const row of repaired.map(position => stream.shown.indexOf(position)).filter(row => row >= 0 && width > 0)) {
      pen.strokeRect(from, top + row * lane, width, lane);
    }
  }
}

/**
 * Adds a flag to a list, as part of the last one if it continues that.
 * @param {Flag[]} flags
 * @param {Flag} flag
 */
export function joinFlag(flags, flag) {
  const last = flags.at(-1);
  if (last?.quality === flag.quality && `${last.repaired}` === `${flag.repaired}` && flag.start < last.end + SLACK_SECONDS) {
    last.end = flag.end;
  } else {
    flags.push(flag);
  }
}
