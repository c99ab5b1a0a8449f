// What the reader has chosen, and the lists to choose from.

/** @typedef {number | Tie | Change | Incident} Subject a number is a node */

/** @type {Subject | null} */
let choice = null;

/** @type {WeakMap<Element, Subject>} */
const subjects = new WeakMap();

/** @param {Subject | null} subject */
function choose(subject) {
  choice = subject === choice ? null : subject;
  document.dispatchEvent(new Event("choice"));
}

/** @type {(subject: Subject | null) => subject is Incident} */
const isIncident = (subject) => subject instanceof Object && "suspects" in subject;

/** @param {Subject} subject */
function nodesOf(subject) {
  if (typeof subject === "number") return [subject];
  if (isIncident(subject)) return subject.suspects.map((suspect) => suspect.node);
  return [subject.source, subject.target];
}

/** @type {(subject: Subject, chosen: Subject) => boolean} */
function belongsTo(subject, chosen) {
  if (subject === chosen) return true;
  const [own, theirs] = [nodesOf(subject), nodesOf(chosen)];
  if (typeof subject === "number") return theirs.includes(subject);
  if (isIncident(subject)) return false;
  if (typeof chosen === "number") return own.includes(chosen);
  if (isIncident(chosen)) return own.every((node) => theirs.includes(node));
  return String(own) === String(theirs);
}

function showChoice() {
  for (const element of document.querySelectorAll(".choosable")) {
    const subject = /** @type {Subject} */ (subjects.get(element));
    const isChosen = choice !== null && belongsTo(subject, choice);
    element.classList.toggle("chosen", isChosen);
    element.classList.toggle("dimmed", choice !== null && !isChosen);
    if (element instanceof HTMLButtonElement)
      element.setAttribute("aria-pressed", `${subject === choice}`);
  }
}

/**
 * Makes an element stand for a subject. Whatever is drawn is also a button in a list, for the
 * keyboard.
 * @param {Element} element
 * @param {Subject} subject
 */
function makeChoosable(element, subject) {
  element.classList.add("choosable");
  element.addEventListener("click", () => choose(subject));
  subjects.set(element, subject);
  return element;
}

/** @type {(parent: Element, subject: Subject, text: string) => HTMLElement} */
const addButton = (parent, subject, text) =>
  /** @type {HTMLElement} */ (
    makeChoosable(add(parent, "button", { type: "button" }, text), subject)
  );

/**
 * A list of buttons, of which all but the first few are folded away.
 * @template {Subject} T
 * @param {Element} parent
 * @param {T[]} items
 * @param {(item: T) => string} inWords
 * @param {number} shown
 * @param {(item: T) => string} [noteOn] a second line
 */
function addList(parent, items, inWords, shown, noteOn) {
  /** @type {(home: Element, some: T[]) => void} */
  const fill = (home, some) => {
    const list = add(home, "ul");
    for (const item of some) {
      const line = add(list, "li");
      addButton(line, item, inWords(item));
      if (noteOn) addNote(line, noteOn(item));
    }
  };
  fill(parent, items.slice(0, shown));
  if (items.length <= shown) return;
  const rest = addFolded(parent, `${items.length - shown} more`);
  const unfold = () => {
    fill(rest, items.slice(shown));
    showChoice();
  };
  rest.addEventListener("toggle", unfold, { once: true });
}
