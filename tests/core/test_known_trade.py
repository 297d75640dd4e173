"""`auto` told some lines' trade: by hand, and on seeded economies."""

from dataclasses import replace

import numpy as np
import pytest
from core.economies import SMALL_NATION, SMALL_REGION, close, iran, random_nation, random_region

from reportgen.core.auto import auto
from reportgen.core.known_trade import line_figures
from reportgen.core.ras import scale_rows
from reportgen.core.tables import KnownTrade, Nation, Region, Settings

UNKNOWN = np.nan
# Two products that only households buy, and neither is traded abroad. Both are manufactures.
SHOPS = Nation(
    np.zeros((2, 2)),
    np.full((2, 1), 500.0),
    *np.zeros((2, 2)),
    np.full(2, 500.0),
    np.zeros(2),
    sections=("C", "C"),
)
# A tenth of the nation, so its households buy 50 of each product.
TOWN = Region(np.array([80.0, 20]))


def told(nation, region, lines, exports=UNKNOWN, imports=UNKNOWN, share=UNKNOWN):
    lines = np.array(lines, dtype=float)
    figures = (np.zeros(len(lines)) + each for each in (exports, imports, share))
    known = replace(region, known_trade=KnownTrade(lines, *figures))
    return auto(nation, known, Settings(final_demand="total") if nation is SHOPS else Settings())


def assert_balanced(table, unaided):
    close(
        table.local_flows.sum(-1) + table.local_final.sum(-1) + table.exports,
        table.output,
        rtol=1e-8,
        atol=1e-6,
    )
    close(table.value_added, unaided.value_added, atol=1e-9 * table.output.max())
    least = -1e-9 * table.output.max()
    assert min(table.local_flows.min(), table.imported_flows.min(), table.imports.min()) >= least


@pytest.mark.parametrize(
    ("given", "exports", "imports"),
    [
        ({"exports": 60}, 60, 30),  # 20 stay, so 30 of the 50 are imported
        ({"imports": 15}, 45, 15),
        ({"share": 0.2}, 70, 40),
        ({"share": 0}, 80, 50),
        ({"share": 1}, 30, 0),
        ({"exports": 60, "imports": 50}, 60, 50),  # households buy 70, not 50
        ({"exports": 80, "imports": 0}, 80, 50 / 3),  # impossible: they buy at least a third of 50
        ({"exports": 0, "imports": 500}, 0, 70),  # and at most 150
    ],
)
def test_one_product_by_hand(given, exports, imports):
    table = told(SHOPS, TOWN, [[1, 0]], **given)
    close([table.exports[0], table.imports[0]], [exports, imports])
    close(table.imports[1], auto(SHOPS, TOWN, Settings(final_demand="total")).imports[1])


def test_demand_gives_way_where_one_figure_does_not_fit_it():
    unaided = auto(SHOPS, TOWN, Settings(final_demand="total"))
    kept_at_home = told(SHOPS, TOWN, [[1, 0]], exports=10)
    close([kept_at_home.exports[0], kept_at_home.imports[0]], [10, unaided.imports[0] / 10])
    flooded = told(SHOPS, TOWN, [[1, 0]], imports=60)
    close([flooded.imports[0], flooded.local_final[0, 0]], [60, unaided.local_final[0, 0] / 10])


def test_a_line_keeps_each_products_use_and_no_product_sells_more_than_it_makes():
    table = told(SHOPS, TOWN, [[1, 1]], exports=30, imports=30)
    close([table.use, table.exports, table.imports], [[50, 50], [30, 0], [0, 30]])


def test_local_suppliers_replace_other_regions_before_foreign_ones():
    # Firms import half of the product from abroad, and households none.
    nation = Nation(
        flows=np.array([[0.0, 200], [0, 0]]),
        final_demand=np.array([[400.0], [500]]),
        exports=np.zeros(2),
        imports=np.array([100.0, 0]),
        output=np.full(2, 500.0),
        taxes=np.zeros(2),
        domestic_flows=np.array([[0.0, 100], [0, 0]]),
    )
    table = told(nation, Region(np.array([150.0, 50])), [[1, 0]], imports=10)
    close([table.local_flows[0, 1], table.imported_flows[0, 1], table.imported_final[0, 0]], [10, 10, 0])


def test_scaling_a_row_keeps_the_columns_by_hand():
    # A factor of 3 gives the first row 3/4 of the column's 20, and 15 of final demand.
    matrix, free = np.array([[10.0], [10]]), np.array([[5.0], [7]])
    scaled = scale_rows(matrix, free, np.array([30.0, 0]), np.array([True, False]))
    close(scaled, [[[15], [5]], [[15], [7]]])


