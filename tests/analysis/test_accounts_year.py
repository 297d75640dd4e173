"""Results follow the accounts: their year's weights, their known trade, and their further columns."""

import json
import shutil
from pathlib import Path

import pytest
from pytest import approx
from support import DOMESTIC, add_province, edit, quick_build, read_rows, run, write

import reportgen
from reportgen.analysis.report import Report
from reportgen.errors import InputError
from reportgen.inputs.money import Denomination, MoneyChoice
from reportgen.inputs.units import parse_unit
from reportgen.render.language.voice import Voice
from reportgen.render.sections.author import Author
from reportgen.render.sections.partners import partners_section

# The table has output of 100, 200 and 300, and value added of 50, 100 and 180. Five years on, the nation's
# value added is three times that, and industry has grown most.
LATER = """\
sector,output,value_added,national_output,national_value_added
A,40,22,200,100
B,90,36,1000,440
C,150,90,750,450
"""


def later_province(project, accounts=LATER):
    folder = add_province(project, accounts=accounts, method="auto", extra="[national_table]\nyear = 1395\n")
    edit(folder / "province.toml", "year = 1395\nnational", "year = 1400\nnational")
    return folder


def test_shares_and_size_are_the_files_own(project):
    report = Report.of(later_province(project))
    results = report.results
    # One overall factor, 330 / 990, states it in the table's money.
    assert results["output"].tolist() == approx([40 / 3, 30, 50])
    assert results["value_added"].tolist() == approx([22 / 3, 12, 30])
    assert results["national_value_added_share"].tolist() == approx([100 / 990, 440 / 990, 450 / 990])
    assert results["national_share"].tolist() == approx([200 / 1950, 1000 / 1950, 750 / 1950])
    assert report.economy.share_of_nation == approx(148 / 990)
    assert (report.money.year, report.money.projected) == (1400, False)
    assert report.economy.gdp * report.money.unit.scale == approx(148e9)
    assert Denomination.of(report.province, parse_unit("billion rials"), 1400).worth == approx(1 / 3)
    assert Report.of(report.province.folder, money=MoneyChoice(year=1395)).money.unit.scale == approx(1e9)


def test_a_textbook_method_keeps_the_old_weights_and_the_description_does_not(project):
    report = Report.of(later_province(project), "flq")
    assert report.results["output"].tolist() == approx([20, 18, 60])
    assert report.results["value_added_share"].tolist() == approx([22 / 148, 36 / 148, 90 / 148])
    assert report.economy.gdp * report.economy.money.unit.scale == approx(148e9)


def test_without_national_value_added_each_line_keeps_the_tables_ratio(project):
    accounts = "sector,output,national_output\nA,40,200\nB,90,1000\nC,150,750\n"
    assert Report.of(later_province(project, accounts)).economy.national_shares == approx(
        [100 / 1050, 500 / 1050, 450 / 1050]
    )


def test_percentages_beside_a_national_column_of_100_are_only_shares(project):
    accounts = "sector,output,national_output\nA,20,100\nB,9,100\nC,20,100\n"
    assert reportgen.compute(later_province(project, accounts)).sectors["output"].tolist() == approx(
        [20, 18, 60]
    )


def test_national_value_added_above_national_output_is_refused_by_its_cell(project):
    with pytest.raises(InputError, match=r"E3.*national_value_added of B exceeds"):
        reportgen.compute(later_province(project, LATER.replace("440", "1440")))


def test_wages_follow_a_lines_own_activities_and_never_pass_its_value_added(project):
    # Wages are 40%, 60% and 50% of value added in the nation.
    folder = add_province(
        project, accounts="sector,output,value_added\nA,30,3\nB,10,5\nC,60,36\n", method="auto"
    )
    assert Report.of(folder).estimate.rates["income"] == approx([0.4 * 3 / 30, 0.6 * 5 / 10, 0.5 * 36 / 60])
    assert Report.of(folder, "flq").estimate.rates["income"] == approx([3 / 30, 0.3, 0.3])
    write(folder / "accounts.csv", "sector,activities,output\nAB,A B,30\nC,C,60\n")
    write(folder / "mix.csv", "sector,share\nA,0.3\nB,0\nC,0.2\n")
    edit(folder / "province.toml", "method", 'mix = "mix.csv"\nmethod')
    assert Report.of(folder).estimate.rates["income"][0] == approx(0.2), "the line is all A, at A's rate"


