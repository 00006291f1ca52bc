// The shapes of the HTTP API. Times are seconds on the service's LSL clock.

/**
 * @typedef {object} Status
 * @property {string} amplifier
 * @property {string[]} amplifiers
 * @property {boolean} simulated
 * @property {{name: string, host: string, channels: number, rate: number} | null} stream
 * @property {string | null} markers
 * @property {{name: string, hopSeconds: number, threshold: number, figures: Figures} | null} model
 * @property {number | null} latencyMs
 * @property {number} gaps
 * @property {number} reconnections
 * @property {number} overloads
 * @property {string | null} recording
 * @property {Trouble[]} troubles
 * @property {number} adaptedTrials
 * @property {Protocol & {baselineSeconds: number}} protocol
 * @property {Run | null} run
 * @property {Fit | null} fit
 */

/**
 * @typedef {object} Fit
 * @property {"fitting" | "done" | "failed"} state
 * @property {number} progress
 * @property {string[]} recordings
 * @property {string | null} error
 * @property {string | null} model
 * @property {string | null} report
 * @property {Figures | null} figures
 * @property {string[]} remarks
 */

/** @typedef {{j: number, auc: number, aucLow: number, aucHigh: number, isSound: boolean, verdict: string, advice: string}} Figures */
/** @typedef {{severity: "error" | "warning", what: string, cure: string}} Trouble */
/** @typedef {{trials: number, trialSeconds: number, pauseSeconds: number}} Protocol */
/** @typedef {{name: string, kind: string, imageryTrials: number, restTrials: number, accuracy: Accuracy | null}} Run */
/** @typedef {{points: LearningPoint[], problem: string | null, isEnough: boolean}} Accuracy */
/** @typedef {{trials: number, figures: Figures}} LearningPoint */
/** @typedef {{name: string, type: string, channels: number, rate: number, host: string, sourceId: string, eeg: boolean}} Stream */
/** @typedef {{label: string, x: number, y: number, state: "good" | "flat" | "noisy" | "mains", amplitude: number}} Electrode */
/** @typedef {{electrodes: Electrode[], links: {from: number, to: number, weight: number}[]}} Scalp */
/** @typedef {{recordings: {name: string, bytes: number, kind: string}[], models: {name: string, report: string | null}[]}} Files */
/** @typedef {{time: number, decision: number, probability: number, llr: number, quality: number}} Row */
/** @typedef {{time: number, cue: string}} Cue */
/** @typedef {"mi" | "rest"} Target */

export {};
