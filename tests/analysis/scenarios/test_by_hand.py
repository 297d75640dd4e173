"""Every kind of event on the province of milltown.py. Lists follow crops, flour, power, smelting, hotels."""

from math import exp, hypot

import pytest
from milltown import estimate_of, events_of, make_milltown
from pytest import approx

from reportgen.analysis.scenarios.effects import DIRECT, WITH_SUPPLIERS, WITH_WAGES
from reportgen.analysis.scenarios.ranges import Doubts
from reportgen.analysis.scenarios.run import run_scenario
from reportgen.analysis.scenarios.stress import stress_tests
from reportgen.core.model_error import MEASURED
from reportgen.errors import InputError


@pytest.fixture(scope="module")
def town(tmp_path_factory):
    return estimate_of(make_milltown(tmp_path_factory.mktemp("town")))


@pytest.fixture
def outcome(town):
    def only_outcome(*rows):
        (found,) = run_scenario(town, events_of(town, *rows))
        return found

    return only_outcome


def change(effects):
    return effects.output[WITH_SUPPLIERS]


@pytest.mark.parametrize("amount", [2, "4 jobs", "20%", "۲۰٪"])
def test_a_mill_grows_by_money_jobs_or_per_cent(outcome, amount):
    found = outcome(("output", "Flour", amount))
    assert change(found.effects) == approx([0.8, 2, 0.01, 0, 0])
    assert {name: stages[WITH_SUPPLIERS] for name, stages in found.effects.measures.items()} == approx(
        {
            "output": 2.81,
            "value_added": 0.8 + 0.98 + 0.01,
            "tax": 0,
            "income": 0.562,
            "employment": 8 + 4 + 0.01,
            "imports": 0.21,
            "imports_provinces": 0.01,
            "imports_abroad": 0.2,
        }
    )
    assert found.gdp == approx(20 + 4.9 + 5 + 12) and found.most is None and found.cautions == ()


def test_a_given_output_does_not_answer_other_demand(outcome):
    found = outcome(("output", "M", 2), ("demand", "T", 3), ("spending", "T", 1))
    assert found.effects.output[:, 1] == approx([2, 2, 2])
    assert change(found.effects) == approx([0.8, 2, 0.01, 0, 4])


def test_a_plant_that_the_province_lacks_has_the_national_recipe_and_local_shares(outcome):
    found = outcome(("output", "Smelting", 100))
    assert change(found.effects) == approx([0, 0, 5, 100, 0])
    assert found.effects.headline("value_added") == approx(95)
    assert found.effects.headline("imports_provinces") == approx(5)
    assert [(one.code, one.sector.id) for one in found.cautions] == [
        ("new_activity", "S"),
        ("strained_supplier", "P"),
    ]


def test_a_failed_harvest_exposes_the_mill(outcome):
    found = outcome(("output", "Crops", "-20%"))
    assert change(found.effects) == approx([-4, 0, 0, 0, 0])
    # The mill goes without a fifth of the four fifths that it buys locally. The hotel buys flour elsewhere.
    assert change(found.most) == approx([-4, -1.6, -0.008, 0, 0])
    assert found.exposed == approx([0, -1.6 * 0.49, -0.008, 0, 0]) and not found.is_cut


def test_all_of_a_sector_is_its_contribution(outcome):
    assert change(outcome(("output", "T", "-100%")).effects) == approx([-1.2, -3, -0.015, 0, -15])


def test_only_the_local_share_of_a_basket_counts(town, outcome):
    found = outcome(("spending", "investment", 100))  # 20 of power, and 80 of metal that is not made here
    local = 20 * town.table.local_final[2].sum() / town.table.final_demand[2].sum()
    assert 0 < local <= 20 and found.effects.output[DIRECT] == approx([0, 0, local, 0, 0])
    assert found.effects.headline("imports_provinces") == approx(100 - local)
    assert found.timing == "once"


def test_wages_are_spent_on_the_household_basket_at_local_shares(town, outcome):
    effects = outcome(("output", "M", 2)).effects
    table, wages = town.table, effects.measures["income"][WITH_WAGES]
    spent_on_crops = wages * 75 / 300
    local = table.local_final[0].sum() / table.final_demand[0].sum()
    assert effects.output[WITH_WAGES, 0] == approx(0.8 + local * spent_on_crops)
    bought = effects.by_activity["import_origin"]
    assert bought[0] == approx(0.2 + (1 - local) * spent_on_crops)


def test_a_power_cut_has_two_bounds(outcome):
    found = outcome(("cut", "Electricity", "-40%", {"buyers": "Flour", "months": 6}))
    # A fifth of the year's power: the mill pays 0.1 for power, half of it to the local supplier.
    assert change(found.effects) == approx([-0.008, -0.02, -0.01, 0, 0])
    # Power costs it 1% of output, half the critical share, so it loses a quarter of that fifth.
    assert change(found.most) == approx([-0.2, -0.5, -0.01, 0, 0])
    assert found.is_cut and [one.code for one in found.cautions] == ["deep_cut"]


