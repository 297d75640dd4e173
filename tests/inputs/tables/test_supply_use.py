import numpy as np
import pytest
from builders import changed, transposed, write_csv, write_workbook
from national_tables import MADE, USED, assert_same, load, notes, supply_and_use

from reportgen.core.supply_use import at_basic_prices, market_shares, origin_shares
from reportgen.errors import InputError
from reportgen.inputs.model import AccountLine, Sector
from reportgen.inputs.tables.activities import find_activities
from reportgen.inputs.tables.survey import read_survey
from reportgen.inputs.units import parse_unit
from reportgen.sheets.reader import read_sheets
from reportgen.sheets.text import Text

# The worked example of the United Nations' Handbook on Supply and Use Tables and Input-Output Tables (2018):
# tables 12.3 and 12.16, as transcribed in the public repository Albertuken/Quadrium.
HANDBOOK_SUPPLY = [[25.77, 5.15, 7.04], [1.35, 402.51, 40.21], [13.32, 25.64, 717.41]]
HANDBOOK_DOMESTIC = [
    [4.35, 9.28, 0.61, 13.18, 0.08, 10.47],
    [8.08, 107.80, 46.29, 32.04, 73.94, 175.94],
    [3.78, 62.72, 211.40, 344.77, 20.75, 112.95],
]
HANDBOOK_IMPORTED = [[0.77, 6.40, 0.48], [1.49, 100.14, 35.30], [0.28, 17.20, 42.52]]
HANDBOOK_DOMESTIC_D = [
    [3.04, 7.73, 4.28, 15.12, 0.64, 9.64],
    [8.04, 101.09, 49.20, 42.52, 67.73, 164.72],
    [5.13, 70.97, 204.82, 332.35, 26.39, 125.00],
]
HANDBOOK_IMPORTED_D = [[0.53, 4.96, 1.18], [1.46, 92.21, 33.50], [0.54, 26.57, 43.61]]
PRINTED = 0.015  # the example's inputs and results are both rounded to two decimals


def test_the_handbooks_example():
    shares = market_shares(np.array(HANDBOOK_SUPPLY))
    np.testing.assert_allclose(shares @ HANDBOOK_DOMESTIC, HANDBOOK_DOMESTIC_D, atol=PRINTED)
    np.testing.assert_allclose(shares @ HANDBOOK_IMPORTED, HANDBOOK_IMPORTED_D, atol=PRINTED)


def test_the_handbooks_example_from_a_workbook(tmp_path):
    names = ["Agriculture", "Manufacturing and construction", "Services"]
    supply = [["Products", *names], *([name, *row] for name, row in zip(names, HANDBOOK_SUPPLY, strict=True))]
    use = [
        ["Products", *names, "Households", "Gross capital formation", "Exports"],
        *([name, *row] for name, row in zip(names, HANDBOOK_DOMESTIC, strict=True)),
        ["Imports", *np.sum(HANDBOOK_IMPORTED, 0).round(2).tolist()],
        ["GVA", 21.70, 129.78, 428.07],
    ]
    table = load(tmp_path, {"Sheet1": supply, "Sheet2": use})
    found = np.column_stack([table.domestic_flows, table.final_demand, table.exports])
    np.testing.assert_allclose(found, HANDBOOK_DOMESTIC_D, atol=PRINTED)
    np.testing.assert_allclose(table.imported_inputs, [2.54, 123.74, 78.30])


def test_basic_prices_by_hand():
    # Goods of 120 hold margins of 18 and taxes of 12. The first user buys a third of them.
    uses, margins = np.array([[40.0, 80], [0, 5]]), np.array([[18.0, -18]])
    basic, taxes = at_basic_prices(uses, margins, np.array([12.0, 0]), np.array([True, True]))
    np.testing.assert_allclose(basic, [[30, 60], [6, 17]])
    np.testing.assert_allclose(taxes, [4, 8])


def test_origins_by_hand():
    # The second product's exports exceed its output by 10, which were imported.
    shares, passed_on = origin_shares(
        np.array([100.0, 20]), np.array([40.0, 30]), np.array([[30.0, 30], [10, 10]])
    )
    np.testing.assert_allclose(shares, [[0.3, 0.75], [0.1, 0.25]])
    assert passed_on.tolist() == [0, 10]


