"""Faults met in published tables, each with others of its kind."""

import re

import numpy as np
import pytest
from builders import CONFIG, changed, make_province, transposed
from national_tables import BODY, HEADER, OUTPUT, USUAL, VALUE_ADDED, WAGES, assert_same, load, notes

from reportgen import compute
from reportgen.errors import InputError


@pytest.fixture(scope="module")
def usual(tmp_path_factory):
    table = load(tmp_path_factory.mktemp("usual"), USUAL)
    assert table.flows.tolist() == [[100, 400, 20], [150, 600, 300], [50, 400, 480]]
    assert (table.imports.tolist(), table.compensation.tolist()) == ([100, 900, 60], [200, 800, 700])
    return table


def below(*rows):
    return [HEADER, *BODY, *rows, VALUE_ADDED, OUTPUT]


def beside(heading, values, rows=USUAL, at=10):
    cells = [heading, *values]
    return [[*row[:at], cells[i], *row[at:]] if i < len(cells) else row for i, row in enumerate(rows)]


PAID, SALARIES, CONTRIBUTIONS, SURPLUS = WAGES[1:], [160, 640, 560], [40, 160, 140], [500, 800, 500]


@pytest.mark.parametrize(
    "rows",
    [
        [
            ["Compensation of employees", *PAID],
            ["Wages and salaries", *SALARIES],
            ["Operating surplus", *SURPLUS],
        ],
        [["جبران خدمات کارکنان", *PAID], ["حقوق و دستمزد", *SALARIES]],
        [["Wages and salaries", *SALARIES], ["Compensation of employees", *PAID]],
        [["Wages and salaries", *SALARIES], ["Employers' social contributions", *CONTRIBUTIONS]],
        [["D11", *SALARIES], ["D12", *CONTRIBUTIONS], ["D1", *PAID]],
        [["Wages", *PAID], ["of which: wages in kind", 3, 5, 8]],
        [["Compensation of employees", *PAID], ["Compensation of female employees", 20, 300, 350]],
        [["Wages, skilled", *SALARIES], ["Wages, unskilled", *CONTRIBUTIONS], ["Wages paid", *PAID]],
        [["Wages paid", *PAID], ["Cash wages", *SALARIES], ["Mixed income and surplus", *SURPLUS]],
        [WAGES, ["Wages and salaries", *PAID]],
    ],
)
def test_wages_are_counted_once(tmp_path, usual, rows):
    table = load(tmp_path, below(*rows))
    assert_same(table, usual)
    assert notes(table) == ()


def test_value_added_from_its_parts_with_an_of_which_row(tmp_path, usual):
    parts = [WAGES, ["Wages", *SALARIES], ["Gross operating surplus", *SURPLUS], ["Depreciation", 50, 70, 90]]
    assert_same(load(tmp_path, [HEADER, *BODY, *parts, OUTPUT]), usual)


@pytest.mark.parametrize(
    ("rows", "note"),
    [
        ([WAGES, ["Compensation per employee", 9000, 7000, 8000]], "row 6.*left out"),
        ([["Number of wage earners", 12, 40, 33], WAGES], "row 5.*left out"),
        ([["Wages, men", *SALARIES], ["Wages, women", *CONTRIBUTIONS]], "no total confirms it"),
    ],
)
def test_what_no_sum_confirms_is_announced(tmp_path, usual, rows, note):
    table = load(tmp_path, below(*rows))
    assert_same(table, usual)
    assert re.search(note, *notes(table))


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([["compensation", 200e3, 800e3, 700e3]], r"exceeds value added.*A \(200,000 against 700\)"),
        ([["compensation", 0.2, 0.8, 0.7], ["Operating surplus", *SURPLUS]], "another unit: times 1000"),
        ([["compensation", 200, "...", 700]], "cell C5.*missing figure"),
    ],
)
def test_wages_must_lie_within_value_added(tmp_path, rows, message):
    with pytest.raises(InputError, match=message):
        load(tmp_path, below(*rows))


@pytest.mark.parametrize(
    "codes",
    ["HFCE GGFC GFCF INVNT EXPO IMPO", "P3_S14 P3_S13 P51G P52 P6 P7", "CONS_h CONS_g GFCF INVEN EXP IMP"],
)
def test_short_codes_for_final_demand(tmp_path, usual, codes):
    assert_same(load(tmp_path, [[*HEADER[:4], *codes.split()], *USUAL[1:]]), usual)


