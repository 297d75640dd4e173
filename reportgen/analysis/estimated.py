"""An estimated province: its table, and the rates and inverses that follow from it. `estimate` makes one."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from reportgen.analysis.accounts import Accounts
from reportgen.analysis.jobs import ALL_GROUPS, has_modelled_jobs, measured_errors
from reportgen.analysis.known_trade import GivenTrade
from reportgen.analysis.measures import OUTPUT, TAX, VALUE_ADDED, WAGES, Measure, measures_of
from reportgen.analysis.national import membership, nation_by_activity
from reportgen.core.arrays import Array, divide
from reportgen.core.households import Households, closed_coefficients, local_share_of_consumption
from reportgen.core.leontief import inverse
from reportgen.core.linkages import ForwardRule
from reportgen.core.methods import BEST, METHODS, SURVEY, uses_delta
from reportgen.core.tables import Nation, Region, RegionalTable, Settings
from reportgen.errors import InputError
from reportgen.inputs.model import Province, Sector

HOUSEHOLD_COLUMN = "household"
INVENTORY_COLUMN = "inventory"


@dataclass(frozen=True, eq=False)
class Estimate:
    """One run of one method on one province. `nation`, `region` and `table` follow `sectors`."""

    province: Province
    sectors: tuple[Sector, ...]
    method: str
    forward: ForwardRule
    accounts: Accounts
    nation: Nation
    region: Region
    settings: Settings
    table: RegionalTable
    delta_rule: str | None = None  # "fit" or "regression" where delta was not given as a number
    delta_at_boundary: bool = False
    detail: RegionalTable | None = None  # on the national table's own sectors, if the method ran there
    own_wages: Array | None = None  # compensation by sector, where a survey gives it
    given_trade: GivenTrade | None = None  # the accounts' own figures of trade, if the method honours them

    @property
    def final_columns(self) -> tuple[str, ...]:
        survey = self.province.survey
        return (
            survey.final_columns if survey and self.method == SURVEY else self.province.national.final_columns
        )

    @cached_property
    def _accounts_by_activity(self) -> Accounts:
        return Accounts.of(self.province, self.province.national.activities)

    def rerun(
        self, method: str, shares: Array | None = None, settings: Settings | None = None
    ) -> RegionalTable:
        """Returns the table on the same sectors by any method, perhaps at other shares of national output."""
        chosen, national, settings = METHODS[method], self.province.national, settings or self.settings
        if not chosen.at_full_detail:
            return chosen.estimate(self.nation, self.accounts.region(shares), settings)
        region = self._accounts_by_activity.region(shares)
        if self.given_trade:
            region = replace(region, known_trade=self.given_trade.terms)
        detail = chosen.estimate(nation_by_activity(national), region, settings)
        return detail.aggregated(membership(self.sectors, national))

    @cached_property
    def ids(self) -> list[str]:
        return [sector.id for sector in self.sectors]

    def position(self, sector: str) -> int:
        if sector not in self.ids:
            raise InputError(f"There is no sector {sector!r}. Use one of: {', '.join(self.ids)}.")
        return self.ids.index(sector)

    @property
    def delta(self) -> float | None:
        """The one delta in use; None for a method without one, or with one for each sector."""
        values = np.unique(self.settings.delta)
        return float(values[0]) if uses_delta(self.method) and len(values) == 1 else None

    @property
    def jobs_are_modelled(self) -> bool:
        return has_modelled_jobs(self.province)

    @property
    def job_range(self) -> tuple[float, float]:
        """The factors between which a total of jobs may lie, by the measured error of modelled jobs."""
        factor = measured_errors()[ALL_GROUPS]["factor_for_group"] if self.jobs_are_modelled else 1.0
        return 1 / factor, factor

    @cached_property
    def measures(self) -> dict[str, Measure]:
        return measures_of(self.province, self._accounts_by_activity.region())

    @cached_property
    def activity_rates(self) -> dict[str, Array]:
        """By measure: what a unit of new output brings, for every national activity."""
        return {id: measure.rates for id, measure in self.measures.items()}

    @cached_property
    def counts(self) -> dict[str, Array]:
        """By sector: what the province has now of each measure that is not money, such as jobs."""
        holds = membership(self.sectors, self.province.national)
        return {id: holds @ measure.amounts for id, measure in self.measures.items() if not measure.is_money}

    @cached_property
    def rates(self) -> dict[str, Array]:
        """By measure: what a unit of each sector's new output brings.

        Value added and taxes are read from the estimated table, so that its columns add up.
        """
        table, output = self.table, self.measures[OUTPUT].amounts
        holds = membership(self.sectors, self.province.national)
        rates = {
            id: divide(holds @ (measure.rates * output), table.output)
            for id, measure in self.measures.items()
        }
        rates[OUTPUT] = table.present.astype(float)
        rates[VALUE_ADDED] = divide(table.value_added, table.output)
        rates[TAX] = divide(table.taxes, table.output)
        if self.own_wages is not None:
            rates[WAGES] = divide(self.own_wages, table.output)
        elif WAGES in rates and self.detail is None:
            rates[WAGES] = self._textbook_wage_rates()
        return rates

    def _textbook_wage_rates(self) -> Array:
        """Returns the nation's wages per unit of output, but no more than each sector's value added."""
        national, table = self.province.national, self.table
        assert national.compensation is not None
        rates = divide(membership(self.sectors, national) @ national.compensation, self.nation.output)
        if self.region.value_added is not None:
            rates = np.minimum(rates, divide(np.maximum(self.region.value_added, 0), table.output))
        return rates * table.present

    @property
    def share_of_nation(self) -> float:
        """The table's value added, over the nation's."""
        return float(self.table.value_added.sum() / self.nation.value_added.sum())

    @cached_property
    def leontief(self) -> Array:
        return inverse(self.table.local_coefficients)

    @cached_property
    def ghosh(self) -> Array:
        return inverse(self.table.allocations)

    @cached_property
    def households(self) -> Households | None:
        """How wages are earned and spent; None where the tables lack wages or households."""
        national = self.province.national
        if WAGES not in self.rates or HOUSEHOLD_COLUMN not in national.final_columns:
            return None
        consumption = self.nation.final_demand[:, national.final_columns.index(HOUSEHOLD_COLUMN)]
        wages = self.rates[WAGES] * self.nation.output
        if national.compensation is not None:
            wages = membership(self.sectors, national) @ national.compensation
        in_the_nation = Households.from_nation(wages, consumption, self.nation.output)
        return replace(in_the_nation, wage_rates=self.rates[WAGES])

    @cached_property
    def household_local_share(self) -> Array:
        """The local share of what households buy: from their own column, where the method estimates one."""
        if self.method != BEST or HOUSEHOLD_COLUMN not in self.final_columns:
            return self.table.self_sufficiency
        return local_share_of_consumption(self.table, self.final_columns.index(HOUSEHOLD_COLUMN))

    @cached_property
    def closed_leontief(self) -> Array | None:
        """The type II inverse; None where households cannot be closed."""
        if self.households is None:
            return None
        table = self.table
        closed = closed_coefficients(table.local_coefficients, self.households, self.household_local_share)
        return inverse(closed * table.present)