def test_known_trade_is_kept_in_the_accounts_unit_and_marked(project):
    accounts = LATER.replace("added\n", "added,known_exports,local_share\n").replace("100\n", "100,21,\n")
    folder = later_province(project, accounts.replace("440\n", "440,,0.3\n").replace("450\n", "450,,\n"))
    sectors = reportgen.compute(folder).sectors
    assert sectors["exports"]["A"] == approx(7) and sectors["self_sufficiency"]["B"] == approx(0.3)
    assert sectors["given_by_user"].tolist() == ["exports", "self_sufficiency", ""]
    assert "ignores known_exports" in run("compute", "-p", "north", "--method", "flq", "--out", "out").output
    quick_build()
    page = (project / "site/en/north/index.html").read_text(encoding="utf-8")
    assert "30%*" in page and "Given in the province" in page


def test_a_further_account_is_carried_to_the_multipliers_in_its_own_unit(project):
    accounts = "sector,output,Water (million m3),share (%),remark\nA,30,90,30,x\nB,10,5,10,\nC,60,,60,\n"
    results = reportgen.compute(add_province(project, accounts=accounts, method="auto"))
    assert results.sectors["water"].tolist() == [90, 5, 0]
    assert results.sectors["water_multiplier"].tolist() == approx([3, 0.5, 0] @ results.leontief.to_numpy())
    assert "not used: share (%), remark" in run("compute", "-p", "north", "--out", "out").output.replace(
        '"', ""
    )
    manifest = json.loads((project / "out/manifest.json").read_text(encoding="utf-8"))
    assert manifest["further_accounts"] == {"water": "million m3"}
    quick_build()
    assert "Water (million m3)" in (project / "site/en/north/index.html").read_text(encoding="utf-8")
    edit(project / "provinces/north/accounts.csv", "B,10,5", "B,10,much")
    with pytest.raises(InputError, match="C3"):
        reportgen.compute("north")


def test_doubling_a_provinces_factories_leaves_its_builders(tmp_path):
    folder = shutil.copytree(Path(reportgen.__file__).parents[1] / "provinces/qom", tmp_path / "qom")
    before = reportgen.compute(folder).sectors["employment"]
    row = read_rows(folder / "accounts.csv")[3]
    for column in ("output", "output_high"):
        edit(folder / "accounts.csv", row[column], str(2 * float(row[column])))
    after = reportgen.compute(folder).sectors["employment"]
    assert after["S06"] == approx(before["S06"]) and after.sum() == approx(392_000)


def test_the_summarys_parts_add_up_where_imports_are_known_only_by_buyer(project):
    add_province(project, method="auto")
    write(project / "national.csv", DOMESTIC)
    lines = run("compute", "-p", "north", "--out", "out").output.splitlines()
    first = next(place for place, line in enumerate(lines) if "Inputs imported" in line)
    whole, provinces, abroad = (int(line.split()[-1].rstrip("%")) for line in lines[first : first + 3])
    assert whole == provinces + abroad and abroad > 0


def test_workers_on_a_line_without_output_are_not_lost_in_silence(project):
    add_province(project, accounts="sector,output,employment\nA,30,5\nB,0,7\nC,60,9\n")
    assert "B has no output, so its employment" in " ".join(
        run("compute", "-p", "north", "--out", "out").output.split()
    )


@pytest.mark.parametrize(
    ("times", "said"), [(1, set()), (1.3, {"out of balance"}), (0.7, {"fall short of the nation"})]
)
def test_a_report_says_when_the_provinces_do_not_add_up_to_the_nation(tmp_path, times, said):
    folder = shutil.copytree(Path(reportgen.__file__).parents[1] / "provinces/tehran", tmp_path / "tehran")
    rows = read_rows(folder / "accounts.csv")
    lines = [
        f"{r['sector']},{r['activities']},{times * float(r['output'])},{r['national_output']}" for r in rows
    ]
    write(folder / "accounts.csv", "\n".join(["sector,activities,output,national_output", *lines]))
    text = str(partners_section(Author(Report.of(folder), Voice("en"))).blocks[0].text)
    assert {words for words in ("out of balance", "fall short of the nation") if words in text} == said
    assert times >= 1 or "offshore oil" not in text
