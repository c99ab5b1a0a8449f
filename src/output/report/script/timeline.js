// The time line: the anomaly score, with the incidents behind it, and below it when the chosen edges
// were found or lost.

const RARE_SCORE = 5;

function drawTimeline() {
  const parent = emptied("timeline");
  const { points } = report;
  if (points.length < 2) return;
  // On a scale of logarithms, one huge score does not flatten the rest.
  const ys = points.map(({ score }) => (score === null ? null : Math.log(Math.max(score, 1))));
  const top = Math.max(Math.log(2 * RARE_SCORE), rangeOf(ys)[1]);
  const levels = [1, RARE_SCORE, 20, 100, 1e3, 1e4, 1e5, 1e6].filter(
    (level) => Math.log(level) <= top,
  );
  const start = Math.max(0, 2 * points[0].row - points[1].row);
  const floor = -top / 5;
  const { svg, x, y } = plot(parent, {
    caption: `The highest anomaly score of each stretch; above ${RARE_SCORE} is rare. Incidents are shaded. Once an edge or a sensor is chosen, ▲ marks an edge found and ▼ one lost.`,
    xs: points.flatMap((point, i) => [points[i - 1]?.row ?? start, point.row]),
    xTicks: momentTicks(points),
    ys: ys.flatMap((value) => [value, value]),
    yTicks: levels.map((level) => ({ value: Math.log(level), text: `${level}` })),
    height: top > Math.log(1e3) ? 240 : 170,
    includes: [floor, top],
  });
  /** @param {Moment} moment */
  const at = (moment) => x(Math.max(moment.row, start));
  const end = points[points.length - 1];
  add(svg, "path", { class: "limit", d: `M${x(start)} ${y(Math.log(RARE_SCORE))}H${at(end)}` });
  for (const incident of [...(report.explained ? [report.explained] : []), ...report.incidents]) {
    const width = Math.max(3, at(incident.last ?? end) - at(incident.first));
    const band = add(svg, "rect", {
      class: incident.asked ? "band asked" : "band",
      x: at(incident.first),
      y: y(top),
      width,
      height: y(0) - y(top),
    });
    add(makeChoosable(band, incident), "title", {}, incidentInWords(incident));
  }
  for (const change of report.changes) {
    const [tip, back] = change.appeared ? [y(0) + 2, 8] : [y(floor) - 1, -8];
    const arrow = add(svg, "path", {
      class: "arrowhead change",
      d: `M${at(change.at)} ${tip}l4 ${back}h-8Z`,
    });
    add(makeChoosable(arrow, change), "title", {}, changeInWords(change));
  }
}
