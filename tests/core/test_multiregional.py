from dataclasses import replace
from itertools import combinations

import numpy as np
import pymrio
import pytest
from core.economies import (
    SMALL_NATION,
    SMALL_REGION,
    close,
    iran,
    random_nation,
    random_regions,
    with_value_added,
)

from reportgen.analysis.accounts import Accounts
from reportgen.analysis.national import nation_by
from reportgen.core.methods import METHODS
from reportgen.core.mrio.interregional import multiregional_table
from reportgen.core.mrio.multiregional import indicators, spillovers
from reportgen.core.tables import Nation, Region, Settings
from reportgen.errors import MethodError
from reportgen.inputs.model import Sector
from reportgen.inputs.province.folder import load_province
from reportgen.inputs.province.locate import provinces_in
from reportgen.resources import SHIPPED_PROVINCES


def assert_sound(table, rounding=0.0):
    """It adds up to the national table, balances both ways, and has no negative flow."""
    nation, (regions, sectors) = table.nation, table.output.shape
    noise = 1e-9 * nation.output.sum()
    flows = table.flows().reshape(regions, sectors, regions, sectors)
    final = table.final_flows().reshape(regions, sectors, regions, -1)
    foreign_final = table.foreign_shares[:, :, None] * table.final_demand

    close(table.output.sum(0), nation.output)
    close(flows.sum((0, 2)) + table.foreign_inputs().sum(0), nation.flows, noise)
    close(final.sum((0, 2)) + foreign_final.sum(0), nation.final_demand, noise)
    close(table.foreign_exports.sum(0) + table.re_exports, nation.exports, noise + rounding)
    close(table.foreign_imports.sum(0) + table.re_exports, nation.imports, noise + rounding)

    close(flows.sum((2, 3)) + final.sum((2, 3)) + table.foreign_exports, table.output, noise)
    primary = (1 - nation.coefficients.sum(0)) * table.output
    close(flows.sum((0, 1)) + table.foreign_inputs().sum(1) + primary, table.output, noise)

    for part in (flows, table.trade, table.foreign_exports, table.foreign_imports, table.re_exports):
        assert part.min() >= 0
    assert not np.einsum("rri->ri", table.trade).any()
    assert not table.trade.sum(1)[table.output == 0].any()


@pytest.mark.parametrize("whole", [False, True])
@pytest.mark.parametrize("awkward", [False, True])
@pytest.mark.parametrize("count", [1, 2, 3, 6, 31])
def test_seeded_tables_are_sound(count, awkward, whole):
    for seed in range(6):
        nation = random_nation(seed, 7, awkward)
        regions = random_regions(nation, count, seed, whole)
        if seed % 2:
            regions = [with_value_added(nation, region.output, seed) for region in regions]
        table = multiregional_table(nation, regions, Settings(final_demand="sector" if seed > 3 else None))
        assert_sound(table)
        if whole:
            assert not table.output[-1].any() and not table.final_demand[-1].any()
            assert not table.trade[:, -1].any()


@pytest.mark.parametrize(("count", "whole"), [(2, False), (3, True), (6, False), (31, True)])
def test_irans_table_is_sound(count, whole):
    assert_sound(multiregional_table(iran(), random_regions(iran(), count, count, whole), Settings()), 10)


def test_the_shipped_provinces_are_sound_in_pairs_and_together():
    provinces = [load_province(folder) for folder in provinces_in(SHIPPED_PROVINCES)]
    activities = provinces[0].national.activities
    sectors = [Sector(each.id, each.name, (each.id,)) for each in activities]
    nation = nation_by(sectors, provinces[0].national)
    regions = [Accounts.of(province, sectors).region() for province in provinces]
    for chosen in [*combinations(regions, 2), regions[:3], regions]:
        assert_sound(multiregional_table(nation, chosen, Settings()), 10)


def test_regions_that_are_copies_of_the_nation_only_cross_haul():
    for nation, rounding in ((iran(), 10), (SMALL_NATION, 0)):
        table = multiregional_table(nation, [Region(nation.output * s) for s in (0.1, 0.2, 0.7)], Settings())
        assert_sound(table, rounding)
        close(table.trade.sum(0), table.trade.sum(1), 1e-9 * nation.output.sum())


