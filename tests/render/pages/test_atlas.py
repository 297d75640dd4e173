"""The home page's atlas, in Chromium."""

import gzip
import io
import zipfile
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from axe_playwright_python.sync_playwright import Axe
from pytest import approx
from release.observe import RELEASES, SAVED
from support import add_province

from reportgen.analysis.peers import distances, nearest_peers
from reportgen.analysis.report import Report
from reportgen.analysis.scenarios.address import scenario_address
from reportgen.analysis.scenarios.stress import stress_tests
from reportgen.analysis.summary import SUMMARY_JSON, comparable_groups, summarise
from reportgen.inputs.iran import PROVINCES
from reportgen.inputs.money import MoneyChoice
from reportgen.inputs.site import Site
from reportgen.inputs.statistics import profiles
from reportgen.render.formats.atlas_workbook import provinces_workbook
from reportgen.render.formats.html import Press
from reportgen.render.language.voice import Voice
from reportgen.render.pages.atlas import Atlas, Entry
from reportgen.render.pages.home import home_document
from reportgen.render.templates import Templates
from reportgen.resources import SHIPPED_PROVINCES
from reportgen.sheets.text import Text


@pytest.fixture(scope="module")
def report():
    return Report.of(SHIPPED_PROVINCES / "fars")


@pytest.fixture(scope="module")
def fars(report):
    return SUMMARY_JSON.validate_json(SUMMARY_JSON.dump_json(summarise(report)))


@pytest.fixture(scope="module")
def everyone(fars):
    """Each province with its own name and official figures, and for speed with one's modelled ones."""

    def like_fars(place):
        profile, gdp = profiles()[place.slug], fars.figures.gdp
        own = {name: getattr(profile, name) for name in ("gdp_share", "unemployment")}
        total = gdp.total * profile.gdp_share / fars.common.share_of_nation
        gdp = replace(
            gdp,
            total=total,
            per_person=total / profile.population,
            per_person_over_nation=profile.gdp_per_head,
        )
        figures = replace(fars.figures, values=fars.figures.values | own, gdp=gdp)
        common = replace(fars.common, share_of_nation=profile.gdp_share)
        return replace(
            fars, slug=place.slug, name=place.name, map_code=place.hasc, figures=figures, common=common
        )

    return [like_fars(place) for place in PROVINCES]


def released(release):
    with zipfile.ZipFile(RELEASES[release] / "site.zip") as archive:
        return SUMMARY_JSON.validate_json(archive.read("site/data/isfahan/summary.json"))


def with_values(summary, **values):
    return replace(summary, figures=replace(summary.figures, values=summary.figures.values | values))


def entries(summaries):
    return [Entry(one, f"en/{one.slug}/index.html", f"en/{one.slug}/brief.pdf") for one in summaries]


def home(folder, summaries, language="en", templates=None):
    templates = templates or Templates()
    press = Press(language, templates, Site())
    document = home_document(press.voice, "Atlas", entries(summaries), [], templates, "data/provinces.xlsx")
    files = {name: path.read_bytes() for name, path in templates.files("assets").items()}
    for name, content in {**files, f"{language}/index.html": press.page(document, ["fa", "en"])}.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
    return (folder / language / "index.html").as_uri()


def shown(page):
    return page.eval_on_selector_all("#atlas tbody tr:not([hidden])", "rows => rows.map(r => r.dataset.slug)")


def fills(page):
    script = "paths => paths.map(path => [path.parentNode.dataset.slug, getComputedStyle(path).fill])"
    return dict(page.eval_on_selector_all(".atlas-map a path", script))


def layers(summaries, language="en"):
    return {one.name: one for one in Atlas(Voice(language), entries(summaries)).layers}


def columns(page):
    return page.eval_on_selector_all(
        "#atlas thead th[data-measure]:visible", "all => all.map(th => th.dataset.measure)"
    )


def test_it_leads_with_gdp_which_is_the_official_share_of_the_nations(report, fars):
    profile, found = profiles()["fars"], layers([fars])
    in_1395 = report.province.as_read.national.value_added.sum() * 1e5  # from million rials
    tomans = profile.gdp_share * in_1395 * 208_031_265 / 14_543_555  # the World Bank's 1403 over its 1395
    assert list(found)[:2] == ["gdp", "gdp_per_person"]
    assert found["gdp"].values[0].number == approx(tomans, rel=1e-4)
    assert found["gdp_per_person"].values[0].number == approx(tomans / profile.population, rel=1e-4)
    assert (found["gdp"].unit, found["gdp_per_person"].unit) == (
        "trillion tomans of 1403",
        "million tomans of 1403",
    )
    assert "World Bank" in found["gdp"].about and "World Bank" in found["gdp_per_person"].about


