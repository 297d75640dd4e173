"""Scenarios in the valley, and in three valleys that trade."""

from dataclasses import replace
from math import exp, hypot, log

import numpy as np
import pytest
from analysis.by_hand.economies import (
    F,
    H,
    M,
    ThreeValleys,
    array,
    inputs,
    line,
    nation,
    valley,
    valley_table,
)
from pytest import approx

from reportgen.analysis.national import nation_by_activity
from reportgen.analysis.scenarios import landing, stress
from reportgen.analysis.scenarios.address import event_text
from reportgen.analysis.scenarios.economy import economy_of
from reportgen.analysis.scenarios.effects import DIRECT, WITH_SUPPLIERS, WITH_WAGES
from reportgen.analysis.scenarios.impulse import impulses
from reportgen.analysis.scenarios.nationwide import run_nationwide
from reportgen.analysis.scenarios.ranges import Doubts, around, ranges_of
from reportgen.analysis.scenarios.run import price_outcome, quantity_outcome
from reportgen.analysis.scenarios.tables import tables_of
from reportgen.core.model_error import MEASURED
from reportgen.core.prices import cost_push
from reportgen.core.shortages import least_loss, most_loss
from reportgen.inputs.money import Denomination
from reportgen.inputs.scenario.events import FOREIGN, WAGES, Event


def outcome_of(*events, run=None):
    return quantity_outcome(run or valley(), events, with_map=False)


def test_the_scarcest_input_decides_the_most_and_only_networks_the_least():
    # A buyer spends 0.05 on a good and 0.01 on power: half of each one's critical share, 0.1 and 0.02.
    costs, short, is_network = array([0.05], [0.01]), array([0.4], [0.6]), np.array([False, True])
    assert most_loss(costs, short, is_network) == approx([0.6 / 2**2])
    assert least_loss(costs, short, is_network) == approx([0.6 * 0.01])


def test_a_dearer_dollar_reaches_imports_known_only_by_buyer():
    # Farms import 0.1 of their output. Mills buy 0.5 of crops, and hotels 0.2 of flour.
    table = nation(domestic_flows=inputs(500, 200), imported_inputs=array(100, 0, 0))
    prices = cost_push(nation_by_activity(table), np.full(3, np.nan), 1.0, np.zeros(3))
    assert prices == approx([0.1, 0.05, 0.01])


def test_a_set_price_takes_no_further_rise_from_its_inputs():
    table = nation_by_activity(nation(domestic_flows=inputs(400, 100)))
    assert cost_push(table, array(0.5, 0.1, np.nan), 0, np.zeros(3)) == approx([0.5, 0.1, 0.1 * 0.1])


def test_final_use_leaves_out_stocks():
    economy = economy_of(valley())
    assert economy.final_use == approx([40, 60, 20])
    assert economy.final_shares.provinces == approx([15 / 40, 15 / 60, 10 / 20])
    assert economy.final_shares.abroad == approx([5 / 40, 30 / 60, 0])


def test_spending_on_hotels_stays_in_the_province_only_if_it_has_any():
    assert impulses(economy_of(valley()), [Event("spending", H, 10)])[0].demand == approx([0, 0, 10])
    table = valley_table(output=array(100, 100, 0), local_final=array([20, 0, 8], [10, 5, 0], [0, 0, 0]))
    (first_round,) = impulses(economy_of(valley(table)), [Event("spending", H, 10)])
    assert (first_round.demand[2], first_round.from_provinces[2]) == approx((0, 10))


@pytest.mark.parametrize(("kind", "base"), [("exports", 20), ("demand", 100 - 5), ("output", 100)])
def test_what_a_percentage_is_taken_of(kind, base):
    change = outcome_of(Event(kind, M, 0.1, "share")).effects.output[WITH_SUPPLIERS]
    assert change == approx([0.2 * base / 10, base / 10, 0])


def test_a_given_output_holds_beside_demand_that_would_raise_it():
    # The hotels' 100 would take 10 of flour, but the mills grow by just 4.
    change = outcome_of(Event("demand", H, 100), Event("output", M, 4)).effects.output[WITH_SUPPLIERS]
    assert change == approx([0.8, 4, 100])


