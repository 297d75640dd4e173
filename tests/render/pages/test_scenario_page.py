"""The scenario page in Chromium, held to Python's numbers and words for every kind of event."""

import gzip
import io
import re
from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import url2pathname

import numpy as np
import pytest
from axe_playwright_python.sync_playwright import Axe
from milltown import make_milltown
from pypdf import PdfReader
from pytest import approx
from support import quick_build, run

from reportgen.analysis.report import Report
from reportgen.analysis.scenarios.address import scenario_address
from reportgen.analysis.scenarios.outcomes import PriceOutcome
from reportgen.analysis.scenarios.run import run_scenario
from reportgen.analysis.scenarios.stress import stress_tests
from reportgen.inputs.money import Denomination
from reportgen.inputs.scenario.file import ScenarioReader
from reportgen.render.language.voice import Voice
from reportgen.render.scenarios.answers import answer_to
from reportgen.render.scenarios.figures import ScenarioFigures
from reportgen.render.scenarios.pictures import listed
from reportgen.render.scenarios.setting import Setting
from reportgen.resources import SHIPPED_PROVINCES

COLUMNS = ("phase", "kind", "sector", "amount", "buyers", "months")
EVERY_KIND = [
    ("building", "spending", "factory", 3000),
    ("building", "demand", "S06", 700),
    ("building", "output", "A29", "10%"),
    ("operating", "output", "A30", 12000),
    ("operating", "output", "Hotels", "300 jobs"),
    ("oil", "output", "A05", 9000),
    ("average", "output", "Manufacturing", 900_000),
    ("tourists", "spending", "visitors", 500),
    ("tourists", "spending", "A09..A41", 200),
    ("budget", "spending", "government", -400),
    ("budget", "spending", "households", 100),
    ("drought", "output", "S01", "-20%"),
    ("summer", "cut", "Electricity", "-15%"),
    ("winter", "cut", "gas", "-40%", "A29; mines", 2.5),
    ("winter", "cut", "A01", "-10%"),
    ("orders", "demand", "A16", "-30%"),
    ("orders", "exports", "S01", "25%"),
    ("reform", "price", "A23", "+150%"),
    ("reform", "price", "foreign", "+50%"),
    ("pay", "price", "wages", "-5%"),
]
IN_MILLTOWN = [
    ("plant", "output", "S", 100_000),
    ("plant", "demand", "T", 1000),
    ("dry", "output", "F", "-20%"),
    ("cut", "cut", "P", "-25%", "M", 6),
    ("budget", "spending", "investment", 7000),
    ("price", "price", "P", "30%"),
]
# Keeps what the page's model returns, without changing it.
WATCH = """Object.defineProperty(window, 'scenarioModel', {configurable: true, set(model) {
    const run = (events) => (window.outcomes = model.run(events));
    Object.defineProperty(window, 'scenarioModel', {value: {...model, run}});
}})"""
SHOWN = """[...document.querySelectorAll('.answer')].map(answer => {
    const texts = (css, box = answer) => [...box.querySelectorAll(css)].map(one => one.textContent);
    return {
        words: texts('h3, :scope > p'),
        stats: texts('.stats p'),
        panels: texts('figcaption, .panels li'),
        table: [...answer.querySelectorAll('tr')].map(row => texts('th, td', row)),
    };
})"""


def reader_for(report):
    province = report.province
    return ScenarioReader(province, report.estimate.sectors, Denomination.of_explorer(province, report.money))


def events_for(report, rows):
    return reader_for(report).read_rows([dict(zip(COLUMNS, row, strict=False)) for row in rows]).events


@pytest.fixture(scope="module")
def qom():
    return Report.of(SHIPPED_PROVINCES / "qom")


def open_page(page, site, language, slug="qom", events=(), query=""):
    page.add_init_script(WATCH)
    page.goto(f"{site.as_uri()}/{language}/{scenario_address(slug, events)}{query}")


def assert_close(found, expected):
    expected = np.asarray(expected, dtype=float)
    np.testing.assert_allclose(found, expected, rtol=1e-5, atol=1e-6 * np.abs(expected).max(initial=0))


