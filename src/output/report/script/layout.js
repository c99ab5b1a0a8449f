// Lays a connected graph out in layers, from causes at the top to effects at the bottom, within a
// given width: Sugiyama's steps, with layers that overflow into the next. place.js does the last step.

// Of the width, what the boxes of a layer may take. The first that leaves room for the lines is used.
const BOX_SHARES = [0.9, 0.75, 0.6, 0.45, 0.3];
const SWEEPS = 24;

/** @typedef {{tie: Tie, spots: Spot[]}} Route its spots go downwards */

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
 * Gives each tie an upper end, the strongest first, and turns those that would close a cycle. A link
 * without a leader runs towards the end with more ties, as a tributary does.
 * @type {(boxes: Map<number, Spot>, group: Tie[]) => Route[]}
 */
function orient(boxes, group) {
  /** @param {Tie} tie */
  const isFree = (tie) => !tie.isDirected;
  /** @param {number} node */
  const degree = (node) => group.filter((tie) => nodesOf(tie).includes(node)).length;
  const sorted = [...group].sort((a, b) => +isFree(a) - +isFree(b));
  return sorted.map((tie) => {
    const spots = nodesOf(tie).map((node) => /** @type {Spot} */ (boxes.get(node)));
    if (isFree(tie) && degree(tie.source) > degree(tie.target)) spots.reverse();
    if (reaches(spots[1], spots[0])) spots.reverse();
    join(spots[0], spots[1]);
    return { tie, spots };
  });
}

/** @type {(boxes: Spot[], width: number) => Spot[][]} */
function assignLayers(boxes, width) {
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
    sum([box, ...layers[box.layer]].map((other) => other.width + GAP)) <= width;
  for (const box of [...boxes].sort(
    (a, b) => a.layer - b.layer || b.below.length - a.below.length,
  )) {
    box.layer = Math.max(box.layer, highest(box));
    while (!fits(box)) box.layer++;
    layers[box.layer] = [...(layers[box.layer] ?? []), box];
  }
  const filled = layers.filter((layer) => layer);
  filled.forEach((layer, i) => layer.forEach((box) => (box.layer = i)));
  return filled;
}

/** @type {(layers: Spot[][], routes: Route[]) => void} */
function addLanes(layers, routes) {
  for (const box of layers.flat()) Object.assign(box, { above: [], below: [] });
  for (const { spots } of routes) {
    for (let layer = spots[0].layer + 1; layer < spots[spots.length - 1].layer; layer++) {
      const lane = newSpot({ layer });
      layers[layer].push(lane);
      spots.splice(-1, 0, lane);
    }
    spots.slice(1).forEach((lower, i) => join(spots[i], lower));
  }
}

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
 * Gives lines that pass both this layer and the one above the order that they have there, so that
 * they cross only near their ends and can run straight.
 * @param {Spot[]} layer
 */
function keepLanesInOrder(layer) {
  const lanes = layer.filter(continuesLane).sort((a, b) => a.above[0].x - b.above[0].x);
  let next = 0;
  layer.forEach((spot, i) => (layer[i] = continuesLane(spot) ? lanes[next++] : spot));
}

/**
 * Orders each layer by the mean place of its neighbours, and keeps the best of some sweeps.
 * @type {(layers: Spot[][]) => Spot[][]}
 */
function reduceCrossings(layers) {
  /** @param {Spot[]} layer */
  const number = (layer) => layer.forEach((spot, i) => (spot.x = (i + 0.5) / layer.length));
  let best = { layers, count: Infinity };
  layers.forEach(number);
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (const layer of sweep % 2 ? [...layers].reverse() : layers) {
      for (const spot of layer) spot.x = barycentre(spot, sweep % 2 ? spot.below : spot.above);
      layer.sort((a, b) => a.x - b.x);
      if (sweep % 4 > 1) swapNeighbours(layer);
      number(layer);
    }
    for (const layer of layers) {
      keepLanesInOrder(layer);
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
 * Sets the layer of each box, and the x of its middle. The result is wider than `width` only if
 * its lines need that.
 * @param {Map<number, Spot>} boxes by node
 * @param {Tie[]} group
 * @param {number} width
 */
function layOut(boxes, group, width) {
  /** @param {number} share */
  const attempt = (share) => {
    for (const box of boxes.values()) Object.assign(box, { layer: 0, above: [], below: [] });
    const routes = orient(boxes, group);
    const stacked = assignLayers([...boxes.values()], share * width);
    addLanes(stacked, routes);
    const layers = reduceCrossings(stacked);
    return { layers, routes, needed: place(layers, width) };
  };
  let best = { share: 0, needed: Infinity };
  for (const share of BOX_SHARES) {
    const result = attempt(share);
    if (result.needed <= width) return result;
    if (result.needed < best.needed) best = { share, needed: result.needed };
  }
  return attempt(best.share);
}
