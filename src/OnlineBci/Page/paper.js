/** @import { Traces } from "./signals.js" */
import { colour, penOf } from "./canvas.js";

// The screen shows the paper up to a moment shortly before its newest sample, so the paper is that much longer.
export const SPARE_SECONDS = 0.5;

// A trace is cut off this share of the height from its lane, so that an electrode that has come off does not black out all the others.
const WIDEST_SWING = 0.25;

// Lanes narrower than this many pixels are drawn lighter, or they would run into one.
const NARROW_LANE = 8;

/** The traces, as on a chart recorder: each point is drawn once, and the paper moves. It counts in the screen's own pixels. */
export class Paper {
  /** The time of the newest point. */
  latest = -Infinity;

  #sheet = document.createElement("canvas");
  #pen = penOf(this.#sheet);
  #pixelsPerSecond;
  #microvoltsPerLane;

  /** The right edge, in pixels since time 0. It is whole, so that moving the paper does not blur it. */
  #edge = 0;

  /** @type {(number | null)[]} Where each trace was left. */
  #ends = [];

  /** @param {{columns: number, rows: number, seconds: number, scale: number}} screen */
  constructor({ columns, rows, seconds, scale }) {
    this.#pixelsPerSecond = columns / seconds;
    this.#microvoltsPerLane = scale;
    this.#sheet.width = columns + Math.ceil(SPARE_SECONDS * this.#pixelsPerSecond) + 1;
    this.#sheet.height = rows;
  }

  /** @param {Traces} traces */
  add({ time, step, afterGap, values }) {
    const [pen, before] = [this.#pen, this.latest];
    this.latest = time + step * (values[0].length - 1);
    this.#moveTo(Math.ceil(this.latest * this.#pixelsPerSecond));
    const lane = this.#sheet.height / values.length;
    const reach = Math.max(1, WIDEST_SWING * values.length);
    pen.strokeStyle = colour("ink");
    pen.lineWidth = Math.max(1, Math.floor(devicePixelRatio));
    pen.lineJoin = "bevel";
    pen.globalAlpha = lane < NARROW_LANE * devicePixelRatio ? 0.75 : 0.9;
    for (const [channel, points] of values.entries()) {
      let last = afterGap ? null : (this.#ends[channel] ?? null);
      pen.beginPath();
      pen.moveTo(this.#x(before), last ?? 0);
      for (const [i, value] of points.entries()) {
        const swing = Math.max(-reach, Math.min(reach, (value ?? 0) / this.#microvoltsPerLane));
        const y = (channel + 0.5 - swing) * lane;
        if (last === null || value === null) {
          pen.moveTo(this.#x(time + i * step), y);
        } else {
          pen.lineTo(this.#x(time + i * step), y);
        }
        last = value === null ? null : y;
      }
      pen.stroke();
      this.#ends[channel] = last;
    }
  }

  /**
   * Lays the paper on a plot, with the time `now` at `right`.
   * @param {CanvasRenderingContext2D} pen
   * @param {number} now
   * @param {number} right In CSS pixels, as is `top`.
   * @param {number} top
   */
  show(pen, now, right, top) {
    pen.save();
    pen.resetTransform();
    pen.drawImage(this.#sheet, Math.round(right * devicePixelRatio - this.#x(now)), Math.round(top * devicePixelRatio));
    pen.restore();
  }

  /** @param {number} time */
  #x(time) {
    return this.#sheet.width + (time * this.#pixelsPerSecond - this.#edge);
  }

  /** @param {number} edge */
  #moveTo(edge) {
    const [pen, { width, height }] = [this.#pen, this.#sheet];
    if (Math.abs(edge - this.#edge) < width) {
      pen.globalAlpha = 1;
      pen.globalCompositeOperation = "copy";
      pen.drawImage(this.#sheet, this.#edge - edge, 0);
      pen.globalCompositeOperation = "source-over";
    } else {
      pen.clearRect(0, 0, width, height);
    }
    this.#edge = edge;
  }
}
