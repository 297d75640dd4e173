"""What must hold for every method on any economy, and the limiting cases."""

from dataclasses import fields, replace

import numpy as np
import pytest
from core.economies import close, iran, random_nation, random_region, with_value_added

from reportgen.core.imports import exposure, substitution_gains, total_import_coefficients
from reportgen.core.leontief import inverse
from reportgen.core.linkages import backward_totals, forward_totals
from reportgen.core.methods import METHODS
from reportgen.core.tables import Nation, Region, RegionalTable, Settings

every_method = pytest.mark.parametrize("method", METHODS)
PARTS = [
    field.name
    for field in fields(RegionalTable)
    if field.name not in ("capped", "unlisted_imports", "foreign", "known_inputs")
]


def run(method, nation, region, **settings):
    return METHODS[method].estimate(nation, region, Settings(**settings))


def cases(method):
    nations = [random_nation(seed, 4 + seed % 7, seed % 2 == 1, seed % 3 == 0) for seed in range(24)]
    for seed, nation in enumerate([*nations, iran(), iran(), iran()]):
        region = random_region(nation, seed)
        if seed % 4 > 1 and not METHODS[method].needs_value_added:
            region = Region(region.output)
        yield nation, region, run(method, nation, region, final_demand=[None, "sector", "total"][seed % 3])


def indicators(table):
    forward = [forward_totals(table, rule) for rule in ("ghosh", "leontief")]
    imports = [total_import_coefficients(table), substitution_gains(table), exposure(table)]
    return np.stack([table.self_sufficiency, backward_totals(table), *forward, *imports], axis=-1)


@every_method
def test_the_table_balances(method):
    for nation, region, table in cases(method):
        noise = 1e-12 * nation.output.sum()
        sales = table.local_flows.sum(1) + table.local_final.sum(1) + table.exports - table.shortfall
        close(sales, region.output, noise)
        close(table.use + table.exports - table.imports, region.output, noise)
        fitted = method in ("auto", "charm-ras") and region.value_added is not None
        rates = np.divide(nation.value_added, nation.output, where=nation.output > 0, out=0 * nation.output)
        value_added = region.value_added if fitted else rates * region.output
        costs = table.local_flows.sum(0) + table.imported_flows.sum(0) + table.taxes
        close(costs + value_added, region.output, noise)


@every_method
def test_shares_and_flows_stay_in_range(method):
    for nation, _, table in cases(method):
        assert ((table.self_sufficiency >= 0) & (table.self_sufficiency <= 1)).all()
        for part in (table.local_flows, table.imported_flows, table.exports, table.imports):
            assert part.min() >= -1e-12 * nation.output.sum()


@every_method
def test_imports_by_origin_and_destination_agree_with_those_that_final_demand_calls_for(method):
    for _, _, table in cases(method):
        by_origin = table.imported_flows.sum(1).sum()
        close(table.import_coefficients.sum(0) @ table.output, by_origin)
        close(total_import_coefficients(table) @ (table.output - table.local_flows.sum(1)), by_origin)


@every_method
def test_leontief_and_ghosh_give_output_back(method):
    for nation, _, table in cases(method):
        noise = 1e-12 * nation.output.sum()
        final = table.local_final.sum(1) + table.exports - table.shortfall
        primary = table.value_added + table.taxes + table.imported_flows.sum(0)
        close(inverse(table.local_coefficients) @ final, table.output, noise)
        close(primary @ inverse(table.allocations), table.output, noise)


@every_method
def test_an_absent_sector_yields_zeros(method):
    with np.errstate(all="raise", under="ignore"):
        for _, _, table in cases(method):
            assert all(np.isfinite(getattr(table, part)).all() for part in PARTS)
            assert np.isfinite(indicators(table)).all()
            assert not table.local_flows[-1].any() and not table.flows[:, -1].any()
            close(indicators(table)[-1, :5], 0)
            close(table.exports[-1], 0)