@pytest.fixture
def national(tmp_path):
    return load(tmp_path, supply_and_use())


def test_as_the_national_table(national):
    # Farming makes 0.9 of cereals and 0.25 of meat. Cars, which nobody makes, go with flour.
    np.testing.assert_allclose(national.flows, [[9, 41, 5], [16, 29, 60], [15, 30, 35]])
    np.testing.assert_allclose(national.imports, [14, 86, 0])
    assert [(each.id, each.name.fa) for each in national.activities][1] == ("10", "تولید محصولات غذایی")
    assert (national.output.tolist(), national.compensation.tolist()) == ([110, 200, 300], [20, 40, 150])
    assert (national.year, national.unit) == (1400, parse_unit("billion rials"))
    assert national.final_columns == ("household", "government", "investment")
    sold = national.flows.sum(1) + national.final_demand.sum(1) + national.exports - national.imports
    np.testing.assert_allclose(sold, national.output)
    assert len(notes(national)) == 1 and '"491 خودرو" under "10' in notes(national)[0]


def test_the_config_places_a_product_that_nobody_makes(tmp_path):
    table = load(tmp_path, supply_and_use(), 'made_by = { "491" = "84" }')
    assert (table.imports.tolist(), notes(table)) == ([14, 36, 50], ())


def with_imports_in_supply(book):
    """Positive, under a merged heading; the use table then ends with exports."""
    for supply, use in zip(book["عرضه"][3:8], book["مصرف"][3:8], strict=True):
        supply += [-use[11], -use[12], supply[5] - use[11] - use[12]]
    book["عرضه"][1] += ["", "واردات", "", "عرضه کل"]
    book["عرضه"][2] += ["سایر استان‌ها", "خارج از کشور"]
    return book


def without_imports_in_use(book):
    return with_imports_in_supply(book) | {"مصرف": [row[:11] for row in book["مصرف"]]}


def reordered(book):
    use = book["مصرف"]
    rows = [*use[:3], *use[3:8][::-1], *use[8:]]
    return book | {"مصرف": [[*row[:2], *row[2:5][::-1], *row[5:]] for row in rows]}


def mirrored(book):
    return {name: transposed(transposed(rows)[::-1]) for name, rows in book.items()}


def names_above_codes(book):
    for rows in (book["عرضه"], book["مصرف"]):
        rows[1:3] = [["", "", *rows[2][2:]], ["کد", "محصول", *map(int, rows[1][2:])]]
    return book


def with_subtotals(book):
    for rows in (book["عرضه"], book["مصرف"]):
        rows.insert(4, ["2", "مواد غذایی", *np.add(rows[4][2:], rows[5][2:]).tolist()])
        for row in rows[1:]:
            if len(row) > 4:
                row.insert(4, {"01": "A-C", "کشاورزی": "کالاها"}.get(row[2]) or row[2] + row[3])
    return book


DISGUISES = [
    with_imports_in_supply,
    without_imports_in_use,
    reordered,
    mirrored,
    names_above_codes,
    with_subtotals,
]


@pytest.mark.parametrize("disguise", DISGUISES)
def test_other_forms_of_the_workbook(tmp_path, national, disguise):
    found = load(tmp_path, disguise(supply_and_use()))
    assert_same(found, national)
    assert len(notes(found)) == 1


def test_uses_at_purchasers_prices(tmp_path):
    supply = [
        ["Supply", "Makers", "Shops", "Imports", "Trade margins", "Taxes less subsidies", "Total supply"],
        ["Goods", 80, 0, 10, 18, 12, 120],
        ["Trade services", 0, 23, 0, -18, 0, 5],
    ]
    use = [
        ["Use", "Makers", "Shops", "Households", "Exports"],
        ["Goods", 40, 0, 80, 0],
        ["Trade services", 0, 0, 5, 0],
        ["Value added", 40, 23],
    ]
    table = load(tmp_path, {"Supply": supply, "Use": use})
    np.testing.assert_allclose(np.column_stack([table.flows, table.final_demand]), [[30, 0, 60], [6, 0, 17]])
    assert "purchasers' prices" in notes(table)[0]


