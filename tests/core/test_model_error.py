"""Disturbed tables: their arithmetic, and that they are as far off as they are told to be."""

import numpy as np
import pytest
from core.economies import close, random_nation, random_region
from pytest import approx

from reportgen.core.auto import auto
from reportgen.core.leontief import inverse
from reportgen.core.linkages import backward_totals, forward_totals
from reportgen.core.model_error import Spread, disturb
from reportgen.core.tables import Settings


def estimated(seed):
    nation = random_nation(seed)
    return auto(nation, random_region(nation, seed), Settings())


@pytest.mark.parametrize("seed", range(5))
def test_without_error_every_draw_is_the_table(seed):
    table = estimated(seed)
    drawn = disturb(table, 2, np.random.default_rng(0), False, Spread(0, 0, 0, 0))
    close(drawn.embodied(drawn.present * 1.0)[1], backward_totals(table), atol=1e-4)
    close(drawn.ghosh_totals()[1], forward_totals(table, "ghosh"), atol=1e-4)
    close(drawn.imports_for(drawn.output)[1], table.imported_flows.sum(1))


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
