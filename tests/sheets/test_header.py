import pytest
from builders import write_csv, write_workbook

from reportgen.sheets.header import find_header
from reportgen.sheets.reader import read_sheets
from reportgen.sheets.years import is_year

ROWS = [
    ["Table 3. Final uses"],
    ["Unit", "million rials"],
    [],
    ["", "", "Households", "Fixed capital", "", ""],
    ["code", "name", "", "Private", "Government", "Exports"],
    ["", "", 1, 2, 3, 4],
    ["Goods"],
    ["A", "Farming", 50, 30, 7, 10],
]


def test_a_header_is_what_stands_between_the_titles_and_the_figures(tmp_path):
    header = find_header(read_sheets(write_csv(tmp_path / "a.csv", ROWS))[0])
    assert header.rows == (3, 4, 5)
    assert header.headings(range(2, 5)) == {
        2: ("Households", "1"),
        3: ("Fixed capital", "Private", "2"),
        4: ("Fixed capital", "Government", "3"),
    }


def test_a_merged_heading_reaches_as_far_as_it_is_merged(tmp_path):
    header = find_header(read_sheets(write_workbook(tmp_path / "a.xlsx", {"a": ROWS}, ["D4:E4"]))[0])
    headings = header.headings(range(2, 6))
    assert (headings[4], headings[5]) == (("Fixed capital", "Government", "3"), ("Exports", "4"))


def test_a_merit_finds_a_header_by_what_it_says(tmp_path):
    sheet = read_sheets(write_csv(tmp_path / "a.csv", ROWS))[0]
    assert find_header(sheet, lambda header: header.own(0) == "code").rows == (3, 4)
    assert find_header(sheet, lambda header: header.own(0) == "region") is None


@pytest.mark.parametrize("typed", ["1,400", "۱٬۴۰۰", "1400.0", "2 015", "2,015.00"])
def test_a_year_may_be_typed_like_a_number(typed):
    assert is_year(typed) and not is_year(typed.replace("0", "9", 1) + "1")
