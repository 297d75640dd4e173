"""The page on trade between any two provinces, in Chromium and against Python's figures."""

import shutil

import pandas as pd
import pytest
from axe_playwright_python.sync_playwright import Axe
from pytest import approx
from support import quick_build

from reportgen.analysis.country import whole_country
from reportgen.analysis.pairs import traders
from reportgen.analysis.partners import partners_of
from reportgen.analysis.report import Report
from reportgen.inputs.iran import PROVINCES
from reportgen.inputs.money import Money
from reportgen.render.language.voice import Voice
from reportgen.resources import SHIPPED_PROVINCES

PLACES = {place.slug: place for place in PROVINCES}
FIGURES = """Object.fromEntries(
    [...document.querySelectorAll('[data-figure]')].map(cell => [cell.dataset.figure, cell.textContent]))"""
EVERY_PAIR = f"""pairs => pairs.map(pair => {{
    const form = document.getElementById('pair-form');
    [form.elements.first.value, form.elements.second.value] = pair;
    form.dispatchEvent(new Event('change'));
    return {FIGURES};
}})"""


@pytest.fixture(scope="module")
def shipped():
    return traders({})


def open_page(page, site, language="en", query=""):
    page.goto((site / language / "trade/index.html").as_uri() + query)


def chosen(page):
    return [page.input_value(f"[name={name}]") for name in ("first", "second")]


def test_a_pairs_figures_are_those_of_trade_all_and_add_up_to_the_provinces_own(shipped):
    trade, tehran = whole_country()[0].trade(), shipped[PLACES["tehran"]]
    dealings = tehran.partners[PLACES["gilan"]]
    assert dealings.sales == approx(trade.flow("tehran", "gilan").to_numpy())
    assert dealings.purchases == approx(trade.flow("gilan", "tehran").to_numpy())
    assert shipped[PLACES["gilan"]].partners[PLACES["tehran"]].purchases == approx(dealings.sales)
    bought = partners_of(Report.of(tehran.province.folder).estimate).purchases.with_provinces
    assert dealings.purchases.sum() == approx(dealings.share_of_purchases * bought, rel=1e-3)


@pytest.mark.parametrize("language", ["fa", "en"])
def test_the_page_shows_pythons_figures_for_every_province(page, site, shipped, language):
    voice = Voice(language)
    # Chromium ignores a page that changes its address hundreds of times a second, so not all 930.
    pairs = [(one, PROVINCES[at - step]) for at, one in enumerate(PROVINCES) for step in (1, 7, 19)]
    open_page(page, site, language)
    shown = page.evaluate(EVERY_PAIR, [[first.slug, second.slug] for first, second in pairs])
    for (first, second), figures in zip(pairs, shown, strict=True):
        there, back = shipped[first].partners[second], shipped[second].partners[first]
        unit = Money.of(shipped[first].province).unit
        assert figures == {
            "sales": voice.money(there.sales.sum(), unit),
            "purchases": voice.money(there.purchases.sum(), unit),
            "share_of_sales": voice.percent(there.share_of_sales, 1),
            "share_of_sales_back": voice.percent(back.share_of_sales, 1),
            "share_of_purchases": voice.percent(back.share_of_purchases, 1),
            "share_of_purchases_back": voice.percent(there.share_of_purchases, 1),
            "spillover": voice.number(100 * back.spillover, 2),
            "spillover_back": voice.number(100 * there.spillover, 2),
        }


def test_products_are_in_the_stated_unit_and_under_the_right_direction(page, site, shipped):
    open_page(page, site, query="?first=kurdistan&second=tehran")
    trader = shipped[PLACES["kurdistan"]]
    dealings, worth = trader.partners[PLACES["tehran"]], Money.of(trader.province).unit.scale
    scale = {"trillion": 1e12, "billion": 1e9}[page.inner_text(".products small").split()[0]]
    assert page.locator(".products thead th").all_inner_texts()[1:] == [
        "Kurdistan to Tehran",
        "Tehran to Kurdistan",
    ]
    rows = [row.split("\t") for row in page.locator(".products tbody tr").all_inner_texts()]
    shown = {name: [float(cell.strip("<\n").replace(",", "")) for cell in cells] for name, *cells in rows}
    for product, *amounts in zip(trader.products, dealings.sales, dealings.purchases, strict=True):
        expected = [amount * worth / scale for amount in amounts]
        assert shown.get(product.name.en, [0, 0]) == approx(expected, abs=0.1, rel=0.01)


