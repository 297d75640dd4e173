"""Made-up figures in the layouts of five statistical offices."""

import numpy as np
import pytest
from national_tables import load, notes

from reportgen.errors import InputError
from reportgen.inputs.tables.layout import Item
from reportgen.inputs.tables.sections import derive_sections

FLOWS = np.array([[103, 411, 27], [157, 613, 309], [53, 407, 481]])
IMPORTED = np.array([[11, 41, 2], [37, 151, 73], [3, 19, 23]])
HOME = FLOWS - IMPORTED
HOUSEHOLD, NPISH, GOVERNMENT = np.array([[353, 1201, 607], [0, 0, 31], [0, 53, 301]])
FIXED, STOCKS, VALUABLES = np.array([[31, 701, 131], [23, -19, 0], [0, 7, 0]])
UNION, WORLD = np.array([[101, 409, 61], [83, 307, 41]])
EXPORTS, IMPORTS = UNION + WORLD, np.array([107, 907, 67])
FINAL = HOUSEHOLD + NPISH + GOVERNMENT + FIXED + STOCKS + VALUABLES + EXPORTS
OUTPUT = FLOWS.sum(1) + FINAL - IMPORTS
TAXES, WAGES, CONTRIBUTIONS = np.array([[13, 47, 29], [163, 541, 563], [37, 131, 139]])
PAID, LEVIES, WORN = WAGES + CONTRIBUTIONS, np.array([-17, 23, 19]), np.array([61, 173, 97])
VALUE_ADDED = OUTPUT - FLOWS.sum(0) - TAXES
SURPLUS = VALUE_ADDED - PAID - LEVIES
# In a table of domestic flows, households buy the imports that activities do not.
AT_HOME = HOUSEHOLD - (IMPORTS - IMPORTED.sum(1))
NAMES = ["Agriculture", "Food products", "Public administration"]
ZERO = np.zeros(3)


def sheet(labels, flows, beside, below):
    """Rows of labels and figures. Each row below also has its total, where the first total column is."""
    body = np.column_stack([flows, *beside]).tolist()
    rows = [[*label, *row] for label, row in zip(labels, body, strict=True)]
    return rows + [[*label, *values.tolist(), float(values.sum())] for *label, values in below]


def check(table, flows=FLOWS, household=HOUSEHOLD, paid=PAID):
    for found, expected in [
        (table.flows, flows),
        (table.final_demand[:, table.final_columns.index("household")], household),
        (table.exports, EXPORTS),
        (table.output, OUTPUT),
        (table.value_added, VALUE_ADDED),
    ]:
        np.testing.assert_allclose(found, expected)
    assert table.compensation is None if paid is None else table.compensation.tolist() == paid.tolist()
    if flows is HOME:
        np.testing.assert_allclose(table.imported_inputs, IMPORTED.sum(0))
    else:
        np.testing.assert_allclose(table.imports, IMPORTS)
        assert table.imported_inputs is None
    assert notes(table) == ()


