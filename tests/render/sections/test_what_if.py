"""The explorer in Chromium, held equal to `reportgen impact`."""

import io
import re

import pytest
from pypdf import PdfReader
from pytest import approx
from support import add_province, quick_build, read_rows, run, write

EFFECTS = """[...document.querySelectorAll('[data-measure]')]
    .map(({dataset}) => [dataset.measure, dataset.round, +dataset.value])"""
BREAKDOWN = """name => [...document.querySelectorAll(`[data-breakdown=${name}] tr`)]
    .map(({cells}) => [cells[0].textContent, +cells[1].dataset.value])"""


JOBS = ("employment", "type1")
BILLION_TOMANS = 10_000 / (208_031_265 / 14_543_555)  # of 1403, in million rials of 1395


def assert_equal_to_the_command(page, province, shock, folder):
    write(folder / "shock.csv", f"sector,amount\n{shock}")
    run(
        "impact",
        "-p",
        province,
        "--shock",
        folder / "shock.csv",
        "--todays-money",
        "--out",
        folder / "impact",
    )
    totals = {row.pop("measure"): row for row in read_rows(folder / "impact/impact.csv")}
    effects = page.evaluate(EFFECTS)
    assert len(effects) == 5 * len(totals)
    for measure, part, shown in effects:
        parts = ["direct", "indirect"] if part == "type1" else [part]
        in_files = shown if measure == "employment" else shown * BILLION_TOMANS
        assert in_files == approx(sum(float(totals[measure][each]) for each in parts), rel=1e-9, abs=1e-6)


def test_typed_persian_digits_give_the_commands_figures_and_travel_in_the_address(page, site, tmp_path):
    page.goto((site / "fa/kurdistan/index.html").as_uri())
    assert "میلیارد تومان" in page.inner_text(".demand")
    page.select_option(".demand select", "S18")
    page.fill(".demand input", "۱٬۲۵۰٫۵")
    page.click("button.add")
    page.locator(".demand select").last.select_option("S04")
    page.locator(".demand input").last.fill("-٤٠")
    assert_equal_to_the_command(page, "kurdistan", "S18,1250.5\nS04,-40\n", tmp_path)
    typed = {(measure, part): value for measure, part, value in page.evaluate(EFFECTS)}
    for name, measure in {"output": "output", "origin": "imports", "destination": "imports"}.items():
        assert sum(value for _, value in page.evaluate(BREAKDOWN, name)) == approx(typed[measure, "type1"])

    page.click("a.language")
    page.wait_for_url("**/en/kurdistan/index.html?demand.S18=*")
    assert float(re.search(r"S18=([\d.]+)", page.url)[1]) == approx(1250.5 * BILLION_TOMANS / 1000)
    assert page.locator(".demand input").first.input_value() == "1250.5"
    assert {(measure, part): value for measure, part, value in page.evaluate(EFFECTS)} == approx(typed)


def test_it_leads_with_jobs_and_the_type_one_result(page, site):
    page.goto((site / "en/qom/index.html").as_uri())
    leading = page.evaluate("[...document.querySelectorAll('[data-leading]')].map((e) => ({...e.dataset}))")
    effects = {(measure, part): value for measure, part, value in page.evaluate(EFFECTS)}
    assert [one["leading"] for one in leading] == ["employment", "value_added", "output"]
    assert [float(one["value"]) for one in leading] == [effects[one["leading"], "type1"] for one in leading]
    assert page.inner_text("[data-leading=employment]") == f"{float(f'{effects[JOBS]:.2g}'):,.0f}"


@pytest.mark.parametrize(("amount", "words"), [(-23800, ["falls", "lost"]), (23800, ["rises", "supported"])])
def test_a_fall_is_worded_as_a_loss(page, site, amount, words):
    page.goto((site / "en/qom/index.html").as_uri() + f"?demand.S01={amount}#what-if")
    assert words[0] in page.inner_text("#what-if h2") and words[0] in page.inner_text(
        "[data-breakdown=output]"
    )
    assert words[1] in page.inner_text("#what-if .stats") and "-" not in page.inner_text(
        "#what-if .stats .value"
    )


def test_an_amount_out_of_scale_with_its_sector_is_warned_of(page, site):
    page.goto((site / "en/qom/index.html").as_uri())
    assert page.is_hidden(".too-large")
    output = float(read_rows(site / "data/qom/sectors.csv")[5]["output"]) / BILLION_TOMANS
    page.select_option(".demand select", "S06")
    page.fill(".demand input", f"{2 * output:.0f}")
    assert "200% of the sector's yearly output" in page.inner_text(".too-large")


@pytest.mark.parametrize("language", ["fa", "en"])
def test_a_scenario_prints_as_one_page(page, site, language):
    scenario = "&".join(f"demand.S{number:02}=90000" for number in range(1, 13))
    page.goto((site / language / "kurdistan/index.html").as_uri() + f"?{scenario}")
    page.evaluate("window.print = () => {}")
    page.click("button.print")
    page.emulate_media(media="print")
    assert page.locator(".scenario tbody tr:visible").count() == 7 and page.is_hidden("#findings")
    assert page.is_visible(".any-too-large")
    assert len(PdfReader(io.BytesIO(page.pdf(format="A4"))).pages) == 1


def test_a_users_own_jobs_agree_too(page, project):
    add_province(project, accounts="sector,output,employment\nA,30,600\nB,10,50\nC,60,300\n")
    quick_build()
    page.goto((project / "site/en/north/index.html").as_uri() + "?demand.B=2000")
    assert "million rials" in page.inner_text("#what-if-form")
    write(project / "shock.csv", "sector,amount\nB,2\n")  # the table is in billions
    run("impact", "-p", "north", "--shock", "shock.csv", "--out", "impact")
    jobs = next(row for row in read_rows(project / "impact/impact.csv") if row["measure"] == "employment")
    assert float(jobs["direct"]) == approx(10)
    assert ["employment", "total", approx(float(jobs["total"]))] in page.evaluate(EFFECTS)


def test_a_table_too_large_for_its_matrices_keeps_its_totals(page, project, monkeypatch):
    monkeypatch.setattr("reportgen.render.formats.what_if_model.MOST_SECTORS_WITH_MATRICES", 2)
    quick_build()
    page.goto((project / "site/en/north/index.html").as_uri() + "?demand.B=1")
    multiplier = float(read_rows(project / "site/data/north/sectors.csv")[1]["output_multiplier"])
    assert ["output", "type1", approx(multiplier)] in page.evaluate(EFFECTS)
    assert page.is_hidden("[data-breakdown=output]")


def test_a_zero_shock_changes_nothing(page, site):
    page.goto((site / "en/yazd/index.html").as_uri() + "?demand.S01=0")
    assert {value for _, _, value in page.evaluate(EFFECTS)} == {0}


def test_what_cannot_be_read_is_said_and_not_guessed(page, site):
    page.goto((site / "en/isfahan/index.html").as_uri() + "?demand.S02=5&demand.S01=1,5")
    assert page.is_visible(".error.unknown") and page.is_visible(".demand .error")
    assert page.is_hidden(".results")


def test_without_scripts_the_policy_table_remains(browser, site):
    with browser.new_context(java_script_enabled=False) as context:
        page = context.new_page()
        page.goto((site / "en/ilam/index.html").as_uri())
        assert page.is_hidden("#what-if-form") and page.is_visible("#what-if-fallback")
        assert page.locator("#policy-table tbody tr").count() > 20
