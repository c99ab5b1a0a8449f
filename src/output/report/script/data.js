// The data, as report.c writes it, and the one way in which elements are made. Names come from the
// user's file, so they only ever go into textContent.
"use strict";

/**
 * Nodes are indices into `nodes`.
 * @typedef {{row: number, time: string}} Moment
 * @typedef {{source: number, target: number}} Pair
 * @typedef {(number | null)[]} Series
 * @typedef {object} Detail
 * @property {[number, number]} range the source's values at the curve's ends
 * @property {Series} curve the effect at even steps between them
 * @property {Series} history the norm at each of the report's points
 * @property {number} delayStep rows between the strengths
 * @property {Series} strengths by delay, from 0
 * @property {Series} source a stretch, shifted by the delay
 * @property {Series} target
 * @property {Moment} first of the stretch
 * @property {Moment} last
 * @typedef {Pair & {lag: number, delay: string, norm: number, evidence: number, trend: number,
 *   detail?: Detail}} Edge
 * @typedef {Pair & {leads: boolean, strength: number, evidence: number}} Link
 * @typedef {Pair & {lag: number, at: Moment, appeared: boolean}} Change
 * @typedef {{number: number, first: Moment, last?: Moment, joined: number, nodes: number[]}} Incident
 * @typedef {object} Results
 * @property {string} title
 * @property {number} rows
 * @property {string[]} nodes
 * @property {number} seconds between rows; 0 without times
 * @property {string} step the same in words
 * @property {string} rhythm
 * @property {string} warnings one to a line
 * @property {number} edgeCount
 * @property {Edge[]} edges strongest evidence first
 * @property {number} linkCount
 * @property {Link[]} links the same; the source is the end that leads, if one does
 * @property {(Moment & {score: number | null, node: number})[]} points
 * @property {number} changeCount
 * @property {Change[]} changes newest first
 * @property {number} incidentCount
 * @property {Incident[]} incidents newest first
 */

/** @param {string} id */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @type {Results} */
const report = JSON.parse(byId("data").textContent ?? "");

/** @type {(Edge | Link)[]} */
const ties = [...report.edges, ...report.links];

/**
 * @param {Element} parent
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {string} text
 */
function add(parent, tag, attributes = {}, text = "") {
  const element =
    tag === "svg" || parent instanceof SVGElement
      ? document.createElementNS("http://www.w3.org/2000/svg", tag)
      : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.textContent = text;
  return parent.appendChild(element);
}

/** @param {string} id */
function emptied(id) {
  byId(id).replaceChildren();
  return byId(id);
}

/** @param {number[]} values */
const sum = (values) => values.reduce((total, value) => total + value, 0);
