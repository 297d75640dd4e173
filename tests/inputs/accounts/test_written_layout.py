"""A layout is drafted, corrected, and obeyed as it stands."""

import random
import shutil
import tomllib
from pathlib import Path

import pytest
from builders import changed, transposed, write_csv, write_workbook
from imports import by_activities, run_import, said, written
from support import edit, write

from reportgen.inputs.accounts.importer import import_accounts
from reportgen.inputs.accounts.request import Request

NAMES = ["Farming", "Mining", "Factories", "Building", "Shops", "Schools"]
PERSIAN = ["کشاورزی", "معدن", "صنعت", "ساختمان", "بازرگانی", "آموزش"]
REGIONS = ["North", "Middle", "South"]
_DRAW = random.Random(3)
LINES = [[name, *(_DRAW.randint(1_000, 20_000) for _ in REGIONS)] for name in NAMES]
ADDED = [[name, *(value // 2 + 7 for value in values)] for name, *values in LINES]
WIDE = [["Output 2020 (EUR million)"], ["sector", *REGIONS], *LINES]
NORTH, NORTH_ADDED = ({line[0]: line[1] for line in lines} for lines in (LINES, ADDED))
TABLE = ["--national", "national.csv"]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    rows = [[name, *[5_000] * 6, 80_000, 0, 10_000] for name in NAMES]
    costs = [["value_added", *[70_000] * 6], ["output", *[100_000] * 6]]
    write_csv(Path("national.csv"), [["row", *NAMES, "household", "exports", "imports"], *rows, *costs])
    names = [["sector", "name_en", "name_fa"], *zip(NAMES, NAMES, PERSIAN, strict=True)]
    write_csv(Path("sectors.csv"), names)
    write(Path("national.toml"), 'year = 2020\nunit = "EUR million"\nnames = "sectors.csv"\n')


def with_layout(rows, layout, *options, status=0):
    return run_import(rows, *TABLE, "--layout", write(Path("own.toml"), layout), *options, status=status)


def test_figures_that_nothing_shows_to_be_accounts_are_refused_without_questions():
    rows = [["Linkages, 1399"], ["sector", "Forward", "Backward"], ["کشاورزی", 1.2, 0.9], ["معدن", 0.7, 1.4]]
    assert "no accounts were found" in run_import(rows, status=1)
    assert not Path("provinces").exists()
    assert "perhaps kurdistan" in run_import(changed(rows, 1, 1, "Kordestaan"), "--out", "near", status=1)
    assert "Not a known province" in run_import(rows, "--measure", "output", status=1)
    assert "Not a known province" in run_import(rows, status=1)  # its mapping file is being filled in


def test_the_draft_says_where_everything_is():
    assert "a.draft.toml" in run_import(WIDE, *TABLE, "--draft")
    where = {"rows": "3:8", "columns": "B:D", "activities": "A", "codes": [], "regions": 2, "headings": []}
    facts = {"measure": "output", "year": 2020, "unit": "million euros"}
    assert tomllib.loads(Path("a.draft.toml").read_text(encoding="utf-8"))["table"] == [where | facts]


@pytest.mark.parametrize(
    ("old", "new", "column", "expected"),
    [
        ('measure = "output"', 'measure = "value added"', "value_added", NORTH),
        ('columns = "B:D"', 'columns = "B"', "output", NORTH),
        ("regions = 2", 'regions = 2\nregion = "North"\n', None, "both give the output"),
        ("year = 2020", 'year = 2020\nprices = "constant"', None, "at current prices"),
    ],
)
def test_one_corrected_entry_overrules_the_sheets_own_words(old, new, column, expected):
    run_import(WIDE, *TABLE, "--draft", "--out", "first")
    edit(Path("a.draft.toml"), old, new)
    shown = said("import", "a.csv", *TABLE, "--layout", "a.draft.toml", status=0 if column else 1)
    assert by_activities("north", column) == expected if column else expected in shown
    assert written() == (["north"] if '"B"' in new else ["middle", "north", "south"] if column else [])


def test_a_heading_that_is_no_known_measure_is_doubted_and_can_be_explained():
    rows = [["استان", "فعالیت", "ستانده", "ا.ا."]]
    rows += [
        ["North", name, line[1], added[1]] for name, line, added in zip(PERSIAN, LINES, ADDED, strict=True)
    ]
    assert '"ا.ا." is no known measure' in run_import(rows, *TABLE, "--draft", "--out", "first")
    edit(Path("a.draft.toml"), '{ measure = "other" }  # DOUBT', '{ measure = "value_added" }  # was')
    assert "no known measure" not in said("import", "a.csv", *TABLE, "--layout", "a.draft.toml")
    assert (by_activities("north"), by_activities("north", "value_added")) == (NORTH, NORTH_ADDED)


def test_the_manuals_example():
    path = shutil.copy(Path(__file__).parents[3] / "docs/examples/gilan-1400.csv", ".")
    assert "is taken for a place" in said("import", path, status=1)
    edit(Path("gilan-1400.draft.toml"), '{ region = "ا.ا." }', '{ measure = "value_added" }')
    assert "Note:" not in said("import", path, "--layout", "gilan-1400.draft.toml")
    assert (by_activities("gilan")["A09..A41"], by_activities("gilan", "value_added")["A09..A41"]) == (
        912_130,
        251_400,
    )


def test_a_key_settles_its_own_part_and_the_rest_is_guessed():
    sheets = {
        name: [["sector", 2020], *([line[0], line[i]] for line in LINES)] for i, name in enumerate(REGIONS, 1)
    }
    with_layout(sheets, 'measure = "value_added"\nunit = "EUR million"')
    assert (len(written()), by_activities("north", "value_added")) == (3, NORTH)


def test_a_table_in_no_known_words_is_read_by_its_layout_alone():
    rows = [["Tafel 7"], ["", "", "Pw", "Bws", "Pw"], ["Nr", "Zweig", 1, 2, 3]]
    rows += [
        [11 * i, line[0], line[1], added[1], 5]
        for i, (line, added) in enumerate(zip(LINES, ADDED, strict=True))
    ]
    layout = """[[table]]
        sheet = "Blatt"
        rows = "4:9"
        columns = "C:D"
        activities = "B"
        headings = 2
        region = "North"
        labels = { Pw = { measure = "output" }, Bws = { measure = "value_added" } }"""
    shown = with_layout({"Blatt": [*rows, ["", "Rest", 99, 99, 99]], "Other": WIDE}, layout)
    assert (by_activities("north"), by_activities("north", "value_added")) == (NORTH, NORTH_ADDED)
    assert 'sheet "Other" (not in the layout)' in shown and "numbers outside any table" in shown


def test_tables_side_by_side_stop_an_unread_draft_and_are_read_as_two():
    rows = [
        [*left[:2], right[0], right[3]] for left, right in zip(WIDE[1:], [WIDE[1], *LINES[::-1]], strict=True)
    ]
    assert "side by side" in run_import(rows, *TABLE, status=1)
    assert "side by side" in said("import", "a.csv", *TABLE, "--layout", "a.draft.toml", status=1)
    tables = '[[table]]\ncolumns = "B"\nactivities = "A"\n[[table]]\ncolumns = "D"\nactivities = "C"'
    with_layout(rows, tables)
    assert (by_activities("north"), by_activities("south")["Farming"]) == (NORTH, LINES[0][3])


def test_one_sheet_of_accounts_can_be_chosen():
    run_import({"first": [WIDE[0], WIDE[1], *ADDED], "second": WIDE}, *TABLE, "--sheet", "second")
    assert (len(written()), by_activities("north")) == (3, NORTH)


def test_a_layout_of_the_files_own_name_is_found_beside_it():
    write(Path("a.toml"), '[[table]]\ncolumns = "B"')
    assert "The layout was read from a.toml" in run_import(WIDE, *TABLE)
    assert written() == ["north"]


def test_a_refusal_writes_the_draft_with_its_doubts_and_overwrites_nothing():
    own = write(Path("a.draft.toml"), "# mine")
    for _ in range(2):
        assert "a.draft-2.toml" in run_import(changed(WIDE[1:], 2, 1, "n/a"), *TABLE, status=1)
    draft = Path("a.draft-2.toml").read_text(encoding="utf-8")
    assert "# DOUBT: B3: cannot be read" in draft and '# measure = "output"  # DOUBT' in draft
    assert own.read_text() == "# mine" and not Path("a.draft-3.toml").exists()


@pytest.mark.parametrize(
    ("layout", "message"),
    [
        ('rows = "three"', 'rows = "three" should be written as "4:20, 22"'),
        ('columns = "Z"', "lies beyond its cells"),
        ('activities = "ZZ"', "beyond its cells"),
        ('activities = "B2"', "activities: give a row by its number"),
        ('measure = "ouptut"', 'Did you mean "output"?'),
        ('unit = "bilion rials"', 'unknown word "bilion"'),
        ('[[table]]\nsheet = "b"', 'no sheet "b"'),
        ("[[table]]\nregoins = 2", 'Did you mean "regions"?'),
    ],
)
def test_a_faulty_layout_is_refused_by_its_key(layout, message):
    assert message in with_layout({"a": WIDE}, layout, status=1)


def misspelt(word, draw):
    at = draw.randrange(1, len(word) - 1)
    return draw.choice([word[:at] + word[at + 1 :], word[:at] + word[at] + word[at:]])


def disguised(draw):
    """Output and value added under group headings, in other words, and split over sheets."""
    names = draw.choice([NAMES, PERSIAN])
    measures = draw.choice(
        [
            ["Output", "Value added"],
            ["ستانده", "ارزش افزوده"],
            ["Output", "Valeur ajoutée"],
            ["Üretim", "Katma değer"],
        ]
    )
    words = [*names, *measures, "Total"]
    if draw.random() < 0.3:
        at = draw.randrange(len(words))
        words[at] = misspelt(words[at], draw)
    *names, output, added, total = words
    columns = [
        (region, measure, i, lines)
        for i, region in enumerate(REGIONS, 1)
        for measure, lines in ((output, LINES), (added, ADDED))
    ]
    upper = draw.randrange(2)
    columns.sort(key=lambda each: each[upper])
    body = [[name, *(lines[row][i] for *_, i, lines in columns)] for row, name in enumerate(names)]
    body += [[total, *map(sum, list(zip(*body, strict=True))[1:])]] * (draw.random() < 0.5)
    cut, way = draw.randint(2, 4), draw.choice(["whole", "by lines", "by columns"])
    parts = [(columns, body)]
    if way == "by lines":
        parts = [(columns, body[:cut]), (columns, body[cut:])]
    elif way == "by columns":
        parts = [
            (columns[:cut], [row[: cut + 1] for row in body]),
            (columns[cut:], [[row[0], *row[cut + 1 :]] for row in body]),
        ]
    sheets, is_turned = {}, draw.random() < 0.25
    for number, (own, rows) in enumerate(parts):
        groups = [
            each[upper] if not i or own[i - 1][upper] != each[upper] else "" for i, each in enumerate(own)
        ]
        table = [["", *groups], ["", *(each[1 - upper] for each in own)], *rows]
        if is_turned:
            table = transposed(table)
        elif draw.random() < 0.4:
            table.insert(draw.randint(2, len(table) - 1), [draw.choice(["Goods", "Other branches", "سایر"])])
        title = [["Regional accounts, 2020 (EUR million)"]] * (not number or draw.random() < 0.5)
        sheets[["Table 1", draw.choice(["Table 1 (continued)", "ادامه", "Sheet2"])][number]] = title + table
    return sheets


def outcome_of(path, layout=None):
    return import_accounts(Request((path,), "national.csv", Path("provinces"), layout=layout, draft=True))


def test_disguises_give_the_same_accounts_or_say_so_and_their_drafts_read_alike():
    plain = {"Output": WIDE, "Value added": [["2020, EUR million"], WIDE[1], *ADDED]}
    expected, same = outcome_of(write_workbook(Path("a.xlsx"), plain)), 0
    assert len(expected.files) == 6 and not expected.warnings
    for seed in range(40):
        outcome = outcome_of(write_workbook(Path("a.xlsx"), disguised(random.Random(seed))))
        same += outcome.files == expected.files
        assert outcome.files == expected.files or outcome.refusal or outcome.warnings, seed
        if seed % 3 == 0:
            assert (
                outcome_of(Path("a.xlsx"), write(Path("own.toml"), outcome.draft)).files == outcome.files
            ), seed
    assert same >= 20


@pytest.mark.parametrize("title", ["Output at constnat prices", "Value aded", "ارزش افزدوه"])
def test_a_misspelt_title_is_doubted(title):
    assert "which it resembles" in run_import([[title], *WIDE[1:]], *TABLE)


def test_a_row_that_numbers_the_columns_is_no_heading_and_no_line():
    rows = [
        ["sector", "Output", "Value added"],
        ["۱", "۲", "۳"],
        *([*a[:2], b[1]] for a, b in zip(LINES, ADDED, strict=True)),
    ]
    run_import(rows, *TABLE, "--province", "North")
    assert (by_activities("north"), by_activities("north", "value_added")) == (NORTH, NORTH_ADDED)


def test_a_sheet_that_goes_on_without_a_header_loses_no_line():
    sheets = {
        "North": [["sector", "Output"], *(line[:2] for line in LINES[:3])],
        "North 2020": [line[:2] for line in LINES[3:]],
    }
    run_import(sheets, *TABLE)
    assert by_activities("north") == NORTH


@pytest.mark.parametrize("years", [["2,019", "2,020"], ["2019.0", "2020.0"], ["۲٬۰۱۹", "۲٬۰۲۰"]])
def test_years_typed_like_numbers(years):
    rows = [["Output"], ["region", "sector", *years], *(["North", line[0], 5, line[1]] for line in LINES)]
    run_import(rows, *TABLE, "--year", years[1])
    assert by_activities("north") == NORTH


def test_a_sum_of_regions_is_known_by_its_figures_whatever_its_name():
    header = ["sector", "Realm less Extra-Regio", "North", "Extra-Regio", "Middle", "South", "Coast", "Realm"]
    rows = [[name, a + b + c, a, a // 9, b, c, a + c, a + b + c + a // 9] for name, a, b, c in LINES]
    shown = run_import([WIDE[0], header, *rows], *TABLE)
    assert written() == ["middle", "north", "south"] and "Coast (a group of regions)" in shown