def test_a_cut_in_a_good_is_replaced_from_outside_or_stops_its_buyers(outcome):
    found = outcome(("cut", "Crops", "-10%", {"buyers": "Flour"}))
    assert change(found.effects) == approx([-0.4, 0, 0, 0, 0])
    assert found.effects.headline("imports_abroad") == approx(0.4)
    assert change(found.most) == approx([-0.4, -1, -0.005, 0, 0])


def test_a_cut_to_all_buyers_reaches_final_users(town, outcome):
    sold_here = town.table.local_flows[2].sum() + town.table.local_final[2].sum()
    assert change(outcome(("cut", "P", "-10%")).effects)[2] == approx(-0.1 * sold_here)


def test_demand_and_exports_in_per_cent(town, outcome):
    assert outcome(("demand", "M", "-50%")).effects.output[DIRECT, 1] == approx(-0.5 * (10 - 3))
    exported = town.table.abroad.exports[1]
    assert exported > 0 and outcome(("exports", "M", "-50%")).effects.output[DIRECT, 1] == approx(
        -exported / 2
    )


@pytest.mark.parametrize(
    ("row", "prices", "living", "bill"),
    [
        (("price", "P", "+100%"), [0, 0.01, 1, 0.1, 0.002], (0.6 + 65 + 0.2) / 300, 0.1),
        (("price", "foreign", "50%"), [0, 0.05, 0, 0, 0.01], (7.5 + 3 + 1) / 300, 0.5),
        # The mill's wages, and the dearer power that it buys from other provinces.
        (("price", "wages", "10%"), [0.02, 0.0282, 0.02, 0.022, 0.02564], 6.756 / 300, 1.001),
    ],
)
def test_prices(outcome, row, prices, living, bill):
    found = outcome(row)
    assert found.prices == approx(prices)
    assert (found.cost_of_living, found.bill) == approx((living, bill))
    assert found.costs[[1, 4]] == approx([prices[1], prices[4]]) and found.by_decile is None
    assert found.mean_cost == approx(found.costs @ [20, 10, 5, 0, 15] / 50)


def test_one_off_amounts_yearly_amounts_and_prices_stay_apart(town):
    rows = [("spending", "investment", 9), ("price", "P", "5%"), ("output", "M", 1), ("output", "T", 1)]
    outcomes = run_scenario(town, events_of(town, *rows, ("output", "M", 1, {"phase": "later"})))
    assert [(one.phase, len(one.events)) for one in outcomes] == [("", 1), ("", 1), ("", 2), ("later", 1)]


def test_the_range_rests_on_what_is_estimated(town, outcome):
    doubts = Doubts.of(town)
    assert outcome(("output", "F", 1)).ranges["output"].low == approx(1)  # it has no suppliers
    span = outcome(("output", "M", 2)).ranges["output"]
    error = hypot(doubts.local_share, doubts.recipe) * 0.81 / 2.81
    assert (span.low, span.high) == approx((2.81 * exp(-error), 2.81 * exp(error)))
    fall = outcome(("output", "M", -2)).ranges["output"]
    assert (fall.low, fall.high) == approx((-span.high, -span.low))


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([("output", "S", "10%")], "Event 1, amount: Milltown has no output in sector S"),
        ([("demand", "S", 1)], "would be imported"),
        ([("output", "M", -11)], "more than all"),
        ([("output", "M", "-60%"), ("output", "M", "-60%")], "Event 2.*more than all"),
        ([("price", "M", "5%"), ("price", "Flour", "6%")], "Event 2.*already sets"),
    ],
)
def test_what_cannot_happen_is_refused(outcome, rows, message):
    with pytest.raises(InputError, match=message):
        outcome(*rows)


def test_jobs_cannot_be_given_where_none_are_known(tmp_path):
    town = estimate_of(make_milltown(tmp_path, "sector,output\nF,20\nM,10\nP,5\nS,0\nT,15\n"))
    with pytest.raises(InputError, match="employment column"):
        run_scenario(town, events_of(town, ("output", "M", "3 jobs")))


def test_stress_tests_run_where_the_table_names_their_product(town):
    tests = stress_tests(town)
    assert list(tests) == ["drought", "power", "dollar"]
    assert (tests["drought"].amount, tests["dollar"].amount) == approx((4, 0.5))
    assert tests["power"].cost == tests["power"].high > tests["power"].low
    assert tests["drought"].most_hit[0].id == "M"
    assert all(0 <= test.low <= test.cost <= test.high for test in tests.values())


def test_known_value_added_leaves_a_bill_unsure(tmp_path):
    accounts = "sector,output,value_added\nF,20,20\nM,10,4.9\nP,5,5\nS,0,0\nT,15,12\n"
    town = estimate_of(make_milltown(tmp_path, accounts))
    (found,) = run_scenario(town, events_of(town, ("price", "P", "100%")))
    assert found.bill_range.high == approx(0.1 * exp(MEASURED.inputs))
