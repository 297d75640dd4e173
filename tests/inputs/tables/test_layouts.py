"""Layouts that are drafted, written and obeyed; and faults met in published tables, with their kinds."""

import tomllib

import numpy as np
import pytest
from builders import changed, transposed, write_csv, write_workbook
from national_tables import USUAL, assert_same, load, notes, supply_and_use

from reportgen import compute
from reportgen.errors import InputError
from reportgen.inputs.tables.activities import find_activities
from reportgen.inputs.tables.config import find_national
from reportgen.inputs.tables.explain.draft import write_draft
from reportgen.inputs.tables.survey import open_survey
from reportgen.inputs.tables.table import load_national, open_table
from reportgen.inputs.units import parse_unit
from reportgen.sheets.reader import read_sheets

SECTORS = ["Farming", "Industry", "Services"]
USES = ["Households", "Government", "Private investment", "Public investment", "Exports"]
FLAT = [
    ["", *SECTORS, *USES],
    ["Farming", 20, 90, 10, 50, 0, 10, 0, 20],
    ["Industry", 40, 200, 110, 150, 20, 250, 80, 150],
    ["Services", 20, 110, 180, 500, 260, 40, 10, 80],
    ["Imports", 10, 150, 50],
    ["Taxes on products", 5, 50, 10],
    ["Compensation of employees", 40, 200, 500],
    ["Value added", 105, 400, 840],
    ["Output", 200, 1000, 1200],
]
TOTALS = {"household": 700, "government": 280, "investment": 390}
FLOWS = [row[:4] for row in FLAT[:4]]
FINAL = [[row[0], *row[4:]] for row in FLAT[:4]]
COSTS = [FLOWS[0], *FLAT[4:]]


def totals(table):
    return dict(zip(table.final_columns, table.final_demand.sum(0).tolist(), strict=True))


def assert_right(table):
    assert table.flows.tolist() == [row[1:] for row in FLOWS[1:]]
    assert totals(table) == TOTALS
    sums = (table.exports, table.imported_inputs, table.compensation, table.value_added, table.output)
    assert [each.sum() for each in sums] == [250, 210, 740, 1345, 2400]


def refusal(folder, content, keys=""):
    with pytest.raises(InputError) as caught:
        load(folder, content, keys)
    return str(caught.value)


def headed(above, below):
    return [["", "", "", "", *above], ["", *SECTORS, *below], *FLAT[1:]]


GROUPED = headed(
    ["Final consumption", "", "Fixed capital formation", "", ""],
    ["Households", "Government", "Private", "Government", "Exports"],
)
PERSIAN = headed(
    ["مصرف نهایی", "", "تشکیل سرمایه ثابت", "", ""], ["خصوصی", "دولتی", "بخش خصوصی", "بخش دولتی", "صادرات"]
)


@pytest.mark.parametrize(
    "rows", [GROUPED, PERSIAN, transposed(transposed(GROUPED)[::-1]), transposed(PERSIAN)]
)
def test_a_heading_includes_those_above_it(tmp_path, rows):
    table = load(tmp_path, rows)
    assert_right(table)
    assert (notes(table), table.role_doubts) == ((), ())


def test_the_multipliers_under_merged_headings(tmp_path):
    write_workbook(tmp_path / "io.xlsx", {"T": GROUPED}, merged=["E1:F1", "G1:H1"])
    write_csv(tmp_path / "accounts.csv", [["sector", "output"], *zip(SECTORS, [60, 250, 300], strict=True)])
    config = 'format = 1\nname = { en = "N", fa = "ن" }\nyear = 2015\nunit = "million euros"\nnational = '
    (tmp_path / "province.toml").write_text(config + '"io.xlsx"', encoding="utf-8")
    grouped = compute(tmp_path).sectors
    write_csv(tmp_path / "io.csv", transposed(transposed(FLAT)))
    (tmp_path / "province.toml").write_text(config + '"io.csv"', encoding="utf-8")
    assert grouped.equals(compute(tmp_path).sectors)
    assert grouped["import_capital"].iloc[1] > 0


