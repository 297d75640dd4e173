"""The effects of a unit of new final demand for each of a province's sectors, by round."""

import numpy as np

from reportgen.analysis.estimate import Estimate
from reportgen.analysis.purchases import inputs_by_origin
from reportgen.core.arrays import Array, divide

ROUNDS = ("direct", "indirect", "induced")


def imported_spending(estimate: Estimate) -> Array:
    """Returns what households import of each product per unit of wages."""
    if estimate.households is None:
        return np.zeros(len(estimate.ids))
    return (1 - estimate.household_local_share) * estimate.households.spending


def foreign_share_of_consumption(estimate: Estimate) -> Array:
    """Returns the part of each product's imports for final use that comes from abroad."""
    table = estimate.table
    return np.clip(divide(table.abroad.final.sum(1), table.imported_final.sum(1)), 0, 1)


def effects_per_unit(estimate: Estimate) -> dict[str, dict[str, Array]]:
    """Returns, by measure and round, the effect of a unit of demand for each sector."""
    table, leontief, closed = estimate.table, estimate.leontief, estimate.closed_leontief
    provinces, abroad = (divide(bought, table.output) for bought in inputs_by_origin(table))
    rates = estimate.rates | {
        "imports": table.import_coefficients.sum(0),
        "imports_provinces": provinces,
        "imports_abroad": abroad,
    }
    spent = imported_spending(estimate)
    foreign = spent @ foreign_share_of_consumption(estimate)
    by_households = {
        "imports": spent.sum(),
        "imports_provinces": spent.sum() - foreign,
        "imports_abroad": foreign,
    }
    effects = {name: {"direct": rate, "indirect": rate @ leontief - rate} for name, rate in rates.items()}
    if closed is not None:
        wages = rates["income"] @ closed
        for name, rate in rates.items():
            effects[name]["induced"] = rate @ closed - rate @ leontief + by_households.get(name, 0) * wages
    return effects
