/** @import { Spectrum } from "./signals.js" */
import { blank, drawLevels, line } from "./canvas.js";
import { find, setText } from "./dom.js";

const HERTZ_STEP = 10;
const DECIBEL_STEP = 20;
const LEAST_RANGE = { floor: -20, ceiling: 40 };

// Hum is named once it stands this far above the frequencies a few Hz to either side.
const HUM_DECIBELS = 10;
const HUM_FLANK_HERTZ = 3;

const canvas = find("spectrum", HTMLCanvasElement);

/** @param {Spectrum | undefined} spectrum */
export function drawSpectrum(spectrum) {
  const { pen, width, height, em } = blank(canvas);
  setText("spectrum-note", spectrum ? describeHum(spectrum) : "");
  if (!spectrum?.frequencies.length) {
    return;
  }
  const { frequencies, low, median, high } = spectrum;
  const [left, right, top, bottom] = [2.6 * em, width - 1.6 * em, 0.6 * em, height - 1.6 * em];
  const highest = HERTZ_STEP * Math.ceil(Math.round(Math.max(...frequencies)) / HERTZ_STEP);
  const floor = LEAST_RANGE.floor;
  const ceiling = Math.max(LEAST_RANGE.ceiling, DECIBEL_STEP * Math.ceil(Math.max(...high) / DECIBEL_STEP));

  /** @param {number} hertz */
  const x = hertz => left + (hertz / highest) * (right - left);

  /** @param {number} decibels */
  const y = decibels => bottom - (Math.max(0, decibels - floor) / (ceiling - floor)) * (bottom - top);

  /** @param {number[]} levels */
  const curve = levels => levels.map((level, i) => [x(frequencies[i]), y(level)]);

  const step = DECIBEL_STEP * Math.ceil((1.2 * em) / (y(floor) - y(floor + DECIBEL_STEP)));
  const ruled = [];
  for (let level = floor; level <= ceiling && step > 0; level += step) {
    ruled.push(level);
  }
  drawLevels({ pen, em, left, right }, ruled, y);
  pen.textAlign = "center";
  for (let hertz = 0; hertz <= highest; hertz += HERTZ_STEP) {
    line(pen, [[x(hertz), top], [x(hertz), bottom]], "rule");
    pen.fillText(hertz === highest ? `${hertz} Hz` : `${hertz}`, x(hertz), bottom + em);
  }
  pen.globalAlpha = 0.25;
  pen.beginPath();
  [...curve(high), ...curve(low).reverse()].forEach(([px, py]) => pen.lineTo(px, py));
  pen.fill();
  pen.globalAlpha = 1;
  pen.lineJoin = "round";
  line(pen, curve(median), "ink", em / 6);
}

/** @param {Spectrum} spectrum */
function describeHum({ frequencies, median, high }) {
  /** @type {(levels: number[], mains: number) => boolean} */
  const hums = (levels, mains) => {
    const at = frequencies.findIndex(hertz => Math.abs(hertz - mains) <= 0.5);
    return at >= 0 && levels[at] - Math.max(levels[at - HUM_FLANK_HERTZ], levels[at + HUM_FLANK_HERTZ] ?? -Infinity) > HUM_DECIBELS;
  };
  const mains = [50, 60].find(hertz => hums(median, hertz) || hums(high, hertz));
  return mains ? `Hum at ${mains} Hz` : "";
}
