// Draws an answer of scenario-answers.js: its words, bars, map and table.
"use strict";
window.scenarioView = (() => {
  const { settings, prose, say } = window.scenarioWords;
  const LISTED = 5;

  function element(tag, className, ...children) {
    const node = document.createElement(tag);
    if (className) node.className = className;
    node.append(...children.filter((child) => child || child === ""));
    return node;
  }

  const paragraph = (className, text) => element("p", className, ...text.map(([words, bold]) => (bold ? element("strong", "", words) : words)));

  function bars({ bars: rows }) {
    const longest = Math.max(...rows.flatMap(({ value, most }) => [Math.abs(value), Math.abs(most)]));
    const bar = (className, value) => {
      const node = element("span", `bar ${className} ${value < 0 ? "fall" : "rise"}`);
      node.style.width = `${(100 * Math.abs(value)) / longest}%`;
      return node;
    };
    const cells = ({ label, value, most, text }) => [element("span", "", label), element("span", "track", bar("pale", most), bar("solid", value)), element("span", "figure", text)];
    return element("ul", "bars", ...rows.map((row) => element("li", "", ...cells(row))));
  }

  function map({ places }) {
    // By square roots, so that the largest change does not blank the rest.
    const shade = (value) => {
      const steps = settings.shades[value < 0 ? "fall" : "rise"];
      const [size, most, least] = [value, places[0].value, places.at(-1).value].map((one) => Math.sqrt(Math.abs(one)));
      return steps[most > least ? Math.max(Math.ceil(steps.length * ((size - least) / (most - least))) - 1, 0) : 0];
    };
    const svg = document.getElementById("scenario-map").content.firstElementChild.cloneNode(true);
    for (const path of svg.children) {
      const place = places.find(({ code }) => code === path.dataset.code);
      if (!place) continue;
      path.style.fill = shade(place.value);
      path.appendChild(document.createElementNS(svg.namespaceURI, "title")).textContent = `${place.label}: ${place.text}`;
    }
    const items = places.slice(0, LISTED).map(({ label, value, text }) => {
      const key = element("span", "key");
      key.style.background = shade(value);
      return element("li", "", key, label, element("small", "", text));
    });
    return element("div", "shaded", svg, element("ol", "", ...items));
  }

  function table([headings, ...rows], label) {
    const header = (text, scope, className) => Object.assign(element("th", className, text), { scope });
    const cell = (text, column) => {
      const node = element("td", "n", text);
      node.dataset.label = headings[column + 1];
      return node;
    };
    const head = element("thead", "", element("tr", "", ...headings.map((text, at) => header(text, "col", at ? "n" : ""))));
    const body = element("tbody", "", ...rows.map(([name, ...figures]) => element("tr", "", header(name, "row"), ...figures.map(cell))));
    // On a phone it becomes a card for each row, which has no headings to give the unit.
    const caption = element("caption", "", headings[0]);
    return Object.assign(element("table", "figures stacked", caption, head, body), { ariaLabel: label });
  }

  function drawn(answer) {
    const stat = ({ value, label, interval }) => element("div", "", element("p", "value", value), element("p", "label", label), element("p", "interval", interval));
    const panel = (one) => element("figure", "", element("figcaption", "", one.heading), one.bars ? bars(one) : map(one));
    return element(
      "article",
      "answer",
      element("h3", "", answer.heading),
      paragraph("note asked", answer.asked),
      paragraph("lead", answer.lead),
      element("div", "stats", ...answer.stats.map(stat)),
      paragraph("details", answer.details),
      ...answer.warnings.map((text) => paragraph("warning", prose("scenario.warning", { text }))),
      element("div", "panels", ...answer.panels.map(panel)),
      answer.table.length && table(answer.table, `${answer.heading}. ${say("scenario.note.table")}`),
      paragraph("note assumes", prose("scenario.assumption", { text: answer.assumes })),
    );
  }

  let shown = [];

  function show(answers) {
    const box = document.getElementById("scenario-answers");
    // In print, a note of many answers keeps their words and the first one's picture.
    box.classList.toggle("many", answers.length > settings.mostInFull);
    // Laying out a map is most of the time, so an answer that has not changed is left in place.
    const texts = answers.map((answer) => JSON.stringify(answer));
    while (box.children.length > answers.length) box.lastElementChild.remove();
    answers.forEach((answer, at) => {
      if (!box.children[at]) box.append(drawn(answer));
      else if (texts[at] !== shown[at]) box.children[at].replaceWith(drawn(answer));
    });
    shown = texts;
  }

  return { element, show };
})();
