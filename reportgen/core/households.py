"""Type II effects: wages are spent, and the spending calls for more output."""

from dataclasses import dataclass

import numpy as np

from reportgen.core.arrays import Array, divide
from reportgen.core.tables import RegionalTable


@dataclass(frozen=True, eq=False)
class Households:
    """What households earn from each sector, and what they spend it on."""

    wage_rates: Array  # compensation per unit of output
    spending: Array  # purchases of each product, from all sources, per unit of compensation

    @classmethod
    def from_nation(cls, compensation: Array, consumption: Array, output: Array) -> "Households":
        """The nation's wage rates and basket.

        Households also live on other income, so a unit of wages buys at most a unit of the basket.
        """
        income = max(compensation.sum(), consumption.sum())
        return cls(divide(compensation, output), divide(consumption, income))


def closed_coefficients(local_coefficients: Array, households: Households, local_share: Array) -> Array:
    """Ad + (d c) w', with local shares d, spending c and wage rates w (Miller and Blair 2009, ch. 2).

    Its inverse equals the industry block of the inverse with households as an extra sector.
    """
    return local_coefficients + np.outer(local_share * households.spending, households.wage_rates)


def local_share_of_consumption(table: RegionalTable, household_column: int) -> Array:
    """The part of each product that households buy locally, by the table's own column for them.

    For a product that they do not buy there, it is the local share of all its use.
    """
    bought, local = table.final_demand[..., household_column], table.local_final[..., household_column]
    return np.where(bought > 0, np.clip(divide(local, bought), 0, 1), table.self_sufficiency)
