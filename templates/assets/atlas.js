// The atlas's search box and choice of measure. Every figure is read from its table.
"use strict";
(() => {
  const atlas = document.getElementById("atlas");
  const all = (selector) => [...atlas.querySelectorAll(selector)];
  const rows = all("tbody tr");
  const shapes = new Map(all(".atlas-map a").map((shape) => [shape.dataset.slug, shape]));
  const linkOf = (row) => row.querySelector("a");
  const choice = atlas.querySelector("#atlas-measure");
  const cellOf = (row) => row.querySelector("td.chosen");
  const groupButtons = all(".atlas-groups button");

  // Shows the chosen measure: on the map, in the key, and with the others of its group in the table.
  function colour() {
    const { group } = choice.selectedOptions[0].dataset;
    for (const cell of all("[data-measure]")) {
      cell.classList.toggle("chosen", cell.dataset.measure === choice.value);
      cell.classList.toggle("other-group", cell.dataset.group !== group);
    }
    for (const button of groupButtons) button.setAttribute("aria-pressed", button.dataset.group === group);
    for (const legend of all("[data-legend]")) legend.hidden = legend.dataset.legend !== choice.value;
    for (const reason of all("[data-unmapped]")) reason.hidden = reason.dataset.unmapped !== choice.value;
    atlas.classList.toggle("coloured", all("[data-legend]").some((legend) => !legend.hidden));
    for (const row of rows) {
      const [shape, cell] = [shapes.get(row.dataset.slug), cellOf(row)];
      if (!shape) continue;
      shape.dataset.step = cell.dataset.step ?? "";
      const words = `${linkOf(row).textContent}: ${cell.textContent}`;
      shape.setAttribute("aria-label", words);
      shape.querySelector("title").textContent = words;
    }
    const [leader] = ranked();
    readOut(leader);
  }

  // The provinces that the map colours, from the highest figure.
  function ranked() {
    const value = (row) => Number(cellOf(row).dataset.sort);
    return rows.filter((row) => cellOf(row).dataset.step).sort((a, b) => value(b) - value(a));
  }

  // Shows one province beside the map: its figure, its rank and its peers.
  function readOut(row) {
    const box = atlas.querySelector(".atlas-readout");
    if (!box || !choice) return;
    const order = ranked();
    box.hidden = !order.includes(row);
    if (box.hidden) return;
    const figure = cellOf(row).textContent;
    const rank = order.findIndex((other) => cellOf(other).dataset.sort === cellOf(row).dataset.sort) + 1;
    const digits = new Intl.NumberFormat(document.documentElement.lang).format;
    const line = (tag, textContent) => Object.assign(document.createElement(tag), { textContent });
    const place = box.dataset.rank.replace("#1", digits(rank)).replace("#2", digits(order.length));
    box.replaceChildren(line("strong", linkOf(row).textContent), line("b", figure), line("span", place));
    const peers = row.querySelector(".atlas-peers");
    if (peers) box.append(line("span", peers.textContent));
  }

  // Arabic letters become Persian ones; marks, half-spaces, spaces and punctuation count for nothing.
  const LETTERS = { "ي": "ی", "ى": "ی", "ك": "ک", "ة": "ه", "ە": "ه" };
  const SMALL_WORDS = new Set(["استان", "province", "ostan", "of", "and", "va", "e", "و"]);
  function words(text) {
    const plain = text.normalize("NFKD").toLowerCase().replace(/[\p{M}ـ]/gu, "");
    return plain.replace(/[يىكةە]/g, (letter) => LETTERS[letter]).split(/[^\p{L}\p{N}]+/u).filter(Boolean);
  }
  const spellings = new Map(rows.map((row) => [row, row.dataset.names.split("|").map((name) => words(name).join(""))]));

  // The provinces that match, the best first: the whole name, then its start, then any part.
  function matches(query) {
    const typed = words(query);
    const telling = typed.filter((word) => !SMALL_WORDS.has(word));
    const parts = telling.length ? telling : typed;
    const whole = parts.join("");
    function fit(name) {
      if (name === whole) return 3;
      if (name.startsWith(whole)) return 2;
      return parts.every((part) => name.includes(part)) ? 1 : 0;
    }
    const score = (row) => Math.max(...spellings.get(row).map(fit));
    return rows.filter(score).sort((a, b) => score(b) - score(a));
  }

  const form = atlas.querySelector("form");
  const MOST_SUGGESTED = 8;
  function search() {
    const query = form.querySelector("input").value;
    const asked = words(query).length > 0;
    const found = asked ? matches(query) : rows;
    for (const row of rows) {
      row.hidden = !found.includes(row);
      shapes.get(row.dataset.slug)?.classList.toggle("unmatched", row.hidden);
    }
    const status = form.querySelector(".atlas-found");
    const links = asked ? found.slice(0, MOST_SUGGESTED).map((row) => linkOf(row).cloneNode(true)) : [];
    status.replaceChildren(...(found.length ? links : [status.dataset.none]));
    if (asked && found.length) readOut(found[0]);
  }

  function choose(measure) {
    choice.value = measure;
    colour();
    history.replaceState(null, "", `?measure=${measure}${location.hash}`);
  }

  atlas.classList.add("live");
  if (choice) {
    const asked = new URLSearchParams(location.search).get("measure");
    const options = [...choice.options];
    const successor = options.find((option) => option.dataset.replaces?.split(" ").includes(asked));
    const named = options.find((option) => option.value === asked) ?? successor;
    if (asked && named) choice.value = named.value;
    choice.parentElement.hidden = false;
    choice.addEventListener("change", () => choose(choice.value));
    for (const button of groupButtons) {
      button.parentElement.hidden = false;
      button.addEventListener("click", () => choose(button.value));
    }
    colour();
    for (const row of rows) {
      for (const event of ["pointerenter", "focus"]) shapes.get(row.dataset.slug)?.addEventListener(event, () => readOut(row));
    }
  }
  if (form) {
    form.hidden = false;
    form.addEventListener("input", search);
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      form.querySelector(".atlas-found a")?.click();
    });
  }
  // Going back restores what was typed and chosen, but tells no listener.
  addEventListener("pageshow", () => {
    if (choice) colour();
    if (form) search();
  });
})();
