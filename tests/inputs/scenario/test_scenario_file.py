"""Reading a scenario: its words in both languages, its money, and what it refuses."""

import openpyxl
import pytest
from milltown import estimate_of, make_milltown, reader_of
from pytest import approx
from support import write

from reportgen.errors import InputError
from reportgen.inputs.money import Denomination, Money
from reportgen.inputs.province.folder import load_province
from reportgen.inputs.scenario.file import ScenarioReader
from reportgen.resources import SHIPPED_PROVINCES

HEADER = "phase,kind,sector,amount"


@pytest.fixture(scope="module")
def reader():
    fars = load_province(SHIPPED_PROVINCES / "fars")
    return ScenarioReader(fars, fars.sectors, Denomination.of_explorer(fars, Money.of(fars)))


@pytest.fixture
def read(reader, tmp_path):
    return lambda text: reader.read_file(write(tmp_path / "s.csv", text))


def outline(scenario):
    worth = {"money": scenario.money.worth}
    return [
        (one.kind, one.target_id, approx(one.amount / worth.get(one.unit, 1)), one.unit, one.timing)
        for one in scenario.events
    ]


@pytest.mark.parametrize(
    "text",
    [
        f"{HEADER}\nbuilding,spending,investment,30000\noperating,output,A30,12000\n"
        "operating,output,Hotels,300 jobs\ndrought,output,S01,-20%\nsummer,cut,Electricity,-15%\n"
        "reform,price,A23,+100%\nreform,price,foreign,+50%\n",
        "مرحله;نوع;بخش;مقدار\nاحداث;مخارج;سرمایه گذاری;۳۰٬۰۰۰\nبهره‌برداری;تولید;فولاد;۱۲۰۰۰\n"
        "بهره‌برداری;ستانده;هتل;۳۰۰ نفر\nخشکسالی;تولید;كشاورزي;۲۰- درصد\nتابستان;قطعی;برق;٪۱۵\n"
        "اصلاح;قیمت;بنزین;۱۰۰٪\nاصلاح;قیمت;دلار;+۵۰%\n",
    ],
    ids=["English", "Persian"],
)
def test_every_kind_in_the_reports_money(reader, read, text):
    scenario = read(text)
    assert scenario.money.worth == approx(reader.reports_money.worth) and scenario.notes == ()
    assert outline(scenario) == [
        ("spending", "investment", 30000, "money", "once"),
        ("output", "A30", 12000, "money", "yearly"),
        ("output", "A60", 300, "jobs", "yearly"),
        ("output", "S01", -0.2, "share", "yearly"),
        ("cut", "A42", -0.15, "share", "yearly"),
        ("price", "A23", 1, "share", "yearly"),
        ("price", "foreign", 0.5, "share", "yearly"),
    ]


def test_a_file_may_state_its_money_title_buyers_months_and_timing(read):
    scenario = read(
        "A dry summer\nkind,sector,amount (million rials of 1395),buyers,months,timing\n"
        "cut,water,-10%,cement; A30..A32,2.5,\noutput,steel,7,,,once\ncut,gas,5%,all,,\nTotal,,7,,,\n"
    )
    cut, plant, everyone = scenario.events
    assert scenario.title == "A dry summer" and (plant.amount, plant.timing) == (7, "once")
    assert [one.activities for one in cut.buyers] == [("A29",), ("A30", "A31", "A32")]
    assert (cut.months, everyone.buyers, everyone.months) == (2.5, (), 12)


def test_what_could_be_either_follows_its_phase(read):
    rows = (
        "a,demand,S01,1\nb,demand,S01,1\nb,output,A30,1\nrunning,demand,S01,1\nrunning,spending,factory,1\n"
    )
    timings = [event.timing for event in read(f"{HEADER}\n{rows}").events]
    assert timings == ["once", "yearly", "yearly", "yearly", "once"]


def test_a_file_without_kinds_is_demand_in_the_tables_money_whatever_else_it_holds(read):
    scenario = read("sector,amount,type,months\nS01,5,grant,18\n")
    assert (scenario.events[0].kind, scenario.events[0].amount) == ("demand", 5)
    assert "not used: type, months" in scenario.notes[0]


def test_a_percentage_typed_in_excel_is_not_taken_for_money(reader, tmp_path):
    book = openpyxl.Workbook()
    for row in (
        ["kind", "sector", "amount"],
        ["output", "S01", -0.2],
        ["output", "A30", 0.5],
        ["cut", "A42", -0.075],
    ):
        book.active.append(row)
    book.active["C2"].number_format, book.active["C4"].number_format = "0%", "0.0%"
    book.save(tmp_path / "s.xlsx")
    found = outline(reader.read_file(tmp_path / "s.xlsx"))
    assert [row[2:4] for row in found] == [(-0.2, "share"), (0.5, "money"), (-0.075, "share")]


@pytest.mark.parametrize(
    ("row", "message"),
    [
        (",outptu,A30,5", 'B2: unknown kind "outptu". Did you mean "output"'),
        (",,A30,5", "B2: the kind is empty"),
        (",output,Iron and steal,5", 'C2: unknown sector.*"Iron and steel"'),
        (",output,visitors,5", "C2: .*goes with the kind spending"),
        (",spending,qqq,5", "C2: .*investment, households"),
        (",price,A23,100", "D2: the kind price takes a percentage"),
        (",spending,investment,5%", "D2: the kind spending takes a sum of money"),
        (",cut,A42,+15%", "D2: a cut gives buyers less"),
        (",output,S01,-120%", "D2: nothing can fall by more than 100%"),
        (",output,S01,lots", "D2.*not a number"),
        (",output,S01,", "D2: .*is empty"),
        (",output,S01,5,A30", "E2: only a cut has buyers"),
        (",cut,A42,5%,qqq", 'E2: unknown buyer "qqq"'),
        (",cut,A42,5%,,13", "F2: give the months"),
        (",output,S01,5,,,often", "G2: unknown timing"),
        (",output,qqq,5\n,price,A23,5", "(?s)2 cells.*C2.*D3"),
    ],
)
def test_a_bad_event_is_refused_by_its_cell(read, row, message):
    with pytest.raises(InputError, match=message):
        read(f"{HEADER},buyers,months,timing\n{row}\n")


def test_a_misspelt_heading_is_not_passed_over(read):
    with pytest.raises(InputError, match=r'A1: unknown column "kinds"'):
        read("kinds,sector,amount\noutput,S01,5\n")


@pytest.mark.parametrize("basket", ["visitors", "government"])
def test_another_table_says_which_basket_it_lacks(tmp_path, basket):
    with pytest.raises(InputError, match=f"has no .*{basket}.*a spending row for each product"):
        reader_of(estimate_of(make_milltown(tmp_path))).read_rows(
            [{"kind": "spending", "sector": basket, "amount": 1}]
        )
