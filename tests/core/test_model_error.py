"""Disturbed tables: their arithmetic, and that they are as far off as they are told to be."""

from dataclasses import replace

import numpy as np
import pytest
from core.economies import close, random_nation, random_region
from pytest import approx

from reportgen.core.auto import auto
from reportgen.core.indicators import ranked_measures
from reportgen.core.leontief import inverse
from reportgen.core.model_error import Spread, disturb
from reportgen.core.tables import RegionalTable, Settings


def estimated(seed):
    nation = random_nation(seed)
    return auto(nation, random_region(nation, seed), Settings())


@pytest.mark.parametrize("seed", range(5))
def test_without_error_every_draw_is_the_table(seed):
    table = estimated(seed)
    drawn = disturb(table, 2, np.random.default_rng(0), False, Spread(0, 0, 0, 0))
    for forward in ("ghosh", "leontief"):
        for name, values in ranked_measures(table, forward).items():
            close(ranked_measures(drawn, forward)[name][1], values, atol=1e-4, rtol=1e-4)


@pytest.mark.parametrize("seed", range(5))
def test_a_draw_is_a_table_that_keeps_the_known_value_added(seed):
    table = estimated(seed)
    drawn = disturb(table, 20, np.random.default_rng(seed), True)
    close(drawn.value_added, np.tile(table.value_added, (20, 1)))
    assert drawn.local_input_rates.min() >= 0 and drawn.imported_input_rates.min() >= 0
    matrix = drawn.local.rows[7][:, None] * drawn.local.matrix * drawn.local.columns[7]
    close(drawn.embodied(np.ones_like(drawn.output))[7], inverse(matrix).sum(0), atol=1e-4)


@pytest.mark.parametrize("spread", [Spread(0.1, 0, 0.5, 0), Spread(0, 0.1, 0.5, 0), Spread(0, 0, 0.5, 0.1)])
def test_each_bound_holds_nine_errors_in_ten(spread):
    table = estimated(1)
    drawn = disturb(table, 20_000, np.random.default_rng(0), False, spread)
    made = table.local_coefficients.sum(0) > 0
    errors = np.log(drawn.local_input_rates[:, made] / table.local_coefficients.sum(0)[made])
    assert (np.abs(errors) <= 0.1).mean() == approx(0.9, abs=0.01)
    assert np.median(errors) == approx(0, abs=0.003)


def mill_town(local, imported):
    """Two suppliers that make 10 and 1,000, and a mill that makes 1,000 and buys these amounts of them."""
    output, zeros = np.array([10.0, 1000, 1000]), np.zeros(3)
    local, imported = (np.outer([*bought, 0], [0, 0, 1.0]) for bought in (local, imported))
    final, none = np.zeros((3, 1)), zeros > 0
    return RegionalTable(output, local, imported, final, final, output - local.sum(1), zeros, zeros, none)


def local_sales(drawn):
    return drawn.local.right_multiply(drawn.output)


@pytest.mark.parametrize("seed", range(5))
def test_no_draw_sells_more_locally_than_is_made(seed):
    table = estimated(seed)
    drawn = disturb(table, 500, np.random.default_rng(seed), False, Spread(0.5, 1, 2, 0.5))
    assert (local_sales(drawn) <= np.maximum(table.output, table.local_flows.sum(1)) + 1e-9).all()


def test_what_a_sold_out_supplier_cannot_sell_is_imported():
    drawn = disturb(mill_town([9, 0], [91, 0]), 500, np.random.default_rng(0), True)
    # It sold 9 of its 10, and keeps a tenth of the 1 that was left.
    assert local_sales(drawn)[:, 0].max() == approx(9.9)
    close(local_sales(drawn)[:, 0] + drawn.imports_for(drawn.output)[:, 0], 100)


def test_buyers_turn_to_other_local_suppliers_first_and_keep_their_value_added():
    drawn = disturb(mill_town([9, 91], [0, 0]), 500, np.random.default_rng(0), True)
    assert 0 < drawn.imports_for(drawn.output).sum(1).max() < 2
    close(drawn.value_added[:, 2], 900)


@pytest.mark.parametrize(("known", "left"), [(0, 1), (100, 0.75), (200, 0.5)])
@pytest.mark.parametrize("error", ["region", "buyer"])
def test_known_trade_narrows_an_error_by_the_part_of_purchases_that_it_covers(known, left, error):
    table = replace(mill_town([0, 50], [0, 150]), known_inputs=np.array([0, known, 0]))
    spread = replace(Spread(0, 0, 0, 0), **{error: 0.2, f"{error}_left": 0.5})
    errors = np.log(local_sales(disturb(table, 20_000, np.random.default_rng(0), True, spread))[:, 1] / 50)
    assert np.quantile(np.abs(errors), 0.9) == approx(0.2 * left, rel=0.03)


def test_known_trade_narrows_the_weight_of_that_product_alone():
    table = replace(mill_town([1, 50], [9, 150]), known_inputs=np.array([10.0, 0, 0]))
    drawn = disturb(table, 20_000, np.random.default_rng(0), True, Spread(0, 0, 0.2, 0, seller_left=0.5))
    for weights in (drawn.local.rows, drawn.imported.rows):
        assert np.quantile(np.abs(np.log(weights[:, :2])), 0.9, axis=0) == approx([0.1, 0.2], rel=0.03)
