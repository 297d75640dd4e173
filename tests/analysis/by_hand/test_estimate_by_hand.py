"""Accounts, an estimate's rates, the size of the economy, and where purchases and new demand go."""

from dataclasses import replace

import pytest
from analysis.by_hand.economies import F, H, M, array, line, profile, province, sector, valley, valley_table
from pytest import approx

from reportgen.analysis.accounts import Accounts, slices_of_lines, with_caveats
from reportgen.analysis.economy import EconomyInAccounts
from reportgen.analysis.estimate import estimate
from reportgen.analysis.impact import effects_per_unit
from reportgen.analysis.purchases import Split, input_split, spending_split
from reportgen.sheets.text import Text


def test_a_lines_output_is_divided_as_the_nations_and_its_costs_as_the_nations_costs():
    # Mills and hotels are equal in the nation, and their costs are 600 and 200. So the line's 200 is halved,
    # and its costs of 200 - 80 = 120 go 90 to mills and 30 to hotels.
    place = province(line(F, 50, value_added=45), line("MH", 200, value_added=80))
    region = Accounts.of(place, (F, M, H)).region()
    assert region.output == approx([50, 100, 100])
    assert region.value_added == approx([45, 100 - 90, 100 - 30])


def test_a_mix_moves_output_within_its_line_only():
    place = province(line(F, 50), line("MH", 200), mix=array(7, 3, 1))
    assert Accounts.of(place, (F, M, H)).region().output == approx([50, 150, 50])


def test_shares_are_of_the_accounts_own_national_column_and_never_pass_the_whole():
    crops = line(F, 8, national_output=10, output_low=6, output_high=12)
    accounts = Accounts.of(province(crops, line("MH", 3, national_output=60)), (F, M, H))
    assert accounts.region().output == approx([800, 50, 50])
    assert accounts.shares_low == approx([0.6, 0.05])
    assert accounts.shares_high == approx([1, 0.05])


def test_only_a_part_of_a_line_is_a_slice_and_takes_its_caveat():
    caveat = Text("A guess", "حدس")
    place = province(line(F, 50), line(sector("MH", note=caveat), 200))
    assert slices_of_lines((F, M, H), place) == [M, H]
    assert [one.note for one in with_caveats((F, M, H), place)] == [None, caveat, caveat]
    assert [one.note for one in with_caveats((sector("FM"), H), place)] == [None, caveat]


def test_the_economys_size_and_shares_are_of_value_added():
    # At the nation's ratios of 1, 0.4 and 0.8, the valley earns 100 + 40 + 40 of the nation's 2,200.
    economy = EconomyInAccounts.of(valley().province, (F, sector("MH")))
    assert economy.value_added == approx([100, 80])
    assert economy.shares == approx([100 / 180, 80 / 180])
    assert economy.national_shares == approx([1000 / 2200, 1200 / 2200])
    assert (economy.gdp, economy.gdp_per_head) == (approx(180), None)


@pytest.mark.parametrize(("generated", "gdp"), [(True, 0.05 * 2200), (False, 180)])
def test_gdp_is_the_official_share_only_where_the_accounts_rest_on_it(generated, gdp):
    place = valley(profile=profile(gdp_share=0.05), generated=generated).province
    economy = EconomyInAccounts.of(place, place.sectors)
    assert economy.gdp == approx(gdp)
    assert economy.gdp_per_head == approx(gdp / 400)
    assert economy.gdp_per_head_over_nation == approx(gdp / 2200 / 0.04)


def test_leontief_reads_purchases_per_buyer_and_ghosh_sales_per_seller():
    # Mills take 20 of the 100 of crops, and hotels 5 of the 100 of flour, which is 0.1 of their own 50.
    assert valley().leontief == approx(array([1, 0.2, 0.02], [0, 1, 0.1], [0, 0, 1]))
    assert valley().ghosh == approx(array([1, 0.2, 0.01], [0, 1, 0.05], [0, 0, 1]))


def test_a_textbook_method_pays_the_nations_wages_up_to_value_added():
    # Mills would pay 20 of their 100 in wages, but earn only 10.
    lines = [line(F, 100, value_added=100), line(M, 100, value_added=10), line(H, 50, value_added=40)]
    run = estimate(province(*lines), "slq")
    assert run.rates["income"] == approx([0.2, 0.1, 0.4])
    assert run.households.wage_rates == approx([0.2, 0.1, 0.4])
    assert run.households.spending == approx([0.25, 0.25, 0.5])


