// Lays a connected graph out in layers, from causes at the top to effects at the bottom, within a
// given width: Sugiyama's steps, with layers that overflow into the next.

const GAP = 10; // pixels between boxes
const LANE = 7; // and for a line that passes a layer
const LANE_SHARE = 0.2; // of the width, kept free of boxes
const SWEEPS = 24;

/**
 * A box, or with no node a place where a line passes a layer.
 * @typedef {{node?: number, width: number, height: number, layer: number, x: number,
 *   above: Spot[], below: Spot[]}} Spot
 * @typedef {{tie: Edge | Link, spots: Spot[]}} Route its spots go downwards
 */

/** @type {(from: Spot, to: Spot, seen?: Set<Spot>) => boolean} */
function reaches(from, to, seen = new Set()) {
  if (seen.has(from)) return false;
  seen.add(from);
  return from === to || from.below.some((next) => reaches(next, to, seen));
}

/** @type {(upper: Spot, lower: Spot) => void} */
function join(upper, lower) {
  upper.below.push(lower);
  lower.above.push(upper);
}

/**
 * Gives each tie an upper end, the surest first, and turns those that would close a cycle. A link
 * without a leader runs towards the end with more ties, as a tributary does.
 * @type {(boxes: Map<number, Spot>, group: (Edge | Link)[]) => Route[]}
 */
function orient(boxes, group) {
  /** @param {Edge | Link} tie */
  const isFree = (tie) => "leads" in tie && !tie.leads;
  /** @param {number} node */
  const degree = (node) => group.filter((tie) => nodesOf(tie).includes(node)).length;
  const sorted = [...group].sort((a, b) => +isFree(a) - +isFree(b) || b.evidence - a.evidence);
  return sorted.map((tie) => {
    const spots = nodesOf(tie).map((node) => /** @type {Spot} */ (boxes.get(node)));
    if (isFree(tie) && degree(tie.source) > degree(tie.target)) spots.reverse();
    if (reaches(spots[1], spots[0])) spots.reverse();
    join(spots[0], spots[1]);
    return { tie, spots };
  });
}

/** @type {(boxes: Spot[], width: number) => Spot[][]} */
function stack(boxes, width) {
  /** @param {Spot} box */
  const highest = (box) => Math.max(0, ...box.above.map((upper) => upper.layer + 1));
  /** @param {Spot} box */
  const sink = (box) => {
    if (box.below.length > box.above.length)
      box.layer = Math.min(...box.below.map((lower) => lower.layer)) - 1;
  };
  for (let pass = 0; pass < boxes.length; pass++) for (const box of boxes) box.layer = highest(box);
  for (let pass = 0; pass < boxes.length; pass++) boxes.forEach(sink);
  /** @type {Spot[][]} */
  const layers = [];
  /** @type {(box: Spot) => boolean} */
  const fits = (box) =>
    !layers[box.layer] ||
    sum([box, ...layers[box.layer]].map((other) => other.width + GAP)) <= width * (1 - LANE_SHARE);
  for (const box of [...boxes].sort(
    (a, b) => a.layer - b.layer || b.below.length - a.below.length,
  )) {
    box.layer = Math.max(box.layer, highest(box));
    while (!fits(box)) box.layer++;
    layers[box.layer] = [...(layers[box.layer] ?? []), box];
  }
  return Array.from(layers, (layer) => layer ?? []);
}

/** @type {(layers: Spot[][], routes: Route[]) => void} */
function addLanes(layers, routes) {
  for (const box of layers.flat()) Object.assign(box, { above: [], below: [] });
  for (const { spots } of routes) {
    for (let layer = spots[0].layer + 1; layer < spots[spots.length - 1].layer; layer++) {
      const lane = { width: 0, height: 0, layer, x: 0, above: [], below: [] };
      layers[layer].push(lane);
      spots.splice(-1, 0, lane);
    }
    spots.slice(1).forEach((lower, i) => join(spots[i], lower));
  }
}

