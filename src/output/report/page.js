// Draws the report. Names come from the user's file, so they only ever go into textContent.
"use strict";

/**
 * The data, as report.c writes it. Nodes are indices into `nodes`.
 * @typedef {{source: number, target: number, lag: number}} Pair
 * @typedef {object} Learned
 * @property {number} norm
 * @property {number} evidence
 * @property {[number, number]} range the source's values at the curve's ends
 * @property {(number | null)[]} curve the effect at even steps between them
 * @property {(number | null)[]} history the norm at each of the report's points
 * @typedef {Pair & Learned} Edge
 * @typedef {{row: number, time: string}} Moment
 * @typedef {object} Results
 * @property {string} title
 * @property {number} rows
 * @property {string[]} nodes
 * @property {number} edgeCount
 * @property {Edge[]} edges strongest evidence first; at most 1,000
 * @property {(Moment & {score: number | null, node: number})[]} points
 * @property {number} changeCount
 * @property {(Pair & Moment & {appeared: boolean})[]} changes newest first; at most 500
 */

const MOST_NODES = 64;
const LONGEST_LABEL = 16;
const SURPRISE = 5;

/** @param {string} id */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @type {Results} */
const report = JSON.parse(byId("data").textContent ?? "");
const largestNorm = Math.max(...report.edges.map((edge) => edge.norm), 1e-30);

/** @type {{element: Element, subject: Pair | number}[]} everything that can be chosen */
const marks = [];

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

/** @param {number} node */
function label(node) {
  const letters = [...report.nodes[node]];
  return letters.length > LONGEST_LABEL
    ? `${letters.slice(0, 7).join("")}…${letters.slice(8 - LONGEST_LABEL).join("")}`
    : report.nodes[node];
}

/** @param {Pair} pair */
const inWords = (pair) => `${report.nodes[pair.source]} drives ${report.nodes[pair.target]}`;

/** @param {Moment} moment */
const when = (moment) => moment.time || `row ${moment.row}`;

/** @type {(a: Pair, b: Pair) => boolean} */
const samePair = (a, b) => a.source === b.source && a.target === b.target;

/**
 * Makes an element stand for a node or an edge.
 * @param {Element} element
 * @param {Pair | number} subject
 */
function mark(element, subject) {
  element.classList.add("pick");
  if (element instanceof SVGElement)
    add(element, "title", {}, typeof subject === "number" ? report.nodes[subject] : inWords(subject));
  element.addEventListener("click", () => choose(subject));
  element.addEventListener("keydown", (event) => {
    if (event instanceof KeyboardEvent && event.key === "Enter") choose(subject);
  });
  marks.push({ element, subject });
  return element;
}

/**
 * Round values that span a range.
 * @param {number} low
 * @param {number} high
 */
function ticks(low, high) {
  const power = 10 ** Math.floor(Math.log10((high - low) / 5));
  const step = power * ([1, 2, 5].find((size) => (high - low) / (size * power) <= 6) ?? 10);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) =>
    Number(((first + i) * step).toPrecision(12)),
  );
}

/**
 * Maps the range of some values to a range of coordinates.
 * @param {number[]} values
 * @param {number} from
 * @param {number} to
 */
function scaleOf(values, from, to) {
  const low = Math.min(...values);
  const high = Math.max(...values) > low ? Math.max(...values) : low + Math.max(Math.abs(low), 1);
  /** @param {number} value */
  const at = (value) => from + ((value - low) / (high - low)) * (to - from);
  return { at, ticks: ticks(low, high) };
}

/**
 * A line chart in place of an element's contents.
 * @param {string} id
 * @param {{xs: number[], ys: (number | null)[], xLabel: string, yLabel: string, height: number, includes: number[]}} chart
 */