def test_an_unknown_final_use_is_announced_and_can_be_named(tmp_path, usual):
    rows = changed(USUAL, 0, 4, "Konsum RT")
    assert 'column E "Konsum RT": not recognised' in notes(load(tmp_path, rows))[0]
    named = 'final_demand = { household = "E", government = "F", investment = "G", inventory = "H" }'
    assert_same(load(tmp_path, rows, named), usual)


ORIGINS = [["Imports from the union", 60, 540, 36], ["Imports from elsewhere", 40, 360, 24]]
IMPORTS = ["Imports", 100, 900, 60]


@pytest.mark.parametrize(
    "rows",
    [
        [*ORIGINS, IMPORTS],
        [IMPORTS, *ORIGINS],
        ORIGINS,
        [IMPORTS, ORIGINS[0]],
        [*ORIGINS, ["Imports of goods", 100, 900, 0], ["Imports of services", 0, 0, 60], IMPORTS],
        [["Imports", -100, -900, -60]],
        [IMPORTS, ["Total supply", 1100, 3900, 2060]],
    ],
)
def test_imports_as_rows(tmp_path, usual, rows):
    table = load(tmp_path, [*(row[:9] for row in USUAL), *rows])
    assert_same(table, usual)
    assert (table.imported_inputs, notes(table)) == (None, ())


@pytest.mark.parametrize(
    ("heading", "values", "at"),
    [
        ("Exports to the union", [80, 300, 10], 9),
        ("Imports from the union", [60, 540, 36], 10),
        ("Gross capital formation", [50, 900, 130], 8),
        ("Final consumption", [350, 1250, 900], 4),
        ("of which: dwellings", [0, 300, 10], 7),
        ("Z", [520, 1050, 930], 4),
        ("Q", [1100, 3900, 2060], 10),
        ("Net exports", [80, -200, 40], 10),
    ],
)
def test_totals_and_parts_among_the_columns(tmp_path, usual, heading, values, at):
    table = load(tmp_path, beside(heading, values, at=at))
    assert_same(table, usual)
    assert notes(table) == ()


def test_a_column_that_is_no_use_is_left_out_and_announced(tmp_path, usual):
    table = load(tmp_path, beside("Firms", [12, 7, 31]))
    assert_same(table, usual)
    assert 'column K "Firms": left out' in notes(table)[0]


HOME = [
    [90, 360, 18, 315, 0, 27, 18, 172],
    [112, 450, 225, 900, 38, 525, 150, 600],
    [48, 380, 456, 570, 285, 124, 0, 137],
]
BOUGHT = [[10, 40, 2, 35, 0, 3, 2, 0], [38, 150, 75, 300, 12, 175, 50, 0], [2, 20, 24, 30, 15, 6, 0, 0]]
BOTH = np.add(HOME, BOUGHT).tolist()


def block(origin, rows, imports=("", "", "")):
    return [[id, origin, *row, last] for id, row, last in zip("ABC", rows, imports, strict=True)]


@pytest.mark.parametrize(
    "rows",
    [
        block("Home", HOME) + block("Imported", BOUGHT),
        block("", BOUGHT) + block("", HOME),
        sorted(block("داخلی", HOME) + block("وارداتی", BOUGHT), key=lambda row: row[0]),
        block("Home", HOME) + block("Imported", BOUGHT) + block("All", BOTH),
        block("All", BOTH, [92, 800, 97]) + block("Imported", BOUGHT),
        block("Home", HOME) + block("All", BOTH, [92, 800, 97]),
        [*block("Home", HOME), *block("Imported", BOUGHT), ["Total imports", "", 50, 210, 101]],
    ],
)
def test_domestic_and_imported_blocks(tmp_path, usual, rows):
    margins = [[row[0], "", *row[1:]] for row in (VALUE_ADDED, OUTPUT)]
    table = load(tmp_path, [["sector", "origin", *HEADER[1:]], *rows, *margins])
    assert_same(table, usual, without=["exports", "imports", "compensation"])
    assert (table.exports.tolist(), table.imports.tolist()) == ([172, 600, 137], [92, 800, 97])
    assert table.domestic_flows.tolist() == [row[:3] for row in HOME]
    assert (table.imported_inputs, notes(table)) == (None, ())


@pytest.mark.parametrize(
    ("down", "across"),
    [
        ("TTL_01 TTL_10 TTL_45", "D01 D10 D45"),
        ("CPA_A CPA_B CPA_C", "A B C"),
        ("r1 r2 r3", "c1 c2 c3"),
        ("01 10 45", "D01 D10 D45"),
        ("P_farm P_mill P_shop", "I_farm I_mill I_shop"),
    ],
)
def test_prefixed_codes(tmp_path, usual, down, across):
    body = [[code, *row[1:]] for code, row in zip(down.split(), BODY, strict=True)]
    table = load(tmp_path, [["", *across.split(), *HEADER[4:]], *body, *USUAL[4:]])
    assert_same(table, usual)
    assert [table.other_names[id] for id in down.split()] == [(code,) for code in across.split()]


