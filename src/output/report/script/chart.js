// Line charts, drawn at the width they are seen at, with only the ticks that have room.

const LETTER_WIDTH = 6.8; // pixels, at most, in the font of the ticks

/** @typedef {{value: number, text: string}} Tick */

/**
 * Round values within a range.
 * @type {(low: number, high: number, most: number) => Tick[]}
 */
function roundTicks(low, high, most) {
  const power = 10 ** Math.floor(Math.log10((high - low) / most));
  const step = power * ([1, 2, 5].find((size) => (high - low) / (size * power) <= most) ?? 10);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) => {
    const value = Number(((first + i) * step).toPrecision(12));
    return { value, text: `${value}` };
  });
}

/** @param {Moment[]} moments */
const momentTicks = (moments) =>
  moments.map((moment) => ({ value: moment.row, text: when(moment) }));

/**
 * @typedef {object} Chart
 * @property {string} caption
 * @property {number[]} xs
 * @property {Series} ys
 * @property {number} height
 * @property {Series} [includes] values that the y axis must reach
 * @property {Tick[]} [xTicks]
 * @property {Tick[]} [yTicks]
 * @property {number} [margin] on the left, at least
 */

/**
 * Returns the picture, what maps values to places in it, and the y of its lower axis.
 * @param {Element} parent
 * @param {Chart} chart
 */
function plot(parent, { caption, xs, ys, height, includes = [], xTicks, yTicks, margin = 0 }) {
  const frame = add(parent, "figure");
  add(frame, "figcaption", {}, caption);
  const width = frame.clientWidth;
  const svg = add(frame, "svg", { width, height, role: "img", "aria-label": caption });
  const [[first, last], [low, high]] = [rangeOf(xs), rangeOf([...includes, ...ys])];
  const levels = yTicks ?? roundTicks(low, high, Math.max(4.5, height / 40));
  const left = Math.max(
    margin,
    8 + LETTER_WIDTH * Math.max(1, ...levels.map((tick) => tick.text.length)),
  );
  const floor = height - 20;
  /** @param {number} value */
  const x = (value) => left + ((value - first) / (last - first)) * (width - 4 - left);
  /** @param {number} value */
  const y = (value) => floor - ((value - low) / (high - low)) * (floor - 8);
  for (const { value, text } of levels) {
    add(svg, "path", { class: "grid", d: `M${left} ${y(value)}H${width - 4}` });
    add(svg, "text", { x: left - 5, y: y(value) + 3, "text-anchor": "end" }, text);
  }
  let taken = -Infinity;
  for (const { value, text } of xTicks ?? roundTicks(first, last, width / 70)) {
    const half = (LETTER_WIDTH * text.length) / 2;
    const middle = Math.max(half, Math.min(x(value), width - half));
    if (middle - half < taken + 12 || 2 * half > width) continue;
    taken = middle + half;
    add(svg, "path", { class: "grid", d: `M${x(value)} 8V${floor + 5}` });
    add(svg, "text", { x: middle, y: height - 3, "text-anchor": "middle" }, text);
  }
  const steps = ys.map((value, i) =>
    value === null ? "" : `${(ys[i - 1] ?? null) === null ? "M" : "L"}${x(xs[i])} ${y(value)}`,
  );
  add(svg, "path", { class: "line", d: steps.join("") });
  return { svg, x, y, floor };
}