EUROSTAT_COLUMNS = [
    ("TOTAL", "Total", FLOWS.sum(1)),
    ("P3_S14", "Final consumption expenditure by households", HOUSEHOLD),
    ("P3_S15", "Final consumption expenditure by non-profit organisations serving households", NPISH),
    ("P3_S13", "Final consumption expenditure by government", GOVERNMENT),
    ("P3", "Final consumption expenditure", HOUSEHOLD + NPISH + GOVERNMENT),
    ("P51G", "Gross fixed capital formation", FIXED),
    ("P53", "Acquisitions less disposals of valuables", VALUABLES),
    ("P52", "Changes in inventories", STOCKS),
    ("P5M", "Changes in inventories and acquisition less disposals of valuables", STOCKS + VALUABLES),
    ("P5", "Gross capital formation", FIXED + STOCKS + VALUABLES),
    ("P6_B0", "Exports to EU Member States", UNION),
    ("P6_U2", "Exports to members of the euro area", UNION - 17),
    ("P6_U3", "Exports to non-members of the euro area", WORLD + 17),
    ("P6_D0", "Exports to non-member of the EU", WORLD),
    ("P6", "Exports of goods and services", EXPORTS),
    ("TFU", "Total final use", FINAL),
    ("TU", "Total use", OUTPUT + IMPORTS),
]
EUROSTAT_ROWS = [
    ("TOTAL", "Total", FLOWS.sum(0)),
    ("D21X31", "Taxes less subsidies on products", TAXES),
    ("P2_ADJ", "Total intermediate consumption/final use", OUTPUT - VALUE_ADDED),
    ("D1", "Compensation of employees", PAID),
    ("D11", "Wages and salaries", WAGES),
    ("D29X39", "Other taxes less other subsidies on production", LEVIES),
    ("P51C", "Consumption of fixed capital", WORN),
    ("B2A3N", "Operating surplus and mixed income, net", SURPLUS - WORN),
    ("B2A3G", "Operating surplus and mixed income, gross", SURPLUS),
    ("B3G", "Mixed income, gross", SURPLUS // 3),
    ("B1G", "Value added, gross", VALUE_ADDED),
    ("P1", "Output", OUTPUT),
    ("P7_B0", "Imports from EU Member States", IMPORTS - 29),
    ("P7_D0", "Imports from non-member of the EU", ZERO + 29),
    ("P7", "Imports of goods and services", IMPORTS),
    ("TS_BP", "Total supply at basic prices", OUTPUT + IMPORTS),
]


@pytest.mark.parametrize("in_order", [list, sorted])
@pytest.mark.parametrize("labels", [slice(0, 1), slice(1, 2), slice(0, 2)], ids=["codes", "names", "both"])
def test_eurostat(tmp_path, labels, in_order):
    products = list(zip(["CPA_A01", "CPA_C10-12", "CPA_O84"], NAMES, strict=True))
    columns = in_order(EUROSTAT_COLUMNS)
    heads = list(zip(*(each[labels] for each in [*products, *columns]), strict=True))
    below = [(*each[labels], each[2]) for each in in_order(EUROSTAT_ROWS)]
    rows = sheet([each[labels] for each in products], FLOWS, [each[2] for each in columns], below)
    top = [["Data extracted on 05/03/2024 10:12:44"], ["Unit of measure", "Million euro"], ["Time", 2020]]
    rows = [
        *top,
        *([*[""] * len(heads), *head] for head in heads),
        *rows,
        ["Special value"],
        [":", "not available"],
    ]
    table = load(tmp_path, {"Summary": [["Contents"], ["Sheet 1", 2020]], "Sheet 1": rows})
    check(table)
    assert table.sections == (None if labels.start else ("A", "C", "O"))


OECD_HEAD = [
    "",
    "D01T02",
    "D10T12",
    "D84",
    "HFCE",
    "NPISH",
    "GGFC",
    "GFCF",
    "INVNT",
    "CONS_ABR",
    "CONS_NONRES",
    "EXPO",
    "IMPO",
]
OECD_ROWS = [
    ("TXS_IMP_FNL", ZERO + 2),
    ("TXS_INT_FNL", TAXES - 2),
    ("TTL_INT_FNL", OUTPUT - VALUE_ADDED),
    ("VALU", VALUE_ADDED),
    ("OUTPUT", OUTPUT),
]


def oecd(prefix, flows, household, rest, imports, below=()):
    beside = [
        household,
        *(rest * each for each in (NPISH, GOVERNMENT, FIXED, STOCKS, VALUABLES, WORLD, UNION)),
    ]
    return sheet([[prefix + code[1:]] for code in OECD_HEAD[1:4]], flows, [*beside, -imports], below)


def test_oecd_total(tmp_path):
    check(load(tmp_path, [OECD_HEAD, *oecd("TTL_", FLOWS, HOUSEHOLD, 1, IMPORTS, OECD_ROWS)]), paid=None)


def test_oecd_domestic_and_imports(tmp_path):
    imported = oecd("IMP_", IMPORTED, HOUSEHOLD - AT_HOME, 0, IMPORTS, OECD_ROWS)
    table = load(tmp_path, [OECD_HEAD, *oecd("DOM_", HOME, AT_HOME, 1, ZERO), *imported])
    check(table, paid=None)
    assert table.domestic_flows.tolist() == HOME.tolist()
    assert [each.id for each in table.activities] == OECD_HEAD[1:4]


def test_ons(tmp_path):
    codes = ["CPA_A01", "CPA_C101", "CPA_O84"]
    columns = [
        ("_T", "Total intermediate demand", HOME.sum(1)),
        ("P3 S1", "Final consumption expenditure", AT_HOME + NPISH + GOVERNMENT),
        ("P3 S13", "Final consumption expenditure by government", GOVERNMENT),
        ("P3 S14", "Final consumption expenditure by households", AT_HOME),
        ("P3 S15", "Final consumption expenditure by non-profit organisations serving households", NPISH),
        ("P51G", "Gross fixed capital formation", FIXED),
        ("P52", "Changes in inventories", STOCKS),
        ("P53", "Acquisitions less disposals of valuables", VALUABLES),
        ("P61EU", "Exports of goods to EU", UNION),
        ("P61RW", "Exports of goods to rest of the world", WORLD - 5),
        ("P62", "Exports of services", ZERO + 5),
        ("TU", "Total use", OUTPUT),
    ]
    below = [
        ("_T", "Total intermediate use at basic prices", HOME.sum(0)),
        ("", "Use of imported products, cif", IMPORTED.sum(0)),
        ("", "Taxes less subsidies on products", TAXES),
        ("", "Total intermediate use at purchaser's prices", OUTPUT - VALUE_ADDED),
        ("D1", "Compensation of employees", PAID),
        ("", "Gross operating surplus and mixed income", SURPLUS),
        ("", "Taxes less subsidies on production", LEVIES),
        ("GVA", "Gross value added", VALUE_ADDED),
        ("P1", "Total output at basic prices", OUTPUT),
    ]
    rows = [
        ["Input-output table, domestic use at basic prices, product by product"],
        ["United Kingdom, 2019 (£ million)"],
        ["", "CPA", *codes, *(each[0] for each in columns)],
        ["", "Product", *NAMES, *(each[1] for each in columns)],
        ["CPA", "Product"],
        *sheet(zip(codes, NAMES, strict=True), HOME, [each[2] for each in columns], below),
    ]
    table = load(tmp_path, {"Menu": [["IOT", "The table"]], "IOT": rows})
    check(table, HOME, AT_HOME)
    assert (table.year, table.unit.currency.en, table.sections) == (2019, "pounds", ("A", "C", "O"))


@pytest.mark.parametrize("is_direct", [True, False], ids=["direct allocation", "indirect allocation"])
def test_abs(tmp_path, is_direct):
    flows, household = (HOME, AT_HOME) if is_direct else (FLOWS, HOUSEHOLD)
    supply, codes = OUTPUT + IMPORTS * (not is_direct), ["0101", "1101", "7501"]
    columns = [
        ("T4", "Total Industry Uses", flows.sum(1)),
        ("Q1", "Households Final Consumption Expenditure", household),
        ("Q2", "General Government Final Consumption Expenditure", GOVERNMENT + NPISH),
        ("Q3", "Private Gross Fixed Capital Formation", FIXED - 9),
        ("Q4", "Public Corporations Gross Fixed Capital Formation", VALUABLES),
        ("Q5", "General Government Gross Fixed Capital Formation", ZERO + 9),
        ("Q6", "Changes in Inventories", STOCKS),
        ("Q7", "Exports of Goods and Services", EXPORTS),
        ("T5", "Final Uses (Q1 to Q7)", supply - flows.sum(1)),
        ("T6", "Total Supply", supply),
    ]
    made = [("", "Australian Production", OUTPUT)]
    direct = [("P6", "Competing imports", IMPORTED.sum(0)), *made]
    indirect = [*made, ("P6", "Competing imports", IMPORTS), ("", "Total uses", supply)]
    below = [
        ("T1", "Total Intermediate Use", flows.sum(0)),
        ("P1", "Compensation of employees", PAID),
        ("P2", "Gross operating surplus & mixed income", SURPLUS),
        ("P3", "Taxes less subsidies on products", TAXES),
        ("P4", "Other taxes less subsidies on production", LEVIES),
        ("P5", "Complementary imports", ZERO),
        *(direct if is_direct else indirect),
        ("", "Value Added", VALUE_ADDED),
    ]
    rows = [
        ["Industry by industry flow table, 2020-21 ($ million)"],
        ["", "Use", *codes],
        ["", "", *NAMES, *(each[1] for each in columns)],
        ["From Industry", "", "", "", "", *(each[0] for each in columns)],
        *sheet(zip(codes, NAMES, strict=True), flows, [each[2] for each in columns], below),
    ]
    table = load(tmp_path, {"Table": rows})
    check(table, flows, household)
    assert (table.year, table.sections) == (2020, None)


def test_adb_needs_only_its_sheet_named(tmp_path):
    heads = [
        "Final consumption expenditure by households",
        "",
        "",
        "",
        "Changes in inventories and valuables",
        "Exports",
        "Total",
    ]
    below = [
        ("Imports", "", IMPORTED.sum(0)),
        ("Intermediate input total", "r60", FLOWS.sum(0)),
        ("Taxes less subsidies on products", "r99", TAXES - 1),
        ("CIF / FOB adjustments", "r61", ZERO),
        ("Direct purchases abroad by residents", "r62", ZERO),
        ("Purchases on the domestic territory by non-residents", "r63", ZERO),
        ("Value added at basic prices", "r64", VALUE_ADDED),
        ("International Transport Margins", "trs", ZERO + 1),
        ("TOTAL", "r69", OUTPUT),
    ]
    beside = [AT_HOME, NPISH, GOVERNMENT, FIXED, STOCKS + VALUABLES, EXPORTS, OUTPUT]
    rows = [
        ["Input-output table (current prices, $ million)"],
        ["", "", *NAMES, *heads],
        ["", "", "c1", "c2", "c3", "F1", "F2", "F3", "F4", "F5"],
        *sheet(zip(NAMES, ["c1", "c2", "c3"], strict=True), HOME, beside, below),
    ]
    book = {"Table 1.1": [["2019"], *rows], "Table 1.2": [["2020"], *rows]}
    with pytest.raises(InputError, match="Say which you want"):
        load(tmp_path, book)
    check(load(tmp_path, book, 'sheet = "Table 1.2"'), HOME, AT_HOME, None)


@pytest.mark.parametrize(
    ("codes", "sections"),
    [
        ("A01 B C10-C12 D35 L68A MN", "ABCDLM"),
        ("D01T02 D05T06 D10T12 D35 D41T43 D45T47 D68 D84 D97T98", "ABCDFGLOT"),
        ("A B C", None),
        ("A01 A02 A03 A04 A10", None),
        (" ".join(f"{n:02}" for n in range(1, 90)), None),
        ("01T05 10T14 15T16 34 40T41 45 50T52 75 85", None),
    ],
)
def test_sections_come_only_from_codes_that_are_plainly_isic(codes, sections):
    found = derive_sections([Item(code, ()) for code in codes.split()])
    assert found == (sections and tuple(sections))


def test_a_databases_file_with_one_figure_a_row(tmp_path):
    products = ["CPA_A01", "CPA_C10-12", "CPA_O84"]
    columns = [
        *zip(products, FLOWS.T, strict=True),
        *((code, values) for code, _, values in EUROSTAT_COLUMNS),
    ]
    cells = [
        (row, code, value) for code, values in columns for row, value in zip(products, values, strict=True)
    ]
    cells += [
        (code, c, value)
        for code, _, values in EUROSTAT_ROWS
        for c, value in zip(products, values, strict=True)
    ]
    rows = [["unit", "stk_flow", "induse", "prod_na", "geo", "TIME_PERIOD", "OBS_VALUE"]]
    rows += [["MIO_EUR", flow, c, r, "XX", 2015, value] for r, c, value in cells for flow in ("DOM", "TOTAL")]
    table = load(tmp_path, rows)
    check(table)
    assert (table.year, table.unit.scale) == (2015, 1e6)
    with pytest.raises(InputError, match="Keep the rows of one TIME_PERIOD"):
        load(tmp_path, [*rows, [*rows[2][:5], 2016, 1]])
