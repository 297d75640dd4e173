"""Ordinary files that differ from the plain forms, each of an economy whose table is known."""

import numpy as np
import pytest
from builders import write_csv, write_workbook
from national_tables import BODY, HEADER, OUTPUT, USUAL, VALUE_ADDED, WAGES, assert_same, load, notes

from reportgen.errors import InputError
from reportgen.inputs.tables.read.conversion import by_product
from reportgen.inputs.tables.survey import open_survey
from reportgen.inputs.tables.table import load_national
from reportgen.inputs.units import parse_unit

FLOWS = np.array([[100, 400, 20], [150, 600, 300], [50, 400, 480]])
COEFFICIENTS = FLOWS / [1000, 3000, 2000]


@pytest.fixture(scope="module")
def usual(tmp_path_factory):
    return load(tmp_path_factory.mktemp("usual"), USUAL)


def under(title, matrix):
    return [[], [title], ["", *"ABC"], *([id, *row] for id, row in zip("ABC", matrix.tolist(), strict=True))]


WORKINGS = [*under("Coefficients", COEFFICIENTS), *under("Inverse", np.linalg.inv(np.eye(3) - COEFFICIENTS))]


def test_coefficients_and_an_inverse_under_the_flows(tmp_path, usual):
    table = load(tmp_path, [*USUAL, *WORKINGS])
    assert_same(table, usual)
    assert "flows in rows 2 to 4 is read" in notes(table)[0]


def test_a_slip_is_named_though_an_inverse_is_beside_it(tmp_path):
    slipped = [HEADER, ["A", 100, 450, *BODY[0][3:]], *USUAL[2:]]
    for form in ([*slipped, *WORKINGS], {"Flows": slipped, "Inverse": WORKINGS[6:]}):
        with pytest.raises(InputError, match="Cell C2 is where"):
            load(tmp_path, form)


def test_two_tables_on_a_sheet_are_not_chosen_between(tmp_path):
    rows = [*USUAL, [], HEADER, *([row[0], *(2 * cell for cell in row[1:])] for row in USUAL[1:])]
    with pytest.raises(InputError, match=r"several tables: .*rows 2 to 4, .*rows 10 to 12"):
        load(tmp_path, rows)
    assert load(tmp_path, rows, 'flows = "B10:D12"').output.tolist() == [2000, 6000, 4000]


def test_columns_under_other_labels_are_read_only_in_the_rows_order(tmp_path, usual):
    rows = [["row", "Farms", "Mills", "Shops", *HEADER[4:]], *USUAL[1:]]
    table = load(tmp_path, rows)
    assert_same(table, usual)
    assert "B2:D4 are labelled differently" in notes(table)[0]
    with pytest.raises(InputError):
        load(tmp_path, [[row[0], row[2], row[1], *row[3:]] for row in rows])


def test_origins_after_the_names(tmp_path):
    rows = [
        ["row", "Farms", "Mills", "household", "exports"],
        ["Farms (domestic)", 10, 20, 50, 20],
        ["Mills (domestic)", 30, 40, 100, 30],
        ["Farms (imported)", 1, 2, 3, 0],
        ["Mills (imported)", 4, 5, 6, 0],
        ["value added", 55, 133],
        ["output", 100, 200],
    ]
    table = load(tmp_path, rows)
    assert (table.flows.tolist(), table.imports.tolist()) == ([[11, 22], [34, 45]], [6, 15])


def test_levels_that_a_country_does_not_report_are_no_sectors(tmp_path, usual):
    rows = [[*row[:3], "B1" if row is HEADER else ":", *row[3:]] for row in [HEADER, *USUAL[1:]]]
    rows.insert(3, ["B1", *[":"] * 10])
    assert_same(load(tmp_path, rows), usual)


