"""Runs events on one province."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from reportgen.analysis.estimate import Estimate
from reportgen.analysis.impact import ROUNDS
from reportgen.analysis.measures import VALUE_ADDED
from reportgen.analysis.scenarios.cautions import event_cautions, quantity_cautions
from reportgen.analysis.scenarios.economy import Economy, economy_of
from reportgen.analysis.scenarios.effects import WITH_SUPPLIERS, Effects, effects_of, output_by_stage
from reportgen.analysis.scenarios.impulse import Impulse, impulses, require_possible
from reportgen.analysis.scenarios.landing import all_economies, other_provinces
from reportgen.analysis.scenarios.outcomes import Outcome, PriceOutcome, QuantityOutcome, grouped
from reportgen.analysis.scenarios.prices import NationalPrices, national_prices, priced_table, producers_costs
from reportgen.analysis.scenarios.ranges import Doubts, Span, first_round_error, ranges_of
from reportgen.analysis.scenarios.sector_demand import demand_by_sector, is_sector_demand, sector_effects
from reportgen.core.arrays import divide
from reportgen.inputs.scenario.events import Event


def run_scenario(estimate: Estimate, events: Sequence[Event]) -> list[Outcome]:
    """Returns an outcome for each phase. One-off amounts, yearly amounts and prices are never added."""
    return [
        price_outcome(estimate, group) if group[0].kind == "price" else quantity_outcome(estimate, group)
        for group in grouped(events)
    ]


def quantity_outcome(estimate: Estimate, events: Sequence[Event], with_map: bool = True) -> QuantityOutcome:
    """Returns the outcome of one phase's events, none of them a price.

    `with_map` asks where the rest lands, which needs the model of the whole country.
    """
    economy, doubts = economy_of(estimate), Doubts.of(estimate)
    require_possible(economy, events, estimate.province.config.name.en)
    on_sectors = [event for event in events if is_sector_demand(estimate, event)]
    on_activities = [event for event in events if event not in on_sectors]
    of_sectors = None
    if on_sectors:
        of_sectors = sector_effects(estimate, economy, demand_by_sector(estimate, economy, on_sectors))

    def followed(impulse: Impulse) -> Effects:
        already = of_sectors.output if of_sectors else np.zeros((len(ROUNDS), len(economy.output)))
        effects = effects_of(economy, impulse, output_by_stage(economy, impulse, already))
        return effects + of_sectors if of_sectors else effects

    effects, *worst = map(followed, impulses(economy, on_activities))
    ranges = ranges_of(effects, doubts, first_round_error(economy, doubts, events, effects))
    others = other_provinces(estimate) if with_map else None
    return replace(
        outcome_of_effects(economy, events, effects, worst[0] if worst else None, ranges),
        cautions=quantity_cautions(economy, events, effects.output[WITH_SUPPLIERS]),
        by_province=others.landing(effects.from_provinces) if others else {},
    )


def price_outcome(estimate: Estimate, events: Sequence[Event], with_map: bool = True) -> PriceOutcome:
    """Returns the outcome of one phase's price events.

    `with_map` asks for every province's bill, which needs the model of the whole country.
    """
    prices = national_prices(priced_table(estimate.province), tuple(events))
    economies = all_economies(estimate) if with_map else {}
    return replace(
        outcome_of_prices(economy_of(estimate), Doubts.of(estimate), events, prices),
        by_province={
            place: producers_costs(economy, prices).bill / economy.gdp for place, economy in economies.items()
        },
    )


def outcome_of_effects(
    economy: Economy, events: Sequence[Event], effects: Effects, most: Effects | None, ranges: dict[str, Span]
) -> QuantityOutcome:
    """Returns the outcome without its cautions and its map."""
    change, value_added_rates = effects.output[WITH_SUPPLIERS], economy.rates[VALUE_ADDED]
    return QuantityOutcome(
        events=tuple(events),
        gdp=economy.gdp,
        sizes=economy.output,
        cautions=(),
        by_province={},
        effects=effects,
        most=most,
        ranges=ranges,
        value_added=value_added_rates * change,
        exposed=value_added_rates * ((most or effects).output[WITH_SUPPLIERS] - change),
    )


def outcome_of_prices(
    economy: Economy, doubts: Doubts, events: Sequence[Event], prices: NationalPrices
) -> PriceOutcome:
    """Returns the outcome without its map."""
    costs = producers_costs(economy, prices)
    return PriceOutcome(
        events=tuple(events),
        gdp=economy.gdp,
        sizes=economy.output,
        cautions=tuple(dict.fromkeys(event_cautions(economy, events))),
        by_province={},
        prices=prices.changes,
        costs=costs.per_output,
        mean_cost=divide(costs.per_output @ economy.output, economy.output.sum()).item(),
        bill=costs.bill,
        bill_range=costs.bill_range(doubts),
        cost_of_living=prices.cost_of_living,
        by_decile=prices.by_decile,
    )
