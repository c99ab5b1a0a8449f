// Appended to the page for the sample, whose first column is named like markup.
"use strict";
{
  const all = (selector) => [...document.querySelectorAll(selector)];
  const click = (element) => element.dispatchEvent(new MouseEvent("click"));
  const curve = () => all("#curve .line")[0].getAttribute("d");
  const expect = (holds, what) => {
    if (!holds) throw new Error(`expected: ${what}`);
  };

  const before = curve();
  click(all("#map rect").find((cell) => cell.textContent === "scrub_bar drives comp_degC"));
  expect(all("#edge-title")[0].textContent === "scrub_bar drives comp_degC", "the edge's title");
  expect(curve() !== before && curve().split("L").length === 41, "its curve");
  const heights = curve().split("L").map((point) => Number(point.split(" ")[1]));
  expect(heights[20] > heights[8] && heights[20] > heights[32], "the U shape of that link");
  expect(all("#strength .line")[0].getAttribute("d").includes("L"), "its strength over time");
  for (const [panel, count] of Object.entries({ graph: 3, map: 3, edges: 1, changes: 1 }))
    expect(all(`#${panel} .chosen`).length === count, `the highlight in ${panel}`);

  click(all("#graph g").find((node) => node.lastChild.textContent === "inlet_bar"));
  expect(all("#edges .chosen").length >= 5, "the edges of a chosen node");
  document.dispatchEvent(new KeyboardEvent("keydown", { key: "Escape" }));
  expect(all(".chosen").length === 0, "no highlight after Escape");

  expect(all("img").length === 0, "no element from a name");
  expect(all("#edges td").some((cell) => cell.textContent.includes("script><img")), "the name as text");
  document.body.dataset.result = "passed";
}