/** @type {(spot: Spot, others: Spot[]) => number} */
const pullOn = (spot, others) =>
  others.length ? sum(others.map((other) => other.x)) / others.length : spot.x;

/**
 * The crossings among the lines of two spots, if the first is left of the second.
 * @type {(left: Spot, right: Spot) => number}
 */
function crossings(left, right) {
  let count = 0;
  for (const a of left.above) for (const b of right.above) count += +(a.x > b.x);
  for (const a of left.below) for (const b of right.below) count += +(a.x > b.x);
  return count;
}

/** @param {Spot[]} layer */
function swapNeighbours(layer) {
  for (let pass = 0; pass < 3; pass++)
    for (let i = 1; i < layer.length; i++)
      if (crossings(layer[i], layer[i - 1]) < crossings(layer[i - 1], layer[i]) + (pass % 2))
        [layer[i - 1], layer[i]] = [layer[i], layer[i - 1]];
}

/**
 * Orders each layer by the mean place of its neighbours, and keeps the best of some sweeps.
 * @type {(layers: Spot[][]) => Spot[][]}
 */
function untangle(layers) {
  /** @param {Spot[]} layer */
  const number = (layer) => layer.forEach((spot, i) => (spot.x = (i + 0.5) / layer.length));
  let best = { layers, count: Infinity };
  layers.forEach(number);
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (const layer of sweep % 2 ? [...layers].reverse() : layers) {
      for (const spot of layer) spot.x = pullOn(spot, sweep % 2 ? spot.below : spot.above);
      layer.sort((a, b) => a.x - b.x);
      if (sweep % 4 > 1) swapNeighbours(layer);
      number(layer);
    }
    const count = sum(
      layers.flatMap((layer) =>
        layer.flatMap((a, i) => layer.slice(i + 1).map((b) => crossings(a, b))),
      ),
    );
    if (count < best.count) best = { layers: layers.map((layer) => [...layer]), count };
  }
  return best.layers;
}

/**
 * Puts a layer's spots as near their neighbours as their order and the width allow, by pooling
 * those that would overlap.
 * @type {(layer: Spot[], width: number) => void}
 */
function settle(layer, width) {
  const gaps = layer.map((spot) => (spot.width ? GAP : LANE));
  const filled = sum(layer.map((spot) => spot.width));
  const squeeze = Math.max(0, Math.min(1, (width - filled) / sum(gaps)));
  let taken = 0;
  const offsets = layer.map((spot, i) => {
    const room = spot.width + gaps[i] * squeeze;
    taken += room;
    return taken - room / 2;
  });
  /** @type {{total: number, count: number}[]} */
  const pools = [];
  layer.forEach((spot, i) => {
    const pool = { total: pullOn(spot, [...spot.above, ...spot.below]) - offsets[i], count: 1 };
    for (
      let last;
      (last = pools[pools.length - 1]) && last.total / last.count > pool.total / pool.count;
      pools.pop()
    ) {
      pool.total += last.total;
      pool.count += last.count;
    }
    pools.push(pool);
  });
  const shifts = pools.flatMap((pool) => Array(pool.count).fill(pool.total / pool.count));
  layer.forEach(
    (spot, i) => (spot.x = offsets[i] + Math.max(0, Math.min(shifts[i], width - taken))),
  );
}

/**
 * Sets the layer of each box, and the x of its middle.
 * @param {Map<number, Spot>} boxes by node
 * @param {(Edge | Link)[]} group
 * @param {number} width
 */
function layOut(boxes, group, width) {
  const routes = orient(boxes, group);
  const stacked = stack([...boxes.values()], width);
  addLanes(stacked, routes);
  const layers = untangle(stacked);
  for (const spot of layers.flat()) spot.x *= width;
  for (let sweep = 0; sweep < 8 * SWEEPS; sweep++)
    for (const layer of sweep % 2 ? [...layers].reverse() : layers) settle(layer, width);
  return { layers, routes };
}
