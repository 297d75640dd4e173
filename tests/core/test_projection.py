"""A national table carried to another year."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from reportgen.core.projection import projected
from reportgen.core.tables import Nation
from reportgen.errors import MethodError

# Farms sell 20 to mills and nothing else is bought for production, so each row can be solved by itself.
FARM_AND_MILL = Nation(
    flows=np.array([[0.0, 20], [0, 0]]),
    final_demand=np.array([[60.0], [50]]),
    exports=np.array([20.0, 0]),
    imports=np.array([0.0, 0]),
    output=np.array([100.0, 50]),
    taxes=np.array([0.0, 5]),
)


def random_nation(random, size=6):
    flows = random.uniform(0, 10, (size, size)) * (random.random((size, size)) > 0.2)
    final = np.column_stack([random.uniform(30, 90, size), random.uniform(-5, 10, size)])
    exports, imports = random.uniform(0, 20, (2, size))
    output = flows.sum(1) + final.sum(1) + exports - imports
    return Nation(flows, final, exports, imports, output, 0.02 * output, domestic_flows=0.8 * flows)


def test_the_same_sizes_give_the_same_table():
    nation = random_nation(np.random.default_rng(0))
    same = projected(nation, nation.output, nation.value_added)
    for part in ("flows", "final_demand", "exports", "imports", "taxes", "domestic_flows"):
        assert getattr(same, part) == approx(getattr(nation, part))


def test_a_sector_that_doubles_buys_twice_as_much_and_final_users_give_way():
    later = projected(FARM_AND_MILL, np.array([100.0, 100]), np.array([100.0, 50]))
    assert later.flows.tolist() == [[0, approx(40)], [0, 0]] and later.taxes == approx([0, 10])
    # 60 of farm output is left. Its seeds are final demand of 60 x 150/125 = 72, and exports of 20.
    assert later.final_demand[:, 0] == approx([60 * 72 / 92, 100]) and later.exports[0] == approx(
        60 * 20 / 92
    )


def test_imports_fall_where_supply_outgrows_use():
    nation = replace(
        FARM_AND_MILL,
        flows=np.zeros((2, 2)),
        final_demand=np.array([[90.0], [100]]),
        exports=np.array([30.0, 0]),
        imports=np.array([20.0, 0]),
        output=np.array([100.0, 100]),
        taxes=np.zeros(2),
    )
    later = projected(nation, np.array([150.0, 50]), np.array([150.0, 50]))
    factor = (150 + np.sqrt(150**2 + 4 * 135 * 20)) / (2 * 135)  # solves 135 r - 20 / r = 150
    assert [later.final_demand[0, 0], later.exports[0], later.imports[0]] == approx(
        [90 * factor, 45 * factor, 20 / factor]
    )


@pytest.mark.parametrize("seed", range(20))
def test_any_growth_gives_a_balanced_table_with_the_same_signs(seed):
    random = np.random.default_rng(seed)
    nation = random_nation(random)
    growth = np.exp(random.normal(0, 0.6, 6))
    later = projected(nation, nation.output * growth, nation.value_added * growth)
    assert later.use + later.exports - later.imports == approx(nation.output * growth)
    assert later.value_added == approx(nation.value_added * growth) and later.taxes == approx(
        nation.taxes * growth
    )
    for part in ("flows", "final_demand", "exports", "imports"):
        assert (np.sign(getattr(later, part)) == np.sign(getattr(nation, part))).all()
    assert (later.domestic_flows >= 0).all() and (later.domestic_flows <= later.flows).all()


def test_sizes_that_no_table_can_have_are_refused():
    with pytest.raises(MethodError):  # the mills would need 400 of farm output, and there is 100
        projected(FARM_AND_MILL, np.array([100.0, 1000]), np.array([100.0, 500]))
