"""Made-up files, after faults met in published accounts. Each has its right result here."""

import shutil
from pathlib import Path

import pytest
from builders import write_csv
from imports import by_activities, mapping, said, written
from support import edit, read_rows, run

from reportgen.errors import InputError
from reportgen.inputs.province.folder import load_province

BROAD = ["A01..A04", "A05", "A06..A08", "A09..A41", "A42..A45", "A46..A47", "A50..A58", "A48..A49 A59..A89"]
SEMNAN = dict(zip(BROAD, [21500, 0, 3400, 61200, 7300, 18800, 15100, 80000], strict=True))
QAZVIN = dict(zip(BROAD, [30100, 900, 1200, 70300, 9100, 21000, 14000, 99000], strict=True))
NATION = dict(zip(BROAD, [2.1e6, 1.7e6, 1.7e5, 6e6, 5.7e5, 1.97e6, 1.65e6, 9e6], strict=True))
NORTH = {"Farming": 300, "Factories": 200, "Services": 250}
OWN_TABLE = ["--national", "national.csv"]


@pytest.fixture
def case(tmp_path, monkeypatch):
    def enter(name):
        shutil.copytree(Path(__file__).with_name("cases") / name, tmp_path, dirs_exist_ok=True)
        monkeypatch.chdir(tmp_path)

    return enter


def year_of(slug):
    return load_province(Path("provinces", slug)).config.year


@pytest.mark.parametrize(
    ("name", "file", "year", "note"),
    [
        ("source-line-drops-provinces", "data.csv", 1400, ""),
        ("year-forms", "title-range.csv", 1399, ""),
        ("footnote-marks", "cell.csv", 1400, 'without the footnote mark: B3 "21500(1)", B6 "61200*"'),
        ("footnote-marks", "first-row.csv", 1400, "without the footnote mark: B3"),
        ("missing-signs", "negligible.csv", 1400, "negligible, and read as 0: B4"),
        ("html-or-xml-as-xls", "html.xls", 1400, ""),
        ("html-or-xml-as-xls", "xml.xls", 1400, ""),
    ],
)
def test_two_provinces_and_the_nation(case, name, file, year, note):
    case(name)
    assert note in said("import", file)
    assert (by_activities("semnan"), by_activities("qazvin")) == (SEMNAN, QAZVIN)
    assert (by_activities("qazvin", "national_output"), year_of("qazvin")) == (NATION, year)


@pytest.mark.parametrize(("file", "farming"), [("columns-range.csv", 23650), ("columns-short.csv", 25800)])
def test_years_as_spans_or_two_digits(case, file, farming):
    case("year-forms")
    assert "carried from 1395 to 1399" in said("import", file, "--year", 1399)
    assert (by_activities("semnan")["A01..A04"], year_of("semnan")) == (farming, 1399)
    assert by_activities("semnan", "national_output") is None


@pytest.mark.parametrize(
    ("name", "file"),
    [
        ("country-taken-for-region", "accounts.csv"),
        ("regions-named-by-code", "accounts.csv"),
        ("code-column-read-as-figures", "accounts.csv"),
        ("code-column-read-as-figures", "accounts-areas.csv"),
    ],
)
def test_three_regions(case, name, file):
    case(name)
    said("import", file, *OWN_TABLE)
    assert (written(), by_activities("north")) == (["middle", "north", "south"], NORTH)
    assert by_activities("north", "national_output") == {"Farming": 1000, "Factories": 3000, "Services": 2000}


@pytest.mark.parametrize(
    ("name", "arguments", "message"),
    [
        (
            "total-row-not-checked",
            ["accounts.csv", *OWN_TABLE],
            'a gap of 200. No figure is given for "Factories"',
        ),
        (
            "triple-zero-read-as-zero",
            ["data.csv"],
            'B3 (سمنان کشاورزی): "000" is not a number: it marks a missing',
        ),
        ("missing-signs", ["not-available.csv"], "it marks a missing figure"),
        ("missing-signs", ["other-province.csv"], "cell C3"),
        (
            "volumes-taken-for-current-prices",
            ["accounts.csv", *OWN_TABLE],
            "Give the figures at current prices",
        ),
        ("long-shares-file", ["data.csv"], "holds only shares"),
        (
            "negative-value-added-alone",
            ["accounts.csv", *OWN_TABLE],
            'value added of "Factories" is negative (-16)',
        ),
        ("supply-table-as-regions", ["data.csv"], "pass --province NAME"),
    ],
)
def test_refusals_name_the_cause(case, name, arguments, message):
    case(name)
    assert message in said("import", *arguments, status=1)
    assert not Path("provinces").exists()


