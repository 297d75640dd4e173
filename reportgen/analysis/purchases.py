"""Where a province's money goes: to its own producers, to other provinces, or abroad."""

from dataclasses import dataclass

import numpy as np

from reportgen.analysis.estimated import INVENTORY_COLUMN, Estimate
from reportgen.core.arrays import Array, divide
from reportgen.core.leontief import embodied
from reportgen.core.tables import RegionalTable


@dataclass(frozen=True)
class Split:
    """Shares that add up to 1."""

    here: float
    provinces: float
    abroad: float

    @classmethod
    def of(cls, whole: float, provinces: float, abroad: float) -> "Split":
        """Returns the shares of a sum, given the two parts of it that leave the province."""
        outside = divide([provinces, abroad], whole).tolist()
        return cls(1 - sum(outside), *outside)

    def per_hundred(self) -> tuple[int, int, int]:
        """Returns whole numbers that add up to 100. What leaves is rounded first, as pages state it."""
        leaving, abroad = round(100 * (self.provinces + self.abroad)), round(100 * self.abroad)
        return 100 - leaving, leaving - abroad, abroad


def inputs_by_origin(table: RegionalTable) -> tuple[Array, Array]:
    """Returns what each sector buys from other provinces, and from abroad."""
    return (table.imported_flows - table.abroad.flows).sum(0), table.abroad.flows.sum(0) + table.unlisted


def input_split(estimate: Estimate) -> Split:
    """Returns where the inputs of the province's producers come from."""
    table = estimate.table
    provinces, abroad = inputs_by_origin(table)
    return Split.of(table.flows.sum() + table.unlisted.sum(), provinces.sum(), abroad.sum())


def spending_split(estimate: Estimate) -> Split:
    """Returns where the spending of households, government and investors ends, after every round.

    What stays is value added and taxes on products. A purchase from another province counts there in full.
    """
    table = estimate.detail or estimate.table
    spent = np.array(estimate.final_columns) != INVENTORY_COLUMN
    local = table.local_final[:, spent].sum(1)
    imported = table.imported_final[:, spent].sum(1)
    foreign = table.abroad.final[:, spent].sum(1)
    # What is bought locally leaks too, through the inputs of its makers and of their suppliers.
    provinces, abroad = (
        embodied(table.local_coefficients, divide(bought, table.output)) @ local
        for bought in inputs_by_origin(table)
    )
    return Split.of((local + imported).sum(), (imported - foreign).sum() + provinces, foreign.sum() + abroad)
