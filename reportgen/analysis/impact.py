"""The effects of new final demand. The what-if script in the pages does the same sums."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from reportgen.analysis.estimate import Estimate
from reportgen.analysis.purchases import inputs_by_origin
from reportgen.core.arrays import Array, divide
from reportgen.errors import InputError

ROUNDS = ("direct", "indirect", "induced")


@dataclass(frozen=True, eq=False)
class Impact:
    """Money is in the unit of the amounts given; jobs assume that to be the national table's."""

    totals: pd.DataFrame  # measure x (direct, indirect, induced, total)
    sectors: pd.DataFrame  # sector x (demand, output, value added, ..., imports by origin and destination)
    household_imports: float  # bought by households: in imports by origin, but no sector's destination


def imported_spending(estimate: Estimate) -> Array:
    """What households import of each product per unit of wages."""
    if estimate.households is None:
        return np.zeros(len(estimate.ids))
    return (1 - estimate.household_local_share) * estimate.households.spending


def foreign_share_of_consumption(estimate: Estimate) -> Array:
    """The part of each product's imports for final use that comes from abroad."""
    table = estimate.table
    return np.clip(divide(table.abroad.final.sum(1), table.imported_final.sum(1)), 0, 1)


def effects_per_unit(estimate: Estimate) -> dict[str, dict[str, Array]]:
    """By measure and round: the effect of a unit of demand for each sector."""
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


def impact(estimate: Estimate, amounts: Mapping[str, float]) -> Impact:
    demand = _demand(estimate, amounts)
    effects = {
        measure: {name: per_unit @ demand for name, per_unit in rounds.items()}
        for measure, rounds in effects_per_unit(estimate).items()
    }
    # Modelled jobs are new to a province, and new rows and columns go last.
    if estimate.jobs_are_modelled:
        effects["employment"] = effects.pop("employment")
    totals = pd.DataFrame.from_dict(effects, orient="index").rename_axis("measure")
    totals["total"] = totals.sum(axis=1)

    output = (estimate.leontief if estimate.closed_leontief is None else estimate.closed_leontief) @ demand
    rates, imported = estimate.rates, estimate.table.import_coefficients
    household_imports = imported_spending(estimate) * (rates["income"] @ output if "income" in rates else 0)
    columns = {
        "name_en": [sector.name.en for sector in estimate.sectors],
        "name_fa": [sector.name.fa for sector in estimate.sectors],
        "demand": demand,
        **{name: rate * output for name, rate in rates.items()},
        "import_origin": imported @ output + household_imports,
        "import_destination": imported.sum(0) * output,
    }
    if estimate.jobs_are_modelled:
        columns["employment"] = columns.pop("employment")
    by_sector = pd.DataFrame(columns, index=pd.Index(estimate.ids, name="sector"))
    return Impact(totals, by_sector, float(household_imports.sum()))


def _demand(estimate: Estimate, amounts: Mapping[str, float]) -> Array:
    for sector, amount in amounts.items():
        position = estimate.position(sector)
        if not np.isfinite(amount):
            raise InputError(f"The amount for sector {sector} is {amount}. Give a finite number.")
        if amount and not estimate.table.present[position]:
            raise InputError(
                f"{estimate.province.config.name.en} has no output in sector {sector}, so all new demand "
                "for it would be imported. Leave that sector out."
            )
    return np.array([amounts.get(sector, 0.0) for sector in estimate.ids], dtype=float)
