"""The brief's rules, over all 31 provinces and another country's regions; and that all pages agree."""

import json
import re
import shutil
from collections import Counter
from functools import cache
from pathlib import Path

import pytest
from pypdf import PdfReader
from support import DOMESTIC, SITE_PROVINCES, add_province, edit, read_rows, run, write

from reportgen.analysis.narrative.advice import Action
from reportgen.analysis.report import Report
from reportgen.inputs import statistics
from reportgen.inputs.iran import PROVINCES
from reportgen.inputs.units import parse_unit
from reportgen.render.document import Chart
from reportgen.render.language.voice import Voice
from reportgen.render.pages.brief import brief
from reportgen.render.pages.province import province_document
from reportgen.render.sections.author import Author
from reportgen.render.sections.dependence import dependence_section
from reportgen.resources import SHIPPED_PROVINCES

SLUGS = [province.slug for province in PROVINCES]
NUMBER = re.compile(r"\d+(?:[.,٫٬]\d+)*")
JAPAN = SHIPPED_PROVINCES.parents[1] / "shared/benchmarks/japan_2000"
ABOUT_GOODS = ("substitute", "secure")


@cache
def report_of(slug):
    return Report.of(SHIPPED_PROVINCES / slug)


def page_one(report, language):
    content = brief(Author(report, Voice(language)))
    advice = content.follows.blocks[0]
    texts = [
        content.document.subtitle,
        *(getattr(advice, "items", None) or [advice.text]),
    ]
    texts += [part for message in content.opening[0].items for part in (message.heading, message.text)]
    chart = content.charts[0]
    texts += [chart.title, chart.reading, *(f"{bar.label} {bar.text}" for bar in chart.draw.keywords["bars"])]
    texts += chart.draw.keywords.get("reference", ())[1:]
    return content, "\n".join(map(str, texts))


def without_names_or_numbers(text):
    names = sorted((province.name.en for province in PROVINCES), key=len, reverse=True)
    return re.sub(rf"{'|'.join(names)}|{NUMBER.pattern}(st|nd|rd|th)?|[bmt]r?illion|thousand", "", str(text))


def assert_sound(report):
    results, national = report.results, report.province.national
    sections = dict(zip((activity.id for activity in national.activities), national.sections, strict=True))
    naming = [action for action in report.advice.actions if action.sector]
    for sector in [*report.story.mainstays, *(action.sector for action in naming)]:
        assert results["output_share"][sector.id] >= 0.01 and results["value_added_share"][sector.id] >= 0.01
        assert not re.search(r"^services$|\bother\b", sector.name.en, re.IGNORECASE) and sector.note is None
        assert len({sections[activity] for activity in sector.activities}) < 4
    imported = report.estimate.table.imported_flows
    for sector in [action.sector for action in naming if action.kind in ABOUT_GOODS]:
        assert {sections[activity] for activity in sector.activities} <= set("ABC")
        assert sector.name.en != "Manufacturing"
        place = report.estimate.position(sector.id)
        assert imported[place, place] < imported[place].sum() / 2


@pytest.mark.parametrize("slug", SLUGS)
def test_every_province_gets_a_short_first_page_and_sound_advice(slug):
    report = report_of(slug)
    assert_sound(report)
    assert 1 <= len(report.advice.actions) <= 3
    assert not any(action.sector for action in report.advice.actions), "shipped lines are modelled splits"
    for language in ("en", "fa"):
        content, text = page_one(report, language)
        assert len(content.opening[0].items) == 3 and len(content.charts) == 1
        assert len(NUMBER.findall(text)) + 1 <= 35  # with the page's number
        assert not re.search(r"(?!GDP|DP)[A-Z]{2}" if language == "en" else "[A-Za-z]", text)
        assert not re.search(rf"{NUMBER.pattern} {NUMBER.pattern}|reportgen|as above", text)
        assert content.scenario.target.startswith(f"{language}/{slug}/scenarios/index.html?event=")


