// Runs a scenario's events on the page's province. Each part repeats the module of reportgen/analysis/scenarios
// that its heading names, where the method is explained. Vectors follow the national table's activities.
"use strict";
window.scenarioModel = (() => {
  // Arrays

  function unpacked(value) {
    if (value === null || typeof value !== "object") return value;
    if (Array.isArray(value)) return value.map(unpacked);
    if (typeof value.packed !== "string") return mapValues(value, unpacked);
    const numbers = new Float32Array(Uint8Array.from(atob(value.packed), (letter) => letter.charCodeAt(0)).buffer);
    const width = numbers.length / value.rows;
    return Array.from({ length: value.rows }, (_, row) => Array.from(numbers.subarray(row * width, (row + 1) * width)));
  }

  function mapValues(object, change) {
    return Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value, key)]));
  }

  function dot(first, second) {
    let total = 0;
    for (let i = 0; i < first.length; i++) total += first[i] * second[i];
    return total;
  }

  const province = unpacked(window.scenarioProvince);
  const nation = unpacked(window.scenarioNation);
  const { rules } = nation;
  const { output, inputs, rates } = province;
  const each = (value) => output.map((_, i) => value(i));
  const zeros = () => each(() => 0);
  const sum = (vector) => vector.reduce((total, value) => total + value, 0);
  const sizeOf = (vector) => sum(vector.map(Math.abs));
  const plus = (first, second) => first.map((value, i) => value + second[i]);
  const times = (matrix, vector) => matrix.map((row) => dot(row, vector));
  const transposed = (matrix) => matrix[0].map((_, column) => matrix.map((row) => row[column]));
  const divide = (top, bottom) => (bottom ? top / bottom : 0);
  const holds = (...sectors) => each((i) => Number(sectors.some((sector) => sector.activities.includes(i))));
  const isProduct = (target) => typeof target !== "string";
  const allInputs = inputs.local.map((row, i) => row.map((local, j) => local + inputs.provinces[i][j] + inputs.abroad[i][j]));
  const [DIRECT, WITH_SUPPLIERS, WITH_WAGES] = [0, 1, 2];

  // core/mixed_model.py

  const PRECISION = 1e-12;
  const MOST_ROUNDS = 20000;

  function settle(inputsFor, demand, given, ceilings) {
    let change = zeros();
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const needed = inputsFor(change);
      const following = each((i) => (Number.isNaN(given[i]) ? Math.min(needed[i] + demand[i], ceilings[i]) : given[i]));
      const moved = Math.max(...each((i) => Math.abs(following[i] - change[i])));
      change = following;
      if (moved <= PRECISION * Math.max(...change.map(Math.abs))) break;
    }
    return change;
  }

  // impulse.py and core/shortages.py

  function weightsWithin(inside, ...preferences) {
    const preferred = [...preferences, inside].find((weights) => dot(weights, inside) > 0);
    const total = dot(preferred, inside);
    return each((i) => (preferred[i] * inside[i]) / total);
  }

  function asMoney({ kind, target, amount, unit }) {
    const inside = holds(target);
    const base = { exports: province.exports, demand: province.finalSales }[kind] ?? output;
    if (unit === "share") return each((i) => amount * base[i] * inside[i]);
    const weights = weightsWithin(inside, base, output, nation.output);
    const perUnit = unit === "jobs" ? dot(rates.employment, weights) : 1;
    return weights.map((weight) => amount * divide(weight, perUnit));
  }

  function spendingOf({ target, amount }) {
    const weights = isProduct(target) ? weightsWithin(holds(target), province.finalUse, nation.output) : nation.baskets[target];
    const shares = rules.TABLE_BASKETS.includes(target) ? province.finalShares : province.sharesOnTheSpot;
    return mapValues(shares, (share) => each((i) => amount * weights[i] * share[i]));
  }

  function givenOutput(events) {
    const given = each(() => NaN);
    for (const event of events.filter(({ kind }) => kind === "output")) {
      const amounts = asMoney(event);
      for (const i of event.target.activities) given[i] = (given[i] || 0) + amounts[i];
    }
    return given;
  }

  function impulses(events) {
    const plain = { demand: zeros(), provinces: zeros(), abroad: zeros(), given: givenOutput(events), forced: zeros() };
    for (const event of events) {
      if (event.kind === "demand" || event.kind === "exports") plain.demand = plus(plain.demand, asMoney(event));
      if (event.kind !== "spending") continue;
      const spent = spendingOf(event);
      plain.demand = plus(plain.demand, spent.local);
      plain.provinces = plus(plain.provinces, spent.provinces);
      plain.abroad = plus(plain.abroad, spent.abroad);
    }
    const cuts = events.filter(({ kind }) => kind === "cut");
    return cuts.length || plain.given.some((change) => change < 0) ? withShortages(plain, cuts) : [plain];
  }

  function cutShares(cuts) {
    const [ofProducers, ofFinalUsers] = [each(zeros), zeros()];
    for (const { target, amount, months, buyers } of cuts) {
      const share = (-amount * months) / 12;
      const isCut = buyers.length ? holds(...buyers) : each(() => 1);
      for (const i of target.activities) {
        ofProducers[i] = each((j) => Math.min(ofProducers[i][j] + share * isCut[j], 1));
        if (!buyers.length) ofFinalUsers[i] = Math.min(ofFinalUsers[i] + share, 1);
      }
    }
    return [ofProducers, ofFinalUsers];
  }

  function withShortages(plain, cuts) {
    const { isNetwork, canBeStopped, finalShares, finalUse } = province;
    const [cut, cutFinal] = cutShares(cuts);
    const withheld = each((i) => {
      const fromProducers = sum(each((j) => cut[i][j] * inputs.local[i][j] * output[j]));
      return Math.min(fromProducers + cutFinal[i] * finalShares.local[i] * finalUse[i], output[i]);
    });
    const fall = each((i) => Math.max(-divide(plain.given[i] || 0, output[i]), 0));
    const shortage = (i, j) => Math.min(cut[i][j] + fall[i] * divide(inputs.local[i][j], allInputs[i][j]), 1);
    const clipped = (share) => Math.min(Math.max(share, 0), 1);
    const asBuyer = (j, loss) => each((i) => (i === j ? 0 : canBeStopped[j] * loss(i)));
    const leastLoss = (j, short) => clipped(sum(asBuyer(j, (i) => isNetwork[i] * allInputs[i][j] * short(i, j))));
    const critical = (i) => (isNetwork[i] ? rules.CRITICAL_NETWORK_SHARE : rules.CRITICAL_SHARE);
    const mostLoss = (j) => Math.max(...asBuyer(j, (i) => shortage(i, j) * clipped(allInputs[i][j] / critical(i)) ** 2), leastLoss(j, shortage));
    const forced = (loss) => each((j) => Math.max(withheld[j], output[j] * loss(j)));

    const [fromProvinces, fromAbroad] = [times(inputs.provinces, output), times(inputs.abroad, output)];
    const replaced = each((i) => withheld[i] * (1 - isNetwork[i]));
    const abroad = each((i) => replaced[i] * divide(fromAbroad[i], fromProvinces[i] + fromAbroad[i]));
    const least = {
      ...plain,
      provinces: each((i) => plain.provinces[i] + replaced[i] - abroad[i]),
      abroad: plus(plain.abroad, abroad),
      forced: forced((j) => leastLoss(j, (i) => cut[i][j])),
    };
    return [least, { ...plain, forced: forced(mostLoss) }];
  }

  // Returns the key of the message that says why the event cannot happen beside the others of its outcome.
  function impossibility(event, others) {
    const { kind, target, amount, unit } = event;
    if (kind === "price") {
      const earlier = others.slice(0, others.indexOf(event)).map((other) => other.target);
      const repeats = isProduct(target) ? dot(holds(target), holds(...earlier.filter(isProduct))) : earlier.includes(target);
      return repeats ? "repeated_price" : null;
    }
    if (kind === "spending" || kind === "cut") return null;
    const inside = holds(target);
    if (amount && !(dot(output, inside) > 0)) {
      if (kind !== "output") return "not_made";
      if (unit === "share" || amount < 0) return "new_plant";
    }
    if (unit === "jobs" && !(rates.employment && dot(rates.employment, inside))) return "no_jobs";
    if (kind !== "output" || amount >= 0) return null;
    const given = givenOutput(others);
    return target.activities.some((i) => given[i] < -output[i] * (1 + 1e-9)) ? "more_than_all" : null;
  }

  // effects.py and sector_demand.py

  function spentFromWages(change) {
    const wages = province.householdSpending ? dot(rates.income, change) : 0;
    return each((i) => (wages ? wages * province.householdSpending[i] : 0));
  }

  function followed(impulse, ofSectors) {
    const withSuppliers = (change) => times(inputs.local, change);
    const withWages = (change) => plus(withSuppliers(change), spentFromWages(change).map((spent, i) => spent * province.finalShares.local[i]));
    const stages = [zeros, withSuppliers, withWages].map((inputsFor, stage) => {
      const made = ofSectors.output[stage];
      const ceilings = each((i) => (impulse.forced[i] > 0 ? -impulse.forced[i] - made[i] : Infinity));
      return settle(inputsFor, impulse.demand, each((i) => impulse.given[i] - made[i]), ceilings);
    });
    const bought = (origin, change, stage) => {
      const byHouseholds = stage === WITH_WAGES ? spentFromWages(change) : zeros();
      return times(inputs[origin], change).map((value, i) => value + impulse[origin][i] + byHouseholds[i] * province.finalShares[origin][i]);
    };
    const [provinces, abroad] = ["provinces", "abroad"].map((origin) => stages.map((change, stage) => bought(origin, change, stage)));
    const measures = {
      ...mapValues(rates, (rate) => times(stages, rate)),
      imports: plus(provinces.map(sum), abroad.map(sum)),
      imports_provinces: provinces.map(sum),
      imports_abroad: plus(abroad.map(sum), times(stages, province.unlistedImports)),
    };
    return {
      output: stages.map((change, stage) => plus(change, ofSectors.output[stage])),
      measures: mapValues(measures, (values, name) => plus(values, ofSectors.measures[name])),
      fromProvinces: plus(provinces[WITH_SUPPLIERS], times(inputs.provinces, ofSectors.output[WITH_SUPPLIERS])),
    };
  }

  function isSectorDemand({ kind, target }) {
    const isWanted = (i) => target.activities.includes(i);
    return kind === "demand" && province.sectors.every(({ activities }) => activities.every(isWanted) || !activities.some(isWanted));
  }

  function sectorEffects(events) {
    const { sectors, bySector } = province;
    const summed = (values) => sectors.map(({ activities }) => sum(activities.map((i) => values[i])));
    const [demand, sizes] = [summed(events.map(asMoney).reduce(plus, zeros())), summed(output)];
    const byActivity = (values) => {
      const spread = zeros();
      sectors.forEach(({ activities }, at) => activities.forEach((i) => (spread[i] = values[at] * divide(output[i], sizes[at]))));
      return spread;
    };
    return {
      output: [demand, times(bySector.leontief, demand), times(bySector.closed, demand)].map(byActivity),
      measures: mapValues(bySector.effects, (stages) => times(stages, demand)),
    };
  }

  // ranges.py

  function around(value, gross, error) {
    const signed = value < 0 ? -gross : gross;
    return [-1, 1].map((way) => value + signed * (Math.exp(way * Math.min(error, rules.WIDEST)) - 1)).sort((a, b) => a - b);
  }

  function rangesOf({ measures }, firstRound) {
    const { doubts } = province;
    const direct = mapValues(measures, (stages) => Math.abs(stages[DIRECT]));
    const indirect = mapValues(measures, (stages) => Math.abs(stages[WITH_SUPPLIERS] - stages[DIRECT]));
    const gross = mapValues(direct, (value, name) => value + indirect[name]);
    const leaking = Math.max(direct.output - gross.value_added, 0);
    const moved = Math.hypot(doubts.local_share * indirect.value_added, doubts.recipe * leaking);
    const ownError = (name) => {
      if (name === "value_added" || name === "income") return divide(moved, gross.value_added);
      if (["imports", "imports_provinces", "imports_abroad"].includes(name)) return divide(moved, gross.imports);
      const ofSuppliers = Math.hypot(doubts.local_share, doubts.recipe) * divide(indirect[name], gross[name]);
      return Math.hypot(ofSuppliers, name === "employment" ? doubts.jobs : 0);
    };
    return mapValues(measures, (stages, name) => around(stages[WITH_SUPPLIERS], gross[name], Math.hypot(ownError(name), firstRound)));
  }

  function firstRoundError(events, effects) {
    const { doubts, lineOf } = province;
    const errors = events.map((event) => {
      if (event.kind === "spending") return doubts.basket_share * sizeOf(spendingOf(event).local);
      if (event.unit !== "share" || event.kind === "cut") return 0;
      const { activities } = event.target;
      const line = lineOf[activities[0]];
      const isPart = activities.every((i) => lineOf[i] === line) && lineOf.filter((one) => one === line).length > activities.length;
      return dot(doubts.line_sizes.map((size) => Math.hypot(size, rules.SINCE_THE_ACCOUNTS, isPart ? rules.PART_OF_A_LINE : 0)), asMoney(event).map(Math.abs));
    });
    return divide(Math.hypot(...errors), sizeOf(effects.output[DIRECT]));
  }

  // cautions.py

  function* eventCautions(events) {
    for (const event of events) {
      const { kind, target: sector, amount, unit } = event;
      if (kind === "price" && Math.abs(amount) > rules.STEEP_PRICE) yield { code: "steep_price" };
      if (kind === "cut" && -amount > rules.DEEP_CUT) yield { code: "deep_cut" };
      if (!["demand", "exports", "output"].includes(kind) || !amount) continue;
      const today = dot(output, holds(sector));
      const share = divide(sum(asMoney(event)), today);
      if (!(today > 0)) yield { code: "new_activity", sector };
      else if (share > rules.OUT_OF_SCALE || (share < -rules.OUT_OF_SCALE && unit !== "share" && kind !== "output")) {
        const isPlant = kind === "output" && share <= rules.LARGEST_LIKELY_PLANT;
        yield { code: isPlant ? "large_plant" : "out_of_scale", sector, share: Math.abs(share) };
      }
      if (kind === "output" && unit !== "share" && sector.activities.length >= rules.BROAD_SECTOR) yield { code: "broad_sector", sector };
    }
  }

  function* effectCautions(events, change) {
    const named = holds(...events.filter(({ kind }) => kind !== "spending").map(({ target }) => target));
    const notable = rules.NOTABLE_SUPPLIER * sizeOf(change);
    const strain = each((i) => (Math.abs(change[i]) >= notable && !named[i] ? divide(change[i], output[i]) : 0));
    const share = Math.max(...strain);
    if (share > rules.OUT_OF_SCALE) yield { code: "strained_supplier", sector: nation.products[strain.indexOf(share)], share };
    const earned = each((i) => Math.abs(change[i] * rates.value_added[i]));
    if (dot(earned, province.isExtraction) > rules.MOSTLY * sum(earned)) yield { code: "rent" };
  }

  // run.py

  function quantityOutcome(events) {
    const ofSectors = sectorEffects(events.filter(isSectorDemand));
    const [effects, most] = impulses(events.filter((event) => !isSectorDemand(event))).map((one) => followed(one, ofSectors));
    const change = effects.output[WITH_SUPPLIERS];
    const { places = [], gains } = province.elsewhere ?? {};
    return {
      events,
      effects,
      most,
      isCut: events.some(({ kind }) => kind === "cut"),
      ranges: rangesOf(effects, firstRoundError(events, effects)),
      valueAdded: each((i) => rates.value_added[i] * change[i]),
      exposed: each((i) => rates.value_added[i] * ((most ?? effects).output[WITH_SUPPLIERS][i] - change[i])),
      cautions: [...eventCautions(events), ...effectCautions(events, change)],
      byProvince: places.map((slug, at) => [nation.places.find((place) => place.slug === slug), dot(gains[at], effects.fromProvinces)]),
    };
  }

  // prices.py and core/prices.py

  function priceOutcome(events) {
    const table = nation.prices;
    const set = each(() => NaN);
    for (const { target, amount } of events) for (const i of target.activities ?? []) set[i] = amount;
    const [foreign, wages] = ["foreign", "wages"].map((name) => events.find(({ target }) => target === name)?.amount ?? 0);
    const firstRound = each((i) => foreign * table.foreignInputs[i] + wages * (table.wageRates?.[i] ?? 0));
    const recipes = transposed(table.homeInputs);
    const prices = settle((changes) => times(recipes, changes), firstRound, set, each(() => Infinity));
    const paid = each((i) => table.homeMade[i] * prices[i] + (1 - table.homeMade[i]) * foreign);

    const setPrices = set.map((change) => change || 0);
    const costOf = (origin, changes) => times(transposed(inputs[origin]), changes);
    const [fromProvinces, fromAbroad] = [costOf("provinces", prices), costOf("abroad", each(() => foreign))];
    const outside = each((j) => fromProvinces[j] + fromAbroad[j] + foreign * province.unlistedImports[j] + wages * (rates.income?.[j] ?? 0));
    const costs = plus(outside, costOf("local", prices));
    const bills = plus(outside, costOf("local", setPrices)).map((cost, j) => cost * output[j]);
    const sizeError = divide(dot(bills.map(Math.abs), province.doubts.line_sizes), sizeOf(bills));
    const billOf = (place) => dot(place.bought[0], setPrices) + dot(place.bought[1], prices) + foreign * place.abroad + wages * place.wages;
    return {
      events,
      prices,
      costs,
      meanCost: divide(dot(costs, output), sum(output)),
      bill: sum(bills),
      billRange: around(sum(bills), sizeOf(bills), Math.hypot(sizeError, province.doubts.one_input)),
      costOfLiving: table.households && dot(table.households, paid),
      byDecile: table.deciles && times(table.deciles, paid),
      cautions: [...eventCautions(events)],
      byProvince: nation.places.map((place) => [place, billOf(place)]),
    };
  }

  // The events of each outcome. One-off amounts, yearly amounts and prices are never added.
  function grouped(events) {
    const groups = new Map();
    for (const event of events) {
      const key = `${event.kind === "price" ? "price" : event.timing} ${event.phase}`;
      groups.set(key, [...(groups.get(key) ?? []), event]);
    }
    return [...groups.values()];
  }

  // An edit changes one phase, so the others' outcomes are kept from the last run.
  let kept = new Map();

  function run(events) {
    const outcomeOf = (group) => (group[0].kind === "price" ? priceOutcome(group) : quantityOutcome(group));
    const keyed = grouped(events).map((group) => [JSON.stringify(group), group]);
    kept = new Map(keyed.map(([key, group]) => [key, kept.get(key) ?? outcomeOf(group)]));
    return [...kept.values()];
  }

  return { province, nation, grouped, impossibility, run };
})();