def assert_same_numbers(found, outcome):
    assert_close([value for _, value in found["byProvince"]], list(outcome.by_province.values()))
    if isinstance(outcome, PriceOutcome):
        assert_close(found["prices"], outcome.prices)
        assert_close(found["costs"], outcome.costs)
        assert_close([found["bill"], *found["billRange"]], [outcome.bill, *vars(outcome.bill_range).values()])
        assert_close(found["costOfLiving"], outcome.cost_of_living)
        return
    assert bool(found["most"]) == bool(outcome.most)
    for name, effects in (("effects", outcome.effects), ("most", outcome.most)):
        for measure, stages in effects.measures.items() if effects else ():
            assert_close(found[name]["measures"][measure], stages)
    assert_close(found["effects"]["output"], outcome.effects.output)
    for measure, span in outcome.ranges.items():
        assert_close(found["ranges"][measure], [span.low, span.high])


def assert_as_python(page, report, events, language):
    voice, outcomes = Voice(language), run_scenario(report.estimate, events)
    setting = Setting(ScenarioFigures(voice, reader_for(report).reports_money), report.province)
    for found, shown, outcome in zip(page.evaluate("outcomes"), page.evaluate(SHOWN), outcomes, strict=True):
        assert_same_numbers(found, outcome)
        answer = answer_to(setting, outcome)
        warnings = [voice.say("scenario.warning", text=text) for text in answer.warnings]
        assumes = voice.say("scenario.assumption", text=answer.assumes)
        assert shown == {
            "words": list(
                map(str, [answer.heading, answer.asked, answer.lead, answer.details, *warnings, assumes])
            ),
            "stats": [text for stat in answer.stats for text in vars(stat).values()],
            "panels": [
                text for one in answer.panels for text in (one.heading, *map("".join, listed(voice, one)))
            ],
            "table": answer.table,
        }


@pytest.mark.parametrize("language", ["fa", "en"])
def test_every_kind_of_event_gives_pythons_numbers_and_words(page, site, qom, language):
    events = events_for(qom, EVERY_KIND)
    open_page(page, site, language, events=events)
    assert_as_python(page, qom, events, language)
    assert page.locator(".answer .warning").count() >= 5