def test_no_advice_is_given_to_many_provinces_and_no_two_pages_are_alike():
    pages = {slug: page_one(report_of(slug), "en") for slug in SLUGS}
    advice = Counter(
        without_names_or_numbers(item)
        for content, _ in pages.values()
        for item in content.follows.blocks[0].items
    )
    assert max(advice.values()) <= 12
    alike = Counter(
        frozenset(re.split(r"\. |\n", without_names_or_numbers(text))) for _, text in pages.values()
    )
    assert len(alike) == len(SLUGS)


def test_the_first_page_gives_size_people_and_what_the_province_is_known_for():
    _, text = page_one(report_of("kerman"), "en")
    nation = report_of("kerman").province.as_read.national.value_added.sum() * 208_031_265 / 14_543_555
    gdp = 0.0338125 * nation / 1e7  # from million rials to trillion tomans
    assert f"GDP is about {gdp:.0f} trillion tomans, projected to 1403" in text
    assert f"{gdp / 3.439:.0f} million tomans" in text and "3.4 million people in 1404" in text
    assert "9.0% in 1403, against 7.6%" in text and "52% of the nation's mine output" in text
    assert "Mines and quarries (about 37%)" in text
    assert "52% of all commercial cargo" in page_one(report_of("hormozgan"), "en")[1]
    assert "Oil refining (about 17%)" in page_one(report_of("markazi"), "en")[1]


def test_signature_products_are_told_as_reports_and_credited_on_page_two():
    content, text = page_one(report_of("gilan"), "en")
    assert "Known for rice and tea\n" in text
    assert "reports, it has 33% of the nation's rice (1397) and 90% of the nation's tea (1399)." in text
    assert "through the Financial Tribune; IRNA" in str(content.vintage.blocks[0].text)
    assert "it has 1st place in chickpeas." in page_one(report_of("kermanshah"), "en")[1]  # undated
    assert "رتبهٔ ۱ تولید زعفران (۱۳۹۴)" in page_one(report_of("razavi-khorasan"), "fa")[1]
    fishing = {slug for slug in SLUGS if Action("fisheries") in report_of(slug).advice.actions}
    assert fishing == {"chaharmahal-bakhtiari", "lorestan", "sistan-baluchestan"}


def test_every_signature_product_has_a_province_a_source_and_no_rival_for_first_place():
    rows = read_rows(statistics.FOLDER / "signature-products.csv")
    assert {row["slug"] for row in rows} <= set(SLUGS)
    assert {row["kind"] for row in rows} <= {"farm", "fish", "mine", "factory"}
    assert all(
        row["address"].startswith("http") and row["source_fa"] and row["other_reports"] for row in rows
    )
    for name in {row["name_en"] for row in rows}:
        shares = [row["share_pct"] for row in rows if row["name_en"] == name]
        assert shares.count("") <= 1 and sum(float(share or 0) for share in shares) <= 100


def test_only_a_cost_beyond_its_error_is_called_unusual_and_earns_advice():
    for slug in SLUGS:
        report = report_of(slug)
        exposure, text = report.story.exposure, page_one(report, "en")[1]
        assert ("more than most provinces" in text) == exposure.stands_out
        assert not exposure.stands_out or exposure.share > 1.2 * exposure.median
        advised = any(action.kind.startswith(exposure.test.name) for action in report.advice.actions)
        assert advised == exposure.stands_out
    chosen = {slug: report_of(slug).story.exposure.test.name for slug in ("kerman", "lorestan", "qazvin")}
    assert chosen == {"kerman": "power", "lorestan": "drought", "qazvin": "dollar"}