@pytest.mark.parametrize("kind", ["demand", "exports"])
def test_imports_by_who_buys_them_and_by_product(kind):
    # 100 of nights and 10 of flour each import 0.1 and 0.3 of their output.
    run = valley(national=nation(compensation=None))
    effects = outcome_of(Event(kind, H, 100), run=run).effects
    assert effects.by_activity["import_destination"] == approx([0, 3, 10])
    assert effects.by_activity["import_origin"] == approx([3, 10, 0])


@pytest.mark.parametrize("kind", ["demand", "exports"])
def test_what_lands_in_other_provinces_comes_before_wages_are_spent(kind, monkeypatch):
    # The figures are those of the test of where demand for hotels ends.
    country = ThreeValleys.make()
    monkeypatch.setattr(landing, "country_around", lambda run: country)
    outcome = quantity_outcome(country.runs[0], [Event(kind, H, 100)])
    assert outcome.effects.from_provinces == approx([2, 8, 0])
    landed = {place.slug: amount for place, amount in outcome.by_province.items()}
    assert landed == approx({"fars": 1.5 + 6 * 0.6, "yazd": 0.5 + 2 * 0.6 + 6 * 0.2})


def test_a_cut_is_replaced_from_where_imports_now_come_or_stops_the_buyer():
    # A fifth for six months is a tenth of the year's crops: 2 of the mills' 20 from local farms.
    least, most = impulses(economy_of(valley()), [Event("cut", F, -0.2, "share", buyers=(M,), months=6)])
    assert least.withheld == approx([2, 0, 0])
    assert (least.from_provinces[0], least.from_abroad[0]) == approx((2 * 20 / 30, 2 * 10 / 30))
    assert (least.lost, most.lost) == (approx([0, 0, 0]), approx([0, 10, 0]))


@pytest.mark.parametrize(("section", "lost"), [("I", 5), ("P", 0)])
def test_a_shortage_stops_hotels_but_not_schools(section, lost):
    economy = economy_of(valley(national=nation(sections=("A", "C", section))))
    assert impulses(economy, [Event("cut", M, -0.1, "share")])[1].lost == approx([0, 0, lost])


@pytest.mark.parametrize(
    ("target", "costs", "bill"),
    [
        # Mills buy 0.4 of Iranian crops, so flour rises by 0.04, and hotels buy 0.18 of Iranian flour.
        # The bill leaves out the rise on their 5 of local flour, which the mills' own bill already holds.
        (F, [0, 0.04, 0.18 * 0.04], 4 + 4 * 0.04),
        # Mills import 0.1, so flour rises by 0.01. Hotels import 0.02.
        (FOREIGN, [0, 0.01, 0.002 + 0.18 * 0.01], 1 + 0.1 + 4 * 0.01),
        # Crops rise by 0.02, and flour by 0.02 + 0.4 x 0.02. The wage bill is 60.
        (WAGES, [0.02, 0.028, 0.04 + 0.18 * 0.028], 6 + 20 * 0.02 + 4 * 0.028),
    ],
)
def test_what_a_rise_of_a_tenth_costs_producers(target, costs, bill):
    run = valley(national=nation(domestic_flows=inputs(400, 180)))
    outcome = price_outcome(run, [Event("price", target, 0.1, "share")], with_map=False)
    assert (outcome.costs, outcome.bill) == (approx(costs), approx(bill))


def test_the_range_of_jobs_adds_the_error_of_job_rates_to_that_of_suppliers():
    # 100 of flour employs 10 millers and 40 farmers, so suppliers have 0.8 of the jobs.
    effects = outcome_of(Event("exports", M, 100)).effects
    doubts = Doubts(local_share=0.5, basket_share=0, recipe=0, jobs=0.3, line_sizes=np.zeros(3), lines=())
    ranges = ranges_of(effects, doubts, 0)
    assert ranges["employment"].high == approx(50 * exp(hypot(0.5 * 0.8, 0.3)))
    assert ranges["value_added"].low == approx(60 / exp(0.5 * 20 / 60))