function plot(id, { xs, ys, xLabel, yLabel, height, includes }) {
  byId(id).replaceChildren();
  const svg = add(byId(id), "svg", { viewBox: `0 0 460 ${height}`, role: "img", "aria-label": yLabel });
  const x = scaleOf(xs, 56, 440);
  const y = scaleOf([...includes, ...ys.map((value) => value ?? includes[0])], height - 40, 26);
  for (const tick of y.ticks) {
    add(svg, "path", { class: "grid", d: `M56 ${y.at(tick)}H440` });
    add(svg, "text", { class: "tick", x: 50, y: y.at(tick) + 4, "text-anchor": "end" }, `${tick}`);
  }
  for (const tick of x.ticks) {
    add(svg, "path", { class: "grid", d: `M${x.at(tick)} 26V${height - 36}` });
    add(svg, "text", { class: "tick", x: x.at(tick), y: height - 23, "text-anchor": "middle" }, `${tick}`);
  }
  add(svg, "text", { x: 4, y: 14 }, yLabel);
  add(svg, "text", { x: 248, y: height - 6, "text-anchor": "middle" }, xLabel);
  const steps = ys.map((value, i) =>
    value === null ? "" : `${(ys[i - 1] ?? null) === null ? "M" : "L"}${x.at(xs[i])} ${y.at(value)}`,
  );
  add(svg, "path", { class: "line", d: steps.join("") });
  return { svg, x, y };
}

/** The axis of the charts over time. */
function timeAxis() {
  const [first, last] = [report.points[0], report.points[report.points.length - 1]];
  return {
    xs: report.points.map((point) => point.row),
    xLabel: first.time ? `row (${first.time} to ${last.time})` : "row",
  };
}

/** @param {Pair | undefined} pair */
function showEdge(pair) {
  const edge = pair && report.edges.find((other) => samePair(other, pair));
  byId("edge-title").textContent = pair ? inWords(pair) : "No edge";
  if (!edge) {
    byId("edge-facts").textContent = pair ? "This edge is not present at the end." : "";
    byId("curve").replaceChildren();
    byId("strength").replaceChildren();
    return;
  }
  const [low, high] = edge.range;
  byId("edge-facts").textContent =
    `Strongest at lag ${edge.lag}; strength ${edge.norm}; evidence ${edge.evidence}.`;
  plot("curve", {
    xs: edge.curve.map((_, i) => low + ((high - low) * i) / (edge.curve.length - 1)),
    ys: edge.curve,
    xLabel: `${label(edge.source)}, ${edge.lag} ${edge.lag > 1 ? "rows" : "row"} earlier`,
    yLabel: `Learned effect on ${label(edge.target)}, in its units`,
    height: 260,
    includes: [0],
  });
  plot("strength", { ...timeAxis(), ys: edge.history, yLabel: "Strength over time", height: 190, includes: [0] });
}

/**
 * @param {Pair | number} subject
 * @param {Pair | number} choice
 * @returns {boolean}
 */
function concerns(subject, choice) {
  if (typeof subject === "number")
    return typeof choice === "number"
      ? subject === choice
      : subject === choice.source || subject === choice.target;
  return typeof choice === "number" ? concerns(choice, subject) : samePair(subject, choice);
}

/** @param {Pair | number | null} choice */
function choose(choice) {
  for (const { element, subject } of marks) {
    const chosen = choice !== null && concerns(subject, choice);
    element.classList.toggle("chosen", chosen);
    element.classList.toggle("dimmed", choice !== null && !chosen);
  }
  for (const list of [byId("edges"), byId("changes")]) {
    const row = list.querySelector(".chosen");
    const offset = row ? row.getBoundingClientRect().top - list.getBoundingClientRect().top : 30;
    if (offset < 20 || offset > list.clientHeight - 20) list.scrollTop += offset - 60;
  }
  if (typeof choice === "number") showEdge(report.edges.find((edge) => concerns(edge, choice)));
  else showEdge(choice ?? report.edges[0]);
}

