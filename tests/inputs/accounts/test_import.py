import random
import shutil
from pathlib import Path

import openpyxl
import pytest
from builders import TABLE, changed, read_csv, transposed, write_csv, write_workbook
from click.testing import CliRunner
from national_tables import ACTIVITIES, supply_and_use

from reportgen.cli import cli
from reportgen.inputs.iran import PROVINCES, population_share
from reportgen.inputs.province.folder import load_province
from reportgen.inputs.tables.table import load_national
from reportgen.resources import SHIPPED_NATIONAL, SHIPPED_PROVINCES

IRAN = load_national("iran-1395")
SECTIONS = read_csv(SHIPPED_NATIONAL / "iran-1395/isic-sections.csv")[1:]
DETAIL = read_csv(SHIPPED_NATIONAL / "iran-1395/regional-accounts-73.csv")[1:]
PLACES = ["كردستان", "یزد", "فرامنطقه", "کل کشور"]
TITLE = "ستانده استان‌ها به قیمت جاری، سال ۱۳۹۵ (میلیارد ریال)"


def members(text):
    first, _, last = text.partition("..")
    return range(int(first[1:]) - 1, int((last or first)[1:]))


def figures(activities):
    """Constructed accounts: each place makes a seeded share of the national table's output."""
    nation = round(sum(IRAN.output[i] for i in members(activities)) / 1000)
    shares = random.Random(activities)
    return [*(round(nation * shares.uniform(0.005, 0.03)) for _ in range(3)), nation]


LINES = [[row[4], *figures(row[3])] for row in DETAIL]
WIDE = [[TITLE], ["شرح فعالیت", *PLACES], *LINES]


