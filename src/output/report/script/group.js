// Draws one connected group of the graph: its boxes, and the lines between them.

const MOST_SPREAD = 2.2; // times the distances of the layout
const ARROW = 8; // pixels
const PORT = 12; // of a box's side for each line, up to
const WIDEST_BOX = 96; // unless its name needs more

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
  const [isArrow, rises] = [tie.isDirected, upper.node === tie.target];
  let d = `M${xs[0]} ${start + (isArrow && rises ? ARROW : 0)}`;
  for (let i = 1; i < spots.length; i++) {
    const from = bands[spots[i - 1].layer].bottom + (i === 1 && isArrow && rises ? ARROW : 0);
    const to =
      bands[spots[i].layer].top - (i === spots.length - 1 && isArrow && !rises ? ARROW : 0);
    if (xs[i - 1] === xs[i]) d += `V${to}`;
    else d += `V${from}C${xs[i - 1]} ${(from + to) / 2} ${xs[i]} ${(from + to) / 2} ${xs[i]} ${to}`;
  }
  const line = makeChoosable(
    add(svg, "g", { class: (tie.isEdge ? "edge" : "link") + (tie.isAssumed ? " assumed" : "") }),
    tie,
  );
  const weight = Math.abs(tie.strength / ties[0].strength) || 0;
  add(line, "title", {}, tieInWords(tie));
  add(line, "path", { class: "hit-area", d });
  add(line, "path", { class: "shaft", d, "stroke-width": 0.8 + 2.4 * weight });
  const [x, y, back] = rises ? [xs[0], start, ARROW] : [xs[xs.length - 1], end, -ARROW];
  if (isArrow) add(line, "path", { class: "arrowhead", d: `M${x} ${y}l4.5 ${back}h-9Z` });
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

/** @type {(parent: HTMLElement, nodes: number[], group: Tie[]) => void} */
function drawGroup(parent, nodes, group) {
  const home = /** @type {HTMLElement} */ (add(parent, "div", { class: "group" }));
  const svg = add(home, "svg", { "aria-hidden": "true" });
  const buttons = new Map(nodes.map((node) => [node, addButton(home, node, nameOf(node))]));
  /** @type {Map<number, Spot>} */
  const boxes = new Map();
  for (const [node, button] of buttons) {
    const { width, height } = button.getBoundingClientRect();
    const lines = group.filter((tie) => belongsTo(tie, node)).length;
    const forPorts = Math.min(PORT * lines, WIDEST_BOX);
    boxes.set(node, newSpot({ node, width: Math.max(Math.ceil(width), forPorts), height }));
  }
  const { layers, routes } = layOut(boxes, group, parent.clientWidth);
  spread(layers.flat(), parent.clientWidth);
  let y = 0;
  const bands = layers.map((layer) => {
    const shifts = layer.flatMap((spot) => spot.above.map((upper) => Math.abs(upper.x - spot.x)));
    const top =
      y + (shifts.length ? Math.min(24 + Math.max(...shifts) / 12 + shifts.length / 2, 64) : 0);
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
