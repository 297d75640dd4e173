"""Made-up national tables, and supply and use tables, for the tests of their readers."""

import numpy as np
from builders import write_csv, write_workbook

from reportgen.inputs.tables.table import load_national
from reportgen.inputs.units import parse_unit

HEADER = ["row", "A", "B", "C", "household", "government", "investment", "inventory", "exports", "imports"]
BODY = [
    ["A", 100, 400, 20, 350, 0, 30, 20, 180, 100],
    ["B", 150, 600, 300, 1200, 50, 700, 200, 700, 900],
    ["C", 50, 400, 480, 600, 300, 130, 0, 100, 60],
]
WAGES = ["compensation", 200, 800, 700]
VALUE_ADDED = ["value_added", 700, 1600, 1200]
OUTPUT = ["output", 1000, 3000, 2000]
USUAL = [HEADER, *BODY, WAGES, VALUE_ADDED, OUTPUT]
ARRAYS = ("flows", "final_demand", "exports", "imports", "output", "value_added", "compensation")


def load(folder, content, sidecar=""):
    """Rows become a CSV file, and sheets by name a workbook."""
    (folder / "t.toml").write_text(sidecar, encoding="utf-8")
    if isinstance(content, dict):
        path = write_workbook(folder / "t.xlsx", content)
    else:
        width = max(map(len, content))
        path = write_csv(folder / "t.csv", [[*row, *[""] * (width - len(row))] for row in content])
    return load_national(path, year=2020, unit=parse_unit("million euros"))


def notes(table):
    """Its warnings, without those of shares: the made-up economies are small, and their roles are guessed."""
    return tuple(
        each for each in table.warnings if "were guessed" not in each and "table as read" not in each
    )


def assert_same(found, expected, without=(), atol=1e-9):
    assert found.final_columns == expected.final_columns
    for name in set(ARRAYS) - set(without):
        np.testing.assert_allclose(getattr(found, name), getattr(expected, name), atol=atol, err_msg=name)


# Five products by three activities. Nobody makes cars. Cereals: 90 + 10 = 10 + 40 + 0 + 30 + 0 + 25 + 5 - 10.
ACTIVITIES = [("01", "کشاورزی"), ("10", "تولید محصولات غذایی"), ("84", "خدمات دولتی")]
PRODUCTS = [("011", "غلات"), ("211", "گوشت"), ("231", "آرد"), ("491", "خودرو"), ("911", "خدمات اداری")]
MADE = [[90, 10, 0], [20, 60, 0], [0, 130, 0], [0, 0, 0], [0, 0, 300]]
USED = [[10, 40, 0], [0, 20, 20], [10, 10, 30], [5, 0, 15], [15, 30, 35]]
FINAL = [[30, 0, 0], [60, 0, 0], [50, 0, 0], [10, 0, 20], [40, 180, 0]]
TRADE = [[25, 5, -10, 0], [0, 0, -15, -5], [40, 10, 0, -20], [0, 0, -30, -20], [0, 0, 0, 0]]
PAID = [["جبران خدمات کارکنان", 20, 40, 150], ["مازاد عملیاتی", 50, 60, 50], ["ارزش افزوده", 70, 100, 200]]


def supply_and_use():
    """As a province publishes them: codes and names in two header rows, among notes and classifications."""
    codes, names = zip(*ACTIVITIES, strict=True)
    made, uses = np.array(MADE), np.hstack([USED, np.sum(USED, 1, keepdims=True), FINAL, TRADE])
    supply = [
        ["جدول عرضه استان، سال ۱۴۰۰ (میلیارد ریال)"],
        ["", "کد فعالیت", *codes],
        ["کد محصول", "شرح محصول", *names, "جمع ستانده"],
        *([*product, *row, sum(row)] for product, row in zip(PRODUCTS, MADE, strict=True)),
        ["", "جمع", *made.sum(0).tolist(), int(made.sum())],
        ["مأخذ: سازمان مدیریت و برنامه‌ریزی استان"],
    ]
    final = ["مصرف نهایی خانوار", "مصرف نهایی دولت", "تشکیل سرمایه ثابت"]
    trade = [
        "صادرات به سایر استان‌ها",
        "صادرات به خارج از کشور",
        "واردات از سایر استان‌ها",
        "واردات از خارج از کشور",
    ]
    use = [
        ["جدول مصرف استان، سال ۱۴۰۰ (میلیارد ریال)"],
        ["", "کد فعالیت", *codes],
        ["کد محصول", "شرح محصول", *names, "جمع مصارف واسطه", *final, *trade, "جمع کل"],
        *([*p, *row, sum(own)] for p, row, own in zip(PRODUCTS, uses.tolist(), MADE, strict=True)),
        ["", "جمع", *uses.sum(0).tolist()],
        *(["", *row] for row in PAID),
        ["", "ستانده", *made.sum(0).tolist()],
    ]
    return {
        "توضیحات": [["این جدول‌ها برای سال", 1400], ["واردات با علامت منفی آمده است"]],
        "طبقه‌بندی": [["ردیف", "کد", "فعالیت"], *([n, *each] for n, each in enumerate(ACTIVITIES, 1))],
        "عرضه": supply,
        "مصرف": use,
    }
