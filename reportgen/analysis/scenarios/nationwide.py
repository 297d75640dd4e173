"""Runs events on all provinces at once, so that each also feels what the others stop buying, or buy more of.

A percentage applies in every province. A sum, or a number of jobs, is shared among them by their size.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields, replace
from functools import cached_property, reduce
from operator import add
from typing import Any

import numpy as np

from reportgen.analysis.country import Country
from reportgen.analysis.measures import JOBS, TAX, VALUE_ADDED
from reportgen.analysis.scenarios.cautions import quantity_cautions
from reportgen.analysis.scenarios.economy import Economy, economy_of
from reportgen.analysis.scenarios.effects import WITH_SUPPLIERS, Effects, effects_of
from reportgen.analysis.scenarios.impulse import Impulse, base_of, impulses, require_possible
from reportgen.analysis.scenarios.outcomes import Outcome, PriceOutcome, QuantityOutcome, grouped
from reportgen.analysis.scenarios.prices import national_prices, priced_table
from reportgen.analysis.scenarios.ranges import Doubts, first_round_error, ranges_of
from reportgen.analysis.scenarios.run import outcome_of_effects, outcome_of_prices
from reportgen.core.arrays import Array, divide
from reportgen.core.mixed_model import settle
from reportgen.core.tables import Foreign, RegionalTable
from reportgen.inputs.model import Sector
from reportgen.inputs.scenario.events import Event


@dataclass(frozen=True, eq=False)
class NationwideOutcome:
    nation: Outcome
    regions: tuple[Outcome, ...]  # the country's places, and then the remainder that lies in none of them


def run_nationwide(country: Country, events: Sequence[Event]) -> list[NationwideOutcome]:
    """Returns an outcome for each phase, for the nation and for each of its regions."""
    model = _AllRegions(country)
    return [
        model.prices(group) if group[0].kind == "price" else model.quantities(group)
        for group in grouped(events)
    ]


@dataclass(frozen=True, eq=False)
class _AllRegions:
    """The country's provinces and the remainder, as economies that buy from one another."""

    country: Country

    @cached_property
    def economies(self) -> list[Economy]:
        """The provinces, with the measures that all of them have; and the remainder, at their mean rates."""
        provinces = [economy_of(run) for run in self.country.runs]
        shared = [name for name in provinces[0].rates if all(name in economy.rates for economy in provinces)]
        provinces = [
            replace(economy, rates={name: economy.rates[name] for name in shared}) for economy in provinces
        ]
        remainder = _one_table(self.country.model.regions, lambda values: values[-1])
        rates = _mean_rates(provinces)
        rates[VALUE_ADDED], rates[TAX] = divide([remainder.value_added, remainder.taxes], remainder.output)
        return [*provinces, replace(provinces[0], table=remainder, rates=rates)]

    @cached_property
    def nation(self) -> Economy:
        """The sum of the regions, for what is said of the whole: its size, and what it cannot do."""
        table = _one_table(self.country.model.regions, lambda values: values.sum(0))
        return replace(self.economies[0], table=table, rates=_mean_rates(self.economies))

    @cached_property
    def doubts(self) -> list[Doubts]:
        """Each region's bounds of error. The remainder has none, and takes the first province's."""
        of_provinces = [Doubts.of(run) for run in self.country.runs]
        return [*of_provinces, of_provinces[0]]

    @property
    def national_doubts(self) -> Doubts:
        """The nation's bounds of error. Errors in which province makes what cancel in its total."""
        first = self.doubts[0]
        sizes = np.zeros_like(first.line_sizes)
        return replace(first, local_share=0, basket_share=0, line_sizes=sizes, lines=())

    def prices(self, events: tuple[Event, ...]) -> NationwideOutcome:
        """Returns the outcome of one phase's price events."""
        prices = national_prices(priced_table(self.country.provinces[0]), events)
        regions = [
            outcome_of_prices(economy, doubts, events, prices)
            for economy, doubts in zip(self.economies, self.doubts, strict=True)
        ]
        # Between provinces too, a dearer input that is passed on is counted only once.
        table = self.nation.table
        foreign_flows = table.abroad.flows
        one_region = replace(table, local_flows=table.flows - foreign_flows, imported_flows=foreign_flows)
        nation = outcome_of_prices(
            replace(self.nation, table=one_region), self.national_doubts, events, prices
        )
        return self._with_map(nation, regions, lambda region: region.bill)

    def quantities(self, events: tuple[Event, ...]) -> NationwideOutcome:
        """Returns the outcome of one phase's other events, with the trade that they cause between regions."""
        require_possible(self.nation, events, "Iran")
        events_by_region = zip(*map(self._shared_out, events), strict=True)
        first_rounds = [
            impulses(economy, [event for event in own if event], nationwide=True)
            for economy, own in zip(self.economies, events_by_region, strict=True)
        ]
        least = self._effects_by_region([bounds[0] for bounds in first_rounds])
        has_most = any(len(bounds) > 1 for bounds in first_rounds)
        most = (
            self._effects_by_region([bounds[-1] for bounds in first_rounds])
            if has_most
            else [None] * len(least)
        )
        total = _national_total(least)
        first_error = first_round_error(self.nation, self.national_doubts, events, total)
        regions = [
            outcome_of_effects(economy, events, effects, worst, ranges_of(effects, doubts, first_error))
            for economy, doubts, effects, worst in zip(self.economies, self.doubts, least, most, strict=True)
        ]
        nation = replace(
            regions[0],
            gdp=self.nation.gdp,
            sizes=self.nation.output,
            cautions=quantity_cautions(self.nation, events, total.output[WITH_SUPPLIERS]),
            effects=total,
            most=_national_total([worst for worst in most if worst]) if has_most else None,
            ranges=ranges_of(total, self.national_doubts, first_error),
            value_added=np.sum([region.value_added for region in regions], axis=0),
            exposed=np.sum([region.exposed for region in regions], axis=0),
        )
        return self._with_map(nation, regions, lambda region: region.mapped_change)

    def _with_map(
        self,
        nation: Outcome,
        regions: Sequence[PriceOutcome] | Sequence[QuantityOutcome],
        change: Callable[[Any], float],
    ) -> NationwideOutcome:
        """Returns the whole outcome, with each province's `change` over its GDP as the nation's map."""
        shares = {
            place: change(region) / region.gdp
            for place, region in zip(self.country.places, regions, strict=False)
        }
        return NationwideOutcome(replace(nation, by_province=shares), tuple(regions))

    def _shared_out(self, event: Event) -> list[Event | None]:
        """Returns the event as each region meets it; None where it has no part in it."""
        if event.kind == "cut":
            return [event] * len(self.economies)
        sizes = np.array([self._size(economy, event) for economy in self.economies])
        if not sizes.any():  # nothing to go by, as for a product that no region exports yet
            sizes = np.array(
                [self._size(economy, replace(event, kind="output")) for economy in self.economies]
            )
        if event.unit == "share":
            amounts = np.full(len(sizes), event.amount)
        else:
            amounts = event.amount * divide(sizes, sizes.sum())
        return [
            replace(event, amount=amount) if size > 0 else None
            for size, amount in zip(sizes, amounts.tolist(), strict=True)
        ]

    @staticmethod
    def _size(economy: Economy, event: Event) -> float:
        """Returns the region's weight in sharing the event out: its spending, or its sector's size."""
        if event.kind == "spending" or not isinstance(event.target, Sector):
            return float(economy.final_use.sum())
        rates = economy.rates[JOBS] if event.unit == "jobs" else 1
        return float(base_of(economy, event) * rates @ economy.holds(event.target))

    def _effects_by_region(self, first_rounds: Sequence[Impulse]) -> list[Effects]:
        """Follows all regions' first rounds at once, since what one buys is demand in the others."""
        economies, sources = self.economies, self.country.model.sources
        local = np.array([economy.inputs.local for economy in economies])
        bought = np.array([economy.inputs.provinces for economy in economies])
        final_local = np.array([economy.final_shares.local for economy in economies])
        final_bought = np.array([economy.final_shares.provinces for economy in economies])

        def at_their_sources(purchases: Array) -> Array:
            return np.asarray(np.einsum("rsi,si->ri", sources, purchases))

        def with_suppliers(output: Array) -> Array:
            columns = output[..., None]
            return (local @ columns)[..., 0] + at_their_sources((bought @ columns)[..., 0])

        def with_wages(output: Array) -> Array:
            spent = np.array(
                [economy.spent_from_wages(own) for economy, own in zip(economies, output, strict=True)]
            )
            return with_suppliers(output) + final_local * spent + at_their_sources(final_bought * spent)

        whole = _stacked(first_rounds)
        # What is cut is lost by the product's makers, wherever its buyers are.
        makers = divide([economy.output for economy in economies], self.nation.output)
        whole = replace(whole, withheld=makers * whole.withheld.sum(0))
        demand = whole.demand + at_their_sources(whole.from_provinces)
        inputs_by_stage: list[Callable[[Array], Array]] = [np.zeros_like, with_suppliers, with_wages]
        stages = [settle(inputs_for, demand, whole.given, whole.ceilings) for inputs_for in inputs_by_stage]
        output = np.stack(stages, axis=1)  # regions x stages x activities
        return [effects_of(*region) for region in zip(economies, first_rounds, output, strict=True)]


