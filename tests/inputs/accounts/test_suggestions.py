"""Codes, the order of lines and a workbook's own classification match lines, or suggest soundly."""

from pathlib import Path

import pytest
from builders import read_csv, write_csv
from imports import by_activities, mapping, run_import, said, written
from support import write

from reportgen.inputs.accounts.match.isic import codes_in, isic_of_table
from reportgen.inputs.model import Sector
from reportgen.inputs.province.folder import load_province
from reportgen.resources import SHIPPED_NATIONAL
from reportgen.sheets.text import Text

TITLE = ["ستانده استان سمنان، سال ۱۴۰۰ (میلیارد ریال)"]
ACTIVITIES = {row[0]: row[2] for row in read_csv(SHIPPED_NATIONAL / "iran-1395/sectors.csv")[1:]}
OWN = ["--national", "io.csv", "--year", 2015, "--unit", "million euros"]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def questions():
    return {label: row["suggestion"] for label, row in mapping().items() if not row["match"]}


def accounts(names):
    return [TITLE, ["شرح", "ستانده"], *([name, 1000 + 7 * i * i] for i, name in enumerate(names))]


def coded(heading, ids=("A01", "C10T12", "G45T47"), codes=(1, "10-12", "45-47")):
    rows = [[id, name, 20, 20, 20, 900, 50, 10] for id, name in zip(ids, ["Aa", "Bb", "Cc"], strict=True)]
    costs = [["", "Value added", *[940] * 3], ["", "Output", *[1000] * 3]]
    write_csv(Path("io.csv"), [["", "", *ids, "Households", "Exports", "Imports"], *rows, *costs])
    lines = zip(codes, ["Growing and rearing", "خوردنی‌ها", "Selling"], [80, 350, 500], strict=True)
    return [["Region", heading, "description", 2015], *(["North", *line] for line in lines)]


@pytest.mark.parametrize("heading", ["SIC07 code", "ISIC code", "NACE Rev. 2", "کد آیسیک"])
@pytest.mark.parametrize("ids", [("A01", "C10T12", "G45T47"), ("D01", "D10T12", "CPA_G")])
def test_division_codes_match_a_table_that_is_coded_so(heading, ids):
    run_import(coded(heading, ids), *OWN)
    assert by_activities("north") == dict(zip(ids, [80, 350, 500], strict=True))


def test_codes_that_nothing_declares_only_suggest():
    run_import(coded("code"), *OWN, status=1)
    assert list(questions().values()) == ["A01", "C10T12", "G45T47"]


@pytest.mark.parametrize("ids", ["A01 A02 A03", "S01 S10 S45", "A B C", "C01T05 C15T16 C40T41"])
def test_ids_that_only_look_like_isic_are_not_taken_for_it(ids):
    assert isic_of_table([Sector(id, Text(id, id), (id,)) for id in ids.split()]) == {}


@pytest.mark.parametrize(
    ("written", "codes"),
    [
        ("CA (10-12)", "10 11 12"),
        ("5-8", "05 06 07 08"),
        ("۳۳ تا ۳۶", "33 35 36"),
        ("R-T", "R S T"),
        ("34", ""),
    ],
)
def test_codes_as_offices_write_them(written, codes):
    assert codes_in(written) == codes.split()


def test_repair_in_a_name_does_not_hide_what_is_made():
    names = ACTIVITIES | {
        "A35": "ساخت، تعمیر و نصب تجهیزات برقی",
        "A38": "ساخت و تعمیر سایر تجهیزات حمل و نقل",
    }
    run_import(accounts(names.values()))
    assert (by_activities("semnan")["A35"], by_activities("semnan")["A38"]) == (
        1000 + 7 * 34**2,
        1000 + 7 * 37**2,
    )


@pytest.mark.parametrize(
    "unlike",
    [
        ["ساخت، رفو و رنگ تورها", "ساخت و سرویس قایق‌ها"],
        ["Factory of nets", "Factory of boats"],
        ["کارخانه‌ها", "کارگاه‌ها"],
    ],
)
def test_unlike_lines_never_share_a_suggestion(unlike):
    run_import(
        accounts(["کشاورزی", "معدن", "صنایع غذایی", *unlike, "آب، برق و گاز", "ساختمان", "خدمات"]), status=1
    )
    assert [questions()[name] for name in unlike] == ["", ""]


def test_the_order_of_lines_bounds_what_each_can_hold():
    names = ACTIVITIES | {"A13": "عرقیات", "A21": "کارتن", "A22": "کلیشه", "A52": "خطی‌ها"}
    del names["A53"], names["A29"]
    run_import(accounts(names.values()), status=1)
    expected = {
        "عرقیات": "A13",
        "کارتن": "A21",
        "کلیشه": "A22",
        "خطی‌ها": "A52..A53",
        "A29": ACTIVITIES["A28"],
    }
    assert questions() == expected
    run_import(accounts(sorted(names.values())), "--out", "sorted", status=1)
    assert {row[3] for row in read_csv(Path("sorted/a-mapping.csv")) if row[1] in ("عرقیات", "کارتن")} == {""}