def test_a_heading_without_merged_cells_stops_before_the_only_government(tmp_path):
    rows = headed(["", "Capital formation"], ["Households", "Buildings", "Machines", "Government", "Exports"])
    rows[2:5] = [[*row[:5], *row[6:8], row[5], row[8]] for row in rows[2:5]]
    table = load(tmp_path, rows)
    assert_right(table)
    assert 'and not for "Capital formation"' in notes(table)[0]


def test_a_title_is_no_heading(tmp_path):
    assert_right(load(tmp_path, [["", "", "", "", "Capital city, million euros"], *FLAT]))


@pytest.mark.parametrize("label", ["Private fixed captial", "Private invesment", "تشکیل سرمابه خصوصی"])
def test_a_misspelt_heading_is_read_and_announced(tmp_path, label):
    table = load(tmp_path, changed(FLAT, 0, 6, label))
    assert_right(table)
    assert "read as if it said" in notes(table)[0]


@pytest.mark.parametrize("label", ["Private", "Private Anlagen", "بخش خصوصی"])
def test_a_heading_that_says_only_who_spends_is_doubted(tmp_path, label):
    assert "says only who spends" in notes(load(tmp_path, changed(FLAT, 0, 6, label)))[0]


@pytest.mark.parametrize(
    "label",
    ["Import duties", "Tariffs on imports", "Derechos de importación", "حقوق و عوارض واردات", "سود بازرگانی"],
)
def test_duties_are_taxes(tmp_path, label):
    table = load(tmp_path, changed(FLAT, 5, 0, label))
    assert_right(table)
    assert notes(table) == ()


def test_other_charges_on_imports_are_doubted_and_imports_with_duties_are_imports(tmp_path):
    assert "may be a tax on them" in notes(load(tmp_path, changed(FLAT, 5, 0, "Import surcharge")))[0]
    assert_right(load(tmp_path, changed(FLAT, 4, 0, "Imports, excluding duties")))


@pytest.mark.parametrize(("label", "rest"), [("Households", "Other value added"), ("خانوارها", "مازاد")])
def test_a_row_of_households_is_wages(tmp_path, label, rest):
    rows = [*FLAT[:6], [label, 40, 200, 500], [rest, 65, 200, 340], FLAT[8]]
    table = load(tmp_path, changed(rows, 0, 4, label))
    assert_right(table)
    assert "taken for wages" in notes(table)[0]


SPANISH = [
    *FLAT[:5],
    ["Impuestos", 5, 50, 10],
    ["Sueldos", 40, 200, 500],
    ["Excedente", 65, 200, 340],
    FLAT[8],
]


def test_no_row_is_offered_for_wages_without_a_reason_and_a_wrong_one_is_doubted(tmp_path):
    hint = notes(load(tmp_path, SPANISH))[0]
    assert 'row 6 "Impuestos", row 7 "Sueldos", row 8 "Excedente"' in hint and "compensation =" not in hint
    (doubt,) = load(tmp_path, SPANISH, "compensation = 6").role_doubts
    assert "wages at 4.6% of value added" in doubt.en and "۴٫۶ درصد" in doubt.fa
    assert_right(load(tmp_path, SPANISH, "compensation = 7\ntaxes_on_products = 6"))


def test_shares_are_shown_until_the_layout_is_kept(tmp_path):
    shares = "household consumption 52.0%, government consumption 20.8%, investment 29.0%, exports 18.6%"
    assert shares in load(tmp_path, FLAT).warnings[0]
    source = find_national("t.csv", tmp_path)
    kept = load(tmp_path, FLAT, write_draft(open_table(source).layout, source.keys_file))
    assert_right(kept)
    assert kept.warnings == load_national("iran-1395").warnings == ()


def test_a_table_with_no_investment_is_doubted(tmp_path):
    table = load(tmp_path, FLAT, 'final_demand = { household = ["E", "G"], government = ["F", "H"] }')
    assert totals(table) == {"household": 1000, "government": 370}
    assert "has no investment" in table.role_doubts[0].en and table.role_doubts[0].en in table.warnings[0]


