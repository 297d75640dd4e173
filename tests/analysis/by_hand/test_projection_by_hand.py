"""The national table in the accounts' year, and the money in which sums are stated."""

import pytest
from analysis.by_hand.economies import F, H, M, array, line, nation, province
from pytest import approx

from reportgen.analysis.projection import expected_growth, in_accounts_year
from reportgen.core.projection import projected
from reportgen.core.tables import Nation
from reportgen.inputs import statistics
from reportgen.inputs.money import Denomination, Money, MoneyChoice
from reportgen.inputs.series import Series
from reportgen.inputs.units import parse_unit

# By 1400 farming has grown fourfold and all else twofold. By 1403 everything has trebled again.
PARTS = ("agriculture", "industry", "services", "total_value_added")
YEARS = {1395: (1000, 400, 800, 2200), 1400: (4000, 800, 1600, 6400), 1403: (12000, 2400, 4800, 19200)}
SERIES = Series({year: dict(zip(PARTS, figures, strict=True)) for year, figures in YEARS.items()})


def farms_and_mills(**more):
    """Farms make 30, and 20 more is imported. Mills buy all 50, and make 100 for final users."""
    flows, nothing = array([0, 50], [0, 0]), array(0, 0)
    usual = {"exports": nothing, "imports": array(20, 0), "output": array(30, 100), "taxes": nothing}
    return Nation(flows, array([0], [100]), **usual | more)


def test_a_larger_harvest_replaces_imports_in_the_domestic_flows_too():
    before = farms_and_mills(domestic_flows=array([0, 30], [0, 0]))
    after = projected(before, output=array(40, 100), value_added=array(40, 50))
    assert after.imports == approx([10, 0])
    assert after.domestic_flows == approx(array([0, 40], [0, 0]))


def test_imports_known_only_by_buyer_grow_with_the_buyers_costs():
    # The mills' costs rise from 60 to 90, while their output doubles.
    before = farms_and_mills(taxes=array(0, 10), unlisted_imports=array(0, 8))
    after = projected(before, output=array(45, 200), value_added=array(45, 110))
    assert after.flows[0, 1] == approx(75)
    assert after.unlisted_imports == approx([0, 12])


def test_a_later_national_column_gives_the_weights_and_the_table_keeps_its_money():
    # At the table's ratios the column holds 4,000 + 800 + 1,600 of value added, against the table's 2,200.
    lines = [line(one, 40, national_output=made) for one, made in ((F, 4000), (M, 2000), (H, 2000))]
    moved = in_accounts_year(province(*lines, year=1400))
    assert moved.growth_since_table == approx(6400 / 2200)
    assert moved.national.output == approx(array(4000, 2000, 2000) * 2200 / 6400)
    assert moved.national.flows[0, 1] == approx(0.5 * 2000 * 2200 / 6400)


@pytest.mark.parametrize(
    ("national_value_added", "by_activity"),
    [(600, [400 / 2, 800 / 2]), (1600, [1000 - 600 / 2, 1000 - 200 / 2])],
)
def test_whichever_of_value_added_and_costs_falls_is_scaled_down(national_value_added, by_activity):
    # Mills and hotels have value added of 400 and 800 in the table, and costs of 600 and 200.
    lines = [
        line(F, 40, national_value_added=1000),
        line("MH", 200, national_value_added=national_value_added),
    ]
    moved = in_accounts_year(province(*lines))
    assert moved.national.value_added == approx([1000, *by_activity])
    assert moved.national.compensation == approx([200, by_activity[0] / 2, by_activity[1] / 2])
    # These accounts are of the table's own year, so they revise its level and show no growth.
    assert moved.national.output == approx([1000, 1000, 1000])
    assert moved.growth_since_table == approx(1)


def test_without_a_national_column_each_line_is_set_against_its_own_sectors_growth():
    lines = [line(one, made, denominator="projected") for one, made in ((F, 400), (M, 2500), (H, 100))]
    moved = in_accounts_year(province(*lines, year=1400, series=SERIES))
    assert [one.national_output for one in moved.lines] == approx([4000, 2500, 2000])
    assert [one.capped for one in moved.lines] == [False, True, False]


def test_national_value_added_alone_scales_the_projected_output():
    # The series expects the mills to earn 800 from 2,000. The accounts say 1,000, a quarter more.
    earned = ((F, 4000), (M, 1000), (H, 1600))
    lines = [line(one, 10, denominator="projected", national_value_added=figure) for one, figure in earned]
    moved = in_accounts_year(province(*lines, year=1400, series=SERIES))
    assert [one.national_output for one in moved.lines] == approx([4000, 2500, 2000])


def test_money_grows_by_the_accounts_to_their_year_and_by_the_series_from_there():
    # The series expects a national output of 8,000 with 6,400 of value added. The accounts say 11,000, and so
    # 8,800, which is 4 times the table's.
    moved = in_accounts_year(province(line("FMH", 90, national_output=11000), year=1400, series=SERIES))
    latest, in_tomans = Money.of(moved), Money.of(moved, MoneyChoice(year=1400, currency="tomans"))
    assert (latest.unit.scale, latest.year, latest.projected) == (approx(1e6 * 4 * 3), 1403, True)
    assert (in_tomans.unit.scale, in_tomans.projected) == (approx(1e6 * 4 / 10), False)
    # A billion tomans is 10,000 million rials, and 2024 is 1403.
    assert Denomination.of(moved, parse_unit("billion tomans"), 2024).worth == approx(10_000 / 12)


@pytest.mark.parametrize(("unit", "national_output"), [("million dollars", 12000), ("million rials", 12)])
def test_a_column_in_another_currency_or_unit_says_nothing_of_growth(unit, national_output):
    place = province(line("FMH", 1, national_output=national_output), year=1400, series=SERIES, unit=unit)
    moved = in_accounts_year(place)
    assert moved.growth_since_table is None
    assert Money.of(moved).unit.scale == approx(1e6 * 19200 / 2200)


def test_final_demand_follows_value_added_and_exports_follow_output():
    # Output doubles and value added stands still, so 50 and 50 become 50 and 100, and are scaled up to 200.
    before = Nation(array([0]), array([50]), array(50), array(0), output=array(100), taxes=array(50))
    after = projected(before, output=array(200), value_added=array(50))
    assert (after.final_demand.item(), after.exports.item()) == approx((200 / 3, 400 / 3))


def test_irans_weights_of_1400_grow_by_the_series_from_that_year_on(monkeypatch):
    # From 1400 the three grow 2, 6 and 3 times, so the weights become 1, 1.5 and 0.75 of a total of 17,600.
    monkeypatch.setattr(statistics, "national_weights", lambda: {"F": 0.5, "M": 0.25, "H": 0.25})
    series = Series(SERIES.figures | {1403: dict(zip(PARTS, (8000, 4800, 4800, 17600), strict=True))})
    growth = expected_growth(nation(country="iran"), series, 1403)
    assert growth * [1000, 400, 800] == approx(array(1, 1.5, 0.75) * 17600 / 3.25)


def test_percentages_of_the_nation_leave_the_tables_weights():
    moved = in_accounts_year(province(line(F, 4, national_output=100), line("MH", 2, national_output=100)))
    assert moved.national.output == approx([1000, 1000, 1000])
