// The panel that explains the choice.

const FIRST_OWN_TIES = 10; // of a node

/** @type {(panel: Element, tie: Tie) => void} */
function explainTie(panel, tie) {
  const { response, sample, fit } = tie;
  add(panel, "p", {}, effectInWords(tie));
  addNote(
    panel,
    `Strength ${tie.strength}, on a scale of -1 to 1` +
      (tie.evidence === null ? "." : `; evidence ${tie.evidence} standard deviations.`) +
      (tie.lag && tie.isInstant ? " A part of the effect comes within the same row." : "") +
      (tie.isEdge
        ? ""
        : " This is an effect faster than the logger, or a common cause that is not measured."),
  );
  if (response?.shares.length) plotResponse(panel, tie, response);
  if (sample) plotStretch(panel, tie, sample);
  if (sample && tie.lag) plotDelays(panel, tie, sample);
  if (fit) plotFit(panel, tie, fit);
}

/** @type {(panel: Element, incident: Incident) => void} */
function explainIncident(panel, { suspects, suspectCount, joined, outcome }) {
  if (!suspects.length) return addNote(panel, NO_SUSPECT);
  addNote(
    panel,
    (joined > 1 ? `It drew in ${counted(joined, "sensor")}. ` : "") +
      `${OUTCOMES[outcome]} The suspects, the likeliest cause first, as numbered in the graph; a score is roughly in standard deviations:`,
  );
  const list = add(panel, "ol", { id: "suspects" });
  for (const suspect of suspects) {
    const line = add(list, "li");
    addButton(line, suspect.node, suspectInWords(suspect));
    if (suspect.score !== null) addNote(line, `Score ${figure(suspect.score, 2)}`);
  }
  if (suspectCount > suspects.length)
    addNote(panel, `rfnltiso -e causes lists ${suspectCount - suspects.length} more.`);
}

/** @type {(panel: Element, node: number) => void} */
function explainNode(panel, node) {
  const own = ties.filter((tie) => belongsTo(tie, node));
  if (!own.length) add(panel, "p", {}, "It has no line in the graph.");
  addList(panel, own, tieInWords, FIRST_OWN_TIES, effectInWords);
}

function drawDetail() {
  const hadFocus = byId("detail").contains(document.activeElement);
  const panel = emptied("detail");
  const subject = choice ?? ties.slice(0, FIRST_TIES).find((tie) => tie.response) ?? ties[0];
  /** @param {string} text */
  const titled = (text) => {
    const title = /** @type {HTMLElement} */ (add(panel, "h2", { tabindex: -1 }, text));
    if (hadFocus) title.focus();
    return panel;
  };
  if (subject === undefined) addNote(panel, "Choose a sensor or an incident to see more.");
  else if (typeof subject === "number") explainNode(titled(nameOf(subject)), subject);
  else if (isIncident(subject)) explainIncident(titled(incidentInWords(subject)), subject);
  else {
    const tie = ties.find((other) => belongsTo(other, subject));
    if (tie) explainTie(titled(tieInWords(tie)), tie);
    else if ("at" in subject)
      add(titled(changeInWords(subject)), "p", {}, "This edge is not present at the end.");
  }
}
