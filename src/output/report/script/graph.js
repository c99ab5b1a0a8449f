// Draws the graph: each connected group on its own, and the other nodes as a list.

const MOST_NODES = 64; // drawn at once
const MOST_NEIGHBOURS = 30; // drawn of a larger graph
const MOST_TIES = 200;
const MOST_SPREAD = 1.7;
const ARROW = 8; // pixels

const connected = new Set(ties.flatMap(nodesOf));
const isLarge = connected.size > MOST_NODES;
const largestNorm = Math.max(...report.edges.map((edge) => edge.norm), 1e-30);

/** The nodes that are drawn. */
let drawn = isLarge ? around(nodesOf(ties[0]), MOST_NEIGHBOURS) : connected;

/**
 * Some nodes and those that ties lead to from them, the nearest and strongest first.
 * @type {(nodes: number[], most: number, among?: Pair[]) => Set<number>}
 */
function around(nodes, most, among = ties) {
  const found = new Set(nodes);
  for (const node of found)
    for (const { source, target } of among)
      if (found.size < most && (source === node || target === node)) found.add(source).add(target);
  return found;
}

/**
 * Where a line meets a spot. Lines share the side of a box in the order of their other ends.
 * @type {(spot: Spot, routes: Route[], route: Route, end: number) => number}
 */
function portOf(spot, routes, route, end) {
  /** @type {(other: Route, step: number) => Spot} */
  const spotAt = (other, step) => other.spots[end ? other.spots.length - 1 - step : step];
  const sharers = routes.filter((other) => spotAt(other, 0) === spot);
  sharers.sort((a, b) => spotAt(a, 1).x - spotAt(b, 1).x);
  const spacing = Math.min(2 * ARROW, (spot.width - ARROW) / sharers.length);
  return spot.x + (sharers.indexOf(route) - (sharers.length - 1) / 2) * spacing;
}

/**
 * @param {Element} svg
 * @param {Route[]} routes
 * @param {Route} route
 * @param {{top: number, bottom: number}[]} bands by layer
 */
function drawTie(svg, routes, route, bands) {
  const { tie, spots } = route;
  const [upper, lower] = [spots[0], spots[spots.length - 1]];
  const xs = [
    portOf(upper, routes, route, 0),
    ...spots.slice(1, -1).map((spot) => spot.x),
    portOf(lower, routes, route, 1),
  ];
  const [start, end] = [bands[upper.layer].top + upper.height, bands[lower.layer].top];
  const [isEdge, rises] = ["delay" in tie, upper.node === tie.target];
  let d = `M${xs[0]} ${start + (isEdge && rises ? ARROW : 0)}`;
  for (let i = 1; i < spots.length; i++) {
    const from = bands[spots[i - 1].layer].bottom + (i === 1 && isEdge && rises ? ARROW : 0);
    const to = bands[spots[i].layer].top - (i === spots.length - 1 && isEdge && !rises ? ARROW : 0);
    d += `V${from}C${xs[i - 1]} ${(from + to) / 2} ${xs[i]} ${(from + to) / 2} ${xs[i]} ${to}`;
  }
  const line = mark(add(svg, "g", { class: isEdge ? "edge" : "link" }), tie);
  const weight = "delay" in tie ? tie.norm / largestNorm : Math.abs(tie.strength);
  add(line, "title", {}, tieInWords(tie));
  add(line, "path", { class: "reach", d });
  add(line, "path", { class: "shaft", d, "stroke-width": 0.8 + 2.4 * weight });
  const [x, y, back] = rises ? [xs[0], start, ARROW] : [xs[xs.length - 1], end, -ARROW];
  if (isEdge) add(line, "path", { class: "solid", d: `M${x} ${y}l4.5 ${back}h-9Z` });
}

/**
 * Moves spots apart into the width that there is, and against its left side.
 * @type {(spots: Spot[], width: number) => void}
 */
function spread(spots, width) {
  const [first, last] = rangeOf(spots.map((spot) => spot.x));
  const room = width - Math.max(...spots.map((spot) => spot.width));
  const factor = Math.max(1, Math.min(MOST_SPREAD, room / (last - first)));
  const left = Math.min(...spots.map((spot) => spot.x * factor - spot.width / 2));
  for (const spot of spots) spot.x = spot.x * factor - left;
}

