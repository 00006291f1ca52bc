// What the monitor's plots share. They draw in CSS pixels, with the colours and type of the style sheets.

/**
 * @typedef {object} TimePlot The frame of a plot whose right edge is the present.
 * @property {CanvasRenderingContext2D} pen
 * @property {number} em
 * @property {number} now
 * @property {number} seconds
 * @property {number} top
 * @property {number} bottom
 * @property {(time: number) => number} x
 */

const style = getComputedStyle(document.documentElement);

/** @param {string} name */
export const colour = name => style.getPropertyValue(`--${name}`);

/** The size of a plot's type. */
export const textSize = () => 0.8 * parseFloat(style.fontSize);

/** @param {number} size */
export const font = size => `${size}px ${style.fontFamily}`;

/** @param {HTMLCanvasElement} canvas */
export const penOf = canvas => /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));

/**
 * Clears a canvas, and gives it the pixels that it takes on the screen.
 * @param {HTMLCanvasElement} canvas
 */
export function blank(canvas) {
  const { clientWidth: width, clientHeight: height } = canvas;
  const [pen, em] = [penOf(canvas), textSize()];
  canvas.width = Math.round(width * devicePixelRatio);
  canvas.height = Math.round(height * devicePixelRatio);
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.font = font(em);
  pen.textBaseline = "middle";
  return { pen, width, height, em };
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {number[][]} points Each is x and y.
 * @param {string} colourName
 */
export function line(pen, points, colourName, width = 1) {
  pen.strokeStyle = colour(colourName);
  pen.lineWidth = width;
  pen.beginPath();
  points.forEach(([x, y]) => pen.lineTo(x, y));
  pen.stroke();
}

/**
 * Rules a line across a plot at each level, with its value on the left.
 * @param {{pen: CanvasRenderingContext2D, em: number, left: number, right: number}} area
 * @param {number[]} levels
 * @param {(level: number) => number} y
 */
export function drawLevels({ pen, em, left, right }, levels, y) {
  pen.fillStyle = colour("muted");
  pen.textAlign = "right";
  for (const level of levels) {
    line(pen, [[left, y(level)], [right, y(level)]], "rule");
    pen.fillText(`${level}`.replace("-", "−"), left - em / 2, y(level));
  }
}

/**
 * @param {TimePlot} plot
 * @param {number} step Seconds between two labels.
 */
export function drawTimeAxis({ pen, em, now, seconds, bottom, x }, step) {
  pen.fillStyle = colour("muted");
  pen.textAlign = "center";
  for (let ago = 0; ago <= seconds; ago += step) {
    pen.fillText(ago ? `−${ago} s` : "now", x(now - ago), bottom + em);
  }
}

/**
 * Keeps what is drawn from now on between the plot's first and last moment.
 * @param {TimePlot} plot
 */
export function clipToTime({ pen, now, seconds, x }) {
  pen.beginPath();
  pen.rect(x(now - seconds), 0, x(now) - x(now - seconds), pen.canvas.clientHeight);
  pen.clip();
}
