// What was found, in words.

const ONE_WAY = 0.6; // the share of a curve's movement, net, that makes it rising or falling

/** @param {number} node */
const nameOf = (node) => report.nodes[node];

/** @param {Moment} moment */
const when = (moment) => moment.time.replace(/(?<=\d)T(?=\d)/, " ") || `row ${moment.row}`;

/** @type {(count: number, noun: string) => string} */
const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

/** @param {Edge} edge */
function directionOf(edge) {
  if (Math.abs(edge.trend) < ONE_WAY) return "both up and down";
  return edge.trend > 0 ? "raising it" : "lowering it";
}

/** @param {Edge | Link} tie */
function tieInWords(tie) {
  const [source, target] = [nameOf(tie.source), nameOf(tie.target)];
  if ("delay" in tie) return `${source} drives ${target} after ${tie.delay}, ${directionOf(tie)}`;
  const way = tie.strength < 0 ? "against each other" : "together";
  return `${source} and ${target} move ${way}${tie.leads ? `; ${source} leads` : ""}`;
}

/** @param {Incident} incident */
function incidentInWords({ number, first, last, joined, nodes }) {
  const others = joined > 1 ? ` and drew in ${counted(joined - 1, "other")}` : "";
  const span = last ? `${when(first)} to ${when(last)}` : `since ${when(first)}, still open`;
  return `Incident ${number} began at ${nameOf(nodes[0])}${others}: ${span}`;
}

/** @param {Change} change */
const changeInWords = ({ at, source, target, appeared }) =>
  `${when(at)}: ${nameOf(source)} ${appeared ? "is found to drive" : "no longer drives"} ${nameOf(target)}`;