def test_households_buy_at_their_own_local_share_only_by_the_best_method():
    assert valley().household_local_share == approx([20 / 40, 10 / 40, 10 / 20])
    # Otherwise it is the local share of all use: of crops 48 in 106, and of flour 20 in 70.
    assert replace(valley(), method="slq").household_local_share == approx([48 / 106, 20 / 70, 10 / 20])


def test_inputs_by_origin():
    assert vars(input_split(valley())) == approx({"here": 25 / 60, "provinces": 24 / 60, "abroad": 11 / 60})


def test_imports_known_only_by_buyer_come_from_abroad():
    split = input_split(valley(valley_table(unlisted_imports=array(20, 0, 0))))
    assert vars(split) == approx({"here": 25 / 80, "provinces": 24 / 80, "abroad": 31 / 80})


def test_spending_leaves_out_stocks_and_leaks_through_suppliers():
    # Households and investors spend 120: 40 in other provinces, 35 abroad, and (20, 15, 10) locally. That
    # takes 10 of nights and 15 + 1 of flour, whose makers buy 0.08 and 0.2 from provinces, and 0.02 and 0.1
    # from abroad.
    provinces, abroad = 40 + 0.8 + 3.2, 35 + 0.2 + 1.6
    expected = {"here": 39.2 / 120, "provinces": provinces / 120, "abroad": abroad / 120}
    assert vars(spending_split(valley())) == approx(expected)


def test_parts_of_a_hundred_add_up():
    assert Split(0.334, 0.333, 0.333).per_hundred() == (33, 34, 33)


# A unit of wages buys (0.125, 0.0625, 0.25) locally, which takes an output of (0.1425, 0.0875, 0.25) and pays
# 0.146 in wages again. A unit of nights first pays 0.4 + 0.1 x 0.2 + 0.02 x 0.2 = 0.424.
WAGES_IN_ALL = 0.424 / (1 - 0.146)


@pytest.mark.parametrize(
    ("measure", "direct", "indirect", "per_unit_of_wages"),
    [
        ("output", 1, 0.1 + 0.02, 0.1425 + 0.0875 + 0.25),
        ("value_added", 0.8, 0.1 * 0.4 + 0.02, 0.1425 + 0.0875 * 0.4 + 0.25 * 0.8),
        ("tax", 0, 0.1 * 0.1, 0.0875 * 0.1),
        ("employment", 0.5, 0.1 * 0.1 + 0.02 * 2, 0.1425 * 2 + 0.0875 * 0.1 + 0.25 * 0.5),
        # First what households buy there themselves, and then what their local suppliers do.
        ("imports_provinces", 0.08, 0.1 * 0.2, 0.25 * (15 + 10) / 40 + 0.25 + 0.0875 * 0.2 + 0.25 * 0.08),
        ("imports_abroad", 0.02, 0.1 * 0.1, 0.25 * (5 + 20) / 40 + 0.0875 * 0.1 + 0.25 * 0.02),
    ],
)
def test_a_unit_of_demand_for_hotels_by_round(measure, direct, indirect, per_unit_of_wages):
    rounds = {name: effects[2] for name, effects in effects_per_unit(valley())[measure].items()}
    assert rounds == approx(
        {"direct": direct, "indirect": indirect, "induced": per_unit_of_wages * WAGES_IN_ALL}
    )


def test_a_mix_moves_a_lines_costs_with_its_output():
    # Costs of 120 are shared as 3 x 600 to 200.
    place = province(line(F, 50, value_added=50), line("MH", 200, value_added=80), mix=array(1, 3, 1))
    assert Accounts.of(place, (F, M, H)).region().value_added == approx([50, 150 - 108, 50 - 12])


def test_a_surveys_own_wages_replace_the_nations():
    assert replace(valley(), own_wages=array(10, 30, 25)).rates["income"] == approx([0.1, 0.3, 0.5])


def test_deltas_by_sector_serve_only_the_provinces_own_method_and_sectors():
    place = valley().province
    place = replace(
        place,
        config=place.config.model_copy(update={"method": "sflq", "delta": {"H": 0.5, "F": 0.1, "M": 0.3}}),
    )
    assert estimate(place).settings.delta == approx([0.1, 0.3, 0.5])
    assert estimate(place, "flq").delta == estimate(place, sectors=(F, sector("MH"))).delta == 0.2