def test_only_what_is_published_is_called_official_and_each_is_dated(fars):
    official = {name: layer.unit[-4:] for name, layer in layers([fars]).items() if layer.official}
    shares = {f"{name}_share": "1400" for name in ("gdp", "agriculture", "mining", "industry", "services")}
    assert official == {
        "latest_population": "1404",
        "unemployment": "1403",
        "participation": "1403",
        **shares,
    }


def test_figures_are_those_of_the_provinces_own_report(report, fars):
    found = layers([fars])
    for name, test in stress_tests(report.estimate).items():
        value = found[f"{name}_cost"].values[0]
        assert (
            value.text == f"{test.cost:.1%}" and value.link == f"en/{scenario_address('fars', [test.event])}"
        )
    assert found["import_share"].values[0].text == f"{report.findings.economy['import_share'].value:.0%}"
    farming = report.results.loc["S01"]
    assert fars.common.shares[0] == approx(farming["value_added_share"])
    assert fars.common.national_shares[0] == approx(farming["national_value_added_share"])


def test_sizes_and_shares_are_the_same_by_any_method_and_other_years_stay_comparable(fars, tmp_path):
    textbook = summarise(Report.of(SHIPPED_PROVINCES / "fars", "flq"))
    assert textbook.figures.gdp.total == approx(fars.figures.gdp.total)
    assert textbook.common.shares == approx(fars.common.shares)
    older = summarise(Report.of(SAVED / "provinces/isfahan"))
    assert older.year != fars.year and older.common.national_shares != approx(fars.common.national_shares)
    assert textbook.common.nation == older.common.nation == fars.common.nation
    assert "GDP from its own accounts" in Atlas(Voice("en"), entries([fars, older])).remark(
        entries([older])[0]
    )


def test_the_map_takes_the_chosen_measure_and_the_table_follows(page, tmp_path, everyone):
    address = home(tmp_path, everyone)
    page.goto(address + "?measure=gdp_per_head")  # as 0.2.0 named it
    by_head = fills(page)
    assert len(by_head) == 31 and len(set(by_head.values())) == 5
    assert page.locator("[data-legend]:visible li").count() == 5
    page.select_option("#atlas-measure", "gdp_share")
    by_share = fills(page)
    assert by_share["tehran"] == by_head["bushehr"] == by_head["ilam"] != by_share["ilam"]
    assert page.inner_text(".atlas-readout").startswith("Tehran\n20.6%\nRank 1 of 31\nMost like it:")
    page.reload()
    assert fills(page) == by_share
    page.click("th[data-measure=gdp_share] button")
    assert shown(page)[:3] == ["tehran", "khuzestan", "bushehr"]
    assert page.locator("#atlas thead .atlas-kind:visible").all_inner_texts() == ["Derived"] * 3 + [
        "Official"
    ]
    page.click(".atlas-groups [data-group=stress]")
    assert columns(page) == ["drought_cost", "power_cost", "fuel_cost", "dollar_cost"]


def test_a_measure_is_mapped_only_if_provinces_differ_by_more_than_its_error(page, tmp_path, everyone):
    low, high = everyone[0].figures.ranges["import_share"]

    def spread(width):
        return [
            with_values(one, import_share=0.3 + width * place / 2) for place, one in enumerate(everyone[:3])
        ]

    assert layers(spread(1.1 * (high - low)))["import_share"].legend
    page.goto(home(tmp_path, spread(0.9 * (high - low))) + "?measure=import_share")
    assert len(set(fills(page).values())) == 1 and "less than the error" in page.inner_text(".atlas-key")
    assert "import_share" in columns(page) and page.locator("option[value=import_share][hidden]").count() == 1


def test_a_crowd_of_nearly_equal_stress_costs_gets_one_colour(everyone):
    costs = [0.01, 0.029, 0.030, 0.031, 0.032, 0.04]
    provinces = [with_values(one, fuel_cost=cost) for one, cost in zip(everyone, costs, strict=False)]
    assert [value.step for value in layers(provinces)["fuel_cost"].values] == [0, 3, 3, 3, 3, 4]


def test_oil_has_its_own_column_beside_a_province_that_has_next_to_none(fars):
    others = [summarise(Report.of(SHIPPED_PROVINCES / "qom"))]
    document = home_document(Voice("en"), "Atlas", entries([fars, *others]), [], Templates())
    table = next(block for block in document.blocks() if getattr(block, "id", "") == "structure-0")
    headers = [column.header for column in table.columns]
    assert headers[2:4] == ["Crude oil and natural gas", "Other mining"] and headers[-1] == "Services"