@pytest.mark.parametrize(
    "keys",
    [
        'final_demand = { household = "E" }',
        'final_demand.household = "Hogares"\nexports = "column I"\noutput = "row 9"',
        'final_demand = { household = "E", investment = "G:H" }\nflows = "$B$2:$D$4"\nvalue_added = "۸"',
    ],
)
def test_a_key_settles_its_own_part_and_the_rest_is_guessed(tmp_path, keys):
    assert_right(load(tmp_path, changed(FLAT, 0, 4, "Hogares"), keys))


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ('value_added = "Compensation of employees"\nother_costs = []', "3 of 3 columns miss"),
        ('exports = "-I"', "3 of 3 rows miss"),
        ('leave_out = "Public investment"', "of 3 rows miss"),
        ('exports = "I"\nimports = "I"', "named by both exports and imports"),
        ('exports = "Exprots"', 'Did you mean "Exports"'),
        ('exports = "I2:I3"', "place of 3 figures"),
        ('flows = "B2:E4"', "must be square"),
        ('flows = "B2:D400"', "inside the sheet"),
        ("transposed = true", "recognised as"),
    ],
)
def test_a_wrong_key_is_not_overruled(tmp_path, keys, message):
    assert message in refusal(tmp_path, FLAT, keys)


CODED = [
    ["", *SECTORS, "FU1", "FU2", "EX", "IM", "GO"],
    ["Farming", 20, 90, 10, 60, 10, 20, 10, 200],
    ["Industry", 40, 200, 110, 300, 350, 150, 150, 1000],
    ["Services", 20, 110, 180, 550, 310, 80, 50, 1200],
    ["TII", 80, 400, 300, 910, 670, 250, 210, 2400],
    ["TVA", 120, 600, 900],
    ["TI", 200, 1000, 1200],
]


def test_named_flows_are_believed_and_the_draft_is_quick_to_correct(tmp_path):
    message = refusal(tmp_path, CODED, 'flows = "B2:D4"\nexports = "EX"\nyear = 2015')
    assert "has 3 sectors, but nothing around them was recognised as imports" in message
    assert "one sector" not in message and "t.draft.toml" in message
    draft = (tmp_path / "t.draft.toml").read_text(encoding="utf-8")
    assert 'final_demand.IM = "-column H"  # IM: 210. DOUBT' in draft
    table = load(tmp_path, CODED, draft.replace('final_demand.IM = "-', 'imports = "'))
    assert (table.output.sum(), table.imports.sum(), table.value_added.sum()) == (2400, 210, 1620)
    assert (table.year, notes(table)) == (2015, ())


def test_a_draft_overwrites_nothing(tmp_path):
    (tmp_path / "t.draft.toml").write_text("mine")
    for _ in range(2):
        assert "t.draft-2.toml" in refusal(tmp_path, CODED)
    assert sorted(each.name for each in tmp_path.glob("*draft*")) == ["t.draft-2.toml", "t.draft.toml"]
    assert (tmp_path / "t.draft.toml").read_text() == "mine"


def test_a_draft_that_cannot_be_saved_is_printed(tmp_path):
    (tmp_path / ".reportgen-staging").write_text("in the way")
    assert tomllib.loads(refusal(tmp_path, CODED).split("It is:")[1])["flows"] == "B2:D4"


RATIOS = [FLOWS[0], *([row[0], *np.divide(row[1:], FLAT[8][1:]).tolist()] for row in FLOWS[1:])]


@pytest.mark.parametrize(
    "sheets",
    [
        {"Flows": FLOWS, "Final": FINAL, "Costs": COSTS, "A": RATIOS},
        {"ضرایب": RATIOS, "نهایی": [FINAL[0], *FINAL[:0:-1]], "واسطه": FLOWS, "هزینه": transposed(COSTS)},
        {"Flows": FLAT[:4], "Costs": COSTS},
        {"Flows": transposed(FLOWS), "Final": transposed(FINAL), "Costs": transposed(COSTS)},
        {"T": FLAT, "Copy": FLAT},
    ],
)
def test_blocks_on_separate_sheets(tmp_path, sheets):
    assert_right(load(tmp_path, sheets))


def test_flows_alone_are_said_to_lack_the_rest_and_not_to_be_coefficients(tmp_path):
    message = refusal(tmp_path, {"A": RATIOS, "Flows": FLOWS})
    assert 'sheet "Flows" has 3 sectors' in message and "as output or final_demand or exports" in message


