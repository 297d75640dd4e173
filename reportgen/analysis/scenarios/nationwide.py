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
from reportgen.analysis.scenarios.cautions import effect_cautions, event_cautions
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
    model = _AllRegions(country)
    return [
        model.prices(group) if group[0].kind == "price" else model.quantities(group)
        for group in grouped(events)
    ]


@dataclass(frozen=True, eq=False)
class _AllRegions:
    country: Country

    @cached_property
    def economies(self) -> list[Economy]:
        """The provinces, with the measures that all of them have; and the remainder, at their mean rates."""
        provinces = [economy_of(run) for run in self.country.runs]
        shared = [name for name in provinces[0].rates if all(name in one.rates for one in provinces)]
        provinces = [replace(one, rates={name: one.rates[name] for name in shared}) for one in provinces]
        output, table = np.array([one.output for one in provinces]), _last(self.country.model.regions)
        rates = {
            name: divide((output * [one.rates[name] for one in provinces]).sum(0), output.sum(0))
            for name in shared
        }
        rates["value_added"], rates["tax"] = divide([table.value_added, table.taxes], table.output)
        return [
            *provinces,
            replace(provinces[0], table=table, rates=rates),
        ]

    @cached_property
    def nation(self) -> Economy:
        """The sum of the regions, for what is said of the whole: its size, and what it cannot do."""
        output = np.array([one.output for one in self.economies])
        rates = {
            name: divide((output * [one.rates[name] for one in self.economies]).sum(0), output.sum(0))
            for name in self.economies[0].rates
        }
        table = _summed(self.country.model.regions)
        return replace(self.economies[0], table=table, rates=rates)

    @cached_property
    def doubts(self) -> list[Doubts]:
        of_provinces = [Doubts.of(run) for run in self.country.runs]
        return [*of_provinces, of_provinces[0]]

    @property
    def national_doubts(self) -> Doubts:
        """Errors in which province makes what cancel in the nation's total."""
        first = self.doubts[0]
        sizes = np.zeros_like(first.line_sizes)
        return replace(first, local_share=0, basket_share=0, line_sizes=sizes, lines=())

    def prices(self, events: tuple[Event, ...]) -> NationwideOutcome:
        prices = national_prices(priced_table(self.country.provinces[0]), events)
        regions = [
            outcome_of_prices(economy, doubts, events, prices)
            for economy, doubts in zip(self.economies, self.doubts, strict=True)
        ]
        # Between provinces too, a dearer input that is passed on is counted only once.
        inputs = self.nation.table
        foreign_flows = inputs.abroad.flows
        as_one = replace(inputs, local_flows=inputs.flows - foreign_flows, imported_flows=foreign_flows)
        nation = outcome_of_prices(replace(self.nation, table=as_one), self.national_doubts, events, prices)
        return self._with_map(nation, regions, lambda one: one.bill)

    def quantities(self, events: tuple[Event, ...]) -> NationwideOutcome:
        require_possible(self.nation, events, "Iran")
        own_events = zip(*map(self._shared_out, events), strict=True)
        first_rounds = [
            impulses(economy, [event for event in own if event], nationwide=True)
            for economy, own in zip(self.economies, own_events, strict=True)
        ]
        least = self._followed([bounds[0] for bounds in first_rounds])
        has_most = any(len(bounds) > 1 for bounds in first_rounds)
        most = self._followed([bounds[-1] for bounds in first_rounds]) if has_most else [None] * len(least)
        total = _national_total(least)
        first_error = first_round_error(self.nation, self.national_doubts, events, total)
        regions = [
            outcome_of_effects(economy, events, effects, worst, ranges_of(effects, doubts, first_error))
            for economy, doubts, effects, worst in zip(self.economies, self.doubts, least, most, strict=True)
        ]
        cautions = [
            *event_cautions(self.nation, events),
            *effect_cautions(self.nation, events, total.output[WITH_SUPPLIERS]),
        ]
        nation = replace(
            regions[0],
            gdp=self.nation.gdp,
            sizes=self.nation.output,
            cautions=tuple(dict.fromkeys(cautions)),
            effects=total,
            most=_national_total([one for one in most if one]) if has_most else None,
            ranges=ranges_of(total, self.national_doubts, first_error),
            value_added=np.sum([one.value_added for one in regions], axis=0),
            exposed=np.sum([one.exposed for one in regions], axis=0),
        )
        return self._with_map(nation, regions, lambda one: one.mapped_change)

    def _with_map(
        self,
        nation: Outcome,
        regions: Sequence[PriceOutcome] | Sequence[QuantityOutcome],
        change: Callable[[Any], float],
    ) -> NationwideOutcome:
        shares = {
            place: change(one) / one.gdp for place, one in zip(self.country.places, regions, strict=False)
        }
        return NationwideOutcome(replace(nation, by_province=shares), tuple(regions))

    def _shared_out(self, event: Event) -> list[Event | None]:
        """The event as each region meets it; None where it has no part in it."""
        if event.kind == "cut":
            return [event] * len(self.economies)
        sizes = np.array([self._size(economy, event) for economy in self.economies])
        if not sizes.any():  # nothing to go by, as for a product that no region exports yet
            sizes = np.array(
                [self._size(economy, replace(event, kind="output")) for economy in self.economies]
            )
        amounts = (
            np.full(len(sizes), event.amount)
            if event.unit == "share"
            else event.amount * divide(sizes, sizes.sum())
        )
        return [
            replace(event, amount=amount) if size > 0 else None
            for size, amount in zip(sizes, amounts.tolist(), strict=True)
        ]

    @staticmethod
    def _size(economy: Economy, event: Event) -> float:
        if event.kind == "spending" or not isinstance(event.target, Sector):
            return float(economy.final_use.sum())
        rates = economy.rates["employment"] if event.unit == "jobs" else 1
        return float(base_of(economy, event) * rates @ economy.holds(event.target))

    def _followed(self, first_rounds: Sequence[Impulse]) -> list[Effects]:
        economies, sources = self.economies, self.country.model.sources
        local = np.array([one.inputs.local for one in economies])
        bought = np.array([one.inputs.provinces for one in economies])
        final_local = np.array([one.final_shares.local for one in economies])
        final_bought = np.array([one.final_shares.provinces for one in economies])

        def at_their_sources(purchases: Array) -> Array:
            return np.asarray(np.einsum("rsi,si->ri", sources, purchases))

        def with_suppliers(output: Array) -> Array:
            columns = output[..., None]
            return (local @ columns)[..., 0] + at_their_sources((bought @ columns)[..., 0])

        def with_wages(output: Array) -> Array:
            spent = np.array([one.spent_from_wages(own) for one, own in zip(economies, output, strict=True)])
            return with_suppliers(output) + final_local * spent + at_their_sources(final_bought * spent)

        whole = Impulse(
            *(np.array([getattr(one, part.name) for one in first_rounds]) for part in fields(Impulse))
        )
        # What is cut is lost by the product's makers, wherever its buyers are.
        makers = divide([one.output for one in economies], self.nation.output)
        whole = replace(whole, withheld=makers * whole.withheld.sum(0))
        demand = whole.demand + at_their_sources(whole.from_provinces)
        rounds: list[Callable[[Array], Array]] = [np.zeros_like, with_suppliers, with_wages]
        output = np.stack([settle(each, demand, whole.given, whole.ceilings) for each in rounds], axis=1)
        return [effects_of(*region) for region in zip(economies, first_rounds, output, strict=True)]


def _national_total(regions: Sequence[Effects]) -> Effects:
    """The sum, in which only what comes from abroad is an import."""
    total = reduce(add, regions)
    abroad = total.measures["imports_abroad"]
    return replace(total, measures=total.measures | {"imports": abroad, "imports_provinces": 0 * abroad})


def _last(regions: RegionalTable) -> RegionalTable:
    return _each_array(regions, lambda values: values[-1])


def _summed(regions: RegionalTable) -> RegionalTable:
    return _each_array(regions, lambda values: values.sum(0))


def _each_array(regions: RegionalTable, change: Callable[[Any], Any]) -> RegionalTable:
    """One table from a batch of them."""
    arrays = {part.name: getattr(regions, part.name) for part in fields(regions)}
    changed = {name: change(values) for name, values in arrays.items() if isinstance(values, np.ndarray)}
    abroad = regions.abroad
    return replace(
        regions, **changed, foreign=Foreign(*map(change, (abroad.flows, abroad.final, abroad.exports)))
    )