@pytest.mark.parametrize(
    ("sheet", "cell", "value", "message"),
    [
        ("مصرف", (4, 6), 70, r"(?s)does not balance.*product 211 گوشت.*\+10"),
        ("مصرف", (4, 6), "000", "cell G5.*missing figure"),
        ("مصرف", (11, 2), 75, "activity column 01"),
        ("عرضه", (3, 2), 80, '"جمع" comes to 610, but the products come to 600'),
        ("مصرف", (0, 0), "جدول مصرف (میلیون ریال)", "million rials"),
    ],
)
def test_refusals(tmp_path, sheet, cell, value, message):
    book = supply_and_use()
    with pytest.raises(InputError, match=message):
        load(tmp_path, book | {sheet: changed(book[sheet], *cell, value)})


def test_a_supply_table_alone_is_no_national_table(tmp_path):
    with pytest.raises(InputError, match="is a supply table, and no use table"):
        load(tmp_path, supply_and_use()["عرضه"])


def test_several_pairs_need_their_sheets_named(tmp_path, national):
    book = supply_and_use()
    assert_same(load(tmp_path, book | {"مصرف ۲": book["مصرف"]}), national)
    book["مصرف ۲"] = book["مصرف"]
    book["مصرف"] = changed(changed(book["مصرف"], 3, 6, 35), 3, 9, 20)
    with pytest.raises(InputError, match=r"several tables.*use_sheet"):
        load(tmp_path, book)
    assert_same(load(tmp_path, book, 'use_sheet = "مصرف ۲"'), national)


def test_activities_for_import(tmp_path):
    found = find_activities(read_sheets(write_workbook(tmp_path / "s.xlsx", supply_and_use())))
    assert (found.codes, found.names[0], found.has_use) == (("01", "10", "84"), "کشاورزی", True)
    assert (found.output.tolist(), found.value_added.tolist()) == ([110, 200, 300], [70, 100, 200])
    assert found.statement.year() == 1400


def test_a_supply_table_alone_is_told_from_regional_accounts(tmp_path):
    def found(rows):
        return find_activities(read_sheets(write_csv(tmp_path / "s.csv", rows)))

    head = ["محصول", "کشاورزی", "نفت خام و گاز طبیعی", "صنعت", "خدمات"]
    rows = [
        ["گندم", 21500, 0, 0, 0],
        ["نفت خام", 0, 0, 0, 0],
        ["سیمان", 0, 0, 61200, 0],
        ["آموزش", 0, 0, 0, 80],
    ]
    alone = found([head, *rows])
    assert (alone.names, alone.output.tolist()) == (tuple(head[1:]), [21500, 0, 61200, 80])
    assert (alone.value_added, alone.has_use) == (None, False)
    regions = [["کشاورزی", 900, 50, 40], ["صنعت", 700, 90, 10], ["خدمات", 800, 30, 60]]
    assert found([["محصول", "تهران", "یزد", "قم"], *regions]) is None
    assert found([["فعالیت", *head[1:]], *rows]) is None


def survey(folder, book=None, outputs=(110_000, 500_000), listed=("1", "10|84")):
    ids = ["S1", "S2"]
    rows = [["sector", "output", "survey_activities"], *zip(ids, outputs, listed, strict=True)]
    lines = [
        AccountLine(Sector(id, Text(id, id), ()), x, 1e9, x, x) for id, x in zip(ids, outputs, strict=True)
    ]
    path = write_workbook(folder / "survey.xlsx", book or supply_and_use())
    return read_survey(
        path, write_csv(folder / "accounts.csv", rows), lines, parse_unit("million rials"), 1400
    )


@pytest.mark.parametrize("disguise", [dict, *DISGUISES])
def test_a_provinces_own_table(tmp_path, disguise):
    found = survey(tmp_path, disguise(supply_and_use()))
    # Of what the province uses, 1/8 of cereals, 15/100 of meat and 3/5 of cars come from other provinces.
    farming = [0.9 * 10 / 8, 0.9 * 40 / 8 + 0.25 * 40 * 0.15]
    np.testing.assert_allclose(found.flows_from_provinces[0], np.multiply(farming, 1000))
    np.testing.assert_allclose(found.flows_from_abroad.sum(0), [4000, 16_000])
    np.testing.assert_allclose(found.exports_to_provinces, [22_500, 42_500])
    np.testing.assert_allclose(found.exports_abroad, [4500, 10_500])
    table = found.table
    np.testing.assert_allclose(
        table.local_flows.sum(1) + table.local_final.sum(1) + table.exports, table.output
    )
    np.testing.assert_allclose(
        [table.flows.sum(), table.output.sum()], [np.sum(USED) * 1e3, np.sum(MADE) * 1e3]
    )
    np.testing.assert_allclose(table.value_added, [70_000, 300_000])
    np.testing.assert_allclose(table.imports.sum(), 100_000)


