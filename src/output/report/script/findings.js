// The words at the top of the page.

const FIRST_TIES = 5;
const FIRST_INCIDENTS = 3;
const FIRST_CHANGES = 20;
const FAULT_SHARE = 0.25; // of the fitted rows: an incident this long is named beside the findings
const FIRST_COLUMNS = 6; // of a group of assumptions

/** @type {(parent: Element, held: number, total: number) => void} */
function noteRest(parent, held, total) {
  if (held < total) addNote(parent, `The page holds ${figure(held, 9)} of ${figure(total, 9)}.`);
}

function writeSummary() {
  const title = report.title === "-" ? "standard input" : report.title;
  const others = report.files > 1 ? ` and ${counted(report.files - 1, "more file")}` : "";
  document.title = byId("title").textContent = `What drives what in ${title}${others}`;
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
 * @param {Element} parent
 */
function warnOfFault(parent) {
  const fitted = Math.min(report.rows, report.remembered || Infinity);
  /** @param {Incident} incident */
  const share = ({ first, last }) =>
    ((last?.row ?? report.rows) - Math.max(first.row, report.rows - fitted)) / fitted;
  const [longest] = [...report.incidents].sort((a, b) => share(b) - share(a));
  if (!longest || share(longest) < FAULT_SHARE) return;
  add(
    parent,
    "p",
    { class: "caution" },
    `Incident ${longest.number} covers ${Math.round(100 * share(longest))}% of the rows behind these findings, so they may describe it rather than ordinary work. To compare, cut the log before ${when(longest.first)}.`,
  );
}

function listTies() {
  const parent = byId("ties");
  const arrows = ties.filter((tie) => tie.isDirected).length;
  add(
    parent,
    "h2",
    {},
    ties.length ? "The strongest findings" : "No sensor is seen to drive another",
  );
  if (!ties.length) return addNote(parent, "Weak effects take thousands of rows to show.");
  addNote(
    parent,
    `${arrows ? counted(arrows, "arrow") : "No arrow"}` +
      (arrows < ties.length
        ? `, and ${counted(ties.length - arrows, "pair")} without a direction`
        : "") +
      (arrows ? ". An arrow is no proof of cause: a hidden driver can give one too." : "."),
  );
  warnOfFault(parent);
  addList(parent, ties, tieInWords, FIRST_TIES, effectInWords);
  noteRest(parent, ties.length, report.tieCount);
}

function listExplained() {
  if (!report.explained) return;
  const parent = byId("explained");
  add(parent, "h2", {}, "What you asked to have explained");
  addList(parent, [report.explained], incidentInWords, 1, firstSuspectInWords);
}

function listIncidents() {
  const parent = byId("incidents");
  /** @param {Incident} incident */
  const size = (incident) => sum(incident.suspects.map((suspect) => suspect.score ?? 0));
  const sorted = [...report.incidents].sort((a, b) => +!b.last - +!a.last || size(b) - size(a));
  add(parent, "h2", {}, sorted.length ? counted(report.incidentCount, "incident") : "No incidents");
  if (sorted.length > 1) addNote(parent, "Unusual stretches: any still open, then the largest.");
  addList(parent, sorted, incidentInWords, FIRST_INCIDENTS, firstSuspectInWords);
  noteRest(parent, sorted.length, report.incidentCount);
}

function listAssumptions() {
  const parent = byId("assumptions");
  add(parent, "h2", {}, "What was assumed");
  if (!report.assumptions.length)
    addNote(parent, "Nothing was given, and every column is taken as it stands.");
  const list = add(parent, "ul", { class: "plain" });
  for (const { name, consequence, items, count } of report.assumptions) {
    const item = add(list, "li");
    const names = items.map(
      ({ column, target, note }) =>
        (target === undefined ? column : `${column} → ${target}`) + note,
    );
    if (count > items.length) names.push(`and ${count - items.length} more`);
    const isLong = count > FIRST_COLUMNS;
    const title = capitalized(name);
    const body = isLong ? addFolded(item, `${title} (${count})`) : item;
    if (!isLong) add(body, "b", {}, `${title}: `);
    add(body, "span", {}, names.join(", "));
    addNote(body, `${capitalized(consequence)}.`);
  }
}

function listWarnings() {
  const warnings = report.warnings.split("\n").filter((line) => line);
  if (!warnings.length) return;
  const folded = addFolded(byId("warnings"), `${counted(warnings.length, "warning")} from the run`);
  const lines = add(folded, "ul");
  for (const warning of warnings) add(lines, "li", {}, warning);
}

function listChanges() {
  if (!report.changes.length) return;
  const parent = addFolded(byId("changes"), "When each edge was found or lost");
  addNote(
    parent,
    "An edge is found once there is enough evidence, and a weak one comes and goes. Neither need mean that the system changed.",
  );
  addList(parent, report.changes, changeInWords, FIRST_CHANGES);
  noteRest(parent, report.changes.length, report.changeCount);
}

function writeFindings() {
  writeSummary();
  listTies();
  listExplained();
  listIncidents();
  listAssumptions();
  listWarnings();
  listChanges();
}
