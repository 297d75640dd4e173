"""New demand for a province's own sectors. It runs on their table, so that it agrees with the multipliers."""

from collections.abc import Sequence

import numpy as np

from reportgen.analysis.estimate import Estimate
from reportgen.analysis.impact import ROUNDS, effects_per_unit, imported_spending
from reportgen.analysis.measures import WAGES
from reportgen.analysis.national import membership
from reportgen.analysis.scenarios.economy import Economy
from reportgen.analysis.scenarios.effects import WITH_SUPPLIERS, WITH_WAGES, Effects
from reportgen.analysis.scenarios.impulse import as_money
from reportgen.core.arrays import Array, divide
from reportgen.inputs.model import Sector
from reportgen.inputs.scenario.events import Event


def is_sector_demand(estimate: Estimate, event: Event) -> bool:
    """Whether the event is demand for one or more whole sectors of the province's table."""
    if event.kind != "demand" or not isinstance(event.target, Sector):
        return False
    wanted = set(event.target.activities)
    return all(
        wanted.isdisjoint(sector.activities) or wanted.issuperset(sector.activities)
        for sector in estimate.sectors
    )


def demand_by_sector(estimate: Estimate, economy: Economy, events: Sequence[Event]) -> Array:
    """Returns the events' new demand in money, for each sector of the province's table."""
    amounts = np.zeros(len(economy.output))
    for event in events:
        amounts += as_money(economy, event)
    return membership(estimate.sectors, economy.national) @ amounts


def effects_by_stage(estimate: Estimate) -> dict[str, Array]:
    """Returns for each measure stages x sectors: the effect of a unit of demand."""
    nothing = np.zeros(len(estimate.ids))
    return {
        measure: np.cumsum([rounds.get(name, nothing) for name in ROUNDS], axis=0)
        for measure, rounds in effects_per_unit(estimate).items()
    }


def sector_effects(estimate: Estimate, economy: Economy, demand: Array) -> Effects:
    """Returns the effects, with each sector's output divided among its activities as it is today."""
    in_sector = membership(estimate.sectors, economy.national)
    shares = in_sector * divide(economy.output, estimate.table.output @ in_sector)
    closed = estimate.leontief if estimate.closed_leontief is None else estimate.closed_leontief
    output = np.array([demand, estimate.leontief @ demand, closed @ demand])
    measures: dict[str, Array] = {
        name: stages @ demand for name, stages in effects_by_stage(estimate).items()
    }
    by_activity: dict[str, Array] = {
        name: rate * output[WITH_WAGES] @ shares for name, rate in estimate.rates.items()
    }
    imported, wages = estimate.table.import_coefficients, np.sum(by_activity.get(WAGES, 0))
    # Imports by product are only ever shown by sector, so any division within a sector will do.
    evenly = in_sector / in_sector.sum(1, keepdims=True)
    imports_by_product = imported @ output[WITH_WAGES] + wages * imported_spending(estimate)
    by_activity["import_origin"] = imports_by_product @ evenly
    by_activity["import_destination"] = imported.sum(0) * output[WITH_WAGES] @ shares
    from_provinces = economy.inputs.provinces @ (output[WITH_SUPPLIERS] @ shares)
    return Effects(output @ shares, measures, from_provinces, by_activity)