def test_a_survey_must_agree_with_the_accounts(tmp_path):
    with pytest.raises(InputError, match=r"different outputs for S1 \(120,000 against 110,000\)"):
        survey(tmp_path, outputs=(120_000, 500_000))
    with pytest.raises(InputError, match="no line holds the survey's 84"):
        survey(tmp_path, listed=("01", "10"))
    book = supply_and_use()
    with pytest.raises(InputError, match="does not say whether it is trade with other provinces"):
        survey(tmp_path, book | {"مصرف": changed(book["مصرف"], 2, 9, "صادرات")})


def test_beside_trade_with_other_provinces_the_rest_is_with_abroad(tmp_path):
    book = supply_and_use()
    found = survey(tmp_path, book | {"مصرف": changed(book["مصرف"], 2, 10, "صادرات")})
    np.testing.assert_allclose(found.exports_abroad, [4500, 10_500])


def test_a_supply_table_alone_is_checked_against_its_totals(tmp_path):
    rows = supply_and_use()["عرضه"]
    twin = [[*row[:4], "C" if row[3] == "10" else row[3], *row[4:]] if len(row) > 3 else row for row in rows]
    found = find_activities(read_sheets(write_workbook(tmp_path / "s.xlsx", {"عرضه": twin})))
    assert found.output.tolist() == [110, 200, 300]
    with pytest.raises(InputError, match=r"011 غلات.* do not add up"):
        find_activities(read_sheets(write_csv(tmp_path / "s.csv", changed(rows[:8], 3, 2, 70))))


@pytest.mark.parametrize("seed", range(2))
def test_a_pair_of_full_size_with_rounded_figures(tmp_path, seed):
    rng, size = np.random.default_rng(seed), (109, 79)
    made = rng.lognormal(7, 1, size) * (rng.random(size) < 0.02)
    made[range(109), np.arange(109) * 79 // 109] = rng.lognormal(11, 1, 109)
    made[rng.choice(109, 12)] = 0
    used = rng.dirichlet(np.full(109, 0.2), 79).T * made.sum(0) * 0.4
    exports = made.sum(1, keepdims=True) * rng.uniform(0, 0.2, (109, 2))
    imports = (used.sum(1, keepdims=True) + 500) * rng.uniform(0.5, 0.8, (109, 2))
    household = made.sum(1) + imports.sum(1) - used.sum(1) - exports.sum(1)
    value_added = made.sum(0) - used.sum(0)

    def rows(headings, values, *below):
        head = [["", "", *(f"رشته {n}" for n in range(79)), *headings], ["", "", *range(101, 180)]]
        body = [[n + 1, f"کالای {n}", *row] for n, row in enumerate(values.round().tolist())]
        return [*head, *body, *(["", label, *line.round().tolist()] for label, line in below)]

    trade = ["صادرات بین‌استانی", "صادرات خارجی", "واردات بین‌استانی", "واردات خارجی"]
    uses = np.column_stack([used, household, exports, -imports])
    book = {
        "1": rows([], made, ("جمع", made.sum(0))),
        "2": rows(["خانوار", *trade], uses, ("ارزش افزوده", value_added)),
    }
    table = load(tmp_path, book)
    assert [each.id for each in table.activities] == [str(n) for n in range(101, 180)]
    np.testing.assert_allclose(table.flows.sum(0), used.round().sum(0))
    np.testing.assert_allclose(table.imports.sum(), imports.round().sum())


def test_a_product_that_only_the_use_table_has_is_not_taken_for_a_cost(tmp_path):
    book = supply_and_use()
    del book["عرضه"][6]
    with pytest.raises(InputError, match=r"row 7 .*the supply table lacks this product"):
        load(tmp_path, book)
