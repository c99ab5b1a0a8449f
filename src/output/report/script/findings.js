// The words at the top of the page.

const FIRST_TIES = 5;
const FIRST_INCIDENTS = 3;
const FAULT_SHARE = 0.25; // of the fitted rows: an incident this long is named beside the findings
const FIRST_COLUMNS = 6; // of a group of assumptions

/** @type {(parent: Element, held: number, total: number) => void} */
function noteRest(parent, held, total) {
  if (held < total) addNote(parent, `The page holds ${figure(held, 9)} of ${figure(total, 9)}.`);
}

function writeSummary() {
  const title = report.title === "-" ? "standard input" : report.title;
  document.title = byId("title").textContent = `What drives what in ${title}`;
  byId("summary").textContent =
    `${counted(report.nodes.length, "sensor")} and ${counted(report.rows, "row")}` +
    (report.seconds ? `, ${report.step} apart.` : ", without times.") +
    (report.remembered && report.remembered < report.rows
      ? ` The graph rests on about the last ${figure(report.remembered)} rows.`
      : "") +
    (report.rhythm
      ? ` The log has a rhythm of ${report.rhythm}; the findings are what is left beyond it.`
      : "");
}

/**
 * The graph is fitted to a fault's rows like any others.
 * @param {Element} home
 */
function warnOfFault(home) {
  const fitted = Math.min(report.rows, report.remembered || Infinity);
  /** @param {Incident} incident */
  const share = ({ first, last }) =>
    ((last?.row ?? report.rows) - Math.max(first.row, report.rows - fitted)) / fitted;
  const [longest] = [...report.incidents].sort((a, b) => share(b) - share(a));
  if (!longest || share(longest) < FAULT_SHARE) return;
  add(
    home,
    "p",
    { class: "caution" },
    `Incident ${longest.number} covers ${Math.round(100 * share(longest))}% of the rows behind these findings, so they may describe it rather than ordinary work. To compare, cut the log before ${when(longest.first)}.`,
  );
}

function listTies() {
  const home = byId("ties");
  const arrows = ties.filter((tie) => tie.isDirected).length;
  add(
    home,
    "h2",
    {},
    ties.length ? "The strongest findings" : "No sensor is seen to drive another",
  );
  if (!ties.length) return addNote(home, "Weak effects take thousands of rows to show.");
  addNote(
    home,
    `${arrows ? counted(arrows, "arrow") : "No arrow"}` +
      (arrows < ties.length
        ? `, and ${counted(ties.length - arrows, "pair")} without a direction`
        : "") +
      (arrows ? ". An arrow is no proof of cause: a hidden driver can give one too." : "."),
  );
  warnOfFault(home);
  addList(home, ties, tieInWords, FIRST_TIES, effectInWords);
  noteRest(home, ties.length, report.tieCount);
}

function listIncidents() {
  const home = byId("incidents");
  if (report.explained) {
    add(byId("explained"), "h2", {}, "What you asked to have explained");
    addList(byId("explained"), [report.explained], incidentInWords, 1, blameInWords);
  }
  /** @param {Incident} incident */
  const size = (incident) => sum(incident.suspects.map((suspect) => suspect.score ?? 0));
  const sorted = [...report.incidents].sort((a, b) => +!b.last - +!a.last || size(b) - size(a));
  add(home, "h2", {}, sorted.length ? counted(report.incidentCount, "incident") : "No incidents");
  if (sorted.length > 1) addNote(home, "Unusual stretches: any still open, then the largest.");
  addList(home, sorted, incidentInWords, FIRST_INCIDENTS, blameInWords);
  noteRest(home, sorted.length, report.incidentCount);
}

function listAssumptions() {
  const home = byId("assumed");
  add(home, "h2", {}, "What was assumed");
  if (!report.assumptions.length)
    addNote(home, "Nothing was given, and every column is taken as it stands.");
  const list = add(home, "ul", { class: "plain" });
  for (const { name, consequence, items, count } of report.assumptions) {
    const item = add(list, "li");
    const names = items.map(
      ({ column, target, note }) =>
        (target === undefined ? column : `${column} → ${target}`) + note,
    );
    if (count > items.length) names.push(`and ${count - items.length} more`);
    const isLong = count > FIRST_COLUMNS;
    const title = `${name[0].toUpperCase()}${name.slice(1)}`;
    const body = isLong ? addFolded(item, `${title} (${count})`) : item;
    if (!isLong) add(body, "b", {}, `${title}: `);
    add(body, "span", {}, names.join(", "));
    addNote(body, `${consequence[0].toUpperCase()}${consequence.slice(1)}.`);
  }
  const warnings = report.warnings.split("\n").filter((line) => line);
  if (!warnings.length) return;
  const folded = addFolded(byId("doubts"), `${counted(warnings.length, "warning")} from the run`);
  const lines = add(folded, "ul");
  for (const warning of warnings) add(lines, "li", {}, warning);
}

function listChanges() {
  if (!report.changes.length) return;
  const home = addFolded(byId("changes"), "When each edge was found or lost");
  addNote(
    home,
    "An edge is found once there is enough evidence, and a weak one comes and goes. Neither need mean that the system changed.",
  );
  addList(home, report.changes, changeInWords, 20);
  noteRest(home, report.changes.length, report.changeCount);
}

function writeFindings() {
  writeSummary();
  listTies();
  listIncidents();
  listAssumptions();
  listChanges();
}
