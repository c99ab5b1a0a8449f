// The panel that explains the choice.

/** @type {[string, number][]} */
const UNITS = [
  ["d", 86400],
  ["h", 3600],
  ["min", 60],
  ["s", 1],
  ["ms", 1e-3],
];

/** @type {(panel: Element, edge: Edge, detail: Detail) => void} */
function plotDelays(panel, edge, { strengths, delayStep }) {
  const longest = report.seconds * strengths.length * delayStep;
  const [unit, seconds] = UNITS.find(([, size]) => longest > 3 * size) ?? ["rows", 0];
  const perRow = seconds ? report.seconds / seconds : 1;
  const { svg, x } = plot(add(panel, "div", { id: "delays" }), {
    caption: `Strength against the delay, in ${unit}: the correlation of what is new in each. The delay found is dashed.`,
    xs: strengths.map((_, i) => (i * delayStep + (delayStep - 1) / 2) * perRow),
    ys: strengths,
    height: 130,
    includes: [0],
  });
  add(svg, "path", { class: "limit", d: `M${x(edge.lag * perRow)} 4V112` });
}

/** @type {(panel: Element, edge: Edge, detail: Detail) => void} */
function plotStretch(panel, edge, { source, target, first, last }) {
  const both = add(panel, "div", { id: "stretch" });
  const shared = { xs: evenly(first.row, last.row, source.length), height: 100, margin: 56 };
  plot(both, {
    ...shared,
    caption: `${nameOf(edge.source)}, shifted ${edge.delay} later`,
    ys: source,
    xTicks: [],
  });
  plot(both, {
    ...shared,
    caption: nameOf(edge.target),
    ys: target,
    xTicks: momentTicks([first, last]),
  });
}

/** @type {(panel: Element, edge: Edge) => void} */
function explainEdge(panel, edge) {
  const { detail } = edge;
  add(
    panel,
    "p",
    { class: "note" },
    `Strength ${edge.norm}; evidence ${edge.evidence} standard deviations.`,
  );
  if (!detail) return;
  plot(add(panel, "div", { id: "curve" }), {
    caption: `The effect on ${nameOf(edge.target)}, in its units, of what ${nameOf(edge.source)} was ${edge.delay} earlier`,
    xs: evenly(...detail.range, detail.curve.length),
    ys: detail.curve,
    height: 160,
    includes: [0],
  });
  if (detail.strengths.length) {
    plotDelays(panel, edge, detail);
    plotStretch(panel, edge, detail);
  }
  plot(add(panel, "div", { id: "history" }), {
    caption: "Strength over time",
    xs: report.points.map((point) => point.row),
    xTicks: momentTicks(report.points),
    ys: detail.history,
    height: 100,
    includes: [0],
  });
}

/** @type {(panel: Element, link: Link) => void} */
function explainLink(panel, link) {
  add(
    panel,
    "p",
    { class: "note" },
    `Correlation ${link.strength}; evidence ${link.evidence} standard deviations.`,
  );
  add(
    panel,
    "p",
    {},
    "They move within one row, beyond what the past and the other sensors explain: an effect that is faster than the logger, or a common cause that is not measured.",
  );
}

/** @type {(panel: Element, incident: Incident) => void} */
function explainIncident(panel, { nodes, joined }) {
  add(
    panel,
    "p",
    { class: "note" },
    "In the order in which they joined, as numbered in the graph:",
  );
  const list = add(panel, "ol");
  for (const node of nodes) addButton(add(list, "li"), node, nameOf(node));
  if (joined > nodes.length) add(panel, "p", {}, `and ${joined - nodes.length} more`);
}

/** @type {(panel: Element, node: number) => void} */
function explainNode(panel, node) {
  const own = ties.filter((tie) => belongsTo(tie, node));
  if (!own.length) add(panel, "p", {}, "It has no edge and no link.");
  addList(panel, own, tieInWords, 20);
}

function drawDetail() {
  const hadFocus = byId("detail").contains(document.activeElement);
  const panel = emptied("detail");
  const subject = choice ?? ties[0];
  /** @param {string} text */
  const titled = (text) => {
    const title = /** @type {HTMLElement} */ (add(panel, "h2", { tabindex: -1 }, text));
    if (hadFocus) title.focus();
    return panel;
  };
  if (subject === undefined) titled("No edge and no link");
  else if (typeof subject === "number") explainNode(titled(nameOf(subject)), subject);
  else if ("nodes" in subject) explainIncident(titled(incidentInWords(subject)), subject);
  else if ("leads" in subject) explainLink(titled(tieInWords(subject)), subject);
  else {
    const edge = report.edges.find((other) => belongsTo(other, subject));
    if (edge) explainEdge(titled(tieInWords(edge)), edge);
    else if ("at" in subject)
      add(titled(changeInWords(subject)), "p", {}, "This edge is not present at the end.");
  }
}