def test_peers_by_hand():
    shares = np.array([[0.5, 0.5], [0.6, 0.4], [0.9, 0.1]])
    # Gaps in shares are .1, .4 and .3, with median .3. In log GDP per head they are 2, 1 and 1 times log 2.
    apart = distances(shares, np.array([1, 4, 2]))
    assert apart[np.triu_indices(3, 1)] == approx(np.sqrt([(1 / 9 + 4) / 2, (16 / 9 + 1) / 2, 1]))
    assert distances(shares, np.array([1, 4, 0]))[0] == approx([0, 1 / 3, 4 / 3])


def test_peers_are_alike_in_sectors_and_a_province_like_no_other_has_none(everyone):
    def economy(summary, farming, oil):
        rest = len(summary.common.shares) - 3
        shares = (farming, oil, *[0.0] * rest, 1 - farming - oil)
        figures = replace(summary.figures, gdp=replace(summary.figures.gdp, per_person_over_nation=1.0))
        return replace(summary, common=replace(summary.common, shares=shares), figures=figures)

    farming = [0.10, 0.11, 0.13, 0.17, 0.30, 0.31, 0.33, 0.0]
    provinces = [
        economy(one, share, 0 if share else 0.9) for one, share in zip(everyone, farming, strict=False)
    ]
    slugs, second_report = [one.slug for one in provinces], replace(provinces[0], slug="again")
    peers = nearest_peers([*provinces, second_report])
    assert [peers[slugs[place]] for place in (0, 4, 7)] == [slugs[1:4], [*slugs[5:7], slugs[3]], []]
    assert "again" not in peers and nearest_peers(provinces[:7]) == {}


def test_the_search_box_takes_either_language_however_it_is_typed(page, tmp_path, everyone):
    page.goto(home(tmp_path, everyone, "fa"))
    for typed, found in {
        "KURDES": ["kurdistan"],
        "esfahan province": ["isfahan"],
        "كردستان": ["kurdistan"],
        "استان ايلام": ["ilam"],
        "چهار\u200cمحال": ["chaharmahal-bakhtiari"],
        "بویر احمد": ["kohgiluyeh-boyer-ahmad"],
        "اذربايجان غربى": ["west-azerbaijan"],
        "khorasan south": ["south-khorasan"],
        "Atlantis": [],
    }.items():
        page.fill("#atlas-query", typed)
        assert shown(page) == found, typed
    assert page.inner_text(".atlas-found") == Voice("fa").say("atlas.none_found")
    page.fill("#atlas-query", "")
    assert len(shown(page)) == 31
    (tmp_path / "en/kerman").mkdir(parents=True)
    (tmp_path / "en/kerman/index.html").write_text("")
    page.fill("#atlas-query", "کرمان")
    page.press("#atlas-query", "Enter")
    page.wait_for_url("**/kerman/index.html")


@pytest.mark.parametrize(("language", "width"), [("fa", 360), ("en", 1280)])
def test_it_is_small_accessible_and_fits(page, tmp_path, everyone, language, width):
    loaded = []
    page.on("request", lambda request: loaded.append(request.url))
    page.set_viewport_size({"width": width, "height": 800})
    page.goto(home(tmp_path, everyone, language))
    message = page.locator("#provinces > p")
    assert (
        Voice(language).share(sum(sorted(one.gdp_share for one in profiles().values())[-3:]))
        in message.inner_text()
    )
    assert page.locator(".atlas-map").bounding_box()["y"] < 480  # the message is above it
    assert page.evaluate("document.documentElement.scrollWidth") == width
    assert page.eval_on_selector("#atlas .scroll", "box => box.scrollWidth <= box.clientWidth")
    files = [path for path in tmp_path.rglob("*.*") if path.as_uri() in loaded]
    assert len(files) > 5 and sum(len(gzip.compress(path.read_bytes())) for path in files) < 600_000
    page.evaluate("document.querySelectorAll('tbody tr:nth-child(n+4)').forEach(row => row.remove())")
    assert Axe().run(page).response["violations"] == []  # the other rows are like these, and slow to check


def test_without_javascript_the_map_is_plain_and_every_figure_shows(browser, tmp_path, everyone):
    with browser.new_context(java_script_enabled=False) as context:
        page = context.new_page()
        page.goto(home(tmp_path, everyone))
        assert len(set(fills(page).values())) == 1
        assert page.locator("#atlas :is(input, select):visible").count() == 0
        assert page.locator("#atlas tbody td:visible").count() == 31 * len(layers(everyone))


def test_one_province_has_no_legend_and_a_few_leave_the_rest_blank(page, tmp_path, everyone):
    page.goto(home(tmp_path, everyone[:1]))
    assert page.locator("#atlas :is(input, select, [data-legend]):visible").count() == 0
    page.goto(home(tmp_path, everyone[:6]))
    assert page.locator("[data-legend]:visible li").all_inner_texts()[-1] == "No figure"
    assert page.locator(".atlas-map path").count() == 31 and len(fills(page)) == 6


