"""Four standard stress tests, each with a cost that can be compared among provinces.

A drought, and a summer power cut to mines and factories, cost value added. Dearer fuel and a dearer dollar
cost the province's producers a larger bill, which they pass on. So provinces can be ranked within a test, but
tests cannot be added.
"""

from dataclasses import dataclass
from typing import Literal

from reportgen.analysis.country import Country
from reportgen.analysis.estimate import Estimate
from reportgen.analysis.measures import VALUE_ADDED
from reportgen.analysis.scenarios.economy import Economy, economy_of
from reportgen.analysis.scenarios.outcomes import PriceOutcome, QuantityOutcome
from reportgen.analysis.scenarios.run import price_outcome, quantity_outcome
from reportgen.cache import cached
from reportgen.core.arrays import Array
from reportgen.inputs.model import NationalTable, Sector
from reportgen.inputs.scenario.events import FOREIGN, Event
from reportgen.inputs.scenario.products import ProductFinder

StressName = Literal["drought", "power", "fuel", "dollar"]
HARVEST_LOST = 0.2
POWER_CUT, POWER_CUT_MONTHS = 0.15, 3
FUEL_RISE = 1.0
DOLLAR_RISE = 0.5
MOST_HIT = 3  # the activities that a test names


@dataclass(frozen=True, eq=False)
class StressTest:
    """One test's result. Costs are positive shares of the province's GDP, for one year."""

    name: StressName
    event: Event
    cost: float  # for the power cut this is the upper bound, to be worded "up to"
    low: float
    high: float
    most_hit: tuple[Sector, ...]  # the national activities that bear most of it, besides the one struck
    outcome: QuantityOutcome | PriceOutcome

    @property
    def amount(self) -> float:
        """The cost in the data files' money."""
        return self.cost * self.outcome.gdp


@cached(keep=4)
def stress_events(national: NationalTable) -> dict[StressName, Event]:
    """Returns the event of each test whose product the national table names."""
    find = ProductFinder((), national).find
    crops, power, fuel = map(find, ("crops", "electricity", "fuel"))
    industry = tuple(filter(None, map(find, ("mines", "manufacturing"))))
    events: dict[StressName, Event] = {}
    if crops:
        events["drought"] = Event("output", crops, -HARVEST_LOST, "share")
    if power:
        events["power"] = Event("cut", power, -POWER_CUT, "share", buyers=industry, months=POWER_CUT_MONTHS)
    if fuel:
        events["fuel"] = Event("price", fuel, FUEL_RISE, "share")
    events["dollar"] = Event("price", FOREIGN, DOLLAR_RISE, "share")
    return events


def possible_stress_events(economy: Economy) -> dict[StressName, Event]:
    """Returns the events that can happen in this economy. A drought is left out where nothing is grown."""

    def is_possible(event: Event) -> bool:
        if event.kind != "output":
            return True
        return isinstance(event.target, Sector) and bool(economy.output @ economy.holds(event.target))

    return {name: event for name, event in stress_events(economy.national).items() if is_possible(event)}


@cached(keep=64)
def stress_tests(estimate: Estimate) -> dict[StressName, StressTest]:
    """Returns the results of the tests that are possible in one province."""
    tests = {}
    for name, event in possible_stress_events(economy_of(estimate)).items():
        run_test = _price_test if event.kind == "price" else _quantity_test
        tests[name] = run_test(name, estimate, event)
    return tests


def stress_tests_of_all(country: Country) -> dict[str, dict[StressName, StressTest]]:
    """Returns each province's own tests, by the slug of its place."""
    return {place.slug: stress_tests(run) for place, run in zip(country.places, country.runs, strict=True)}


def _quantity_test(name: StressName, estimate: Estimate, event: Event) -> StressTest:
    """Returns the value added lost. A cut's cost is its upper bound, and a fall's is its estimate."""
    outcome = quantity_outcome(estimate, [event], with_map=False)
    least, span = -outcome.effects.headline(VALUE_ADDED), outcome.ranges[VALUE_ADDED]
    most = -outcome.most.headline(VALUE_ADDED) if outcome.most else least
    costs = (most, least, most) if outcome.is_cut else (least, -span.high, max(most, -span.low))
    cost, low, high = (amount / outcome.gdp for amount in costs)
    hit = _most_hit(estimate, event, -outcome.value_added - outcome.exposed)
    return StressTest(name, event, cost, low, high, hit, outcome)


def _price_test(name: StressName, estimate: Estimate, event: Event) -> StressTest:
    """Returns what the province's producers pay more."""
    outcome = price_outcome(estimate, [event], with_map=False)
    costs = (outcome.bill, outcome.bill_range.low, outcome.bill_range.high)
    cost, low, high = (amount / outcome.gdp for amount in costs)
    hit = _most_hit(estimate, event, outcome.costs * economy_of(estimate).output)
    return StressTest(name, event, cost, low, high, hit, outcome)


def _most_hit(estimate: Estimate, event: Event, costs: Array) -> tuple[Sector, ...]:
    """Returns the activities with the largest costs, besides those that the event itself strikes."""
    struck = event.target.activities if isinstance(event.target, Sector) else ()
    pairs = zip(costs.tolist(), estimate.province.national.activities, strict=True)
    ranked = sorted(pairs, key=lambda pair: -pair[0])
    return tuple(activity for cost, activity in ranked if cost > 0 and activity.id not in struck)[:MOST_HIT]
