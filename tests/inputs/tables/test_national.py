import random

import numpy as np
import pytest
from builders import TABLE, changed, read_csv, transposed, write_csv, write_workbook

from reportgen.errors import InputError
from reportgen.inputs.grouping import load_grouping, overview_grouping
from reportgen.inputs.tables.detect import grid
from reportgen.inputs.tables.table import load_national
from reportgen.inputs.units import parse_unit
from reportgen.resources import SHIPPED_NATIONAL

IRAN = SHIPPED_NATIONAL / "iran-1395"
ARRAYS = ("flows", "final_demand", "exports", "imports", "output", "value_added", "compensation")


def load(tmp_path, rows, sidecar=None, **options):
    if sidecar:
        (tmp_path / "t.toml").write_text(sidecar, encoding="utf-8")
    return load_national(write_csv(tmp_path / "t.csv", rows), year=2000, unit=parse_unit("euros"), **options)


def assert_same(first, second):
    assert first.final_columns == second.final_columns
    for name in ARRAYS:
        np.testing.assert_array_equal(getattr(first, name), getattr(second, name), name)


@pytest.fixture(scope="module")
def iran():
    return load_national("iran-1395")


@pytest.fixture
def plain(tmp_path):
    return load(tmp_path, TABLE)


def test_hand_worked_table(plain):
    assert plain.flows.tolist() == [[10, 20, 0], [30, 40, 60], [5, 35, 45]]
    assert plain.final_columns == ("household", "investment")
    assert plain.final_demand.tolist() == [[50, 30], [45, 15], [170, 25]]
    assert (plain.exports.tolist(), plain.imports.tolist()) == ([10, 50, 30], [20, 40, 10])
    assert (plain.value_added.tolist(), plain.compensation.tolist()) == ([50, 100, 180], [20, 60, 90])
    assert (plain.year, plain.unit, plain.country) == (2000, parse_unit("euros"), None)
    assert overview_grouping(plain) is None


def test_shipped_table_and_its_groupings(iran):
    assert (len(iran.activities), iran.output.sum(), iran.year) == (89, 23_262_122_763, 1395)
    assert (iran.unit, iran.country) == (parse_unit("million rials"), "iran")
    assert [len(load_grouping(name, IRAN, iran)) for name in iran.groupings] == [73, 19, 8]
    assert overview_grouping(iran)[7].activities[:3] == ("A48", "A49", "A59")


@pytest.mark.parametrize("seed", range(8))
def test_order_of_rows_and_columns_does_not_matter(tmp_path, plain, seed):
    rows = TABLE
    for _ in range(2):
        rows = transposed([rows[0], *random.Random(seed).sample(rows[1:], len(rows) - 1)])
    assert_same(load(tmp_path, rows), plain)


PERSIAN = {
    "top": "بازگشت به فهرست اصلی|8- جدول داده ـ ستانده اقتصاد ايران\n سال 1395 به قيمت پايه\n(میلیون ریال)",
    "corner": "عنوان فعاليت|شماره",
    "columns": "جمع مصارف واسطه|مصرف  بخش خصوصي شهري|مصرف  بخش خصوصي روستايي|جمع مصرف  بخش خصوصي|"
    "موسسات غیر انتفاعی در خدمت خانوار|مخارج مصرف  بخش دولتي|تشکيل سرمايه ثابت ناخالص |"
    "صادرات کالاها و خدمات|واردات کالاها و خدمات| تغيير در موجودي انبار|جمع مصارف نهائي|تقاضاي کل داخلي",
    "rows": "جمع مصارف به قيمت هاي پايه|خالص ماليات بر محصول|جمع مصارف به قیمت های خریداران|"
    "  جبران خدمات كاركنان|  مازاد عملياتی و درآمد مختلط ؛ خالص|جمع ارزش افزوده ناخالص|"
    "جمع ستانده به قیمتهای پایه",
    "decile": "دهک",
}
ENGLISH = {
    "top": "Back to contents|Input-output table of Iran\n1395 (2016/17), basic prices\n(million rials)",
    "corner": "Activity|No.",
    "columns": "Total intermediate use|Urban households|Rural households|Total household consumption|"
    "Non-profit institutions serving households|Government consumption|Gross fixed capital formation|"
    "Exports of goods and services|Imports of goods and services|Changes in inventories|Total final use|"
    "Total domestic demand",
    "rows": "Total at basic prices|Taxes less subsidies on products|Total at purchasers' prices|"
    "Compensation of employees|Operating surplus|Gross value added|Output at basic prices",
    "decile": "Decile",
}


