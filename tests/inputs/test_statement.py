"""One rule for units, years and prices, here through shock files and a province's accounts."""

import pytest
from builders import ACCOUNTS, changed, make_province, write_csv

from reportgen.errors import InputError
from reportgen.inputs.money import Denomination
from reportgen.inputs.province.folder import load_province
from reportgen.inputs.scenario.file import ScenarioReader
from reportgen.inputs.units import conversion, parse_unit
from reportgen.resources import SHIPPED_PROVINCES

HEADER, ROW = ["sector", "amount"], ["S01", 5]


def shock(tmp_path, rows):
    fars = load_province(SHIPPED_PROVINCES / "fars")
    reader = ScenarioReader(fars, fars.sectors, Denomination.of_files(fars))
    return reader.read_file(write_csv(tmp_path / "s.csv", rows))


@pytest.mark.parametrize(
    ("rows", "million_rials", "year"),
    [
        ([HEADER, ROW], 5, None),
        ([["sector", "amount in billion rials"], ROW], 5_000, None),
        ([["بخش", "مبلغ (میلیارد تومان ۱۴۰۳)"], ROW], 50_000, 1403),
        ([["New demand, billion tomans at 1402 prices"], HEADER, ROW], 50_000, 1402),
        ([HEADER, ["", "(همت)"], ROW], 50_000_000, None),
        ([[*HEADER, "note"], [*ROW, "billion rials"]], 5_000, None),
        ([[*HEADER, "unit", "سال"], [*ROW, "billion rials", 1402]], 5_000, 1402),
        ([HEADER, ROW, ["واحد: هزار ریال"]], 0.005, None),
        ([["sector", "amount (1,000 rials)"], ROW], 0.005, None),
        ([[*HEADER, "unit"], [*ROW, "billion rials"], [*ROW, "million tomans"]], 5_050, None),
    ],
)
def test_shock_in_the_money_that_its_file_states(tmp_path, rows, million_rials, year):
    found = shock(tmp_path, rows)
    as_given = sum(event.amount for event in found.events) / found.money.worth
    assert as_given * conversion(found.money.unit, parse_unit("million rials")) == pytest.approx(
        million_rials
    )
    assert found.money.year == (year or 1395)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([["sector", "amount (billions)"], ROW], "not of what currency"),
        (
            [["million rials"], ["sector", "amount (billion rials)"], ROW],
            "million rials, but .*billion rials",
        ),
        ([["sector", "amount (dollars)"], ROW], "only part of a unit"),
        ([["In real terms"], HEADER, ROW], "current prices"),
        ([HEADER, ROW, ["S02", 4], ["Total", 12]], "a gap of 3"),
        ([HEADER, ["S77", 1], ["S88", 1]], "(?s)S77.*S88"),
    ],
)
def test_shocks_that_cannot_be_trusted(tmp_path, rows, message):
    with pytest.raises(InputError, match=message):
        shock(tmp_path, rows)


def province(tmp_path, accounts):
    return load_province(make_province(tmp_path / "p", accounts))


@pytest.mark.parametrize(
    "title",
    ["Output, 2016", "سال 1394-1395", "at 1395 prices", "Source: yearbook 1399", "Real estate included"],
)
def test_titles_that_agree_with_the_config(tmp_path, title):
    assert province(tmp_path, [[title], *ACCOUNTS]).lines[0].output == 20.5


@pytest.mark.parametrize(
    ("accounts", "message"),
    [
        (changed(ACCOUNTS, 0, 4, "output 1394"), "for 1394, but province.toml says 1395"),
        ([["Output, 1390 prices"], *ACCOUNTS], "current prices"),
        ([*ACCOUNTS, ["ارقام به قیمت ثابت ۱۳۹۰ است"]], "current prices"),
        ([[*ACCOUNTS[0], "year"], *([*row, 1398] for row in ACCOUNTS[1:])], "for 1398, but"),
        ([[*ACCOUNTS[0], "واحد"], *([*row, "همت"] for row in ACCOUNTS[1:])], "in trillion tomans, but"),
        ([["Output (billions)"], *ACCOUNTS], "units of 1,000,000,000"),
        ([*changed(ACCOUNTS, 1, 4, "-"), ["Total", "", "", "", 65.5, 34]], "gap of 20.5.*dash for S1"),
        (changed(changed(ACCOUNTS, 1, 4, -1), 2, 5, ""), "(?s)E2.*negative.*F3.*empty"),
    ],
)
def test_accounts_that_contradict_themselves(tmp_path, accounts, message):
    with pytest.raises(InputError, match=message):
        province(tmp_path, accounts)


def test_title_of_another_measure_is_named(tmp_path):
    loaded = province(tmp_path, [["ستانده، شش ماهه اول"], *ACCOUNTS])
    assert loaded.lines[0].output == 20.5 and any("a whole year's" in each for each in loaded.warnings)


def test_stale_total_is_named_and_the_lines_are_used(tmp_path):
    loaded = province(tmp_path, [*ACCOUNTS, ["Total", "", "", "", 70, 34]])
    assert loaded.lines[0].output == 20.5 and any("a gap of 4.5" in each for each in loaded.warnings)


def test_employment_in_thousands(tmp_path):
    rows = [[*row, cell] for row, cell in zip(ACCOUNTS, ["اشتغال (هزار نفر)", 1.5, 2], strict=True)]
    assert [line.employment for line in province(tmp_path, rows).lines] == [1500, 2000]
