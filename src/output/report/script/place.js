// Gives the spots of ordered layers their x. All the spots where one line passes layers share an x,
// so the line runs straight from its first bend to its last.

const GAP = 10; // pixels between boxes
const LANE = 8; // and beside a line that passes a layer
const ROUNDS = 200;

/**
 * A box, or with no node a place where a line passes a layer.
 * @typedef {{node?: number, width: number, height: number, layer: number, x: number,
 *   above: Spot[], below: Spot[]}} Spot
 */

/** @type {(fields: Partial<Spot>) => Spot} */
const newSpot = (fields) => ({
  width: 0,
  height: 0,
  layer: 0,
  x: 0,
  above: [],
  below: [],
  ...fields,
});

/** @param {Spot} spot */
const continuesLane = (spot) => spot.node === undefined && spot.above[0].node === undefined;

/** @type {(spot: Spot, others: Spot[]) => number} */
const barycentre = (spot, others) =>
  others.length ? sum(others.map((other) => other.x)) / others.length : spot.x;

/**
 * A box, or the straight part of a line. `left` are its neighbours on that side, with the least
 * distance to each; `low` and `high` bound its x.
 * @typedef {{spots: Spot[], left: [Column, number][], x: number, low: number, high: number}} Column
 */

/**
 * Each comes after all that are left of it.
 * @type {(layers: Spot[][]) => Column[]}
 */
function columnsOf(layers) {
  /** @type {Map<Spot, Column>} */
  const columns = new Map();
  /** @param {Spot} spot */
  const of = (spot) => /** @type {Column} */ (columns.get(spot));
  for (const layer of layers)
    layer.forEach((spot, i) => {
      const column = continuesLane(spot)
        ? of(spot.above[0])
        : { spots: [], left: [], x: 0, low: 0, high: 0 };
      columns.set(spot, column);
      column.spots.push(spot);
      const before = layer[i - 1];
      if (!before) return;
      const gap = spot.width && before.width ? GAP : LANE;
      column.left.push([of(before), (before.width + spot.width) / 2 + gap]);
    });
  /** @type {Set<Column>} */
  const sorted = new Set();
  /** @param {Column} column */
  const visit = (column) => {
    if (sorted.has(column)) return;
    for (const [other] of column.left) visit(other);
    sorted.add(column);
  };
  columns.forEach(visit);
  return [...sorted];
}

/**
 * Raises one field of the columns until they keep their distances.
 * @type {(columns: Column[], field: "low" | "x") => void}
 */
function pushRight(columns, field) {
  for (const column of columns)
    for (const [other, distance] of column.left)
      column[field] = Math.max(column[field], other[field] + distance);
}

/** @type {(columns: Column[], field: "high" | "x") => void} */
function pushLeft(columns, field) {
  for (const column of [...columns].reverse())
    for (const [other, distance] of column.left)
      other[field] = Math.min(other[field], column[field] - distance);
}

/**
 * Moves the columns to near the places wanted. Pushing to the right keeps the distances, and so does
 * pushing to the left; then so does the mean of both, which favours no side.
 * @type {(columns: Column[], wanted: number[]) => void}
 */
function moveColumns(columns, wanted) {
  const [right, left] = [pushRight, pushLeft].map((push) => {
    columns.forEach(
      (column, i) => (column.x = Math.max(column.low, Math.min(wanted[i], column.high))),
    );
    push(columns, "x");
    return columns.map((column) => column.x);
  });
  columns.forEach((column, i) =>
    column.spots.forEach((spot) => (spot.x = (right[i] + left[i]) / 2)),
  );
}

/**
 * Puts each column as near the other ends of its lines as the order and the width allow. Returns
 * the least width that the layers need.
 * @type {(layers: Spot[][], width: number) => number}
 */
function place(layers, width) {
  const columns = columnsOf(layers);
  for (const column of columns) column.low = column.spots[0].width / 2;
  pushRight(columns, "low");
  const needed = Math.max(...columns.map((column) => column.low + column.spots[0].width / 2));
  for (const column of columns) column.high = Math.max(width, needed) - column.spots[0].width / 2;
  pushLeft(columns, "high");
  moveColumns(
    columns,
    columns.map((column) => (column.low + column.high) / 2),
  );
  /** @param {Column} column */
  const halfway = ({ spots }) =>
    (spots[0].x + barycentre(spots[0], [...spots[0].above, ...spots[spots.length - 1].below])) / 2;
  for (let round = 0; round < ROUNDS; round++) moveColumns(columns, columns.map(halfway));
  return needed;
}
