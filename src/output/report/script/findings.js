// The words at the top of the page.

const FIRST_EDGES = 8;
const FIRST_OTHERS = 3;

/**
 * @template {Subject} T
 * @param {string} id
 * @param {T[]} items
 * @param {number} total of which the page holds these
 * @param {string} noun
 * @param {(item: T) => string} inWords
 * @param {number} shown
 */
function listFindings(id, items, total, noun, inWords, shown) {
  add(byId(id), "h2", {}, total ? counted(total, noun) : `No ${noun}s`);
  addList(byId(id), items, inWords, shown);
  if (items.length < total)
    add(byId(id), "p", { class: "note" }, `The page holds ${items.length} of them.`);
}

function writeFindings() {
  const title = report.title === "-" ? "standard input" : report.title;
  document.title = byId("title").textContent = `What drives what in ${title}`;
  byId("summary").textContent =
    `${counted(report.nodes.length, "sensor")} and ${counted(report.rows, "row")}` +
    (report.seconds ? `, ${report.step} apart. ` : ". ") +
    (report.rhythm
      ? `The log has a rhythm of ${report.rhythm}; edges are what is left beyond it.`
      : "No rhythm is in use.");
  listFindings("edges", report.edges, report.edgeCount, "edge", tieInWords, FIRST_EDGES);
  listFindings("links", report.links, report.linkCount, "link", tieInWords, FIRST_OTHERS);
  listFindings(
    "incidents",
    report.incidents,
    report.incidentCount,
    "incident",
    incidentInWords,
    FIRST_OTHERS,
  );
  listFindings(
    "changes",
    report.changes,
    report.changeCount,
    "change",
    changeInWords,
    FIRST_OTHERS,
  );
  const warnings = report.warnings.split("\n").filter((line) => line);
  add(
    byId("doubts"),
    "h2",
    {},
    warnings.length ? "Left out or doubted" : "Nothing left out or doubted",
  );
  const list = add(byId("doubts"), "ul");
  for (const warning of warnings) add(list, "li", {}, warning);
}
