"""Price events: run on the nation, since other provinces' goods get dearer too, and weighed by province."""

from dataclasses import dataclass
from math import hypot

import numpy as np

from reportgen.analysis.national import membership, nation_by_activity
from reportgen.analysis.scenarios.economy import Economy
from reportgen.analysis.scenarios.ranges import Doubts, Span, around
from reportgen.cache import cached
from reportgen.core.arrays import Array, divide
from reportgen.core.prices import cost_push
from reportgen.inputs.model import NationalTable, Province, Sector
from reportgen.inputs.scenario.events import FOREIGN, WAGES, Event
from reportgen.inputs.scenario.spending_data import baskets, decile_baskets


@dataclass(frozen=True, eq=False)
class NationalPrices:
    """How prices change in the nation, as shares: 0.1 is a rise of a tenth."""

    changes: Array  # of each home-made product
    is_set: Array  # 1 for a product whose price an event gives
    foreign: float
    wages: float
    cost_of_living: float | None
    by_decile: Array | None


@dataclass(frozen=True, eq=False)
class ProducersCosts:
    """What dearer inputs and wages cost one province's producers."""

    per_output: Array
    bills: Array  # by activity, a year: without the price rises that local suppliers pass on

    @property
    def bill(self) -> float:
        return float(self.bills.sum())

    def bill_range(self, doubts: Doubts) -> Span:
        """Returns the bill's range, from the errors in the activities' sizes and in one input's cost."""
        sizes = np.abs(self.bills)
        error = hypot(divide(sizes @ doubts.line_sizes, sizes.sum()).item(), doubts.one_input)
        return around(self.bill, float(sizes.sum()), error)


def priced_table(province: Province) -> NationalTable:
    """Returns the table on which prices are run: as published, so that all provinces share one answer."""
    return province.as_read.national


@cached(keep=8)
def national_prices(national: NationalTable, events: tuple[Event, ...]) -> NationalPrices:
    """Returns every price once the events' changes are passed on. Refuses a price that is set twice."""
    nation, set_prices = nation_by_activity(national), np.full(len(national.activities), np.nan)
    other_prices: dict[str, float] = {}
    for event in events:
        if isinstance(event.target, Sector):
            inside = membership([event.target], national)[0] > 0
            is_repeated = not np.isnan(set_prices[inside]).all()
            set_prices[inside] = event.amount
        else:
            is_repeated = event.target in other_prices
            other_prices[event.target] = event.amount
        if is_repeated:
            raise event.error("this phase already sets that price. Keep one row, or give each its own phase.")
        if event.target == WAGES and national.compensation is None:
            raise event.error("the national table gives no wages. Add a compensation row to it.")
    foreign, wages = other_prices.get(FOREIGN, 0), other_prices.get(WAGES, 0)
    changes = cost_push(nation, set_prices, foreign, wages * wage_rates(national))
    home_made = nation.home_share_of_final_demand
    paid = home_made * changes + (1 - home_made) * foreign
    households, deciles = baskets(national).get("households"), decile_baskets(national)
    return NationalPrices(
        changes,
        is_set=1.0 - np.isnan(set_prices),
        foreign=foreign,
        wages=wages,
        cost_of_living=None if households is None else float(households @ paid),
        by_decile=None if deciles is None else deciles @ paid,
    )


def wage_rates(national: NationalTable) -> Array:
    """Returns wages per unit of each activity's output; zeros if the table gives none."""
    return divide(0 if national.compensation is None else national.compensation, national.output)


def producers_costs(economy: Economy, prices: NationalPrices) -> ProducersCosts:
    """Returns what these prices add to the costs of this economy's activities."""
    inputs, home = economy.inputs, prices.changes
    costs = home @ (inputs.local + inputs.provinces) + prices.wages * economy.rates.get("income", 0)
    costs = costs + prices.foreign * (inputs.abroad.sum(0) + economy.unlisted_imports)
    passed_on = (home * (1 - prices.is_set)) @ inputs.local
    return ProducersCosts(costs, (costs - passed_on) * economy.output)
