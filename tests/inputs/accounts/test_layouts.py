"""One economy in the layouts of several statistical offices: each must give the same accounts."""

import datetime
from pathlib import Path

import pytest
from builders import write_csv
from imports import by_activities, mapping, run_import
from support import write

NAMES = ["Farming", "Factories", "Services"]
REGIONS = {"North": [151, 103, 127], "Middle": [252, 911, 373], "South": [94, 507, 489]}
NORTH = dict(zip(NAMES, REGIONS["North"], strict=True))
OWN = ["--national", "national.csv", "--year", 2020]

SECTORS = ["کشاورزی", "معدن", "صنعت", "آب، برق و گاز", "ساختمان", "خدمات"]
ENGLISH = ["Agriculture", "Mining", "Manufacturing", "Utilities", "Construction", "Services"]
IDS = ["A01..A04", "A05..A08", "A09..A41", "A42..A45", "A46..A47", "A48..A89"]
PROVINCES = {
    "گيلان": [61_517, 3_407, 91_213, 17_301, 38_809, 190_021],
    "يزد": [30_103, 51_211, 170_307, 19_111, 21_013, 120_029],
    "كل كشور": [2_100_011, 1_870_013, 6_000_017, 570_019, 1_970_023, 9_000_029],
}
GILAN, NATION = (dict(zip(IDS, PROVINCES[name], strict=True)) for name in ("گيلان", "كل كشور"))
TITLE = ["ستانده ۱۴۰۰ (میلیارد ریال)"]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    rows = [[name, 200, 200, 200, 1_400, 0, 0] for name in NAMES]
    costs = [["value_added", *[1_400] * 3], ["output", *[2_000] * 3]]
    write_csv(Path("national.csv"), [["row", *NAMES, "household", "exports", "imports"], *rows, *costs])
    write(Path("national.toml"), 'year = 2020\nunit = "million dollars"\n')


def lines(*places):
    return [list(row) for row in zip(SECTORS, *(PROVINCES[each] for each in places), strict=True)]


def measures_under_activities(place):
    rows = [[f"حساب تولید {place} (میلیارد ریال)"], ["شرح", 1399, 1400]]
    for name, output in [*lines(place), ["جمع", sum(PROVINCES[place])]]:
        inputs = output // 3 if name != "جمع" else sum(each // 3 for each in PROVINCES[place])
        rows += [
            [name],
            ["ستانده", 9, output],
            ["مصرف واسطه", 4, inputs],
            ["ارزش افزوده", 5, output - inputs],
        ]
    return rows


def of_activity(i):
    title = f"جدول {i + 1}- ستانده بخش {SECTORS[i]} به تفکیک استان (میلیارد ریال)"
    return [[title], ["استان", 1399, 1400], *([place, 7, own[i]] for place, own in PROVINCES.items())]


def with_groups():
    """The group of industries has the name of one of them."""
    rows = lines(*PROVINCES)
    group = ["صنعت", *(sum(own[1:5]) for own in PROVINCES.values())]
    return [TITLE, ["شرح", *PROVINCES], rows[0], group, *rows[1:]]


IRANIAN = {
    "measures under each activity": {place: measures_under_activities(place) for place in PROVINCES},
    "a sheet for each activity": {f"جدول {i + 1}": of_activity(i) for i in range(6)},
    "a table for each activity": [row for i in range(6) for row in [*of_activity(i), []]],
    "the nation beside each province": {
        place: [TITLE, ["شرح", "استان", "کشور"], *lines(place, "كل كشور")] for place in ("گيلان", "يزد")
    },
    "provinces in titles alone": {
        f"0{i}": [
            [f"ستانده رشته فعالیت‌های {place} به قیمت جاری (میلیارد ریال)"],
            ["شرح", 1400],
            *lines(place),
        ]
        for i, place in enumerate(PROVINCES)
    },
    "provinces over activities": [
        ["ستانده (میلیارد ریال)"],
        ["", *(cell for place in PROVINCES for cell in [place, *[""] * 5])],
        ["سال", *SECTORS * 3],
        [1400, *(value for own in PROVINCES.values() for value in own)],
    ],
    "two languages in a cell": [
        TITLE,
        ["شرح", "گیلان Gilan", "Total country / کل کشور"],
        *(
            [f"{name} {english}", *values]
            for (name, *values), english in zip(lines("گيلان", "كل كشور"), ENGLISH, strict=True)
        ),
    ],
    "a group named as its part": with_groups(),
}


