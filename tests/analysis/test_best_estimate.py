"""The default method in a build: whatever the grouping, with two origins of imports, in any year's money."""

import json
import shutil

import pytest
from pytest import approx
from release.observe import SAVED
from support import add_province, edit, quick_build, read_rows, run, write

import reportgen
from reportgen.analysis.purchases import Split
from reportgen.analysis.report import Report
from reportgen.errors import InputError
from reportgen.inputs import statistics
from reportgen.inputs.money import MoneyChoice
from reportgen.inputs.province.locate import find_province
from reportgen.resources import SHIPPED_NATIONAL

CONFIG = """\
format = 1
name = {{ en = "Hormozgan", fa = "هرمزگان" }}
year = {}
national = "iran-1395"
unit = "million rials"
"""
# Lines, with the nation's growth from 1395 to 1400 and a province's output in 1395.
LINES = {
    "A01..A04": (7_544_014 / 1_269_154, 60e6),
    "A05..A08 A42..A47": ((27_826_505 - 16_628_896) / (5_156_354 - 2_000_934), 50e6),
    "A09..A41": (16_628_896 / 2_000_934, 200e6),
    "A48..A54 A56..A89": (33_867_782 / 8_118_047, 250e6),
    "A55": (33_867_782 / 8_118_047, 30e6),
}
TO_1403 = 208_031_265 / 14_543_555


def port(folder, year, water_transport=1):
    rows = [
        f"S{n},{activities},{output * (growth if year == 1400 else 1) * (water_transport if n == 4 else 1)}"
        for n, (activities, (growth, output)) in enumerate(LINES.items())
    ]
    write(folder / "accounts.csv", "\n".join(["sector,activities,output", *rows]))
    return write(folder / "province.toml", CONFIG.format(year)).parent


def test_the_grouping_does_not_change_the_answer():
    fine, broad = (Report.of(find_province("yazd"), sectors=name) for name in (None, "broad-8"))
    for name in ("output", "value_added", "imported_inputs", "import_share"):
        assert fine.findings.economy[name].value == approx(broad.findings.economy[name].value)
    assert vars(fine.spending) == approx(vars(broad.spending))
    assert fine.results["employment"].sum() == approx(broad.results["employment"].sum())


@pytest.mark.parametrize("method", ["auto", "charm", "flq"])
def test_other_provinces_and_abroad_add_up_to_all_trade(method):
    results = reportgen.compute("kurdistan", method)
    sectors = results.sectors
    for whole in ("imports", "exports", "import_origin", "import_direct", "import_total"):
        parts = sectors[[f"{whole}_provinces", f"{whole}_abroad"]]
        assert parts.sum(axis=1).tolist() == approx(sectors[whole].tolist()) and (parts.sum() > 0).all()
    assert results.flows_from_abroad.sum(axis=1).tolist() == approx(sectors["import_origin_abroad"].tolist())
    assert results.flows_from_provinces.min().min() > -1e-6
    totals = results.impact({"S18": 1000}).totals
    assert totals.loc[["imports_provinces", "imports_abroad"]].sum().tolist() == approx(
        totals.loc["imports"].tolist()
    )


def test_spending_by_hand_in_a_province_that_is_the_nation(project):
    report = Report.of(add_province(project, accounts="sector,output\nA,100\nB,200\nC,300\n", method="auto"))
    exports = {"A": 10, "B": 50, "C": 30}
    for_exports = sum(report.results["import_total"][name] * amount for name, amount in exports.items())
    # The nation imports 70 in all, and spends 335.
    assert vars(report.spending) == approx(
        {"here": 1 - (70 - for_exports) / 335, "provinces": 0, "abroad": (70 - for_exports) / 335}
    )
    assert Split(0.604, 0.262, 0.134).per_hundred() == (60, 27, 13)


def test_auto_works_without_isic_sections(tmp_path):
    table = shutil.copytree(SAVED / "national/iran-1395", tmp_path / "table")
    folder = port(tmp_path / "p", 1395)
    with_sections = reportgen.compute(folder).sectors["output_multiplier"].tolist()
    edit(folder / "province.toml", '"iran-1395"', json.dumps(str(table)))
    assert reportgen.compute(folder).sectors["output_multiplier"].tolist() == approx(with_sections, rel=0.06)


def test_a_later_year_without_the_nation_is_carried_back_by_national_growth(tmp_path):
    then, later = (Report.of(port(tmp_path / str(year), year), "flq") for year in (1395, 1400))
    assert later.results["output"].tolist() == approx([output for _, output in LINES.values()])
    assert later.results["output_multiplier"].tolist() == approx(then.results["output_multiplier"].tolist())
    assert "nation_projected" in [notice.code for notice in later.notices]