@pytest.fixture(autouse=True)
def project(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run(*arguments, code=0):
    result = CliRunner().invoke(cli, list(map(str, arguments)), catch_exceptions=False)
    assert result.exit_code == code, result.output
    return result.stderr


def run_import(rows, *options, code=0):
    path = write_workbook(Path("a.xlsx"), rows) if isinstance(rows, dict) else write_csv(Path("a.csv"), rows)
    return run("import", path, *options, code=code)


def column(slug, name):
    header, *rows = read_csv(Path("provinces", slug, "accounts.csv"))
    return [float(row[header.index(name)]) for row in rows] if name in header else None


def assert_imported(national=True):
    assert sorted(path.name for path in Path("provinces").iterdir() if path.is_dir()) == ["kurdistan", "yazd"]
    assert column("kurdistan", "output") == [line[1] for line in LINES]
    assert column("yazd", "output") == [line[2] for line in LINES]
    assert column("yazd", "national_output") == ([line[4] for line in LINES] if national else None)


def answer(**matches):
    path = sorted(Path("provinces").glob("*-mapping*.csv"), key=lambda each: len(each.name))[-1]
    rows = read_csv(path)
    write_csv(path, [[*r[:2], r[2] or matches.get(r[0], ""), *r[3:]] for r in rows], ";", "utf-16")


def test_provinces_across():
    said = run_import([*WIDE, ["جمع", *map(sum, list(zip(*LINES, strict=True))[1:])], ["مأخذ: مرکز آمار"]])
    assert_imported()
    assert "فرامنطقه (extra-regional)" in said and "جمع (a total" in said
    province = load_province(Path("provinces/kurdistan"))
    assert (province.config.year, province.config.unit, province.warnings) == (1395, "billion rials", ())
    assert (province.lines[5].sector.id, province.lines[5].sector.activities) == (
        "R06",
        ("A06", "A07", "A08"),
    )


def years_across(place):
    return [["فعالیت", 1394, 1395], *([line[0], line[place] + 1, line[place]] for line in LINES)]


LONG = [[name, line[0], line[i]] for i, name in enumerate(PLACES, 1) for line in LINES]
LAYOUTS = {
    "transposed": [[TITLE], *transposed(WIDE[1:])],
    "numbered": [[TITLE], ["ردیف", *WIDE[1]], *([i, *line] for i, line in enumerate(LINES, 1))],
    "numbers after names": [["", "", *PLACES], *([r[0], i, *r[1:]] for i, r in enumerate(LINES, 1))],
    "numbered names": [WIDE[1], *([f"{i}- {line[0]}", *line[1:]] for i, line in enumerate(LINES, 1))],
    "shuffled": [WIDE[1], *random.Random(1).sample(LINES, len(LINES))],
    "english": [
        ["Code", "Activity", "Kordestan", "Yazd", "Extra-regional", "Total"],
        *([row[0], row[1], *line[1:]] for row, line in zip(DETAIL, LINES, strict=True)),
    ],
    "sheet per province": {
        "فهرست": [["ردیف", "استان"], [1, "کردستان"], [2, "یزد"]],
        **{name: years_across(i) for i, name in enumerate(PLACES, 1)},
    },
    "province in title": {
        f"Sheet{i}": [
            [f"ستانده {name}" if i > 2 else f"جدول {i}: ستانده استان {name} به تفکیک فعالیت"],
            *years_across(i),
        ]
        for i, name in enumerate(PLACES, 1)
    },
    "sheet per year": {"1394": [WIDE[1], *([line[0], 1, 1, 1, 9] for line in LINES)], "۱۳۹۵": WIDE[1:]},
    "stacked provinces": [row for i, name in enumerate(PLACES, 1) for row in [[name], *years_across(i), []]],
    "long": [["استان", "فعالیت", "ستانده"], *LONG],
    "long, figures first": [row[::-1] for row in [["استان", "فعالیت", "ستانده"], *LONG]],
    "right to left": [row[::-1] for row in WIDE[1:]],
    "row of units": [WIDE[1], ["", *["میلیارد ریال"] * 4], *LINES],
    "long with years": [
        ["year", "province", "activity", "indicator", "value"],
        *([year, *row[:2], "output", row[2] + 1395 - year] for row in LONG for year in (1394, 1395)),
    ],
    "long with merged places": [
        ["", "", 1394, 1395],
        *([row[0] if row[1] == LINES[0][0] else "", row[1], 5, row[2]] for row in LONG),
    ],
    "years under provinces": [
        ["فعالیت", *(cell for name in PLACES for cell in (name, ""))],
        ["", *[1394, 1395] * 4],
        *([line[0], *(cell for value in line[1:] for cell in (7, value))] for line in LINES),
    ],
    "provinces under years": [
        ["فعالیت", "سال 1394", "", "", "", "سال 1395", "", "", ""],
        ["", *PLACES * 2],
        *([line[0], 1, 1, 1, 9, *line[1:]] for line in LINES),
    ],
    "wordy headings": {
        name: [
            ["بازگشت به فهرست"],
            ["جدول", i, "", "(میلیارد ریال)"],
            ["ردیف", "شرح", "ستانده به قیمت عوامل", ""],
            ["", "", "۱۳۹۴", "۱۳۹۵ مقدماتی"],
            *([n, f"  {line[0]} (1)", 3, line[i]] for n, line in enumerate(LINES, 1)),
            ["", "محصول ناخالص داخلی (به قیمت بازار)", 9, 9],
            ["(1) ارقام مقدماتی است."],
        ]
        for i, name in enumerate(PLACES, 1)
    },
    "group column": [
        ["بخش", "زیربخش", *PLACES],
        *([{0: "کشاورزی", 4: "معدن", 6: "بقیه"}.get(i, ""), *line] for i, line in enumerate(LINES)),
    ],
    "heading rows": [WIDE[1], ["کشاورزی"], *LINES[:4], ["معدن"], *LINES[4:6], ["بقیه"], *LINES[6:]],
    "codes alone": [["", *PLACES], *([row[0], *line[1:]] for row, line in zip(DETAIL, LINES, strict=True))],
    "years down": [
        ["استان", "سال", *(line[0] for line in LINES)],
        *(
            [name, year, *(line[i] + 1395 - year for line in LINES)]
            for i, name in enumerate(PLACES, 1)
            for year in (1394, 1395)
        ),
    ],
    "header repeated": [*WIDE[:40], WIDE[1], *WIDE[40:]],
    "shares beside amounts": {"ستانده": WIDE, "سهم": [["سهم استان‌ها (درصد)"], *WIDE[1:]]},
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_layouts_give_the_same_accounts(layout):
    run_import(LAYOUTS[layout], "--year", 1395, "--unit", "billion rials")
    assert_imported()


HALVES = [[line[0], *(value / 2 for value in line[1:])] for line in LINES]


@pytest.mark.parametrize(
    "rows",
    [
        {"ستانده": WIDE, "ارزش افزوده": [["میلیارد ریال"], WIDE[1], *HALVES]},
        [*WIDE, [], ["ارزش افزوده"], WIDE[1], *HALVES],
        {"مصرف واسطه": [["میلیارد ریال"], WIDE[1], *HALVES], "ارزش افزوده": [WIDE[1], *HALVES]},
        [["استان", "فعالیت", "ستانده (میلیارد ریال)", "ارزش افزوده"], *([*row, row[2] / 2] for row in LONG)],
    ],
)
def test_output_and_value_added(rows):
    run_import(rows)
    assert_imported()
    assert column("yazd", "value_added") == [line[2] for line in HALVES]
    assert column("yazd", "national_value_added") == [line[4] for line in HALVES]
    assert read_csv(Path("provinces/yazd/accounts.csv"))[0][-1] == "national_value_added"
    assert not load_province(Path("provinces/yazd")).config.output_from_value_added


def test_value_added_alone_uses_national_ratios():
    said = run_import([["ارزش افزوده (میلیارد ریال)"], WIDE[1], *HALVES])
    assert "national ratios" in said
    assert column("yazd", "output")[0] == pytest.approx(HALVES[0][2] * 1_323_856_444 / 896_436_044)
    assert load_province(Path("provinces/yazd")).config.output_from_value_added


@pytest.mark.parametrize("order", ["above", "below", "shuffled"])
def test_subtotals_of_a_hierarchy_are_left_out(order):
    rows = []
    for section in SECTIONS:
        parts = [
            line for line, row in zip(LINES, DETAIL, strict=True) if members(row[3])[0] in members(section[3])
        ]
        whole = [section[2], *(sum(values) + 1 for values in list(zip(*parts, strict=True))[1:])]
        whole = whole if parts[1:] else [section[2], *parts[0][1:]]
        rows += [whole, *parts] if order == "above" else [*parts, whole]
    if order == "shuffled":
        random.Random(2).shuffle(rows)
    said = run_import([*WIDE[:2], *rows, ["خالص مالیات بر محصولات", 1, 1, 1, 5]])
    assert_imported()
    assert "صنعت (a subtotal)" in said and "مالیات" in said


def test_unknown_subtotal_and_parts_finer_than_the_table():
    fishing = LINES[3]
    parts = [["صید", *(value - 2 for value in fishing[1:])], ["پرورش میگو", 2, 2, 2, 2]]
    group = ["گروه نخست", *map(sum, list(zip(*LINES[:4], strict=True))[1:])]
    said = run_import([*WIDE[:2], group, *LINES[:4], *parts, *LINES[4:]])
    assert_imported()
    assert "گروه نخست (a subtotal)" in said and "صید (part of ماهیگیری)" in said


def test_all_31_provinces_by_isic_section_sum_to_the_nation():
    rows = [["Section", *(each.name.en for each in PROVINCES), "Extra-regional"]]
    for section in SECTIONS:
        nation = figures(section[3])[3]
        rows.append(
            [section[1], *(nation * 0.9 * population_share(each) for each in PROVINCES), nation * 0.1]
        )
    run_import(rows, "--unit", "billion rials")
    assert len(list(Path("provinces").iterdir())) == 31
    assert column("qom", "national_output") == pytest.approx([figures(row[3])[3] for row in SECTIONS])


def test_some_provinces_are_not_taken_for_the_nation():
    run_import([row[:3] for row in WIDE])
    assert_imported(national=False)


def test_nor_is_their_total():
    run_import([[TITLE], [*WIDE[1][:3], "جمع"], *([*line[:3], line[1] + line[2]] for line in LINES)])
    assert_imported(national=False)


def test_doubtful_names_wait_for_the_user():
    rows = changed(changed(WIDE, 2, 0, "زراعت و باغدری"), 1, 2, "یزذ")
    said = run_import(rows, code=1)
    assert "a-mapping.csv" in said and "perhaps A01" in said
    assert [path.name for path in Path("provinces").iterdir()] == ["a-mapping.csv"]
    run_import(rows, code=1)  # a suggestion is not an answer
    answer(activity="yes", region="yes")
    run_import(rows)
    assert_imported()


def test_answering_does_not_bring_back_a_line_that_was_left_out():
    rows = [*changed(WIDE, 2, 0, "زراعت و باغدری"), ["هنر، سرگرمی و تفریح", *LINES[-1][1:]]]
    run_import(rows, code=1)
    answer(activity="yes")
    run_import(rows)
    assert_imported()


@pytest.mark.parametrize("answered", ["as the tutorial says", "by its mapping file"])
def test_the_tutorial_example_gives_the_shipped_accounts(answered):
    examples = Path(__file__).parents[3] / "docs/examples"
    if answered == "by its mapping file":
        assert "perhaps A17..A19" in run("import", examples / "yazd-1390.csv", code=1)
        run("import", examples / "yazd-1390.csv", "--mapping", examples / "yazd-1390-mapping.csv")
    else:
        asked = CliRunner().invoke(cli, ["import", str(examples / "yazd-1390.csv"), "--ask"], input="1\n" * 7)
        assert asked.exit_code == 0 and asked.stderr.count("(suggested)") == 7
    made, shipped = (
        {(line.sector.activities, line.output, line.national_output) for line in province.lines}
        for province in (
            load_province(Path("provinces/yazd")),
            load_province(SHIPPED_PROVINCES / "yazd", True),
        )
    )
    assert made == shipped
    names = {line.sector.name.fa: line.sector.name.en for line in load_province(Path("provinces/yazd")).lines}
    assert (names["خدمات"], names["کاغذ و چاپ"][:5]) == ("Services", "Paper")


def test_activity_in_no_line_is_asked_about():
    rows = [row for row in WIDE if row != LINES[8]]
    assert "A14" in run_import(rows, code=1)
    answer(uncovered="-")
    run_import(rows)
    assert column("yazd", "output")[8] == 0


def test_lines_confirmed_for_the_same_activities_are_summed():
    rows = [
        *WIDE[:2],
        ["گندم", 1, 2, 3, 400],
        *LINES[1:],
        ["باقی کشت‌ها", *(a - b for a, b in zip(LINES[0][1:], (1, 2, 3, 400), strict=True))],
    ]
    run_import(rows, code=1)
    answer(activity="A01")
    run_import(rows)
    assert_imported()


def test_subtotal_that_does_not_add_up_is_not_guessed():
    assert "Shares activities" in run_import([*WIDE, ["صنعت", 5, 5, 5, 500]], code=1)


@pytest.mark.parametrize(
    ("rows", "options", "message"),
    [
        (LAYOUTS["years under provinces"], [], "several years (1394, 1395)"),
        (WIDE, ["--year", 1398], "no figures for 1398"),
        (WIDE, ["--unit", "million rials"], "says that it is in billion rials"),
        (WIDE, ["--province", "Fars"], 'no province "Fars"'),
        (changed(WIDE, 3, 1, "n/a"), [], "cell B4"),
        (changed(WIDE, 3, 1, -5), [], 'kurdistan: output of "پرورش حیوانات" is negative'),
        ([row[:3] for row in WIDE[1:]], [], "may be in billion rials"),
        ({"الف": WIDE, "ب": changed(WIDE, 3, 1, 7)}, [], "both give the output"),
        (years_across(1), ["--year", 1395], "pass --province NAME"),
        ([["region", "activity", "output"], *([f"r{i}", "صنعت", 1] for i in range(600))], [], "limit is 500"),
        ([["just", "words"], ["and", "more"]], [], "no table of figures"),
    ],
)
def test_bad_accounts_write_nothing(rows, options, message):
    assert message in run_import(rows, *options, code=1)
    assert not Path("provinces").exists()


def test_every_bad_province_is_reported():
    said = run_import(changed(changed(WIDE, 3, 1, -5), 4, 2, 1e5), code=1)
    assert "kurdistan: " in said and "yazd: " in said


def test_nothing_is_overwritten_unasked():
    own = write_csv(Path("provinces/yazd/accounts.csv"), [["mine"]])
    notes = write_csv(Path("provinces/yazd/notes.en.md"), [["mine"]])
    assert "--force" in run_import(WIDE, code=1)
    assert read_csv(own) == [["mine"]] and not Path("provinces/kurdistan").exists()
    run_import(WIDE, "--force")
    assert_imported()
    assert read_csv(notes) == [["mine"]]


def test_another_country_from_two_files():
    write_csv(Path("national.csv"), TABLE)
    header = ["region", "A", "B", "C"]
    write_csv(Path("region_output.csv"), [header, ["11_Aceh", 40, 50, 100], ["=../Trade", 70, 160, 190]])
    write_csv(Path("region_value_added.csv"), [header, ["11_Aceh", 20, 20, 50], ["=../Trade", 30, 80, 90]])
    options = ["--national", "national.csv", "--year", 2016, "--unit", "million rupiah"]
    run("import", "region_output.csv", "region_value_added.csv", *options)
    assert sorted(path.name for path in Path("provinces").iterdir()) == ["aceh", "trade-region"]
    province = load_province(Path("provinces/aceh"))
    assert [(each.output, each.national_output, each.value_added) for each in province.lines] == [
        (40, 110, 20),
        (50, 210, 20),
        (100, 290, 50),
    ]
    assert (province.config.name.en, province.national.year) == ("Aceh", 2016)


OTHER = {"North Isle": [40, 50, 100], "Region 2": [60, 150, 200]}
OTHER_LONG = [
    [name, id, value] for name, values in OTHER.items() for id, value in zip("ABC", values, strict=True)
]


@pytest.mark.parametrize(
    "rows",
    [
        [["", "A", "B", "C"], *([name, *values] for name, values in OTHER.items())],
        [["", *OTHER], *zip("ABC", *OTHER.values(), strict=True)],
        [["provinsi", "sektor", "output"], *OTHER_LONG],
        [["region", "sector", "value"], *OTHER_LONG],
        {name: [["sector", "output"], *zip("ABC", values, strict=True)] for name, values in OTHER.items()},
    ],
)
def test_layouts_with_regions_outside_iran(rows):
    run_import(rows, "--national", write_csv(Path("t.csv"), TABLE), "--year", 2016, "--unit", "euros")
    assert [column(slug, "output") for slug in ("north-isle", "region-2")] == list(OTHER.values())


def test_one_province_with_its_own_national_column():
    run_import([["sector", "output", "national_output"], *([r[0], r[2], r[4]] for r in LINES)], "-p", "یزد")
    assert (column("yazd", "output")[0], column("yazd", "national_output")[0]) == (LINES[0][2], LINES[0][4])


def test_formulas_stay_text_in_the_mapping_file():
    run_import(changed(WIDE, 2, 0, "=1+x"), code=1)
    assert read_csv(Path("provinces/a-mapping.csv"))[1][1] == "'=1+x"


@pytest.mark.parametrize("name", ["Esfahan", "اصفهان"])
def test_init_then_fill_in(name):
    run("init", name, "--sectors", "isic-sections")
    folder = Path("provinces/isfahan")
    with pytest.raises(Exception, match="output column is empty"):
        load_province(folder)
    book = openpyxl.load_workbook(folder / "accounts.xlsx")
    for row, section in enumerate(SECTIONS, 2):
        book["accounts"].cell(row, 5, figures(section[3])[3] * 50)
    book.save(folder / "accounts.xlsx")
    province = load_province(folder)
    assert (province.config.name.fa, province.lines[2].sector.name.fa, province.warnings) == (
        "اصفهان",
        "صنعت",
        (),
    )
    assert "--force" in run("init", name, code=1)
    assert load_province(folder).lines == province.lines


def test_init_with_other_names():
    assert 'Did you mean "kermanshah"' in run("init", "Kermanshaa", code=1)
    assert "is a path" in run("init", "../outside", code=1)
    run("init", "Kish", "Island", "--name-fa", 'جزیره "کیش"')
    assert 'fa = "جزیره \\"کیش\\""' in Path("provinces/kish-island/province.toml").read_text(encoding="utf-8")


def test_detailed_accounts_take_the_place_of_the_shipped_ones():
    folder = shutil.copytree(SHIPPED_PROVINCES / "tehran", Path("provinces/tehran"))
    before = load_province(folder, as_published=True)
    rows = [[TITLE], ["شرح", "تهران", "کل کشور"], *([line[0], line[4] // 5, line[4]] for line in LINES)]
    assert "take the place of the shipped ones" in run_import(rows)
    assert "--force" in run_import(rows, code=1)  # now they are the user's own
    run_import(rows, "--force")
    province = load_province(folder)
    assert (len(province.lines), province.config.generated, (folder / "mix.csv").exists()) == (
        73,
        False,
        False,
    )
    assert province.config.trade_with == before.config.trade_with == ["isfahan"]
    assert load_province(folder, as_published=True).lines == before.lines


def test_supply_and_use_workbook_gives_accounts_and_is_kept():
    write_csv(Path("t.csv"), TABLE)
    matches = [["activity", name, id] for (_, name), id in zip(ACTIVITIES, "ABC", strict=True)]
    write_csv(Path("m.csv"), [["kind", "label", "match"], *matches])
    Path("t.toml").write_text('year = 1400\nunit = "trillion rials"\n', encoding="utf-8")
    said = run_import(supply_and_use(), "--national", "t.csv", "--mapping", "m.csv", "--province", "North")
    assert (column("north", "output"), column("north", "value_added")) == ([110, 200, 300], [70, 100, 200])
    assert Path("provinces/north/survey.xlsx").read_bytes() == Path("a.xlsx").read_bytes()
    config = Path("provinces/north/province.toml")
    assert 'method = "survey"' in said
    config.write_bytes(config.read_bytes().replace(b'"auto"', b'"survey"'))
    assert list(load_province(config.parent).survey.output) == [110, 200, 300]