@pytest.mark.parametrize(
    ("lines", "error"),
    [
        (
            [line(F, 100, output_low=80, output_high=120, value_added=100), line("MH", 150, value_added=80)],
            1.2,
        ),
        ([line("FM", 200, value_added=140), line(H, 50, value_added=40)], 1.5),
    ],
)
def test_a_percentage_is_as_unsure_as_the_size_that_it_is_taken_of(lines, error):
    # Farms buy nothing, so only their size is in doubt: by its range, or by a half within a wider line.
    outcome = outcome_of(Event("output", F, 0.1, "share"), run=valley(lines=lines))
    error = exp(hypot(log(error), log(1.25)))  # any sector may also have moved by a quarter since then
    assert vars(outcome.ranges["output"]) == approx({"low": 10 / error, "high": 10 * error})


@pytest.mark.parametrize(
    ("event", "cautions"),
    [
        (Event("demand", M, 25), []),
        (Event("demand", M, 26), [("out_of_scale", "M", 0.26)]),
        (Event("output", M, 150), [("large_plant", "M", 1.5), ("strained_supplier", "F", 0.3)]),
    ],
)
def test_cautions_begin_at_a_quarter_of_a_sectors_output(event, cautions):
    assert [(one.code, one.sector.id, round(one.share, 9)) for one in outcome_of(event).cautions] == cautions


def test_a_drought_costs_its_value_added_and_at_most_that_of_the_mills_too(monkeypatch):
    # A fifth of the harvest is 20. Mills get 0.4 of their crops locally, so they may lose 8% of 100 x 0.4.
    monkeypatch.setattr(stress, "stress_events", lambda table: {"drought": Event("output", F, -0.2, "share")})
    lines = [line(F, 100, value_added=100), line(M, 100, value_added=40), line(H, 50, value_added=40)]
    test = stress.stress_tests(valley(lines=lines))["drought"]
    assert test.outcome.most.headline("value_added") == approx(-20 - 3.2)
    # Here the doubt about the harvest's size, a quarter, reaches further than the mills' loss.
    assert (test.cost, test.high) == approx((20 / 180, 25 / 180))
    assert test.most_hit == (M,)


def test_tables_repeat_money_but_not_jobs_in_the_unit_given():
    run = valley()
    money = replace(Denomination.of_files(run.province), worth=4)
    tables = tables_of(run, money, [outcome_of(Event("exports", M, 100), run=run)])
    given = tables.totals()["before_induced_given"]
    assert (given["value_added"], given["employment"]) == approx((60 / 4, 50))
    assert tables.by_sector()["demand_given"].tolist() == approx([0, 25, 0])


def test_an_address_gives_a_share_in_per_cent():
    event = Event("cut", F, -0.15, "share", buyers=(M, H), months=3)
    assert event_text(event) == "cut~F~-15pct~yearly~3~M;H"


def changes_by_region(event, stage):
    (outcome,) = run_nationwide(ThreeValleys.make(), [event])
    return np.array([region.effects.output[stage] for region in outcome.regions])


@pytest.mark.parametrize("event", [Event("demand", M, 400), Event("output", M, 10 + 20 + 30 + 20, "jobs")])
def test_nationwide_flour_is_shared_by_size_and_its_crops_come_from_each_regions_suppliers(event):
    # Each region mills 100 more, from 20 of its own crops and 20 of its suppliers'.
    change = changes_by_region(event, WITH_SUPPLIERS)
    assert change[:, 1] == approx([100] * 4)
    assert change[:, 0] == approx([20 + 10, 20 + 15 + 20, 20 + 5 + 20, 20 + 10])


def test_a_nationwide_cut_falls_on_makers_by_their_output():
    # Four regions' mills each go without a tenth of 40 of Iranian crops. Fars grows half of all crops.
    change = changes_by_region(Event("cut", F, -0.1, "share", buyers=(M,)), DIRECT)
    assert change[:, 0] == approx([-16 / 6, -8, -16 / 6, -16 / 6])