def test_a_table_with_no_labels_at_all_can_be_described(tmp_path):
    bare = {"z": transposed([row[1:] for row in FLOWS[1:]]), "f": [row[1:] for row in FINAL[1:]]}
    keys = """
        flows = "z!A1:C3"
        transposed = true
        final_demand = { household = "f!A1:A3", government = "f!B1:B3", investment = "f!C1:D3" }
        exports = "f!E1:E3"
        imported_inputs = "v!A1:C1"
        taxes_on_products = "v!A2:C2"
        compensation = "v!A3:C3"
        value_added = "v!A4:C4"
        output = []
    """
    table = load(tmp_path, bare | {"v": [row[1:] for row in FLAT[4:8]]}, keys)
    assert_right(table)
    assert table.warnings == ()


def test_imported_flows_on_a_sheet_of_their_own(tmp_path):
    bought = [["Services", 0, 0, 10, 0, 0, 0, 0, 0], ["Farming", 10, 50, 0, 7, 0, 0, 0, 0]]
    sheets = {"Home": FLAT, "M": [FLAT[0], *bought, ["Industry", 0, 100, 40, 0, 0, 30, 0, 0]]}
    table = load(tmp_path, sheets, 'sheet = "Home"\nimported_flows = "M!B2:D4"')
    assert table.flows.tolist() == [[30, 140, 10], [40, 300, 150], [20, 110, 190]]
    assert table.imports.tolist() == [67, 170, 10]
    assert totals(table) == {"household": 707, "government": 280, "investment": 420}


def test_years_of_one_table_are_listed_and_one_can_be_chosen(tmp_path):
    book = {str(year): [[f"Table for {year}"], *FLAT] for year in range(2001, 2021)}
    assert "several tables: 2001, 2002, 2003" in refusal(tmp_path, book)
    assert load(tmp_path, book, 'sheet = "2007"').year == 2007


def test_a_table_is_read_transposed_or_without_its_row_of_output(tmp_path):
    assert_right(load(tmp_path, transposed(FLAT)))
    table = load(tmp_path, FLAT[:-1])
    assert_right(table)
    assert "output is the sum of each column" in notes(table)[0]


def test_a_sector_with_inputs_and_no_output_is_noted(tmp_path):
    rows = [[*row[:4], cell, *row[4:]] for row, cell in zip(USUAL, ["D", 5, 0, 0, 0, -5, 0], strict=True)]
    rows = changed([*rows[:4], ["D", *[0] * 10], *rows[4:]], 1, 5, 345)
    assert "D buys inputs but has no output" in notes(load(tmp_path, rows))[0]


def make_and_use(names, product="Second-hand goods"):
    heads = [["", "", "11A", "31B", "51C"], ["Code", "Name", *names]]
    items = [*zip(["11A", "31B", "51C", "Used"], [*names, product], strict=True)]
    made = [[190, 10, 0, 0], [0, 940, 50, 10], [0, 0, 1200, 0]]
    used = [[20, 100, 10, 60, 30, -30], [40, 340, 150, 420, 200, -200], [20, 150, 200, 830, 80, -30]]
    make = [["Make table"], [*heads[0], "Used"], [*heads[1], product]]
    use = [["Use table"], heads[0], [*heads[1], "Households", "Exports", "Imports"]]
    use += [[*item, *row] for item, row in zip(items, [*used, [0, 10, 0, 0, 0, 0]], strict=True)]
    make += [[*item, *row] for item, row in zip(items, made, strict=False)]
    return {"Make": make, "Use": [*use, ["", "Value added", 120, 400, 840]]}


@pytest.mark.parametrize("turn_use", [False, True])
@pytest.mark.parametrize("names", [["Farms", "Factories", "Offices"], ["کشاورزی", "صنعت", "خدمات"]])
def test_make_and_use_tables_either_way_round(tmp_path, names, turn_use):
    book = make_and_use(names)
    book["Use"] = transposed(book["Use"][1:]) if turn_use else book["Use"]
    pair = open_survey(write_workbook(tmp_path / "t.xlsx", book), {})
    assert (pair.rows.output.tolist(), pair.output.tolist()) == ([190, 950, 1250, 10], [200, 1000, 1200])
    assert "does not balance" in refusal(tmp_path, book, "supply_transposed = false")