@pytest.mark.parametrize("caption", ["Class", "گروه", "SIC"])
def test_a_caption_both_above_and_beside_the_labels(tmp_path, usual, caption):
    names = ["Farming", "Factories", "Services"]
    head = [["", caption, "A", "B", "C"], ["", "Item", *names, *HEADER[4:]], [caption, "Item"]]
    body = [[row[0], name, *row[1:]] for row, name in zip(BODY, names, strict=True)]
    table = load(tmp_path, [*head, *body, *(["", *row] for row in USUAL[4:])])
    assert_same(table, usual)
    assert [(each.id, each.name.en) for each in table.activities] == list(zip("ABC", names, strict=True))


def test_labels_on_the_right_with_figures_that_match_by_chance(tmp_path):
    rows = [
        ["imports", "exports", "investment", "household", "Shops", "Mills", "Farms", "row"],
        [2000, 2000, 1499.5, 5000, 500, 2000, 1000.5, "Farms"],
        [5000, 3000, 4000, 10000, 2500, 4000, 1500, "Mills"],
        [500, 1500, -500, 9000, 2000, 3000, 500, "Shops"],
        ["", "", "", "", 10000, 11000, 6999.5, "value_added"],
        ["", "", "", "", 15000, 20000, 10000, "output"],
    ]
    assert load(tmp_path, rows).flows.tolist() == [[1000.5, 2000, 500], [1500, 4000, 2500], [500, 3000, 2000]]
    with pytest.raises(InputError, match="row Mills"):
        load(tmp_path, changed(rows, 2, 3, 10500))


@pytest.mark.parametrize("sign", ["...", "…", "..", ":", "×", "000", "n/a"])
def test_a_missing_sign_is_zero_only_where_the_table_then_balances(tmp_path, usual, sign):
    table = load(tmp_path, changed(changed(USUAL, 1, 5, sign), 3, 7, sign))
    assert_same(table, usual)
    assert f'F2 "{sign}", H4 "{sign}"' in notes(table)[0]
    with pytest.raises(InputError, match=r"cell F3.*missing figure"):
        load(tmp_path, changed(USUAL, 2, 5, sign))


@pytest.mark.parametrize(
    ("row", "column", "speck"), [(4, 5, 0.001), (1, 4, 0.004), (7, 4, -1e-9), (7, 4, 0.01), (6, 4, 0.002)]
)
def test_a_speck_in_an_empty_sector(tmp_path, usual, row, column, speck):
    rows = beside("D", [0] * 7, [*USUAL[:4], ["D", *[0] * 9], *USUAL[4:]], at=4)
    table = load(tmp_path, changed(changed(rows, 1, 1, 100.0000001), row, column, speck))
    np.testing.assert_allclose(table.flows, np.pad(usual.flows, (0, 1)))
    assert (table.output[3], table.value_added[3], table.final_demand[3].sum()) == (0, 0, 0)


@pytest.mark.parametrize("sign", [1, -1])
def test_one_import_of_the_other_sign(tmp_path, sign):
    rows = changed(USUAL, 3, 4, 525)
    for row, value in enumerate([100, 900, -15], 1):
        rows[row][9] = sign * value
    table = load(tmp_path, rows)
    assert (table.imports.tolist(), table.exports.tolist()) == ([100, 900, 0], [180, 700, 115])
    assert "the trade of C has the other sign" in notes(table)[0]


def test_a_wrong_sign_is_blamed_on_its_own_row(tmp_path):
    with pytest.raises(InputError, match=r"1 of 3 rows.*\n  row C"):
        load(tmp_path, changed(USUAL, 3, 9, -60))


def test_a_wrong_flow_is_named_with_the_figure_that_would_fit(tmp_path):
    with pytest.raises(InputError, match=r"Cell D3.*with 300 in place of 800"):
        load(tmp_path, changed(USUAL, 2, 3, 800))


def test_an_error_is_not_mended_by_dropping_a_column_of_its_size(tmp_path):
    with pytest.raises(InputError, match="does not balance"):
        load(tmp_path, changed(changed(changed(USUAL, 1, 4, 370), 2, 4, 1400), 3, 4, 600))


def test_all_bad_cells_are_listed_at_once(tmp_path):
    with pytest.raises(InputError, match=r"(?s)3 cells.*B2.*E4.*C6"):
        load(tmp_path, changed(changed(changed(USUAL, 1, 1, "1OO"), 3, 4, "12%"), 5, 2, "#REF!"))


