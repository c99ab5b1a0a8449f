// Draws the page, and keeps it in step with the choice and the window.

/** @param {boolean} isFinal the reader has finished typing, so a part of a name will do */
function search(isFinal) {
  const text = /** @type {HTMLInputElement} */ (byId("search")).value;
  let node = report.nodes.indexOf(text);
  if (node < 0 && isFinal && text)
    node = report.nodes.findIndex((name) => name.toLowerCase().includes(text.toLowerCase()));
  if (node >= 0 && node !== choice) choose(node);
}

function showAll() {
  followChoice();
  drawDetail();
  showChoice();
}

let drawnWidth = 0;

function fitWindow() {
  if (document.body.clientWidth === drawnWidth) return;
  drawnWidth = document.body.clientWidth;
  openGraph();
  drawTimeline();
  showAll();
}

writeFindings();
for (const name of report.nodes) add(byId("names"), "option", { value: name });
choice = report.explained ?? null;
fitWindow();
addEventListener("resize", fitWindow);
slider.addEventListener("input", followSlider);
byId("search").addEventListener("input", () => search(false));
byId("search").addEventListener("change", () => search(true));
document.addEventListener("keydown", (event) => event.key === "Escape" && choose(null));
document.addEventListener("choice", () => {
  showAll();
  if (choice !== null) byId("detail").firstElementChild?.scrollIntoView({ block: "nearest" });
});