/** All nodes if they fit, and otherwise those of the strongest edges. */
function shownNodes() {
  const ranked = [...report.edges.flatMap((edge) => [edge.source, edge.target]), ...report.nodes.keys()];
  return [...new Set(ranked)].slice(0, MOST_NODES).sort((a, b) => a - b);
}

/** @param {number[]} nodes */
function labelRoom(nodes) {
  return 18 + 7 * Math.max(...nodes.map((node) => label(node).length));
}

/**
 * An arrow between two points of the circle, bowed towards its centre and a little to one side,
 * so that the two directions between a pair stay apart.
 * @param {Element} svg
 * @param {Edge} edge
 * @param {{x: number, y: number}} from
 * @param {{x: number, y: number}} to
 */
function drawArrow(svg, edge, from, to) {
  const pull = 0.4 - 0.2 * (Math.hypot(to.x - from.x, to.y - from.y) / Math.hypot(to.x, to.y)) ** 2 / 4;
  const via = {
    x: (from.x + to.x) * pull + (to.y - from.y) * 0.1,
    y: (from.y + to.y) * pull - (to.x - from.x) * 0.1,
  };
  const heading = Math.atan2(to.y - via.y, to.x - via.x);
  const end = `${to.x - 14 * Math.cos(heading)} ${to.y - 14 * Math.sin(heading)}`;
  const d = `M${from.x} ${from.y}Q${via.x} ${via.y} ${end}`;
  const arrow = mark(add(svg, "g"), edge);
  add(arrow, "path", { class: "reach", d });
  add(arrow, "path", { class: "shaft", d, "stroke-width": 0.6 + (2.8 * edge.norm) / largestNorm });
  add(arrow, "path", {
    class: "solid",
    d: "M-1 -4.5L9 0L-1 4.5Z",
    transform: `translate(${end}) rotate(${(heading * 180) / Math.PI})`,
  });
}

/**
 * @param {number[]} nodes
 * @param {Edge[]} edges
 */
function drawGraph(nodes, edges) {
  const radius = Math.max(170, nodes.length * 3.6);
  const half = radius + labelRoom(nodes);
  const svg = add(byId("graph"), "svg", { viewBox: `${-half} ${-half} ${2 * half} ${2 * half}` });
  /** @param {number} node */
  const degrees = (node) => (360 * (nodes.indexOf(node) + 0.5)) / nodes.length - 90;
  /** @param {number} node */
  const place = (node) => ({
    x: radius * Math.cos((degrees(node) * Math.PI) / 180),
    y: radius * Math.sin((degrees(node) * Math.PI) / 180),
  });
  for (const edge of [...edges].reverse()) drawArrow(svg, edge, place(edge.source), place(edge.target));
  for (const node of nodes) {
    const left = degrees(node) > 90;
    const transform = `rotate(${degrees(node)}) translate(${radius}) rotate(${left ? 180 : 0})`;
    const group = mark(add(svg, "g", { transform, tabindex: 0 }), node);
    add(group, "circle", { class: "solid", r: 5 });
    add(group, "text", { x: left ? -9 : 9, y: 4, "text-anchor": left ? "end" : "start" }, label(node));
  }
}

/**
 * @param {number[]} nodes
 * @param {Edge[]} edges
 */
function drawMap(nodes, edges) {
  const cell = Math.max(12, 380 / nodes.length);
  const side = cell * nodes.length;
  const margin = labelRoom(nodes);
  const svg = add(byId("map"), "svg", {
    viewBox: `${-margin} ${-margin} ${side + margin + 2} ${side + margin + 2}`,
  });
  for (let i = 0; i <= nodes.length; i++)
    add(svg, "path", { class: "grid", d: `M0 ${i * cell}H${side}M${i * cell} 0V${side}` });
  nodes.forEach((node, i) => {
    const middle = (i + 0.5) * cell + 4;
    const group = mark(add(svg, "g"), node);
    add(svg, "path", { class: "grid", d: `M${i * cell} ${i * cell}l${cell} ${cell}` });
    add(group, "text", { x: -5, y: middle, "text-anchor": "end" }, label(node));
    add(group, "text", { transform: `translate(${middle} -5) rotate(-90)` }, label(node));
  });
  for (const edge of edges) {
    const [x, y] = [edge.source, edge.target].map((node) => nodes.indexOf(node) * cell);
    const shade = 0.2 + (0.8 * edge.norm) / largestNorm;
    mark(add(svg, "rect", { class: "solid", x, y, width: cell, height: cell, "fill-opacity": shade }), edge);
  }
}