def test_a_workbooks_own_classification_says_what_each_line_holds():
    code_of = {id: f"K{id[1:]}0" for id in ACTIVITIES} | {"A29": "K280", "A31": "K300", "A16": "K150"}
    members = [[name, code_of[id], ""] for id, name in ACTIVITIES.items() if id not in ("A16", "A63")]
    members += [
        ["دست‌بافته‌ها", "K150", "1393 + بخشی از 3319"],
        ["نشریات", "K210", "58"],
        ["رسانه", "K630", "59+60"],
    ]
    members[46][1], members[47][1] = members[47][1], members[46][1]  # the sheet swaps two codes by mistake
    lines = [
        [code, ACTIVITIES[id], 1000 + int(id[1:]) ** 2] for id, code in code_of.items() if id[1:] in code[:3]
    ]
    sheets = {
        "ستانده": [TITLE, ["کد", "شرح", "ستانده"], *lines],
        "طبقه‌بندی": [["عنوان", "کد ستون", "کد ISIC"], *members],
    }
    assert "holds a part of A63 too" in run_import(sheets, status=1)
    assert questions() == {ACTIVITIES["A48"]: "A48", ACTIVITIES["A49"]: "A49"}
    answers = [["kind", "label", "match"], *(["activity", *each] for each in questions().items())]
    said("import", "a.xlsx", "--mapping", write_csv(Path("m.csv"), answers))
    output = by_activities("semnan")
    assert [output[each] - 1000 for each in ("A15..A16", "A28..A29", "A30..A31", "A21", "A63")] == [
        225,
        784,
        900,
        441,
        3969,
    ]
    assert "Iron and steel; Copper and aluminium" in Path("provinces/semnan/accounts.csv").read_text(
        encoding="utf-8"
    )


def test_one_region_beyond_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr("reportgen.sheets.limits.MAX_REGIONS", 2)
    places = ["یزد", "قم", "فارس", "کل کشور"]
    rows = [
        ["شرح", *places],
        *([name, 900 + i, 700, 800, 900_000] for i, name in enumerate(["کشاورزی", "صنعت"])),
    ]
    assert "has 3 regions, and the limit is 2" in run_import(rows, status=1)
    assert not written()


@pytest.mark.parametrize("is_turned", [False, True])
def test_too_many_lines_are_refused_before_their_names_are_looked_up(monkeypatch, is_turned):
    looked_up = set()
    monkeypatch.setattr(
        "reportgen.inputs.accounts.match.vocabulary.Vocabulary.knows",
        lambda _, name: looked_up.add(name) or False,
    )
    rows = [["فعالیت", "فارس"], *([f"رشته {i}ب", 5000 + i] for i in range(3100))]
    assert "The limit is 1,000 activities" in run_import(
        list(zip(*rows, strict=True)) if is_turned else rows, status=1
    )
    assert len(looked_up) < 10


def supply_workbook():
    """Products by activities, with a use table that balances it, and a bare copy."""
    names, codes = (
        ["کشاورزی", "معدن", "صنعت", "آب، برق و گاز", "ساختمان", "خدمات"],
        [f"K{i}0" for i in range(1, 7)],
    )
    sizes, products = (
        [8_000, 2_000, 30_000, 4_000, 6_000, 40_000],
        [[f"p0{i}", f"کالای {i}"] for i in range(1, 7)],
    )
    made = [[size if i == j else 200 * (j == i + 1) for j in range(6)] for i, size in enumerate(sizes)]
    output = list(map(sum, zip(*made, strict=True)))
    header = [["کد", "محصول", *codes], ["", "", *names]]
    uses = [
        [*product, *[150] * 6, -100, 300, sum(row) - 1_100]
        for product, row in zip(products, made, strict=True)
    ]
    sheets = {
        "make_a": [*header, *([*product, *row] for product, row in zip(products, made, strict=True))],
        "table_b": [
            header[0],
            [*header[1], "واردات", "صادرات", "مصرف خانوار"],
            *uses,
            ["VA", "ارزش افزوده", *(each - 900 for each in output)],
        ],
    }
    sheets["copy"] = [
        ["", *codes],
        *([product[0], *row] for product, row in zip(products, made, strict=True)),
    ]
    return sheets


@pytest.mark.parametrize("options", [[], ["--sheet", "make_a"]])
def test_a_supply_table_that_is_given_twice_counts_once(options):
    of_hormozgan = ["--province", "hormozgan", "--year", 1395, "--unit", "billion rials", *options]
    assert "tables are not kept" in run_import(supply_workbook(), *of_hormozgan, "--draft")
    assert load_province(Path("provinces/hormozgan")).survey is None
    assert sum(by_activities("hormozgan").values()) == 91_000
    assert by_activities("hormozgan", "value_added")["A01..A04"] == 7_100
    write(Path("a.draft.toml"), f"with_provinces = []\n{Path('a.draft.toml').read_text(encoding='utf-8')}")
    said("import", "a.xlsx", *of_hormozgan, "--layout", "a.draft.toml", "--force")
    assert load_province(Path("provinces/hormozgan")).survey.output.sum() == 91_000