@pytest.mark.parametrize("seventh", ["P7", "Import services", "مالیات و حسابرسی"])
def test_a_product_whose_code_or_name_is_that_of_a_role(tmp_path, seventh):
    products, activities = [*(f"P{n}" for n in range(1, 7)), seventh, "P8"], [f"I{n}" for n in range(1, 9)]
    used, made = np.random.default_rng(0).integers(1, 20, (8, 8)), np.arange(641, 689, 6)
    supply = [["product", *activities, "imports"]]
    supply += [[name, *row, 100] for name, row in zip(products, np.diag(made).tolist(), strict=True)]
    use = [["product", *activities, "household", "exports"]]
    use += [
        [p, *row, int(x - sum(row)), 100] for p, row, x in zip(products, used.tolist(), made, strict=True)
    ]
    use += [["value added", *(made - used.sum(0)).tolist()]]
    table = load(tmp_path, {"Supply": supply, "Use": use})
    assert (table.output.tolist(), table.flows.tolist()) == (made.tolist(), used.tolist())


def in_dutch():
    book = supply_and_use()
    supply, use = book["عرضه"][1:8], book["مصرف"][1:]
    use[1][5:] = ["Som", "Gezinnen", "Overheid", "Investeringen", "U1", "U2", "I1", "I2", "Alles"]
    for row, label in zip(use[7:], ["Som", "Lonen", "Overschot", "Waarde", "Productie"], strict=True):
        row[1] = label
    return {"a": supply, "b": use}


def test_supply_and_use_tables_in_another_language_are_drafted_and_corrected(tmp_path):
    assert "t.draft.toml" in refusal(tmp_path, in_dutch(), 'supply_sheet = "a"\nuse_sheet = "b"')
    keys = tomllib.loads((tmp_path / "t.draft.toml").read_text(encoding="utf-8"))
    assert (keys["supply"], keys["flows"], keys["value_added"]) == ("a!C3:E7", "b!C3:E7", "row 11")
    corrected = """
        supply = "a!C3:E7"
        flows = "b!C3:E7"
        final_demand = { household = "G", government = "H", investment = "I" }
        exports = "J:K"
        imports = "L:M"
        with_provinces = ["J", "L"]
        compensation = "Lonen"
    """
    expected = load(tmp_path, supply_and_use())
    assert_same(load(tmp_path, in_dutch(), corrected), expected)
    trade = open_survey(tmp_path / "t.xlsx", {}).layout.having("exports", "imports")
    assert [each.partner for each in trade] == ["provinces", "abroad"] * 2
    assert find_activities(read_sheets(tmp_path / "t.xlsx")).value_added.tolist() == [70, 100, 200]


@pytest.mark.parametrize("with_use", [True, False])
def test_a_bare_copy_of_a_supply_table_counts_once(tmp_path, with_use):
    book = supply_and_use()
    copy = [[row[0], *row[2:5]] for row in [book["عرضه"][1], *book["عرضه"][3:8]]]
    book = {"عرضه ۲": [[f"p{row[0]}", *row[1:]] for row in copy], "عرضه": book["عرضه"]} | (
        book if with_use else {}
    )
    found = find_activities(read_sheets(write_workbook(tmp_path / "s.xlsx", book)))
    assert (found.output.tolist(), found.names[0], found.has_use) == ([110, 200, 300], "کشاورزی", with_use)


def test_import_obeys_a_layout_and_hands_it_on(tmp_path):
    path = write_workbook(tmp_path / "s.xlsx", supply_and_use())
    layout = tmp_path / "mine.toml"
    layout.write_text(find_activities(read_sheets(path)).layout, encoding="utf-8")
    assert find_activities(read_sheets(path), layout).warnings == ()
    layout.write_text('supply_sheet = "عرضه"\nleave_out = "G"', encoding="utf-8")
    with pytest.raises(InputError, match=r"(?s)does not balance.*save it as mine\.toml"):
        find_activities(read_sheets(path), layout)
    assert load_national(path, unit=parse_unit("billion rials")).output.sum() == 610


def test_a_supply_table_whose_columns_are_not_activities_is_refused_as_such(tmp_path):
    rows = [["Supply table"], ["Product", "Farms", "Mills", ""], ["Wheat", 90, 0, 5], ["Flour", 0, 70, -9]]
    with pytest.raises(InputError, match="no activity's code or name was found over 1 of its 3 columns"):
        find_activities(read_sheets(write_csv(tmp_path / "s.csv", rows)))
