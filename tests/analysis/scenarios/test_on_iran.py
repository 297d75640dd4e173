"""Scenarios on the shipped table: the published price effects, and what must hold in any province."""

import numpy as np
import pytest
from milltown import events_of
from pytest import approx

from reportgen.analysis.country import whole_country
from reportgen.analysis.estimate import estimate
from reportgen.analysis.impact import effects_per_unit
from reportgen.analysis.scenarios.economy import economy_of
from reportgen.analysis.scenarios.effects import DIRECT, WITH_SUPPLIERS, WITH_WAGES
from reportgen.analysis.scenarios.nationwide import run_nationwide
from reportgen.analysis.scenarios.run import run_scenario
from reportgen.analysis.scenarios.stress import stress_tests_of_all


@pytest.fixture(scope="module")
def country():
    return whole_country()[0]


@pytest.fixture(scope="module")
def runs(country):
    return {place.slug: run for place, run in zip(country.places, country.runs, strict=True)}


def outcome(run, *rows):
    return run_scenario(run, events_of(run, *rows))[0]


def at(activity):
    return int(activity[1:]) - 1


@pytest.mark.parametrize(
    ("product", "rise", "living", "prices"),
    [
        ("foreign", "50%", 7.6, {"A35": 11.9, "A37": 11.8}),
        ("A23", "100%", 2.8, {"A55": 14.2, "A53": 11.4}),
        ("A43", "100%", 1.4, {"A29": 6.3, "A25": 6.0}),
        ("A42", "100%", 1.2, {"A31": 3.7, "A30": 3.0}),
    ],
)
def test_price_effects_on_the_table_of_1395(runs, product, rise, living, prices):
    found = outcome(runs["fars"], ("price", product, rise))
    assert 100 * found.cost_of_living == approx(living, abs=0.05)
    assert {id: 100 * found.prices[at(id)] for id in prices} == approx(prices, abs=0.05)
    assert found.by_decile.min() < found.cost_of_living < found.by_decile.max()


def test_food_weighs_on_the_poor_and_cars_on_the_rich(runs):
    food, cars = (outcome(runs["fars"], ("price", id, "10%")).by_decile for id in ("A01", "A37"))
    assert food[0] > 1.2 * food[-1] and cars[-1] > 1.5 * cars[0]


def test_a_steel_plant_buys_ore_and_a_drought_reaches_the_mills(runs):
    steel = outcome(runs["kerman"], ("output", "steel", 1e6)).effects.output[WITH_SUPPLIERS]
    assert steel[at("A30")] == approx(1e6) and steel[at("A07")] > 10 * steel[at("A05")]
    drought = outcome(runs["fars"], ("output", "S01", "-20%"))
    assert drought.effects.output[:, :4] == approx(np.tile(-0.2 * drought.sizes[:4], (3, 1)))
    assert drought.exposed[at("A11")] < 0


@pytest.mark.parametrize("method", ["auto", "flq", "charm"])
def test_every_sum_spent_ends_as_value_added_taxes_or_imports(runs, method):
    run = estimate(runs["gilan"].province, method)
    for basket in ("investment", "households", "government", "visitors", "factory", "A61"):
        effects = outcome(run, ("spending", basket, 1000)).effects
        assert sum(effects.headline(name) for name in ("value_added", "tax", "imports")) == approx(1000)


@pytest.mark.parametrize("method", ["auto", "flq"])
def test_demand_for_a_sector_gives_its_multipliers(runs, method):
    run = estimate(runs["qom"].province, method)
    effects = outcome(run, ("demand", "S06", 1)).effects
    for measure, rounds in effects_per_unit(run).items():
        expected = np.cumsum([rate[run.position("S06")] for rate in rounds.values()])
        assert effects.measures[measure] == approx(expected)


def test_visitors_sleep_and_eat_in_the_province(runs):
    direct = outcome(runs["gilan"], ("spending", "visitors", 100)).effects.output[DIRECT]
    assert direct[[at("A60"), at("A61")]] == approx([22, 23]) and direct.sum() < 100


def test_what_lands_elsewhere_is_part_of_what_was_bought_there(runs):
    found = outcome(runs["ilam"], ("spending", "investment", 1000))
    assert len(found.by_province) == 30 and "ilam" not in [place.slug for place in found.by_province]
    assert 0.5 < sum(found.by_province.values()) / found.effects.headline("imports_provinces") < 1
    from_kerman = outcome(runs["kerman"], ("spending", "investment", 1000)).by_province
    gains = [{place.slug: gain for place, gain in one.items()} for one in (found.by_province, from_kerman)]
    near_ilam, near_kerman = (one["kermanshah"] / one["hormozgan"] for one in gains)
    assert near_ilam > 2 * near_kerman


