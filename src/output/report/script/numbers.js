// Lists of numbers.

/** @param {number[]} values */
const sum = (values) => values.reduce((total, value) => total + value, 0);

/** @param {Series} values */
function rangeOf(values) {
  const known = values.filter((value) => value !== null);
  const [low, high] = known.length ? [Math.min(...known), Math.max(...known)] : [0, 1];
  return [low, high > low ? high : low + Math.max(Math.abs(low), 1)];
}

/** @type {(first: number, last: number, count: number) => number[]} */
const evenly = (first, last, count) =>
  Array.from({ length: count }, (_, i) => first + ((last - first) * i) / (count - 1));
