// The what-if explorer. It does the sums of `reportgen impact`, and keeps its state in the address.
// Amounts are shown in the report's money. The address keeps them in the national table's, which never moves.
"use strict";
(() => {
  const model = window.whatIfModel;
  const form = document.getElementById("what-if-form");
  if (!model || !form) return;

  const PREFIX = "demand.";
  const LISTED = 6;
  const OUT_OF_SCALE = 0.25; // of the sector's yearly output
  const worth = Number(form.dataset.worth);
  const perLinkUnit = form.dataset.linkWorth / worth;
  const template = form.querySelector("template").content;
  const demands = form.querySelector(".demands");
  const sectors = [...template.querySelectorAll("option")];
  const locale = document.documentElement.lang;
  const typed = new Intl.NumberFormat(locale, { maximumSignificantDigits: 7, useGrouping: false });
  const headline = new Intl.NumberFormat(locale, { maximumSignificantDigits: 2, signDisplay: "negative" });
  const heading = form.closest("section")?.querySelector("h2");
  if (heading && form.dataset.titleOfFall) heading.dataset.fall = form.dataset.titleOfFall;
  const percent = new Intl.NumberFormat(locale, { style: "percent" });

  const sum = (vector) => vector.reduce((total, value) => total + value, 0);
  const scaled = (vector, factors) => vector.map((value, i) => value * factors[i]);
  const dot = (a, b) => sum(scaled(a, b));
  const times = (matrix, vector) => matrix.map((row) => dot(row, vector));

  function effect(measure, round, demand) {
    const of = (part) => dot(model.effects[measure][part], demand) * (measure === "employment" ? worth : 1);
    if (round === "type1") return of("direct") + of("indirect");
    return round === "total" ? of("direct") + of("indirect") + of("induced") : of(round);
  }

  // Without the spending of wages. A very large table comes without its matrices, and has none of these.
  function breakdowns(demand) {
    if (!model.leontief) return { output: [], origin: [], destination: [] };
    const output = times(model.leontief, demand);
    return { output, origin: times(model.imports, output), destination: scaled(model.effects.imports.direct, output) };
  }

  // Persian, Arabic or Latin digits. A comma must group thousands, so that 1,5 is refused, not read as 15.
  function parse(text) {
    const latin = text
      .replace(/[۰-۹٠-٩]/g, (digit) => digit.charCodeAt(0) % 16)
      .replace(/[\s\u200c-\u200f]/g, "")
      .replace(/[٫/]/g, ".")
      .replace(/[٬،]/g, ",")
      .replace("−", "-");
    if (latin === "") return 0;
    const wellFormed = /^[-+]?(([1-9]\d{0,2}(,\d{3}){1,5}|\d{1,18})(\.\d*)?|\.\d+)$/.test(latin);
    return wellFormed ? Number(latin.replaceAll(",", "")) : NaN;
  }

  function formatFor(size, digits) {
    const decimals = size ? Math.min(6, Math.max(0, digits - 1 - Math.floor(Math.log10(size)))) : 0;
    const options = { minimumFractionDigits: decimals, maximumFractionDigits: decimals, signDisplay: "negative" };
    return new Intl.NumberFormat(locale, options);
  }

  function fill(cell, value, format) {
    cell.dataset.value = value;
    cell.textContent = format.format(value);
  }

  function list(table, values, format) {
    const rows = values.map((value, i) => [sectors[i].textContent, value]).filter(([, value]) => value !== 0);
    rows.sort((a, b) => Math.abs(b[1]) - Math.abs(a[1]));
    const rest = rows.splice(rows.length > LISTED + 1 ? LISTED : rows.length);
    if (rest.length) rows.push([form.dataset.others, sum(rest.map(([, value]) => value))]);
    table.hidden = !rows.length;
    table.tBodies[0].replaceChildren();
    for (const [name, value] of rows) {
      const row = table.tBodies[0].insertRow();
      row.append(Object.assign(document.createElement("th"), { scope: "row", textContent: name }));
      fill(Object.assign(row.insertCell(), { className: "n" }), value, format);
    }
  }

  // An amount from a link is shown rounded, and counts in full until it is edited.
  function amountIn(input) {
    return input.value === input.dataset.shown ? Number(input.dataset.exact) : parse(input.value);
  }

  function chosen() {
    return [...demands.children].map((row) => ({
      row,
      sector: row.querySelector("select").selectedIndex,
      amount: amountIn(row.querySelector("input")),
    }));
  }

  // An element with other words for a fall shows those. Returns whether it does.
  function wordAs(node, change) {
    if (!node?.dataset.fall) return false;
    node.dataset.rise ??= node.textContent;
    node.textContent = change < 0 ? node.dataset.fall : node.dataset.rise;
    return change < 0;
  }

  function showLeading(cell, value) {
    const isWordedAsLoss = wordAs(cell.nextElementSibling, value);
    cell.dataset.value = value;
    cell.textContent = headline.format(isWordedAsLoss ? -value : value);
  }

  function show() {
    const demand = sectors.map(() => 0);
    for (const { sector, amount } of chosen()) demand[sector] += amount;
    for (const { row, sector, amount } of chosen()) {
      row.querySelector(".error").hidden = !Number.isNaN(amount);
      row.querySelector("input").setAttribute("aria-invalid", Number.isNaN(amount));
      const share = (Math.abs(demand[sector]) * worth) / sectors[sector].dataset.output;
      const warning = row.querySelector(".too-large");
      warning.hidden = !(share > OUT_OF_SCALE);
      warning.textContent = warning.hidden ? "" : form.dataset.tooLarge.replace("{share}", percent.format(share));
    }
    // No figures at all are better than figures that leave out an amount.
    const results = form.querySelector(".results");
    results.hidden = demand.some(Number.isNaN);
    if (results.hidden) return;
    const sizes = demand.map(Math.abs);
    const money = formatFor(sum(sizes), 3);
    const formatOf = (measure) => (measure === "employment" ? formatFor(effect(measure, "type1", sizes), 2) : money);
    for (const cell of form.querySelectorAll("[data-measure]")) {
      fill(cell, effect(cell.dataset.measure, cell.dataset.round, demand), formatOf(cell.dataset.measure));
    }
    for (const cell of form.querySelectorAll("[data-leading]")) showLeading(cell, effect(cell.dataset.leading, "type1", demand));
    for (const node of [heading, ...form.querySelectorAll("caption")]) wordAs(node, effect("output", "type1", demand));
    list(form.querySelector(".scenario"), demand, new Intl.NumberFormat(locale, { maximumSignificantDigits: 6 }));
    const parts = breakdowns(demand);
    for (const table of form.querySelectorAll("[data-breakdown]")) {
      list(table, parts[table.dataset.breakdown], formatFor(sum(sizes), 4));
    }
  }

  function update() {
    show();
    const plain = (amount) => amount.toLocaleString("en", { maximumSignificantDigits: 14, useGrouping: false });
    const state = chosen()
      .filter(({ amount }) => !Number.isNaN(amount))
      .map(({ sector, amount }) => [PREFIX + sectors[sector].value, plain(amount / perLinkUnit)]);
    history.replaceState(null, "", `?${new URLSearchParams(state)}#what-if`);
  }

  function addRow(sector, text) {
    const row = template.firstElementChild.cloneNode(true);
    row.querySelector("select").value = sector.value;
    row.querySelector("input").value = text;
    row.querySelector("button").addEventListener("click", () => {
      row.remove();
      form.querySelector(".add").focus();
      update();
    });
    demands.append(row);
    return row;
  }

  const available = sectors.filter((option) => !option.disabled);
  for (const [key, text] of new URLSearchParams(location.search)) {
    if (!key.startsWith(PREFIX)) continue;
    const sector = available.find((option) => PREFIX + option.value === key);
    const exact = parse(text) * perLinkUnit;
    if (!sector) form.querySelector(".unknown").hidden = false;
    else if (Number.isNaN(exact)) addRow(sector, text);
    else {
      const shown = typed.format(exact);
      Object.assign(addRow(sector, shown).querySelector("input").dataset, { shown, exact });
    }
  }
  if (!demands.children.length) {
    addRow(available.find((option) => option.value === form.dataset.exampleSector), typed.format(form.dataset.example));
  }

  form.querySelector(".add").addEventListener("click", () => {
    const used = chosen().map(({ sector }) => sectors[sector]);
    addRow(available.find((option) => !used.includes(option)) ?? available[0], "").querySelector("select").focus();
    update();
  });
  form.querySelector(".print").addEventListener("click", () => {
    document.documentElement.classList.add("scenario-note");
    window.print();
  });
  window.addEventListener("afterprint", () => document.documentElement.classList.remove("scenario-note"));
  form.addEventListener("input", update);
  form.addEventListener("submit", (event) => event.preventDefault());
  form.hidden = false;
  document.getElementById("what-if-fallback").hidden = true;
  show();
})();