def test_a_but_needs_a_value_that_is_worse_than_the_median():
    for slug in SLUGS:
        profile, headline = (
            report_of(slug).province.profile,
            page_one(report_of(slug), "en")[0].document.subtitle,
        )
        second_half = headline.partition(" but ")[2]
        if "unemployment" in second_half:
            assert profile.rank("unemployment") < 16
        elif second_half:
            assert "GDP per head" in second_half and profile.rank("gdp_per_head") > 16


def test_a_brief_quotes_the_shares_and_size_of_imported_accounts(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    run("import", Path(__file__).with_name("fars18.xlsx"), "--year", 1402, "--grade", "official", "--no-ask")
    rows = read_rows(tmp_path / "provinces/fars/accounts.csv")
    own = [float(row["value_added"]) for row in rows]
    for method in ("auto", "flq"):
        report = Report.of(tmp_path / "provinces/fars", method)
        assert report.results["value_added_share"].tolist() == pytest.approx([one / sum(own) for one in own])
        _, text = page_one(report, "en")
        assert "farming (21%)" in text and "manufacturing (14%)" in text
        assert "By its accounts for 1402, that is 4.5% of the nation's" in text
        tomans = sum(own) * parse_unit(report.province.config.unit).scale / 10
        assert f"GDP is about {Voice('en').significant(tomans / 1e12)} trillion tomans, in 1402 money" in text
        assert len(NUMBER.findall(text)) < 35 and "official share" not in text and "figs" not in text
        assert_sound(report)


@pytest.mark.parametrize("slug", SLUGS)
def test_every_estimate_lies_strictly_inside_its_range(slug):
    report = report_of(slug)
    assert all(figure.low < figure.value < figure.high for figure in report.findings.economy.values())
    results = report.results[report.results["output"] > 0]
    for name in ("output_multiplier", "import_direct", "import_total"):
        assert results[name].between(results[f"{name}_lower"], results[f"{name}_upper"], "neither").all()


def test_provinces_get_the_stories_that_their_numbers_tell():
    kinds = {slug: report_of(slug).story.kind for slug in SLUGS}
    expected = {"khuzestan": "oil_without_work", "ilam": "oil_masks", "kerman": "mines", "tehran": "giant"}
    expected |= {
        "hormozgan": "port",
        "isfahan": "steel",
        "mazandaran": "farm_first",
        "sistan-baluchestan": "poorest",
    }
    assert {slug: kinds[slug] for slug in expected} == expected
    assert len(set(kinds.values())) >= 20 and max(Counter(kinds.values()).values()) <= 4


@pytest.mark.parametrize("slug", ["qom", "tehran", "kermanshah"])
def test_broad_accounts_get_no_ranking_of_key_sectors_and_no_finer_sector(slug):
    report = report_of(slug)
    document = province_document(Author(report, Voice("en")))
    assert not report.findings.key_sectors and not report.findings.hubs
    assert not {"quadrants", "key-probability"} & {b.id for b in document.blocks() if isinstance(b, Chart)}
    text = repr(document.sections)
    assert "reportgen import" in text and not re.search("Oil refineries|Iron and steel|Road freight", text)


def test_indicative_data_gets_no_advice(project):
    content, _ = page_one(Report.of(add_province(project, extra='grade = "indicative"\n')), "en")
    assert "recommend nothing" in str(content.follows.blocks[0].text) and "indicative" in content.alarm


@pytest.mark.skipif(not JAPAN.is_dir(), reason="the benchmark tables may not be redistributed")
def test_the_same_rules_hold_in_another_country(tmp_path):
    added = {row.pop("region"): row for row in read_rows(JAPAN / "region_value_added.csv")}
    kinds = set()
    for row in read_rows(JAPAN / "region_output.csv"):
        name = row.pop("region")
        names = {each["sector"]: each["name"] for each in read_rows(JAPAN / "sectors.csv")}
        lines = [f"{sector},{names[sector]},{output},{added[name][sector]}" for sector, output in row.items()]
        write(tmp_path / name / "accounts.csv", "\n".join(["sector,name_en,output,value_added", *lines]))
        table = json.dumps(str(JAPAN / "national.csv"))
        config = (
            f'name = {{ en = "{name}", fa = "ژاپن" }}\nyear = 2000\nunit = "million yen"\nnational = {table}'
        )
        report = Report.of(write(tmp_path / name / "province.toml", f"format = 1\n{config}").parent)
        assert_sound(report)
        content, text = page_one(report, "en")
        assert len(content.opening[0].items) == 3 and "100 yen" in text and "toman" not in text
        kinds.add(report.story.kind)
    assert len(kinds) >= 3


@pytest.mark.parametrize("slug", SITE_PROVINCES)
def test_home_page_report_brief_and_data_files_agree(page, site, slug):
    manifest = json.loads((site / "data" / slug / "manifest.json").read_text(encoding="utf-8"))
    rows = read_rows(site / "data" / slug / "sectors.csv")
    made = [row for row in rows if float(row["output"])]
    imported = sum(float(row["import_destination"]) for row in rows)
    local = sum(float(row["backward_direct"]) * float(row["output"]) for row in rows)
    share, multiplier = (
        imported / (imported + local),
        sum(float(row["output_multiplier"]) for row in made) / len(made),
    )
    assert manifest["settings"]["method"] == "auto"
    assert manifest["headline"]["import_share"]["value"] == pytest.approx(share)
    tomans = manifest["economy"]["gdp"] * manifest["report_money"]["per_unit"]
    figures = [Voice("en").significant(tomans / 1e12), f"{share:.0%}", f"{multiplier:.2f}"]

    page.goto((site / "en" / slug / "index.html").as_uri())
    assert set(figures) < set(page.locator("#findings .stats .value").all_inner_texts())
    headline = page.inner_text(".standfirst")
    for name in ("brief.pdf", "report.pdf"):
        text = " ".join(
            " ".join(p.extract_text() for p in PdfReader(site / "en" / slug / name).pages[:3]).split()
        )
        assert all(figure in text for figure in figures), name
        assert re.sub(r"\W", "", headline) in re.sub(r"\W", "", text.replace("ﬁ", "fi"))
    page.goto((site / "en/index.html").as_uri())
    listed = page.locator("tr", has=page.locator(f"a[href$='{slug}/brief.pdf']")).first.text_content()
    assert figures[0] in listed


@pytest.mark.parametrize("language", ["en", "fa"])
def test_the_printed_first_page_holds_the_advice_and_few_numbers(site, language):
    for slug in SITE_PROVINCES:
        first, _ = PdfReader(site / language / slug / "brief.pdf").pages
        assert 15 < len(NUMBER.findall(first.extract_text())) <= 35
        assert language == "fa" or "Recommendations" in first.extract_text()
        (link,) = [note.get_object()["/A"]["/URI"] for note in first["/Annots"]]
        assert link.startswith("scenarios/index.html?event=")


def test_a_table_without_imports_by_product_claims_nothing_of_their_origin(project):
    folder = add_province(project, method="auto")
    write(project / "national.csv", DOMESTIC)
    write(project / "sectors.csv", "sector,name_en,isic_section\nA,Farming,A\nB,Industry,C\nC,Transport,H\n")
    _, text = page_one(Report.of(folder), "en")
    assert "spend on inputs" in text and "spent here" not in text and "from abroad" not in text


def test_raw_materials_of_undivided_manufacturing_carry_a_warning(tmp_path):
    folder = shutil.copytree(SHIPPED_PROVINCES / "qom", tmp_path / "qom")
    edit(folder / "province.toml", 'mix = "mix.csv"\n', "")
    for report, is_warned in ((Report.of(folder), True), (report_of("qom"), False)):
        blocks = dependence_section(Author(report, Voice("en"))).blocks
        said = " ".join(str(getattr(block, "text", "")) for block in blocks)
        assert ("plants that the province does not have" in said) == is_warned
