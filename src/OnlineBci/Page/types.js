// The shapes of the HTTP API. Times are seconds on the service's LSL clock.

/**
 * @typedef {object} Status
 * @property {string} amplifier
 * @property {string[]} amplifiers
 * @property {boolean} simulated
 * @property {{name: string, host: string, channels: number, rate: number} | null} stream
 * @property {string | null} markers
 * @property {Participant | null} participant
 * @property {{name: string, participant: string | null, hopSeconds: number, threshold: number, figures: Figures} | null} model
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
 * @property {"fitting" | "done" | "failed" | "cancelled"} state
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
/** @typedef {"good" | "flat" | "noisy" | "mains"} ElectrodeState */
/** @typedef {{label: string, name: string, x: number, y: number, state: ElectrodeState, amplitude: number}} Electrode */
/** @typedef {{electrodes: Electrode[], links: {from: number, to: number, weight: number}[]}} Scalp */
/** @typedef {{name: string, participant: string | null}} File */
/** @typedef {{recordings: (File & {bytes: number, kind: string})[], models: (File & {report: string | null})[]}} Files */
/** @typedef {{id: string, session: number, lastModel: string | null}} Participant */
/** @typedef {{name: string, hits: number, trials: number}} RunScore */
/** @typedef {{number: number, date: string, model: string | null, figures: Figures | null, feedback: RunScore[]}} Session */
/** @typedef {{time: number, decision: number, probability: number, llr: number, quality: number}} Row */
/** @typedef {{time: number, cue: string}} Cue */
/** @typedef {"mi" | "rest"} Target */

export {};