def test_output_of_the_one_line_mends_a_negative_value_added(case):
    case("negative-value-added-alone")
    rows = [
        ["sector", "North", "North output"],
        ["Farming", 210, ""],
        ["Factories", -16, 90],
        ["Services", 150, ""],
    ]
    said("import", write_csv(Path("a.csv"), [["Value added 2020 (EUR million)"], *rows]), *OWN_TABLE)
    assert by_activities("north") == pytest.approx({"Farming": 300, "Factories": 90, "Services": 250})


def test_a_gap_in_another_province_does_not_block_this_one(case):
    case("missing-signs")
    said("import", "other-province.csv", "--province", "semnan")
    assert (written(), by_activities("semnan")) == (["semnan"], SEMNAN)


def test_supply_table_gives_the_outputs_of_its_activities(case):
    case("supply-table-as-regions")
    said("import", "data.csv", "--province", "semnan", "--year", 1400, "--unit", "billion rials")
    assert by_activities("semnan") == SEMNAN


def test_lines_are_matched_by_meaning(case):
    case("wrong-suggestions")
    said("import", "data.csv", status=1)
    rows = [row for row in mapping().values() if row["kind"] == "activity"]
    assert [row["match"] for row in rows] == ["A01", "A02", "A60", "A75", "A85", "A46..A47"]


def test_questions_name_the_activities_and_not_the_remarks(case):
    case("remarks-taken-as-names")
    assert '"Remarks": not used' in said("import", "data.csv", status=1)
    asked = [label for label, row in mapping().items() if row["kind"] == "activity" and not row["match"]]
    assert asked == ["کشت و دام", "کارخانه‌ها و کارگاه‌ها", "باربری و مسافربری"]


def test_lock_file_among_the_files_is_passed_over(case):
    case("footnote-marks")
    Path("~$cell.xlsx").write_bytes(b"\x05owner")
    assert "lock file" in said("import", "~$cell.xlsx", "cell.csv")
    assert by_activities("semnan") == SEMNAN


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("triple-zero-read-as-zero", "cell D2.*marks a missing figure"),
        ("formula-never-calculated", "cell E2.*never calculated"),
        ("accounts-title-year", "for 1398, but province.toml says 1400"),
        ("toml-persian-lost", "name.fa: the Persian text was lost"),
        ("toml-saved-as-txt", 'saved as "province.toml.txt"'),
    ],
)
def test_faulty_folders(case, name, message):
    case(name)
    with pytest.raises(InputError, match=message):
        load_province(Path("p"))


@pytest.mark.parametrize("name", ["toml-backslash-path", "toml-quoted-year"])
def test_configs_as_people_type_them(case, name):
    case(name)
    province = load_province(Path("p"))
    assert (province.config.year, [line.output for line in province.lines]) == (1400, list(SEMNAN.values()))


def test_volumes_are_refused_in_a_folder_too(case):
    case("accounts-title-year")
    edit(Path("p/accounts.csv"), "سال 1398", "به قیمت‌های ثابت 1390")
    with pytest.raises(InputError, match="constant prices"):
        load_province(Path("p"))


def impact_on_yazd(file):
    result = run(
        "impact",
        "--province",
        Path(__file__).parents[1] / "release/saved/0.1.0/provinces/yazd",
        "--shock",
        file,
        "--out",
        "out",
    )
    output = next(row for row in read_rows(Path("out/impact.csv")) if "output" in row.values())
    return float(output["direct"]), result.stderr


@pytest.mark.parametrize("file", ["heading.csv", "title.csv"])
def test_unit_of_a_shock_is_honoured(case, file):
    case("shock-unit-ignored")
    assert impact_on_yazd(file)[0] == pytest.approx(500_000)


def test_hidden_row_of_a_shock_is_announced(case):
    case("shock-hidden-row")
    direct, notes = impact_on_yazd("s.xlsx")
    assert direct == pytest.approx(9500) and "hidden, and counted all the same: row 3" in notes
