"""Inverses, linkages and import dependence: by hand, by their definitions, and against pymrio."""

from dataclasses import replace

import numpy as np
import pymrio
import pytest
from core.economies import close, iran, random_nation, random_region

from reportgen.core import imports, linkages
from reportgen.core.households import Households, closed_coefficients, local_share_of_consumption
from reportgen.core.indicators import economy_figures, ranked_measures
from reportgen.core.leontief import embodied, inverse, require_productive, sum_rounds
from reportgen.core.methods import METHODS
from reportgen.core.tables import RegionalTable, Settings
from reportgen.errors import MethodError

# Ad = [[.2, .2, 0], [0, .5, .1], [0, 0, 0]] and Am = [[.1, 0, .2], [.1, .1, 0], [0, 0, .2]].
TABLE = RegionalTable(
    output=np.array([100.0, 200, 100]),
    local_flows=np.array([[20.0, 40, 0], [0, 100, 10], [0, 0, 0]]),
    imported_flows=np.array([[10.0, 0, 20], [10, 20, 0], [0, 0, 20]]),
    local_final=np.array([[30.0], [60], [80]]),
    imported_final=np.zeros((3, 1)),
    exports=np.array([10.0, 30, 20]),
    taxes=np.zeros(3),
    shortfall=np.zeros(3),
    capped=np.zeros(3, dtype=bool),
)
# By back-substitution, since I - Ad is triangular.
LEONTIEF = np.array([[1.25, 0.5, 0.05], [0, 2, 0.2], [0, 0, 1]])


@pytest.fixture(params=["seeded", "iran"])
def table(request):
    nation = iran() if request.param == "iran" else random_nation(7, 8)
    return METHODS["charm"].estimate(nation, random_region(nation, 7), Settings())


def test_inverses():
    close(inverse(TABLE.local_coefficients), LEONTIEF)
    close(inverse(TABLE.allocations), [[1.25, 1, 0.05], [0, 2, 0.1], [0, 0, 1]])  # L_ij x_j / x_i


def test_linkages_and_classes():
    backward, forward = linkages.backward_totals(TABLE), linkages.forward_totals(TABLE, "ghosh")
    close(backward, [1.25, 2.5, 1.25])
    close(forward, [2.3, 2.1, 1])
    close(linkages.forward_totals(TABLE, "leontief"), [1.8, 2.2, 1])
    backward, forward = (linkages.normalised(each, TABLE.present) for each in (backward, forward))
    close(backward, [0.75, 1.5, 0.75])  # the mean is 5/3
    close(forward, [23 / 18, 21 / 18, 10 / 18])
    assert linkages.classify(backward, forward, TABLE.present) == ["forward", "key", "weak"]


def test_an_absent_sector_is_left_out_of_means_and_classes():
    present = np.array([True, True, False])
    index = linkages.normalised(np.array([3.0, 1, 7]), present)
    close(index, [1.5, 0.5, 0])
    assert linkages.classify(index, np.array([1 + 1e-14, 1, 0]), present) == ["backward", "weak", "absent"]
    # [1.25, 0] and [.5, 2] have standard deviations 1.25 / sqrt 2 and 1.5 / sqrt 2.
    close(linkages.dispersion(LEONTIEF, present), [2**0.5, 1.2 / 2**0.5, 0])


def test_dispersion_and_the_strict_rule():
    # Means [5/12, 5/6, 5/12]; sample variances [25/48, 13/12, 313/1200].
    variation = linkages.dispersion(LEONTIEF, TABLE.present)
    close(variation, [1.732051, 1.249000, 1.225724], atol=1e-6)
    assert linkages.passes_strict_rule(np.array([1.5, 1.5, 0.9]), variation).tolist() == [False, True, False]


def test_import_dependence():
    close(TABLE.import_coefficients.sum(0), [0.2, 0.1, 0.4])
    close(imports.total_import_coefficients(TABLE), [0.2 * 1.25, 0.1 + 0.2, 0.01 + 0.02 + 0.4])
    # The columns of Am times [.05, .2, 1].
    policy = imports.policy_matrix(TABLE.import_coefficients, LEONTIEF, 2)
    close(policy, [[0.005, 0, 0.2], [0.005, 0.02, 0], [0, 0, 0.2]])


def test_value_added_multipliers_and_substitution():
    # Rates [.6, .2, .5] times L. A tenth of the imported rows is [3, 3, 2].
    close(embodied(TABLE.local_coefficients, TABLE.value_added / TABLE.output), [0.75, 0.7, 0.57])
    close(imports.substitution_gains(TABLE), [2.25, 2.1, 1.14])


def test_exposure():
    # Am L = [[.125, .05, .205], [.125, .25, .025], [0, 0, .2]]; output / input share = [250, 250, 200].
    close(imports.exposure(TABLE), [31.25 + 12.5 + 41, 31.25 + 62.5 + 5, 40])


def test_extraction():
    # Without sector 2, final demand [40, 100] needs [50, 100], so 400 - 150 is lost.
    close(linkages.extraction_losses(LEONTIEF, TABLE.output), [100, 250, 125])


