// Words an outcome of scenario-model.js. Each part repeats the module of reportgen/render/scenarios that its
// heading names. Prose is a list of [text, is bold], so that a user's words never become markup.
"use strict";
window.scenarioWords = (() => {
  const settings = JSON.parse(document.getElementById("scenario-settings").textContent);
  const { province, nation } = window.scenarioModel;
  const { rules } = nation;
  const { messages, place, unit } = settings;
  const language = document.documentElement.lang;
  const isPersian = language === "fa";
  const [DIRECT, WITH_SUPPLIERS, WITH_WAGES] = [0, 1, 2];

  // language/voice.py

  const asProse = (value) => (Array.isArray(value) ? value : [[String(value), false]]);
  const plain = (text) => asProse(text).map(([words]) => words).join("");

  function prose(key, values = {}) {
    return messages[key].split("**").flatMap((stretch, at) =>
      stretch.split(/\{(\w+)\}/).flatMap((part, order) => asProse(order % 2 ? values[part] : part).map(([words, bold]) => [words, bold || at % 2 === 1])),
    );
  }

  const say = (key, values) => plain(prose(key, values));
  const joined = (separator, parts) => parts.flatMap((part, at) => [...(at ? asProse(separator) : []), ...asProse(part)]);
  const sentences = (...parts) => joined(" ", parts.filter((part) => part && plain(part)));
  const listed = (items) => (items.length < 2 ? joined("", items) : prose("format.list", { first: joined(say("format.comma"), items.slice(0, -1)), last: items.at(-1) }));
  // Words of the other language would carry what follows them the wrong way.
  const marked = (text) => (/[\u0621-\u064a\u067e-\u06d3]/.test(text) === isPersian ? text : text + (isPersian ? "\u200f" : "\u200e"));
  const textOf = ({ name }) => name[language];
  const nameOf = (sector) => prose("format.name", { name: marked(textOf(sector)) });

  // figures.py

  const [IN_PROSE, IN_TABLES, AS_GIVEN] = [2, 3, 6];
  const MOST_DECIMALS = 4;
  const HALFWAY = 1 + 3e-7;
  const PERSIAN = { ".": "٫", ",": "٬", ...[..."۰۱۲۳۴۵۶۷۸۹"] };
  const inOwnDigits = (text) => (isPersian ? text.replace(/[\d.,]/g, (sign) => PERSIAN[sign]) : text);

  function number(value, digits = IN_PROSE) {
    const size = Number(Math.abs(value * HALFWAY).toPrecision(digits));
    const decimals = size ? Math.min(Math.max(digits - 1 - Math.floor(Math.log10(size)), 0), MOST_DECIMALS) : 0;
    let text = size < 1e21 ? size.toFixed(decimals) : BigInt(size).toString();
    if (digits === AS_GIVEN || !Number(text)) text = text.replace(/(\.\d*?)0*$/, "$1").replace(/\.$/, "");
    const sign = value < 0 && Number(text) ? `${isPersian ? "\u200e" : ""}−` : "";
    return sign + inOwnDigits(text.replace(/^\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ",")));
  }

  const isMoney = (measure) => rules.MONEY.includes(measure);
  const figure = (measure, value, digits) => number(isMoney(measure) ? value / settings.worth : value, digits);
  const money = (value) => `${figure("output", Math.abs(value))} ${unit}`;
  const share = (value, digits) => say("format.share", { value: number(100 * Math.abs(value), digits) });
  const percent = (value) => say("scenario.percent", { value: number(100 * value) });

  function span(measure, first, second) {
    const [low, high] = [first, second].sort((a, b) => Math.abs(a) - Math.abs(b)).map((end) => figure(measure, end));
    return low === high ? low : say(Math.min(first, second) < 0 ? "scenario.from_to" : "format.range", { low, high });
  }

  // events.py

  const MOST_EVENTS_LISTED = 6;
  const direction = (change) => (change < 0 ? "fall" : "rise");
  const basketName = (basket) => messages[`scenario.basket.${basket}`] ?? basket;
  const phaseKey = (phase) => (Object.hasOwn(settings.phases, phase.toLowerCase()) ? settings.phases[phase.toLowerCase()] : null);
  const phaseName = (phase) => (phaseKey(phase) ? say(`scenario.phase.${phaseKey(phase)}`) : phase);

  function headingOf({ events: [{ kind, timing, phase }] }) {
    const key = kind === "price" ? kind : timing;
    return phase ? say(`scenario.phase_heading.${key}`, { phase: marked(phaseName(phase)) }) : say(`scenario.heading.${key}`);
  }

  function eventText(event) {
    const { kind, target } = event;
    const [way, size] = [direction(event.amount), Math.abs(event.amount)];
    const amount = {
      money: `${figure("output", size, AS_GIVEN)} ${unit}`,
      jobs: say("scenario.jobs_given", { number: number(size, AS_GIVEN) }),
      share: share(size, AS_GIVEN),
    }[event.unit];
    if (typeof target === "string") return prose(`scenario.event.${kind === "price" ? target : "basket"}.${way}`, { amount, basket: basketName(target) });
    if (kind !== "cut") return prose(`scenario.event.${kind}.${way}`, { amount, sector: nameOf(target) });
    const buyers = event.buyers.length ? listed(event.buyers.map(nameOf)) : say("scenario.all_buyers");
    const key = event.months < 12 ? "scenario.event.cut" : "scenario.event.cut_all_year";
    return prose(key, { amount, sector: nameOf(target), buyers, months: number(event.months, AS_GIVEN) });
  }

  function eventsText(events) {
    const texts = events.map(eventText);
    if (texts.length > MOST_EVENTS_LISTED) {
      const leftOut = texts.splice(MOST_EVENTS_LISTED - 1).length;
      texts.push(prose("scenario.event.more", { number: number(leftOut, AS_GIVEN) }));
    }
    return prose("scenario.asked", { events: joined(say("format.semicolon"), texts) });
  }

  // setting.py

  const [NAMED, BARS] = [3, 7];
  const NEGLIGIBLE = 1e-6;

  function largest(values, count) {
    const sizes = values.map(Math.abs);
    const least = NEGLIGIBLE * Math.max(...sizes);
    return [...sizes.keys()].sort((a, b) => sizes[b] - sizes[a]).slice(0, count).filter((at) => sizes[at] > least);
  }

  function activities(rankedBy, shares) {
    return listed(largest(rankedBy, NAMED).map((at) => prose("format.with_value", { name: nameOf(nation.products[at]), value: share(shares[at]) })));
  }

  function measureLabel(measure, timing) {
    if (measure === "employment") return say(`scenario.row.employment.${timing}`);
    if (isMoney(measure)) return say(`effect.${measure}`);
    const [name, value] = settings.accounts[measure];
    return say("format.with_value", { name, value });
  }

  function mapPanel(heading, byProvince, written) {
    const ranked = [...byProvince].sort((a, b) => Math.abs(b[1]) - Math.abs(a[1]));
    const places = ranked.map(([one, value]) => ({ code: one.code, label: textOf(one), value, text: written(value) }));
    return places.some(({ value }) => value) && { heading, places };
  }

  // quantities.py

  const NOTABLY_EXPOSED = 0.2;
  const FIRST_ROWS = ["value_added", "employment", "income", "output", "imports_provinces", "imports_abroad"];

  function quantityWords(outcome) {
    const { effects, most, ranges, isCut, exposed, valueAdded, byProvince } = outcome;
    const { measures } = effects;
    const { gdp } = province;
    const timing = isCut ? "once" : outcome.events[0].timing;
    const bounds = (measure) => [effects, most ?? effects].map((bound) => bound.measures[measure][WITH_SUPPLIERS]);
    const hasJobs = "employment" in measures;
    const isExposed = exposed.some(Boolean);

    function lead() {
      const [change, worst] = bounds("value_added");
      if (isCut) {
        const [sign, key] = Math.max(change, worst) <= 0 ? [-1, "cut"] : [1, "mixed_cut"];
        const scaledSpan = (name, measure, scale) => span(name, ...bounds(measure).map((end) => sign * scale * end));
        const sum = `${scaledSpan("value_added", "value_added", 1)} ${unit}`;
        const ofGdp = say("format.share", { value: scaledSpan("share", "value_added", 100 / gdp) });
        const jobs = hasJobs && prose(`scenario.jobs.${key}`, { jobs: scaledSpan("employment", "employment", 1) });
        return sentences(prose(`scenario.lead.${key}`, { place, sum, share: ofGdp }), jobs);
      }
      if (!change) return prose("scenario.lead.none", { place });
      const jobs = hasJobs && bounds("employment")[0];
      return sentences(
        prose(`scenario.lead.${direction(change)}.${timing}`, { place, sum: money(change), share: share(change / gdp) }),
        hasJobs && prose(`scenario.jobs.${direction(jobs)}.${timing}`, { jobs: number(Math.abs(jobs)) }),
      );
    }

    function stat([name, measure, size]) {
      const value = measures[measure][WITH_SUPPLIERS];
      const ends = isCut ? bounds(measure) : ranges[measure];
      const way = direction(isCut ? ends[1] : value);
      const scale = way === "fall" ? -size : size;
      const label = say(`scenario.stat.${name}.${way}.${timing}`, { unit });
      const range = span(name, scale * ends[0], scale * ends[1]);
      if (isCut) return { value: range, label, interval: say("scenario.stat.bounds") };
      return { value: figure(name, scale * value), label, interval: say("scenario.stat.range", { range }) };
    }

    function* details() {
      if (isExposed) {
        const lost = most.output[WITH_SUPPLIERS].map((change, i) => (change ? change / province.output[i] : 0));
        // Those that the shortage itself stops, and not their suppliers.
        const isStopped = (i) => most.output[DIRECT][i] < effects.output[DIRECT][i];
        const notable = NOTABLY_EXPOSED * Math.min(...lost.map((loss, i) => (isStopped(i) ? loss : 0)));
        const named = activities(exposed.map((loss, i) => (isStopped(i) && lost[i] <= notable ? loss : 0)), lost);
        const worst = bounds("value_added")[1];
        if (named.length && !isCut && worst < 0) yield prose("scenario.detail.if_not_replaced", { sum: money(worst), share: share(worst / gdp) });
        if (named.length) yield prose("scenario.detail.exposed", { activities: named });
      }
      const sums = byProvince.map(([, value]) => value);
      const elsewhere = sums.reduce((total, value) => total + value, 0);
      if (isCut || !elsewhere) return;
      const provinces = listed(largest(sums, NAMED).map((at) => textOf(byProvince[at][0])));
      yield prose(`scenario.detail.elsewhere.${direction(elsewhere)}`, { sum: money(elsewhere), provinces });
    }

    function panels() {
      const worst = valueAdded.map((value, i) => value + exposed[i]);
      const bars = largest(valueAdded.map((value, i) => Math.max(Math.abs(value), Math.abs(worst[i]))), BARS).map((at) => ({
        label: textOf(nation.products[at]),
        value: valueAdded[at],
        most: worst[at],
        text: span("value_added", valueAdded[at], worst[at]),
      }));
      return [
        bars.length && { heading: say(`scenario.panel.${isExposed ? "bounds" : "activities"}`, { unit }), bars },
        mapPanel(say(`scenario.panel.${isCut ? "least_elsewhere" : "elsewhere"}`, { unit }), byProvince, (value) => figure("value_added", value)),
      ];
    }

    function table() {
      const names = [...FIRST_ROWS.filter((name) => name in measures), ...Object.keys(measures).filter((name) => name !== "employment" && !isMoney(name))];
      const hasInduced = Object.values(measures).some((stages) => stages[WITH_WAGES] !== stages[WITH_SUPPLIERS]);
      const columns = isCut ? ["least", "most"] : ["direct", "indirect", "in_all", "range", ...(hasInduced ? ["with_wages"] : [])];
      const cell = (name, column) => {
        if (column === "range") return span(name, ...ranges[name]);
        const [direct, inAll, withWages] = measures[name];
        return figure(name, { direct, indirect: inAll - direct, with_wages: withWages, most: bounds(name)[1] }[column] ?? inAll, IN_TABLES);
      };
      const headings = ["measure", ...columns].map((column) => say(`scenario.column.${column}`, { unit }));
      return [headings, ...names.map((name) => [measureLabel(name, timing), ...columns.map((column) => cell(name, column))])];
    }

    const shown = [["value_added", "value_added", 1], ["share", "value_added", 100 / gdp], ...(hasJobs ? [["employment", "employment", 1]] : [])];
    return { lead: lead(), stats: shown.map(stat), details: sentences(...details()), panels: panels(), table: table() };
  }

  // prices.py

  function priceWords({ events, prices, costs, meanCost, bill, billRange, costOfLiving, byDecile, byProvince }) {
    const shares = [["living", costOfLiving], ["costs", meanCost]].filter(([, change]) => change !== null);
    const range = span("bill", ...billRange.map((end) => (bill < 0 ? -end : end)));
    const hit = activities(costs.map((cost, i) => cost * province.output[i]), costs);
    const following = prices.map((change, i) => (events.some(({ target }) => target.activities?.includes(i)) ? 0 : change));
    const bars = largest(following, BARS).map((at) => ({ label: textOf(nation.products[at]), value: following[at], most: following[at], text: percent(following[at]) }));
    return {
      lead: sentences(...shares.map(([name, change]) => prose(`scenario.lead.${name}.${direction(change)}`, { place, share: share(change) }))),
      stats: [
        ...shares.map(([name, change]) => ({ value: number(100 * Math.abs(change)), label: say(`scenario.stat.${name}.${direction(change)}`), interval: "" })),
        { value: figure("bill", Math.abs(bill)), label: say(`scenario.stat.bill.${direction(bill)}`, { unit }), interval: say("scenario.stat.range", { range }) },
      ],
      details: sentences(
        prose(`scenario.detail.bill.${direction(bill)}`, { sum: money(bill), share: share(bill / province.gdp), place }),
        hit.length && prose("scenario.detail.costs", { activities: hit }),
        byDecile && prose("scenario.detail.deciles", { poorest: share(byDecile[0]), richest: share(byDecile.at(-1)) }),
      ),
      panels: [bars.length && { heading: say("scenario.panel.prices"), bars }, mapPanel(say("scenario.panel.bills"), byProvince, percent)],
      table: !byDecile ? [] : [
        [say("scenario.column.decile"), ...byDecile.map((_, at) => number(at + 1, AS_GIVEN))],
        [say("scenario.row.living"), ...byDecile.map(percent)],
      ],
    };
  }

  // answers.py

  function assumptions({ kind, target, amount }) {
    if (kind === "price") {
      const lags = target.activities?.some((i) => nation.prices.lagging.includes(i));
      return ["price", target === "foreign" && nation.inIran && "dollar", lags && "energy"];
    }
    if (kind === "spending") return ["spending", typeof target === "string" && !rules.TABLE_BASKETS.includes(target) && "assumed_basket"];
    if (kind === "output") return [amount < 0 ? "output_fall" : "output"];
    return [kind === "cut" ? "cut" : "demand"];
  }

  function answerTo(outcome) {
    const words = outcome.prices ? priceWords(outcome) : quantityWords(outcome);
    const critical = { share: share(rules.CRITICAL_SHARE, AS_GIVEN), network_share: share(rules.CRITICAL_NETWORK_SHARE, AS_GIVEN) };
    const warnings = outcome.cautions.map((one) => say(`scenario.caution.${one.code}`, { sector: one.sector && nameOf(one.sector), share: share(one.share ?? 0), place }));
    return {
      ...words,
      heading: headingOf(outcome),
      asked: eventsText(outcome.events),
      panels: words.panels.filter(Boolean),
      warnings: [...new Set(warnings)],
      assumes: [...new Set(outcome.events.flatMap(assumptions).filter(Boolean))].map((key) => say(`scenario.assumes.${key}`, critical)).join(" "),
    };
  }

  return { settings, answerTo, prose, plain, say, joined, textOf, basketName, phaseKey, phaseName, inOwnDigits, share };
})();