def test_every_province_has_four_stress_tests(country):
    tests = stress_tests_of_all(country)
    assert {len(four) for four in tests.values()} == {4}
    assert all(0 < one.low <= one.cost <= one.high < 0.3 for four in tests.values() for one in four.values())
    assert tests["golestan"]["drought"].cost > 3 * tests["tehran"]["drought"].cost
    assert tests["yazd"]["power"].cost > 2 * tests["gilan"]["power"].cost


def nationwide(country, *rows):
    return run_nationwide(country, events_of(country.runs[0], *rows))[0]


def test_national_demand_agrees_with_the_trade_model(country):
    found, model = nationwide(country, ("demand", "A46", 1000)), country.model
    direct = np.array([one.effects.output[DIRECT] for one in found.regions])
    assert direct.sum() == approx(direct[:, at("A46")].sum()) and direct.sum() == approx(1000)
    earned = np.einsum("roi,oi->r", country.incomes, direct)
    assert [one.effects.headline("value_added") for one in found.regions] == approx(earned[:-1], rel=1e-6)
    assert found.nation.effects.headline("imports") == approx(earned[-1], rel=1e-6)
    assert found.nation.gdp == approx(model.value_added.sum())


def test_lost_oil_exports_hit_the_oil_provinces_most_and_reach_the_others(country):
    found = nationwide(country, ("exports", "A05", "-30%")).nation
    assert found.effects.output[DIRECT].sum() == approx(
        -0.3 * country.model.foreign_exports[:, at("A05")].sum()
    )
    shares = {place.slug: share for place, share in found.by_province.items()}
    assert min(shares, key=shares.get) in ("khuzestan", "kohgiluyeh-boyer-ahmad", "ilam")
    assert max(shares.values()) < 0 and "rent" in [one.code for one in found.cautions]


def test_a_national_cut_is_worse_than_one_that_other_provinces_can_make_up(country, runs):
    row, own = ("output", "A01", "-20%"), [place.slug for place in country.places].index("tehran")
    together, alone = nationwide(country, row).regions[own], outcome(runs["tehran"], row)
    assert together.effects.output[DIRECT] == approx(alone.effects.output[DIRECT])
    assert together.most.headline("value_added") < 1.2 * alone.most.headline("value_added")
    cut = nationwide(country, ("cut", "A42", "-10%")).nation
    at_home = cut.sizes[at("A42")] - country.model.foreign_exports[:, at("A42")].sum()
    assert cut.effects.output[DIRECT, at("A42")] == approx(-0.1 * at_home, rel=0.1)


def test_national_prices_are_each_provinces_own(country, runs):
    found, alone = (
        nationwide(country, ("price", "fuel", "100%")),
        outcome(runs["fars"], ("price", "fuel", "100%")),
    )
    assert found.nation.by_province == approx(alone.by_province)
    fuel_bought = sum(
        (one.inputs.local + one.inputs.provinces)[at("A23")] @ one.output
        for one in map(economy_of, country.runs)
    )
    assert found.nation.bill == approx(fuel_bought, rel=0.05)


def test_a_cut_stops_neither_government_nor_the_suppliers_own_exports(runs):
    run = runs["isfahan"]
    found, table = outcome(run, ("cut", "A42", "-10%")), economy_of(run).table
    assert found.most.output[DIRECT, [at("A76"), at("A80")]] == approx([0, 0])
    assert found.most.output[DIRECT, at("A42")] == approx(found.effects.output[DIRECT, at("A42")])
    assert table.exports[at("A42")] > 0


def test_an_item_of_spending_is_divided_as_final_users_buy_it_without_stocks(runs):
    run = runs["fars"]
    spent = [column != "inventory" for column in run.final_columns]
    bought, local = (part[:4, spent].sum(1) for part in (run.detail.final_demand, run.detail.local_final))
    assert outcome(run, ("spending", "S01", 1)).effects.output[DIRECT, :4] == approx(local / bought.sum())


def test_ranges_widen_for_modelled_jobs_and_for_a_part_of_a_line(runs):
    def width(measure, *row):
        span = outcome(runs["fars"], row).ranges[measure]
        return span.high / span.low

    low, high = runs["fars"].job_range
    assert width("employment", "output", "A01", 1000) > high / low > width("output", "output", "A01", 1000)
    assert width("output", "output", "A01", "5%") > 1.3 * width("output", "output", "S01", "5%")


def test_what_is_spent_nationally_and_what_wages_buy_all_end_somewhere(country):
    measures = nationwide(country, ("spending", "investment", 1000)).nation.effects.measures
    ends = sum(measures[name] for name in ("value_added", "tax", "imports"))
    respent = economy_of(country.runs[0]).household_spending.sum() * measures["income"][WITH_WAGES]
    assert ends[WITH_SUPPLIERS:] == approx([1000, 1000 + respent], rel=1e-4)
