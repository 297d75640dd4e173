// Shows the trade of the two provinces that the visitor picks, and keeps the pair in the address.
// The page carries every figure (render/pages/pairs.py), so this only picks them out and writes them.
"use strict";
(() => {
  const form = document.getElementById("pair-form");
  if (!form) return;

  const model = JSON.parse(form.querySelector("script").textContent);
  const { first, second } = form.elements;
  const locale = document.documentElement.lang;
  const LEAST_TOTAL = 10; // the products' unit is the largest in which the larger flow still reads this
  const WHOLE_NUMBERS_FROM = 1000;

  const significant = new Intl.NumberFormat(locale, { minimumSignificantDigits: 3, maximumSignificantDigits: 3 });
  const fixed = (value, decimals) =>
    value.toLocaleString(locale, { minimumFractionDigits: decimals, maximumFractionDigits: decimals });
  const filled = (message, values) => message.replace(/\{(\w+)\}/g, (_, name) => values[name]);
  const unitFor = (amount, least) => model.units.find(([size]) => amount / size >= least) ?? model.units.at(-1);

  function money(amount) {
    const [size, name] = unitFor(amount, 1);
    return `${significant.format(amount / size)} ${name}`;
  }

  // A figure that is not zero never reads as zero.
  function shown(value, decimals, sign = "") {
    const least = 10 ** -decimals;
    const tooSmall = value > 0 && value < least / 2;
    return tooSmall ? filled(form.dataset.below, { value: fixed(least, decimals) + sign }) : fixed(value, decimals) + sign;
  }
  const percent = (share) => shown(100 * share, 1, locale === "fa" ? "٪" : "%");

  // One province's trade with another, as its own report has it. Amounts are in single units of currency.
  function dealings(own, other) {
    const { worth, partners } = model.provinces[own];
    const [sales, purchases, shareOfSales, shareOfPurchases, spillover, ...byProduct] = partners[other];
    const [sold, bought] = byProduct.map((amounts) => amounts.map((amount) => amount * worth));
    return { sales: sales * worth, purchases: purchases * worth, shareOfSales, shareOfPurchases, spillover, sold, bought };
  }

  function showProducts(names, { sold, bought }, size, decimals) {
    const longest = Math.max(...sold, ...bought);
    const order = [...names.keys()].filter((i) => sold[i] + bought[i] > 0);
    order.sort((i, j) => sold[j] + bought[j] - sold[i] - bought[i]);
    const body = form.querySelector(".products tbody");
    body.replaceChildren();
    for (const product of order) {
      const row = body.insertRow();
      row.append(Object.assign(document.createElement("th"), { scope: "row", textContent: names[product] }));
      for (const amount of [sold[product], bought[product]]) {
        const cell = Object.assign(row.insertCell(), { className: "n", textContent: shown(amount / size, decimals) });
        cell.style.setProperty("--length", `${(100 * amount) / longest}%`);
      }
    }
  }

  function show() {
    const [there, back] = [dealings(first.value, second.value), dealings(second.value, first.value)];
    const figures = {
      sales: money(there.sales),
      purchases: money(there.purchases),
      share_of_sales: percent(there.shareOfSales),
      share_of_sales_back: percent(back.shareOfSales),
      share_of_purchases: percent(back.shareOfPurchases),
      share_of_purchases_back: percent(there.shareOfPurchases),
      spillover: fixed(100 * back.spillover, 2),
      spillover_back: fixed(100 * there.spillover, 2),
    };
    for (const cell of form.querySelectorAll("[data-figure]")) cell.textContent = figures[cell.dataset.figure];

    const { year, products } = model.provinces[first.value];
    const larger = Math.max(there.sales, there.purchases);
    const [size, unit] = unitFor(larger, LEAST_TOTAL);
    showProducts(model.products[products], there, size, larger / size < WHOLE_NUMBERS_FROM ? 1 : 0);
    const words = { first: first.selectedOptions[0].text, second: second.selectedOptions[0].text, year, unit };
    for (const text of form.querySelectorAll("[data-message]")) text.textContent = filled(text.dataset.message, words);
  }

  const isKnown = (slug) => Object.hasOwn(model.provinces, slug);

  function mainPartner(slug) {
    const size = (other) => dealings(slug, other).sales + dealings(slug, other).purchases;
    const others = Object.keys(model.provinces[slug].partners).filter(isKnown);
    return others.reduce((best, other) => (size(other) > size(best) ? other : best));
  }

  // An address may name one province, and then opens with its main partner.
  function readAddress() {
    const query = new URLSearchParams(location.search);
    const asked = [query.get("first"), query.get("second")].filter(Boolean);
    const known = [...new Set(asked.filter(isKnown))];
    form.querySelector(".unknown").hidden = known.length === asked.length;
    [first.value, second.value] = known.length ? [known[0], known[1] ?? mainPartner(known[0])] : model.opening;
    return [first.value, second.value];
  }

  let chosen = readAddress();
  form.addEventListener("change", () => {
    // Picking the province that the other box holds swaps the two.
    if (first.value === second.value) [second.value, first.value] = chosen;
    chosen = [first.value, second.value];
    form.querySelector(".unknown").hidden = true;
    history.replaceState(null, "", `?${new URLSearchParams(new FormData(form))}${location.hash}`);
    show();
  });
  show();
  form.hidden = false;
  document.getElementById("pair-fallback").hidden = true;
})();