/** @type {(parent: HTMLElement, nodes: number[], group: (Edge | Link)[]) => void} */
function drawGroup(parent, nodes, group) {
  const home = /** @type {HTMLElement} */ (add(parent, "div", { class: "group" }));
  const svg = add(home, "svg", { "aria-hidden": "true" });
  const buttons = new Map(nodes.map((node) => [node, addButton(home, node, nameOf(node))]));
  /** @type {Map<number, Spot>} */
  const boxes = new Map();
  for (const [node, button] of buttons) {
    const { width, height } = button.getBoundingClientRect();
    boxes.set(node, {
      node,
      width: Math.ceil(width),
      height,
      layer: 0,
      x: 0,
      above: [],
      below: [],
    });
  }
  const { layers, routes } = layOut(boxes, group, parent.clientWidth);
  spread(layers.flat(), parent.clientWidth);
  let y = 0;
  const bands = layers.map((layer) => {
    const sways = layer.flatMap((spot) => spot.above.map((upper) => Math.abs(upper.x - spot.x)));
    const top =
      y + (sways.length ? Math.min(24 + Math.max(...sways) / 12 + sways.length / 2, 64) : 0);
    y = top + Math.max(...layer.map((spot) => spot.height));
    return { top, bottom: y };
  });
  for (const { node, x, width, layer } of layers.flat()) {
    const button = buttons.get(node ?? -1);
    if (!button) continue;
    Object.assign(button.style, {
      left: `${x - width / 2}px`,
      top: `${bands[layer].top}px`,
      width: `${width}px`,
    });
    home.append(button); // the keyboard goes through them from the top
  }
  for (const route of [...routes].reverse()) drawTie(svg, routes, route, bands);
  const width = Math.max(...layers.flat().map((spot) => spot.x + spot.width / 2));
  Object.assign(home.style, { width: `${width}px`, height: `${y}px` });
}

function drawGraph() {
  const parent = emptied("graph");
  const among = ties.filter((tie) => drawn.has(tie.source) && drawn.has(tie.target));
  const shown = [...among].sort((a, b) => b.evidence - a.evidence).slice(0, MOST_TIES);
  const left = new Set(drawn);
  const groups = [];
  for (const node of left) {
    const group = around([node], Infinity, shown);
    for (const member of group) left.delete(member);
    groups.push(group);
  }
  for (const group of groups.sort((a, b) => b.size - a.size))
    drawGroup(
      parent,
      [...group],
      shown.filter((tie) => group.has(tie.source)),
    );
  byId("graph-note").textContent =
    (isLarge
      ? `${drawn.size} of ${connected.size} connected sensors; choose or find another to see its neighbours. `
      : "") + (shown.length < among.length ? `Only the ${MOST_TIES} surest lines are drawn.` : "");
}

function listUnconnected() {
  const nodes = [...report.nodes.keys()].filter((node) => !connected.has(node));
  if (!nodes.length) return;
  add(byId("unconnected"), "h3", {}, "Not connected");
  addList(byId("unconnected"), nodes, nameOf, MOST_NODES);
}

/** Brings the choice into the graph, and numbers an incident's nodes in the order they joined. */
function followChoice() {
  const wanted = choice === null ? [] : nodesOf(choice);
  if (isLarge && wanted.length) {
    const hadFocus = byId("graph").contains(document.activeElement);
    drawn = around(wanted, MOST_NEIGHBOURS);
    drawGraph();
    const buttons = [...byId("graph").querySelectorAll("button")];
    if (hadFocus) buttons.find((button) => subjects.get(button) === choice)?.focus();
  }
  const joined = choice !== null && typeof choice === "object" && "nodes" in choice ? wanted : [];
  for (const button of document.querySelectorAll("#graph button, #unconnected button")) {
    const place = joined.indexOf(/** @type {number} */ (subjects.get(button)));
    if (place < 0) button.removeAttribute("data-order");
    else button.setAttribute("data-order", `${place + 1}`);
  }
}
