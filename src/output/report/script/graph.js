// Draws the graph: each connected group on its own, and the other nodes as a list. A dense graph
// opens on its strongest lines, and the choice brings its own lines in.

const OPENING_TIES = 20; // of a dense graph
const LEAST_TIES = 8; // on a narrow screen
const SPARSE_TIES = 40; // at most, in one that is not
const SPARSE_RATIO = 1.4; // and lines for each connected node
const MOST_TIES = 200;
const CHOSEN_TIES = 24;
const LISTED_NODES = 24;
const TALLEST_GROUP = 800; // pixels, on opening: its lines should end on the screen they start on

/** @param {Tie[]} some */
const nodesIn = (some) => new Set(some.flatMap(nodesOf));

const connected = nodesIn(ties);
const isDense =
  ties.length > Math.max(OPENING_TIES, Math.min(SPARSE_TIES, SPARSE_RATIO * connected.size));

/** How many of the strongest lines are drawn. */
let strongest = 0;
let isCountFromSlider = false;

/** @type {Tie[]} */
let drawn = [];

function tiesWanted() {
  const chosen = choice;
  const own = chosen === null ? [] : ties.filter((tie) => belongsTo(tie, chosen));
  return [...new Set([...ties.slice(0, strongest), ...own.slice(0, CHOSEN_TIES)])];
}

/**
 * The nodes that drawn lines lead to from one.
 * @param {number} first
 */
function groupOf(first) {
  const found = new Set([first]);
  for (const node of found)
    for (const { source, target } of drawn)
      if (source === node || target === node) found.add(source).add(target);
  return found;
}

const suspectsChosen = () => (isIncident(choice) ? nodesOf(choice) : []);

/** @type {(title: string, nodes: number[]) => void} */
function listNodes(title, nodes) {
  if (!nodes.length) return;
  add(byId("unconnected"), "h3", {}, title);
  // The suspects come first, so that their numbers are not folded away.
  const chosen = suspectsChosen();
  /** @param {number} node */
  const rank = (node) => (chosen.includes(node) ? chosen.indexOf(node) : chosen.length);
  nodes.sort((a, b) => rank(a) - rank(b));
  addList(byId("unconnected"), nodes, nameOf, LISTED_NODES);
}

function listUndrawn() {
  const shown = nodesIn(drawn);
  const others = [...report.nodes.keys()].filter((node) => !shown.has(node));
  emptied("unconnected");
  listNodes(
    "With weaker lines only",
    others.filter((node) => connected.has(node)),
  );
  listNodes(
    "Not connected",
    others.filter((node) => !connected.has(node)),
  );
}

function drawGraph() {
  const parent = emptied("graph");
  drawn = tiesWanted();
  const ungrouped = nodesIn(drawn);
  const groups = [];
  for (const node of ungrouped) {
    const group = groupOf(node);
    for (const member of group) ungrouped.delete(member);
    groups.push(group);
  }
  for (const group of groups.sort((a, b) => b.size - a.size))
    drawGroup(
      parent,
      [...group],
      drawn.filter((tie) => group.has(tie.source)),
    );
  byId("graph-note").textContent =
    strongest < ties.length
      ? `The strongest ${strongest} of ${counted(report.tieCount, "line")}, and those of what you choose`
      : `All ${counted(ties.length, "line")}`;
}

const slider = /** @type {HTMLInputElement} */ (byId("lines"));

/** Draws the opening lines, or fewer if they do not fit, unless the reader has set their number. */
function openGraph() {
  if (isCountFromSlider) return drawGraph();
  const home = byId("graph");
  const overflows = () =>
    home.scrollWidth > home.clientWidth + 1 ||
    [...home.children].some((group) => group.clientHeight > TALLEST_GROUP);
  strongest = isDense ? OPENING_TIES : ties.length;
  for (drawGraph(); overflows() && strongest > LEAST_TIES; drawGraph())
    strongest = Math.floor(0.8 * strongest);
  byId("density").hidden = strongest === ties.length && strongest <= OPENING_TIES;
  Object.assign(slider, { max: Math.min(ties.length, MOST_TIES), value: strongest });
}

function followSlider() {
  strongest = Number(slider.value);
  isCountFromSlider = true;
  drawGraph();
  followChoice();
  showChoice();
}

/** Brings the choice into the graph, and numbers an incident's suspects by their rank. */
function followChoice() {
  const hadFocus =
    byId("picture").contains(document.activeElement) &&
    document.activeElement instanceof HTMLButtonElement;
  const wanted = tiesWanted();
  if (wanted.length !== drawn.length || wanted.some((tie) => !drawn.includes(tie))) drawGraph();
  listUndrawn();
  const ranked = suspectsChosen();
  for (const button of byId("picture").querySelectorAll("button")) {
    const node = /** @type {number} */ (subjects.get(button));
    if (ranked.includes(node)) button.setAttribute("data-order", `${ranked.indexOf(node) + 1}`);
    else button.removeAttribute("data-order");
    if (hadFocus && node === choice) button.focus({ preventScroll: true });
  }
}