def test_one_region_trades_as_in_two_region_charm():
    table = multiregional_table(SMALL_NATION, [SMALL_REGION], Settings())
    alone = METHODS["charm-2region"].estimate(SMALL_NATION, SMALL_REGION, Settings())
    close(table.trade[1, 0] + table.foreign_imports[0], alone.imports)
    close(table.trade[0, 1] + table.foreign_exports[0], alone.exports)


def test_a_pair_by_hand():
    # One product, with h = 20/100. Shares of .1, .2 and .7 give supply and demand of 8, 16 and 56, so
    # 1.6, 3.2 and .2 x 24 = 4.8 cross each way. The first sends 1.6 x 3.2/8, the second 3.2 x 1.6/6.4.
    nation = Nation(*(np.array(each, float) for each in ([[50]], [[50]], [20], [20], [100], [0])))
    table = multiregional_table(nation, [Region(np.array([10.0])), Region(np.array([20.0]))], Settings())
    close(table.trade[:, :, 0], [[0, 0.64, 0.96], [0.8, 0, 2.4], [0.8, 2.56, 0]])
    # A unit of output takes .5 of inputs: .4 from home, and .4 x (1 - 1.6/8) = .32 from the region itself.
    figures, parts = indicators(table), spillovers(table)
    close(figures.multipliers, 1 / 0.6)
    close(figures.import_total, 0.1 / 0.6)
    close(parts.local[0], 1 / 0.68)


def test_provinces_that_exceed_the_nation_are_refused_unless_by_rounding():
    halves = [Region(SMALL_NATION.output * np.array([0.5, 0.5, share])) for share in (0.5, 0.5004, 0.6)]
    assert_sound(multiregional_table(SMALL_NATION, halves[:2], Settings()))
    with pytest.raises(MethodError, match=r"110\.0%") as caught:
        multiregional_table(SMALL_NATION, halves[::2], Settings())
    assert caught.value.position == 2


@pytest.fixture(params=["awkward", "whole", "iran"])
def table(request):
    nation = iran() if request.param == "iran" else random_nation(3, 7, awkward=True)
    return multiregional_table(nation, random_regions(nation, 3, 1, request.param == "whole"), Settings())


def test_indicators_against_pymrio(table):
    output, flows, figures = table.output.ravel(), table.flows(), indicators(table)
    leontief = pymrio.calc_L(pymrio.calc_A(flows, output))
    direct = pymrio.calc_S(table.foreign_inputs().sum(1).reshape(1, -1), output)
    close(figures.multipliers.ravel(), leontief.sum(0) * (output > 0))
    close(figures.backward, figures.multipliers)
    close(figures.forward.ravel(), pymrio.calc_G(pymrio.calc_B(flows, output)).sum(1) * (output > 0))
    close(figures.import_direct.ravel(), direct[0])
    close(figures.import_total.ravel(), pymrio.calc_M(direct, leontief)[0])


def test_spillovers_against_the_dense_inverse(table):
    (regions, sectors), present, parts = table.output.shape, table.output > 0, spillovers(table)
    coefficients = table.coefficients()
    leontief = np.linalg.inv(np.eye(regions * sectors) - coefficients)
    by_origin = leontief.reshape(regions, sectors, regions, sectors).sum(1) * present
    for region in range(regions):
        own = slice(region * sectors, (region + 1) * sectors)
        alone = np.linalg.inv(np.eye(sectors) - coefficients[own, own]).sum(0) * present[region]
        close(parts.local[region], alone)
        close(parts.feedback[region], by_origin[region, region] - alone)
        by_origin[region, region] = 0
    close(parts.spillover, by_origin)


def test_an_unproductive_table_is_refused():
    table = multiregional_table(SMALL_NATION, [SMALL_REGION], Settings())
    greedy = replace(SMALL_NATION, flows=4 * SMALL_NATION.flows)
    with pytest.raises(MethodError, match="not productive"):
        indicators(replace(table, nation=greedy))
