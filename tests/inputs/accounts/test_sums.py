"""Words propose and arithmetic confirms: totals, subtotals, parts and regions, on a table of nine sectors."""

import random
from pathlib import Path

import openpyxl
import pytest
from builders import changed, transposed, write_csv
from imports import by_activities, mapping, run_import, written
from support import write

from reportgen.inputs.accounts.importer import import_accounts
from reportgen.inputs.accounts.request import Request

SECTORS = ["Crops", "Cattle", "Coal", "Textiles", "Steel", "Cars", "Shops", "Banks", "Schools"]
REGIONS = ["North", "Middle", "South", "Isles"]
TITLE = ["Output 2020 (EUR million)"]
TABLE = ["--national", "national.csv"]
_DRAW = random.Random(5)
LINES = [[name, *(_DRAW.randint(1_000, 20_000) for _ in REGIONS)] for name in SECTORS]
WIDE = [TITLE, ["sector", *REGIONS], *LINES]
NORTH = {line[0]: line[1] for line in LINES}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    rows = [[name, *[5_000] * 9, 65_000, 0, 10_000] for name in SECTORS]
    header = ["row", *SECTORS, "household", "exports", "imports"]
    costs = [["value_added", *[55_000] * 9], ["output", *[100_000] * 9]]
    write_csv(Path("national.csv"), [header, *rows, *costs])
    write(Path("national.toml"), 'year = 2020\nunit = "EUR million"\n')


def summed(name, lines):
    return [name, *map(sum, list(zip(*lines, strict=True))[1:])]


