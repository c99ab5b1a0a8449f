// What was found, in words.

const ONE_WAY = 0.6; // the share of a curve's movement, net, that makes it rising or falling

/** @param {number} node */
const nameOf = (node) => report.nodes[node];

/**
 * What the figures about a node measure.
 * @param {number} node
 */
const signalOf = (node) => `${report.meters.includes(node) ? "the rate of " : ""}${nameOf(node)}`;

/** @param {Moment} moment */
const when = (moment) => moment.time.replace(/(?<=\d)T(?=\d)/, " ") || `row ${moment.row}`;

/** @param {string} text */
const capitalized = (text) => text[0].toUpperCase() + text.slice(1);

/** @type {(count: number, noun: string) => string} */
const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

/** @type {(value: number, digits?: number) => string} */
function figure(value, digits = 3) {
  const size = Math.abs(value);
  if (size >= 1e12 || (size > 0 && size < 1e-5))
    return Number(value.toPrecision(digits)).toExponential();
  return value.toLocaleString("en", { maximumSignificantDigits: digits });
}

/**
 * A figure with the unit that ends the node's name, as in "T (degC)" or "flow [l/s]".
 * @type {(node: number, value: number, digits?: number) => string}
 */
function amount(node, value, digits) {
  const unit = /.[([]([^()[\]]{1,16})[)\]]$/.exec(nameOf(node))?.[1];
  const hasUnit = unit && !/^\d+$/.test(unit) && !report.meters.includes(node);
  return figure(value, digits) + (hasUnit ? ` ${unit}` : "");
}

/**
 * The step that a response is told for: 1, unless the source moves by far less or far more.
 * @param {number} node
 */
function stepOf(node) {
  const range = report.ranges[node] || 1;
  return 10 ** Math.floor(Math.log10(range < 0.5 ? range : Math.max(1, range / 1000)));
}

/** @param {Tie} tie */
function tieInWords({ source, target, isEdge, isDirected, lag, delay, strength }) {
  const [from, to] = [nameOf(source), nameOf(target)];
  if (!isDirected)
    return `${from} and ${to} move ${strength < 0 ? "in opposite ways" : "together"}`;
  return `${from} ${isEdge ? "drives" : "leads"} ${to} ${lag ? `after ${delay}` : `by less than ${report.step}`}`;
}

/** @param {StepResponse} response */
function timingInWords({ deadRows, responseRows, deadTime, responseTime }) {
  if (!responseRows) return "mostly at once";
  if (deadRows === responseRows) return `mostly after ${responseTime}`;
  return `starting ${deadRows ? `after ${deadTime}` : "at once"}, and 63% done after ${responseTime}`;
}

/**
 * How much and how soon, or as much of that as is known.
 * @param {Tie} tie
 */
function effectInWords({ source, target, response, trend, strength, isDirected, isAssumed }) {
  if (!isDirected)
    return `Within one row${report.seconds ? ` (${report.step})` : ""}; the log does not show which leads.`;
  const given = isAssumed ? "Assumed: the log alone does not show it. " : "";
  if (response) {
    const step = stepOf(source);
    return (
      `${given}A lasting rise of ${amount(source, step)} in ${signalOf(source)} ` +
      `${response.gain < 0 ? "lowers" : "raises"} ${signalOf(target)} by ` +
      `${amount(target, Math.abs(response.gain) * step)}, ${timingInWords(response)}.`
    );
  }
  if (isAssumed) return given.trim();
  const isOneWay = trend === undefined || trend * Math.sign(strength) >= ONE_WAY;
  const way = isOneWay
    ? `${strength < 0 ? "lowers" : "raises"} ${signalOf(target)}`
    : `can raise or lower ${signalOf(target)}`;
  return `A rise in ${signalOf(source)} ${way}. The log does not show a lasting amount.`;
}

/** @param {Suspect} suspect */
function suspectInWords({ node, sign, value, usual }) {
  const state = sign === "unexpected" ? "not as predicted" : sign;
  if (value === null || usual === null) return `${signalOf(node)} was ${state}`;
  let digits = 3;
  while (digits < 8 && value !== usual && figure(value, digits) === figure(usual, digits)) digits++;
  return `${signalOf(node)} was ${state}: ${amount(node, value, digits)}, usually ${amount(node, usual, digits)}`;
}

/** @param {Incident} incident */
function incidentInWords({ number, first, last, asked }) {
  if (asked) return `The rows asked about, ${asked.replace("..", " to ")}`;
  if (!last) return `Incident ${number}, since ${when(first)}`;
  const [from, to] = [when(first), when(last)];
  const day = /^\S+ (?=\d+:)/.exec(from)?.[0] ?? "";
  return `Incident ${number}, ${from} to ${to.startsWith(day) ? to.slice(day.length) : to}`;
}

const NO_SUSPECT = "No sensor stands out.";

const OUTCOMES = {
  open: "It had not ended.",
  recovered: "It recovered.",
  "new normal": "It stayed so, and became the new normal.",
};

/** @param {Incident} incident */
function firstSuspectInWords({ suspects, outcome }) {
  if (!suspects.length) return NO_SUSPECT;
  return `First suspect: ${suspectInWords(suspects[0])}. ${OUTCOMES[outcome]}`;
}

/** @param {Change} change */
const changeInWords = ({ at, source, target, appeared }) =>
  `${when(at)}: the edge from ${nameOf(source)} to ${nameOf(target)} was ${appeared ? "found" : "lost"}`;
