import openpyxl
import pytest
from builders import TABLE, changed, make_province, write_workbook
from support import run


@pytest.fixture
def check(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def checked(*arguments, table=TABLE, status=0):
        make_province(tmp_path / "north", table=table, extra='method = "charm"\n')
        return run("check", "-p", "north", *arguments, status=status)

    return checked


def test_details_print_the_reading_of_the_table_and_the_accounts(check):
    result = check("--details")
    for line in (
        "B2:D4  flows among 3 sectors",
        'B6:D6  compensation of employees: "comp',
        'E2:E3  output: "output"',
    ):
        assert line in result.output


def test_a_refused_table_is_coloured_too(check, tmp_path):
    for _ in range(2):
        result = check("--reading", "seen.xlsx", table=changed(TABLE, 2, 4, 65), status=1)
        assert "does not balance" in result.output
    _, table, accounts = openpyxl.load_workbook(tmp_path / "seen.xlsx")
    assert [table[cell].fill.fgColor.rgb[2:] for cell in ("A2", "A3", "B2")] == ["E7E6E6", "FF9999", "BDD7EE"]
    assert accounts["B2"].value == "Farming"


def test_the_copy_replaces_no_other_file(check, tmp_path):
    before = write_workbook(tmp_path / "mine.xlsx", {"Sheet": TABLE}).read_bytes()
    assert "is not a coloured copy" in check("--reading", "mine.xlsx", status=1).output
    assert (tmp_path / "mine.xlsx").read_bytes() == before


def test_the_layout_of_a_table_that_reads_can_be_saved(check, tmp_path):
    assert "A draft of the layout is in" in check("--draft").output
    (draft,) = (tmp_path / "north").glob("*.draft.toml")
    assert 'final_demand.household = "column E"  # household: 265' in draft.read_text(encoding="utf-8")