def test_a_line_above_the_projection_is_capped_and_the_report_says_so(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    folder = port(tmp_path / "port", 1400, water_transport=3)
    sectors = reportgen.compute(folder).sectors
    assert sectors["output"]["S4"] == approx(Report.of(folder).estimate.nation.output[4])
    quick_build("-p", folder)
    page = (tmp_path / "site/en/port/index.html").read_text(encoding="utf-8")
    assert "by national growth in each broad sector" in page and "its share is capped" in page
    assert "Sectors have the weights of 1400" in page


def test_without_a_series_the_report_warns_and_sums_keep_the_accounts_year(project):
    write(project / "national.toml", 'table = "national.csv"\nyear = 1390\nunit = "billion rials"\n')
    quick_build()
    page = (project / "site/en/north/index.html").read_text(encoding="utf-8")
    assert "Warning: the accounts and the national table are of different years" in page
    assert "rials of 1395" in page and "rials of 1390" not in page

    write(project / "growth.csv", "year,total_value_added\n1390,100\n1395,250\n1396,500\n")
    edit(project / "national.toml", "year =", 'series = "growth.csv"\nyear =')
    report = Report.of(project / "provinces/north")
    assert report.results["output"].tolist() == approx([12, 4, 24])
    assert (report.money.year, report.money.unit.scale) == (1396, approx(5e9))


def test_reports_are_in_tomans_of_the_last_complete_year_unless_the_project_chooses():
    money = Report.of(find_province("qom")).money
    assert (money.year, money.unit.currency.en, money.unit.scale) == (1403, "tomans", approx(1e5 * TO_1403))
    money = Report.of(find_province("qom"), money=MoneyChoice(year=1395, currency="rials")).money
    assert (money.unit.currency.en, money.unit.scale, money.projected) == ("rials", 1e6, True)
    with pytest.raises(InputError, match=r"reportgen.toml: money.year is 1410.*1390 to 1404"):
        _ = Report.of(find_province("qom"), money=MoneyChoice(year=1410)).money


def test_next_years_statistics_are_one_edit_of_one_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    before = Report.of(find_province("qom"))
    text = (statistics.FOLDER / statistics.SERIES).read_text(encoding="utf-8")
    own = tmp_path / statistics.FOLDER.relative_to(SHIPPED_NATIONAL.parent) / statistics.SERIES
    write(own, text.replace("106764266,,", "106764266,60000000,"))
    after = Report.of(find_province("qom"))
    assert (before.money.year, after.money.year) == (1403, 1404) and before.fingerprint != after.fingerprint
    write(own, text.translate(str.maketrans("0123456789", "۰۱۲۳۴۵۶۷۸۹")))
    assert Report.of(find_province("qom")).money == before.money
    write(own, text + "2026,1405,,,,,36213532\n")
    with pytest.raises(InputError, match=r"G17.*0.14 times the year before"):
        Report.of(find_province("qom"))
    write(own, text)
    edit(own, "262135320", "26213532")
    with pytest.raises(InputError, match=r"G16.*do not add up"):
        Report.of(find_province("qom"))


@pytest.mark.parametrize(
    ("heading", "flags", "demand"),
    [
        ("amount", [], 50),
        ("amount (billion tomans)", [], 500_000),
        ("amount (billion tomans of 1403)", [], 500_000 / TO_1403),
        ("amount at 1403 prices", [], 50 / TO_1403),
        ("amount", ["--todays-money"], 500_000 / TO_1403),
        ("amount (million rials)", ["--todays-money"], 50 / TO_1403),
    ],
)
def test_impact_takes_the_money_that_it_is_told_and_writes_the_tables(tmp_path, heading, flags, demand):
    shock = write(tmp_path / "shock.csv", f"sector,{heading}\nS06,50\n")
    shown = run("impact", "-p", "qom", "--shock", shock, "--out", tmp_path / "out", *flags).stdout
    assert float(read_rows(tmp_path / "out/impact.csv")[0]["direct"]) == approx(demand)
    assert " 50.00 " in shown and "Jobs" in shown


def test_a_users_own_employment_wins(tmp_path):
    folder = port(tmp_path / "p", 1395)
    assert Report.of(folder).jobs_are_modelled
    lines = (folder / "accounts.csv").read_text(encoding="utf-8").splitlines()
    write(
        folder / "accounts.csv", "\n".join([f"{lines[0]},employment", *(f"{line},700" for line in lines[1:])])
    )
    assert reportgen.compute(folder).sectors["employment"].tolist() == approx([700] * 5)


def test_the_commands_take_as_published(tmp_path):
    run("compute", "-p", "yazd", "--as-published", "--out", tmp_path)
    assert (
        json.loads((tmp_path / "manifest.json").read_text(encoding="utf-8"))["settings"]["method"] == "sflq"
    )
    shock = write(tmp_path / "shock.csv", "sector,amount\nS01,1000\n")
    run("impact", "-p", "yazd", "--as-published", "--shock", shock, "--out", tmp_path / "impact")
    released = reportgen.compute(SAVED / "provinces/yazd").impact({"S01": 1000}).totals["total"]["output"]
    assert float(read_rows(tmp_path / "impact/impact.csv")[0]["total"]) == approx(released)
