// The charts that show the evidence for one line of the graph.

const SETTLED = 0.2; // of the gain: a drawn response that ends further from it gets a remark

/** @type {[string, number][]} */
const UNITS = [
  ["d", 86400],
  ["h", 3600],
  ["min", 60],
  ["s", 1],
  ["ms", 1e-3],
];

/**
 * The unit for an axis of so many rows, and how many of it make a row.
 * @param {number} rows
 */
function timeAxis(rows) {
  const [unit, seconds] = UNITS.find(([, size]) => report.seconds * rows > 3 * size) ?? ["rows", 0];
  return { unit, perRow: seconds ? report.seconds / seconds : 1 };
}

/** @type {(panel: Element, tie: Tie, response: StepResponse) => void} */
function plotResponse(panel, { source, target }, { gain, shares, spacing, responseRows }) {
  const { unit, perRow } = timeAxis(shares.length * spacing);
  const step = stepOf(source);
  const isSettled = Math.abs((shares[shares.length - 1] ?? 1) - 1) < SETTLED;
  const rows = shares.map((_, i) => i * spacing);
  const { svg, x, y } = plot(add(panel, "div", { id: "response" }), {
    caption: `The change in ${signalOf(target)} after ${signalOf(source)} rises by ${amount(source, step)} and stays there, by the model; time in ${unit}. Dashed: the final change, and when 63% is reached.${isSettled ? "" : " The final change comes later than is drawn, and is less sure than this part."}`,
    xs: [-2 * spacing, 0, ...rows].map((row) => row * perRow),
    ys: [0, 0, ...shares].map((share) => (share === null ? null : share * gain * step)),
    height: 160,
    includes: [0, 1.05 * gain * step],
  });
  const [end, final] = [x(rows[rows.length - 1] * perRow), y(gain * step)];
  add(svg, "path", { class: "limit", d: `M${x(0)} ${final}H${end}` });
  add(svg, "path", { class: "limit", d: `M${x(responseRows * perRow)} ${y(0)}V${final}` });
}

/** @type {(panel: Element, tie: Tie, sample: Sample) => void} */
function plotDelays(panel, tie, { strengths, delayStep }) {
  const { unit, perRow } = timeAxis(strengths.length * delayStep);
  const { svg, x, floor } = plot(add(panel, "div", { id: "delays" }), {
    caption: `Strength against the delay, in ${unit}: the correlation of what is new in each. The delay found is dashed.`,
    xs: strengths.map((_, i) => (i * delayStep + (delayStep - 1) / 2) * perRow),
    ys: strengths,
    height: 130,
    includes: [0],
  });
  add(svg, "path", { class: "limit", d: `M${x(tie.lag * perRow)} 4V${floor + 2}` });
}

/** @type {(panel: Element, tie: Tie, sample: Sample) => void} */
function plotStretch(panel, tie, { source, target, first, last }) {
  const both = add(panel, "div", { id: "stretch" });
  const shared = { xs: evenly(first.row, last.row, source.length), height: 100, margin: 56 };
  plot(both, {
    ...shared,
    caption: `From the log: ${signalOf(tie.source)}${tie.lag ? `, shifted ${tie.delay} later` : ""}`,
    ys: source,
    xTicks: [],
  });
  plot(both, {
    ...shared,
    caption: `and ${signalOf(tie.target)}`,
    ys: target,
    xTicks: momentTicks([first, last]),
  });
}

/** @type {(panel: Element, tie: Tie, fit: Fit) => void} */
function plotFit(panel, tie, { range, curve, history }) {
  plot(add(panel, "div", { id: "curve" }), {
    caption: `The effect on ${signalOf(tie.target)}, in its units, of what ${signalOf(tie.source)} was ${tie.delay} earlier`,
    xs: evenly(...range, curve.length),
    ys: curve,
    height: 140,
    includes: [0],
  });
  plot(add(panel, "div", { id: "history" }), {
    caption: "The edge's norm over time",
    xs: report.points.map((point) => point.row),
    xTicks: momentTicks(report.points),
    ys: history,
    height: 100,
    includes: [0],
  });
}