def as_published(table, words, names):
    """The layout and, in Persian, the headings of the Central Bank's sheet."""
    top, corner, columns, rows = (words[key].split("|") for key in ("top", "corner", "columns", "rows"))
    household, npish, government, investment, inventory = table.final_demand.T
    deciles = np.round(np.outer(household, np.arange(1, 21) / 210))
    used = table.flows.sum(1)
    rest = [npish, government, investment, table.exports, table.imports, inventory]
    body = np.column_stack([table.flows, used, deciles, household, *rest, table.output - used, table.output])
    inputs = table.flows.sum(0)
    bought = table.output - table.value_added
    surplus = table.value_added - table.compensation
    below = [
        body.sum(0),
        bought - inputs,
        bought,
        table.compensation,
        surplus,
        table.value_added,
        table.output,
    ]
    sheet = [
        top[:1],
        [top[1], corner[0], *names, *columns[:2], *[""] * 9, columns[2], *[""] * 9, *columns[3:]],
        [*corner, *range(1, len(names) + 1), "", *[f"{words['decile']} {n % 10 + 1}" for n in range(20)]],
        *([name, i + 1, *(f"{v:,.0f}" for v in body[i])] for i, name in enumerate(names)),
        *([name, " ", *(f"{v:,.0f}" for v in values)] for name, values in zip(rows, below, strict=True)),
        [],
    ]
    return [[*row, *[""] * (170 - len(row))] for row in sheet]


def test_central_bank_sheet_in_persian_takes_the_shipped_names_and_groupings(tmp_path, iran):
    names = [row[3] for row in read_csv(IRAN / "sectors.csv")[1:]]
    table = load(tmp_path, as_published(iran, PERSIAN, names))
    assert_same(table, iran)
    assert (table.year, table.unit, table.country) == (1395, iran.unit, "iran")
    assert table.activities == iran.activities
    assert overview_grouping(table) == overview_grouping(iran)


def test_central_bank_sheet_in_english_after_a_contents_sheet(tmp_path, iran):
    names = [f"{each.name.en} industry" for each in iran.activities]
    sheets = {"Contents": [["1", "Table"], ["2", "Notes"]], "8": as_published(iran, ENGLISH, names)}
    table = load_national(write_workbook(tmp_path / "t.xlsx", sheets))
    assert_same(table, iran)
    assert (table.activities[9].id, table.activities[9].name.en) == ("10", "Edible oils and fats industry")


def test_numbering_that_runs_on_past_the_sectors(tmp_path, plain):
    names = ["Farming", "Government services", "Household services"]
    rows = [
        ["", "", *names, "Households", "Investment", "Exports", "Imports"],
        ["", "", *range(1, 8)],
        *([i, names[i - 1] if i < 4 else row[0], *row[1:]] for i, row in enumerate(TABLE[1:], 1)),
    ]
    assert_same(load(tmp_path, rows), plain)


def test_unlabelled_subtotals_and_negative_imports(tmp_path, plain):
    header = [
        *TABLE[0][:4],
        "Urban",
        "Rural",
        "Households",
        "investment",
        "Domestic final",
        "exports",
        "imports",
    ]
    body = [[*r[:4], r[4] - 7, 7, r[4], r[5], r[4] + r[5], r[6], -r[7]] for r in TABLE[1:4]]
    assert_same(load(tmp_path, [header, *body, *TABLE[4:]]), plain)


def test_config_names_the_ranges(tmp_path, plain):
    rows = [["", "i", "ii", "iii", "K", "M", "X", "N"], *TABLE[1:4]]
    rows += [[label, *row[1:]] for label, row in zip(["T", "W", "V", "Q"], TABLE[4:], strict=True)]
    with pytest.raises(InputError, match="Name the block of flows"):
        load(tmp_path, rows)
    sidecar = """
        flows = "B2:D4"
        final_demand = { household = "K", investment = "F" }
        exports = "X"
        imports = "H"
        taxes_on_products = "T"
        compensation = 6
        value_added = "V"
        output = 8
    """
    assert_same(load(tmp_path, rows, sidecar), plain)


