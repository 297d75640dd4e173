// Finds what an event is about by any of its names, in either language, in a list under a text box.
"use strict";
window.scenarioSearch = (() => {
  const { province, nation } = window.scenarioModel;
  const { say, textOf, basketName } = window.scenarioWords;
  const { element } = window.scenarioView;
  const MOST_SHOWN = 40;

  // Without case, accents and punctuation, and with one form of each Persian letter and digit.
  function wordsOf(text) {
    const folded = text.toLowerCase().normalize("NFKD").replace(/[\p{M}\u0640ء]/gu, "").replace(/[يى]/g, "ی").replace(/ك/g, "ک").replace(/[ةە]/g, "ه");
    return folded.replace(/[۰-۹٠-٩]/g, (digit) => digit.charCodeAt(0) % 16).match(/[\p{L}\p{N}]+/gu) ?? [];
  }

  function option(target, id, label, names) {
    return { target, id, label, names: [label, id, ...names].map((name) => ({ name, words: wordsOf(name) })) };
  }

  const namesOf = (product) => [product.name.en, product.name.fa, ...product.names];
  const sameActivities = (first, second) => String(first.activities) === String(second.activities);
  const ownSectors = province.sectors.map((sector) => {
    const twin = nation.products.find((product) => sameActivities(product, sector));
    return option(sector, sector.id, textOf(sector), [...namesOf(sector), ...(twin ? [twin.id, ...namesOf(twin)] : [])]);
  });
  const national = nation.products.map((product) => option(product, product.id, textOf(product), namesOf(product)));
  const products = [...ownSectors, ...national.filter(({ target }) => !province.sectors.some((sector) => sameActivities(sector, target)))];
  const named = (id, label) => option(id, id, label, nation.rules.SPELLINGS[id]?.split("|") ?? []);
  const others = {
    spending: Object.keys(nation.baskets).map((basket) => named(basket, basketName(basket))),
    price: ["foreign", ...(nation.prices.wageRates ? ["wages"] : [])].map((name) => named(name, say(`scenario.option.${name}`))),
  };

  const optionsFor = (kind) => [...(others[kind] ?? []), ...products];

  // A group that is one of the province's own sectors goes by that sector's name.
  function byId(kind, id) {
    const found = [...optionsFor(kind), ...national].find((one) => one.id === id);
    const isGroup = found?.target.activities?.length > 1;
    return (isGroup && ownSectors.find(({ target }) => sameActivities(target, found.target))) || found;
  }

  // Lower is better: the whole name, its start, the starts of its words, or anywhere within it.
  function fit(name, typed) {
    const [whole, wanted] = [name.join(""), typed.join("")];
    const ways = [whole === wanted, whole.startsWith(wanted), typed.every((part) => name.some((word) => word.startsWith(part))), whole.includes(wanted)];
    return ways.includes(true) ? ways.indexOf(true) : Infinity;
  }

  function matches(options, text) {
    const typed = wordsOf(text);
    if (!typed.length) return options;
    const scored = options.map((one) => {
      const fits = one.names.map(({ words }) => fit(words, typed));
      const score = Math.min(...fits);
      return { ...one, score, foundAs: fits[0] === Infinity ? one.names[fits.indexOf(score)].name : "" };
    });
    return scored.filter(({ score }) => score < Infinity).sort((a, b) => a.score - b.score).slice(0, MOST_SHOWN);
  }

  let boxes = 0;

  // `options()` gives what may be chosen, `choose` is told the choice, and `label()` is the text at rest.
  function attach(finder, { options, choose, label }) {
    const [input, list] = [finder.querySelector("input"), finder.querySelector("ul")];
    let [shown, active] = [[], 0];
    list.id = `options-${++boxes}`;
    input.setAttribute("aria-controls", list.id);

    function highlight(at) {
      active = at;
      [...list.children].forEach((item, place) => item.setAttribute("aria-selected", place === at && shown.length > 0));
      input.setAttribute("aria-activedescendant", list.children[at].id);
      list.children[at].scrollIntoView({ block: "nearest" });
    }

    function open(text) {
      shown = matches(options(), text);
      const items = shown.map((one) => element("li", "", one.label, one.foundAs && element("small", "", one.foundAs)));
      list.replaceChildren(...(items.length ? items : [element("li", "", say("scenario.form.no_match"))]));
      [...list.children].forEach((item, at) => Object.assign(item, { id: `${list.id}-${at}` }).setAttribute("role", "option"));
      list.hidden = false;
      input.setAttribute("aria-expanded", true);
      highlight(Math.max(shown.findIndex((one) => !text && one.label === label()), 0));
    }

    function close(chosen) {
      list.hidden = true;
      input.setAttribute("aria-expanded", false);
      input.removeAttribute("aria-activedescendant");
      if (chosen) choose(chosen);
      input.value = label();
    }

    input.addEventListener("click", () => {
      if (!list.hidden) return;
      input.select();
      open("");
    });
    input.addEventListener("input", (event) => {
      event.stopPropagation();
      open(input.value);
    });
    // Leaving the box takes a name typed in full, and otherwise keeps what was there.
    input.addEventListener("blur", () => close(!list.hidden && shown[active]?.score === 0 && shown[active]));
    input.addEventListener("keydown", (event) => {
      const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
      if (step && list.hidden) open("");
      else if (step) highlight((active + step + list.children.length) % list.children.length);
      else if (event.key === "Enter" && !list.hidden) close(shown[active]);
      else if (event.key === "Escape") close();
      else return;
      event.preventDefault();
    });
    list.addEventListener("mousedown", (event) => event.preventDefault());
    list.addEventListener("click", (event) => close(shown[[...list.children].indexOf(event.target.closest("li"))]));
  }

  return { attach, optionsFor, byId };
})();
