"""A province as scenarios see it: on the national table's activities, also those that it lacks."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from reportgen.analysis.estimated import HOUSEHOLD_COLUMN, INVENTORY_COLUMN, Estimate
from reportgen.analysis.measures import OUTPUT, TAX, VALUE_ADDED, WAGES
from reportgen.analysis.national import membership, nation_by_activity
from reportgen.cache import cached
from reportgen.core.arrays import Array, Mask, by_column, by_row, divide
from reportgen.core.households import Households
from reportgen.core.sections import UTILITIES
from reportgen.core.splitting import split_table
from reportgen.core.tables import Nation, RegionalTable
from reportgen.inputs.model import NationalTable, Sector

# Shops, hotels, restaurants, recreation and personal services are bought where the buyer stands.
SECTIONS_ON_THE_SPOT = "GIRS"
# The output of government and schools is their payroll, which a shortage does not stop.
NON_MARKET_SECTIONS = "OP"


@dataclass(frozen=True, eq=False)
class Origins:
    """Purchases by where they are made. The first axis of each array is the product."""

    local: Array
    provinces: Array
    abroad: Array

    @cached_property
    def total(self) -> Array:
        return self.local + self.provinces + self.abroad


@dataclass(frozen=True, eq=False)
class Economy:
    """A province's table and rates. Arrays follow the national activities, in the data files' money."""

    national: NationalTable
    table: RegionalTable
    rates: Mapping[str, Array]  # each measure per unit of new output
    final_columns: tuple[str, ...]

    @property
    def nation(self) -> Nation:
        return nation_by_activity(self.national)

    @property
    def output(self) -> Array:
        return self.table.output

    @property
    def gdp(self) -> float:
        """The table's own value added, so that losing all output is losing all of GDP."""
        return float(self.table.value_added.sum())

    @cached_property
    def inputs(self) -> Origins:
        """What each activity buys per unit of its output, as products x buyers.

        An activity that the province lacks has the national recipe, and buys the part of it that is made in
        the country at the local shares of the province's other producers.
        """
        table, nation = self.table, self.nation
        from_the_country = (table.flows - table.abroad.flows).sum(1)
        local_shares = np.where(
            from_the_country > 0, divide(table.local_flows.sum(1), from_the_country), table.self_sufficiency
        )
        domestic, present = nation.domestic_coefficients, by_column(table.present)
        local = np.where(present, table.local_coefficients, by_row(local_shares) * domestic)
        abroad = np.where(
            present, divide(table.abroad.flows, by_column(table.output)), nation.coefficients - domestic
        )
        total = np.where(present, table.local_coefficients + table.import_coefficients, nation.coefficients)
        return Origins(local, total - local - abroad, abroad)

    @cached_property
    def unlisted_imports(self) -> Array:
        """Per unit of output: the foreign inputs whose product the national table does not give."""
        table = self.table
        return np.where(
            table.present, divide(table.unlisted, table.output), self.nation.unlisted_import_rates
        )

    @cached_property
    def final_use(self) -> Array:
        """What the province's households, government and investors buy of each product."""
        return np.maximum(self.table.final_demand @ self._is_spending, 0)

    @cached_property
    def final_sales(self) -> Array:
        """What each activity sells to anyone but the province's own producers."""
        return np.maximum(self.output - self.table.local_flows.sum(1), 0)

    @cached_property
    def final_shares(self) -> Origins:
        """Where final users buy each product. The three shares add up to 1."""
        table, is_bought = self.table, self.final_use > 0
        local = np.clip(divide(table.local_final @ self._is_spending, self.final_use), 0, 1)
        local = np.where(is_bought, local, table.self_sufficiency)
        abroad = divide(table.abroad.final @ self._is_spending, self.final_use)
        abroad = np.clip(
            np.where(is_bought, abroad, 1 - self.nation.home_share_of_final_demand), 0, 1 - local
        )
        return Origins(local, 1 - local - abroad, abroad)

    @cached_property
    def shares_on_the_spot(self) -> Origins:
        """Where money spent inside the province goes. `final_shares` counts residents' travel too."""
        is_local, shares = self.nation.within(SECTIONS_ON_THE_SPOT) & self.table.present, self.final_shares
        return Origins(
            np.where(is_local, 1.0, shares.local), shares.provinces * ~is_local, shares.abroad * ~is_local
        )

    @cached_property
    def household_spending(self) -> Array | None:
        """Purchases of each product per unit of wages; None if the table lacks wages or households."""
        national = self.national
        if national.compensation is None or HOUSEHOLD_COLUMN not in national.final_columns:
            return None
        consumption = national.final_demand[:, national.final_columns.index(HOUSEHOLD_COLUMN)]
        return Households.from_nation(national.compensation, consumption, national.output).spending

    @cached_property
    def is_network(self) -> Mask:
        """Power, gas and water, which cannot be trucked in."""
        return self.nation.within(UTILITIES)

    @cached_property
    def can_be_stopped(self) -> Mask:
        """The activities that lose output when an input is short."""
        return ~self.nation.within(NON_MARKET_SECTIONS)

    def holds(self, *sectors: Sector) -> Mask:
        """Returns which activities lie in any of these sectors."""
        return np.asarray(membership(sectors, self.national).any(0))

    def spent_from_wages(self, output: Array) -> Array:
        """Returns what the workers behind this output buy of each product."""
        if self.household_spending is None:
            return np.zeros_like(output)
        return self.household_spending * (self.rates[WAGES] @ output)

    @cached_property
    def _is_spending(self) -> Array:
        """1 for each column of final demand, but 0 for the change in inventories."""
        return np.array([column != INVENTORY_COLUMN for column in self.final_columns], dtype=float)


@cached(keep=64)
def economy_of(estimate: Estimate) -> Economy:
    """Returns the estimate by activity. A table made on broader sectors is divided among their activities."""
    national = estimate.province.national
    nation, table = nation_by_activity(national), estimate.detail
    if table is None:
        sizes = estimate.measures[OUTPUT].amounts
        table = split_table(estimate.table, membership(estimate.sectors, national), nation, sizes)
    rates = dict(estimate.activity_rates)
    # These follow the method's own table, so that every sum spent ends as value added, taxes or imports.
    for measure, amounts in ((VALUE_ADDED, table.value_added), (TAX, table.taxes)):
        rates[measure] = np.where(table.present, divide(amounts, table.output), rates[measure])
    return Economy(national, table, rates, estimate.final_columns)
