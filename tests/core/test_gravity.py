import numpy as np
import pytest
from numpy.testing import assert_allclose
from pytest import approx

from reportgen.core.auto import auto
from reportgen.core.mrio.gravity import DISTANCE_FREE, Decay, distances, nearness, source_shares
from reportgen.core.mrio.linked import linked, wanted
from reportgen.core.mrio.multiregional import indicators, spillovers
from reportgen.core.origins import with_origins
from reportgen.core.tables import Nation, Region, Settings

ONE_GOOD = np.array([True])


def on_a_line(*places):
    return np.abs(np.subtract.outer(places, places)).astype(float)


def flows(sales, purchases, kilometres, decay):
    sales, purchases = (np.array(side, dtype=float)[:, None] for side in (sales, purchases))
    return (source_shares(sales, purchases, nearness(kilometres, ONE_GOOD, decay)) * purchases)[..., 0]


def test_distances_follow_the_great_circle():
    far = distances(np.array([0.0, 0, 90, 60, 60]), np.array([0.0, 90, 0, 0, 180]))
    assert [far[0, 1], far[0, 2], far[3, 4]] == approx(np.pi * 6371 * np.array([1 / 2, 1 / 2, 1 / 3]))


def test_two_sellers_and_two_buyers_by_hand():
    # Each buyer has one seller at 100 km and one at 300. With d0 = 100 and beta = 1, the near one has 2/3.
    places = on_a_line(0, 400, 100, 300)
    trade = flows([90, 90, 0, 0], [0, 0, 90, 90], places, Decay(1, 0, 100))
    assert_allclose(trade[:2, 2:], [[60, 30], [30, 60]])
    assert_allclose(flows([90, 90, 0, 0], [0, 0, 90, 90], places, DISTANCE_FREE)[:2, 2:], 45)


def test_goods_fall_faster_than_services_and_a_place_without_coordinates_is_equally_near():
    near = nearness(on_a_line(0, 200, 1400, np.nan), np.array([True, False]), Decay(1, 0.5, 200))
    assert near[:, 0, 1] / near[:, 0, 2] == approx([4, 2])
    assert len(set(near[0, 3, :3])) == 1 and not near[:, range(4), range(4)].any()


def test_sellers_give_way_in_proportion():
    assert flows([30, 10, 0], [0, 0, 80], on_a_line(0, 900, 1000), Decay())[:, 2] == approx([60, 20, 0])


def test_a_region_that_wants_more_than_the_others_offer_still_gets_it():
    trade = flows([1000, 1, 1], [900, 51, 51], on_a_line(0, 100, 200), Decay())
    assert trade.sum(0) == approx([900, 51, 51]) and not np.diag(trade).any()


@pytest.mark.parametrize("seed", range(10))
def test_both_margins_are_met_when_they_can_be(seed):
    random = np.random.default_rng(seed)
    true = random.lognormal(size=(8, 8, 3)) * (1 - np.eye(8))[..., None] * (random.random((8, 1, 3)) > 0.2)
    near = nearness(on_a_line(*random.uniform(0, 2000, 8)), np.array([True, True, False]))
    trade = source_shares(true.sum(1), true.sum(0), near) * true.sum(0)
    assert_allclose(trade.sum(0), true.sum(0))
    assert_allclose(trade.sum(1), true.sum(1), atol=1e-6)


def random_model(seed, excess=1.0):
    random = np.random.default_rng(seed)
    output = random.uniform(100, 300, 5)
    used = random.uniform(0, 0.12, (5, 5)) * output.min()
    exports, imports = 0.1 * output, 0.15 * output
    final = np.outer(output + imports - exports - used.sum(1), [0.7, 0.3])
    nation = Nation(used, final, exports, imports, output, taxes=0.02 * output)
    shares = random.lognormal(size=(4, 5))
    shares[0, 0] = 0
    shares /= shares.sum(0)
    shares[1] *= excess
    tables = [with_origins(nation, auto(nation, Region(share * output), Settings())) for share in shares]
    return linked(nation, tables, nearness(on_a_line(0, 300, 900, np.nan), np.arange(5) < 2))


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("grouped", [False, True])
def test_a_linked_table_balances_and_its_indicators_are_those_of_its_square_matrix(seed, grouped):
    model = random_model(seed, excess=1.5)
    if grouped:
        model = model.aggregated(np.array([[1.0, 1, 0, 0, 0], [0, 0, 1, 1, 0], [0, 0, 0, 0, 1]]))
    square, output = model.flows(), model.output.ravel()
    sold = square.sum(1) + model.final_flows().sum(1) + (model.foreign_exports + model.discrepancy).ravel()
    paid = square.sum(0) + (model.foreign_inputs().sum(1) + model.taxes + model.value_added).ravel()
    assert_allclose(sold, output, atol=1e-9)
    assert_allclose(paid, output, atol=1e-9)
    assert_allclose(model.trade.sum(0), wanted(model.regions), atol=1e-9)

    present = output > 0
    square, output = square[np.ix_(present, present)], output[present]
    leontief, ghosh = (np.linalg.inv(np.eye(len(output)) - square / x) for x in (output, output[:, None]))
    found, parts = indicators(model), spillovers(model)
    assert_allclose(found.multipliers.ravel()[present], leontief.sum(0))
    assert_allclose(found.forward.ravel()[present], ghosh.sum(1))
    assert_allclose(parts.local + parts.feedback + parts.spillover.sum(0), found.multipliers)


def test_regions_that_add_up_to_the_nation_leave_no_discrepancy_on_balance():
    model = random_model(0)
    assert_allclose(model.discrepancy.sum(0), 0, atol=1e-5)
    assert np.abs(random_model(0, excess=1.5).discrepancy.sum(0)).max() > 0.1