def partner_row(page, site, own, other):
    """The shares of purchases and of sales, on a province's own page."""
    page.goto((site / "en" / own / "index.html").as_uri())
    return page.locator("#partners-table tr", has_text=other).locator("td").all_text_contents()[::2]


def as_the_first_provinces_row(page, site, query):
    open_page(page, site, query=query)
    figures = page.evaluate(FIGURES)
    return [figures[name] for name in ("share_of_purchases_back", "share_of_sales")]


@pytest.mark.parametrize(("own", "other"), [("isfahan", "tehran"), ("ilam", "khuzestan")])
def test_it_agrees_with_the_provinces_own_pages(page, site, own, other):
    shown = as_the_first_provinces_row(page, site, f"?first={own}&second={other}")
    assert shown == partner_row(page, site, own, other.title())


def test_the_address_keeps_the_pair_through_a_reload_and_a_change_of_language(page, site):
    open_page(page, site, query="?first=yazd")
    assert chosen(page)[0] == "yazd" and not page.is_visible(".unknown")
    page.select_option("[name=second]", "gilan")
    page.select_option("[name=first]", "gilan")  # the same as the second, so they swap
    assert page.url.endswith("index.html?first=gilan&second=yazd")
    page.reload()
    page.click("a.language")
    assert chosen(page) == ["gilan", "yazd"] and page.inner_text(".sales p + p") == "فروش سالانهٔ گیلان به یزد"


@pytest.mark.parametrize(
    "query", ["?first=qom&second=qom", "?first=constructor&second=<b>", "?first=qom&second=x"]
)
def test_a_wrong_address_says_so_and_shows_another_pair(page, site, query):
    open_page(page, site, query=query)
    assert page.is_visible(".unknown") and len(set(chosen(page))) == 2


@pytest.mark.parametrize("language", ["fa", "en"])
def test_on_a_phone_the_answer_is_on_the_first_screen_and_axe_finds_nothing(page, site, language):
    page.set_viewport_size({"width": 360, "height": 740})
    open_page(page, site, language, "?first=chaharmahal-bakhtiari&second=kohgiluyeh-boyer-ahmad")
    assert not page.is_visible(".unknown") and page.evaluate("document.documentElement.scrollWidth") <= 360
    assert page.locator(".sales .value").bounding_box()["y"] < 600
    assert Axe().run(page).response["violations"] == []


def test_without_scripts_the_largest_flows_remain_and_the_studies_page_leads_here(browser, site):
    with browser.new_context(java_script_enabled=False) as context:
        page = context.new_page()
        page.goto((site / "en/trade/tehran-isfahan/index.html").as_uri())
        page.click("text=Tehran and Isfahan in the national model")
        assert page.url.endswith("en/trade/index.html?first=tehran&second=isfahan")
        assert page.is_visible("#pair-fallback") and page.locator("#largest-table tbody tr").count() == 12


def test_a_sites_own_accounts_reach_the_page_and_one_without_iran_says_so(project, page, shipped):
    site = project / "site"
    quick_build()
    assert "No province in this site" in (site / "en/trade/index.html").read_text(encoding="utf-8")
    own = shutil.copytree(SHIPPED_PROVINCES / "qom", project / "provinces/qom")
    accounts = pd.read_csv(own / "accounts.csv")
    accounts.loc[0, ["output", "output_low", "output_high"]] *= 3
    accounts.to_csv(own / "accounts.csv", index=False)
    quick_build("-p", "qom")
    shown = as_the_first_provinces_row(page, site, "?first=qom&second=tehran")
    assert "its own accounts for Qom" in page.inner_text("#basis")
    assert shown == partner_row(page, site, "qom", "Tehran")
    assert shown[1] != Voice("en").percent(
        shipped[PLACES["qom"]].partners[PLACES["tehran"]].share_of_sales, 1
    )