def test_eurostats_tsv_with_flags_and_two_years(tmp_path, usual):
    lines = [["freq,prd_use,prd_ava,geo\\TIME_PERIOD", "2019 ", "2020 "]]
    for label, *figures in USUAL[1:]:
        cells = zip(HEADER[1:], figures, strict=False)
        lines += [[f"A,{use},{label},XX", ": c", f"{value} p"] for use, value in cells if value != ""]
    path = tmp_path / "naio.tsv"
    path.write_text("\n".join(map("\t".join, lines)))
    assert_same(load_national(path, unit=usual.unit), usual)


def test_the_year_chooses_among_a_databases_rows(tmp_path, usual):
    rows = [["year", "row", "col", "value"]]
    for year, factor in ((2019, 2), (2020, 1)):
        for label, *figures in USUAL[1:]:
            cells = zip(HEADER[1:], figures, strict=False)
            rows += [[year, label, use, value * factor] for use, value in cells if value != ""]
    path = write_csv(tmp_path / "long.csv", rows)
    with pytest.raises(InputError, match="choose with year ="):
        load_national(path, unit=usual.unit)
    path.with_suffix(".toml").write_text("year = 2020")
    assert_same(load_national(path, unit=usual.unit), usual)


def test_a_dollar_sign_is_the_provinces_own_dollar(tmp_path):
    path, unit = write_csv(tmp_path / "abs.csv", [["Flows, 2020 ($m)"], *USUAL]), parse_unit("AUD million")
    assert load_national(path, unit=unit).unit == unit


@pytest.mark.parametrize("label", ["Social security contributions", "حق بیمه کارفرما"])
def test_contributions_are_added_to_wages(tmp_path, usual, label):
    rows = [HEADER, *BODY, ["Wages and salaries", 160, 640, 560], [label, 40, 160, 140], VALUE_ADDED, OUTPUT]
    assert_same(load(tmp_path, rows), usual)


def test_wages_labelled_in_a_larger_unit_are_refused(tmp_path):
    with pytest.raises(InputError, match="a unit of its own"):
        load(tmp_path, [HEADER, *BODY, ["Wages (EUR billion)", 0.2, 0.8, 0.7], VALUE_ADDED, OUTPUT])


def test_unknown_parts_of_value_added_come_with_a_remedy(tmp_path, usual):
    rows = [HEADER, *BODY, ["Labour", *WAGES[1:4]], ["Capital", 500, 800, 500], VALUE_ADDED, OUTPUT]
    assert 'among row 5 "Labour", row 6 "Capital", name it' in notes(load(tmp_path, rows))[0]
    assert_same(load(tmp_path, rows, "compensation = 5"), usual)


def test_a_published_gap_comes_with_the_tolerance_that_passes_it(tmp_path):
    rows = [HEADER, *BODY, WAGES, ["value_added", 700, 1586, 1200], OUTPUT]
    with pytest.raises(InputError, match=r"tolerance = 0\.005"):
        load(tmp_path, rows)
    assert load(tmp_path, rows, "tolerance = 0.005").value_added[1] == 1586


def test_the_column_offered_for_imports_is_the_right_one(tmp_path):
    rows = [
        ["row", "P", "Q", "household", "dS", "exports", "M"],
        ["P", 10, 20, 75, -5, 30, 30],
        ["Q", 30, 40, 150, -9, 39, 50],
        ["output", 100, 200],
    ]
    with pytest.raises(InputError, match='column G "M": not recognised, and taken away'):
        load(tmp_path, rows)
    assert load(tmp_path, rows, 'imports = "G"').imports.tolist() == [30, 50]


