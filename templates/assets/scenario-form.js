// The scenario page's form: a row for each event, kept in the address and saved as the command's file.
// Amounts are shown in the reports' money. Events and the address hold the data files', which never moves.
"use strict";
(() => {
  const { province, nation, grouped, impossibility, run } = window.scenarioModel;
  const { settings, answerTo, say, plain, joined, textOf, phaseKey, phaseName, inOwnDigits, share } = window.scenarioWords;
  const { element, show } = window.scenarioView;
  const { attach, optionsFor, byId } = window.scenarioSearch;
  const { rules } = nation;
  const form = document.getElementById("scenario-form");
  const actions = document.getElementById("scenario-actions");
  const title = actions.querySelector("input");
  const questions = [...document.querySelectorAll(".questions a")];
  const SCALES = { money: settings.worth, jobs: 1, share: 0.01 }; // of what is typed
  const MARKS = { money: "", jobs: "jobs", share: "pct" }; // in the address
  const LARGEST = 1e15;
  const RELEASED_PREFIX = "demand.";
  let rows = [];

  // Persian, Arabic or Latin digits. A comma must group thousands, so that 1,5 is refused, not read as 15.
  function parse(text) {
    const latin = text
      .replace(/[۰-۹٠-٩]/g, (digit) => digit.charCodeAt(0) % 16)
      .replace(/[\s\u200c-\u200f]/g, "")
      .replace(/[٫/]/g, ".")
      .replace(/[٬،]/g, ",")
      .replace("−", "-");
    return /^[-+]?(([1-9]\d{0,2}(,\d{3})+|\d+)(\.\d*)?|\.\d+)$/.test(latin) ? Number(latin.replaceAll(",", "")) : NaN;
  }

  const written = (value, digits = 12) => value.toLocaleString("en", { maximumSignificantDigits: digits, useGrouping: false });
  const idOf = (target) => target?.id ?? target ?? "";

  // One row

  function addRow(event, before = null) {
    const box = form.querySelector("template").content.firstElementChild.cloneNode(true);
    const field = (name) => box.querySelector(`[name=${name}]`);
    const row = { box, field, target: byId(event.kind, event.targetId), buyers: event.buyerIds.map((id) => byId("cut", id)) };
    // An amount from a link is shown rounded, and counts in full until it is edited.
    row.exact = Math.abs(event.amount / SCALES[event.unit]);
    row.shown = Number.isNaN(row.exact) ? "" : inOwnDigits(written(row.exact, 7));
    const values = { ...event, way: event.amount < 0 ? "fall" : "rise", amount: row.shown, months: inOwnDigits(String(event.months)), phase: phaseName(event.phase) };
    for (const name of ["kind", "way", "amount", "unit", "timing", "months", "phase"]) field(name).value = values[name];
    field("unit").querySelector("[value=money]").textContent = settings.unit;

    attach(box.querySelector(".target"), {
      options: () => optionsFor(field("kind").value),
      label: () => row.target?.label ?? "",
      choose: (chosen) => {
        row.target = chosen;
        if (typeof chosen.target === "string") field("timing").value = rules.ONE_OFF_BASKETS.includes(chosen.id) ? "once" : "yearly";
        update();
      },
    });
    attach(box.querySelector(".buyers"), {
      options: () => optionsFor("cut"),
      label: () => "",
      choose: (chosen) => {
        row.buyers = [...row.buyers.filter((buyer) => buyer && buyer.id !== chosen.id), chosen];
        update();
      },
    });
    box.querySelector(".remove").addEventListener("click", () => {
      removeRow(row);
      form.querySelector(".add").focus();
      update();
    });
    box.querySelector(".basket button").addEventListener("click", () => openBasket(row));
    rows.splice(before ? rows.indexOf(before) : rows.length, 0, row);
    form.querySelector(".events").insertBefore(box, before?.box ?? null);
    return row;
  }

  function removeRow(row) {
    row.box.remove();
    rows = rows.filter((other) => other !== row);
  }

  // The items of a basket that is only an assumption, the largest first.
  function assumedItems({ target }) {
    if (!Object.hasOwn(nation.baskets, target?.target) || rules.TABLE_BASKETS.includes(target.id)) return [];
    const items = nation.baskets[target.id].map((part, at) => ({ part, product: nation.products[at] }));
    return items.filter(({ part }) => part).sort((a, b) => b.part - a.part);
  }

  function openBasket(row) {
    const event = eventOf(row);
    const added = assumedItems(row).map(({ part, product }) => addRow({ ...event, targetId: product.id, buyerIds: [], amount: event.amount * part }, row));
    removeRow(row);
    added[0].field("amount").focus();
    update();
  }

  // Shows only the fields and choices that the row's kind has.
  function arrange(row, number) {
    const { box, field } = row;
    const kind = field("kind").value;
    const units = rules.UNITS_OF_KIND[kind].filter((unit) => unit !== "jobs" || province.rates.employment);
    for (const option of field("unit").options) option.hidden = option.disabled = !units.includes(option.value);
    if (!units.includes(field("unit").value)) field("unit").value = units[0];
    row.target &&= byId(kind, row.target.id);
    const finder = box.querySelector(".target input");
    if (finder.getAttribute("aria-expanded") === "false") finder.value = row.target?.label ?? "";

    const items = assumedItems(row);
    const isShown = { way: kind !== "cut", timing: kind !== "cut" && kind !== "price", months: kind === "cut", buyers: kind === "cut", "chosen-buyers": kind === "cut", basket: items.length };
    for (const [name, shown] of Object.entries(isShown)) box.querySelector(`.${name}`).hidden = !shown;
    box.querySelector("legend").textContent = say("scenario.form.event", { number: inOwnDigits(String(number + 1)) });
    const parts = items.map(({ part, product }) => say("format.with_value", { name: textOf(product), value: share(part, 6) }));
    box.querySelector(".basket span").textContent = say("scenario.form.basket", { items: plain(joined(say("format.semicolon"), parts)) });
    const buyers = row.buyers.filter(Boolean).map((buyer) => {
      const button = Object.assign(element("button", "", `${buyer.label} ×`), { type: "button", ariaLabel: say("scenario.form.drop_buyer", { name: buyer.label }) });
      button.addEventListener("click", () => {
        row.buyers = row.buyers.filter((other) => other && other !== buyer);
        field("months").focus();
        update();
      });
      return button;
    });
    box.querySelector(".chosen-buyers").replaceChildren(say(buyers.length ? "scenario.form.some_buyers" : "scenario.form.all_buyers"), ...buyers);
  }

  function eventOf(row) {
    const value = (name) => row.field(name).value;
    const [kind, unit, phase] = [value("kind"), value("unit"), value("phase").trim()];
    const typed = value("amount") === row.shown ? row.exact : parse(value("amount"));
    const falls = kind === "cut" || value("way") === "fall" || typed < 0;
    return {
      kind,
      unit,
      target: row.target?.target,
      amount: (falls ? -1 : 1) * Math.abs(typed) * SCALES[unit],
      phase: phaseKey(phase) ?? phase,
      timing: kind === "cut" || kind === "price" ? "yearly" : value("timing"),
      months: kind === "cut" ? parse(value("months")) : 12,
      buyers: kind === "cut" ? row.buyers.map((buyer) => buyer?.target) : [],
    };
  }

  // Returns the key of the message that says what is wrong with the row by itself.
  function faultOf({ target, amount, unit, months, buyers }) {
    if (!target) return "no_target";
    if (buyers.includes(undefined)) return "unknown_buyer";
    if (!(Math.abs(amount / SCALES[unit]) <= LARGEST)) return "no_number";
    if (unit === "share" && amount < -1) return "beyond_all";
    return months > 0 && months <= 12 ? null : "months";
  }

  // The whole form

  function answer() {
    rows.forEach(arrange);
    const events = rows.map(eventOf);
    const groups = grouped(events.filter((event) => !faultOf(event)));
    const faults = events.map((event) => faultOf(event) ?? impossibility(event, groups.find((group) => group.includes(event))));
    rows.forEach(({ box }, at) => {
      const text = faults[at] ? say(`scenario.error.${faults[at]}`) : "";
      const error = box.querySelector(".error");
      if (error.textContent !== text) Object.assign(error, { hidden: !text, textContent: text });
    });
    // No figures at all are better than figures that leave out an event.
    const answers = faults.some(Boolean) ? [] : run(events).map(answerTo);
    show(answers);
    actions.hidden = !answers.length;
    const status = document.getElementById("scenario-status");
    status.textContent = answers.length ? answers.map(({ lead }) => plain(lead)).join(" ") : say("scenario.form.waiting");
    status.className = answers.length ? "spoken" : "";
    document.querySelector(".note-title").textContent = title.value.trim() || say("scenario.note.title", { place: settings.place });
    const query = String(queryOf(events));
    for (const link of questions) link.ariaCurrent = String(queryOf(eventsIn(link.search).map(withTargets))) === query ? "true" : null;
    return events;
  }

  function update() {
    const query = queryOf(answer());
    if (title.value.trim()) query.append("title", title.value.trim());
    history.replaceState(null, "", `?${query}${location.hash}`);
  }

  function load(events) {
    rows.forEach(removeRow);
    for (const event of events) addRow(event);
  }

  // The address, as reportgen/analysis/scenarios/address.py writes it

  function queryOf(events) {
    const texts = events.map((event) => {
      const { kind, amount, unit, timing, months, phase } = event;
      const size = Number.isNaN(amount) ? "" : written(unit === "share" ? 100 * amount : amount, 10);
      const buyers = event.buyers.map((buyer) => idOf(buyer) || "?");
      const fields = [kind, idOf(event.target), size + MARKS[unit], timing, kind === "cut" ? months : "", buyers.join(";"), phase];
      return ["event", fields.join("~").replace(/~+$/, "")];
    });
    return new URLSearchParams(texts);
  }

  function eventFrom(text) {
    const [kind, targetId = "", size = "", timing, months, buyers, ...phase] = text.split("~");
    const [, digits, mark = ""] = size.match(/^(.*?)(jobs|pct)?$/s);
    const unit = Object.keys(MARKS).find((name) => MARKS[name] === mark);
    const isSound = Object.hasOwn(rules.UNITS_OF_KIND, kind) && rules.UNITS_OF_KIND[kind].includes(unit) && (unit !== "jobs" || province.rates.employment);
    return {
      kind: Object.hasOwn(rules.UNITS_OF_KIND, kind) ? kind : "output",
      targetId,
      // An amount whose meaning is in doubt is left empty, and asked for.
      amount: isSound && digits ? Number(digits) / (unit === "share" ? 100 : 1) : NaN,
      unit,
      timing: timing === "once" ? timing : "yearly",
      months: months || 12,
      buyerIds: buyers ? buyers.split(";") : [],
      phase: phase.join("~"),
    };
  }

  function withTargets(event) {
    return { ...event, target: byId(event.kind, event.targetId)?.target, buyers: event.buyerIds.map((id) => byId("cut", id)?.target) };
  }

  // Links to the explorer, as earlier releases wrote them, open here too.
  function eventsIn(search) {
    return [...new URLSearchParams(search)].flatMap(([key, text]) => {
      if (key.startsWith(RELEASED_PREFIX)) return [eventFrom(`demand~${key.slice(RELEASED_PREFIX.length)}~${parse(text) * settings.linkWorth}~once`)];
      return key === "event" ? [eventFrom(text)] : [];
    });
  }

  // The file that `reportgen impact` reads

  function fileOf(events) {
    const quoted = (text) => (/[",;|\n؛،]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
    // A spreadsheet would run text that starts like a formula.
    const words = (text) => quoted(/^[-+=@]/.test(text) ? `'${text}` : text);
    const lines = events.map(({ phase, kind, target, amount, unit, timing, months, buyers }) => [
      words(phaseName(phase)),
      kind,
      words(idOf(target)),
      written(amount / SCALES[unit], 10) + { money: "", jobs: " jobs", share: "%" }[unit],
      timing,
      kind === "cut" ? months : "",
      words(buyers.map(idOf).join("; ")),
      typeof target === "string" ? "" : words(textOf(target)),
    ]);
    const headings = ["phase", "kind", "sector", quoted(settings.amountHeading), "timing", "months", "buyers", "name"];
    const heading = title.value.trim() ? [[words(title.value.trim()), ...headings.slice(1).map(() => "")]] : [];
    return `\ufeff${[...heading, headings, ...lines].map((cells) => cells.join(",")).join("\r\n")}\r\n`;
  }

  function save() {
    const href = URL.createObjectURL(new Blob([fileOf(rows.map(eventOf))], { type: "text/csv" }));
    Object.assign(document.createElement("a"), { href, download: `scenario-${settings.slug}.csv` }).click();
  }

  for (const link of questions) {
    link.addEventListener("click", (event) => {
      if (event.ctrlKey || event.metaKey || event.shiftKey) return;
      event.preventDefault();
      title.value = "";
      load(eventsIn(link.search));
      update();
      document.getElementById("events").scrollIntoView();
    });
  }
  form.querySelector(".add").addEventListener("click", () => {
    const { phase = "", timing = "yearly" } = rows.length ? eventOf(rows.at(-1)) : {};
    addRow({ ...eventFrom("output"), phase, timing }).field("kind").focus();
    update();
  });
  form.addEventListener("input", update);
  form.addEventListener("submit", (event) => event.preventDefault());
  title.addEventListener("input", update);
  actions.querySelector(".print").addEventListener("click", () => window.print());
  actions.querySelector(".save").addEventListener("click", save);

  const linked = eventsIn(location.search);
  title.value = new URLSearchParams(location.search).get("title") ?? "";
  load(linked.length ? linked : eventsIn(questions[0].search));
  form.hidden = false;
  answer();
  if (linked.length && !location.hash) document.getElementById("events").scrollIntoView();
})();
