// Appended to a page of simulated data; the name of its log says which checks are run.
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

  const text = (selector) => all(selector)[0].textContent;
  const escape = () => document.dispatchEvent(new KeyboardEvent("keydown", { key: "Escape" }));
  const find = (name) => {
    all("#search")[0].value = name;
    all("#search")[0].dispatchEvent(new Event("change"));
  };

  // Returns the length of the longest straight part.
  const expectStraightLines = () => {
    let longest = 0;
    for (const shaft of all("#graph .shaft")) {
      const path = shaft.getAttribute("d");
      expect(path.split("C").length <= 3, `a bend at each end only in ${path}`);
      const frame = shaft.closest("svg").getBoundingClientRect();
      const boxes = [...shaft.closest(".group").querySelectorAll("button")].map((box) =>
        box.getBoundingClientRect(),
      );
      let start = shaft.getPointAtLength(0);
      for (let along = 0; along < shaft.getTotalLength(); along += 6) {
        const point = shaft.getPointAtLength(along);
        const [x, y] = [frame.left + point.x, frame.top + point.y];
        expect(
          !boxes.some(
            (box) => x > box.left && x < box.right && y > box.top + 1 && y < box.bottom - 1,
          ),
          `no box on ${path}`,
        );
        if (Math.abs(point.x - start.x) > 0.01) start = point;
        longest = Math.max(longest, point.y - start.y);
      }
    }
    return longest;
  };

  const checkArrow = () => {
    const finding = button("#ties", /boiler_degC drives .*main_degC after 12 min/);
    const words = finding.nextElementSibling.textContent;
    expect(
      /rise of 1 in .*boiler_degC raises .*main_degC by 0\.\d+, starting after 12 min, and 63% done after \d+ min/.test(
        words,
      ),
      `how much and how soon, not "${words}"`,
    );
    finding.click();
    expect(/boiler_degC drives/.test(text("#detail h2")), "the edge's title");
    expect(all("#graph .chosen").length === 3, "the edge and its ends marked");
    const response = points("#response");
    const final = Number(/ ([\d.]+)H/.exec(all("#response .limit")[0].getAttribute("d"))[1]);
    const share = (point) => (response[0][1] - point[1]) / (response[0][1] - final);
    expect(Math.abs(share(response[3])) < 0.1, "no response within the dead time");
    expect(Math.abs(share(response.at(-1)) - 1) < 0.15, "a response that ends at the gain");
    const curve = points("#curve");
    expect(curve.length === 41 && curve[35][1] < curve[5][1], "a rising curve");
    const peak = points("#delays").reduce((a, b) => (b[1] < a[1] ? b : a));
    const found = Number(all("#delays .limit")[0].getAttribute("d").slice(1).split(" ")[0]);
    expect(Math.abs(peak[0] - found) < 1, "the most strength at the delay found");
    expect(all("#stretch .line").length === 2, "a stretch of both series");
    expectLegible();
  };

  const checkIncident = () => {
    const incident = button("#incidents", /since 2025-01-09/);
    expect(
      /First suspect: .*pump_rpm was low/.test(incident.parentElement.textContent),
      "the cause",
    );
    incident.click();
    expect(/pump_rpm was low: 1,[23]\d0, usually 1,4\d0/.test(text("#suspects li")), "its values");
    expect(button("#graph", /pump_rpm$/).dataset.order === "1", "its rank in the graph");
    expect(all("#timeline .band.chosen").length === 1, "its place in time");
    expect(
      all("#timeline text").some((tick) => tick.textContent.startsWith("2025-01")),
      "the log's own times",
    );
    expectLegible();
  };

  const checkHeating = () => {
    expect(button("#unconnected", /spare$/) && button("#graph", /main_degC$/), "a lone node apart");
    expect(
      top(/gas_m3h$/) < top(/boiler_degC$/) && top(/boiler_degC$/) < top(/main_degC$/),
      "causes on top",
    );
    expect(all("#ties > ul > li").length === 5, "a few findings first");
    expectStraightLines();
    checkArrow();
    checkIncident();
    button("#explained", /2025-01-09T14:00 to 2025-01-09T16:00/).click();
    expect(/pump_rpm was low/.test(text("#suspects li")), "the cause in the rows asked about");
    expect(all("#timeline .asked.chosen").length === 1, "those rows on the time line");
    find("HOSPITAL");
    expect(/hospital_degC$/.test(text("#detail h2")), "the node that was searched for");
    escape();
    expect(all(".chosen, [data-order]").length === 0, "no highlight after Escape");
    for (const assumed of [
      /Inputs: [^ ]*outdoor_degC/,
      /Known edges: [^ ]*pump_rpm → [^ ]*supply_bar/,
      /Edges ruled out: [^ ]*tank_pct → [^ ]*gas_m3h/,
      /Levels, by --kind: [^ ]*tank_pct/,
      /Constant or empty: spare/,
      /Columns left out: shift/,
    ])
      expect(assumed.test(text("#assumptions")), `${assumed} among the assumptions`);
    expect(/'spare' is constant/.test(text("#warnings")), "the warning, despite -q");
  };

  const checkDense = () => {
    const slider = all("#lines")[0];
    const slide = (count) => {
      slider.value = count;
      slider.dispatchEvent(new Event("input"));
    };
    const lines = () => all("#graph g title").map((title) => title.textContent);
    expect(lines().length === 20 && Number(slider.max) > 40, "only a part at first");
    for (const finding of all("#ties > ul button"))
      expect(lines().includes(finding.textContent), `${finding.textContent} in that part`);
    const hidden = all("#unconnected button")[0].textContent;
    find(hidden);
    expect(button("#graph", new RegExp(`^${hidden}$`)), "the chosen node brought in");
    escape();
    expect(lines().length === 20, "and taken out again");
    expectLegible();
    slide(40);
    expect(lines().length === 40, "more lines on request");
    expect(expectStraightLines() > 100, "a line that passes layers");
    slide(20);
  };

  // Every name is markup, and two have units. The first drives the second; the third has a fault.
  const checkMarkup = () => {
    const [cause, effect] = ["<img src=a> (kW)", "\x3c/script><img src=b> [<i>K]"];
    expect(text("#ties li").includes(`rise of 1 kW in ${cause} raises ${effect} by `), "units");
    expect(/ by [12]\.?\d* <i>K/.test(text("#ties li")), "the gain in the target's unit");
    expect(text("#assumptions").includes(`Inputs: ${cause}`), "an input as text");
    for (const [home, place, name] of [
      ["#ties", "#response", effect],
      ["#incidents", "#suspects", "<img src=c>"],
      ["#graph", "#detail", effect],
    ]) {
      all(`${home} button`)[0].click();
      expect(text(place).includes(name), `the name as text in ${place}`);
      expect(all("img, i").length === 0, "no element from a name");
      expectLegible();
      escape();
    }
  };

  const checks = { network: checkHeating, dense: checkDense, markup: checkMarkup };
  for (const width of [1400, 400]) {
    document.body.style.width = `${width - 24}px`;
    for (const grid of all("main, #findings")) grid.style.display = width < 960 ? "block" : "";
    dispatchEvent(new Event("resize"));
    checks[document.title.split(" ")[4]]();
  }
  document.body.dataset.result = "passed";
}