def with_sector(rows, label, weights, at):
    for _ in range(2):
        cells = zip(*transposed(transposed(rows))[1:4], strict=True)
        line = [label, *("" if "" in three else np.dot(weights, three) for three in list(cells)[1:])]
        rows = transposed([*rows[:at], line, *rows[at:]])
    return rows


@pytest.mark.parametrize(
    ("label", "weights", "at"),
    [
        ("Goods", [1, 1, 0], 3),
        ("Total", [1, 1, 1], 4),
        ("C1", [0, 0, 0.2], 4),
        ("C2", [0, 0, 1], 4),
        ("A and C", [1, 0, 1], 2),
        ("of which C1", [0, 0, 0.2], 4),
    ],
)
def test_sums_and_parts_of_sectors(tmp_path, usual, label, weights, at):
    table = load(tmp_path, with_sector(USUAL, label, weights, at))
    assert_same(table, usual)
    assert notes(table) == ()


@pytest.mark.parametrize(("down", "across"), [("B", "Bee"), ("Import agents", "Government agents")])
def test_a_sector_spelled_two_ways_is_refused_with_a_remedy_that_works(tmp_path, usual, down, across):
    rows = changed(changed(USUAL, 0, 2, across), 2, 0, down)
    with pytest.raises(InputError, match=r"look like one sector.* as flows"):
        load(tmp_path, rows)
    assert sorted(load(tmp_path, rows, 'flows = "B2:D4"').output) == sorted(usual.output)


def test_unknown_imports_are_pointed_at(tmp_path, usual):
    rows = changed(USUAL, 0, 9, "Einfuhr")
    with pytest.raises(
        InputError, match=r'(?s)recognised as imports.*column J "Einfuhr": not recognised, and taken away'
    ):
        load(tmp_path, rows)
    assert_same(load(tmp_path, rows, 'imports = "J"'), usual)


def test_of_several_sheets_the_one_that_balances_is_read(tmp_path, usual):
    ratios = [HEADER[:4], *([row[0], *np.divide(row[1:4], OUTPUT[1:])] for row in BODY)]
    table = load(tmp_path, {"A": ratios, "IOT": USUAL})
    assert_same(table, usual)
    assert "Passed over: A." in notes(table)[0]
    with pytest.raises(InputError, match=r"several tables: sheet .2019.*sheet .2020"):
        load(tmp_path, {"2019": USUAL, "2020": USUAL})


@pytest.mark.parametrize(
    ("title", "sidecar", "message"),
    [("Chained volume measures", "", "current prices"), ("Table for 2018", "year = 2020", "2018.*2020")],
)
def test_titles_follow_the_rule_for_years_and_prices(tmp_path, title, sidecar, message):
    with pytest.raises(InputError, match=message):
        load(tmp_path, [[title], *USUAL], sidecar)


def test_domestic_flows_with_imports_both_by_buyer_and_by_product(tmp_path):
    body = [[id, *row, imports] for id, row, imports in zip("ABC", HOME, [92, 800, 97], strict=True)]
    table = load(tmp_path, [HEADER, *body, ["Imported inputs", 50, 210, 101], VALUE_ADDED, OUTPUT])
    assert table.imported_inputs.tolist() == [50, 210, 101]
    assert 'column J "imports": left out' in notes(table)[0]


CODED = [[*HEADER[:4], "HFCE", "GGFC", "GFCF", "INVNT", *HEADER[8:]], *USUAL[1:]]
BLOCKS = [["sector", "origin", *HEADER[1:]], *block("Home", HOME), *block("Imported", BOUGHT)]


@pytest.mark.parametrize(
    ("rows", "column", "expected"),
    [
        (below(WAGES, ["Wages and salaries", *SALARIES]), "income_multiplier", [0.283, 0.410, 0.504]),
        (CODED, "output_multiplier", [1.310, 1.509, 1.481]),
        (CODED, "output_multiplier_type2", [1.736, 2.126, 2.240]),
        (
            [*BLOCKS, ["value_added", "", *VALUE_ADDED[1:]], ["output", "", *OUTPUT[1:]]],
            "output_multiplier",
            [1.318, 1.518, 1.482],
        ),
    ],
)
def test_the_multipliers_that_follow(tmp_path, rows, column, expected):
    accounts = [["sector", "output"], ["A", 300], ["B", 200], ["C", 250]]
    folder = make_province(tmp_path / "north", accounts, rows, CONFIG, 'method = "charm"')
    assert compute(folder).sectors[column].round(3).tolist() == expected