def part_of(name, line):
    return [name, *(value // 3 for value in line[1:])]


def with_region(rows, name, value_of):
    return [rows[0], [*rows[1], name], *([*row, value_of(row[1:])] for row in rows[2:])]


def imported(rows, *options):
    shown = run_import(rows, *TABLE, *options)
    assert (written(), by_activities("north")) == (sorted(map(str.lower, REGIONS)), NORTH)
    return shown


def refused(rows, *options):
    shown = run_import(rows, *TABLE, *options, status=1)
    assert not written()
    return shown


def test_unnamed_subtotals_at_three_depths_and_of_which_lines():
    goods = [summed("Farms", LINES[:2]), *LINES[:3], *LINES[3:6], summed("Works", LINES[3:6])]
    goods.insert(2, part_of("of which: wheat", LINES[0]))
    rows = [summed("Goods", LINES[:6]), *goods, *LINES[6:], summed("Everything", LINES)]
    shown = imported([*WIDE[:2], *rows])
    assert all(f"{name} (a subtotal)" in shown for name in ("Farms", "Works", "Goods", "Everything"))
    assert "of which: wheat (part of Crops)" in shown


def test_a_section_with_one_activity_is_counted_once():
    assert "Digging (a subtotal)" in imported([*WIDE[:4], summed("Digging", LINES[2:3]), *WIDE[4:]])


def test_a_first_line_of_words_is_refused_by_its_cells_and_is_no_header():
    assert "cell B3" in refused([*WIDE[:2], ["Crops", *["see annex"] * 4], *LINES[1:]])


def test_a_remark_that_closes_a_table_is_no_title_of_the_next():
    remark = ["Earlier editions were in EUR thousand"]
    imported([*WIDE[:6], remark, [], WIDE[1], *WIDE[6:]])


def test_the_total_shows_that_an_unmarked_line_is_part_of_the_one_above():
    rows = [
        *WIDE[:3],
        part_of("Wheat", LINES[0]),
        part_of("Rice", LINES[0]),
        *WIDE[3:],
        summed("Total", LINES),
    ]
    assert "Rice (part of Crops)" in imported(rows)


@pytest.mark.parametrize("label", ["Total", "Output at basic prices", ""])
def test_any_total_shows_a_withheld_figure(label):
    assert f"a gap of {NORTH['Coal']:,}" in refused(changed([*WIDE, summed(label, LINES)], 4, 1, "-"))


def test_total_may_take_in_taxes_less_subsidies():
    taxes, subsidies = ["Taxes on products", 71, 82, 93, 14], ["Less subsidies", 5, 6, 7, 8]
    total = summed("Total", [*LINES, taxes, ["", -5, -6, -7, -8]])
    assert 'add up to the file\'s own "Total"' in imported([*WIDE, taxes, subsidies, total])


def test_gap_under_a_subtotal_blocks_only_its_own_region():
    rows = changed([*WIDE[:2], summed("Farms", LINES[:2]), *LINES], 3, 3, LINES[0][3] + 900)
    assert 'cell D3: "Farms" of South' in refused(rows) and "a gap of -900" in refused(rows)
    run_import(rows, *TABLE, "--province", "North")
    assert by_activities("north") == NORTH


def test_all_bad_cells_are_listed_with_what_the_total_leaves():
    rows = changed(changed(changed([*WIDE, summed("Total", LINES)], 2, 1, "..."), 5, 2, "x"), 7, 4, "12 t")
    shown = refused(rows)
    assert all(
        text in shown for text in ("3 cells", "cell B3", "cell C6", "cell E8", f"leaves {LINES[0][1]:,}")
    )


def test_missing_value_added_is_left_out_and_never_zero():
    halves = changed([[line[0], *(value / 2 for value in line[1:])] for line in LINES], 2, 1, "000")
    shown = imported([*WIDE, [], ["Value added"], WIDE[1], *halves])
    assert "north: value added is left out, as it is missing for Coal" in shown
    assert by_activities("north", "value_added") is None and by_activities("south", "value_added")


def test_groups_and_parts_of_regions_are_no_regions():
    rows = with_region(WIDE, "of which: Port", lambda values: values[3] // 4)
    rows = [
        rows[0],
        *([*row[:3], "Upland" if not i else row[1] + row[2], *row[3:]] for i, row in enumerate(rows[1:])),
    ]
    rows = [rows[0], *([*row, "Realm" if not i else sum(LINES[i - 1][1:])] for i, row in enumerate(rows[1:]))]
    shown = imported(rows)
    assert all(each in shown for each in ("Upland (a group", "Port (part of Isles)", "Realm (the sum of"))


def test_nation_beside_some_of_its_regions():
    assert "Realm is taken as the nation" in imported(with_region(WIDE, "Realm", lambda _: 100_000))


def test_region_larger_than_the_table_is_a_question():
    refused(with_region(WIDE, "Realm", lambda _: 130_000))
    assert mapping()["Realm"]["suggestion"] == "national"


def test_regions_cannot_exceed_the_nation():
    rows = changed(with_region(WIDE, "Nation", sum), 4, 2, LINES[2][2] + 700)
    assert 'for "Coal", but the regions sum to' in refused(rows)


def test_dash_that_the_nation_shows_to_be_withheld():
    assert "No figure is given for north" in refused(changed(with_region(WIDE, "Nation", sum), 4, 1, "-"))


def test_shares_without_the_word_are_told_by_their_hundreds():
    shares = [
        [line[0], *(round(100 * value / sum(line[1:]), 2) for value in line[1:]), 100] for line in LINES
    ]
    assert "these are shares" in refused([TITLE, [*WIDE[1], "Nation"], *shares])


LONG = [[region, line[0], line[i]] for i, region in enumerate(REGIONS, 1) for line in LINES]
LAYOUTS = {
    "current beside constant prices": [
        ["Output 2020, at current and constant prices (EUR million)"],
        ["region", "sector", "Constant 2015 prices", "Current prices"],
        *([*row[:2], row[2] // 2, row[2]] for row in LONG),
    ],
    "a column of units": [
        ["geo", "sector", "unit", "time", "OBS_VALUE", "OBS_FLAG"],
        *([*row[:2], "EUR million", 2020, row[2], "p"] for row in LONG[:9]),
        *([*row[:2], "EUR thousand", 2020, row[2] * 1000, ""] for row in LONG[9:]),
    ],
    "other indicators": [
        ["region", "sector", "indicator", "value"],
        *(
            [*row[:2], name, row[2] // k]
            for row in LONG
            for k, name in enumerate(["Output", "Wages", "Water use"], 1)
        ),
    ],
    "other columns": [TITLE, ["region", "sector", "output", "establishments"], *([*row, 7] for row in LONG)],
    "codes without a heading that says so": [
        TITLE,
        ["region", "sector", "class", "output"],
        *([*row[:2], 10 + 7 * SECTORS.index(row[1]), row[2]] for row in LONG),
    ],
    "stacked under their names": [
        TITLE,
        *(
            row
            for i, name in enumerate(REGIONS, 1)
            for row in [[name], ["sector", "output"], *([r[0], r[i]] for r in LINES), []]
        ),
    ],
    "a dated line between the tables": [
        TITLE,
        *(
            row
            for i, name in enumerate(REGIONS, 1)
            for row in [
                [name],
                ["sector", "output"],
                *([r[0], r[i]] for r in LINES),
                [],
                ["Drawn up by us, May 2023"],
            ]
        ),
    ],
    "unit under the table": [["Output 2020"], *WIDE[1:], ["Unit: EUR million"], ["Source: Yearbook 2023"]],
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_layouts(layout):
    imported(LAYOUTS[layout])
    assert by_activities("south")["Crops"] == LINES[0][3]


@pytest.mark.parametrize("words", ["in real terms", "at 2015 prices", "chained volume measure", "(2015=100)"])
def test_fixed_prices_are_refused(words):
    assert "at current prices" in refused([[f"Output 2020 {words}, EUR million"], *WIDE[1:]])


def test_employment_in_thousands_is_counted_in_people():
    rows = [TITLE, ["region", "sector", "output", "Employment (thousands)"], *([*row, 1.5] for row in LONG)]
    imported(rows)
    assert by_activities("north", "employment")["Coal"] == 1500


def test_tables_side_by_side_with_other_lines_are_refused():
    rows = [
        [*left[:3], right[0], *right[3:]]
        for left, right in zip(WIDE[1:], [WIDE[1], *LINES[::-1]], strict=True)
    ]
    assert "side by side" in refused([TITLE, *rows])


def test_table_of_uses_is_not_taken_for_regions():
    rows = [
        ["product", *SECTORS],
        *([f"Good {name}", *(_DRAW.randint(1, 99) for _ in SECTORS)] for name in "abcdefg"),
    ]
    assert "A use table alone does not give output" in refused(rows, "--province", "North")


def test_coloured_copy_is_written_even_for_a_refusal():
    refused(changed([*WIDE, summed("Total", LINES)], 2, 1, "x"), "--reading", "seen.xlsx")
    key, copy = openpyxl.load_workbook("seen.xlsx").worksheets
    colours = {row[1].value: row[0].fill.fgColor.rgb for row in key.iter_rows()}
    assert copy["B3"].fill.fgColor.rgb == colours["cannot be read"]
    assert copy["C12"].fill.fgColor.rgb == colours["sums or parts of others: not counted"]
    assert "not a coloured copy" in run_import({"a": WIDE}, *TABLE, "--reading", "a.xlsx", status=1)


def disguised(draw, is_spoilt):
    """The accounts under subtotals, parts, codes, marks and notes, in any order. A spoilt one has a total."""
    lines = draw.sample(LINES, len(LINES))
    rows, start = [], 0
    while start < len(lines):
        group = lines[start : start + draw.randint(1, 4)]
        start += len(group)
        inner = []
        for line in group:
            inner += [line, *[part_of(f"of which: {line[0]} for export", line)] * (draw.random() < 0.15)]
        name = draw.choice(["Subtotal", f"Group {'ABCDEFGHI'[start - 1]}x", f"Total of group {start}"])
        whole = [summed(name, group)] if len(group) > 1 and draw.random() < 0.6 else []
        rows += draw.choice([whole + inner, inner + whole])
    if is_spoilt or draw.random() < 0.6:
        rows.insert(draw.choice([0, len(rows)]), summed(draw.choice(["Total", "All industries"]), lines))
    rows = [list(row) for row in rows]
    if is_spoilt:
        row = draw.choice([row for row in rows if row[0] in SECTORS])
        row[1] = draw.choice(["-", "", "000", "..", row[1] * 10, row[1] + 500])
    header = ["sector", *REGIONS]
    if not is_spoilt and draw.random() < 0.4:
        header, rows = [*header, draw.choice(["Total", "Realm"])], [[*row, sum(row[1:])] for row in rows]
    order = [0, *draw.sample(range(1, len(header)), len(header) - 1)]
    rows = [[row[i] for i in order] for row in [header, *rows]]
    for row in rows[1:]:
        row[1:] = [
            draw.choice([cell] * 8 + [f"{cell}*", f"{cell}(2)"]) if isinstance(cell, int) else cell
            for cell in row[1:]
        ]
    if draw.random() < 0.3:
        rows = transposed([["region", *rows[0][1:]], *rows[1:]])
    elif draw.random() < 0.6:
        rows = [
            [draw.choice(["code", "No.", ""]), *rows[0], "Remarks"],
            *([i, *row, "checked"] for i, row in enumerate(rows[1:], 1)),
        ]
    return [TITLE, *[[]] * draw.randint(0, 2), *rows, *[["Source: Yearbook, 2023"]] * draw.randint(0, 1)]


def north_of(rows):
    """None for a refusal."""
    outcome = import_accounts(Request((write_csv(Path("a.csv"), rows),), "national.csv", Path("provinces")))
    if not outcome.refusal:
        assert sorted(folder.name for folder in outcome.folders) == sorted(map(str.lower, REGIONS))
        lines = outcome.files[Path("provinces/north/accounts.csv")].decode().splitlines()[1:]
        return {cells[3]: float(cells[4]) for cells in (line.split(",") for line in lines)}


def test_disguised_accounts_give_the_same_result_or_a_refusal():
    results = {seed: north_of(disguised(random.Random(seed), False)) for seed in range(40)}
    assert [seed for seed, result in results.items() if result not in (NORTH, None)] == []
    assert sum(result == NORTH for result in results.values()) >= 36


def test_spoilt_accounts_are_never_read():
    assert [seed for seed in range(25) if north_of(disguised(random.Random(seed), True))] == []