def three_lines(nation):
    """They leave out the first two sectors."""
    return np.array([np.arange(len(nation.output)) % 3 == line for line in range(3)]) * (
        np.arange(len(nation.output)) > 1
    )


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("names", [["exports"], ["imports"], ["share"], ["exports", "imports"]])
def test_figures_come_back_exactly_from_a_balanced_table(seed, names):
    nation = random_nation(seed, 12, awkward=seed % 2, domestic=seed > 3) if seed else iran()
    region, lines = random_region(nation, seed), three_lines(nation)
    unaided = auto(nation, region, Settings())
    own, output = line_figures(unaided, lines), lines @ region.output
    wanted = {
        "exports": output - 0.8 * np.maximum(output - own.exports, 0),
        "imports": own.imports * 1.2,
        "share": np.maximum(own.local_share, 0) * 0.7,
    }
    table = told(nation, region, lines, **{name: wanted[name] for name in names})
    reached = line_figures(table, lines)
    for name in names:
        close(getattr(reached, name.replace("share", "local_share")), wanted[name], rtol=1e-7, atol=1e-7)
    assert_balanced(table, unaided)


def test_the_models_own_figures_change_nothing():
    region = Region(iran().output * np.random.default_rng(0).uniform(0.02, 0.05, 89))
    unaided = auto(iran(), region, Settings())
    lines = three_lines(iran()) * (unaided.use > 0) * (unaided.exports < unaided.output)
    own = line_figures(unaided, lines)
    table = told(iran(), region, lines, own.exports, own.imports)
    close(table.flows, unaided.flows, rtol=1e-7)
    close(table.local_flows, unaided.local_flows, rtol=1e-7, atol=1e-3)


@pytest.mark.parametrize("seed", range(6))
def test_impossible_figures_still_give_a_balanced_table(seed):
    nation = random_nation(seed, 9, awkward=True)
    region, random = random_region(nation, seed), np.random.default_rng(seed)
    exports, imports = random.choice([0, 1, 50, 1e6], (2, 9))
    assert_balanced(told(nation, region, np.eye(9), exports, imports), auto(nation, region, Settings()))


def test_a_batch_is_its_draws_one_by_one():
    nation = random_nation(2, 9)
    batch, figures = (
        random_region(nation, 2, (4,)),
        ([20, UNKNOWN, UNKNOWN], [30, 25, UNKNOWN], [UNKNOWN, UNKNOWN, 0.3]),
    )
    together = told(nation, batch, three_lines(nation), *figures)
    for draw in range(4):
        alone = told(
            nation, Region(batch.output[draw], batch.value_added[draw]), three_lines(nation), *figures
        )
        close(together.local_flows[draw], alone.local_flows, atol=1e-6)


def test_imports_are_replaced_before_any_products_use_grows():
    table = told(SHOPS, Region(np.array([55.0, 45])), [[1, 1]], exports=5, imports=5)
    close([table.use, table.exports, table.imports], [[50, 50], [5, 0], [0, 5]])
    # Local sales of 80 are more than 50 of the first product and all 20 of the second.
    table = told(SHOPS, TOWN, [[1, 1]], exports=20, imports=20)
    close([table.use, table.exports, table.imports], [[60, 40], [20, 0], [0, 20]])


def test_low_imports_leave_a_tenth_of_the_estimated_exports():
    town = Region(np.array([55.0, 45]))
    estimated = auto(SHOPS, town, Settings(final_demand="total")).exports[1]
    assert estimated > 1
    close(told(SHOPS, town, [[0, 1]], imports=0).exports[1], estimated / 10)


def test_stocks_of_a_known_product_are_drawn_down_only_as_far_as_it_is_bought():
    nation = replace(SHOPS, final_demand=np.array([[100.0, -200], [500, 0]]), exports=np.array([600.0, 0]))
    table = told(nation, Region(np.full(2, 50.0)), [[1, 0]], exports=50, imports=0)
    close(table.final_demand[0], [10, -10])


def test_final_users_still_take_the_buildings_that_firms_leave():
    table = told(replace(SMALL_NATION, sections=("A", "C", "F")), SMALL_REGION, [[1, 0, 0]], 30, 30)
    assert table.flows[2].sum() < 23  # 24 without the figures
    close([table.exports[2], table.self_sufficiency[2]], [4, 0.9])  # the nation's own trade abroad


def test_the_table_records_which_inputs_have_a_known_origin():
    table = told(SMALL_NATION, SMALL_REGION, [[1, 0, 0]], share=0.5)
    close(table.known_inputs, [6 + 10 + 2, 0, 0])
    close(table.aggregated(np.array([[0.0, 0, 1], [1, 1, 0]])).known_inputs, [0, 18])
