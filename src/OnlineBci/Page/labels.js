// Finds room for the names on the scalp map. A name that would cover another, or an electrode, is left out.

import { font, penOf } from "./canvas.js";

/** @typedef {{x: number, y: number, halfWidth: number, halfHeight: number}} Box */

// Text is measured at this size, because browsers round small type.
const MEASURED_SIZE = 100;

const ruler = penOf(document.createElement("canvas"));

/**
 * Tries below, above and beside each electrode. Those that are wanted most choose first.
 * @template {{name: string, x: number, y: number}} T
 * @param {T[]} electrodes
 * @param {(electrode: T) => number} rank Lower for those that are wanted more.
 * @param {number} radius
 * @param {number} size The size of the type.
 * @returns {Map<T, Box>}
 */
export function placeLabels(electrodes, rank, radius, size) {
  ruler.font = font(MEASURED_SIZE);
  const taken = electrodes.map(({ x, y }) => ({ x, y, halfWidth: 0.9 * radius, halfHeight: 0.9 * radius }));
  const placed = new Map();
  for (const electrode of electrodes.toSorted((a, b) => rank(a) - rank(b))) {
    const halfWidth = (ruler.measureText(electrode.name).width / MEASURED_SIZE + 0.15) * (size / 2);
    const halfHeight = 0.45 * size;
    const outwards = electrode.x < 0 ? -1 : 1;
    const free = [[0, 1], [0, -1], [outwards, 0], [-outwards, 0]]
      .map(([right, down]) =>
        ({ x: electrode.x + right * (radius + halfWidth), y: electrode.y + down * (1.15 * radius + halfHeight), halfWidth, halfHeight }))
      .find(box => !taken.some(other => overlap(box, other)));
    if (free) {
      taken.push(free);
      placed.set(electrode, free);
    }
  }
  return placed;
}

/**
 * @param {Box} a
 * @param {Box} b
 */
const overlap = (a, b) => Math.abs(a.x - b.x) < a.halfWidth + b.halfWidth && Math.abs(a.y - b.y) < a.halfHeight + b.halfHeight;
