// Appended to the page for the simulated heating network, with long names and one like markup.
"use strict";
{
  const all = (selector) => [...document.querySelectorAll(selector)];
  const expect = (holds, what) => {
    if (!holds) throw new Error(`expected: ${what}`);
  };
  const button = (home, words) => all(`${home} button`).find((one) => words.test(one.textContent));
  const points = (chart) =>
    all(`${chart} .line`)[0]
      .getAttribute("d")
      .slice(1)
      .split("L")
      .map((point) => point.split(" ").map(Number));
  const top = (name) => button("#graph", name).getBoundingClientRect().top;

  const expectLegible = () => {
    const labels = all("#graph button, #unconnected button, svg text");
    const boxes = labels.map((label) => label.getBoundingClientRect());
    boxes.forEach((a, i) => {
      const frame = labels[i].closest("svg, section").getBoundingClientRect();
      const inside =
        a.left >= frame.left - 1 &&
        a.right <= frame.right + 1 &&
        a.top >= frame.top - 1 &&
        a.bottom <= frame.bottom + 1;
      expect(inside, `${labels[i].textContent} within its frame`);
      for (const b of boxes.slice(0, i))
        expect(
          a.left >= b.right || b.left >= a.right || a.top >= b.bottom || b.top >= a.bottom,
          `nothing under ${labels[i].textContent}`,
        );
    });
    for (const element of all("body, section, button, p, li, h1, h2, figcaption"))
      expect(
        element.scrollWidth <= element.clientWidth + 1,
        `${element.tagName} ${element.id} is not clipped`,
      );
  };

  for (const width of [1400, 400]) {
    document.body.style.width = `${width - 24}px`;
    document.querySelector("main").style.display = width < 960 ? "block" : "";
    dispatchEvent(new Event("resize"));
    expect(
      all("#graph button").length === 13 && button("#unconnected", /tank_pct$/),
      "the lone node apart",
    );
    expect(
      top(/gas_m3h$/) < top(/boiler_degC$/) && top(/boiler_degC$/) < top(/main_degC$/),
      "causes on top",
    );

    button("#edges", /boiler_degC drives .*main_degC after 12 min, raising it/).click();
    expect(/boiler_degC drives/.test(all("#detail h2")[0].textContent), "the edge's title");
    expect(all("#graph .chosen").length === 3, "the edge and its ends marked");
    const curve = points("#curve");
    expect(curve.length === 41 && curve[35][1] < curve[5][1], "a rising curve");
    const peak = points("#delays").reduce((a, b) => (b[1] < a[1] ? b : a));
    const found = Number(all("#delays .limit")[0].getAttribute("d").slice(1).split(" ")[0]);
    expect(Math.abs(peak[0] - found) < 1, "the most strength at the delay found");
    expect(all("#stretch .line").length === 2, "a stretch of both series");
    expectLegible();

    button("#incidents", /began at .*pump_rpm/).click();
    expect(button("#graph", /pump_rpm$/).dataset.order === "1", "the incident's origin first");
    expect(button("#graph", /supply_bar$/).dataset.order === "2", "and the next node second");
    expect(all("#timeline .band.chosen").length === 1, "its place in time");
    expect(
      all("#timeline text").some((tick) => tick.textContent.startsWith("2025-01")),
      "the log's own times",
    );
    expectLegible();

    const search = all("#search")[0];
    search.value = "HOSPITAL";
    search.dispatchEvent(new Event("change"));
    expect(
      /hospital_degC$/.test(all("#detail h2")[0].textContent),
      "the node that was searched for",
    );
    document.dispatchEvent(new KeyboardEvent("keydown", { key: "Escape" }));
    expect(all(".chosen, [data-order]").length === 0, "no highlight after Escape");
  }

  expect(all("img").length === 0, "no element from a name");
  expect(button("#graph", /<\/script><img/), "the name as text");
  expect(
    all("#doubts li").some((item) => /'spare' is constant/.test(item.textContent)),
    "the warning, despite -q",
  );
  document.body.dataset.result = "passed";
}