def _stacked(first_rounds: Sequence[Impulse]) -> Impulse:
    """Returns the regions' first rounds as one, whose arrays are regions x activities."""
    names = [part.name for part in fields(Impulse)]
    return Impulse(*(np.array([getattr(impulse, name) for impulse in first_rounds]) for name in names))


def _national_total(regions: Sequence[Effects]) -> Effects:
    """Returns the regions' sum, in which only what comes from abroad is an import."""
    total = reduce(add, regions)
    abroad = total.measures["imports_abroad"]
    return replace(total, measures=total.measures | {"imports": abroad, "imports_provinces": 0 * abroad})


def _mean_rates(economies: Sequence[Economy]) -> dict[str, Array]:
    """Returns each measure's rate by activity, averaged over the economies by their output."""
    output = np.array([economy.output for economy in economies])
    return {
        name: divide((output * [economy.rates[name] for economy in economies]).sum(0), output.sum(0))
        for name in economies[0].rates
    }


def _one_table(regions: RegionalTable, combine: Callable[[Any], Any]) -> RegionalTable:
    """Returns one table from a batch of them. `combine` takes the regions' axis off each array."""
    arrays = {part.name: getattr(regions, part.name) for part in fields(regions)}
    combined = {name: combine(values) for name, values in arrays.items() if isinstance(values, np.ndarray)}
    abroad = regions.abroad
    return replace(
        regions, **combined, foreign=Foreign(*map(combine, (abroad.flows, abroad.final, abroad.exports)))
    )