def test_another_countrys_table_a_textbook_method_and_a_users_account_agree_too(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    accounts = "sector,output,employment,water (m3)\nF,20,200,900\nM,10,20,8\nP,5,5,30\nS,0,0,0\nT,15,60,7\n"
    report = Report.of(make_milltown(tmp_path / "provinces/milltown", accounts))
    quick_build()
    events = events_for(report, IN_MILLTOWN)
    open_page(page, tmp_path / "site", "en", "milltown", events)
    assert_as_python(page, report, events, "en")
    assert page.inner_text(".answer:nth-child(2) tbody tr:last-child").split()[:3] == [
        "water",
        "(m3)",
        "−180",
    ]
    assert not page.locator(".shaded, [data-question=visitors]").count()


def test_each_question_has_an_answer_and_the_stress_tests_are_among_them(page, site, qom):
    open_page(page, site, "en")
    tests, questions = stress_tests(qom.estimate), page.locator(".questions a").all()
    assert len(questions) == 7
    for question in questions:
        question.click()
        assert question.get_attribute("aria-current") and page.is_visible(".answer .bars")
        assert page.locator(".answer").first.locator(".shaded path").count() == 31
        if test := tests.get(question.get_attribute("data-question")):
            assert_same_numbers(page.evaluate("outcomes[0]") | {"byProvince": []}, test.outcome)


def test_a_scenario_is_typed_in_persian_kept_in_the_address_and_saved_for_the_command(
    page, site, qom, tmp_path
):
    open_page(page, site, "fa")
    page.click("[data-question=power]")
    page.click("button.add")
    assert not page.locator(".answer").count()
    row = page.locator(".event").last
    row.locator(".target input").fill("سيمان")  # with an Arabic letter, and not the activity's own name
    page.keyboard.press("Enter")
    row.locator("[name=amount]").fill("۱٬۲۵۰٫۵")
    row.locator("[name=phase]").fill('=a, "b" ~<i>')
    page.fill("#scenario-actions input", "برنامهٔ ۱۴۰۵، سیمان")
    assert not page.locator(".answer i").count()

    page.click("a.language")
    page.wait_for_url("**/en/qom/scenarios/index.html?event=*")
    with page.expect_download() as download:
        page.click("button.save")
    download.value.save_as(tmp_path / "saved.csv")
    saved = reader_for(qom).read_file(tmp_path / "saved.csv")
    plant = saved.events[1]
    assert (plant.target_id, plant.amount / saved.money.worth, plant.phase) == (
        "A29",
        approx(1250.5),
        '=a, "b" ~<i>',
    )
    assert (saved.title, saved.notes) == ("برنامهٔ ۱۴۰۵، سیمان", ())
    assert_as_python(page, qom, saved.events, "en")
    printed = " ".join(run("impact", "-p", "qom", "--shock", tmp_path / "saved.csv").stdout.split())
    assert all(lead in printed for lead in page.locator(".answer .lead").all_inner_texts())


def test_an_assumed_basket_opens_into_items_that_give_the_same_answer(page, site):
    open_page(page, site, "en")
    page.click("[data-question=visitors]")
    before = page.evaluate("outcomes[0].effects.output")
    assert "Hotels (22%)" in page.inner_text(".basket")
    page.click(".basket button")
    assert page.locator(".event").count() == 11
    assert_close(page.evaluate("outcomes[0].effects.output"), before)


def test_a_link_to_the_explorer_means_the_same_here(page, site):
    page.goto((site / "en/qom/index.html").as_uri() + "?demand.S01=-23800")
    jobs = page.get_attribute("[data-leading=employment]", "data-value")
    open_page(page, site, "en", query="?demand.S01=-23800")
    assert page.evaluate("outcomes[0].effects.measures.employment[1]") == approx(float(jobs), rel=1e-6)
    assert "falls" in page.inner_text(".lead") and "−" not in page.inner_text(".answer .stats")


def test_what_cannot_be_run_is_said_beside_its_event(page, site):
    faults = {
        "output~A999~5": "Choose from the list",
        "nonsense~A30~5": "as a number",
        "price~A23~5": "as a number",
        "output~A30~-150pct": "more than 100%",
        "output~A31~-1e14": "more than all",
        "demand~S02~5": "does not make this",
        "cut~A42~-5pct~yearly~13": "months",
        "cut~A42~-5pct~yearly~3~A999": "buyer that is not known",
    }
    open_page(page, site, "en", query="?" + "&".join(f"event={event}" for event in faults))
    shown = page.locator(".event .error").all_inner_texts()
    assert [words in text for words, text in zip(faults.values(), shown, strict=True)] == [True] * len(faults)
    assert not page.locator(".answer").count() and page.is_hidden("button.save")


@pytest.mark.parametrize("language", ["fa", "en"])
def test_it_is_light_accessible_fits_a_phone_and_prints_a_short_note(page, site, qom, language):
    requests = []
    page.on("request", lambda request: requests.append(Path(url2pathname(urlsplit(request.url).path))))
    page.set_viewport_size({"width": 320, "height": 640})
    open_page(page, site, language, events=events_for(qom, [EVERY_KIND[at] for at in (0, 3, 11, 12, 17)]))
    page.locator(".target input").first.click()
    assert page.evaluate("document.documentElement.scrollWidth") <= 320
    assert [(one["id"], one["nodes"][0]["html"]) for one in Axe().run(page).response["violations"]] == []
    assert sum(len(gzip.compress(path.read_bytes())) for path in set(requests)) < 500_000
    assert not re.search(r"NaN|undefined|Infinity|[{}]|\*\*", page.inner_text("main"))
    assert language == "en" or not re.search("[0-9A-Za-z]", page.inner_text("#answers"))
    page.emulate_media(media="print")
    assert page.is_visible(".note-title") and page.is_hidden("#scenario-form")
    assert len(PdfReader(io.BytesIO(page.pdf(format="A4"))).pages) <= 2


def test_the_menu_leads_to_a_provinces_scenarios_and_provinces_share_one_file(page, site):
    page.goto((site / "en/index.html").as_uri())
    page.click(".masthead >> text=Scenarios")
    page.click(".scenario-provinces >> text=Yazd")
    page.click(".actions a")
    page.click(".masthead >> text=Scenarios")
    assert page.url == (site / "en/yazd/scenarios/index.html").as_uri()
    assert len(list((site / "data/scenarios").iterdir())) == 1


def test_a_table_too_large_for_a_page_points_to_the_command(project, monkeypatch):
    monkeypatch.setattr("reportgen.render.scenarios.model_files.MOST_ACTIVITIES", 2)
    quick_build()
    text = (project / "site/en/north/scenarios/index.html").read_text(encoding="utf-8")
    assert "too many for a page" in text and "scenario-data.js" not in text