/**
 * @template {Pair} Item
 * @param {string} id
 * @param {Item[]} items
 * @param {Record<string, (item: Item) => string | number>} columns
 */
function drawTable(id, items, columns) {
  if (!items.length) {
    add(byId(id), "p", {}, "None.");
    return;
  }
  const table = add(byId(id), "table");
  const head = add(table, "tr");
  for (const name of Object.keys(columns)) add(head, "th", {}, name);
  for (const item of items) {
    const row = mark(add(table, "tr", { tabindex: 0 }), item);
    for (const value of Object.values(columns)) add(row, "td", {}, String(value(item)));
  }
}

function drawAnomaly() {
  const { svg, x, y } = plot("anomaly", {
    ...timeAxis(),
    ys: report.points.map((point) => point.score),
    yLabel: "Score",
    height: 270,
    includes: [0, SURPRISE + 1],
  });
  add(svg, "path", { class: "limit", d: `M56 ${y.at(SURPRISE)}H440` });
  const surprises = report.points
    .map((point) => ({ ...point, score: point.score ?? 0 }))
    .filter((point) => point.score > SURPRISE)
    .sort((a, b) => b.score - a.score);
  for (const point of surprises)
    mark(add(svg, "circle", { class: "solid", cx: x.at(point.row), cy: y.at(point.score), r: 4 }), point.node);
  const worst = surprises.slice(0, 3).map((p) => `${report.nodes[p.node]} (${p.score}) by ${when(p)}`);
  byId("anomaly-note").textContent = worst.length ? `Highest: ${worst.join("; ")}.` : "No surprises.";
}

function drawPage() {
  const nodes = shownNodes();
  const edges = report.edges.filter((edge) => nodes.includes(edge.source) && nodes.includes(edge.target));
  const title = report.title === "-" ? "Standard input" : report.title;
  document.title = `${title} - rfnltiso`;
  byId("title").textContent = title;
  byId("summary").textContent =
    `${report.nodes.length} nodes, ${report.rows} rows, ${report.edgeCount} edges.` +
    (nodes.length < report.nodes.length ? ` The pictures show the ${nodes.length} nodes of the strongest edges.` : "") +
    (report.edges.length < report.edgeCount ? ` The strongest ${report.edges.length} edges are listed.` : "");
  byId("changes-note").textContent =
    "Newest first, as they were detected" +
    (report.changes.length < report.changeCount ? `; ${report.changes.length} of ${report.changeCount}.` : ".");

  /** @type {Record<string, (pair: Pair) => string>} */
  const ends = { Source: (pair) => report.nodes[pair.source], Target: (pair) => report.nodes[pair.target] };
  drawGraph(nodes, edges);
  drawMap(nodes, edges);
  drawTable("edges", report.edges, {
    ...ends,
    Lag: (edge) => edge.lag,
    Strength: (edge) => edge.norm.toFixed(2),
    Evidence: (edge) => edge.evidence.toFixed(1),
  });
  drawTable("changes", report.changes, {
    When: when,
    Edge: (change) => (change.appeared ? "appears" : "vanishes"),
    ...ends,
  });
  drawAnomaly();
  choose(null);
  document.addEventListener("keydown", (event) => {
    if (event.key === "Escape") choose(null);
  });
}

drawPage();
