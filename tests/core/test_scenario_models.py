"""The mixed model, shortages, prices and the splitting of a table, against examples worked by hand."""

import numpy as np
import pytest
from pytest import approx

from reportgen.core.location_quotients import flq, quotient_table
from reportgen.core.mixed_model import settle
from reportgen.core.origins import with_origins
from reportgen.core.prices import cost_push
from reportgen.core.shortages import least_loss, most_loss
from reportgen.core.splitting import split_table
from reportgen.core.tables import Nation, Region, Settings
from reportgen.errors import MethodError

NAN, INF = np.nan, np.inf
A = np.array([[0.2, 0.3], [0.4, 0.1]])


def settled(demand=(0, 0), given=(NAN, NAN), ceilings=(INF, INF), coefficients=A):
    return settle(coefficients.__matmul__, *(np.array(each, float) for each in (demand, given, ceilings)))


@pytest.mark.parametrize(
    ("events", "change"),
    [
        ({"demand": (60, 0)}, (90, 40)),  # the inverse is [[.9, .3], [.4, .8]] / .6
        ({"given": (90, NAN)}, (90, 40)),  # .4 x 90 / .9
        ({"given": (90, NAN), "demand": (500, 9)}, (90, 50)),  # demand for a given output moves nothing
        ({"ceilings": (-90, -10)}, (-90, -40)),  # the second loses more in orders than by its shortage
        ({"ceilings": (-90, -50)}, (-90, -50)),  # and here less
        ({}, (0, 0)),
    ],
)
def test_the_mixed_model(events, change):
    assert settled(**events) == approx(change)


def test_given_outputs_agree_with_the_partitioned_inverse():
    random = np.random.default_rng(1)
    for _ in range(20):
        coefficients, demand = random.random((6, 6)) / 8, random.normal(size=6)
        given = np.concatenate([random.normal(size=2), [NAN] * 4])
        free = np.linalg.solve(
            np.eye(4) - coefficients[2:, 2:], coefficients[2:, :2] @ given[:2] + demand[2:]
        )
        assert settled(demand, given, [INF] * 6, coefficients) == approx([*given[:2], *free])


@pytest.mark.filterwarnings("ignore")
def test_rounds_that_grow_are_refused():
    with pytest.raises(MethodError):
        settled(demand=(1, 1), coefficients=np.full((2, 2), 0.5))


def test_a_shortage_stops_those_who_depend_on_the_product():
    # Rows: power, wheat, paper clips. Columns: a smelter, a mill, a shop.
    costs = np.array([[0.04, 0.01, 0.002], [0, 0.5, 0], [0.001, 0.001, 0.001]])
    shortage, is_network = np.outer([0.2, 0.3, 0.5], np.ones(3)), np.array([True, False, False])
    assert least_loss(costs, shortage, is_network) == approx([0.008, 0.002, 0.0004])
    assert most_loss(costs, shortage, is_network) == approx([0.2, 0.3, 0.002])


# The first product is half imported. Home-made inputs are [[.1, .15], [.4, .1]], and imports (.1, .15).
NATION = Nation(
    flows=100 * A,
    final_demand=np.array([[150.0], [50]]),
    exports=np.zeros(2),
    imports=np.array([100.0, 0]),
    output=np.array([100.0, 100]),
    taxes=np.zeros(2),
)


@pytest.mark.parametrize(
    ("set_prices", "foreign", "wages", "prices"),
    [
        ((0.6, NAN), 0, (0, 0), (0.6, 0.1)),  # .15 x .6 / .9
        ((NAN, 0.9), 0, (0, 0), (0.4, 0.9)),  # .4 x .9 / .9
        ((NAN, NAN), 1, (0, 0), (0.2, 0.2)),
        ((NAN, NAN), 0, (0.075, 0), (0.09, 0.015)),
        ((NAN, NAN), 1, (0.4, 0.6), (1, 1)),  # all costs double, and so do all prices
    ],
)
def test_cost_push(set_prices, foreign, wages, prices):
    assert cost_push(NATION, np.array(set_prices), foreign, np.array(wages)) == approx(prices)


def test_a_split_table_sums_to_the_table_and_sells_nothing_that_is_not_made():
    random = np.random.default_rng(2)
    flows, final = 10 * random.random((5, 5)), 40 + 10 * random.random((5, 2))
    exports, imports = np.full(5, 9.0), np.full(5, 12.0)
    nation = Nation(flows, final, exports, imports, flows.sum(1) + final.sum(1) - 3, np.ones(5))
    groups, sizes = np.array([[1.0, 1, 1, 0, 0], [0, 0, 0, 1, 1]]), np.array([6.0, 0, 2, 5, 15])
    broad = nation.aggregated(groups)
    table = with_origins(broad, quotient_table(flq, broad, Region(groups @ sizes), Settings()))
    split = split_table(table, groups, nation, sizes)
    assert split.output == approx(sizes)
    assert not split.local_flows[1].any() and not split.flows[:, 1].any()
    assert split.local_flows[0, 3] / split.local_flows[2, 3] == approx(flows[0, 3] / flows[2, 3])
    summed = split.aggregated(groups)
    for name in ("local_flows", "imported_flows", "local_final", "imported_final", "exports", "value_added"):
        assert getattr(summed, name) == approx(getattr(table, name)), name
    assert summed.abroad.flows == approx(table.abroad.flows)