def test_another_countrys_regions_have_a_table_and_their_names_stay_text(page, project):
    add_province(project, "south", method="auto")
    north, south = (summarise(Report.of(project / "provinces" / slug)) for slug in ("north", "south"))
    name = '<img src=x onerror="throw 1">|'
    page.goto(home(project, [replace(north, name=Text(name, name)), south]))
    assert page.locator(".atlas-map, .atlas-kind.official, #atlas img").count() == 0
    assert "World Bank" not in page.inner_text("main") and "Statistical Centre" not in page.inner_text("main")
    assert "Method:" in page.inner_text("tr[data-slug=north]") and page.locator("#imports-0").count() == 1
    page.fill("#atlas-query", "img")
    assert page.inner_text(".atlas-found") == name


@pytest.mark.parametrize("release", RELEASES)
def test_an_earlier_releases_summary_is_listed_without_its_figures(page, tmp_path, everyone, release):
    page.goto(home(tmp_path, [*everyone[:3], released(release)]))
    row = page.locator("tr[data-slug=isfahan]")
    assert "not comparable" in row.inner_text() and set(row.locator("td").all_text_contents()) == {"–"}
    assert "Isfahan" not in page.inner_text("#side-by-side") and "isfahan" in fills(page)
    assert page.locator("#studies-table .badge").count() == 2
    page.goto(home(tmp_path, [released(release)]))
    assert shown(page) == ["isfahan"]


def test_sums_in_unlike_moneys_name_theirs_and_are_not_ranked(fars):
    older = summarise(Report.of(SHIPPED_PROVINCES / "qom", money=MoneyChoice(year=1395, currency="rials")))
    gdp = layers([fars, older])["gdp"]
    assert "tomans" in gdp.values[0].text and gdp.values[1].text.endswith("rials of 1395")
    assert not gdp.legend and gdp.values[0].number is None


@pytest.mark.parametrize("release", RELEASES)
def test_the_released_templates_still_colour_the_map(page, tmp_path, everyone, release):
    with zipfile.ZipFile(RELEASES[release] / "templates.zip") as archive:
        archive.extractall(tmp_path)
    page.goto(home(tmp_path / "site", everyone, templates=Templates.of_project(tmp_path)))
    script = "paths => paths.map(path => getComputedStyle(path).fill)"
    colours = page.eval_on_selector_all(":is(.map, .atlas-map) a path", script)
    assert len(colours) == 31 and "rgb(0, 0, 0)" not in colours


def sheets_of(workbook):
    return pd.read_excel(io.BytesIO(workbook), engine="calamine", sheet_name=None, index_col=0)


def test_the_workbook_has_every_province_with_its_reports_figures(report, fars):
    sheets = sheets_of(provinces_workbook([fars, released("0.1.0")]))
    own, old = sheets["provinces"].loc["fars"], sheets["provinces"].loc["isfahan"]
    output = report.findings.economy["output"].value
    assert own["output"] == approx(output) and own["gdp_share"] == approx(report.province.profile.gdp_share)
    assert own["report_unit"] == "million tomans"
    assert own["output"] * own["to_report_money"] * 1e6 == approx(output * report.money.unit.scale)
    assert (own["gdp"], own["gdp_currency"]) == (approx(fars.figures.gdp.total), "tomans")
    assert own["population"] == 4_851_274 < own["latest_population"]  # the first is the census
    assert pd.isna(old["output"]) and "not comparable" in old["note"]
    assert sheets["sectors"]["output_multiplier"].tolist() == approx(
        report.results["output_multiplier"].tolist()
    )
    kinds = [sheets["about"].loc[name, "en"].partition(":")[0] for name in ("gdp_share", "gdp", "fuel_cost")]
    assert kinds == ["Official", "Derived", "Modelled"]
    assert sheets_of(provinces_workbook([released("0.1.0")]))["sectors"].empty


def test_the_workbooks_new_columns_go_last_and_its_older_rows_stay(fars):
    with zipfile.ZipFile(RELEASES["0.2.0"] / "site.zip") as archive:
        before = sheets_of(archive.read("site/data/provinces.xlsx"))
    now = sheets_of(provinces_workbook([fars, released("0.2.0")]))
    for sheet in ("provinces", "sectors"):
        assert list(now[sheet])[: before[sheet].shape[1]] == list(before[sheet])
    assert now["provinces"].loc["isfahan", "output"] == before["provinces"].loc["isfahan", "output"]


def test_sectors_are_compared_only_where_all_accounts_tell_them_apart(fars):
    fine = replace(fars.common, joined=tuple((place,) for place in range(len(fars.common.names))))
    assert len(comparable_groups([fine])) == len(fine.names) > len(comparable_groups([fine, fars.common]))