def test_households():
    # Consumption of 200 exceeds wages of 100, so a unit of wages buys the basket over 200.
    households = Households.from_nation(np.array([20.0, 40, 40]), np.array([40.0, 60, 100]), TABLE.output)
    close(households.wage_rates, [0.2, 0.2, 0.4])
    close(households.spending, [0.2, 0.3, 0.5])
    # Wages of 100 that exceed consumption of 50 are half saved.
    saving = Households.from_nation(np.array([20.0, 40, 40]), np.array([10.0, 15, 25]), TABLE.output)
    close(saving.spending, [0.1, 0.15, 0.25])
    # Local spending [.2, 0, .25] calls for output [.2625, .05, .25], which pays wages of .1625.
    closed = inverse(closed_coefficients(TABLE.local_coefficients, households, np.array([1, 0, 0.5])))
    close(closed.sum(0), np.array([1.25, 2.5, 1.25]) + np.array([0.25, 0.5, 0.45]) * 0.5625 / 0.8375)


def test_households_buy_locally_as_their_own_column_says():
    # Households are the second column. They buy none of the last product, of whose use 80 in 100 is local.
    local, imported = np.array([[0.0, 30], [50, 10], [80, 0]]), np.array([[9.0, 10], [0, 40], [0, 0]])
    table = replace(TABLE, local_final=local, imported_final=imported)
    close(local_share_of_consumption(table, 1), [0.75, 0.2, 0.8])


def test_the_ranked_measures_and_headline_figures():
    measures = ranked_measures(TABLE, "ghosh")
    close(measures["import_origin"], [30, 30, 20])
    close(measures["import_destination"], [20, 20, 40])
    close(measures["import_direct"], [0.2, 0.1, 0.4])
    close(measures["forward"], [23 / 18, 21 / 18, 10 / 18])
    figures = economy_figures(TABLE, measures["output_multiplier"])
    expected = {"output": 400, "value_added": 150, "imported_inputs": 80, "import_share": 80 / 250}
    assert figures == pytest.approx(expected | {"imports_to_output": 0.2, "mean_multiplier": 5 / 3})


def test_rounds_sum_to_the_inverse_however_slowly_or_are_refused():
    close(sum_rounds(np.ones(3), lambda last: last @ TABLE.local_coefficients), [1.25, 2.5, 1.25])
    close(sum_rounds(-np.ones(1), lambda last: last * 0.99), [-100])
    for factor in (1, 1.5, np.nan):
        with pytest.raises(MethodError, match="not productive"):
            sum_rounds(np.ones(1), lambda last, factor=factor: last * factor, 1e-5)


def test_against_pymrio(table):
    leontief = pymrio.calc_L(pymrio.calc_A(table.local_flows, table.output))
    ghosh = pymrio.calc_G(pymrio.calc_B(table.local_flows, table.output))
    close(inverse(table.local_coefficients), leontief)
    close(inverse(table.allocations), ghosh)
    close(linkages.backward_totals(table), leontief.sum(0) * table.present)
    close(linkages.forward_totals(table, "ghosh"), ghosh.sum(1) * table.present)
    embodied_imports = pymrio.calc_M(pymrio.calc_S(table.imported_flows, table.output), leontief)
    close(imports.total_import_coefficients(table), embodied_imports.sum(0))
    close(imports.policy_matrix(table.import_coefficients, leontief, 3).sum(1), embodied_imports[:, 3])


def test_extraction_equals_deleting_the_sector(table):
    final = table.output - table.local_flows.sum(1)
    losses = linkages.extraction_losses(inverse(table.local_coefficients), table.output)
    for sector, loss in enumerate(losses):
        rest = np.delete(np.delete(table.local_coefficients, sector, 0), sector, 1)
        remaining = np.linalg.solve(np.eye(len(rest)) - rest, np.delete(final, sector))
        close(loss, table.output.sum() - remaining.sum(), 1e-12 * table.output.sum())


def test_type_two_equals_the_bordered_matrix(table):
    size, random = len(table.output), np.random.default_rng(0)
    households = Households(random.uniform(0, 0.25, size) * table.present, random.dirichlet(np.ones(size)))
    bordered = np.pad(table.local_coefficients, (0, 1))
    bordered[-1, :-1], bordered[:-1, -1] = households.wage_rates, households.spending * table.self_sufficiency
    closed = closed_coefficients(table.local_coefficients, households, table.self_sufficiency)
    close(inverse(closed), np.linalg.inv(np.eye(size + 1) - bordered)[:-1, :-1])


def test_exposures_add_up_to_no_more_than_output(table):
    assert imports.exposure(table).min() >= 0
    assert 0 < imports.exposure(table).sum() <= table.output.sum()


def test_a_loss_making_sector_is_allowed_but_an_unproductive_economy_is_not():
    require_productive(np.array([[0.1, 1.2], [0.1, 0.1]]))
    with pytest.raises(MethodError, match="not productive") as caught:
        require_productive(np.array([[0.5, 0.9], [0.5, 0.4]]))
    assert caught.value.position == 1