def test_nationwide_wages_are_spent_in_every_region():
    # A unit of wages buys (0.25 x 35/40, 0.25 x 30/60, 0.5) in Iran. With 0.18 of flour in a night and 0.4 of
    # crops in flour, that takes this output. The 100 of crops first pay 20.
    per_wage = array(0.21875 + 0.4 * 0.215, 0.125 + 0.18 * 0.5, 0.5)
    wages = 20 / (1 - per_wage @ [0.2, 0.2, 0.4])
    change = changes_by_region(Event("demand", F, 100), WITH_WAGES)
    assert change.sum(0) == approx(wages * per_wage + [100, 0, 0])


def test_the_nations_bill_counts_a_rise_once_even_if_it_crosses_a_border():
    # Each region's mills pay a tenth more for 40 of crops. What hotels pay is that same rise, passed on.
    (outcome,) = run_nationwide(ThreeValleys.make(), [Event("price", F, 0.1, "share")])
    assert outcome.nation.bill == approx(4 * 4)


def test_a_dearer_dollar_reaches_households_directly_and_through_producers():
    # Final users import 100 of their 600 of crops and 180 of their 800 of flour. Flour rises by 0.01 at home.
    run = valley(national=nation(domestic_flows=inputs(400, 180)))
    outcome = price_outcome(run, [Event("price", FOREIGN, 0.1, "share")], with_map=False)
    crops, flour, nights = 0.1 / 6, 0.225 * 0.1 + 0.775 * 0.01, 0.02 * 0.1 + 0.18 * 0.01
    assert outcome.cost_of_living == approx(0.25 * crops + 0.25 * flour + 0.5 * nights)


def test_a_first_hotel_buys_its_iranian_flour_at_the_provinces_local_share():
    # The nation's hotels buy 0.18 at home and 0.02 abroad. The province makes 15 of the 60 that it uses.
    table = valley_table(output=array(100, 100, 0), local_flows=inputs(20, 0), imported_flows=inputs(30, 0))
    table = replace(table, foreign=replace(table.abroad, flows=inputs(10, 0)))
    bought = economy_of(valley(table, national=nation(domestic_flows=inputs(400, 180)))).inputs
    assert [part[1, 2] for part in (bought.local, bought.provinces, bought.abroad)] == approx(
        [0.045, 0.135, 0.02]
    )


def test_two_changes_in_one_sectors_output_add_up():
    assert outcome_of(Event("output", M, 4), Event("output", M, 6)).effects.output[DIRECT] == approx(
        [0, 10, 0]
    )


def test_a_sector_that_is_cut_and_also_short_of_inputs_falls_by_the_larger():
    # Mills lose a tenth of their 20 of local sales of flour, and a tenth of their output for want of crops.
    most = outcome_of(Event("cut", F, -0.1, "share"), Event("cut", M, -0.1, "share")).most
    assert most.output[DIRECT][1] == approx(-10)


def test_spending_is_as_unsure_as_its_local_share():
    assert outcome_of(Event("spending", F, 40)).ranges["output"].high == approx(20 * exp(MEASURED.region))


def test_the_range_of_a_loss_is_the_mirror_of_a_gains():
    assert vars(around(-10, 10, log(2))) == approx({"low": -20, "high": -5})


@pytest.mark.parametrize(("cut", "is_deep"), [(-0.3, False), (-0.31, True)])
def test_a_cut_beyond_three_tenths_is_deep(cut, is_deep):
    assert ("deep_cut" in [one.code for one in outcome_of(Event("cut", F, cut, "share")).cautions]) == is_deep


def test_a_cuts_cost_is_its_upper_bound(monkeypatch):
    # Farms lose 2 of sales. If mills cannot adapt they lose 4 of value added, and order those same 2 less.
    event = Event("cut", F, -0.1, "share", buyers=(M,))
    monkeypatch.setattr(stress, "stress_events", lambda table: {"power": event})
    test = stress.stress_tests(valley())["power"]
    assert (test.low, test.cost) == approx((2 / 180, (2 + 4) / 180))