@pytest.mark.parametrize("layout", IRANIAN)
def test_iranian_layouts(layout):
    run_import(IRANIAN[layout], "--year", 1400)
    assert (by_activities("gilan"), by_activities("gilan", "national_output")) == (GILAN, NATION)


def eurostat_sheet(i, currency, rate):
    return [
        ["Dataset: ", "Gross value added at basic prices by NUTS 3 region [nama_10r_3gva]"],
        ["Last updated: ", "21/02/2024 23:00"],
        [],
        ["Currency", "", currency],
        ["Statistical classification of economic activities (NACE Rev. 2)", "", NAMES[i]],
        [],
        ["TIME", "2019", "", "2020"],
        ["GEO (Labels)"],
        *([place, 7, "", own[i] * rate, "p"] for place, own in REGIONS.items()),
        [],
        ["Special value"],
        [":", "not available"],
    ]


def time_series():
    series = [
        (place, i, prices)
        for prices in ("Chain volume measures", "Current prices")
        for place in REGIONS
        for i in range(3)
    ]
    about = {"Unit": "$ Millions", "Frequency": "Annual", "Collection Month": 6, "Series Start": "Jun-1990"}
    return [
        [
            "",
            *(
                f"{place} ;  {NAMES[i]} ;  Industry gross value added: {prices} ;"
                for place, i, prices in series
            ),
        ],
        *([key, *[value] * len(series)] for key, value in about.items()),
        [datetime.date(2019, 6, 1), *[7] * len(series)],
        [
            datetime.date(2020, 6, 1),
            *(REGIONS[place][i] - ("Chain" in prices) for place, i, prices in series),
        ],
    ]


FOREIGN = {
    "Eurostat": {
        f"Sheet {3 * k + i + 1}": eurostat_sheet(i, *money)
        for k, money in enumerate([("Million euro", 4), ("Million units of national currency", 1)])
        for i in range(3)
    },
    "ABS": {"Data1": time_series()},
}


@pytest.mark.parametrize("layout", FOREIGN)
def test_foreign_layouts(layout):
    run_import(FOREIGN[layout], *OWN)
    assert by_activities("north", "value_added") == NORTH


@pytest.mark.parametrize(
    ("title", "total", "message"),
    [
        ("Output", "All NACE activities", "a gap of 200"),
        ("Output, Q1 2020", "", "part of a year"),
        ("ستانده شش ماهه اول", "", "part of a year"),
        ("Output, 2015 prices", "", "current prices"),
    ],
)
def test_what_must_not_pass(title, total, message):
    rows = [[title], ["sector", "North"], *[[total, 581]] * bool(total), *map(list, NORTH.items())]
    assert message in run_import(rows, *OWN, status=1)


def test_a_share_under_the_table_does_not_tighten_its_rounding():
    rows = [["Output"], ["sector", "North"], *map(list, NORTH.items()), ["Total", 382], ["Population", 2.1]]
    assert "a gap" not in run_import(rows, *OWN)


def test_a_county_is_not_its_province():
    rows = [["ستانده شهرستان رشت، استان گیلان، ۱۴۰۰ (میلیارد ریال)"], ["شرح", "مقدار"], *lines("گيلان")]
    assert "--province NAME" in run_import(rows, status=1)


@pytest.mark.parametrize(("name", "status"), [("صید ماهی و میگو", 0), ("کشت گلخانه‌ای", 1)])
def test_a_reworded_line_is_taken_only_for_what_its_subtotal_lacks(name, status):
    parts = [["زراعت و باغداری", 40_003], ["پرورش حیوانات", 15_007], ["جنگلداری", 1_501], [name, 5_006]]
    rows = [TITLE, ["شرح", "گیلان"], ["کشاورزی، جنگلداری و ماهیگیری", 61_517], *parts, *lines("گيلان")[1:]]
    run_import(rows, status=status)
    assert not mapping()[name]["match"] if status else by_activities("gilan")["A04"] == 5_006
