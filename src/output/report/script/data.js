// The data, as the files beside report.c write it.

/**
 * Nodes are indices into `nodes`.
 * @typedef {{row: number, time: string}} Moment
 * @typedef {{source: number, target: number}} Pair
 * @typedef {(number | null)[]} Series
 * @typedef {object} Fit
 * @property {[number, number]} range the source's values at the curve's ends
 * @property {Series} curve the effect at even steps between them
 * @property {Series} history the norm at each of the report's points
 * @typedef {object} Sample
 * @property {number} delayStep rows between the strengths
 * @property {Series} strengths by delay, from 0
 * @property {Series} source a stretch, shifted by the delay
 * @property {Series} target
 * @property {Moment} first of the stretch
 * @property {Moment} last
 * @typedef {object} StepResponse
 * @property {number} gain
 * @property {number} deadRows
 * @property {number} responseRows
 * @property {string} deadTime the same two in words
 * @property {string} responseTime
 * @property {number} spacing rows between the shares
 * @property {Series} shares of the gain, from the step's row on
 * @typedef {Pair & {lag: number, delay: string, strength: number, evidence: number | null,
 *   isEdge: boolean, isDirected: boolean, isAssumed: boolean, isInstant: boolean, trend?: number,
 *   response?: StepResponse, fit?: Fit, sample?: Sample}} Tie a line of the graph
 * @typedef {Pair & {at: Moment, appeared: boolean}} Change
 * @typedef {{node: number, sign: string, score: number | null, value: number | null,
 *   usual: number | null}} Suspect
 * @typedef {object} Incident
 * @property {number} number
 * @property {Moment} first
 * @property {Moment} [last]
 * @property {string} [asked] the argument of --explain, if these are its rows
 * @property {number} joined how many sensors did
 * @property {"open" | "recovered" | "new normal"} outcome
 * @property {number} suspectCount
 * @property {Suspect[]} suspects the likeliest first
 * @typedef {{name: string, consequence: string, count: number,
 *   items: {column: string, target?: string, note: string}[]}} Assumption
 * @typedef {object} Results
 * @property {string} title
 * @property {number} files
 * @property {number} rows
 * @property {string[]} nodes
 * @property {number} seconds between rows; 0 without times
 * @property {string} step the same in words
 * @property {string} rhythm
 * @property {string} warnings one to a line
 * @property {number} remembered the most rows that the graph rests on; 0 for all
 * @property {number} tieCount
 * @property {Tie[]} ties the strongest first
 * @property {Series} ranges by node, over the latest rows
 * @property {number[]} meters the nodes whose figures are of their rate
 * @property {Assumption[]} assumptions
 * @property {(Moment & {score: number | null})[]} points
 * @property {number} changeCount
 * @property {Change[]} changes newest first
 * @property {number} incidentCount
 * @property {Incident[]} incidents newest first
 * @property {Incident} [explained]
 */

/** @type {Results} */
const report = JSON.parse(byId("data").textContent ?? "");

const { ties } = report;