def pair(inward="واردات از سایر استان‌ها", abroad="واردات از خارج", outward="صادرات به سایر استان‌ها"):
    """Farming makes wheat and half of the flour; industry makes the rest."""
    supply = [
        ["جدول عرضه ۱۴۰۰"],
        ["کد", "محصول", 1, 2],
        ["", "", "کشاورزی", "صنعت", inward, abroad, "جمع واردات"],
        [1, "گندم", 100, 0, 10, 5, 15],
        [2, "آرد", 20, 20, 8, 2, 10],
        [3, "سیمان", 0, 180, 30, 10, 40],
        [4, "آجر", 0, 50, 0, 0, 0],
        ["مأخذ: مرکز آمار ایران"],
    ]
    use = [
        ["جدول مصرف ۱۴۰۰"],
        ["کد", "محصول", 1, 2],
        ["", "", "کشاورزی", "صنعت", "مصرف خانوار", outward, "صادرات به خارج از کشور"],
        [1, "گندم", 10, 40, 45, 15, 5],
        [2, "آرد", 4, 6, 34, 4, 2],
        [3, "سیمان", 16, 54, 100, 30, 20],
        [4, "آجر", 0, 10, 33, 0, 7],
        ["", "ارزش افزوده", 90, 140],
        ["مأخذ: مرکز آمار ایران"],
    ]
    return supply, use


def book(supply, use):
    return {"عرضه": supply, "مصرف": use}


def as_make_table(supply, use):
    body = [[*row, *[""] * (7 - len(row))] for row in supply[1:-1]]
    return book([supply[0], *map(list, zip(*body, strict=True))], use)


def renumbered(supply, use):
    return book(supply, [*use[:3], *([n, *row[1:]] for n, row in enumerate(use[6:2:-1], 1)), *use[7:]])


def with_unnamed_sum(supply, use):
    totals = ["کل منابع", 115, 50, 220, 50]
    return book([*supply[:2], *([*row, x] for row, x in zip(supply[2:7], totals, strict=True))], use)


@pytest.mark.parametrize(
    "sheets",
    [
        book(*pair()),
        as_make_table(*pair()),
        renumbered(*pair()),
        with_unnamed_sum(*pair()),
        {"جداول": [*pair()[0], [], *pair()[1]]},
        book(*([*rows[:5], *rows[1:3], *rows[5:]] for rows in pair())),
        book(*pair(abroad="واردات")),
        book(*pair("ورود از سایر استان‌ها", "واردات از خارج", "خروج به سایر استان‌ها")),
        book(*pair("واردات استانی", "واردات خارجی", "صادرات استانی")),
    ],
)
def test_forms_of_one_supply_and_use_pair(tmp_path, sheets):
    pair = open_survey(write_workbook(tmp_path / "t.xlsx", sheets), {})
    table = by_product(pair)
    assert (len(pair.layout.products), [each.id for each in pair.layout.sectors]) == (4, ["1", "2"])
    assert (table.shares @ table.used).tolist() == [[12, 43], [18, 67]]
    assert (table.imports[0].tolist(), table.imports[1].tolist()) == ([10, 8, 30, 0], [5, 2, 10, 0])
    assert table.exports[0].tolist() == [15, 4, 30, 0]


def test_margins_are_known_by_adding_up_to_nothing(tmp_path):
    supply, use = pair()
    for row, margin in zip(supply[2:7], ["سود بازرگانی", 23, 0, 0, -23], strict=True):
        row.append(margin)
    use[3][2:], use[6][2:] = [12, 48, 54, 18, 6], [0, 2, 22, 0, 3]
    use[7][2:] = [88, 140]
    np.testing.assert_allclose(load(tmp_path, book(supply, use)).flows, [[12, 43], [20, 67]])
    supply[6][-1] = 0
    supply[2][-1] = "حاشیه بازرگانی"
    with pytest.raises(InputError, match="do not add up to 0"):
        load(tmp_path, book(supply, use))


def test_a_pair_of_two_years_is_refused(tmp_path):
    supply, use = pair()
    with pytest.raises(InputError, match=r"for 1395, but .* says 1400"):
        load(tmp_path, book(supply, [["جدول مصرف ۱۳۹۵"], *use[1:]]))


def test_a_use_table_alone_is_named(tmp_path):
    with pytest.raises(InputError, match="is a use table"):
        load(tmp_path, {"مصرف": pair()[1]})