@every_method
def test_units_and_sector_order_do_not_matter(method):
    for seed in range(6):
        nation = random_nation(seed, 7, awkward=seed % 2 == 1, domestic=True)
        region, random = random_region(nation, seed), np.random.default_rng(seed)
        order, scale = random.permutation(7), 10.0 ** random.integers(-9, 12)
        delta = random.uniform(0, 0.9, 7)
        cells = np.ix_(order, order)
        vectors = (nation.final_demand, nation.exports, nation.imports, nation.output, nation.taxes)
        moved = run(
            method,
            Nation(
                scale * nation.flows[cells],
                *(scale * each[order] for each in vectors),
                scale * nation.domestic_flows[cells],
            ),
            Region(scale * region.output[order], scale * region.value_added[order]),
            delta=delta[order],
        )
        table = run(method, nation, region, delta=delta)
        close(moved.local_coefficients, table.local_coefficients[cells])
        close(moved.imports / scale, table.imports[order])
        close(moved.self_sufficiency, table.self_sufficiency[order])


@every_method
@pytest.mark.parametrize("draws", [(5,), (2, 3)])
def test_a_batch_equals_one_at_a_time(method, draws):
    # As many draws as sectors, so that a transposed axis would broadcast without complaint.
    nation = random_nation(1, 5, awkward=True)
    region, delta = random_region(nation, 2, draws), np.random.default_rng(3).uniform(0, 0.9, (*draws, 1))
    batch = run(method, nation, region, delta=delta)
    for draw in np.ndindex(draws):
        one = run(method, nation, Region(region.output[draw], region.value_added[draw]), delta=delta[draw][0])
        for part in PARTS:
            close(getattr(batch, part)[draw], getattr(one, part))
        close(indicators(batch)[draw], indicators(one))


def test_flq_at_delta_zero_is_acilq_and_sflq_with_equal_deltas_is_flq():
    for nation, region, acilq in cases("acilq"):
        close(run("flq", nation, region, delta=0).local_flows, acilq.local_flows)
        equal = run("sflq", nation, region, delta=np.full(len(nation.output), 0.37))
        close(equal.local_flows, run("flq", nation, region, delta=0.37).local_flows)


@pytest.mark.parametrize("method", ["auto", "charm", "charm-2region", "charm-ras"])
def test_the_whole_nation_gets_the_national_table_back(method):
    # Iran's rows miss their totals by up to 8 million rials.
    for nation, rounding in [*((random_nation(seed), 1e-9) for seed in range(8)), (iran(), 10)]:
        table = run(method, nation, Region(nation.output, nation.value_added))
        close(table.flows, nation.flows)
        close(table.final_demand, nation.final_demand)
        # A regional table has no re-exports.
        re_exports = np.maximum(nation.imports - np.maximum(nation.use, 0), 0)
        close(table.imports, nation.imports - re_exports, rounding)
        close(table.exports, nation.exports - re_exports, rounding)


@pytest.mark.parametrize("method", ["auto", "slq", "cilq", "rlq", "flq", "aflq", "mflq"])
def test_the_whole_nation_gets_its_domestic_table_back(method):
    for seed in range(8):
        nation = random_nation(seed, domestic=True)
        close(run(method, nation, Region(nation.output)).local_flows, nation.domestic_flows)


def test_auto_ignores_delta():
    nation = random_nation(0)
    region = random_region(nation, 0)
    close(run("auto", nation, region, delta=0.9).local_flows, run("auto", nation, region).local_flows)


def test_auto_finds_a_larger_region_more_self_sufficient():
    nation = random_nation(4)
    shares = np.array([[0.01], [0.1], [0.5], [0.9]])
    assert (np.diff(backward_totals(run("auto", nation, Region(shares * nation.output))), axis=0) > 0).all()


def test_auto_sees_trade_both_ways_without_national_imports():
    nation = random_nation(5)
    final = nation.final_demand - np.column_stack([0 * nation.imports, nation.imports])
    closed = replace(nation, final_demand=final, imports=0 * nation.imports)
    table = run("auto", closed, Region(closed.output / 10))
    assert (table.imports > 0).all() and (table.exports > 0).all()


def test_auto_bears_value_added_that_no_inputs_can_meet():
    nation = random_nation(6)
    flows = nation.flows * (np.arange(6) > 0)
    region = with_value_added(nation, nation.output / 5, 6)
    region.value_added[1] = 1.1 * region.output[1]
    table = run("auto", replace(nation, flows=flows), region)
    assert not table.flows[:, :2].any()
    close(table.value_added[2:], region.value_added[2:])
