// The one way in which elements are made. Names come from the user's file, so they only ever go
// into textContent.
"use strict";

/** @param {string} id */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/**
 * @param {Element} parent
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {string} text
 */
function add(parent, tag, attributes = {}, text = "") {
  const element =
    tag === "svg" || parent instanceof SVGElement
      ? document.createElementNS("http://www.w3.org/2000/svg", tag)
      : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.textContent = text;
  return parent.appendChild(element);
}

/** @type {(parent: Element, text: string) => void} */
function addNote(parent, text) {
  add(parent, "p", { class: "note" }, text);
}

/** @type {(parent: Element, summary: string) => Element} */
function addFolded(parent, summary) {
  const folded = add(parent, "details");
  add(folded, "summary", {}, summary);
  return folded;
}

/** @param {string} id */
function emptied(id) {
  byId(id).replaceChildren();
  return byId(id);
}