def test_table_pasted_from_a_right_to_left_page(tmp_path, plain):
    mirrored = transposed(transposed(TABLE)[::-1])
    assert_same(load(tmp_path, mirrored), plain)
    with pytest.raises(InputError, match="cell F2"):
        load(tmp_path, changed(mirrored, 1, 5, "x"))


def test_the_day_of_export_is_not_the_year(tmp_path):
    assert load(tmp_path, [["Exported 2024-03-01"], ["Table for 2019"], *TABLE]).year == 2019


def test_sidecar_and_names_file(tmp_path):
    write_csv(tmp_path / "sectors.csv", [["sector", "name"], ["C", "Jasa"], ["A", "Tani"], ["B", "Industri"]])
    table = load(tmp_path, TABLE, 'year = 2016\nunit = "million rupiah"')
    assert (table.year, table.unit.scale, table.unit.currency.fa) == (2016, 1e6, "روپیه")
    assert [each.name.en for each in table.activities] == ["Tani", "Industri", "Jasa"]


def scaled(factors):
    return [TABLE[0], *([r[0], *np.multiply(r[1:4], factors), *r[4:]] for r in TABLE[1:4]), *TABLE[4:]]


NOT_PRODUCTIVE = [
    ["row", "A", "B", "household", "exports", "imports"],
    ["A", 90, 60, 0, 0, 50],
    ["B", 60, 90, 0, 0, 50],
    ["value_added", -50, -50],
    ["output", 100, 100],
]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (changed(TABLE, 2, 4, 65), r"(?s)does not balance.*row B.*220.*200.*\+20"),
        (changed(TABLE, 2, 4, 46), "does not balance"),
        (changed(TABLE, 6, 3, 170), r"(?s)column C.*-10"),
        (changed(TABLE, 1, 1, "x"), "cell B2.*not a number"),
        (changed(TABLE, 7, 1, -100), "output of A is negative"),
        (changed(TABLE, 0, 2, "Bee"), 'row 3 "B" and column C "Bee" look like one sector'),
        (changed(TABLE, 0, 7, "other"), "recognised as imports"),
        (TABLE[:-2], "recognised as output"),
        ([*TABLE, TABLE[1]], "Sector A has a second row"),
        ([*TABLE, TABLE[-1]], 'row 9 "output" have the same label'),
        (scaled([0.01, 0.005, 1 / 300]), "coefficients, not flows"),
        ([row[:4] for row in scaled([0.01, 0.005, 1 / 300])[:4]], "coefficients, not flows"),
        (scaled(1000), "another unit: times 0.001"),
        (NOT_PRODUCTIVE, "not productive"),
    ],
)
def test_bad_tables(tmp_path, rows, message):
    with pytest.raises(InputError, match=message):
        load(tmp_path, rows)


def test_a_table_rounded_to_fewer_digits_still_balances(tmp_path):
    header, *body = read_csv(IRAN / "table.csv")
    rows = [header, *([row[0], *(cell and round(int(cell) / 1e5) for cell in row[1:])] for row in body)]
    assert load(tmp_path, rows).output.sum() == pytest.approx(232_621, abs=10)


def test_sector_limit(tmp_path, monkeypatch):
    monkeypatch.setattr(grid, "MAX_SECTORS", 2)
    with pytest.raises(InputError, match="3 sectors, and the limit is 2"):
        load(tmp_path, TABLE)


def test_domestic_table_is_matched_by_label(tmp_path):
    rows = [["row", "C", "A", "B"], ["B", 50, 25, 30], ["C", 40, 5, 35], ["A", 0, 8, 15]]
    table = load(tmp_path, TABLE, domestic=write_csv(tmp_path / "d.csv", rows))
    assert table.domestic_flows.tolist() == [[8, 15, 0], [25, 30, 50], [5, 35, 40]]
    with pytest.raises(InputError, match="Missing: A"):
        load(tmp_path, TABLE, domestic=write_csv(tmp_path / "d.csv", rows[:3]))


def test_table_with_imported_inputs_only(tmp_path):
    rows = [
        ["row", "A", "B", "household", "exports"],
        ["A", 10, 20, 60, 10],
        ["B", 30, 40, 100, 30],
        ["imported_inputs", 15, 25],
        ["value_added", 45, 115],
        ["output", 100, 200],
    ]
    table = load(tmp_path, rows)
    assert (table.imported_inputs.tolist(), table.imports.tolist()) == ([15, 25], [0, 0])
    assert table.domestic_flows.tolist() == [[10, 20], [30, 40]]
